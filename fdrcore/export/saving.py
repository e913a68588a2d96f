"""Writing a file so that a failure never costs the old one, or the input."""

import os
import secrets
import shutil
import stat
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from fdrcore.errors import InputError
from fdrcore.phrasing import quote
from fdrcore.reading.files.source import FileOnDisk, expand_home

_LONGEST_PATH = 200  # in a message

FilePath = str | os.PathLike[str]


def save(path: FilePath, content: Iterable[bytes]) -> None:
    """A regular file is written beside its target and renamed. A pipe or device is written to."""
    target = expand_home(path)
    try:
        if _is_stream(target):
            with target.open("ab") as file:
                file.writelines(content)
        else:
            _replace_file(Path(os.path.realpath(target)), content)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise cannot_write(quote(str(path), _LONGEST_PATH), error) from error


def cannot_write(what: str, error: Exception) -> InputError:
    return InputError(
        f"Cannot write {what}: {getattr(error, 'strerror', None) or error}. Check the name, the "
        "folder and the free space, and close the file if it is open elsewhere."
    )


def check_outputs(paths: Sequence[FilePath], source: FileOnDisk | None) -> None:
    """Refuse an output that is the input, or that has the name of another output."""
    seen: set[str] = set()
    for path in paths:
        target = expand_home(path)
        shown = quote(str(path), _LONGEST_PATH)
        try:
            is_input = source is not None and source.is_at(target)
            name = None if _is_stream(target) else os.path.normcase(os.path.realpath(target))
        except (OSError, ValueError) as error:
            raise cannot_write(shown, error) from error
        if is_input:
            raise InputError(f"{shown} is the input. Give the output another name.")
        if name in seen:
            raise InputError(f"{shown} is named for two outputs. Give each its own name.")
        if name is not None:
            seen.add(name)


def _is_stream(target: Path) -> bool:
    # /dev/stdout leads to a regular file when it is redirected, but must not be replaced.
    if str(target.absolute()).startswith(("/dev/std", "/dev/fd/", "/proc/")):
        return True
    try:
        return not stat.S_ISREG(target.stat().st_mode)
    except FileNotFoundError:
        return False


def _replace_file(target: Path, content: Iterable[bytes]) -> None:
    exists = target.exists()
    if exists:
        target.open("ab").close()  # a rename would get around a file that is locked or read-only
    temporary = target.with_name(f".fdrcore-{secrets.token_hex(6)}.tmp")
    try:
        with temporary.open("xb") as file:
            if exists:
                with suppress(OSError):  # not every file system has modes
                    shutil.copymode(target, temporary)
            file.writelines(content)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
