"""The shipped nginx configuration, in front of the app, as a lab's visitors meet it."""

import gzip
import io
import json
import os
import re
import shutil
import subprocess
import sys
from http.client import HTTPConnection

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy.stats import false_discovery_control

from tests.driver import (
    ROOT,
    close_menu,
    dashboard,
    download,
    free_port,
    press,
    serving,
    upload,
    visit,
)
from tests.samples import GOLUB

# The variables of the manual's command, for this host.
(COMMAND,) = re.findall(
    r"```sh\n(FDRCORE.*?)```", (ROOT / "docs/hosting.md").read_text("utf-8"), re.S
)
SETTINGS = dict(re.findall(r"(\w+)=(\S+)", COMMAND.replace("lab.example.org", "lab.test")))


@pytest.fixture(scope="module")
def app():
    with dashboard(**SETTINGS) as server:
        yield server


@pytest.fixture(scope="module")
def port(browser, app, tmp_path_factory):
    if (nginx := shutil.which("nginx") or shutil.which("/usr/sbin/nginx")) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nginx is not installed")
    folder, port = tmp_path_factory.mktemp("nginx"), free_port()
    site = (ROOT / "docs/nginx.conf").read_text("utf-8")
    for theirs, ours in {
        "listen 80": f"listen 127.0.0.1:{port}",
        ":8501": f":{app.port}",
        "/etc/nginx/fdr.passwords": str(folder / "passwords"),
    }.items():
        site = site.replace(theirs, ours)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    paths = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    (folder / "passwords").write_text("lab:{PLAIN}secret")
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {}\n"
        f"http {{ access_log off; {paths}\n{site}}}"
    )
    with serving([nginx, "-p", str(folder), "-c", "nginx.conf", "-e", "stderr"], port, folder):
        yield port


@pytest.fixture(scope="module")
def lab_profile(browser, port):
    """Shared, as `profile` is. Each tab is a visitor with a session of their own."""
    with browser.new_context(http_credentials={"username": "lab", "password": "secret"}) as profile:
        profile.new_page().goto(f"http://lab.test:{port}/fdr/_stcore/health")
        yield profile


@pytest.fixture
def visitor(lab_profile, port):
    strays = []

    def arrive(path="/fdr"):
        page, home = lab_profile.new_page(), f"http://lab.test:{port}/fdr"
        page.on("pageerror", lambda error: strays.append(error.message))
        page.on(
            "request", lambda one: one.url.startswith((home, "blob:")) or strays.append(one.url)
        )
        visit(page, path if "//" in path else f"http://lab.test:{port}{path}")
        return page

    yield arrive
    for tab in lab_profile.pages[1:]:
        tab.close()
    assert not strays


# An upload first asks where to send its files. A run that starts meanwhile can drop the answer.
_DELAY_THE_REQUEST_FOR_ADDRESSES = """() => {
    const ASK_FOR_ADDRESSES = 0x82;  // the first byte of such a request
    const send = WebSocket.prototype.send;
    window.hasAsked = false;
    WebSocket.prototype.send = function (message) {
        if (message[0] !== ASK_FOR_ADDRESSES) return send.call(this, message);
        const copy = message.slice();
        setTimeout(() => { window.ranMeanwhile = window.hasAsked; send.call(this, copy) }, 500);
    };
}"""


def pasted(page):
    other = page.context.new_page()
    other.set_content("<textarea></textarea>")
    other.locator("textarea").press("Control+V")
    text = other.locator("textarea").input_value()
    other.close()
    return text


