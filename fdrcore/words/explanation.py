"""One test in plain words, with its own arithmetic.

A `position` is a test's place in the order of rank, from 0.
"""

import math

import numpy as np

from fdrcore.phrasing import (
    describe_share,
    format_beside_limit,
    format_number,
    format_probability,
    format_setting,
    join_sentences,
    quote,
)
from fdrcore.stats.adjustment import Method
from fdrcore.stats.analysis.analysis import Analysis
from fdrcore.stats.local_fdr import Caveat
from fdrcore.stats.zvalues import toward_alternative
from fdrcore.study.group_result import GroupResult
from fdrcore.words.counts import single_test_headline

_SMALLEST_BOUND_STATED = 1e-300
_ROWS_IN_SIGHT = 20  # at the top of the table
_FEWEST_TO_LOOK_ODD = 3  # equal adjusted p-values
_SHARE_TO_LOOK_ODD = 0.25  # of the rows in sight
_WHY_NO_LOCAL_FDR = {Caveat.FEW_TESTS: "too few tests", Caveat.NOTICES: "see the notices"}


def explain_corrected(group: GroupResult, position: int, *, has_guarantee: bool) -> list[str]:
    analysis = group.analysis
    if analysis.m == 1 and analysis.offers("lower_bound"):
        return [_opening(group, position), single_test_headline(analysis)]
    caveat = Caveat.NOTICES
    if has_guarantee:
        caveat = Caveat(analysis.local_fdr_caveats[analysis.by_rank.order[position]])
    sentences = [
        _opening(group, position),
        _weight(analysis, position),
        _verdict(analysis, position),
        _fdr_estimate(analysis, position, has_guarantee=has_guarantee),
        _local_fdr(analysis, position, caveat),
        _lower_bound(analysis, position),
    ]
    return [sentence for sentence in sentences if sentence]


def explain_given(group: GroupResult, position: int) -> list[str]:
    """For a value that other software adjusted."""
    value = group.analysis.by_rank.p[position]
    threshold = group.analysis.settings.threshold
    name = quote(group.labels_at([position])[0])
    verdict = "not significant" if value > threshold else "significant"
    return [
        f"{name} has an adjusted p-value of {format_beside_limit(value, threshold)} in the file.",
        f"At {format_setting(threshold)}, it is {verdict}.",
    ]


def why_values_are_equal(group: GroupResult) -> str:
    """People take equal adjusted p-values for a bug. Empty unless one fills much of the top."""
    analysis = group.analysis
    by_rank = analysis.by_rank
    values, counts = np.unique(by_rank.adjusted_p[:_ROWS_IN_SIGHT], return_counts=True)
    value = float(values[counts.argmax()])
    looks_odd = counts.max() >= max(_FEWEST_TO_LOOK_ODD, _SHARE_TO_LOOK_ODD * counts.sum())
    if not analysis.has_raw_p or value == 0 or not looks_odd:
        return ""
    their_p = by_rank.p[by_rank.adjusted_p == value]
    opening = (
        f"{len(their_p):,} tests share the adjusted p-value {format_number(value)}. That is no bug."
    )
    if their_p[0] == their_p[-1]:
        return f"{opening} They have the same p-value before adjustment."
    if value == 1:
        return f"{opening} Adjusted values are capped at 1."
    if analysis.method.step == "up":
        rule = "smallest value at its own or any later"
    else:
        rule = "largest value at its own or any earlier"
    return (
        f"{opening} Each test takes the {rule} rank, so that a stronger result never gets a "
        "worse adjusted p-value. These tests pass or fail together."
    )


def _opening(group: GroupResult, position: int) -> str:
    analysis = group.analysis
    by_rank = analysis.by_rank
    name = quote(group.labels_at([position])[0])
    p = format_probability(by_rank.raw_p[position], by_rank.neg_log10_raw_p[position])
    if analysis.null_sd_used > 1:
        calibrated = analysis.calibrated_p[by_rank.order[position]]
        p += f", or {format_number(calibrated)} under the empirical null"
    in_group = "" if group.name is None else f" in group {quote(group.name)}"
    rank = by_rank.rank[position]
    return f"{name} has a raw p-value of {p}, rank {rank:,.12g} of {analysis.m:,}{in_group}."


def _weight(analysis: Analysis, position: int) -> str:
    if analysis.covariate is None or not analysis.is_weighted:
        return ""
    weight = analysis.weights[analysis.by_rank.order[position]]
    return (
        f"By {analysis.covariate.title} its weight is {format_number(weight)}, so it is ranked "
        f"and corrected as p / weight = {_corrected_p(analysis, position)}."
    )


