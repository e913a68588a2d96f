"""Every check of the p-values, beside the two pictures that show them."""

import streamlit as st

from fdrcore.charts.drawing.points import Presentation
from fdrcore.charts.drawing.style import ChartStyle
from fdrcore.charts.results.histogram import draw_histogram
from fdrcore.charts.results.qq import draw_qq
from fdrcore.study.group_result import GroupResult
from fdrcore.study.study import Study
from fdrcore.words.health import health_checks
from pages.components.bindings import remembered
from pages.components.display import show_chart
from pages.components.text import literal

_MARKS = {
    "passed": ":green[:material/check_circle:]",
    "note": ":blue[:material/info:]",
    "warning": ":orange[:material/warning:]",
    "not judged": ":gray[:material/remove:] Not judged.",
}
_CHART_HEIGHT = 300
_TOP_OF_BULK = 8  # −log10 p; stronger tests would squash the part that shows the null


def show_checks(study: Study, group: GroupResult) -> None:
    lines = ["| Check | Result |", "|---|---|"]
    for check in health_checks(study, group):
        lines.append(f"| {check.question} | {_MARKS[check.outcome]} {literal(check.answer)} |")
    st.markdown("\n".join(lines))
    left, right = st.columns(2)
    with left:
        show_chart(draw_histogram(group.analysis), _CHART_HEIGHT)
        st.caption("Healthy p-values are flat, apart from a peak near 0.")
    with right:
        _show_qq_plot(group)


def _show_qq_plot(group: GroupResult) -> None:
    is_tall = group.analysis.calibrated.neg_log10[0] > 2 * _TOP_OF_BULK
    shows_all = remembered("qq_whole", False)
    top = _TOP_OF_BULK if is_tall and not shows_all.value else None
    presentation = Presentation(group.labels, ChartStyle(y_limits=(None, top)))
    show_chart(draw_qq(group.analysis, presentation), _CHART_HEIGHT)
    st.caption(
        "Rows with no real effect stay in the grey band, and real effects lift the right end. If "
        "the left end lifts too, look for a batch effect. λ and σ measure that lift, and are 1 "
        "without it."
    )
    if is_tall:
        st.toggle(
            "Show the strongest tests too",
            help="The plot opens on the bulk of the tests.",
            **shows_all.widget(),
        )
