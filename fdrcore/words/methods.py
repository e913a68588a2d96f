"""What was done, for a paper: the methods paragraph."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fdrcore.phrasing import (
    format_number,
    format_setting,
    join_names,
    lower_first,
    pluralize,
    quote,
)
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.references import OUR_PAPERS, Citations
from fdrcore.stats.pi0.bins import BIN_RULES
from fdrcore.stats.pi0.estimators import ESTIMATORS
from fdrcore.stats.weights.covariate import N_FOLDS
from fdrcore.study.contrasts.question import MOST_NAMED, named
from fdrcore.study.study import Study
from fdrcore.study.wording import effect_rule
from fdrcore.version import __version__
from fdrcore.words.counts import changed_by, estimates_within, with_directions
from fdrcore.words.promise import beyond_raw, promises_only_the_whole

SOFTWARE = f"FDR Explorer (fdrcore {__version__})"
_RATES = {"FDR": "false discovery rate (FDR)", "FWER": "family-wise error rate"}


class Paragraph(NamedTuple):
    text: str
    references: list[str]

    @property
    def with_references(self) -> str:
        return "\n".join([self.text, "", *self.references, ""])


def paragraph(study: Study, sentences: list[str], cite: Citations) -> Paragraph:
    caveats = [one.methods for one in study.notices if one.methods]
    if study.guarantee_is_void:
        caveats.append("The error rate of this list is therefore not known.")
    text = " ".join([*sentences, *caveats, f"Calculations used {SOFTWARE}."])
    return Paragraph(text, cite.references)


def of_corrected(study: Study, cite: Citations, *, q_values: bool) -> list[str]:
    return [
        _about_the_correction(study, cite) + beyond_raw(study),
        *about_the_input(study, cite),
        *_about_the_null(study, cite),
        *_about_the_weights(study, cite),
        *_about_the_estimates(study, cite, q_values=q_values),
        *_about_the_shortlist(study, cite),
    ]


def _about_the_correction(study: Study, cite: Citations) -> str:
    settings, method = study.settings, study.method
    is_variant = "by_correlation" in settings.changed() and settings.method == "by"
    variant = "; constant for negative correlation" if is_variant else ""
    rate, threshold = _RATES[method.controls], format_setting(settings.threshold)
    aim = f"to control the {rate} at {threshold}"
    if study.guarantee_is_void:
        aim = f"at a nominal {rate} of {threshold}"
    if study.group_by is not None:
        aim += f", separately within {pluralize(len(study.parts), 'group')} of "
        aim += quote(study.group_by) + (" (not over the pooled list)" if study.parts[1:] else "")
    elif column := study.pooled_column:
        aim += f", over all values of {quote(column)} together"
    count = study.n_selected
    split = with_directions(study, study.column("selected"))
    halves = ""
    if promises_only_the_whole(study):
        halves = " The FDR applies to both directions together, not to each alone."
    return (
        f"P-values from {pluralize(study.m, 'test')} were adjusted with the "
        f"{'weighted ' if study.is_weighted else ''}{method.label} procedure "
        f"({cite(*method.citations)}{variant}) {aim}; "
        f"{count:,} {'was' if count == 1 else 'were'} significant{split}.{halves}"
    )


def of_given(study: Study, cite: Citations, rule: str) -> list[str]:
    split = with_directions(study, study.column("selected"))
    return [
        f"The adjusted values of {pluralize(study.m, 'listed test')} were taken from the input as "
        f"they were; {study.n_selected:,}{split} "
        f"{'was' if study.n_selected == 1 else 'were'} significant {rule}.",
        *_about_the_shortlist(study, cite),
    ]


def about_the_cut(study: Study, cite: Citations) -> list[str]:
    if (beyond := study.beyond) is None:
        return []
    stand_in = "derived from the effect and its p-value under a normal distribution (conservative)"
    errors = f"Standard errors were {stand_in}."
    if beyond.sources:
        df = np.concatenate([one.df[~one.is_stand_in] for one in beyond.errors.values()])
        finite = df[np.isfinite(df) & (df > 0)]
        under = "the normal distribution"
        if finite.size:
            under = f"Student's t with {_span([finite.min(), finite.max()])} degrees of freedom"
        rest = f"; for {pluralize(beyond.n_stand_ins, 'test')} they were {stand_in}"
        errors = f"Standard errors came from {beyond.sources} and were used with {under}"
        errors += f"{rest}." if beyond.n_stand_ins else "."
    rule = effect_rule(beyond.criteria, study.table, strictly=True)
    source = cite("McCarthy and Smyth 2009")
    return [f"Each feature was tested for a true effect of {rule} by TREAT ({source}).", errors]


def about_the_contrasts(study: Study, cite: Citations) -> str:
    opening = f"Each feature was tested for having changed {changed_by(study)}"
    if (joint := study.dataset.joint) and joint.asked.question == "differ":
        return f"{opening}, by Welch's test of the two effects with their standard errors."
    source = cite("Benjamini and Heller 2008")
    are_many = joint and len(joint.contrasts) > MOST_NAMED
    which = f" They were {named(joint.contrasts, joint.asked.flip)}." if joint and are_many else ""
    return f"{opening}, by a partial conjunction test ({source}).{which}"


def _about_the_weights(study: Study, cite: Citations) -> list[str]:
    if not study.is_weighted:
        return []
    return [
        f"Each p-value was divided by a weight ({cite('Genovese, Roeder and Wasserman 2006')}) "
        f"learned from {quote(study.covariate or '')} by {N_FOLDS}-fold cross-weighting (after "
        f"{cite('Ignatiadis et al. 2016')}). Control is then asymptotic, and assumes independent "
        "folds and a covariate that is independent of the p-values under the null."
    ]


def _about_the_null(study: Study, cite: Citations) -> list[str]:
    if study.settings.null != "empirical":
        return []
    widths = [part.analysis.null_sd_used for part in study.parts]
    null = f"empirical null ({cite('Efron 2004')})"
    if max(widths) == 1:
        return [
            f"An {null} was no wider than the theoretical one, so the p-values were left as they "
            "were."
        ]
    half = ""
    if any(part.analysis.well_measured for part in study.parts):
        column = quote(study.dataset.suggested_covariate or "")
        half = f" (of all tests or of the upper half by {column}, whichever was wider)"
    return [
        f"The p-values were first recalibrated to an {null} with a standard "
        f"deviation of {_span(widths)}, fitted to the central 75% of the z-values{half} and "
        "raised by half its standard error. This treats all of the extra width as error."
    ]


def _about_the_estimates(study: Study, cite: Citations, *, q_values: bool) -> list[str]:
    settings, method = study.settings, study.method
    threshold = format_setting(settings.threshold)
    own = method.controls == "FDR" and method.in_paper
    within = estimates_within(study)
    sentences = [
        "For each test, the FDR among results at least as strong was estimated by inverting "
        f"{'that' if own else 'the Benjamini–Hochberg'} procedure "
        f"({cite(*OUR_PAPERS)}), {_about_pi0(study, cite)}; {within:,} had an FDR "
        f"estimate of at most {threshold}."
    ]
    if "ties" in settings.changed():
        seed = f" (seed {settings.seed})" if settings.ties == "random" else ""
        sentences.append(f"Tied p-values were ranked by the rule {quote(settings.ties)}{seed}.")
    if q_values:
        count = int((study.column("q_value") <= settings.threshold).sum())
        sentences.append(
            f"Q-values ({cite('Storey and Tibshirani 2003')}) and local FDRs were computed with "
            f"the same π0; {count:,} had a q-value of at most {threshold}."
        )
    return sentences


def _about_the_shortlist(study: Study, cite: Citations) -> list[str]:
    shortlist = study.shortlist
    if shortlist is None:
        return []
    split = with_directions(study, shortlist.rows)
    made = f"A shortlist of {shortlist.count:,}{split} was made from the {shortlist.description}."
    if shortlist.true_at_least is None or not shortlist.count:
        return [made]
    sources = cite("Goeman and Solari 2011", "Goeman et al. 2019")
    shared = ", with the risk shared equally among the groups" if len(study.parts) > 1 else ""
    return [
        made,
        "By closed testing with Simes tests, which holds for any subset of independent or "
        f"positively dependent tests ({sources}){shared}, "
        f"at least {shortlist.true_at_least:,} of them changed {changed_by(study)}, "
        "with 95% confidence. That is a lower bound, not the expected number.",
    ]


def _span(values: list[float]) -> str:
    return " to ".join(dict.fromkeys(map(format_number, (min(values), max(values)))))


def about_the_input(study: Study, cite: Citations) -> list[str]:
    source = study.dataset.source
    sentences, column = [], None if source.members else source.options.rows_with
    if source.members:
        joint, cases = study.dataset.joint, dict[str, list[str]]()
        for name, one in source.members.items():
            if joint is None or joint.asked.by or name in joint.contrasts:
                for sentence in _about_the_reading(one, cite):
                    cases.setdefault(sentence, []).append(quote(name, 30))
        sentences += [
            f"In {join_names(names, 20)}, {lower_first(one)}" for one, names in cases.items()
        ]
    else:
        sentences += _about_the_reading(source, cite)
    unlisted = sum(part.analysis.m - len(part.analysis.by_rank.p) for part in study.parts)
    missing = int((~study.is_tested).sum())
    if unlisted:
        sentences.append(
            f"Of those tests, {unlisted:,} had no listed p-value and counted as p = 1."
        )
    elif missing and study.dataset.joint:
        sentences.append(f"Features tested in too few contrasts ({missing:,}) were not counted.")
    elif missing and not column:
        sentences.append(f"Rows with no p-value ({missing:,}) were not counted as tests.")
    return sentences


def _about_the_reading(table: PValueTable, cite: Citations) -> Iterator[str]:
    if table.scale != "p":
        side = f" ({table.options.alternative})" if table.scale == "z" else ""
        yield f"The p-values were derived from {P_SCALES[table.scale].label}{side}."
    if count := table.options.permutations:
        source = cite("Phipson and Smyth 2010")
        yield f"P-values were taken as (b + 1)/(B + 1), with B = {count:,} ({source})."
    if column := table.options.rows_with:
        yield f"Only the p-values of rows with a value in {quote(column)} were used."


def _about_pi0(study: Study, cite: Citations) -> str:
    name, bins = 1.0 if study.is_posed else study.settings.pi0, study.settings.bins
    if not isinstance(name, str):
        return f"with the null proportion π0 set to {format_setting(name)}"
    estimator, estimates = ESTIMATORS[name], [part.analysis.pi0 for part in study.parts]
    detail = ""
    if estimator.uses_bins:
        detail = f"; bins by {BIN_RULES[bins]}" if isinstance(bins, str) else f"; {bins} bins"
    source = f"{estimator.label} method ({cite(estimator.citation)}{detail})"
    fallbacks = sum(estimate.fell_back for estimate in estimates)
    if fallbacks == len(estimates):
        return f"with the null proportion π0 set to 1, as the {source} gave no usable estimate"
    span = _span([estimate.value for estimate in estimates if not estimate.fell_back])
    rest = (
        f" and set to 1 in {pluralize(fallbacks, 'group')} where that failed" if fallbacks else ""
    )
    return f"with the null proportion π0 estimated as {span} by the {source}{rest}"