def test_fifty_megabytes_go_up_and_the_results_come_back(visitor, tmp_path):
    random = np.random.default_rng(0)
    table = pd.DataFrame({"gene": [f"g{at}" for at in random.permutation(100_000)]})
    table["pvalue"] = random.random(100_000) ** np.where(table.index % 50, 1, 20)
    table.loc[::97, "pvalue"] = np.nan
    table.assign(note="x" * 500).to_csv(tmp_path / "big.csv", index=False)
    assert (tmp_path / "big.csv").stat().st_size > 50 * 2**20
    tested = table.dropna().set_index("gene").pvalue
    wanted = pd.Series(false_discovery_control(tested), tested.index)

    page = visitor()
    assert not page.evaluate("isSecureContext")
    page.locator("input[type=file]").set_input_files(tmp_path / "big.csv")
    headline = page.get_by_text(f"{(wanted <= 0.05).sum():,} of {len(wanted):,}")
    expect(headline).to_be_visible()
    press(page, "Null proportion")
    assert "/fdr/null_proportion" in page.url
    expect(page.get_by_text("Loaded: big.csv")).to_be_visible()
    press(page, "Analyze")
    press(page, "Copy")
    press(page, "All significant")
    assert set(pasted(page).split()) == set(wanted.index[wanted <= 0.05])
    close_menu(page)
    found = pd.read_csv(io.BytesIO(download(page, "CSV"))).set_index("gene").adjusted_p
    np.testing.assert_allclose(found[wanted.index], wanted)


def test_the_words_the_code_and_the_link_are_copied_over_plain_http(visitor):
    page = visitor("/fdr/compare_contrasts?question=differ&contrasts=BCR_ABL,ALL1_AF4")
    press(page, "Methods")
    for what, start in {
        "the paragraph": "Each probe was tested",
        "the Python": "import fdrcore",
        "the command": "fdrcore compare",
        "the link": "http://lab.test",
    }.items():
        press(page, f"Copy {what}")
        text = pasted(page)
        assert text.startswith(start)
    assert not page.get_by_test_id("stCode").locator("button:visible").count()
    followed = visitor(text)
    expect(followed.get_by_text("425 of 12,625")).to_be_visible()
    press(followed, "Why not?")
    expect(followed.get_by_text("Significant in A and not in B")).to_be_visible()


def test_a_file_past_the_cap_is_refused_and_others_keep_their_sessions(visitor, tmp_path):
    other, page = visitor(), visitor()
    upload(other, "golub.csv", GOLUB)
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(101 * 2**20)
    (tmp_path / "fine.csv").write_bytes(GOLUB)
    page.evaluate(_DELAY_THE_REQUEST_FOR_ADDRESSES)
    page.locator("input[type=file]").set_input_files([tmp_path / "huge.csv", tmp_path / "fine.csv"])
    expect(page.get_by_text("695 of 3,051")).to_be_visible()
    assert page.evaluate("window.ranMeanwhile") is False
    expect(page.get_by_text("Not loaded: “huge.csv” is past this server’s limit")).to_be_visible()
    press(page, "Dismiss")
    upload(page, "small.csv.gz", gzip.compress(b"p\n" + b"0.5\n" * 10**7, 1))
    expect(page.get_by_text("past this server’s limit")).to_be_visible()
    press(other, "Rank")
    expect(other.get_by_text("695 of 3,051")).to_be_visible()


def test_no_password_and_other_host_names_are_refused(port, app):
    def status(port, path, **headers):
        connection = HTTPConnection("127.0.0.1", port)
        connection.request("GET", path, headers=headers)
        with connection.getresponse() as response:
            connection.close()
            return response.status

    assert status(port, "/fdr/") == status(port, "/fdr/_stcore/stream") == 401
    socket = {"Upgrade": "websocket", "Connection": "upgrade", "Sec-WebSocket-Version": "13"}
    socket["Sec-WebSocket-Key"] = "A" * 22 + "=="
    for host, wanted in (("lab.test", 101), ("other.test", 403)):
        assert status(app.port, "/fdr/_stcore/stream", Host=host, **socket) == wanted


def test_the_containers_health_check_tells_a_running_app_from_none(app):
    (check,) = re.findall(r"HEALTHCHECK .* CMD (.*)", (ROOT / "Dockerfile").read_text("utf-8"))
    for port, fails in ((app.port, False), (free_port(), True)):
        command = [sys.executable, "-c", json.loads(check)[-1].replace("8501", str(port))]
        done = subprocess.run(command, env=os.environ | SETTINGS, capture_output=True)
        assert bool(done.returncode) == fails
