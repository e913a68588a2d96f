"""One test in plain words, with its own arithmetic. Everything here is plain text."""

import math

from fdrcore.phrasing import (
    describe_share,
    format_beside_limit,
    format_number,
    format_probability,
    format_setting,
    quote,
)
from fdrcore.stats.adjustment import METHODS, Method
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.local_fdr import Caveat
from fdrcore.stats.zvalues import toward_alternative
from fdrcore.study.group_result import GroupResult
from fdrcore.words.counts import single_test_headline


def of_corrected(part: GroupResult, at: int, *, trusted: bool) -> list[str]:
    analysis = part.analysis
    if analysis.m == 1 and analysis.offers("lower_bound"):
        return [_opening(part, at), single_test_headline(analysis)]
    caveat = analysis.local_fdr_caveats[analysis.by_rank.order[at]] if trusted else Caveat.NOTICES
    sentences = (
        _opening(part, at),
        _weight(analysis, at),
        _verdict(analysis, at),
        _estimate(analysis, at, trusted=trusted),
        _local(analysis, at, Caveat(caveat)),
        _lower_bound(analysis, at),
    )
    return [sentence for sentence in sentences if sentence]


def of_given(part: GroupResult, at: int) -> list[str]:
    value, threshold = part.analysis.by_rank.p[at], part.analysis.settings.threshold
    name = quote(part.labels_at([at])[0])
    return [
        f"{name} has an adjusted p-value of {format_beside_limit(value, threshold)} in the file.",
        f"At {format_setting(threshold)}, it is {'not ' if value > threshold else ''}significant.",
    ]


def _opening(part: GroupResult, at: int) -> str:
    analysis, results = part.analysis, part.analysis.by_rank
    group = "" if part.name is None else f" in group {quote(part.name)}"
    raw = format_probability(results.raw_p[at], results.neg_log10_raw_p[at])
    steps = ""
    if analysis.null_sd_used > 1:
        steps += f", or {format_number(analysis.calibrated_p[results.order[at]])} under the empirical null"
    return (
        f"{quote(part.labels_at([at])[0])} has a raw p-value of {raw}{steps}, rank "
        f"{results.rank[at]:,.12g} of {analysis.m:,}{group}."
    )


def _weight(analysis: Analysis, at: int) -> str:
    if analysis.covariate is None or not analysis.is_weighted:
        return ""
    results = analysis.by_rank
    weight = analysis.weights[results.order[at]]
    return (
        f"By {analysis.covariate.title} its weight is {format_number(weight)}, "
        f"so it is ranked and corrected as p / weight = "
        f"{format_probability(results.p[at], results.corrected.neg_log10[at])}."
    )


def _verdict(analysis: Analysis, at: int) -> str:
    results, threshold = analysis.by_rank, analysis.settings.threshold
    adjusted = float(results.adjusted_p[at])
    shown = format_beside_limit(adjusted, threshold)
    if at < results.corrected.n_tiny:
        shown = format_probability(adjusted, results.neg_log10_adjusted_p[at])
    side, verdict = (
        ("within", "significant") if adjusted <= threshold else ("above", "not significant")
    )
    text = (
        f"Its adjusted p-value is {shown}, {_source(analysis, at)}. That is {side} the threshold "
        f"of {format_setting(threshold)}, so it is {verdict}."
    )
    is_last = results.corrects_raw_p and results.p[at] == results.p[-1]
    if is_last and 0 < adjusted == results.p[at] < 1:
        text += " The largest p-value is unchanged, because at the last rank it is multiplied by 1."
    if adjusted <= threshold < results.p[at]:
        text += " Its own p-value is above the threshold; the second stage allows that."
    return text


def _estimate(analysis: Analysis, at: int, *, trusted: bool) -> str:
    results, method = analysis.by_rank, analysis.method
    share, rank = float(results.false_share[at]), float(results.rank[at])
    value = format_beside_limit(share, analysis.settings.threshold)
    if at < results.corrected.n_tiny:
        value = format_probability(share, results.neg_log10_false_share[at])
    formula, name = (method, "FDR") if method.controls == "FDR" else (METHODS["bh"], "BH FDR")
    text = (
        f"Its {name} estimate is {format_number(results.pi0)} (π0) × "
        f"{_arithmetic(analysis, formula, at, rank)}"
        f"{', capped at 1' if share == 1 else f' = {value}'}."
    )
    if not trusted:
        return f"{text} Until the warning is dealt with, that is not a share of false findings."
    if share == 1:
        return text
    cautious = results.pi0 == 1 or analysis.settings.method == "by"
    strong = "at least this strong" + (" after weighting" if analysis.is_weighted else "")
    return f"{text} Of results {strong}, {describe_share(share, at_most=cautious)} are false."


def _local(analysis: Analysis, at: int, caveat: Caveat) -> str:
    if reason := {Caveat.FEW_TESTS: "too few tests", Caveat.NOTICES: "see the notices"}.get(caveat):
        return f"Its own chance of being false, the local FDR, cannot be estimated here: {reason}."
    value = float(analysis.by_rank.local_fdr[at])
    chance = describe_share(
        value, at_most=caveat is Caveat.UPPER_LIMIT or analysis.by_rank.pi0 == 1
    )
    alone = " That leaves the covariate aside." if analysis.is_weighted else ""
    return f"Its own chance of being false, the local FDR, is {chance}.{alone}"


def _lower_bound(analysis: Analysis, at: int) -> str:
    results, settings = analysis.by_rank, analysis.settings
    bound = float(results.lower_bound[at])
    if math.isnan(bound) or bound < 1e-300 or not analysis.offers("lower_bound"):
        return ""
    if toward_alternative(results.z[at : at + 1], settings.alternative)[0] < 0:
        return "It points the other way than the one-sided test, so alone it is no evidence."
    return (
        f"The lower bound answers another question: taken alone, at prior odds of "
        f"{format_setting(settings.odds)}, its chance of being null is at least {format_number(bound)}."
    )


def _arithmetic(analysis: Analysis, method: Method, at: int, rank: float) -> str:
    """v(p, r) with this test's numbers filled in."""
    family, results = analysis.family, analysis.by_rank
    return method.arithmetic.format(
        p=format_probability(results.p[at], results.corrected.neg_log10[at]),
        m=f"{family.m:,}",
        r=f"{rank:,.12g}",
        c=format_number(family.c),
    )


def _source(analysis: Analysis, at: int) -> str:
    results = analysis.by_rank
    source = results.source_of_adjusted(at)
    value = _arithmetic(analysis, analysis.method, source, source + 1)
    if results.before_step[source] > 1:
        value += ", capped at 1"
    if results.stage_factor != 1:
        value += f", times {format_number(results.stage_factor)} for the second stage"
    if source == at:
        return f"from {value}"
    rule = (
        "smallest value at this or any later" if source > at else "largest at this or any earlier"
    )
    return f"the {rule} rank: that of rank {source + 1:,}, {value}"
