"""Several files, from the upload to the clipboard."""

from playwright.sync_api import expect
from scipy.stats import false_discovery_control

from tests.driver import close_menu, download, drag, press, upload_all, visit
from tests.rows.contrasts import AS_DESEQ, TABLES, csv, own_lists, shared_p, wide


def clipboard(page):
    return set(page.evaluate("navigator.clipboard.readText()").splitlines())


def test_the_shared_up_genes_of_two_files_in_different_orders(page, server):
    visit(page, server.url)
    upload_all(
        page, {"A.csv": csv(TABLES["A"]), "B.csv": csv(TABLES["B"].rename(columns=AS_DESEQ))}
    )
    press(page, "What do they share?")
    expect(page.get_by_text("Matched by “gene” and “id”")).to_be_visible()
    press(page, "Copy")
    press(page, "Significant, up")
    p = shared_p("AB").dropna()
    shared = p.index[false_discovery_control(p) <= 0.05]
    wanted = set(shared[wide("AB").AlogFC[shared] > 0])
    assert len(wanted) > 50 and clipboard(page) == wanted

    close_menu(page)
    press(page, "Overlaps")
    page.get_by_text("Significant in only the marked contrasts").wait_for()
    drag(page, (0.2, 0.4), (0.2, 0.4))
    press(page, "Copy this overlap")
    pairs = (one & other for one in own_lists("A") for other in own_lists("B"))
    assert clipboard(page) == max(pairs, key=len)
    assert b"Significant in only the marked contrasts" in download(page, "SVG")
