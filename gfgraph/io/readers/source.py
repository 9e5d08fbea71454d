"""Get the bytes of a file or of standard input, and the text in them."""

from __future__ import annotations

import os
import re
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePath
from typing import BinaryIO

from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike
from gfgraph.notation.matrices.limits import check_bytes

# Windows-1256 defines every byte, and shares the punctuation of Windows-1252. So it lets a comment
# in any other code page through.
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252", "cp1256"]
HEAD_LENGTH = 2**16
"""How many characters at the start of a file decide its format."""


@dataclass
class Source:
    """The content of a file, and its name, which standard input lacks."""

    data: bytes
    name: str = ""

    @classmethod
    def from_path(cls, path: PathLike) -> Source:
        """Read the file at `path`, or standard input for "-"."""
        name = os.fsdecode(path)
        return cls(read_bytes(None)) if path == "-" else cls(read_bytes(name), name)

    @property
    def suffix(self) -> str:
        """The last ending of the file's name, in lower case, such as ".csv"; or ""."""
        return PurePath(self.name).suffix.lower()

    @property
    def head(self) -> str:
        """The start of the text, which decides its format."""
        return self.text[:HEAD_LENGTH]

    @cached_property
    def text(self) -> str:
        """The content as text. Reading it raises an `InputError` if the file is binary."""
        return decode(self.data)


def read_bytes(path: str | None) -> bytes:
    """Return the content of a file, or of standard input for None.

    Raises:
        InputError: It cannot be read. The message leaves the file's name to the caller.
        LimitError: It is larger than `MAX_FILE_BYTES`.
    """
    try:
        if path is None:
            if sys.stdin is None:
                raise InputError("it is closed")
            return _drain(sys.stdin.buffer)
        with Path(path).open("rb") as file:
            check_bytes(os.fstat(file.fileno()).st_size)
            return _drain(file)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None


def _drain(file: BinaryIO) -> bytes:
    """Return the rest of `file`; raise `LimitError` as soon as it passes `MAX_FILE_BYTES`."""
    chunks, size = [], 0
    while chunk := file.read(2**24):
        size += len(chunk)
        check_bytes(size)
        chunks.append(chunk)
    return b"".join(chunks)


def decode(data: bytes) -> str:
    """Return the text in `data`, with line feeds as line ends and no terminal colour codes.

    It may be UTF-8, UTF-16 or UTF-32 with a byte-order mark, or a Windows code page. The mark and
    trailing padding are dropped. Any other NUL character shows a binary file, and raises
    `InputError`.
    """
    from charset_normalizer import from_bytes

    # With an empty sample, the first encoding that is valid wins. The library's statistics are for
    # prose: they take a short file of formulas, even in ASCII, for Chinese or Japanese.
    match = from_bytes(
        data, steps=1, chunk_size=0, cp_isolation=_ENCODINGS, preemptive_behaviour=False
    ).best()
    text = str(match).lstrip("\ufeff").rstrip("\x00\x1a")  # padding, and the end mark of DOS
    if "\x00" in text:
        raise InputError(
            "the file is neither text nor a .npy, .npz, .mat or .xlsx file; if it is UTF-16 "
            "without a byte-order mark, save it as UTF-8"
        )
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub("\x1b\\[[0-9;]*m", "", text)
