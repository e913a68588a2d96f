"""One description of an analysis: its files, and every option. Running it gives the study."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

from fdrcore.errors import InputError
from fdrcore.options import Fix, OptionChanges, apply_changes, changed_options
from fdrcore.phrasing import join_names
from fdrcore.reading.columns.detection import detect_columns
from fdrcore.reading.files.table_file import TableFile
from fdrcore.reading.options import ReadingOptions
from fdrcore.reading.read import read_file
from fdrcore.reading.several import check_count_of_contrasts, naming_errors
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.contrast_set import ContrastSet
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.prepared import PreparedTable
from fdrcore.study.shortlist_filter import ShortlistFilter
from fdrcore.study.study import Study, build_study

# A change of these makes other columns, for which the earlier choices would mean something else.
OPTIONS_THAT_CHANGE_COLUMNS = frozenset(
    ("sheet", "header_row", "separator", "encoding", "p_columns")
)


@dataclass(frozen=True)
class TableInput:
    """A file, how to read it, and the name of its contrast."""

    name: str
    file: TableFile
    options: ReadingOptions = field(default_factory=ReadingOptions)

    def prepare(self, known: Sequence[PreparedTable] = ()) -> PreparedTable:
        """Whatever was read already, for one of the `known` tables, is not read again."""
        if self.options.sheets is None:
            for prepared in known:
                table = prepared.table
                raw = table.source_raw
                if table.members or (raw.sha256, raw.options) != (
                    self.file.sha256,
                    self.options.file,
                ):
                    continue
                if table.options == self.options.columns:
                    return prepared
                return PreparedTable.from_table(detect_columns(raw, self.options.columns))
        return PreparedTable.from_table(read_file(self.file, self.options))

    def changed(self, changes: OptionChanges) -> "TableInput":
        # The study applies the alternative, so that it stands in one place.
        about_columns = {name: value for name, value in changes.items() if name != "alternative"}
        options = ReadingOptions(
            apply_changes(self.options.file, changes),
            apply_changes(self.options.columns, about_columns),
            changes.get("sheets", self.options.sheets),
        )
        return replace(self, options=options)


@dataclass(frozen=True)
class Recipe:
    """All that a study follows from.

    Attributes:
        inputs: The files.
        are_contrasts: Whether they are stacked under their names, even if there is only one.
        question: What is asked across the contrasts; None to correct the rows as they are.
    """

    inputs: tuple[TableInput, ...]
    are_contrasts: bool = False
    settings: Settings = field(default_factory=Settings)
    design: Design = field(default_factory=Design)
    question: ContrastQuestion | None = None
    shortlist: ShortlistFilter = field(default_factory=ShortlistFilter)

    def prepare(self, known: Sequence[PreparedTable] = ()) -> PreparedTable:
        known = [*known, *(member for table in known for member in table.members.values())]
        if not self.are_contrasts:
            return self.inputs[0].prepare(known)
        check_count_of_contrasts(len(self.inputs))

        def prepare_member(member: TableInput) -> PreparedTable:
            if member.options.sheets is not None:
                raise InputError("sheets is for one workbook or archive, not for several files.")
            with naming_errors(member.name):
                return member.prepare(known)

        with ThreadPoolExecutor(2) as pool:  # Arrow parses one file while Python looks at another
            members = list(pool.map(prepare_member, self.inputs))
        names = [member.name for member in self.inputs]
        return PreparedTable.from_members(dict(zip(names, members, strict=True)))

    def analyze(self, prepared: PreparedTable) -> Study:
        if self.question is None:
            study = build_study(prepared, self.settings, self.design)
        else:
            unfit = list(changed_options(replace(self.design, per=None)))
            if unfit:
                raise InputError(f"{join_names(unfit)} cannot be used across contrasts.")
            study = ContrastSet(prepared, self.design.per).study(self.question, self.settings)
        return study.with_shortlist(self.shortlist)

    def run(self, known: Sequence[PreparedTable] = ()) -> Study:
        return self.analyze(self.prepare(known))

    def gives_the_same_rows_as(self, other: "Recipe") -> bool:
        """Whether a row of its study is sure to be the same test as in the other's."""
        return self._row_layout == other._row_layout

    @property
    def _row_layout(self) -> object:
        cells = [
            (table.file, table.options.file, columns.p_columns, columns.triangle)
            for table in self.inputs
            for columns in [table.options.columns]
        ]
        return cells, self.design.gene_layout, self.question and self.question.only_the_matching

    def with_fix(self, fix: Fix) -> "Recipe":
        changes = fix.changes
        inputs = [
            table.changed(changes) if table.name in fix.tables or not fix.tables else table
            for table in self.inputs
        ]
        return replace(
            self,
            inputs=tuple(inputs),
            settings=apply_changes(self.settings, changes),
            design=apply_changes(self.design, changes),
            question=apply_changes(self.question, changes) if self.question else None,
            shortlist=apply_changes(self.shortlist, changes),
        )
