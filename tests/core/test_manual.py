from fdrcore.manual import notices_table, reference
from tests.driver import ROOT


def test_the_list_of_notices_is_current():
    page = (ROOT / "docs/notices.md").read_text("utf-8")
    assert page.endswith(notices_table()), "Run `make docs`."


def test_the_reference_is_current():
    assert (ROOT / "docs/reference.md").read_text("utf-8") == reference(), "Run `make docs`."


def test_the_reference_has_todays_names_and_no_alias():
    page = reference()
    for name in (
        "### analyze_table",
        "`has_guarantee`",
        "#### Study.narrowed",
        "`--p-column NAME`",
    ):
        assert name in page
    for alias in ("`is_promised`", "`parts`", "`asking(", "`dataset`"):
        assert alias not in page
