import base64
import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from fdrcore import analyze
from fdrcore.cli import main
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
    assert all(text in (tmp_path / "v.svg").read_text() for text in (f">{name}<", ">−40<"))
    first = (tmp_path / "report.html").read_text().split("base64,")[1].split('"')[0]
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
    assert "695 of 3,051 are significant" in capsys.readouterr().err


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
