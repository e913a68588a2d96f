"""Every check of the p-values, beside the two pictures that show them."""

import streamlit as st

from fdrcore import Study
from fdrcore.charts import ChartStyle, pvalue_histogram, qq_plot
from fdrcore.study.group_result import GroupResult
from fdrcore.words.health import health_checks
from pages.components.text import literal
from pages.components.widgets import kept, show_chart

_MARKS = {
    "passed": ":green[:material/check_circle:]",
    "note": ":blue[:material/info:]",
    "warning": ":orange[:material/warning:]",
    "not judged": ":gray[:material/remove:]",
}
_HEIGHT = 300
_BULK = 8  # −log10 p


def show_checks(study: Study, part: GroupResult) -> None:
    rows = [
        f"| {check.question} | {_MARKS[check.outcome]} "
        f"{'Not judged. ' if check.outcome == 'not judged' else ''}{literal(check.answer)} |"
        for check in health_checks(study, part)
    ]
    st.markdown("\n".join(["| Check | Result |", "|---|---|", *rows]))
    left, right = st.columns(2)
    with left:
        show_chart(pvalue_histogram(part.analysis), _HEIGHT)
        st.caption("Healthy p-values are flat, apart from a peak near 0.")
    with right:
        is_tall = part.analysis.by_rank.calibrated.neg_log10[0] > 2 * _BULK
        whole = not is_tall or st.session_state.get("qq_whole", False)
        style = ChartStyle(y_limits=(None, None if whole else _BULK))
        chart = qq_plot(part.analysis, labels=part.labels, style=style)
        show_chart(chart, _HEIGHT)
        st.caption(
            "Null tests stay in the grey 95% band. Real effects lift the right end; too wide a "
            "null lifts the left end too. λ is the median χ² over its null value, and σ the width "
            "of the bulk of z. Both are 1 under the null."
        )
        if is_tall:
            meaning = "The plot opens on the bulk of the tests."
            st.toggle("Show the strongest tests too", help=meaning, **kept("qq_whole", False))
