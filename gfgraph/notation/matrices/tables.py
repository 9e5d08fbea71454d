"""Cut a table into cells: CSV, aligned columns, Markdown, and most printouts."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator

from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.found import Found, Written, attempt
from gfgraph.notation.matrices.grid import grid_matrices
from gfgraph.notation.matrices.labels import doubtful_labels
from gfgraph.notation.matrices.limits import too_large
from gfgraph.notation.matrices.lines import Line, is_label, make_line
from gfgraph.notation.matrices.numbers import Numbers, is_number, machine_integers

_SPACES = " "
_DELIMITERS = ("|", "\t", ";", "&", _SPACES, ",")
"""The first wins a tie, so that `4,0;3,0` and `4,0 3,0` have decimal commas."""

_COMMENT = re.compile(r"\s*(?:#(?! (?:name|type): |[,;\t]|N/A|[A-Z/0]+[!?])|%|//)")
_REMARK = re.compile(r"\s(?:#|%|//) ?[^\W\d].*")
_RULE = re.compile(r"[-=+|:_ \t─━┼├┤┌┐└┘┬┴]*")
_BRACKETED = re.compile(r"\s*\(([^()]*)\)[\s,]*")
_DIGIT = re.compile("[0-9]")
_LONE_INTEGER = re.compile(r"(?<![\w.,])[0-9]+(?![\w.,])")

Numbered = list[tuple[int, str]]


def table_matrices(text: str, square: bool) -> list[Found]:
    entries = _plain_table(text)
    if entries is not None:
        return [attempt(None, lambda: Written(entries, doubtful_labels(entries)))]
    lines = _semicolon_rows(list(_content(text)))
    sample = _sample(lines)
    delimiter = max(_DELIMITERS, key=lambda choice: _fit(sample, choice))
    numbers = Numbers(_decimal_marks(sample, delimiter))
    return grid_matrices(_lines(lines, delimiter, numbers), numbers, square)


def _plain_table(text: str) -> Array | None:
    """A short cut for a square of machine integers with nothing around it."""
    if not text.isascii() or text.encode().translate(None, b"0123456789-, \t\n"):
        return None
    lines = text.strip("\n").split("\n")
    if len(lines) > MAX_DIMENSION:
        return None
    delimiter = next((mark for mark in ",\t" if mark in lines[0]), None)
    if len(lines[0].split(delimiter, len(lines))) != len(lines):
        return None
    entries = machine_integers(lines, delimiter)
    return entries if entries is not None and entries.shape[0] == entries.shape[1] else None


def _content(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        if _COMMENT.match(line) or _RULE.fullmatch(line):
            continue
        if ("#" in line or "%" in line or "//" in line) and not line.startswith("#"):
            line = _REMARK.sub("", line)
        bracketed = _BRACKETED.fullmatch(line)
        yield number, bracketed[1] if bracketed else line


def _semicolon_rows(lines: Numbered) -> Numbered:
    """Cut at semicolons where they end rows, as in `1 2; 3 4`, rather than part cells."""
    holding = [line for _, line in lines if ";" in line and _DIGIT.search(line)]
    if len(holding) > 1 and any(";" in line.rstrip("; \t") for line in holding):
        return lines
    return [(number, part) for number, line in lines for part in line.split(";")]


def _sample(lines: Numbered) -> list[str]:
    numeric = [line for _, line in lines if _DIGIT.search(line)] or [line for _, line in lines]
    return [line[:2_000] for line in numeric[:: len(numeric) // 16 + 1]]


def _fit(sample: list[str], delimiter: str) -> tuple[int, int, bool]:
    """How many lines the delimiter turns into rows, and how many numbers it finds."""
    rows = total = 0
    for line in sample:
        cells = [cell.strip() for cell in _cells(line, delimiter)[:20]]
        if len(cells) > 1:
            filled = [cell for cell in cells if cell]
            count = sum(map(is_number, filled))
            rows += count > 0 and count + is_label(filled[0]) >= len(filled)
            total += count
    return rows, total, total == 0 and delimiter == _SPACES


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == _SPACES:
        line = line.replace("|", " ")  # it parts the blocks of a matrix
        return re.findall(r'"[^"]*"|\S+', line) if '"' in line else line.split()
    if '"' in line:
        try:
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            pass
    return line.split(delimiter)


def _decimal_marks(sample: list[str], delimiter: str) -> str:
    """The marks that cannot be grouping thousands in this table."""
    text = "\n".join(sample)
    marks = [mark for mark in ".," if re.search(rf"(?<![0-9.])0[{mark}]000(?![0-9])", text)]
    if delimiter in (",", _SPACES) or not _LONE_INTEGER.search(text):
        marks.append(".")
    return "".join(marks)


def _lines(lines: Numbered, delimiter: str, numbers: Numbers) -> Iterator[Line]:
    for number, text in lines:
        if len(text) > 16 * MAX_DIMENSION and text.count(delimiter) > 256 * MAX_DIMENSION:
            raise too_large()
        indent = len(text) - len(text.lstrip()) if delimiter == _SPACES else 0
        cells = _cells(text, delimiter)
        if len(cells) > MAX_DIMENSION + 1 and is_number(cells[MAX_DIMENSION + 1]):
            raise too_large()
        line = make_line(number, cells, numbers, indent=indent)
        if line is not None:
            yield line
