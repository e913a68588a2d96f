"""The parts of the manual that are built from the code: `python -m fdrcore.manual FOLDER`."""

import argparse
import inspect
import re
import sys
import textwrap
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from types import ModuleType

import fdrcore
import fdrcore.charts
import fdrcore.simulation
from fdrcore.cli.parser import build_parsers
from fdrcore.deprecated import is_deprecated
from fdrcore.notices.catalog import NOTICES
from fdrcore.notices.notice import code_of_notice
from fdrcore.phrasing import lower_first

_PUBLIC_MODULES = (fdrcore, fdrcore.charts, fdrcore.simulation)
_NOTICES_HEADER = "| Code | Notice | Level | Guarantee | What to do |"
_HELP_WIDTH = 100
_REFERENCE_OPENING = """# Reference

Every public function, class and flag. `make docs` builds this page from the docstrings and from the
command's own help. For a guided start, see [Python and command line](python-and-cli.md).
"""


def notices_table() -> str:
    lines = [_NOTICES_HEADER, "|---|---|---|---|---|"]
    for name, template in NOTICES.items():
        level = "warning" if template.is_warning else "note"
        if template.quiet:
            level = "not shown"
        cells = (template.title, level, template.guarantee.value, template.remedy or "Nothing.")
        lines.append(f"| `{code_of_notice(name)}` | {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def reference() -> str:
    """The whole page, as Markdown."""
    blocks = [_REFERENCE_OPENING.rstrip()]
    for module in _PUBLIC_MODULES:
        blocks += _describe_module(module)
    blocks.append("## Command line")
    _, commands = build_parsers()
    for command in commands:
        blocks += _describe_command(command)
    return "\n\n".join(blocks) + "\n"


def write_manual(folder: Path) -> None:
    notices = folder / "notices.md"
    introduction, _, _ = notices.read_text("utf-8").partition(_NOTICES_HEADER)
    notices.write_text(introduction + notices_table(), "utf-8")
    (folder / "reference.md").write_text(reference(), "utf-8")


def _describe_module(module: ModuleType) -> Iterator[str]:
    yield f"## {module.__name__}"
    members = {name: getattr(module, name) for name in module.__all__}
    for name, member in members.items():
        if inspect.isfunction(member):
            yield f"### {name}"
            yield from _describe_function(name, member)
    for name, member in members.items():
        if inspect.isclass(member):
            yield f"### {name}"
            yield from _describe_docstring(member)
            yield from _describe_members(member)


def _describe_function(name: str, function: Callable[..., object]) -> Iterator[str]:
    call = textwrap.fill(_call(name, function), _HELP_WIDTH, subsequent_indent="    ")
    yield _code_block(call)
    yield from _describe_docstring(function)


def _call(name: str, function: Callable[..., object]) -> str:
    """Its signature without the types, which are in the description."""
    signature = inspect.signature(function)
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if parameter.name != "self" and parameter.kind is not parameter.VAR_KEYWORD
    ]
    return f"{name}{signature.replace(parameters=parameters, return_annotation=signature.empty)}"


def _describe_members(owner: type) -> Iterator[str]:
    """The methods and properties that have a docstring. The others are the package's own."""
    in_brief = []
    in_full = []
    for name, member in vars(owner).items():
        is_attribute = isinstance(member, property | cached_property)
        is_public = not name.startswith("_") and not is_deprecated(owner, name)
        if not (is_public and (is_attribute or inspect.isfunction(member)) and member.__doc__):
            continue
        text = inspect.cleandoc(member.__doc__)
        if "\nExamples:" in text:
            in_full += [f"#### {owner.__name__}.{name}", *_describe_function(name, member)]
        else:
            label = name if is_attribute else _call(name, member)
            in_brief.append(f"- `{label}`: {' '.join(text.split())}")
    if in_brief:
        yield "**Also**"
        yield "\n".join(in_brief)
    yield from in_full


def _describe_docstring(described: object) -> Iterator[str]:
    """From the style in which sections such as "Args:" have indented entries."""
    prose, *sections = re.split(r"(?m)^(\w+):\n", inspect.getdoc(described) or "")
    yield prose.strip()
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        text = textwrap.dedent(body).strip()
        if title == "Examples":
            yield _code_block(text)
        elif title == "Returns":
            yield f"**Returns** {lower_first(' '.join(text.split()))}"
        else:
            yield f"**{'Arguments' if title == 'Args' else title}**"
            yield _entries_as_list(text)


def _entries_as_list(text: str) -> str:
    items = []
    for entry in re.split(r"\n(?=\S)", text):
        names, _, meaning = " ".join(entry.split()).partition(": ")
        if not meaning.startswith("Any other keyword"):
            items.append(f"- `{names}`: {meaning}")
    return "\n".join(items)


def _describe_command(command: argparse.ArgumentParser) -> Iterator[str]:
    """From the parser's entries and not its layout, which differs between versions of Python."""
    yield f"### {command.prog}"
    rows = ["| Flag | Meaning |", "|---|---|"]
    for action in command._actions:
        names = action.metavar if isinstance(action.metavar, tuple) else (action.metavar,)
        usage = " ".join(filter(None, [", ".join(action.option_strings), *names]))
        in_a_cell = usage.replace("|", r"\|")
        rows.append(f"| `{in_a_cell}` | {action.help} |")
    yield "\n".join(rows)
    yield _code_block(str(command.epilog).strip())


def _code_block(text: str) -> str:
    return f"```text\n{text}\n```"


if __name__ == "__main__":
    write_manual(Path(sys.argv[1]))
