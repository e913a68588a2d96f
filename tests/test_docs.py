"""The docs' examples run and print what they say, and their tables are complete."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from fdrcore import __version__
from fdrcore.examples import EXAMPLES
from fdrcore.stats.adjustment import METHODS
from fdrcore.stats.pi0.estimators import ESTIMATORS
from tests.driver import ROOT
from tests.helpers.commands import needs_posix

PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}


def examples(language):
    found = {
        path: re.findall(rf"```{language}\n(.*?)```", PAGES[path], re.DOTALL) for path in PAGES
    }
    return [pytest.param("\n".join(code), id=path.name) for path, code in found.items() if code]


@pytest.fixture
def run(tmp_path):
    for content, name in (file for one in EXAMPLES.values() for file in one.read_all()):
        (tmp_path / name).write_bytes(content)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": path}, "encoding": "utf-8"}
    return lambda *command: subprocess.check_output(command, **options)


@pytest.mark.parametrize("code", examples("python"))
def test_python_examples(code, run):
    assert run(sys.executable, "-c", code).splitlines() == re.findall(r"print\(.*\)  # (.*)", code)


@needs_posix
@pytest.mark.parametrize("code", examples("bash"))
def test_shell_examples(code, run, tmp_path):
    run("bash", "-euo", "pipefail", "-c", code)
    for name in re.findall(r"\w+\.(?:csv|xlsx|html|txt|png|pdf|rnk)", code):
        assert (tmp_path / name).stat().st_size > 100


def test_links_lead_somewhere():
    for path, text in PAGES.items():
        for name, anchor in re.findall(r'(?:\]\(|src=")([^)#"]*)#?([^)"]*)', text):
            if name.startswith("https://"):
                continue
            target = (path.parent / name).resolve() if name else path
            assert target.exists()
            headings = re.findall(r"^#+ (.*)", PAGES.get(target, ""), re.MULTILINE)
            assert anchor in ("", *(heading.lower().replace(" ", "-") for heading in headings))


def test_every_method_is_documented():
    for name in (*METHODS, *ESTIMATORS):
        assert f"| `{name}` |" in PAGES[ROOT / "docs/methods.md"]


def test_the_citation_names_this_version():
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
