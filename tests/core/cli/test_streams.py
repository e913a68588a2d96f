import errno
import io
import sys
from types import SimpleNamespace

from fdrcore.cli import streams


def test_a_closed_pipe_on_windows_is_no_error(monkeypatch, capsys):
    def refuse(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    closed = SimpleNamespace(buffer=SimpleNamespace(writelines=refuse), fileno=io.BytesIO().fileno)
    monkeypatch.setattr(sys, "stdout", closed)
    streams.write_standard_output([b"x"])
    assert not capsys.readouterr().err
