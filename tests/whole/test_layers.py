"""Imports go one way."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

from tests.driver import ROOT

PACKAGES = [
    "notices",
    "stats",
    "simulation",
    "reading",
    "study",
    "saved",
    "tables",
    "words",
    "charts",
    "export",
    "cli",
]
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "app.py", *ROOT.glob("fdrcore/**/*.py"), *ROOT.glob("pages/**/*.py"))
}


def imports(module):
    """Those inside functions, and those for type checking, too."""
    for node in ast.walk(ast.parse(SOURCES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in SOURCES else node.module for name in inner)


IMPORTS = {module: set(imports(module)) for module in SOURCES}


def imported_by(*packages):
    return {name for module in IMPORTS if module.startswith(packages) for name in IMPORTS[module]}


def test_no_package_imports_a_later_one():
    for at, package in enumerate(PACKAGES):
        forbidden = [*(f"fdrcore.{later}" for later in PACKAGES[at + 1 :]), "streamlit", "pages"]
        forbidden += ["altair"] if at < PACKAGES.index("charts") else []
        found = {
            name for name in imported_by(f"fdrcore.{package}") if name.startswith((*forbidden,))
        }
        # An export prints the command that repeats it, in the command line's own spelling.
        assert found == (
            {"fdrcore.cli.flags", "fdrcore.cli.shells"} if package == "export" else set()
        )


def test_each_file_of_core_tests_is_named_after_a_module():
    for path in (ROOT / "tests/core").rglob("test_*.py"):
        place = path.relative_to(ROOT / "tests/core")
        assert (ROOT / "fdrcore" / place.with_name(place.name.removeprefix("test_"))).exists()


def test_no_modules_import_each_other_in_a_circle():
    assert set(TopologicalSorter(IMPORTS).static_order()) >= set(SOURCES)


def test_fdrcore_works_without_streamlit():
    script = (
        "import sys; sys.modules['streamlit'] = None\n"
        "import fdrcore, fdrcore.charts, fdrcore.cli, fdrcore.export.report, fdrcore.simulation\n"
        "result = fdrcore.analyze(fdrcore.read_pvalues(b'0.01, 0.5').pvalues)\n"
        "fdrcore.charts.rank_plot(result).to_dict(); print(result.adjusted_p)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[0.02 0.5 ]\n"
