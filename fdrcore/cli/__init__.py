"""The `fdrcore` command."""

from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, or with those of the process."""
    # The exports import `cli.flags` to print a command, and the commands import the exports.
    from fdrcore.cli.parser import run_command

    return run_command(argv)
