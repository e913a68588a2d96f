"""The end: questions that explain their answers, and how to word a result."""

from typing import NamedTuple

import streamlit as st

from fdrcore import analyze, analyze_table
from fdrcore.phrasing import format_number, format_percent, format_setting
from fdrcore.words.answer import build_answer
from pages.components.learn.parts import GENES, example_table
from pages.components.widgets import kept

_THRESHOLD = 0.07


class Question(NamedTuple):
    text: str
    answers: list[str]
    right: int
    why: str


def show() -> None:
    st.header("Check yourself", anchor=False)
    for at, question in enumerate(_questions()):
        with st.container(border=True):
            answer = st.radio(question.text, question.answers, index=None, **kept(f"question_{at}"))
            if answer == question.answers[question.right]:
                st.success(question.why, title="Right", icon=":material/check:")
            elif answer is not None:
                st.warning(question.why, title="Not quite", icon=":material/close:")

    st.header("How to word a result", anchor=False)
    study = analyze_table(example_table("table1"), threshold=_THRESHOLD)
    st.markdown(
        "State the number of tests, the method, the threshold and π0. Give the error rate to the "
        "*list*, and an FDR estimate to each finding that you single out. For the five genes:\n\n"
        f"> {build_answer(study).methods().text} {GENES[1]} was significant, with an FDR estimate of "
        f"{format_number(study.column('fdr')[1], 4)}.\n\n"
        f"Do not write that each finding has a {format_percent(_THRESHOLD)} chance of being "
        "false, or call an adjusted p-value “the FDR” of a gene. The Analyze page writes the "
        "paragraph for your own data."
    )


def _questions() -> list[Question]:
    p = example_table("table1").pvalues
    table, halved = analyze(p, threshold=_THRESHOLD), analyze(p, threshold=_THRESHOLD, pi0=0.5)
    hits = p[table.selected][:2]
    return [
        Question(
            f"A gene is significant at an FDR threshold of {format_setting(_THRESHOLD)}. Is its own FDR "
            "estimate at most that?",
            ["Always", "Not always"],
            1,
            f"The threshold is about the list. {GENES[1]} has an adjusted p-value of "
            f"{format_number(table.adjusted_p[1], 4)} and an FDR estimate of {format_number(table.fdr[1], 4)}.",
        ),
        Question(
            "Three genes with different raw p-values have the same adjusted p-value. Why?",
            ["They inherit it from the same later rank", "The software rounded them"],
            0,
            "It is the running minimum. Among the five genes, rank "
            f"{table.by_rank.source_of_adjusted(1) + 1} hands {format_number(table.adjusted_p[1], 4)} to "
            "the ranks above it whose own values are larger.",
        ),
        Question(
            "You lower π0 from 1 to 0.5. What changes?",
            ["The adjusted p-values", "The FDR estimates", "Both"],
            1,
            f"{GENES[1]}'s FDR estimate goes from {format_number(table.fdr[1], 4)} to "
            f"{format_number(halved.fdr[1], 4)}. Its adjusted p-value stays "
            f"{format_number(halved.adjusted_p[1], 4)}.",
        ),
        Question(
            "You keep only the rows with small p-values, and correct those. The result is…",
            ["The same", "Too cautious", "Too optimistic"],
            2,
            f"The correction must count every test. With only the top {len(hits)} of the five "
            f"genes, {GENES[1]}'s FDR estimate falls from {format_number(table.fdr[1], 4)} to "
            f"{format_number(analyze(hits).fdr[1], 4)}, with no new evidence.",
        ),
    ]
