"""The question, as a sentence of controls."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from fdrcore.phrasing import quote_short
from fdrcore.study.contrasts.contrast import Contrast
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.hypotheses.comparison import BOTH
from pages.components.bindings import Binding
from pages.components.state.table import QuestionChoices
from pages.components.state.visitor import active_table
from pages.components.text import literal
from pages.components.widgets import as_options, labels_that_differ, row, select, switch

# The first control holds one of these, or the least number of contrasts.
_IN_ALL = "all"
_DIFFERENTLY = "differ"
_LETTERS_IN_A_TAG = 14
_MOST_BUTTONS = 6
_CHOOSE_FOR_THE_BIOLOGY = "Choose the question for your biology, not for its count."
_SIGNS = {"same": "the same way", "opposite": "in opposite ways", "any": "either way"}


def settle_question(
    choices: QuestionChoices, contrasts: Mapping[str, Contrast]
) -> ContrastQuestion:
    """The visitor's choices, less those that these contrasts no longer allow."""
    chosen = tuple(name for name in choices.contrasts if name in contrasts)
    compared = chosen or tuple(contrasts)
    question = choices.question
    signs = choices.signs
    if any(contrasts[name].why_no_signed_question for name in compared):
        question = "shared"
        signs = "any"
    elif question == "differ":
        signs = "same"
    can_be_in_some = question == "shared" and signs != "opposite"
    is_in_some = can_be_in_some and choices.at_least in range(1, len(compared))
    return ContrastQuestion(
        question=question,
        contrasts=chosen,
        at_least=choices.at_least if is_in_some else None,
        signs=signs,
        by=choices.by,
        key=choices.key,
        flip=tuple(name for name in choices.flip if name in compared),
        loose_keys=choices.loose_keys,
        skip_repeats=choices.skip_repeats,
    )


def show_question(
    question: ContrastQuestion, contrasts: Mapping[str, Contrast], counts: Mapping[int, int]
) -> None:
    """`counts` has the number of findings for each "in at least", where that is known."""
    compared = list(question.contrasts or contrasts)
    unsigned = [contrasts[name] for name in compared if contrasts[name].why_no_signed_question]
    has_signs = not unsigned
    how: str | int = _DIFFERENTLY if question.question == "differ" else question.at_least or _IN_ALL
    with row("question"):
        st.markdown("**Which changed**", width="content")
        if question.question == "shared":
            select(
                "Which way",
                _SIGNS if has_signs else {"any": _SIGNS["any"]},
                Binding("asked_signs", question.signs, partial(_set_signs, compared)),
                width=180,
                hide_label=True,
            )
        st.markdown("in", width="content")
        st.multiselect(
            "Contrasts",
            list(contrasts),
            format_func=labels_that_differ(as_options(contrasts), _LETTERS_IN_A_TAG).__getitem__,
            wrap=True,
            label_visibility="collapsed",
            **Binding("asked_contrasts", compared, _set_contrasts).widget(),
        )
    with row("how_many"):
        ways = _ways_to_ask(len(compared), has_signs, counts)
        asked = Binding("asked_how", how, partial(_set_how, question, compared))
        if len(ways) > _MOST_BUTTONS:
            select("In how many", ways, asked, width=210, hide_label=True)
        else:
            switch("In how many", ways, asked)
        st.caption(_CHOOSE_FOR_THE_BIOLOGY, width="content")
    if unsigned and unsigned[0].table.original_test.why_no_signs:
        name = quote_short(unsigned[0].name)
        reason = unsigned[0].why_no_signed_question
        st.caption(literal(f"With {name}, directions cannot be compared, because {reason}."))


def _ways_to_ask(
    n_contrasts: int, has_signs: bool, counts: Mapping[int, int]
) -> dict[str | int, str]:
    def with_count(words: str, at_least: int) -> str:
        return f"{words}: {counts[at_least]:,}" if at_least in counts else words

    ways: dict[str | int, str] = {
        at_least: with_count(f"in at least {at_least}", at_least)
        for at_least in range(1, n_contrasts)
    }
    ways[_IN_ALL] = with_count(
        "in both" if n_contrasts == BOTH else f"in all {n_contrasts}", n_contrasts
    )
    if has_signs:
        ways[_DIFFERENTLY] = "differently"
    return ways


def _set_how(shown: ContrastQuestion, compared: list[str], how: str | int) -> None:
    choices = active_table().question
    choices.question = "differ" if how == _DIFFERENTLY else "shared"
    choices.at_least = how if isinstance(how, int) else None
    if how == _DIFFERENTLY:
        _keep_first_two(compared)
    elif isinstance(how, int) and shown.signs == "opposite":
        choices.signs = "same"


def _set_contrasts(names: list[str]) -> None:
    active_table().question.contrasts = tuple(names)


def _set_signs(compared: list[str], signs: str) -> None:
    active_table().question.signs = signs
    if signs == "opposite":
        _keep_first_two(compared)


def _keep_first_two(compared: list[str]) -> None:
    """For a question that is about two contrasts."""
    choices = active_table().question
    choices.contrasts = tuple(compared[:BOTH])
    choices.at_least = None
