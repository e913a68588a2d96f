"""The project installed outside the checkout. `make check-install` runs these."""

import subprocess
import sys
import venv

import pytest
from playwright.sync_api import expect

from tests.driver import ROOT, close_menu, dashboard, press, visit

pytestmark = pytest.mark.install


def wheel(folder):
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def git_url(_):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_the_installed_command_serves_the_same_dashboard(source, page, tmp_path):
    environment, elsewhere = tmp_path / "environment", tmp_path / "elsewhere"
    venv.create(environment)
    python = environment / "bin/python"
    install = [sys.executable, "-m", "pip", "--python", python, "install", "-q", "--no-compile"]
    subprocess.run([*install, source(tmp_path / "dist")], check=True)
    (packages,) = environment.glob("lib/*/site-packages")
    assert not [name for name in ("app.py", "app", "pages", "tests") if (packages / name).exists()]

    (elsewhere / "pages").mkdir(parents=True)
    (elsewhere / "pages/__init__.py").write_text("raise SystemExit('the wrong pages')")
    with dashboard([environment / "bin/fdrcore"], elsewhere) as server:
        visit(page, f"{server.url}/?example=golub")
        expect(page.get_by_text("695 of 3,051 genes are significant")).to_be_visible()
        primary = page.get_by_test_id("stPopoverButton").filter(has_text="Copy")
        expect(primary).to_have_css("background-color", "rgb(27, 102, 176)")
        press(page, "Copy")
        expect(page.get_by_role("button", name="All significant")).to_be_visible()
        close_menu(page)
        press(page, "Null proportion")
        expect(page.get_by_text("The last bin puts an upper bound on π0 at 0.495")).to_be_visible()
        page.goto("about:blank")
