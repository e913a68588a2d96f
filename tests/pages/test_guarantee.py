"""Walks the table of notices: what withdraws the guarantee does so everywhere."""

import html

import pytest

from fdrcore import analyze_table
from fdrcore.notices.catalog import NOTICES
from fdrcore.notices.templates import Guarantee
from fdrcore.words.answer import build_answer
from tests.apptest import change, click, go, open_app, upload, upload_all, words
from tests.rows import outputs
from tests.rows.contrasts import TABLES, csv
from tests.samples import read
from tests.voiding import CASES, voided_study

VOIDING = [name for name, kind in NOTICES.items() if kind.guarantee is Guarantee.VOID]
WITHDRAWN, PROMISE = "error rate of this list is", "On average at most"


@pytest.mark.parametrize("name", [name for name in VOIDING if name != "joint.opposed"])
def test_on_the_page_in_the_paragraph_and_in_the_report(name):
    data, options = CASES[name]
    study = voided_study(name)
    (notice,) = [one for one in study.notices if one.voids_guarantee]
    assert notice.name == name
    paragraph = build_answer(study).methods().text
    assert notice.methods and notice.methods in paragraph
    assert "to control" not in paragraph
    report = html.unescape(outputs.report_and_charts(study)[0])
    page = words(change(upload(open_app(), data), **options))
    for text in (paragraph, report, page):
        assert WITHDRAWN in text
        assert PROMISE not in text
    assert notice.message in report


@pytest.mark.parametrize(
    "name", ["discrete.zeros", "u_shaped.wide", "adjusted_differs.partial", "guessed_column.base"]
)
def test_a_remedys_button_ends_the_notice(name):
    notice = analyze_table(read(CASES[name][0])).notices[0]
    app = click(upload(open_app(), CASES[name][0]), notice.fixes[0].label)
    assert WITHDRAWN not in words(app)
    assert notice.message not in words(app)


@pytest.mark.parametrize("name", ["truncated", "filtered"])
def test_the_total_ends_the_notice(name):
    app = change(upload(open_app(), CASES[name][0]), ask_n_tests=2000)
    assert PROMISE in words(app)
    assert "of 2,000 genes are significant" in words(app)


def test_opposed_errors_withdraw_it_until_one_contrast_is_flipped():
    reverse = TABLES["A"].assign(logFC=-TABLES["A"].logFC, t=-TABLES["A"].t)
    app = upload_all(open_app(), {"A.csv": csv(TABLES["A"]), "B.csv": csv(reverse)})
    change(go(app, "compare_contrasts"), asked_how="differ")
    assert WITHDRAWN in words(app) and PROMISE not in words(app)
    assert WITHDRAWN not in words(click(app, "Flip “B”"))
