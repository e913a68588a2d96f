"""The command's arguments and help, and the way from them to the work."""

import argparse
import gc
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn

from fdrcore.cli import streams
from fdrcore.cli.app import start_dashboard
from fdrcore.cli.flags import add_flags, fixes_as_flags
from fdrcore.cli.run import run_analysis
from fdrcore.errors import InputError
from fdrcore.options import declared_options
from fdrcore.reading.options import ColumnOptions, FileOptions, ReadingOptions
from fdrcore.stats.settings import Settings
from fdrcore.study.contrasts.question import ContrastQuestion
from fdrcore.study.design import Design
from fdrcore.study.shortlist_filter import ShortlistFilter
from fdrcore.tables.results import TableOptions
from fdrcore.version import __version__

_BAD_INPUT = 2
_KILLED_BY_SIGNAL = 128  # plus the signal's number, as a shell reports it

_RUN_EXAMPLES = """examples:
  fdrcore run results.csv -o results_fdr.xlsx
  fdrcore run results.csv --threshold 0.01 --min-effect 1 --chart volcano volcano.png
  fdrcore run markers.csv --group-by cluster -o report.html
"""
_COMPARE_EXAMPLES = """examples:
  fdrcore compare KO=knockout.csv drug=drug.csv -o shared.xlsx
  fdrcore compare a.csv b.csv c.csv --at-least 2 --chart overlaps overlaps.svg
  fdrcore compare a.csv b.csv --question differ -o report.html
"""
_APP_EXAMPLES = """examples:
  fdrcore app
  fdrcore app --port 8502 --no-browser
"""
_EXAMPLES = """examples:
  fdrcore app
  fdrcore run results.csv -o results_fdr.xlsx
  fdrcore compare KO=knockout.csv drug=drug.csv -o shared.xlsx
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """One line, in place of the whole usage."""
        self.exit(_BAD_INPUT, f"fdrcore: error: {message}. See `{self.prog} --help`.\n")


def run_command(argv: Sequence[str] | None) -> int:
    """The exit status."""
    owns_process = argv is None
    if owns_process:
        gc.freeze()  # or all that was imported is searched for garbage now, and again at exit
        streams.speak_utf8_when_redirected()
    parser, _ = build_parsers()
    arguments = parser.parse_args(argv)
    try:
        with _termination_as_exit():
            if arguments.command == "app":
                return start_dashboard(arguments.address, arguments.port, arguments.no_browser)
            run_analysis(arguments, owns_process=owns_process)
    except InputError as error:
        streams.say(f"fdrcore: error: {error}{fixes_as_flags(error.fixes)}")
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _KILLED_BY_SIGNAL + signal.SIGINT
    return 0


def build_parsers() -> tuple[argparse.ArgumentParser, list[argparse.ArgumentParser]]:
    """That of `fdrcore` itself, and those of its commands."""
    parser = _Parser(
        prog="fdrcore",
        description="Adjusted p-values and FDR estimates.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"fdrcore {__version__}")
    commands = parser.add_subparsers(required=True, dest="command", metavar="COMMAND")

    def add_command(name: str, purpose: str, examples: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name, help=purpose, epilog=examples, formatter_class=parser.formatter_class
        )

    app = add_command("app", "start the dashboard", _APP_EXAMPLES)
    _add_server_flags(app)

    run = add_command("run", "analyse a table of p-values", _RUN_EXAMPLES)
    _add_inputs(run)
    add_flags(run, "analysis", declared_options(Settings, Design))
    _add_shared_flags(run)

    purpose = "test what is shared or differs between contrasts"
    compare = add_command("compare", purpose, _COMPARE_EXAMPLES)
    _add_inputs(compare)
    add_flags(compare, "question", declared_options(ContrastQuestion))
    per = {"per": declared_options(Design)["per"]}
    add_flags(compare, "analysis", declared_options(Settings) | per)
    _add_shared_flags(compare)
    return parser, [app, run, compare]


def _add_server_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=int, metavar="PORT", help="default: the first free one from 8501"
    )
    parser.add_argument(
        "--address",
        metavar="ADDRESS",
        help="default: 127.0.0.1, this computer only. There is no login",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def _add_inputs(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [FILE ...] [options]"
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="text, a workbook, Parquet or an archive; - for standard input. Several are stacked "
        "as contrasts, which NAME=FILE can name. Or one .fdr file, which flags override",
    )
    parser.add_argument(
        "--read",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "OPTION=SETTING"),
        help="a reading option for just one of several files, such as rows_with=padj",
    )


def _add_shared_flags(parser: argparse.ArgumentParser) -> None:
    reading = declared_options(ReadingOptions, FileOptions, ColumnOptions)
    add_flags(parser, "reading (each is guessed unless given)", reading)
    add_flags(parser, "shortlist", declared_options(ShortlistFilter))
    add_flags(parser, "results table", declared_options(TableOptions))
    _add_output_flags(parser)
    _add_chart_flags(parser)


def _add_output_flags(parser: argparse.ArgumentParser) -> None:
    section = parser.add_argument_group("output")
    section.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="a .csv, .tsv or .xlsx table, an .html report, an .rnk ranking for GSEA or an .fdr "
        "saved analysis; may be repeated (default: CSV on standard output)",
    )
    section.add_argument("--methods", metavar="FILE", help="write the methods paragraph")
    section.add_argument(
        "--explain",
        action="store_true",
        help="print each note in full, and what the promise assumes",
    )
    section.add_argument(
        "--no-guard",
        action="store_true",
        help="for pipelines: no apostrophe before formula-like text, and no byte-order mark",
    )


def _add_chart_flags(parser: argparse.ArgumentParser) -> None:
    section = parser.add_argument_group("charts")
    section.add_argument(
        "--chart",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "FILE"),
        help="write volcano, heatmap, manhattan, rank, z, histogram, qq, effects or overlaps as "
        ".png, .svg or .pdf; may be repeated. Across contrasts, heatmap is that of the effects",
    )
    section.add_argument(
        "--chart-group", metavar="GROUP", help="group to chart or rank (default: the first)"
    )
    section.add_argument(
        "--mark", action="append", default=[], metavar="NAME", help="label a test; may be repeated"
    )
    for axis in "xy":
        section.add_argument(
            f"--{axis}-limits",
            nargs=2,
            type=float,
            metavar=("LOW", "HIGH"),
            help=f"ends of the {axis} axis",
        )
        section.add_argument(f"--{axis}-title", metavar="TEXT", help=f"title of the {axis} axis")
    section.add_argument("--title", metavar="TEXT", help="title above the chart")
    section.add_argument("--width-mm", type=float, metavar="MM", help="width (default 175)")
    section.add_argument("--font", metavar="NAME", help="typeface (default Arial)")
    section.add_argument("--font-size", type=float, metavar="POINTS", help="size (default 8)")


@contextmanager
def _termination_as_exit() -> Iterator[None]:
    """So that a run which is told to stop removes its half-written file."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def exit_now(number: int, _frame: object) -> NoReturn:
        sys.exit(_KILLED_BY_SIGNAL + number)

    previous_handler = signal.signal(signal.SIGTERM, exit_now)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous_handler)
