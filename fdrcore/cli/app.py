"""`fdrcore app`: start the dashboard."""

import argparse
import errno
import os
import socket
import subprocess
import sys
from pathlib import Path

from fdrcore.errors import InputError
from fdrcore.phrasing import quote
from fdrcore.reading.files.limits import host_limit_mb


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=start)
    parser.add_argument("--port", type=int, help="default: the first free one from 8501")
    parser.add_argument(
        "--address", help="default: 127.0.0.1, this computer only. There is no login"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def dashboard_script() -> Path:
    """app.py: inside the package when installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "dashboard" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def start(arguments: argparse.Namespace) -> int:
    # Streamlit reads .streamlit/config.toml beside the script. -P keeps the user's folder, which
    # may have a `pages` of its own, off the import path.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(dashboard_script())]
    _check_place(arguments.address or "127.0.0.1", arguments.port)
    if arguments.port is not None:
        command.append(f"--server.port={arguments.port}")
    if arguments.address is not None:
        command.append(f"--server.address={arguments.address}")
    if megabytes := host_limit_mb():
        command.append(f"--server.maxUploadSize={megabytes}")
    if arguments.no_browser:
        command.append("--server.headless=true")
    if os.name == "posix":
        os.execv(sys.executable, command)
    return subprocess.call(command)


def _check_place(address: str, port: int | None) -> None:
    if port is not None and not 1 <= port <= 65535:
        raise InputError(f"The port must be from 1 to 65535; got {port}. Try --port 8502.")
    if address.startswith("unix://"):
        return
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        socket.create_server((address, port or 0), family=family).close()
    except (OSError, ValueError, TypeError) as error:
        code = getattr(error, "errno", None)
        if port and code in (errno.EADDRINUSE, errno.EACCES):
            state = "in use" if code == errno.EADDRINUSE else "reserved"
            other = 8503 if port == 8502 else 8502
            raise InputError(
                f"Port {port} is {state}. Pick another, as in --port {other}, "
                "or leave out --port to get the first free one."
            ) from error
        raise InputError(
            f"Cannot listen on {quote(address)}. Give an address of this computer, or leave out "
            "--address."
        ) from error
