import sys

import pytest

from fdrcore.cli import main
from tests.helpers.commands import needs_posix, shell, untouched

pytestmark = pytest.mark.usefixtures("folder")


def test_a_malformed_flag_exits_with_2_and_one_message(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["run", "golub.csv", "--threshold", "low"])
    assert capsys.readouterr().err.count("\n") == 1


@pytest.mark.parametrize(
    ("line", "message"),
    [
        pytest.param(
            "ulimit -f 40; fdrcore run in.csv -o keep.csv", "File too large", marks=needs_posix
        ),
        pytest.param(
            "ulimit -f 40; fdrcore run in.csv -o new.xlsx", "File too large", marks=needs_posix
        ),
        ("fdrcore run - -o in.csv < in.csv", "is the input"),
        ("fdrcore run in.csv >> in.csv", "goes to the input"),
        ("fdrcore run in.csv -o keep.csv --methods ./keep.csv", "two outputs"),
        (f"fdrcore run in.csv -o {'x' * 300}.csv", "Cannot write"),
        (f"fdrcore run {'x' * 300}.csv -o keep.csv", "Cannot open"),
        pytest.param("fdrcore run in.csv >&-", "output is closed", marks=needs_posix),
        pytest.param("fdrcore run - <&-", "input is closed", marks=needs_posix),
        pytest.param(
            "fdrcore run in.csv > /dev/full",
            "No space left",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full"),
        ),
    ],
    ids=range(10),
)
def test_one_message_and_no_trace(line, message, folder):
    done = shell(line)
    assert (done.returncode, done.stderr.count("fdrcore: error")) == (2, 1)
    assert message in done.stderr.splitlines()[-1]
    assert "Traceback" not in done.stderr
    assert untouched(folder)
