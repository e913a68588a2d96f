import csv
import hashlib
import io

import openpyxl
import psutil
import pytest
from playwright.sync_api import expect
from scipy.stats import false_discovery_control

from tests.driver import (
    close_menu,
    coloured_pixels,
    download,
    enter,
    pick,
    press,
    settle,
    tick,
    upload,
    visit,
)
from tests.helpers.commands import shell
from tests.samples import GOLUB, HOSTILE, as_csv, gene_table, healthy, read, stacked_contrasts


def test_upload_change_a_control_draw_and_download(server, page):
    visit(page, server.url)
    upload(page, "golub.csv", GOLUB)
    expect(page.get_by_text("695 of 3,051 genes are significant")).to_be_visible()
    enter(page, "Threshold", "0.01")
    expect(page.get_by_text("382 of 3,051 genes are significant at an FDR of 1%")).to_be_visible()
    for view, description in [
        ("Z", "against the z-value"),
        ("Histogram", "Histogram of 3,051"),
        ("Volcano", "against effect size"),
        ("Rank", "by rank"),
    ]:
        press(page, view)
        chart = page.locator(f'[data-testid=stVegaLiteChart][aria-label*="{description}"]')
        chart.locator(".marks").wait_for()
        assert coloured_pixels(chart) > 1000
    assert download(page, "PNG").startswith(b"\x89PNG")
    assert b"Threshold 0.01" in download(page, "SVG")

    rows = list(csv.DictReader(io.StringIO(download(page, "CSV").decode())))
    expected = false_discovery_control(read(GOLUB).pvalues)
    assert [float(row["adjusted_p"]) for row in rows] == pytest.approx(expected, rel=1e-14, abs=0)
    press(page, "Significant rows")
    workbook = openpyxl.load_workbook(io.BytesIO(download(page, "XLSX")))
    assert workbook["Results"].max_row == 1 + 382


def test_the_server_listens_on_loopback_only(server):
    connections = psutil.Process(server.pid).net_connections()
    assert {one.laddr.ip for one in connections if one.status == "LISTEN"} == {"127.0.0.1"}


def test_a_refused_file_and_then_a_good_one(server, page):
    visit(page, server.url)
    upload(page, "results.csv", b"gene,padj\na,0.01\nb,0.5")
    expect(page.get_by_role("alert")).to_contain_text("no raw p-value column")
    upload(page, "results.csv", b"gene,p\na,1e-300\nb,0.5")
    expect(page.get_by_text("1 of 2 genes is significant")).to_be_visible()
    expect(page.get_by_role("alert")).to_have_count(0)
    page.get_by_test_id("stDataFrame").last.scroll_into_view_if_needed()
    expect(page.locator("[role=gridcell]", has_text="2e-300").first).to_be_attached()


def test_switching_files_clears_the_total_on_screen_too(server, page):
    visit(page, server.url)
    upload(page, "hits.csv", gene_table(healthy(50) / 100))
    enter(page, "Total number of tests", "9000")
    expect(page.get_by_text("of 9,000 genes are significant")).to_be_visible()
    upload(page, "hits.csv", gene_table(healthy(60) / 100))
    expect(page.get_by_text("of 60 genes are significant")).to_be_visible()
    expect(page.get_by_label("Total number of tests", exact=True)).to_have_value("")


def test_a_tooltip_names_the_feature(server, page):
    visit(page, server.url)
    upload(page, "a.csv", as_csv(gene=[HOSTILE[0], "b"], p=[0.2, 0.9]))
    page.get_by_text("Charts, search and shortlist").click()
    page.locator("g.points_marks path").first.hover(force=True)
    expect(page.locator("#vg-tooltip-element")).to_contain_text(HOSTILE[0])


def test_users_text_shows_literally(server, page):
    visit(page, server.url)
    # Messages cut long text short.
    pieces = [text[at : at + 55].strip() for text in HOSTILE for at in range(0, len(text), 40)]
    for piece in pieces:
        upload(page, "*a* :red[b].csv", as_csv(gene=list("abc"), p=[0.1, piece, 0.2]))
        alert = page.get_by_role("alert")
        expect(alert).to_contain_text("“" + piece[:3].replace(":", ":\u2060"))
        assert f"“{piece}”" in alert.inner_text().replace("\u2060", "")
        assert alert.locator("p").locator("img, a, strong, code, span").count() == 0
    press(page, "Treat those cells as missing")
    assert "*a* :red[b].csv ·" in page.inner_text("body").replace("\u2060", "")


