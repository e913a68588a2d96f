import io

import numpy as np
import pandas as pd
import pytest

from fdrcore import InputError, analyze_table, compare_contrasts, open_analysis, read_pvalues
from fdrcore.reading.files import table_file
from tests.helpers.saved import as_saved, document_of, exports, members_of
from tests.rows.awkward import long_table, wide_table
from tests.samples import as_xlsx, by_gene, t_tests

LONG = long_table().to_csv(index=False).encode()
TRUE = np.r_[np.full(60, 1.5), np.full(60, -0.8), np.zeros(480)]
FRAMES = {name: t_tests(TRUE, seed=seed) for seed, name in enumerate(("KO", "drug", "both"))}
FILES = {name: frame.to_csv(index=False).encode() for name, frame in FRAMES.items()}
BOOK = as_xlsx(
    **{
        name: [list(frame), *frame.astype(object).fillna("").to_numpy().tolist()]
        for name, frame in FRAMES.items()
    }
)
STUDIES = {
    "pasted": lambda: analyze_table(b"0.04, 0.001, 0.7, 0.02", method="holm", n_tests=9),
    "one value": lambda: analyze_table(b"0.051", odds=0.1),
    "groups and weights": lambda: analyze_table(LONG, group_by="contrast", covariate="baseMean"),
    "a group's shortlist": lambda: analyze_table(
        LONG, group_by="contrast", in_group="drug", within=[("effect", -np.inf, -1)]
    ),
    "fold-change test": lambda: analyze_table(FILES["KO"], beyond=0.5, names=["g1", "g70"]),
    "second sheet": lambda: analyze_table(BOOK, sheet="drug", pi0="storey", bins=7),
    "all sheets": lambda: analyze_table(BOOK, sheets="all", group_by="contrast"),
    "stacked columns": lambda: analyze_table(
        wide_table().to_csv(index=False).encode(), p_columns="all", pooled=True
    ),
    "one-sided z": lambda: analyze_table(
        FILES["KO"], p_column="t", scale="z", alternative="less", ties="random", seed=3
    ),
    "already adjusted": lambda: analyze_table(FILES["KO"], as_adjusted=True),
    "comparison": lambda: compare_contrasts(FILES, at_least=2, flip=["both"], min_effect=1),
    "read apart": lambda: compare_contrasts(
        {"a": read_pvalues(FILES["KO"], effect_column="t"), "b": FILES["drug"]}, signs="any"
    ),
    "long comparison": lambda: compare_contrasts(LONG, by="contrast", key="probe", signs="any"),
}


@pytest.mark.parametrize("kind", STUDIES)
def test_each_kind_of_study_opens_as_it_was(kind):
    study = STUDIES[kind]()
    assert exports(open_analysis(as_saved(study))) == exports(study)


def test_the_sheets_of_a_workbook_share_one_copy_of_it():
    members = members_of(as_saved(STUDIES["all sheets"]()))
    assert list(members.values()).count(BOOK) == 1
    assert "analysis.json" in members["README.txt"].decode()


def test_a_data_frame_is_stored_as_parquet_with_its_index():
    frame = FRAMES["KO"].set_index("gene").rename_axis(None)
    study = analyze_table(frame, beyond=0.5)
    saved = as_saved(study)
    assert len(pd.read_parquet(io.BytesIO(members_of(saved)["input-1-frame.parquet"]))) == 600
    assert exports(open_analysis(saved))["csv"] == exports(study)["csv"]


def test_files_of_one_name_keep_their_folders(tmp_path):
    paths = [tmp_path / name / "results.csv" for name in ("KO", "drug")]
    for path in paths:
        path.parent.mkdir()
        path.write_bytes(FILES[path.parent.name])
    study = compare_contrasts(paths)
    saved = as_saved(study)
    assert str(tmp_path.name) not in members_of(saved)["analysis.json"].decode()
    assert [file["name"] for file in document_of(saved)["files"]] == [
        "KO/results.csv",
        "drug/results.csv",
    ]
    assert exports(open_analysis(saved)) == exports(study)


def test_a_file_that_is_gone_is_saved_as_it_was_read(tmp_path):
    path = tmp_path / "ko.csv"
    path.write_bytes(FILES["KO"])
    study = analyze_table(path)
    path.unlink()
    assert by_gene(open_analysis(as_saved(study)), "p").equals(by_gene(study, "p"))


def test_a_large_file_is_read_again_and_must_not_have_changed(tmp_path, monkeypatch):
    monkeypatch.setattr(table_file, "_MOST_BYTES_KEPT", 100)
    path = tmp_path / "ko.csv"
    path.write_bytes(FILES["KO"])
    study = analyze_table(path)
    assert FILES["KO"] in members_of(as_saved(study)).values()
    path.write_bytes(FILES["drug"])
    with pytest.raises(InputError, match="has changed since it was read"):
        as_saved(study)
