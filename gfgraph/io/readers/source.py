"""Get the bytes of a file or of standard input, and the text in them."""

from __future__ import annotations

import codecs
import os
import re
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePath
from typing import BinaryIO

from gfgraph.core.errors import InputError
from gfgraph.notation.matrices.limits import check_bytes

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = "the file is neither text nor a .npy, .npz, .mat or .xlsx file"


@dataclass
class Source:
    """The content of a file, and its name, which standard input lacks."""

    data: bytes
    name: str = ""

    @property
    def suffix(self) -> str:
        return PurePath(self.name).suffix.lower()

    @cached_property
    def text(self) -> str:
        return decode(self.data)


def read_bytes(path: str | None) -> bytes:
    """The content of a file, or of standard input for None."""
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
    chunks, size = [], 0
    while chunk := file.read(2**24):
        size += len(chunk)
        check_bytes(size)
        chunks.append(chunk)
    return b"".join(chunks)


def decode(data: bytes) -> str:
    """The text, with every line ended by a line feed."""
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"the file is not valid {encoding.upper()}; save it again") from None
        text = data.decode("cp1252", errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")  # padding, and the end mark of DOS
    if "\x00" in text:
        raise InputError(_NOT_TEXT)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub("\x1b\\[[0-9;]*m", "", text) if "\x1b" in text else text  # a terminal's colours


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if len(data) % 2 == 0 and abs(even - odd) > len(head) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
