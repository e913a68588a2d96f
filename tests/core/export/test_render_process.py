import json
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from fdrcore.export import images


def test_the_renderer_fetches_nothing():
    with socket.create_server(("127.0.0.1", 0)) as trap:
        trap.setblocking(False)
        url = f"http://127.0.0.1:{trap.getsockname()[1]}/data.json"
        job = json.dumps([["svg", {"data": {"url": url}, "mark": "point"}]]).encode()
        script = [sys.executable, "-P", Path(images.__file__).with_name("render_process.py")]
        done = subprocess.run(script, input=job, capture_output=True, timeout=30)
        assert b"TypeError" not in done.stderr
        with pytest.raises(BlockingIOError):
            trap.accept()
