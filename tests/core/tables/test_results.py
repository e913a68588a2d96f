from tests.helpers.written_files import csv_rows
from tests.samples import GOLUB, study_of


def test_label_and_results_come_first():
    assert list(csv_rows(study_of(GOLUB))[0]) == [
        *("gene", "raw_p", "adjusted_p", "fdr", "selected", "bh_fdr", "lower_bound", "z", "rank"),
        *("probe", "mean_difference", "t", "p_value"),
    ]


def test_choosing_rows_changes_no_number():
    everything = csv_rows(study_of(GOLUB))
    chosen = csv_rows(study_of(GOLUB), selected_only=True)
    assert chosen == [row for row in everything if row["selected"] == "TRUE"]
    assert len(chosen) == 695
    assert csv_rows(study_of(GOLUB), sort=True)[0]["gene"] == "Zyxin"
    assert csv_rows(study_of("0.5, 0.9"), selected_only=True) == []


def test_a_users_column_is_never_overwritten():
    row = csv_rows(study_of("gene,p,fdr,rank,fdrcore_rank\na,0.01,mine,9,8\nb,0.5,x,7,6"))[0]
    assert (row["fdr"], row["rank"], row["fdrcore_rank"]) == ("mine", "9", "8")
    assert (row["fdrcore_fdr"], row["fdrcore_fdrcore_rank"]) == ("0.02", "1")


def test_decimal_commas_become_points_and_missing_stays_empty():
    rows = csv_rows(study_of("gene;logFC;p\n1,2;-1,50;0,01\nb;2;NA\nc;3;0"))
    assert (rows[0]["gene"], rows[0]["logFC"], rows[1]["fdr"], rows[2]["z"]) == (
        "1,2",
        "-1.50",
        "",
        "inf",
    )
