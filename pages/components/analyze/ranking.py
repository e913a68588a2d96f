"""The ranked list for an enrichment analysis."""

import streamlit as st

from fdrcore import Study
from fdrcore.export.ranking import build_ranking
from fdrcore.export.reproduce import output_name
from fdrcore.study.group_result import GroupResult
from pages.components import state
from pages.components.files import offer_file
from pages.components.text import literal
from pages.components.widgets import row

_MOST_COUNTED = 200_000  # rows; a longer ranking is made only on a click
_RULES = "A repeated name keeps its strongest row, and rows with no name are left out."
_ranking = state.kept_for_visitor(build_ranking)


def offer_ranking(study: Study, part: GroupResult, key: str) -> None:
    if study.table.direction is None or not study.table.label_column or study.dataset.joint:
        return
    name = output_name(study, "ranking.rnk")
    with row(wrap=False):
        offer_file("Ranking for GSEA", lambda: build_ranking(study, part).content, name, key=key)
        st.caption(
            literal(_RULES if len(part.rows) > _MOST_COUNTED else _ranking(study, part).account)
        )
