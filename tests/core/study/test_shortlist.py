import io
import subprocess
import sys

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_array_equal

from fdrcore import InputError
from fdrcore.export import lists
from fdrcore.export.files import file_content
from fdrcore.export.reproduce import command_line, python_snippet
from fdrcore.tables.results import TableOptions
from fdrcore.words.answer import build_answer
from fdrcore.words.counts import shortlist_sentence
from tests.samples import AIRWAY, as_csv, gene_table, stacked_contrasts, study_of
from tests.voiding import CASES

SMALL = as_csv(
    gene=["DUSP1", "DUSP10", "TNF alpha", "=A1", "DUSP1", "", "far"],
    OR=[4, 0.25, 1.5, 0.5, 3, 2, 9],
    p=[1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 0.9],
)


@pytest.fixture(scope="module")
def airway():
    return study_of(AIRWAY)


def kept(data, **criteria):
    return np.flatnonzero(study_of(data, **criteria).shortlist.rows).tolist()


def test_airway_at_two_fold(airway):
    narrowed = airway.narrowed(min_effect=1)
    assert shortlist_sentence(narrowed) == (
        "952 in your shortlist (512 up, 440 down), estimated to have changed by 2-fold or more. "
        "At least 684 changed by some amount, with 95% confidence."
    )
    assert "|log2FoldChange| ≥ 1 (2-fold)" in build_answer(narrowed).methods().text
    assert "at least 684 of them changed by some amount" in build_answer(narrowed).methods().text
    assert (narrowed.m, airway.shortlist) == (33_469, None)
    assert_array_equal(narrowed.column("adjusted_p"), airway.column("adjusted_p"))


def test_each_way_to_narrow():
    assert kept(SMALL, min_effect=2) == kept(SMALL, min_effect=0.5) == [0, 1, 3, 4, 5]
    assert kept(SMALL, direction="down") == [1, 3]
    assert kept(SMALL, names=["dusp1", "far"]) == [0, 4]
    assert kept(SMALL, names="far", any_verdict=True) == [6]
    assert kept(SMALL, within=[("effect", 1, 3), ("neg_log10_p", 4.5, np.inf)]) == [2, 4]
    assert kept(SMALL, within=[("z", -10, 0)]) == [1, 3]
    assert kept(SMALL, within=[("rank", 1.5, 3)]) == [1, 2]
    rows = kept(stacked_contrasts()[0], group_by="contrast", in_group="drug", any_verdict=True)
    assert rows == list(range(1, 300, 2))


@pytest.mark.parametrize(
    "criteria",
    [{"min_effect": 1}, {"direction": "up"}, {"in_group": "a"}, {"within": [("genome", 0, 1)]}],
)
def test_what_the_table_cannot_give_is_refused(criteria):
    with pytest.raises(InputError, match="needs"):
        study_of("0.01, 0.5", **criteria)


def test_no_bound_without_a_guarantee():
    study = study_of(CASES["filtered"][0], direction="up")
    assert study.shortlist.true_at_least is None
    assert "not known" in shortlist_sentence(study)
    assert "95%" not in build_answer(study).methods().text


def test_search_prefers_exact_names_and_lists_the_rest():
    index = study_of(SMALL).prepared.name_index
    for query, rows, missing in [
        ("dusp1", [0, 4], []),
        ("DUSP", [0, 1, 4], []),
        ("tnf alpha, DUSP10; nope", [1, 2], ["nope"]),
        ("DUSP10 far ([", [1, 6], ["(["]),
        ("NF al", [2], []),
    ]:
        found = index.search(query)
        assert (np.flatnonzero(found.rows).tolist(), found.missing) == (rows, missing)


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


def test_the_workbooks_sheets():
    (content,) = file_content(study_of(SMALL, min_effect=3), "xlsx", TableOptions())
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert book.sheetnames == ["Results", "Settings", "Significant", "Shortlist", "Key"]
    assert [book[name].auto_filter.ref for name in ("Results", "Significant", "Shortlist")] == [
        "A1:L8",
        "A1:L7",
        "A1:L4",
    ]
    assert {"raw_p", "fdr", "selected", "shortlist"} <= set(dict(book["Key"].values))


def test_the_snippet_and_the_command_give_the_shortlist_again(tmp_path):
    (tmp_path / "pvalues.txt").write_bytes(SMALL)
    criteria = {"names": ["DUSP1", "=A1", "-x"], "within": [("neg_log10_p", 5.5, np.inf)]}
    study, options = study_of(SMALL, min_effect=2, **criteria), TableOptions(shortlist_only=True)
    expected = b"".join(file_content(study, "csv", options))
    assert expected.count(b"\n") == 3
    shell = f"{sys.executable} -m {command_line(study, options)}"
    for program in ([sys.executable, "-c", python_snippet(study, options)], ["bash", "-c", shell]):
        subprocess.run(program, cwd=tmp_path, check=True)
        assert (tmp_path / "pvalues_fdr.csv").read_bytes() == expected
        (tmp_path / "pvalues_fdr.csv").unlink()