def _verdict(analysis: Analysis, position: int) -> str:
    by_rank = analysis.by_rank
    threshold = analysis.settings.threshold
    p = by_rank.p[position]
    adjusted = float(by_rank.adjusted_p[position])
    if position < by_rank.corrected.n_tiny:
        shown = format_probability(adjusted, by_rank.neg_log10_adjusted_p[position])
    else:
        shown = format_beside_limit(adjusted, threshold)
    side = "within" if adjusted <= threshold else "above"
    verdict = "significant" if adjusted <= threshold else "not significant"
    text = (
        f"Its adjusted p-value is {shown}, {_origin_of_adjusted(analysis, position)}. That is "
        f"{side} the threshold of {format_setting(threshold)}, so it is {verdict}."
    )
    is_largest = by_rank.corrects_raw_p and p == by_rank.p[-1]
    if is_largest and adjusted == p and 0 < p < 1:
        text += " The largest p-value is unchanged, because at the last rank it is multiplied by 1."
    if adjusted <= threshold < p:
        text += " Its own p-value is above the threshold; the second stage allows that."
    return text


def _fdr_estimate(analysis: Analysis, position: int, *, has_guarantee: bool) -> str:
    by_rank = analysis.by_rank
    estimate = float(by_rank.false_share[position])
    if estimate == 1:
        result = ", capped at 1"
    elif position < by_rank.corrected.n_tiny:
        result = f" = {format_probability(estimate, by_rank.neg_log10_false_share[position])}"
    else:
        result = f" = {format_beside_limit(estimate, analysis.settings.threshold)}"
    name = "FDR" if analysis.method.controls == "FDR" else "BH FDR"
    rank = float(by_rank.rank[position])
    arithmetic = _arithmetic(analysis, by_rank.false_share_method, position, rank)
    pi0_times = "" if by_rank.pi0 == 1 else f"{format_number(by_rank.pi0)} (π0) × "
    text = f"Its {name} estimate is {pi0_times}{arithmetic}{result}."
    if not has_guarantee:
        return f"{text} Until the warning is dealt with, that is not a share of false findings."
    if estimate == 1:
        return text
    is_cautious = by_rank.pi0 == 1 or analysis.settings.method == "by"
    share = describe_share(estimate, at_most=is_cautious)
    when = " after weighting" if analysis.is_weighted else ""
    return f"{text} Of results at least this strong{when}, {share} are false."


def _local_fdr(analysis: Analysis, position: int, caveat: Caveat) -> str:
    subject = "Its own chance of being false, the local FDR,"
    if caveat in _WHY_NO_LOCAL_FDR:
        return f"{subject} cannot be estimated here: {_WHY_NO_LOCAL_FDR[caveat]}."
    is_cautious = caveat is Caveat.UPPER_LIMIT or analysis.by_rank.pi0 == 1
    chance = describe_share(float(analysis.by_rank.local_fdr[position]), at_most=is_cautious)
    return join_sentences(
        f"{subject} is {chance}.",
        "That leaves the weighting aside." if analysis.is_weighted else "",
    )


def _lower_bound(analysis: Analysis, position: int) -> str:
    settings = analysis.settings
    bound = float(analysis.by_rank.lower_bound[position])
    if math.isnan(bound) or bound < _SMALLEST_BOUND_STATED or not analysis.offers("lower_bound"):
        return ""
    z = analysis.by_rank.z[[position]]
    if toward_alternative(z, settings.alternative)[0] < 0:
        return "It points the other way than the one-sided test, so alone it is no evidence."
    return (
        "The lower bound answers another question: taken alone, at prior odds of "
        f"{format_setting(settings.odds)}, its chance of having no real effect is at least "
        f"{format_number(bound)}."
    )


def _corrected_p(analysis: Analysis, position: int) -> str:
    by_rank = analysis.by_rank
    return format_probability(by_rank.p[position], by_rank.corrected.neg_log10[position])


def _arithmetic(analysis: Analysis, method: Method, position: int, rank: float) -> str:
    """The method's formula with this test's numbers filled in."""
    return method.arithmetic.format(
        p=_corrected_p(analysis, position),
        m=f"{analysis.family.m:,}",
        r=f"{rank:,.12g}",
        c=format_number(analysis.family.c),
    )


def _origin_of_adjusted(analysis: Analysis, position: int) -> str:
    """The step rule can give a test the value of another rank."""
    by_rank = analysis.by_rank
    source = by_rank.source_of_adjusted(position)
    value = _arithmetic(analysis, analysis.method, source, rank=source + 1)
    if by_rank.before_step[source] > 1:
        value += ", capped at 1"
    if by_rank.stage_factor != 1:
        value += f", times {format_number(by_rank.stage_factor)} for the second stage"
    if source == position:
        return f"from {value}"
    if source > position:
        rule = "smallest value at this or any later"
    else:
        rule = "largest at this or any earlier"
    return f"the {rule} rank: that of rank {source + 1:,}, {value}"
