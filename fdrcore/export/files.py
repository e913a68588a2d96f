"""A study as the content of a file, by format. The page and the command line both use this."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from fdrcore.errors import InputError
from fdrcore.export.delimited import delimited_chunks
from fdrcore.export.ranking import build_ranking
from fdrcore.export.saving import check_outputs, save
from fdrcore.phrasing import quote
from fdrcore.saved.archive import write_archive
from fdrcore.saved.from_study import describe_study
from fdrcore.study.study import Study
from fdrcore.tables.results import TableOptions, results_table

FORMATS = ("csv", "tsv", "xlsx", "html", "rnk", "fdr")


def file_format(path: str | os.PathLike[str], formats: Sequence[str] = FORMATS) -> str:
    """The ending of its name, which must be one of `formats`."""
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in formats:
        endings = ", ".join(f".{name}" for name in formats)
        raise InputError(f"The output's name must end in one of {endings}; got {quote(str(path))}.")
    return ending


def file_content(
    study: Study,
    ending: str,
    options: TableOptions,
    *,
    guard: bool = True,
    group: str | None = None,
    marked: Sequence[int] = (),
) -> Iterable[bytes]:
    """`group` picks a report's charts or a ranking. The charts name the `marked` rows."""
    # The imports wait until they are needed, because they would slow down every CSV run.
    if ending == "html":
        from fdrcore.export.report import html_report

        return [html_report(study, options, group, marked)]
    if ending == "xlsx":
        from fdrcore.export.sheets import study_workbook

        return [study_workbook(study, options)]
    if ending == "fdr":
        return [write_archive(describe_study(study))]
    if ending == "rnk":
        return [build_ranking(study, study.group(group)).content]
    delimiter = "\t" if ending == "tsv" else ","
    return delimited_chunks(results_table(study, options), delimiter, guard=guard)


def write_results(
    study: Study,
    path: str | os.PathLike[str],
    *,
    selected_only: bool = False,
    sort: bool = False,
    q_values: bool = False,
    guard: bool = True,
    shortlist_only: bool = False,
    input_shape: bool = False,
    rows_of_genes: bool = False,
) -> None:
    """Write the results table, the report or a saved analysis.

    Args:
        study: What `analyze_table` gave.
        path: Its ending picks the format: .csv, .tsv, .xlsx, .html for the report, .rnk
            for a ranking of all tested names, as GSEA takes it, or .fdr for a saved analysis.
        selected_only: Only the significant rows.
        sort: The smallest p-value first.
        q_values: Add q-values and local FDRs.
        guard: If False, CSV text stays exactly as it was read, even if it looks like a formula.
        shortlist_only: Only the rows of the shortlist.
        input_shape: Give a matrix or stacked columns back in the shape that they came in.
        rows_of_genes: After a test of each gene, the input's own rows and which of them changed.

    Returns:
        Nothing. The file appears only once it is whole.

    Raises:
        InputError: The path is the input's, cannot be written to, or has an unknown ending.

    Examples:
        >>> import fdrcore
        >>> import pandas as pd
        >>> study = fdrcore.analyze_table(b"gene,pvalue\\nIL6,0.001\\nTNF,0.02\\nACTB,0.8")
        >>> fdrcore.write_results(study, "hits.csv", selected_only=True)
        >>> pd.read_csv("hits.csv")["gene"].tolist()
        ['IL6', 'TNF']
    """
    options = TableOptions(
        selected_only=selected_only,
        sort=sort,
        q_values=q_values,
        shortlist_only=shortlist_only,
        input_shape=input_shape,
        rows_of_genes=rows_of_genes,
    )
    source = study.hypothesis.source
    for table in source.members.values() or [source]:
        check_outputs([path], table.raw.on_disk)
    save(path, file_content(study, file_format(path), options, guard=guard))
