"""Check the Windows build. With `--quick`, only the part that takes a few minutes."""

import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import openpyxl

import fdrcore
from fdrcore.examples import EXAMPLES
from tests import driver
from tests.driver import ROOT
from tests.windows.wine import PYTHON, environment, windows, wine

QUICK_TESTS = [
    "tests/core/cli",
    "tests/core/export/test_saving.py",
    "tests/core/export/test_reproduce.py",
]
LIBRARY_TESTS = ["tests/core", "tests/whole"]


def in_cmd(line, folder):
    """As typed at cmd's prompt, which leaves wildcards to the program."""
    (folder / "typed.bat").write_text(f"@chcp 65001 >nul\r\n@{line}\r\n", "utf-8", newline="")
    return wine("cmd", "/c", "typed.bat", folder=folder)


def the_command_writes_every_kind_of_output(folder):
    (folder / "my genes.csv").write_bytes(EXAMPLES["golub"].read_bytes())
    outputs = "-o a.csv -o a.tsv -o a.xlsx -o a.html -o a.rnk -o a.fdr --methods methods.txt"
    charts = " ".join(f"--chart volcano a.{ending}" for ending in ("png", "svg", "pdf"))
    in_cmd(f'fdrcore run "my genes.csv" --min-effect 1 {outputs} {charts} 2> said.txt', folder)

    said = (folder / "said.txt").read_text("utf-8")
    assert "695 of 3,051" in said and "“p_value”" in said, said
    starts = {"a.png": b"\x89PNG", "a.pdf": b"%PDF", "a.svg": b"<svg", "a.xlsx": b"PK"}
    for name, start in starts.items():
        assert (folder / name).read_bytes().startswith(start), name
    assert b"data:image/svg+xml" in (folder / "a.html").read_bytes()
    assert "Benjamini–Hochberg" in (folder / "methods.txt").read_text("utf-8")
    as_on_linux = fdrcore.analyze_table(folder / "my genes.csv")
    fdrcore.write_results(as_on_linux, folder / "linux.rnk")
    assert (folder / "a.rnk").read_bytes() == (folder / "linux.rnk").read_bytes()
    assert (folder / "a.tsv").read_bytes().count(b"\tTRUE\t") >= 695
    assert fdrcore.open_analysis(folder / "a.fdr").n_selected == 695
    assert zipfile.ZipFile(folder / "a.xlsx").testzip() is None


def the_reproducing_command_works_in_cmd(folder):
    settings = dict(openpyxl.load_workbook(folder / "a.xlsx")["Settings"].values)
    in_cmd(settings["command"], folder)
    assert (folder / "my_genes_fdr.csv").read_bytes() == (folder / "a.csv").read_bytes()


def wildcards_are_expanded(folder):
    tables = folder / "tables"
    tables.mkdir()
    for content, name in EXAMPLES["fusions"].read_all():
        (tables / name).write_bytes(content)
    said = in_cmd(r"fdrcore compare tables\*.csv --at-least 2 -o shared.csv", folder).stderr
    assert "6 of 12,625" in said.decode(), said


def the_tests_pass(paths):
    words = ["-m", "pytest", "-q", "--numprocesses", "2", "-p", "no:cacheprovider", *paths]
    print(wine(PYTHON, *words).stdout.decode(errors="replace").strip().splitlines()[-1])


def the_readmes_lines_work(folder):
    """In a copy of the project. Wine has no `py` launcher, so `python` stands in for it."""
    project = folder / "project"
    tracked = subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True).splitlines()
    for name in tracked:
        (project / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, project / name)
    in_cmd("python start.py test -q tests/core/stats/test_adjustment.py", project)

    port = driver.free_port()
    # Wine needs its output in a pipe.
    command = ["sh", "-c", f"wine python start.py --no-browser --port={port} </dev/null 2>&1 | cat"]
    with (
        driver.serving(command, port, project, **environment()) as server,
        driver.chromium() as browser,
    ):
        page = browser.new_page()
        driver.visit(page, server.url)
        driver.upload(page, "golub.csv", EXAMPLES["golub"].read_bytes())
        driver.expect(page.get_by_role("heading", name="695 of 3,051")).to_be_visible()
        assert driver.download(page, "CSV").count(b"\n") == 3052


def main(is_quick):
    with tempfile.TemporaryDirectory() as temporary, windows():
        checks = [
            the_command_writes_every_kind_of_output,
            the_reproducing_command_works_in_cmd,
            wildcards_are_expanded,
        ]
        for check in checks if is_quick else [*checks, the_readmes_lines_work]:
            check(Path(temporary))
            print(f"Under Wine, {check.__name__.replace('_', ' ')}.", flush=True)
        the_tests_pass(QUICK_TESTS if is_quick else LIBRARY_TESTS)


main(is_quick="--quick" in sys.argv)
