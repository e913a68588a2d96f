"""The answer in a sentence, with a few figures."""

import streamlit as st

from fdrcore import Study
from fdrcore.phrasing import number
from fdrcore.study.glossary import GLOSSARY
from fdrcore.study.narrative import disagreement, guarantee, headline
from fdrcore.study.results import summary_rows
from fdrcore.study.study import Part
from pages.components.frame import link_to
from pages.components.study import choose_part
from pages.components.text import literal
from pages.components.widgets import show_figures


def show_answer(study: Study) -> Part:
    """Returns the part of the study that the charts should show."""
    with st.container(border=True):
        st.subheader(literal(headline(study)), anchor=False)
        if study.group_by is not None:
            st.markdown(literal(guarantee(study)))
            formats = {"π0": st.column_config.NumberColumn(format="%.3g")}
            st.dataframe(summary_rows(study), column_config=formats, alt="Summary by group")
        part = choose_part(study)
        if part.analysis.m == 1:
            _single_test(part)
        else:
            _many_tests(study, part)
    return part


def _single_test(part: Part) -> None:
    results = part.analysis.by_rank
    show_figures(
        {
            "Lower bound": (number(results.lower_bound[0], 2), GLOSSARY["lower_bound"][1]),
            "Raw p-value": (number(results.p[0]), GLOSSARY["p"][1]),
            "z": (number(results.z[0]), GLOSSARY["z"][1]),
        }
    )
    st.markdown(literal(part.analysis.notices[0].message))
    st.caption("The prior odds are under More options in the sidebar.")


def _many_tests(study: Study, part: Part) -> None:
    summary = part.analysis.summary()
    show_figures(
        {
            "Tests": (f"{summary.m:,}", "The number of tests that the correction allows for."),
            "Selected": (f"{summary.n_selected:,}", GLOSSARY["adjusted_p"][1]),
            "FDR estimate within threshold": (f"{summary.n_fdr_within:,}", GLOSSARY["fdr"][1]),
            "π0": (number(summary.pi0), "The share of tests taken to have no real effect."),
        }
    )
    promise = "" if study.group_by else guarantee(study)
    st.markdown(literal(f"{promise} {disagreement(part)}"))
    link_to("Learn", "Why can the two counts differ?")
