"""Standard output that is written whole or fails aloud, and is readable in any encoding."""

from __future__ import annotations

import codecs
import errno
import io
import os
import select
import sys
import unicodedata
from typing import Any, TextIO

from gfgraph.core.errors import InputError

_SIGNS = {
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "≡": "==",
    "−": "-",
    "–": "-",
    "—": "--",
    "·": "*",
    "×": "x",
    "⊗": "(x)",
    "±": "+/-",
    "→": "->",
    "←": "<-",
    "↦": "->",
    "…": "...",
    "∈": "in",
    "∉": "not in",
    "⊆": "subset of",
    "∩": "cap",
    "⊕": "(+)",
    "∞": "infinity",
    "Σ": "sum",
    "∑": "sum",
    "⋯": "...",
    "⋮": ":",
    "‘": "'",
    "’": "'",
    "“": '"',
    "”": '"',
    "λ": "lambda",
    "Λ": "Lambda",  # Unicode spells them without the b
}


def prepare_streams() -> None:
    codecs.register_error("stand-ins", _stand_ins)
    if sys.stdout is sys.__stdout__:
        sys.stdout = _guarded(sys.stdout, is_output=True)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _guarded(sys.stderr, is_output=False)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="stand-ins")


def _guarded(stream: TextIO | None, *, is_output: bool) -> TextIO:
    """Unbuffered, Python drops the rest of a short write. Buffered, it reports only at exit."""
    if stream is not None and stream.isatty():
        return stream
    raw = _Descriptor(-1 if stream is None else stream.fileno(), is_output)
    encoding = "utf-8" if stream is None else stream.encoding
    return io.TextIOWrapper(io.BufferedWriter(raw), encoding, line_buffering=True)


class _Descriptor(io.RawIOBase):
    """The first failure of the output is raised. All that follows it is dropped."""

    def __init__(self, number: int, is_output: bool) -> None:
        self._number, self._is_output, self._has_failed = number, is_output, False

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._number

    def write(self, data: Any) -> int:
        while not self._has_failed:
            try:
                return os.write(self._number, data)
            except BlockingIOError:
                select.select([], [self._number], [])
            except OSError as error:
                self._has_failed = True
                if self._is_output and _is_closed_pipe(error):
                    raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
                if self._is_output:
                    raise InputError(f"cannot write standard output: {error.strerror}") from None
        return len(data)


def _is_closed_pipe(error: OSError) -> bool:
    """Return whether a write failed because the reader has gone. Windows reports that as EINVAL."""
    return error.errno == errno.EPIPE or (error.errno == errno.EINVAL and sys.platform == "win32")


def _stand_ins(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return _stand_in(error.object, error.start), error.start + 1


def _stand_in(text: str, at: int) -> str:
    character = text[at]
    name, plain = unicodedata.name(character, ""), unicodedata.normalize("NFKC", character)
    if character in _SIGNS:
        return _SIGNS[character]
    if name.startswith("GREEK") and len(words := name.split()) == 4:
        return words[3].lower() if words[1] == "SMALL" else words[3].title()
    for kind, mark in (("SUPERSCRIPT", "^"), ("SUBSCRIPT", "_"), ("MODIFIER LETTER", "^")):
        if kind in name and plain.isascii():
            return plain if at and kind in unicodedata.name(text[at - 1], "") else mark + plain
    return plain if plain.isascii() else character.encode("ascii", "backslashreplace").decode()
