from fdrcore.export import lists
from tests.helpers.shortlists import SMALL
from tests.samples import gene_table, study_of


def test_lists_for_the_clipboard():
    study = study_of(SMALL, min_effect=3)
    assert {
        key: lists.list_names(study, rows) for key, rows in lists.name_lists(study).items()
    } == {
        "shortlist": ["DUSP1", "DUSP10"],
        "shortlist_up": ["DUSP1"],
        "shortlist_down": ["DUSP10"],
        "significant": ["DUSP1", "DUSP10", "TNF alpha", "'=A1"],
        "up": ["DUSP1", "TNF alpha"],
        "down": ["DUSP10", "'=A1"],
        "background": ["DUSP1", "DUSP10", "TNF alpha", "'=A1", "far"],
    }
    assert lists.adjusted_column_text(study_of("gene;p\na;0,01\n;\nb;NA\nc;0,5")) == "0,02\n\n\n0,5"
    assert lists.small_table_text(study_of(gene_table([0.01, 0.5]))).endswith("g1\t0.5\t0.5\tno")