def test_the_report_opens_offline_with_hostile_labels_as_text(server, page, browser, tmp_path):
    data = as_csv(gene=HOSTILE, logFC=[1, -2, 3, 1, 2], p=[1e-9, 1e-7, 1e-5, 1e-3, 0.5])
    visit(page, server.url)
    upload(page, "<b>x.csv", data)
    (tmp_path / "report.html").write_bytes(download(page, "Report"))

    with browser.new_context(offline=True) as offline:
        report, requests = offline.new_page(), []
        report.on("request", lambda request: requests.append(request.url))
        report.goto((tmp_path / "report.html").as_uri())
        assert report.title() == "FDR report: <b>x.csv"
        assert {*HOSTILE, hashlib.sha256(data).hexdigest()} <= set(
            report.locator("td").all_inner_texts()
        )
        assert report.evaluate("[...document.images].map(i => i.naturalWidth > 0)") == [True] * 5
        assert report.locator("script, a, b").count() == 0
        assert len([url for url in requests if not url.startswith("data:")]) == 1


def test_the_snippet_and_the_command_reproduce_the_download(server, page, tmp_path):
    name = "-it's $(a) `b`.csv"
    data = stacked_contrasts()[0].replace(b"contrast", b"-c'$HOME\\").replace(b"g7,", b"=g7,")
    (tmp_path / name).write_bytes(data)
    visit(page, f"{server.url}/?method=bky&threshold=0.1&pi0=last_hist&bins=8&ties=random&seed=3")
    upload(page, name, data)
    page.get_by_role("button", name="Correct within each").click()
    settle(page)
    press(page, "Columns and order")
    page.get_by_text("Add q-value and local FDR").click()
    close_menu(page)
    press(page, "Download")
    press(page, "Significant rows")
    expected = download(page, "CSV")
    close_menu(page)
    press(page, "Methods")
    assert b"q_value" in expected
    assert 1 < expected.count(b"\n") < 300

    snippet, command, _ = page.locator("[data-testid=stCode] code").all_text_contents()
    (tmp_path / "again.py").write_text(snippet, "utf-8")
    for line in ("python again.py", command):
        assert shell(line, tmp_path).returncode == 0
        (output,) = tmp_path.glob("*_fdr.csv")
        assert output.read_bytes() == expected
        output.unlink()


def test_a_shared_link_opens_the_same_view_where_a_click_explains_a_row(server, page):
    visit(page, server.url)
    pick(page, "Or try an example", "five features")
    pick(page, "Method", "Hochberg (FWER)")
    enter(page, "Threshold", "0.11")
    press(page, "Methods")
    link = page.locator("[data-testid=stCode] code").last.inner_text()
    assert link.split("?")[1] == page.url.split("?")[1]
    visit(page, link)
    expect(page.get_by_text("4 of 5 tests are significant at an FWER of 11%")).to_be_visible()
    tick(page, 3)
    expect(page.get_by_text("“Feature 4” has a raw p-value of 0.051")).to_be_visible()


def test_guesses_on_screen_follow_the_chosen_column(server, page):
    columns = {"A lfc": [1, 2], "A pvalue": [0.01, 0.5], "B lfc": [3, 4], "B pvalue": [0.6, 0.7]}
    visit(page, server.url)
    upload(page, "two.csv", as_csv(gene=["a", "b"], **columns))
    press(page, "How it was read")
    pick(page, "P-value column", "B pvalue")
    expect(page.get_by_text("0 of 2 genes are significant")).to_be_visible()
    expect(page.get_by_role("combobox", name="Effect column")).to_have_attribute(
        "placeholder", "Auto: B lfc"
    )
    close_menu(page)
    upload(page, "one.csv", gene_table([0.9, 0.95]))
    expect(page.get_by_text("p-values from “pvalue”")).to_be_visible()
    press(page, "How it was read")
    expect(page.locator('input[aria-label*="P-value column"]')).to_have_value("")
