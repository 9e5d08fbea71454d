"""Write files so that a reader finds the old one or the new one, never a part."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value

PathLike = str | os.PathLike[str]


def path_text(path: object) -> str:
    """Return a path argument as text, or raise InputError if it cannot name a file.

    It takes text, bytes or a path object, and refuses a name with a null character or one that the
    file system cannot encode. The file need not exist.
    """
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"a path must be text or a pathlib.Path, not {format_value(path)}")
    text = os.fsdecode(path)
    try:
        is_valid = b"\0" not in os.fsencode(text)
    except UnicodeError:
        is_valid = False
    if not is_valid:
        raise InputError(f"no file can have the name {format_value(text)}")
    return text


@contextmanager
def atomic_writer(path: PathLike) -> Iterator[BinaryIO]:
    """Open a binary file that replaces `path` once the `with` block ends without an error.

    After an error, `path` is as it was. A symbolic link is followed, and an existing file keeps its
    permissions. The folder must exist.

    Raises:
        InputError: `path` is not valid, is read-only or is not a regular file, or an OSError
            occurs, also inside the block.
    """
    path = path_text(path)
    target = Path(os.path.realpath(path))
    draft = target.parent / f".gfgraph-{secrets.token_hex(6)}.part"
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"cannot write {path}: it is not a regular file")
        # A rename would replace even a protected file.
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only")
        with draft.open("xb") as file:
            with suppress(OSError):  # the file is new, or its file system has no permissions
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Replace the file at `path` with `content` in one step. Text is written as UTF-8."""
    with atomic_writer(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


def output_format(path: PathLike, known: tuple[str, ...]) -> str:
    """Return the extension of `path` without its dot; raise InputError unless it is in `known`.

    The extension is returned in lower case. `known` lists extensions in lower case, without dots.
    """
    extension = Path(path_text(path)).suffix.lower().removeprefix(".")
    if extension not in known:
        choices = ", ".join(f".{name}" for name in known)
        raise InputError(f"cannot tell the format of {path}; end its name with one of {choices}")
    return extension
