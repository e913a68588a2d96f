import socket

from fdrcore.cli import main


def test_an_impossible_or_busy_port(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for port, message in (
            (70_000, "from 1 to 65535"),
            (taken.getsockname()[1], "Pick another"),
        ):
            assert main(["app", "--port", str(port)]) == 2
            assert message in capsys.readouterr().err
