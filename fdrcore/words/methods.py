"""What was done, for a paper: the methods paragraph."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fdrcore.options import changed_options
from fdrcore.phrasing import (
    SHORT_NAME,
    format_number,
    format_range,
    format_setting,
    join_sentences,
    lower_first,
    pluralize,
    quote,
    quote_names,
)
from fdrcore.reading.columns.companions import find_locus_columns
from fdrcore.reading.columns.p_scales import P_SCALES
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.references import OUR_PAPER, Citations
from fdrcore.stats.checks.null_width import MIN_TESTS_TO_FIT_NULL
from fdrcore.stats.pi0.bins import BIN_RULES
from fdrcore.stats.pi0.estimators import ESTIMATORS
from fdrcore.stats.settings import Settings
from fdrcore.stats.weights.covariate import N_FOLDS
from fdrcore.study.study import Study
from fdrcore.version import __version__
from fdrcore.words.counts import (
    directions_in_brackets,
    threshold_as_percent,
)
from fdrcore.words.promise import covers_both_directions, second_stage_sentence

SOFTWARE = f"FDR Explorer (fdrcore {__version__})"
_SIDES = {
    "two-sided": "two-sided",
    "greater": "one-sided, for a rise",
    "less": "one-sided, for a fall",
}
_RATES = {"FDR": "false discovery rate (FDR)", "FWER": "family-wise error rate"}


class Paragraph(NamedTuple):
    """The methods paragraph, and the full reference of each paper that it cites."""

    text: str
    references: list[str]

    @property
    def with_references(self) -> str:
        return "\n".join([self.text, "", *self.references, ""])


def finish_paragraph(study: Study, sentences: list[str], cite: Citations) -> Paragraph:
    """Add the caveats and the software."""
    caveats = [notice.methods for notice in study.notices]
    if study.guarantee_is_void:
        caveats.append("The error rate of this list is therefore not known.")
    text = join_sentences(*sentences, *caveats, f"Calculations used {SOFTWARE}.")
    return Paragraph(text, cite.references)


def describe_correction(study: Study, cite: Citations, *, q_values: bool) -> list[str]:
    """The sentences for p-values that we corrected. Some may be empty."""
    return [
        *study.hypothesis.methods_sentences(cite),
        _procedure(study, cite),
        second_stage_sentence(study),
        *describe_input(study, cite),
        _genomic_inflation(study.of_rows) if study.has_guarantee else "",
        _empirical_null(study, cite),
        _weights(study, cite),
        _fdr_estimates(study, cite),
        _ties(study.settings),
        _q_values(cite) if q_values else "",
        *_shortlist(study, cite),
    ]


def describe_given(study: Study, cite: Citations, rule: str) -> list[str]:
    """The sentences for values that other software adjusted."""
    count = study.n_selected
    directions = directions_in_brackets(study, study.column("selected"))
    return [
        f"The adjusted values of {pluralize(study.m, 'listed test')} were taken from the input as "
        f"they were; {count:,}{directions} {_was_or_were(count)} significant {rule}.",
        *_shortlist(study, cite),
    ]


def describe_input(study: Study, cite: Citations) -> list[str]:
    """How the p-values were read, and which rows counted as tests."""
    hypothesis = study.hypothesis
    if hypothesis.source.members:
        sentences = _reading_of_each(hypothesis.members_used, cite)
    else:
        sentences = list(_reading(hypothesis.source, cite))
    n_unlisted = sum(group.analysis.m - len(group.analysis.by_rank.p) for group in study.groups)
    n_untested = int((~study.is_tested).sum())
    if n_unlisted:
        sentences.append(
            f"Of those tests, {n_unlisted:,} had no listed p-value and counted as p = 1."
        )
    elif n_untested:
        sentences.append(hypothesis.describe_untested(n_untested))
    return sentences


def _procedure(study: Study, cite: Citations) -> str:
    settings = study.settings
    name = f"weighted {study.method.label}" if study.is_weighted else study.method.label
    source = cite(*study.method.citations)
    if settings.method == "by" and settings.by_correlation != "positive":
        source += "; constant for negative correlation"
    count = study.n_selected
    directions = directions_in_brackets(study, study.column("selected"))
    tested = study.prepared.row_noun.count(study.m)
    text = (
        f"P-values for {tested} were adjusted with the {name} procedure "
        f"({source}) {_aim(study)}; {_count_was(count)} significant{directions}."
    )
    if covers_both_directions(study):
        text += " The FDR applies to both directions together."
    return text


def _aim(study: Study) -> str:
    rate = _RATES[study.method.controls]
    threshold = threshold_as_percent(study)
    if study.guarantee_is_void:
        aim = f"at a nominal {rate} of {threshold}"
    else:
        aim = f"to control the {rate} at {threshold}"
    if study.group_by is not None:
        groups = pluralize(len(study.groups), "group")
        aim += f", separately within {groups} of {quote(study.group_by)}"
        if study.has_several_groups:
            aim += " (not over the pooled list)"
    elif study.pooled_column:
        aim += f", over all values of {quote(study.pooled_column)} together"
    return aim


def _reading(table: PValueTable, cite: Citations) -> Iterator[str]:
    options = table.options
    if table.scale != "p":
        side = f" ({_SIDES[options.alternative]})" if table.scale == "z" else ""
        yield f"The p-values were derived from {P_SCALES[table.scale].label}{side}."
    if options.two_sided:
        yield "The one-sided p-values were made two-sided, as twice the smaller tail."
    if options.permutations:
        yield (
            f"P-values were taken as (b + 1)/(B + 1), with B = {options.permutations:,} "
            f"({cite('Phipson and Smyth 2010')})."
        )
    if options.rows_with:
        yield f"Only rows with a value in {quote(options.rows_with)} were included."


def _reading_of_each(tables: Mapping[str, PValueTable], cite: Citations) -> list[str]:
    """Each sentence once, with the tables that it is true of."""
    names_by_sentence: dict[str, list[str]] = {}
    for name, table in tables.items():
        for sentence in _reading(table, cite):
            names_by_sentence.setdefault(sentence, []).append(name)
    return [
        f"In {quote_names(names, most=20, longest=SHORT_NAME)}, {lower_first(sentence)}"
        for sentence, names in names_by_sentence.items()
    ]


def _empirical_null(study: Study, cite: Citations) -> str:
    if study.settings.null != "empirical":
        return ""
    null = f"empirical null ({cite('Efron 2004')})"
    widths = [group.analysis.null_sd_used for group in study.groups]
    if max(widths) == 1:
        return (
            f"An {null} was no wider than the theoretical one, so the p-values were left as they "
            "were."
        )
    fitted_to = "the central 75% of the z-values"
    if any(group.analysis.well_measured for group in study.groups):
        column = quote(study.prepared.suggested_covariate or "")
        fitted_to += f" (of all tests or of the upper half by {column}, whichever was wider)"
    return (
        f"The p-values were first recalibrated to an {null} with a standard deviation of "
        f"{format_range(widths)}, fitted to {fitted_to} and raised by half its standard error. "
        "This treats all of the extra width as error."
    )


def _weights(study: Study, cite: Citations) -> str:
    if not study.is_weighted:
        return ""
    return (
        f"Each p-value was divided by a weight ({cite('Genovese, Roeder and Wasserman 2006')}) "
        f"learned from {quote(study.covariate or '')} by {N_FOLDS}-fold cross-weighting (after "
        f"{cite('Ignatiadis et al. 2016')}). Control is then asymptotic, and assumes independent "
        "folds and a covariate that is independent of the p-values under the null."
    )


def _fdr_estimates(study: Study, cite: Citations) -> str:
    inverts_own_method = study.method.controls == "FDR" and study.method.in_paper
    how = "" if inverts_own_method else " by the Benjamini–Hochberg formula"
    return (
        f"For each {study.prepared.row_noun.one}, the FDR among results at least as strong was "
        f"also estimated{how} ({cite(OUR_PAPER)}), with the proportion of true null hypotheses "
        f"{_pi0(study, cite)}."
    )


def _genomic_inflation(study: Study) -> str:
    """A fact that papers on genetic association give."""
    if study.has_several_groups or find_locus_columns(study.table.raw) is None:
        return ""
    analysis = study.groups[0].analysis.original
    is_meaningful = study.table.original_test.kind != "cut" and analysis.m >= MIN_TESTS_TO_FIT_NULL
    if not (is_meaningful and analysis.looks_whole):
        return ""
    return f"The genomic inflation factor λ was {format_number(analysis.inflation)}."


def _pi0(study: Study, cite: Citations) -> str:
    """Such as "set to 1"."""
    choice = study.settings.pi0 if study.hypothesis.has_point_null else 1.0
    if not isinstance(choice, str):
        return f"set to {format_setting(choice)}"
    estimator = ESTIMATORS[choice]
    details = [cite.unless_cited(estimator.citation)]
    if estimator.uses_bins:
        bins = study.settings.bins
        details.append(f"bins by {BIN_RULES[bins]}" if isinstance(bins, str) else f"{bins} bins")
    method = f"{estimator.label} method{_in_brackets(*details)}"
    estimates = [group.analysis.pi0 for group in study.groups]
    usable = [estimate.value for estimate in estimates if not estimate.fell_back]
    if not usable:
        return f"set to 1, as the {method} gave no usable estimate"
    text = f"estimated as {format_range(usable)} by the {method}"
    n_failed = len(estimates) - len(usable)
    if n_failed:
        text += f" and set to 1 in {pluralize(n_failed, 'group')} where that failed"
    return text


def _ties(settings: Settings) -> str:
    if "ties" not in changed_options(settings):
        return ""
    seed = f" (seed {settings.seed})" if settings.ties == "random" else ""
    return f"Tied p-values were ranked by the rule {quote(settings.ties)}{seed}."


def _q_values(cite: Citations) -> str:
    source = _in_brackets(cite.unless_cited("Storey and Tibshirani 2003"))
    return f"Q-values{source} and local FDRs were computed with the same proportion."


def _in_brackets(*details: str) -> str:
    text = "; ".join(filter(None, details))
    return f" ({text})" if text else ""


def _shortlist(study: Study, cite: Citations) -> Iterator[str]:
    shortlist = study.shortlist
    if shortlist is None:
        return
    directions = directions_in_brackets(study, shortlist.rows)
    yield (
        f"A shortlist of {shortlist.count:,}{directions} was made from the {shortlist.description}."
    )
    if shortlist.true_at_least is None or not shortlist.count:
        return
    sources = cite("Goeman and Solari 2011", "Goeman et al. 2019")
    shared = ", with the risk shared equally among the groups" if study.has_several_groups else ""
    yield (
        "By closed testing with Simes tests, which holds for any subset of independent or "
        f"positively dependent tests ({sources}){shared}, at least {shortlist.true_at_least:,} of "
        f"them changed {study.hypothesis.change}, with 95% confidence. That is a lower bound, not "
        "the expected number."
    )


def _count_was(count: int) -> str:
    return f"{count:,} {_was_or_were(count)}" if count else "none was"


def _was_or_were(count: int) -> str:
    return "was" if count == 1 else "were"
