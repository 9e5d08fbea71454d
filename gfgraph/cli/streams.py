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
    """Set up `sys.stdout` and `sys.stderr` for the rest of the process, so that no output is lost.

    A character that the encoding lacks is then spelled in ASCII, by the codec error handler
    `stand-ins`, which this registers. Each stream is also replaced, unless it is a terminal or was
    replaced before. A failed write to the new standard output raises `BrokenPipeError` for a closed
    pipe, and else `InputError`; one to standard error is ignored.
    """
    codecs.register_error("stand-ins", _replace_unencodable)
    if sys.stdout is sys.__stdout__:
        sys.stdout = _checked_stream(sys.stdout, is_output=True)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _checked_stream(sys.stderr, is_output=False)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="stand-ins")


def _checked_stream(stream: TextIO | None, *, is_output: bool) -> TextIO:
    """Return a stream to the same file that writes all that it is given, or fails at once.

    Unbuffered, Python drops the rest of a short write; buffered, it reports that only at exit. A
    terminal is returned as it is.

    Args:
        stream: A standard stream; None if it was closed when the program started.
        is_output: True for standard output. Failures of standard error are ignored.
    """
    if stream is not None and stream.isatty():
        return stream
    raw = _CheckedWriter(-1 if stream is None else stream.fileno(), is_output)
    encoding = "utf-8" if stream is None else stream.encoding
    return io.TextIOWrapper(io.BufferedWriter(raw), encoding, line_buffering=True)


class _CheckedWriter(io.RawIOBase):
    """A raw writer to the file descriptor `number`, which drops all data after a failure."""

    def __init__(self, number: int, is_output: bool) -> None:
        self._number, self._is_output, self._has_failed = number, is_output, False

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._number

    def write(self, data: Any) -> int:
        """Write some of the bytes `data`, waiting if need be, and return how many were taken.

        Only the first failure raises, and only on standard output: `BrokenPipeError` for a closed
        pipe, and else `InputError`. After a failure, the data is dropped and its whole length
        returned.
        """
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


def _replace_unencodable(error: UnicodeError) -> tuple[str, int]:
    """Handle an encoding error: return ASCII for the one character, and the place to go on from."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return _ascii_spelling(error.object, error.start), error.start + 1


def _ascii_spelling(text: str, at: int) -> str:
    """Return ASCII for the character `text[at]`, such as `lambda`, `!=`, `^2` or an escape.

    A run of superscripts or subscripts gets its `^` or `_` only once, which is why all the text is
    given.
    """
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
