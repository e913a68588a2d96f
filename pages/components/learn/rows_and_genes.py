"""An FDR for rows is not an FDR for the genes that they belong to."""

import streamlit as st

from fdrcore.charts.lessons.counted_errors import draw_gene_lists
from fdrcore.simulation.mistakes import LEVEL
from fdrcore.simulation.rows_and_genes import (
    FROM_ROWS,
    N_CHANGED,
    N_GENES,
    REPEATS,
    ROWS_PER_GENE,
    TESTED_ONCE,
    gene_lists,
)
from pages.components.display import show_chart
from pages.components.learn.parts import bullets, nearest_answer, predict, run_again, takeaway
from pages.components.state.visitor import active_table

_ROWS_ASKED_ABOUT = 10


def show() -> None:
    st.header("You test rows, and report genes", anchor=False)
    st.markdown(
        f"Each of {N_GENES:,} **simulated** genes is measured by {_ROWS_ASKED_ABOUT} peptides, and "
        f"{N_CHANGED} genes change. You list the peptides that are significant at an FDR of "
        f"{LEVEL:.0%}, and copy the names of their genes."
    )
    answers = {"About 5%": 0.05, "About 10%": 0.1, "About 25%": 0.25}
    place = ROWS_PER_GENE.index(_ROWS_ASKED_ABOUT)
    right = nearest_answer(active_table().cached_call(_share_false, place), answers)
    if not predict("how many of those genes did not change?", list(answers), right):
        return
    outcomes = active_table().cached_call(gene_lists, run_again())
    show_chart(draw_gene_lists(ROWS_PER_GENE, outcomes), 280)
    bullets(
        f"**{name}**: with {_ROWS_ASKED_ABOUT} rows each, {outcomes[name][place].fdr:.1%} are "
        f"false, and {outcomes[name][place].real_found:,.0f} of the {N_CHANGED} are found."
        for name in (FROM_ROWS, TESTED_ONCE)
    )
    st.caption(f"Means of {REPEATS} experiments.")
    takeaway(
        "A gene that changed puts many rows on the list, and they shrink to one name. A false row "
        "nearly always brings a name of its own. So the more rows a gene has, the more of the "
        "names are false. **Test each gene once:** on Analyze, the Copy menu offers that when "
        "names repeat."
    )


def _share_false(place: int) -> float:
    return gene_lists()[FROM_ROWS][place].fdr
