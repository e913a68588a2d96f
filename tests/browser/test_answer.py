"""The first screen, the choices that shape its count, and what is taken from it."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect
from scipy import stats

from tests.browser.test_jobs import GENES, copied
from tests.driver import close_menu, download, enter, pick, press, settle, upload, visit
from tests.samples import AIRWAY, GOLUB, t_tests

# Controls and words in sight, apart from the navigation, the chart and the table.
CENSUS = """() => {
    const counts = (node) => {
        const box = node.getBoundingClientRect();
        const isSeen = node.checkVisibility({opacityProperty: true, visibilityProperty: true});
        return box.width > 1 && box.top < innerHeight && isSeen && !node.closest(`
            [data-testid=stVegaLiteChart],
            [data-testid=stDataFrame], [data-testid=stSidebar] [data-testid=stPageLink],
            [data-testid=stIconMaterial]`);
    };
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    let words = 0;
    while (texts.nextNode()) {
        const own = texts.currentNode.data.split(/\\s+/).filter((word) => /\\w/.test(word));
        words += counts(texts.currentNode.parentElement) ? own.length : 0;
    }
    const controls = [...document.querySelectorAll("button, input, a, summary")];
    return [controls.filter(counts).length, words];
}"""
KEPT = GENES[pd.to_numeric(GENES.padj, errors="coerce").notna()]


@pytest.fixture
def airway(server, page):
    visit(page, server.url)
    upload(page, "airway.csv", AIRWAY)
    page.locator("[data-testid=stVegaLiteChart] canvas").wait_for()
    return page


def says(page, count):
    expect(page.locator(".st-key-answer h2")).to_contain_text(count)
    settle(page)


def chips(page):
    return page.locator("[class*=st-key-chip_] button:visible")


def remedy(page, label):
    page.locator(".st-key-notes button:visible").first.click()
    page.get_by_role("button", name=label).click()
    settle(page)


def greys(element):
    return np.asarray(Image.open(io.BytesIO(element.screenshot())).convert("L")) / 255


def assert_the_charts_text_follows_the_theme(airway):
    chart = airway.get_by_test_id("stVegaLiteChart")
    names = np.s_[10:120, 250:]  # where the top genes are named
    assert (greys(chart)[names] < 0.4).sum() > 100
    airway.emulate_media(color_scheme="dark")
    settle(airway)
    airway.wait_for_timeout(1000)
    assert 100 < (greys(chart)[names] > 0.6).sum() < 5000


def test_the_first_screen_is_quiet_and_agrees_with_the_file(airway):
    says(airway, "4,017 of 17,247")
    controls, words = airway.evaluate(CENSUS)
    assert 20 < controls <= 32 and 90 < words <= 115
    assert not re.search("null|dependent|σ|λ", airway.get_by_test_id("stMain").inner_text())
    expect(airway.locator("[class*=st-key-warning_]")).to_have_count(0)
    darkest = greys(airway.locator(".st-key-loaded").get_by_test_id("stCaptionContainer")).min()
    assert 1.05 / (((darkest + 0.055) / 1.055) ** 2.4 + 0.05) >= 4.5
    assert_the_charts_text_follows_the_theme(airway)
    airway.set_viewport_size({"width": 1920, "height": 1080})
    settle(airway)
    for kind in ("stVegaLiteChart", "stDataFrame"):
        box = airway.get_by_test_id(kind).bounding_box()
        assert 1000 < box["y"] + box["height"] <= 1080


def test_each_chip_undoes_its_choice(airway):
    remedy(airway, "Weight by")
    remedy(airway, "Use the empirical null")
    expect(chips(airway)).to_have_count(3)
    for label in ("Empirical null", "Weighted by"):
        chips(airway).filter(has_text=label).click()
        settle(airway)
    says(airway, "4,017 of 17,247")
    chips(airway).filter(has_text="16,222 rows with no “padj”, as the file does").click()
    says(airway, "3,467 of 33,469")
    expect(chips(airway)).to_have_count(0)


@pytest.mark.parametrize("is_reloaded", [False, True])
def test_a_remedy_stays_with_its_file(airway, is_reloaded):
    enter(airway, "Threshold", "0.1")
    if is_reloaded:
        remedy(airway, "Weight by")
    remedy(airway, "Use the empirical null")
    if is_reloaded:
        airway.reload()
        settle(airway)
    upload(airway, "golub.csv", GOLUB)
    count = (stats.false_discovery_control(pd.read_csv(io.BytesIO(GOLUB)).p_value) <= 0.1).sum()
    says(airway, f"{count} of 3,051 genes are significant at an FDR of 10%")
    expect(chips(airway)).to_have_count(0)


def test_an_examples_link_gives_the_count_on_screen(server, page):
    visit(page, server.url)
    pick(page, "Or try an example", "irway")
    visit(page, page.url)
    says(page, "4,017 of")
    visit(page, f"{server.url}/?example=airway")
    says(page, "3,467 of")


def test_the_two_fold_list(airway):
    size, z = KEPT.log2FoldChange.abs(), stats.norm.isf(KEPT.pvalue / 2)
    p = stats.norm.sf(z * (1 - 1 / size)) + stats.norm.sf(z * (1 + 1 / size))
    shown = KEPT[stats.false_discovery_control(p.clip(0, 1)) <= 0.05]
    enter(airway, "Fold change", "2")
    expect(airway.get_by_text(f"{len(shown)} are shown to have changed")).to_be_in_viewport()
    expect(airway.locator("input[aria-label='Least effect']")).to_have_value("1")
    press(airway, "Make these my list")
    says(airway, f"{len(shown)} of 17,247 genes are shown to exceed 2-fold")
    press(airway, "Copy")
    assert sorted(copied(airway, "Significant, up")) == sorted(
        set(shown.gene[shown.log2FoldChange > 0])
    )
    close_menu(airway)
    enter(airway, "Least effect", "2")
    says(airway, "shown to exceed 4-fold")
    chips(airway).filter(has_text="Testing for more than 4-fold").click()
    says(airway, "4,017 of")
    expect(airway.get_by_text("estimated to have changed by 4-fold")).to_be_visible()


def test_nothing_significant_leads_to_a_ranking(server, page):
    genes = t_tests(np.resize([0, 0.12], 8000), seed=0).assign(AveExpr=np.arange(8000))
    visit(page, server.url)
    upload(page, "weak.csv", genes.to_csv(index=False).encode())
    says(page, "0 of")
    expect(page.get_by_text("signs of many weak effects")).to_be_in_viewport()
    expect(page.locator(".st-key-nothing").get_by_text("Weight by").first).to_be_visible()
    ranking = pd.read_csv(io.BytesIO(download(page, "Ranking for GSEA")), sep="\t", header=None)
    assert ranking[0].tolist() == genes.dropna().sort_values("t", ascending=False).gene.tolist()


def test_the_preview_is_the_file(airway):
    press(airway, "Download")
    press(airway, "One column (85 mm)")
    press(airway, "Title, axis titles and legend words")
    enter(airway, "“Up”", "Induced")
    assert b">Induced<" in download(airway, "SVG")
    source = airway.locator(".st-key-downloads img").evaluate("(image) => image.src")
    assert airway.request.get(source).body() == download(airway, "PNG")
    assert copied(airway, "Copy the caption")[0].startswith("Volcano plot. 4,017 of 17,247")
