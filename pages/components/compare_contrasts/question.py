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
from pages.components.widgets import as_options, labels_that_differ, row, select

# The first control holds one of these, or the least number of contrasts.
_IN_ALL = "all"
_DIFFERENTLY = "differ"
_LETTERS_IN_A_TAG = 14
_SIGNS = {"same": "the same way?", "opposite": "in opposite ways?", "any": "either way?"}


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


def show_question(question: ContrastQuestion, contrasts: Mapping[str, Contrast]) -> None:
    compared = list(question.contrasts or contrasts)
    unsigned = [contrasts[name] for name in compared if contrasts[name].why_no_signed_question]
    has_signs = not unsigned
    how: str | int = _DIFFERENTLY if question.question == "differ" else question.at_least or _IN_ALL
    with row("question"):
        st.markdown("**Which changed**", width="content")
        select(
            "In how many",
            _ways_to_ask(len(compared), has_signs),
            Binding("asked_how", how, partial(_set_how, question, compared)),
            width=165,
            hide_label=True,
        )
        st.multiselect(
            "Contrasts",
            list(contrasts),
            format_func=labels_that_differ(as_options(contrasts), _LETTERS_IN_A_TAG).__getitem__,
            wrap=True,
            label_visibility="collapsed",
            **Binding("asked_contrasts", compared, _set_contrasts).widget(),
        )
        if question.question == "shared":
            select(
                "Which way",
                _SIGNS if has_signs else {"any": _SIGNS["any"]},
                Binding("asked_signs", question.signs, partial(_set_signs, compared)),
                width=180,
                hide_label=True,
            )
    if unsigned and unsigned[0].table.original_test.why_no_signs:
        name = quote_short(unsigned[0].name)
        reason = unsigned[0].why_no_signed_question
        st.caption(literal(f"With {name}, directions cannot be compared, because {reason}."))


def _ways_to_ask(n_contrasts: int, has_signs: bool) -> dict[str | int, str]:
    ways: dict[str | int, str] = {_IN_ALL: "in both of" if n_contrasts == BOTH else "in all of"}
    for at_least in range(n_contrasts - 1, 0, -1):
        ways[at_least] = f"in at least {at_least} of"
    if has_signs:
        ways[_DIFFERENTLY] = "differently in"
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
