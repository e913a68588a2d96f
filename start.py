"""Run or test FDR Explorer on any system, with nothing but Python.

    py start.py          opens the dashboard; further words go to `fdrcore app`
    py start.py test     runs the tests; further words go to pytest

Both first install what they need into the folder .venv, beside this file.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

_PROJECT = Path(__file__).resolve().parent
_ENVIRONMENT = _PROJECT / ".venv"
_PYTHON = _ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
_REQUIREMENTS = (_PROJECT / "requirements.txt", _PROJECT / "pyproject.toml")
_OLDEST_PYTHON = (3, 11)
_IN_PARALLEL = ("--numprocesses", "auto", "--maxprocesses", "4", "--dist", "worksteal")


def install(*, for_tests: bool) -> None:
    """Nothing is done if that was done since the requirements last changed. `make` agrees."""
    stamp = _ENVIRONMENT / (".installed-dev" if for_tests else ".installed")
    last_change = max(file.stat().st_mtime for file in _REQUIREMENTS)
    if stamp.exists() and stamp.stat().st_mtime >= last_change:
        return
    print("Installing what is needed. This takes a few minutes, and only once.", flush=True)
    if not _PYTHON.exists():
        venv.create(_ENVIRONMENT, with_pip=True)
    if run_python("-m", "pip", "install", "--quiet", "--editable", ".[dev]" if for_tests else "."):
        sys.exit("The installation failed; see above. Check the connection, and try again.")
    (_ENVIRONMENT / ".installed").touch()
    stamp.touch()


def run_python(*arguments: str) -> int:
    """The exit status."""
    try:
        return subprocess.call([_PYTHON, *arguments], cwd=_PROJECT)
    except KeyboardInterrupt:
        return 1


def main(words: list[str]) -> int:
    if sys.version_info < _OLDEST_PYTHON:
        sys.exit("Python 3.11 or later is needed. Get it from python.org.")
    if words[:1] == ["test"]:
        install(for_tests=True)
        return run_python("-m", "pytest", *_IN_PARALLEL, *words[1:])
    install(for_tests=False)
    return run_python("-m", "fdrcore", "app", *words)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
