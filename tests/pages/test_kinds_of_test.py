from tests.apptest import (
    answer,
    change,
    click,
    go,
    open_app,
    plain,
    unfold,
    upload,
    upload_all,
    words,
)
from tests.helpers.kinds_of_test import printed, table_of


def buttons(app):
    return [plain(button.label) for button in app.button]


def test_the_kind_of_test_is_shown_and_can_be_overruled():
    app = unfold(upload(open_app(), printed(table_of("chi2 of 2"))), "how_read")
    assert app.selectbox(key="test_kind").placeholder == "Auto: several groups at once"
    assert " up" not in answer(app)
    assert " up" in answer(change(app, test_kind="two-sided"))
    assert " up" not in answer(click(app, "Kind of test"))


def test_the_base_is_asked_for_before_a_fold_change_is_typed():
    app = upload(open_app(), printed(table_of("z", names=("logFC", None, None, "p"))))
    assert "logarithm" not in words(app) and "min_effect" not in app.session_state
    click(unfold(app, "log_base"), "natural log")
    assert "2.718-fold" in words(change(app, min_effect=1.0))


def test_a_remedy_that_ends_in_a_refusal_has_no_button():
    good, bad = (
        b"gene,p,p_other\na,0.01,%s\nb,0.5,0.3\nc,0.9,0.2\n" % cell for cell in (b"0.4", b"oops")
    )
    names = b"gene,p,p_other", b"gene,pvalue_A,pvalue_B"
    assert "Use “pvalue_B”" in buttons(upload(open_app(), good.replace(*names)))
    labels = buttons(upload(open_app(), bad.replace(*names)))
    assert "Use “pvalue_B”" not in labels and "Keep “pvalue_A”" in labels


def test_a_comparison_says_why_it_has_no_directions():
    tables = {"a.csv": printed(table_of("z", seed=1)), "b.csv": printed(table_of("F of 3"))}
    app = go(upload_all(open_app(), tables), "compare_contrasts")
    assert "With “b”, directions cannot be compared" in words(app)
