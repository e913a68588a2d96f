import pytest

from fdrcore.simulation.edge import list_and_edge
from fdrcore.simulation.histogram_shapes import SHAPES, findings_and_fdr
from fdrcore.simulation.mistakes import MISTAKES, mean_outcomes
from fdrcore.simulation.two_contrasts import DIFFERENT, ONLY_IN_A, OVERLAP, SHARED, venn_and_tests
from pages.components.learn.contents import LESSONS
from tests.apptest import change, click, open_app, run, words, words_with_bold


def lesson(name, **link):
    return open_app("learn", lesson=name, ask="no", **link)


@pytest.mark.parametrize("name", [name for name in LESSONS if name != "check"])
def test_each_lesson_has_a_link_and_asks_before_it_reveals(name):
    app = open_app("learn", lesson=name)
    assert not app.info
    app.radio[0].set_value(app.radio[0].options[0])
    assert (len(run(app).get("vega_lite_chart")), len(app.info)) == (1, 1)
    assert "Here is why" in words(app)
    assert dict(app.query_params) == dict(lesson(name).query_params)


def test_the_core_ends_in_a_quiz():
    app = open_app("learn", lesson="nonsense")
    for _ in range(5):  # Next appears only once the lesson has been seen
        assert "Next" not in [one.label for one in app.button]
        click(click(app, "Show the answer"), "Next")
    assert "DUSP1 has an adjusted p-value of 0.06375" in words(change(app, question_0="Always"))
    assert change(app, question_0="Not always").success
    assert "Reading a histogram" in words(click(app, "Go further"))


def test_table_1_is_live():
    app = lesson("two-numbers")
    assert "lists FKBP5, DUSP1, PER1 and IL6" in words(app)
    assert "threshold for FKBP5 and IL6" in words(app)
    assert app.table[0].value["Taken from"].tolist() == [f"rank {r}" for r in (1, 4, 4, 4, 5)]
    assert "lists FKBP5." in words(change(app, lesson_p3=0.5))
    assert "lists FKBP5, DUSP1, PER1 and IL6" in words(click(app, "Reset"))


def test_the_lower_bound_calculator():
    app = lesson("one-p-value")
    assert "at least **0.13**" in words_with_bold(app)
    assert "at least **0.6**" in words_with_bold(change(app, lesson_odds=0.1))


def test_the_figures_are_those_of_the_simulations():
    assert f"**{list_and_edge(0.05).false_at_edge:.0%}**" in words_with_bold(
        lesson("list-tail-point")
    )
    app = lesson("histograms", shape="inflated")
    assert f"**{findings_and_fdr(SHAPES['inflated'], 0)[1]:.0%}**" in words_with_bold(app)
    assert f"**{findings_and_fdr(SHAPES['inflated'], 1)[1]:.0%}**" in words_with_bold(
        click(app, "Run again")
    )
    app = lesson("mistakes")
    for name, mistake in MISTAKES.items():
        text = words(change(app, lesson_mistake=name))
        assert all(f"FDR of {one.fdr:.1%}" in text for one in mean_outcomes(mistake, 0).values())


def test_a_venn_diagram_errs_where_the_tests_do_not():
    mostly, never = venn_and_tests(0.8), venn_and_tests(0)
    assert mostly[ONLY_IN_A].fdr > 0.4 and never[OVERLAP].fdr > 0.8
    for shared in (0.2, 0.5, 0.8):
        assert all(venn_and_tests(shared)[name].fdr < 0.06 for name in (DIFFERENT, SHARED))
    assert f"A**: a realised FDR of {mostly[ONLY_IN_A].fdr:.1%}" in words_with_bold(
        lesson("overlaps")
    )
