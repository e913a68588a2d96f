import subprocess
import sys

from tests.samples import GOLUB


def untouched(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()} == {
        "in.csv": GOLUB,
        "keep.csv": b"old",
    }


def shell(line):
    script = f'fdrcore() {{ "{sys.executable}" -B -m fdrcore "$@"; }}; {line}'
    return subprocess.run(["bash", "-c", script], capture_output=True, text=True, timeout=120)
