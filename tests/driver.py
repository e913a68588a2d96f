"""Starting the dashboard and driving it in Chromium, for the tests and the benchmarks."""

import io
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Browser, FilePayload, Locator, Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
PATIENCE_MS = 60_000
_BROWSER_NAMES = ("chromium", "chromium-browser", "google-chrome")

# After a click, the page looks idle until the server's first reply, so requests are watched.
_WATCH_REQUESTS = """if (!window.isWatched) {
    window.isWatched = true;
    const RUN_SCRIPT = 0x5a;  // the first byte of such a request
    const noteReply = () => { window.awaitsReply = false; window.idleLooks = 0; };
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (message) {
        this.addEventListener('message', noteReply);
        if (message[0] === RUN_SCRIPT) window.awaitsReply = window.hasAsked = true;
        return send.call(this, message);
    };
}"""
# Looks are counted, not milliseconds, because a busy computer can stall the page for any time.
_HAS_SETTLED = """() => {
    const isIdle = !window.awaitsReply
        && document.querySelector('[data-test-script-state=notRunning] h1')
        && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]');
    window.idleLooks = isIdle ? (window.idleLooks || 0) + 1 : 0;
    return window.idleLooks > 7;
}"""

expect.set_options(timeout=PATIENCE_MS)


@dataclass(frozen=True)
class Server:
    port: int
    pid: int

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"


def find_chromium() -> str | None:
    found = (shutil.which(name) for name in (os.environ.get("CHROMIUM"), *_BROWSER_NAMES) if name)
    return next(filter(None, found), None)


@contextmanager
def chromium(more_flags: Sequence[str] = ()) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        # To the browser these names are other computers, to which it lends no clipboard.
        flags = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP *.test 127.0.0.1"]
        browser = playwright.chromium.launch(
            executable_path=find_chromium(), args=[*flags, *more_flags]
        )
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def dashboard(
    command: Sequence[str] = (sys.executable, "-m", "fdrcore"),
    folder: Path = ROOT,
    port: int | None = None,
    **settings: str,
) -> Iterator[Server]:
    """`settings` are variables of its environment."""
    port = port or free_port()
    arguments = [*command, "app", "--no-browser", f"--port={port}"]
    with serving(arguments, port, folder, **settings) as server:
        yield server


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def serving(command: Sequence[str], port: int, folder: Path, **settings: str) -> Iterator[Server]:
    environment = os.environ | settings
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.DEVNULL
    ) as process:
        try:
            deadline = time.monotonic() + PATIENCE_MS / 1000
            while not _is_listening(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{command[0]} did not start.")
                time.sleep(0.1)
            yield Server(port, process.pid)
        finally:
            process.kill()


def settle(page: Page) -> None:
    """Wait until the script has run and nothing on the page is stale."""
    page.evaluate("window.idleLooks = 0")
    page.wait_for_function(_HAS_SETTLED, timeout=PATIENCE_MS, polling=20)


@contextmanager
def _awaiting_the_run(page: Page) -> Iterator[None]:
    """For tables, charts and fields, which tell the server a moment after the action."""
    page.evaluate("window.hasAsked = false")
    yield
    page.wait_for_function("window.hasAsked", timeout=PATIENCE_MS, polling=20)
    settle(page)


def visit(page: Page, url: str) -> None:
    page.add_init_script(_WATCH_REQUESTS)
    page.goto(url)
    settle(page)


def upload(page: Page, name: str, content: bytes) -> None:
    upload_all(page, {name: content})


def upload_all(page: Page, files: Mapping[str, bytes]) -> None:
    if not page.locator("input[type=file]").count():
        press(page, "Change data")
    payloads: list[FilePayload] = [
        {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        for name, content in files.items()
    ]
    with page.expect_response("**/upload_file/**", timeout=PATIENCE_MS):
        page.locator("input[type=file]").set_input_files(payloads)
    settle(page)


def enter(page: Page, label: str, value: str) -> None:
    """Give a field a new value, and wait for the page that results."""
    with _awaiting_the_run(page):
        type_in(page, label, value)


def type_in(page: Page, label: str, value: str) -> None:
    field = page.locator(f'input[aria-label="{label}"]')
    field.fill(value)
    field.press("Enter")


def pick(page: Page, label: str, option: str) -> None:
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option).first.click()
    settle(page)


def press(page: Page, text: str) -> None:
    """Click a button, a view or a link by its text."""
    page.locator("button:visible, a:visible, summary:visible").filter(
        has=page.get_by_text(text, exact=True)
    ).first.click()
    settle(page)


def close_menu(page: Page) -> None:
    page.keyboard.press("Escape")
    settle(page)


def drag(page: Page, start: tuple[float, float], end: tuple[float, float]) -> None:
    """Between two places on the chart, given as shares of its width and height."""
    area = page.get_by_test_id("stVegaLiteChart").bounding_box()
    assert area
    (x, y), (to_x, to_y) = (
        (area["x"] + across * area["width"], area["y"] + down * area["height"])
        for across, down in (start, end)
    )
    with _awaiting_the_run(page):
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(to_x, to_y, steps=3)
        page.mouse.up()


def ready_table(page: Page) -> Locator:
    """The table's frame comes before its cells, and until then it ignores the mouse."""
    table = page.get_by_test_id("stDataFrame").first
    table.locator("td").first.wait_for(state="attached")
    return table


def tick(page: Page, position: int) -> None:
    """Tick a row of the results, and wait for the page that results."""
    with _awaiting_the_run(page):
        click_tick_box(page, position)


def click_tick_box(page: Page, position: int) -> None:
    place = {"x": 18.0, "y": 48.0 + 28 * position}
    ready_table(page).click(position=place, delay=50)  # type: ignore[arg-type]


def coloured_pixels(chart: Locator) -> int:
    """How much of a chart is drawn in colour; its axes and text are grey."""
    pixels = np.asarray(Image.open(io.BytesIO(chart.screenshot())).convert("RGB"))
    return int((np.ptp(pixels, axis=2) > 60).sum())


def download(page: Page, label: str) -> bytes:
    if not page.get_by_test_id("stDownloadButton").filter(has_text=label).count():
        press(page, "Download")
    with page.expect_download(timeout=PATIENCE_MS) as started:
        press(page, label)
    return Path(started.value.path()).read_bytes()


def _is_listening(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0
