import base64
import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from fdrcore import analyze
from fdrcore.cli import main
from tests.helpers.commands import shell
from tests.helpers.kinds_of_test import printed, table_of
from tests.samples import GOLUB, gene_table, healthy, read, t_tests

GENES = t_tests(np.random.default_rng(0).choice([0, 1, -1], 600))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "golub.csv").write_bytes(GOLUB)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_limits_and_marks_from_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    GENES.to_csv("in.csv", index=False)
    name = GENES.dropna().query("abs(logFC) < 0.1").gene.iloc[0]
    flags = ["--mark", name, "--x-limits", "-40", "40", "-o", "report.html"]
    assert main(["run", "in.csv", "--chart", "volcano", "v.svg", *flags]) == 0
    figure = (tmp_path / "v.svg").read_text("utf-8")
    assert all(text in figure for text in (f">{name}<", ">−40<"))
    first = (tmp_path / "report.html").read_text("utf-8").split("base64,")[1].split('"')[0]
    assert f">{name}<".encode() in base64.b64decode(first)


def test_results_go_to_standard_output_and_notices_to_standard_error():
    data = gene_table(healthy(50) / 100)
    command = [sys.executable, "-m", "fdrcore", "run", "-", "--method", "holm", "--pi0", "0.5"]
    done = subprocess.run(command, input=data, capture_output=True, check=True)
    table = pd.read_csv(io.BytesIO(done.stdout), converters={"fdr": float})
    assert table["fdr"].tolist() == analyze(read(data).pvalues, method="holm", pi0=0.5).fdr.tolist()
    assert b"warning [truncated]" in done.stderr


def test_every_kind_of_file(folder, capsys):
    outputs = "-o a.csv -o a.xlsx -o a.html --methods a.txt --chart rank a.svg --chart z a.png"
    assert main(["run", "golub.csv", *outputs.split()]) == 0
    starts = {
        "csv": b"gene,",
        "xlsx": b"PK",
        "html": b"<!DOC",
        "txt": b"P-val",
        "svg": b"<svg",
        "png": b"\x89PNG",
    }
    for ending, start in starts.items():
        assert (folder / f"a.{ending}").read_bytes().startswith(start)
    assert "695 of 3,051 genes are significant" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing.csv", "Cannot open"),
        ("golub.csv --method nope", "method must be one of"),
        ("golub.csv --p-column t", "from 0 to 1"),
        ("golub.csv --n-tests 10", "at least the 3,051"),
        ("golub.csv -o golub.csv", "is the input"),
        ("golub.csv -o out.pdf", "must end in"),
        ("golub.csv --chart pie out.svg", "chart must be one of"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(arguments, message, folder, capsys):
    assert main(["run", *arguments.split()]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert message in printed.err
    assert (folder / "golub.csv").read_bytes() == GOLUB


def test_no_chart_overwrites_the_input(folder):
    source = folder / "table.svg"
    source.write_bytes(GOLUB)
    charts = "--chart rank table.svg --chart rank other.svg"
    assert main(["run", source.name, *charts.split()]) == 2
    assert source.read_bytes() == GOLUB


def test_wildcards_are_expanded_and_namesakes_go_by_their_folders(tmp_path, capsys):
    for seed, folder in enumerate(("ko", "drug")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "results.csv").write_bytes(printed(table_of("z", 300, seed)))
    assert main(["compare", str(tmp_path / "*" / "results.csv")]) == 0
    said = capsys.readouterr()
    assert "drug effect" in said.out and "ko effect" in said.out and "same_input" not in said.err


def test_one_file_twice_gets_a_warning(tmp_path, capsys):
    for name, seed in (("a", 0), ("b", 1), ("c", 0)):
        (tmp_path / f"{name}.csv").write_bytes(printed(table_of("z", 300, seed)))
    main(["compare", str(tmp_path / "?.csv")])
    assert "warning [same_input]" in capsys.readouterr().err
    main(["compare", str(tmp_path / "?.csv"), "--contrast", "a", "--contrast", "b"])
    assert "same_input" not in capsys.readouterr().err


def test_a_figure_that_cannot_be_drawn_costs_no_other_output(tmp_path, capsys):
    (tmp_path / "p.csv").write_bytes(b"gene,p\na,0.01\nb,0.5")
    table, volcano, rank = (str(tmp_path / name) for name in ("out.csv", "v.svg", "r.svg"))
    charts = ["--chart", "volcano", volcano, "--chart", "rank", rank]
    assert main(["run", str(tmp_path / "p.csv"), "-o", table, *charts]) == 2
    assert "needs effect sizes" in capsys.readouterr().err
    assert [Path(path).exists() for path in (table, volcano, rank)] == [True, False, True]


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_under_a_limit_on_virtual_memory_the_cause_is_named(tmp_path):
    (tmp_path / "p.csv").write_bytes(b"gene,p\na,0.01\nb,0.5")
    done = shell("ulimit -v 4000000; fdrcore run p.csv -o r.html --chart rank r.png", tmp_path)
    assert "ulimit -v" in done.stderr.splitlines()[-1] and "has no charts" in done.stderr
    report = (tmp_path / "r.html").read_text("utf-8")
    assert "ulimit -v" in report and "1 of 2" in report


def test_redirected_messages_are_utf8(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    (tmp_path / "p.csv").write_bytes(b"gene,p\na,0.01\nb,0.5")
    shell("fdrcore run p.csv -o out.csv 2> said.txt", tmp_path)
    assert "“p”" in (tmp_path / "said.txt").read_text("utf-8")
