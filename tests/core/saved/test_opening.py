from fdrcore import __version__, analyze_table, compare_contrasts, open_analysis
from fdrcore.words.chips import list_chips
from tests.helpers.saved import as_saved, edited
from tests.samples import as_csv, by_gene, healthy, notice_names

GENES = [f"g{at}" for at in range(300)]
TABLE = as_csv(gene=GENES, pvalue=healthy(300), other=healthy(300, 1), id=GENES[::-1])
STUDY = analyze_table(TABLE)
SAVED = as_saved(STUDY)


def test_a_count_that_has_changed_is_told_with_both_numbers_and_versions():
    earlier = edited(edited(SAVED, "counts.significant", 7), "version", "0.9")
    notice = open_analysis(earlier).notices[0]
    assert notice.serious
    assert f"Version 0.9 found 7 of 300 significant, and version {__version__} finds " in (
        notice.message
    )
    assert f"finds {STUDY.n_selected} of 300." in notice.message
    assert "recounted" not in notice_names(open_analysis(edited(SAVED, "version", "0.9")))


def test_a_guess_that_is_still_made_does_not_become_a_choice():
    opened = open_analysis(SAVED)
    assert opened.table.options == STUDY.table.options
    assert list_chips(opened) == []


def test_a_guess_that_has_changed_is_overruled():
    """As if the release that saved it had guessed other columns."""
    earlier = edited(SAVED, "tables.0.guesses.p_column", "other")
    opened = open_analysis(edited(earlier, "tables.0.guesses.label_column", "id"))
    assert opened.table.label_column == "id"
    assert by_gene(opened, "p").equals(by_gene(analyze_table(TABLE, p_column="other"), "p"))


def test_the_cells_are_split_as_they_were():
    table = b"note,note\ngene,pvalue\na,0.01\nb,0.5\n"
    headless = analyze_table(table, header_row=0, p_column="column 2", invalid_as_missing=True)
    guessed = edited(as_saved(headless), "tables.0.file_options.header_row", None)
    assert open_analysis(guessed).table.raw.names == ["column 1", "column 2"]


def test_contrasts_are_matched_as_they_were():
    other = as_csv(gene=GENES[::-1], pvalue=healthy(300, 2), id=GENES[::-1])
    saved = as_saved(compare_contrasts([TABLE, other], signs="any"))
    assert open_analysis(saved).hypothesis.contrast_question.key is None
    assert open_analysis(edited(saved, "matched_by", "id")).hypothesis.matched_by == "id"
