import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.samples import GOLUB

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes, modes or limits of POSIX")


def untouched(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()} == {
        "in.csv": GOLUB,
        "keep.csv": b"old",
    }


def shell(line, folder=None):
    """In bash or, on Windows, in cmd. `fdrcore` is the command of this Python's environment."""
    python = Path(sys.executable).parent
    path = os.pathsep.join([str(python), str(python / "Scripts"), os.environ["PATH"]])
    return subprocess.run(
        line,
        shell=True,
        executable="bash" if os.name == "posix" else None,
        cwd=folder,
        env=os.environ | {"PATH": path, "PYTHONPATH": str(Path(__file__).parents[2])},
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
