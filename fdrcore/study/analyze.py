"""The public functions that analyse tables. Each turns its keywords into objects of options."""

from collections.abc import Sequence
from typing import Never

from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.options import ColumnOptions, FileOptions, ReadingOptions
from fdrcore.reading.read import read_unless_read
from fdrcore.reading.several import Sources
from fdrcore.stats.settings import Settings
from fdrcore.stats.validation import refuse_unknown_keywords
from fdrcore.study.contrasts.contrast_set import ContrastSet
from fdrcore.study.contrasts.question import ContrastQuestion, distinct_names
from fdrcore.study.design import Design
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.shortlist_filter import Range, ShortlistFilter
from fdrcore.study.study import Study, build_study


def analyze_table(
    table: "PValueTable | Sources",
    *,
    group_by: str | None = None,
    covariate: str | None = None,
    pooled: bool = False,
    beyond: float | None = None,
    per: str | None = None,
    method: str = "bh",
    threshold: float = 0.05,
    pi0: float | str = 1.0,
    alternative: str | None = None,
    by_correlation: str = "positive",
    odds: float = 1.0,
    bins: str | int = "scott",
    ties: str = "max",
    seed: int = 0,
    drop_missing: bool = True,
    n_tests: int | None = None,
    null: str = "theoretical",
    min_effect: float | None = None,
    direction: str | None = None,
    names: Sequence[str] = (),
    within: Sequence[Range] = (),
    in_group: str | None = None,
    any_verdict: bool = False,
    p_column: str | None = None,
    scale: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    label_column: str | None = None,
    effect_column: str | None = None,
    z_column: str | None = None,
    invalid_as_missing: bool = False,
    permutations: int | None = None,
    rows_with: str | None = None,
    as_adjusted: bool = False,
    p_columns: str | Sequence[str] | None = None,
    triangle: str | None = None,
    pairs_once: bool = False,
    effect_scale: str | None = None,
    sheets: str | Sequence[str] | None = None,
    test_kind: str | None = None,
    tested_cut: float | None = None,
    two_sided: bool = False,
    **settings: Never,
) -> Study:
    """Analyse a table of results.

    Args:
        table: What `read_pvalues` takes, or what it gave. In the second case, the keywords of
            `read_pvalues` cannot be given here.
        group_by: Correct each value of this column apart, with its own m and π0.
        covariate: Weight the tests by this column, such as the mean count.
        pooled: Confirm that stacked comparisons are to be corrected together.
        beyond: Test whether each true effect is larger than this, either way, in the effect
            column's own terms: for 2-fold, 1 in log2 and 2 in a ratio. "p" is then that test's.
        per: Test each value of this column once, such as the gene of each probe. The study then
            has a row for each, and "p" combines the p-values of its rows.
        alternative: As for `analyze`. By default, the one that the table was read with.
        method, threshold, pi0, by_correlation, odds, bins, ties, seed: As for `analyze`.
        drop_missing, n_tests, null: As for `analyze`.
        min_effect, direction, names, within, in_group, any_verdict: As for `Study.narrowed`.
        p_column, scale, sheet, header_row, separator, decimal, encoding: As for `read_pvalues`.
        label_column, effect_column, z_column, invalid_as_missing: As for `read_pvalues`.
        permutations, rows_with, as_adjusted, p_columns, triangle: As for `read_pvalues`.
        pairs_once, effect_scale, sheets, test_kind, tested_cut, two_sided: As for `read_pvalues`.
        settings: Any other keyword is refused, with the nearest known one as a hint.

    Returns:
        The table with its results and notices.

    Raises:
        InputError: The table cannot be read, or an option does not suit it.

    Examples:
        >>> import fdrcore
        >>> import pandas as pd
        >>> genes = pd.DataFrame({"gene": list("abc"), "logFC": [2.5, -0.4, 0.1]})
        >>> genes["pvalue"] = [0.001, 0.02, 0.8]
        >>> study = fdrcore.analyze_table(genes, p_column="pvalue", min_effect=1)
        >>> study.n_selected, study.shortlist.count
        (2, 1)
    """
    refuse_unknown_keywords(analyze_table, settings)
    file_options = FileOptions(
        sheet=sheet, header_row=header_row, separator=separator, encoding=encoding
    )
    column_options = ColumnOptions(
        p_column=p_column,
        scale=scale,
        label_column=label_column,
        effect_column=effect_column,
        effect_scale=effect_scale,
        test_kind=test_kind,
        tested_cut=tested_cut,
        two_sided=two_sided,
        z_column=z_column,
        decimal=decimal,
        invalid_as_missing=invalid_as_missing,
        permutations=permutations,
        rows_with=rows_with,
        as_adjusted=as_adjusted,
        p_columns=p_columns,
        triangle=triangle,
        pairs_once=pairs_once,
    )
    table = read_unless_read(table, ReadingOptions(file_options, column_options, sheets))
    correction = Settings(
        method=method,
        threshold=threshold,
        pi0=pi0,
        alternative=table.options.alternative if alternative is None else alternative,
        by_correlation=by_correlation,
        odds=odds,
        bins=bins,
        ties=ties,
        seed=seed,
        drop_missing=drop_missing,
        n_tests=n_tests,
        null=null,
    )
    shortlist_filter = ShortlistFilter(
        min_effect=min_effect,
        direction=direction,
        names=names,
        within=within,
        in_group=in_group,
        any_verdict=any_verdict,
    )
    design = Design(group_by=group_by, covariate=covariate, pooled=pooled, beyond=beyond, per=per)
    study = build_study(PreparedTable.from_table(table), correction, design)
    return study.with_shortlist(shortlist_filter)


