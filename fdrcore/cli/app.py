"""`fdrcore app`: start the dashboard."""

import errno
import os
import socket
import subprocess
import sys
from pathlib import Path

from fdrcore.errors import InputError
from fdrcore.phrasing import quote
from fdrcore.reading.files.limits import host_limit_mb

_LAST_PORT = 65535
_SPARE_PORT = 8502


def dashboard_script() -> Path:
    """app.py: inside the package when installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "dashboard" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def start_dashboard(address: str | None, port: int | None, no_browser: bool) -> int:
    """Hand the process over to Streamlit. Where that cannot be done, give its exit status."""
    _check_can_listen(address or "127.0.0.1", port)
    # Streamlit reads .streamlit/config.toml beside the script. -P keeps the user's folder, which
    # may have a `pages` of its own, off the import path.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(dashboard_script())]
    if port is not None:
        command.append(f"--server.port={port}")
    if address is not None:
        command.append(f"--server.address={address}")
    megabytes = host_limit_mb()
    if megabytes:
        command.append(f"--server.maxUploadSize={megabytes}")
    if no_browser:
        command.append("--server.headless=true")
    if os.name == "posix":
        # With a heap for each thread, Linux keeps much of the memory of visitors who have left.
        os.environ.setdefault("MALLOC_ARENA_MAX", "1")
        os.execv(sys.executable, command)
    return subprocess.call(command)


def _check_can_listen(address: str, port: int | None) -> None:
    if port is not None and not 1 <= port <= _LAST_PORT:
        raise InputError(
            f"The port must be from 1 to {_LAST_PORT}; got {port}. Try --port {_SPARE_PORT}."
        )
    if address.startswith("unix://"):
        return
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        socket.create_server((address, port or 0), family=family).close()
    except (OSError, ValueError, TypeError) as error:
        raise _cannot_listen(address, port, getattr(error, "errno", None)) from error


def _cannot_listen(address: str, port: int | None, code: int | None) -> InputError:
    if not port or code not in (errno.EADDRINUSE, errno.EACCES):
        return InputError(
            f"Cannot listen on {quote(address)}. Give an address of this computer, or leave out "
            "--address."
        )
    state = "in use" if code == errno.EADDRINUSE else "reserved"
    other_port = _SPARE_PORT + 1 if port == _SPARE_PORT else _SPARE_PORT
    return InputError(
        f"Port {port} is {state}. Pick another, as in --port {other_port}, or leave out --port to "
        "get the first free one."
    )
