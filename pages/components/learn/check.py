"""The end: questions that explain their answers, and how to word a result."""

from typing import NamedTuple

import streamlit as st

from fdrcore.arrays import Floats
from fdrcore.phrasing import format_number, format_percent, format_setting
from fdrcore.stats.analysis.analyze import analyze
from fdrcore.study.analyze import analyze_table
from fdrcore.words.answer import build_answer
from pages.components.bindings import Binding, remembered
from pages.components.learn.parts import GENES, example_table

_THRESHOLD = 0.07
_SECOND = 1  # the gene whose two numbers differ most


class Question(NamedTuple):
    """`right` is the place of the right answer, and `why` explains it."""

    text: str
    answers: list[str]
    right: int
    why: str


def show() -> None:
    st.header("Check yourself", anchor=False)
    for index, question in enumerate(_questions()):
        chosen: Binding[str | None] = remembered(f"question_{index}", None)
        with st.container(border=True):
            answer = st.radio(question.text, question.answers, index=None, **chosen.widget())
            if answer == question.answers[question.right]:
                st.success(question.why, title="Right", icon=":material/check:")
            elif answer is not None:
                st.warning(question.why, title="Not quite", icon=":material/close:")

    st.header("How to word a result", anchor=False)
    study = analyze_table(example_table("table1"), threshold=_THRESHOLD)
    paragraph = build_answer(study).methods().text
    estimate = format_number(study.column("fdr")[_SECOND], 4)
    st.markdown(
        "State the number of tests, the method, the threshold and π0. Give the error rate to the "
        "*list*, and an FDR estimate to each finding that you single out. For the five genes:\n\n"
        f"> {paragraph} {GENES[_SECOND]} was significant, with an FDR estimate of {estimate}.\n\n"
        f"Do not write that each finding has a {format_percent(_THRESHOLD)} chance of being "
        "false, or call an adjusted p-value “the FDR” of a gene. The Analyze page writes the "
        "paragraph for your own data."
    )


def _questions() -> list[Question]:
    p = example_table("table1").pvalues
    analysis = analyze(p, threshold=_THRESHOLD)
    with_half_pi0 = analyze(p, threshold=_THRESHOLD, pi0=0.5)
    top_hits = p[analysis.selected][:2]

    def of_gene(values: Floats) -> str:
        return format_number(values[_SECOND], 4)

    gene = GENES[_SECOND]
    adjusted = of_gene(analysis.adjusted_p)
    estimate = of_gene(analysis.fdr)
    source_rank = analysis.by_rank.source_of_adjusted(_SECOND) + 1
    return [
        Question(
            f"A gene is significant at an FDR threshold of {format_setting(_THRESHOLD)}. Is its "
            "own FDR estimate at most that?",
            ["Always", "Not always"],
            right=1,
            why=f"The threshold is about the list. {gene} has an adjusted p-value of {adjusted} "
            f"and an FDR estimate of {estimate}.",
        ),
        Question(
            "Three genes with different raw p-values have the same adjusted p-value. Why?",
            ["They inherit it from the same later rank", "The software rounded them"],
            right=0,
            why=f"It is the running minimum. Among the five genes, rank {source_rank} hands "
            f"{adjusted} to the ranks above it whose own values are larger.",
        ),
        Question(
            "You lower π0 from 1 to 0.5. What changes?",
            ["The adjusted p-values", "The FDR estimates", "Both"],
            right=1,
            why=f"{gene}'s FDR estimate goes from {estimate} to {of_gene(with_half_pi0.fdr)}. Its "
            f"adjusted p-value stays {of_gene(with_half_pi0.adjusted_p)}.",
        ),
        Question(
            "You keep only the rows with small p-values, and correct those. The result is…",
            ["The same", "Too cautious", "Too optimistic"],
            right=2,
            why=f"The correction must count every test. With only the top {len(top_hits)} of the "
            f"five genes, {gene}'s FDR estimate falls from {estimate} to "
            f"{of_gene(analyze(top_hits).fdr)}, with no new evidence.",
        ),
    ]
