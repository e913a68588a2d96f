"""The `fdrcore` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from fdrcore.cli import app, run
from fdrcore.errors import InputError
from fdrcore.export.reproduce import as_flags
from fdrcore.version import __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"fdrcore: error: {message}. See `{self.prog} --help`.\n")


def main(argv: Sequence[str] | None = None) -> int:
    parser = _Parser(prog="fdrcore", description="Adjusted p-values and FDR estimates.")
    parser.add_argument("--version", action="version", version=f"fdrcore {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    app.add_arguments(commands.add_parser("app", help="start the dashboard"))
    run.add_arguments(commands.add_parser("run", help="analyse a table of p-values"))
    arguments = parser.parse_args(argv)
    try:
        return int(arguments.command(arguments))
    except InputError as error:
        print(f"fdrcore: error: {error}{as_flags(error.fixes)}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
