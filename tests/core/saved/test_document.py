"""Files of format 1 must open in every later release. Never write them or their results again."""

import json

import pytest

from fdrcore import open_analysis
from fdrcore.options import declared_options
from fdrcore.reading.options import ColumnOptions, FileOptions
from fdrcore.saved.archive import read_archive
from fdrcore.saved.marks import marks_of
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.shortlist_filter import ShortlistFilter
from tests.helpers.saved import as_saved, document_of
from tests.samples import DATA

FOLDER = DATA / "format_1"
SAVED = sorted(path.stem for path in FOLDER.glob("*.fdr"))


def test_every_kind_of_study_is_there():
    assert {"pasted", "workbook", "groups", "weights", "fold_change", "comparison"} <= set(SAVED)


@pytest.mark.parametrize("name", SAVED)
def test_a_file_of_format_1_gives_what_it_gave(name):
    expected = json.loads((FOLDER / f"{name}.json").read_text("utf-8"))
    content = (FOLDER / f"{name}.fdr").read_bytes()
    study = open_analysis(content)

    def names(rows):
        return sorted(study.table.labels(list(rows)))

    assert not study.added_notices
    assert (study.m, names(study.column("selected").nonzero()[0])) == (
        expected["tests"],
        expected["significant"],
    )
    assert (
        names(study.shortlist.rows.nonzero()[0] if study.shortlist else [])
        == (expected["shortlist"])
    )
    assert names(marks_of(read_archive(content).main_workspace, study)) == expected["marked"]
    adjusted = sorted(study.column("adjusted_p")[study.is_tested])
    assert adjusted[:5] == pytest.approx(expected["smallest_adjusted_p"], rel=1e-6)


def test_every_option_is_stored():
    document = document_of(as_saved(open_analysis(FOLDER / "comparison.fdr")))
    (workspace,), table = document["workspaces"], document["tables"][0]
    stored = {*table["file_options"], *table["column_options"]}
    for part in ("settings", "design", "question", "shortlist"):
        stored |= workspace[part].keys()
    classes = (Settings, Design, ContrastQuestion, ShortlistFilter, FileOptions, ColumnOptions)
    assert stored == declared_options(*classes).keys()
