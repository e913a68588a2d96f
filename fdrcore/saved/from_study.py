"""The saved analysis of a study, which remembers its inputs and its options."""

from dataclasses import replace

from fdrcore.errors import InputError
from fdrcore.phrasing import quote
from fdrcore.reading.columns.pvalue_table import PValueTable
from fdrcore.reading.files.parquet import cells_as_parquet
from fdrcore.reading.files.raw_table import RawTable
from fdrcore.reading.files.source import read_bytes
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.options import FileOptions, ReadingOptions
from fdrcore.reading.several import contrast_names, input_paths
from fdrcore.saved.description import SavedAnalysis, Workspace
from fdrcore.study.recipe import Recipe, TableInput
from fdrcore.study.study import Study


def describe_study(study: Study, request: SavedAnalysis | None = None) -> SavedAnalysis:
    """With the view, the marks and any other workspaces of the `request` that gave the study."""
    if request and request.was_analysed:
        return request.with_results(study)
    inputs = _inputs(study)
    plain = Recipe(
        inputs,
        are_contrasts=bool(study.hypothesis.source.members),
        settings=study.settings,
        design=study.design,
        question=study.hypothesis.contrast_question,
    )
    workspace = Workspace(plain).with_recipe(replace(plain, shortlist=study.shortlist_filter))
    if request is None:
        return SavedAnalysis(inputs, {}, (workspace,)).with_results(study)
    workspace = replace(request.main_workspace, recipe=workspace.recipe)
    return SavedAnalysis(inputs, {}, (workspace,), display=request.display).with_results(study)


def _inputs(study: Study) -> tuple[TableInput, ...]:
    source = study.hypothesis.source
    (own_name,) = contrast_names([source.source_raw.file_name])
    tables = source.members or {own_name: source}
    file_names = input_paths(tables)
    files: dict[tuple[str, str], TableFile] = {}  # the sheets of a workbook share one
    inputs = []
    for name, table in tables.items():
        raw = table.source_raw
        file_name = file_names[name] if source.members else raw.file_name
        if (file_name, raw.sha256) not in files:
            files[file_name, raw.sha256] = _file_behind(raw, file_name)
        inputs.append(TableInput(name, files[file_name, raw.sha256], _options(study, table)))
    return tuple(inputs)


def _options(study: Study, table: PValueTable) -> ReadingOptions:
    raw = table.source_raw
    columns = table.options
    if study.hypothesis.contrast_question is None:  # the settings have it
        columns = replace(columns, alternative="two-sided")
    return ReadingOptions(FileOptions() if raw.is_data_frame else raw.options, columns)


def _file_behind(raw: RawTable, name: str) -> TableFile:
    if raw.is_data_frame:
        return TableFile(cells_as_parquet(raw), "frame.parquet")
    if raw.content is not None:
        return TableFile(raw.content, name)
    file = TableFile(read_bytes(raw.path or ""), name)
    if file.sha256 != raw.sha256:
        raise InputError(
            f"{quote(name)} has changed since it was read, so it cannot be saved with these "
            "results. Analyse it again."
        )
    return file
