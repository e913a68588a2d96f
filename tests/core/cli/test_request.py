import pytest

from fdrcore import analyze_table, compare_contrasts, open_analysis
from fdrcore.cli import main
from fdrcore.reading.read import read_pvalues
from tests.core.saved.test_from_study import FILES
from tests.helpers.saved import document_of, edited, exports


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        (tmp_path / f"{name}.csv").write_bytes(content)
    return tmp_path


def run(line):
    return main(line.split())


def test_flags_override_what_is_saved_and_leave_the_rest():
    assert run("run KO.csv --method by --beyond 0.5 --threshold 0.2 -o a.fdr") == 0
    assert run("run a.fdr --threshold 0.01 --label-column t -o b.fdr") == 0
    wanted = analyze_table("KO.csv", method="by", beyond=0.5, threshold=0.01, label_column="t")
    assert exports(open_analysis("b.fdr")) == exports(wanted)


def test_the_figure_is_saved_and_one_label_can_be_changed(folder):
    figure = "--mark g3 --mark g70 --title First --x-title Change --x-limits -9 9 --width-mm 85"
    assert run(f"run KO.csv {figure} --chart volcano then.svg -o a.fdr") == 0
    assert run("run a.fdr --chart volcano now.svg -o now.csv") == 0
    then = (folder / "then.svg").read_text("utf-8")
    assert (folder / "now.svg").read_text("utf-8") == then
    assert ">g70<" in then
    assert run("run a.fdr --title Other --chart volcano other.svg -o now.csv") == 0
    assert (folder / "other.svg").read_text("utf-8") == then.replace("First", "Other")


def test_saved_tables_can_be_compared_and_one_read_otherwise():
    assert run("run KO.csv drug.csv --group-by contrast --threshold 0.1 -o a.fdr") == 0
    assert run("compare a.fdr --signs any --read drug effect_column=t -o b.fdr") == 0
    tables = {"KO": "KO.csv", "drug": read_pvalues("drug.csv", effect_column="t")}
    wanted = compare_contrasts(tables, signs="any", threshold=0.1)
    assert exports(open_analysis("b.fdr")) == exports(wanted)


def test_a_flag_for_a_difference_replaces_the_whole_saved_question():
    assert run("compare KO.csv drug.csv both.csv --at-least 2 --signs any -o a.fdr") == 0
    assert run("compare a.fdr --question differ --contrast both --contrast KO -o b.fdr") == 0
    files = ["KO.csv", "drug.csv", "both.csv"]
    wanted = compare_contrasts(files, question="differ", contrasts=["both", "KO"])
    assert exports(open_analysis("b.fdr")) == exports(wanted)
    assert run("compare a.fdr --question differ --at-least 2 -o c.csv") == 2


def test_marks_go_when_the_rows_become_other_tests(folder):
    run("compare KO.csv drug.csv both.csv --mark g3 -o a.fdr")
    run("compare a.fdr --at-least 2 -o same.fdr")
    run("compare a.fdr --contrast both --contrast drug -o other.fdr")
    same, other = (document_of((folder / name).read_bytes()) for name in ("same.fdr", "other.fdr"))
    assert len(same["workspaces"][0]["ticked"]) == 1
    assert other["workspaces"][0]["ticked"] == []


@pytest.mark.parametrize("flags", ["", "--threshold 0.2"])
def test_a_changed_count_is_a_warning_unless_a_flag_changed_it(flags, folder, capsys):
    run("run KO.csv -o a.fdr")
    assert run(f"run a.fdr {flags} -o a.csv") == 0
    assert "recounted" not in capsys.readouterr().err
    (folder / "b.fdr").write_bytes(edited((folder / "a.fdr").read_bytes(), "counts.tests", 9))
    assert run(f"run b.fdr {flags} -o b.csv") == 0
    assert "warning [recounted]" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("run a.fdr KO.csv", "Give it alone"),
        ("run a.fdr -o a.fdr", "is the input"),
        ("run a.fdr --beyond 1", "beyond cannot be used across contrasts"),
    ],
)
def test_what_cannot_be_done_with_one_is_refused(line, reason, capsys):
    run("compare KO.csv drug.csv -o a.fdr")
    assert run(line) == 2
    assert reason in capsys.readouterr().err
