"""A biologist's everyday jobs, checked against the data."""

import io
import re

import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy.stats import false_discovery_control

from tests.driver import (
    close_menu,
    download,
    drag,
    enter,
    press,
    ready_table,
    settle,
    tick,
    upload,
    visit,
)
from tests.samples import AIRWAY, as_csv, gene_table, healthy

GENES = pd.read_csv(io.BytesIO(AIRWAY), keep_default_na=False)
SIGNIFICANT = GENES[false_discovery_control(GENES.pvalue) <= 0.05]
_HOLD_BACK_THE_FETCH = """() => {
    HTMLAnchorElement.prototype.click = function () { window.heldBack = this.href };
}"""


def clipboard(page):
    return page.evaluate("navigator.clipboard.readText()")


def copied(page, label):
    button = page.locator(".copy-buttons button").filter(has=page.get_by_text(label, exact=True))
    button.click()
    expect(button).to_contain_text("Copied")
    return clipboard(page).split("\n")


@pytest.fixture
def airway(server, page):
    visit(page, f"{server.url}/?example=airway")
    page.locator("[data-testid=stVegaLiteChart] canvas").wait_for()
    return page


def test_the_result_fits_the_first_screen_and_copy_is_a_few_tabs_away(airway):
    for text in ("1,952 up, 1,515 down", "Copy", "Download", "3 notes"):
        expect(airway.get_by_text(text).first).to_be_in_viewport(ratio=1)
    assert airway.get_by_test_id("stVegaLiteChart").bounding_box()["y"] <= 768 - 400
    expect(airway.get_by_test_id("stDataFrame")).to_be_in_viewport(ratio=0.9)
    for key in ("Tab", "Enter", "Tab", "Tab", "Tab"):  # the first link skips the sidebar
        airway.keyboard.press(key)
    assert "Copy" in airway.evaluate("document.activeElement.innerText")


def test_cut_by_fold_change_and_copy_the_lists(airway):
    enter(airway, "Fold change", "2")
    expect(airway.get_by_text("952 in your shortlist are estimated")).to_be_visible()
    press(airway, "Copy")
    for label, rows in {
        "Shortlist": SIGNIFICANT[SIGNIFICANT.log2FoldChange.abs() >= 1],
        "Significant, up": SIGNIFICANT[SIGNIFICANT.log2FoldChange > 0],
        "Significant, down": SIGNIFICANT[SIGNIFICANT.log2FoldChange < 0],
        "All significant": SIGNIFICANT,
        "Background: all tested": GENES,
    }.items():
        assert sorted(copied(airway, label)) == sorted(set(rows.gene))
    adjusted = list(map(float, copied(airway, "Adjusted p-values")))
    assert adjusted == pytest.approx(false_discovery_control(GENES.pvalue), rel=1e-13, abs=0)


def test_find_and_tick_mark_genes_in_the_figure(airway):
    tick(airway, 1)
    expect(airway.get_by_text("“CACNB2” has a raw p-value")).to_be_attached()
    enter(airway, "Find", "FKBP5, DPM1, nope")
    expect(airway.get_by_text("“nope”")).to_be_visible()
    names = set(re.findall(r">(\w+)</text>", download(airway, "SVG").decode())) & set(GENES.gene)
    assert names == {"CACNB2", "FKBP5", "DPM1"}


def test_a_box_on_a_thinned_chart_takes_every_test_in_it(airway):
    expect(airway.get_by_text("Thinned: ")).to_be_visible()
    drag(airway, (0.58, 0.5), (0.9, 0.8))
    expect(airway.get_by_text("in your shortlist")).to_be_visible()
    press(airway, "Methods")
    said = airway.get_by_text("A shortlist of").inner_text()
    left, right, low, high = map(
        float, re.search(r"from (\S+) to (\S+) and −log10 p from (\S+) to (\S+)\. ", said).groups()
    )
    inside = SIGNIFICANT[
        SIGNIFICANT.log2FoldChange.between(left, right)
        & SIGNIFICANT.pvalue.between(10**-high, 10**-low)
    ]
    assert 0 < left < 2 < 6 < right and len(inside) > 400
    close_menu(airway)
    press(airway, "Download")
    press(airway, "Shortlist rows")
    assert pd.read_csv(io.BytesIO(download(airway, "CSV"))).gene.tolist() == inside.gene.tolist()
    close_menu(airway)
    press(airway, "Zoom to box")
    expect(airway.get_by_text("in your shortlist")).to_have_count(0)
    expect(airway.get_by_role("button", name="Zoom out")).to_be_visible()


def test_clicking_a_point_explains_it_and_keeps_the_shortlist(server, page):
    p = healthy(40)
    visit(page, server.url)
    upload(page, "a.csv", gene_table(p, logFC=[0.35 if value == min(p) else 0.1 for value in p]))
    drag(page, (0.5, 0.02), (0.99, 0.6))
    expect(page.get_by_text("1 in your shortlist")).to_be_visible()
    settle(page)
    page.locator("g.points_marks path").last.click(force=True)
    expect(page.get_by_text(f"“g{p.argmin()}” has a raw p-value")).to_be_in_viewport()
    expect(page.get_by_text("1 in your shortlist")).to_be_visible()
    settle(page)
    page.locator("g.points_marks path").last.hover(force=True)
    expect(page.locator("#vg-tooltip-element")).to_contain_text(f"Nameg{p.argmin()}Raw p-value")


def test_cells_and_adjusted_values_go_back_to_a_spreadsheet(server, page):
    visit(page, server.url)
    upload(page, "a.csv", as_csv(gene=["=1+1", "b", "c"], p=[0.9, 0.0123456789, 0.5]))
    assert copied(page, "Copy the adjusted p-values") == ["0.9", "0.0370370367", "0.75"]
    table = ready_table(page)
    grid, selected = table.bounding_box(), table.locator("td[aria-selected=true]")
    page.mouse.move(grid["x"] + 80, grid["y"] + 48)
    settle(page)
    page.mouse.down()
    expect(selected).to_have_count(1)
    page.mouse.move(grid["x"] + 240, grid["y"] + 76, steps=4)
    expect(selected).to_have_count(4)
    page.mouse.up()
    settle(page)
    page.keyboard.press("Control+c")
    settle(page)
    cells = [line.split("\t") for line in clipboard(page).splitlines()]
    assert [name for name, _ in cells] == ["'=1+1", "b"]
    assert [float(value) for _, value in cells] == pytest.approx([0.9, 0.0370370367], rel=1e-12)


def test_a_download_that_fails_says_why_and_the_next_one_works(page, server):
    visit(page, server.url)
    # The results then take the table past the columns that a spreadsheet has.
    names = ",".join(f"c{at}" for at in range(16_380))
    upload(page, "wide.csv", f"p,{names}\n0.01{',' * 16_380}\n0.5{',' * 16_380}".encode())
    press(page, "Download")
    press(page, "XLSX")
    expect(page.get_by_text("XLSX holds at most 16,384 columns")).to_be_visible()
    assert download(page, "CSV").startswith(b"raw_p")


def test_a_built_file_waits_for_a_slow_browser_while_others_use_the_server(page, profile, server):
    visit(page, f"{server.url}/?example=golub")
    press(page, "Download")
    page.evaluate(_HOLD_BACK_THE_FETCH)
    press(page, "CSV")
    address = page.wait_for_function("window.heldBack").json_value()
    other = profile.new_page()
    visit(other, f"{server.url}/?example=table1")
    for threshold in ("0.1", "0.2"):
        enter(other, "Threshold", threshold)
    assert page.request.get(address).body().count(b"\n") == 3052