def compare_contrasts(
    source: "PValueTable | Sources",
    *,
    question: str = "shared",
    contrasts: Sequence[str] | None = None,
    at_least: int | None = None,
    signs: str = "same",
    by: str | None = None,
    key: str | None = None,
    flip: Sequence[str] = (),
    loose_keys: bool = False,
    skip_repeats: bool = False,
    per: str | None = None,
    method: str = "bh",
    threshold: float = 0.05,
    pi0: float | str = 1.0,
    alternative: str = "two-sided",
    by_correlation: str = "positive",
    odds: float = 1.0,
    bins: str | int = "scott",
    ties: str = "max",
    seed: int = 0,
    drop_missing: bool = True,
    n_tests: int | None = None,
    null: str = "theoretical",
    min_effect: float | None = None,
    direction: str | None = None,
    names: Sequence[str] = (),
    within: Sequence[Range] = (),
    in_group: str | None = None,
    any_verdict: bool = False,
    p_column: str | None = None,
    scale: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    label_column: str | None = None,
    effect_column: str | None = None,
    z_column: str | None = None,
    invalid_as_missing: bool = False,
    permutations: int | None = None,
    rows_with: str | None = None,
    as_adjusted: bool = False,
    p_columns: str | Sequence[str] | None = None,
    triangle: str | None = None,
    pairs_once: bool = False,
    effect_scale: str | None = None,
    sheets: str | Sequence[str] | None = None,
    test_kind: str | None = None,
    tested_cut: float | None = None,
    two_sided: bool = False,
    **settings: Never,
) -> Study:
    """Test each feature across contrasts, with an FDR, which the overlap of two lists lacks.

    Args:
        source: What `read_pvalues` takes or gives: files, sheets, stacked columns or a long table.
        question: "shared", or "differ" for a difference between two contrasts.
        contrasts: Their names; all by default.
        at_least: In how many of them a shared change must be; all by default.
        signs: Whether a shared change goes the "same" way, "opposite" ways (for two) or "any".
        by: The column that names the contrast. It is guessed.
        key: The column that names the feature. It is guessed, and must not repeat in a contrast.
        flip: Contrasts whose signs are to be reversed.
        loose_keys: Match the keys without letter case or Ensembl versions.
        skip_repeats: Leave out the keys that repeat within a contrast.
        per: First test each value of this column once in each contrast, and match by it.
        method, threshold, pi0, by_correlation, odds, bins, ties, seed: As for `analyze`.
        alternative, drop_missing, n_tests, null: About one contrast, so only defaults are taken.
        min_effect, direction, names, within, in_group, any_verdict: As for `Study.narrowed`.
        p_column, scale, sheet, header_row, separator, decimal, encoding: As for `read_pvalues`.
        label_column, effect_column, z_column, invalid_as_missing: As for `read_pvalues`.
        permutations, rows_with, as_adjusted, p_columns, triangle: As for `read_pvalues`.
        pairs_once, effect_scale, sheets, test_kind, tested_cut, two_sided: As for `read_pvalues`.
        settings: Any other keyword is refused, with the nearest known one as a hint.

    Returns:
        A study with one row for each feature, and each contrast's effect, p-value and verdict.

    Raises:
        InputError: The features cannot be matched, or the contrasts cannot answer the question.

    Examples:
        >>> import fdrcore
        >>> knockout = b"gene,logFC,p\\na,2,0.001\\nb,1,0.01"
        >>> drug = b"gene,logFC,p\\nb,-1,0.02\\na,1,0.004"
        >>> study = fdrcore.compare_contrasts({"KO": knockout, "drug": drug})
        >>> study.column("p").round(3).tolist()
        [0.004, 1.0]
    """
    asked = ContrastQuestion(
        question=question,
        contrasts=distinct_names(contrasts),
        at_least=at_least,
        signs=signs,
        by=by,
        key=key,
        flip=distinct_names(flip),
        loose_keys=loose_keys,
        skip_repeats=skip_repeats,
    )
    refuse_unknown_keywords(compare_contrasts, settings)
    file_options = FileOptions(
        sheet=sheet, header_row=header_row, separator=separator, encoding=encoding
    )
    column_options = ColumnOptions(
        p_column=p_column,
        scale=scale,
        label_column=label_column,
        effect_column=effect_column,
        effect_scale=effect_scale,
        test_kind=test_kind,
        tested_cut=tested_cut,
        two_sided=two_sided,
        z_column=z_column,
        decimal=decimal,
        invalid_as_missing=invalid_as_missing,
        permutations=permutations,
        rows_with=rows_with,
        as_adjusted=as_adjusted,
        p_columns=p_columns,
        triangle=triangle,
        pairs_once=pairs_once,
    )
    table = read_unless_read(source, ReadingOptions(file_options, column_options, sheets))
    correction = Settings(
        method=method,
        threshold=threshold,
        pi0=pi0,
        alternative=alternative,
        by_correlation=by_correlation,
        odds=odds,
        bins=bins,
        ties=ties,
        seed=seed,
        drop_missing=drop_missing,
        n_tests=n_tests,
        null=null,
    )
    shortlist_filter = ShortlistFilter(
        min_effect=min_effect,
        direction=direction,
        names=names,
        within=within,
        in_group=in_group,
        any_verdict=any_verdict,
    )
    study = ContrastSet(PreparedTable.from_table(table), per).study(asked, correction)
    return study.with_shortlist(shortlist_filter)
