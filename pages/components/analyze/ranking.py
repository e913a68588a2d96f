"""The ranked list for an enrichment analysis."""

import streamlit as st

from fdrcore.export.ranking import build_ranking, ranking_file_name
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from pages.components.files import Download, offer_file
from pages.components.state.visitor import active_table
from pages.components.text import literal
from pages.components.widgets import row

_MOST_ROWS_COUNTED = 200_000  # a longer ranking is made only on a click
_RULES = "A repeated name keeps its strongest row, and rows with no name are left out."


def offer_ranking(study: Study, group: GroupResult, key: str) -> None:
    table = study.table
    if table.direction is None or not table.label_column:
        return
    account = _RULES
    if len(group.rows) <= _MOST_ROWS_COUNTED:
        account = active_table().cached_call(_account_of_ranking, study, group)

    def build() -> bytes:
        return build_ranking(study, group).content

    with row(wrap=False):
        offer_file(
            Download(
                "Ranking for GSEA", active_table().cached_call(ranking_file_name, study), build, key
            )
        )
        st.caption(literal(account))


def _account_of_ranking(study: Study, group: GroupResult) -> str:
    """Only this is kept, as Python gives back little of the memory that many small objects took."""
    return build_ranking(study, group).account
