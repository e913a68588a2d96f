"""What the button of a chip or a remedy does. The library describes it as a `Fix`."""

from dataclasses import dataclass
from typing import cast

from fdrcore.options import Fix, OptionChanges
from fdrcore.reading.options import TABLE_OPTIONS, ReadingOptions
from fdrcore.reading.several import sheets_with_pvalues
from pages.components.state.table import TableState
from pages.components.state.visitor import current_visitor
from pages.components.widgets import close_popover, errors_shown

NOTES_MENU = "notes"


@dataclass(frozen=True)
class ChangeOptions:
    """Set some options. Among several tables, a change of reading is for those that are named."""

    changes: OptionChanges
    tables: tuple[str, ...] = ()

    def run(self) -> None:
        visitor = current_visitor()
        close_popover(NOTES_MENU)
        visitor.correction.change(self.changes)
        is_about_reading = bool(self.changes.keys() & TABLE_OPTIONS.keys())
        targets = _tables_to_read(self.tables) if is_about_reading else [visitor.active_table]
        for table in targets:
            table.change(self.changes)


@dataclass(frozen=True)
class OpenAllSheets:
    """Make a table of each sheet of a workbook that holds p-values."""

    tables: tuple[str, ...] = ()

    def run(self) -> None:
        close_popover(NOTES_MENU)
        table = next(iter(_tables_to_read(self.tables)), None)
        if table and table.file:
            with errors_shown():
                sheets = sheets_with_pvalues(table.file, ReadingOptions())
                current_visitor().loaded.open_sheets(table, sheets)


@dataclass(frozen=True)
class AskForValue:
    """Set one option to a value that only the visitor knows, such as the number of tests."""

    option: str

    def run(self, value: object) -> None:
        ChangeOptions(cast("OptionChanges", {self.option: value})).run()


Action = ChangeOptions | OpenAllSheets | AskForValue


def action_for(fix: Fix) -> Action:
    if fix.asks:
        (option,) = fix.changes
        return AskForValue(option)
    if "sheets" in fix.changes:
        return OpenAllSheets(fix.tables)
    return ChangeOptions(fix.changes, fix.tables)


def _tables_to_read(names: tuple[str, ...]) -> list[TableState]:
    """The active table or, on a page about all of them, those that are named or the only one."""
    visitor = current_visitor()
    if visitor.active_table.file:
        return [visitor.active_table]
    tables = visitor.on_screen.tables
    return [table for table in tables if table.name in names or len(tables) == 1]
