"""The lessons in order, and the way to each."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from fdrcore.simulation.histogram_shapes import SHAPES
from pages.components.learn import (
    check,
    histograms,
    hundred_tests,
    last_bin,
    list_tail_point,
    many_tests,
    mistakes,
    mixtures,
    one_test,
    overlaps,
    step_up,
    two_groups,
)
from pages.components.widgets import row


class Lesson(NamedTuple):
    title: str
    show: Callable[[], None]
    is_core: bool = False


# The keys are part of the lessons' links.
LESSONS = {
    "many-tests": Lesson("1 Many tests", many_tests.show, is_core=True),
    "two-numbers": Lesson("2 Two numbers", step_up.show, is_core=True),
    "rank-plot": Lesson("3 Rank plot", hundred_tests.show, is_core=True),
    "two-groups": Lesson("4 Two groups", two_groups.show, is_core=True),
    "list-tail-point": Lesson("5 List, tail, point", list_tail_point.show, is_core=True),
    "check": Lesson("Check yourself", check.show, is_core=True),
    "histograms": Lesson("Histograms", histograms.show),
    "mistakes": Lesson("Fooling yourself", mistakes.show),
    "overlaps": Lesson("Two lists", overlaps.show),
    "nulls": Lesson("Counting nulls", last_bin.show),
    "one-p-value": Lesson("One p-value", one_test.show),
    "mixtures": Lesson("Behind the methods", mixtures.show),
}


def follow_link(asked: dict[str, str]) -> dict[str, str]:
    """Someone sent here with a question gets the answer, without being asked to predict it."""
    state = st.session_state
    state.setdefault("lesson", next(iter(LESSONS)))
    if asked.get("lesson") in LESSONS:
        state["lesson"] = asked["lesson"]
        state[f"revealed_{asked['lesson']}"] = asked.get("ask") == "no"
    if asked.get("shape") in SHAPES:
        state["lesson_shape"] = asked["shape"]
    return {"lesson": state["lesson"]}


def show_contents() -> str:
    current: str = st.session_state["lesson"]
    with st.container(gap="xxsmall"):
        for label, is_core in (("Core", True), ("Further", False)):
            names = [name for name, lesson in LESSONS.items() if lesson.is_core == is_core]
            key = f"lessons_{label.lower()}"
            st.session_state[key] = current if current in names else None
            with row():
                st.caption(label, width=55)
                st.segmented_control(
                    label,
                    names,
                    format_func=lambda name: LESSONS[name].title,
                    key=key,
                    on_change=_open,
                    args=(key,),
                    label_visibility="collapsed",
                    wrap=True,
                )
    return current


def next_lesson(name: str) -> str | None:
    names = [*LESSONS, None]
    return names[names.index(name) + 1]


def _open(key: str) -> None:
    st.session_state["lesson"] = st.session_state[key] or st.session_state["lesson"]
