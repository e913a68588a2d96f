"""A study as the content of a file, by format. The page and the command line both use this."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from fdrcore.errors import InputError
from fdrcore.export.delimited import delimited_chunks
from fdrcore.export.ranking import build_ranking
from fdrcore.export.saving import check_outputs, save
from fdrcore.options import filled
from fdrcore.phrasing import quote
from fdrcore.study.study import Study
from fdrcore.tables.results import TableOptions, results_table

FORMATS = ("csv", "tsv", "xlsx", "html", "rnk")


def file_format(path: str | os.PathLike[str], formats: Iterable[str] = FORMATS) -> str:
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in formats:
        endings = ", ".join(f".{name}" for name in formats)
        raise InputError(f"The output's name must end in one of {endings}; got {quote(str(path))}.")
    return ending


def file_content(
    study: Study,
    kind: str,
    options: TableOptions,
    *,
    guard: bool = True,
    group: str | None = None,
    marked: Sequence[int] = (),
) -> Iterable[bytes]:
    """`group` picks a report's charts or a ranking. The charts name the `marked` rows."""
    # The imports wait until they are needed, because they would slow down every CSV run.
    if kind == "html":
        from fdrcore.export.report import html_report

        return [html_report(study, options, group, marked)]
    if kind == "rnk":
        return [build_ranking(study, study.part(group)).content]
    if kind == "xlsx":
        from fdrcore.export.sheets import main_and_minor, workbook_sheets
        from fdrcore.export.workbook import to_xlsx

        return [to_xlsx(workbook_sheets(study, options), *main_and_minor(study))]
    delimiter = "\t" if kind == "tsv" else ","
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
) -> None:
    """Write the results table or the report.

    Args:
        study: What `analyze_table` gave.
        path: Its ending picks the format: .csv, .tsv, .xlsx, .html for the report, or .rnk
            for a ranking of all tested names, as GSEA takes it.
        selected_only: Only the significant rows.
        sort: The smallest p-value first.
        q_values: Add q-values and local FDRs.
        guard: If False, CSV text stays exactly as it was read, even if it looks like a formula.
        shortlist_only: Only the rows of the shortlist.
        input_shape: Give a matrix or stacked columns back in the shape that they came in.

    Returns:
        Nothing. The file appears only once it is whole.

    Examples:
        >>> import fdrcore
        >>> import pandas as pd
        >>> genes = pd.DataFrame({"gene": list("abc"), "logFC": [2.5, -0.4, 0.1]})
        >>> genes["pvalue"] = [0.001, 0.02, 0.8]
        >>> fdrcore.write_results(fdrcore.analyze_table(genes), "hits.csv", selected_only=True)
        >>> pd.read_csv("hits.csv")["gene"].tolist()
        ['a', 'b']
    """
    options = filled(TableOptions, locals())
    source = study.dataset.source
    for table in source.members.values() or [source]:
        check_outputs([path], table.text.on_disk)
    save(path, file_content(study, file_format(path), options, guard=guard))
