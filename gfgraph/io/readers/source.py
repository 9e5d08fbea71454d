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

# Any other code page is read as Windows-1252, which garbles its comments and keeps the rest.
_ENCODINGS = ["ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
_COLOUR_CODE = "\x1b\\[[0-9;]*m"
_PADDING = "\x00\x1a"  # NUL, and the end mark of DOS
_NOT_TEXT = "the file is neither text nor a .npy, .npz, .mat or .xlsx file"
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
    """Return the text in `data`, which is in UTF-8, UTF-16, UTF-32 or Windows-1252.

    Every line ends with a line feed. A byte-order mark, trailing padding and a terminal's colour
    codes are dropped. A byte that the encoding does not define becomes U+FFFD.

    Raises:
        InputError: The data is binary.
    """
    from chardet import detect

    # The library is shown neither colour codes nor padding, since control characters look binary.
    plain = re.sub(_COLOUR_CODE.encode(), b"", data)
    length = max(len(plain.rstrip(_PADDING.encode())), 1)
    encoding = detect(plain, include_encodings=_ENCODINGS, max_bytes=length)["encoding"]
    if encoding is None:
        raise InputError(_NOT_TEXT)
    text = data.decode(encoding, errors="replace").lstrip("\ufeff").rstrip(_PADDING)
    if "\x00" in text:
        raise InputError(_NOT_TEXT)
    if "\r" in text:  # the replacements are slow on a large file, even if nothing matches
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(_COLOUR_CODE, "", text)
