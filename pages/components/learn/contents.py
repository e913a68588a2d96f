"""The lessons in order, and the way to each."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from fdrcore.simulation.histogram_shapes import SHAPES
from pages.components.bindings import Binding
from pages.components.frame import link_to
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
    rows_and_genes,
    step_up,
    two_groups,
)
from pages.components.state.visitor import current_visitor
from pages.components.widgets import row


class Lesson(NamedTuple):
    """One page of Learn. The core lessons are to be read in order."""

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
    "genes": Lesson("Rows and genes", rows_and_genes.show),
    "nulls": Lesson("Counting nulls", last_bin.show),
    "one-p-value": Lesson("One p-value", one_test.show),
    "mixtures": Lesson("Behind the methods", mixtures.show),
}


def follow_lesson_link(asked: dict[str, str]) -> dict[str, str]:
    """Open what a link asks for, and give the address of the lesson that is open."""
    learning = current_visitor().learning
    if asked.get("lesson") in LESSONS:
        learning.lesson = asked["lesson"]
        if asked.get("ask") == "no":
            learning.revealed.add(learning.lesson)
        else:
            learning.revealed.discard(learning.lesson)
    if asked.get("shape") in SHAPES:
        learning.shape = asked["shape"]
    learning.mistake = asked.get("mistake", learning.mistake)
    return {"lesson": learning.lesson}


def show_contents() -> None:
    with st.container(gap="xxsmall"):
        _show_row("Core", [name for name, lesson in LESSONS.items() if lesson.is_core])
        _show_row("Further", [name for name, lesson in LESSONS.items() if not lesson.is_core])


def show_way_on() -> None:
    """The button or the link at the end of a lesson."""
    learning = current_visitor().learning
    names = list(LESSONS)
    if learning.awaits_prediction:  # Next would skip all that is still hidden
        st.button("Show the answer", on_click=learning.revealed.add, args=(learning.lesson,))
    elif learning.lesson == names[-1]:
        link_to("Simulate", "Try the methods where the truth is known")
    else:
        following = names[names.index(learning.lesson) + 1]
        ends_core = LESSONS[learning.lesson].is_core and not LESSONS[following].is_core
        label = "Go further" if ends_core else "Next"
        st.button(label, type="primary", on_click=_open_at_its_start, args=(following,))


def _show_row(label: str, names: list[str]) -> None:
    lesson = current_visitor().learning.lesson
    shown = Binding(f"lessons_{label.lower()}", lesson if lesson in names else None, _open)
    with row():
        st.caption(label, width=55)
        st.segmented_control(
            label,
            names,
            format_func=lambda name: LESSONS[name].title,
            label_visibility="collapsed",
            wrap=True,
            **shown.widget(),
        )


def _open(lesson: str | None) -> None:
    if lesson:  # a second click on the open one gives None
        current_visitor().learning.lesson = lesson


def _open_at_its_start(lesson: str) -> None:
    _open(lesson)
    current_visitor().learning.was_just_opened = True
