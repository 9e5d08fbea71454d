"""Cut a table into cells: CSV, aligned columns, Markdown, and most printouts."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from gfgraph.core.errors import InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import shown
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.elements import is_in_usual_root
from gfgraph.notation.matrices.found import Found, Written, attempt, could_be_meant
from gfgraph.notation.matrices.grid import grid_matrices
from gfgraph.notation.matrices.labels import doubtful_labels
from gfgraph.notation.matrices.limits import too_large
from gfgraph.notation.matrices.lines import Line, is_label, make_line
from gfgraph.notation.matrices.numbers import Numbers, is_number, machine_integers
from gfgraph.notation.matrices.printouts import as_plain_table
from gfgraph.notation.matrices.stated import with_header

_SPACES = " "
_DELIMITERS = ("|", "\t", ";", "&", _SPACES, ",")
"""The first wins a tie, so that `4,0;3,0` and `4,0 3,0` have decimal commas."""

_COMMENT = re.compile(r"\s*(?:#(?! (?:name|type): |[,;\t]|N/A|[A-Z/0]+[!?])|%|//)")
_WHOLE_COMMENT = re.compile(r"^[ \t]*(?:[#%]|//).*", re.MULTILINE)
_REMARK = re.compile(r"\s(?:#|%|//) ?[^\W\d].*")
_RULE = re.compile(r"[-=+|:_ \t─━┼├┤┌┐└┘┬┴]*")
_BRACKETED = re.compile(r"\s*\(([^()]*)\)[\s,]*")
_DIGIT = re.compile("[0-9]")
_LONE_INTEGER = re.compile(r"(?<![\w.,])[0-9]+(?![\w.,])")

Numbered = list[tuple[int, str]]


def table_matrices(text: str, square: bool) -> list[Found]:
    entries = _plain_table(text)
    if entries is not None:
        first_line = len(text) - len(text.lstrip("\n")) + 1
        notes = doubtful_labels(entries, f"line {first_line}")
        return [attempt(None, lambda: Written(entries, notes))]
    try:
        found = _matrices(text, square)
    except InputError:
        if terse := _terse_matrices(text, square):
            return terse
        raise
    is_read = any(s and (s[0] == s[1] or not square) for s in (item.shape for item in found))
    if is_read and square and _is_larger_with_letters(text, found):
        return [replace(item, load=partial(_with_letters_aside, item)) for item in found]
    return found if is_read else _terse_matrices(text, square) or found


def _is_larger_with_letters(text: str, found: list[Found]) -> bool:
    """Letters hide among labels only in a small table, where they can all be at its edge."""
    if len(text) < 10_000 and any(map(is_in_usual_root, re.split(r"[\s,;|&]+", text))):
        most = max(item.shape[0] for item in found if item.shape)
        with suppress(InputError):
            rivals = _matrices(as_plain_table(text, True)[0], True, takes_letters=True)
            return any(r.shape and r.shape[0] == r.shape[1] > most for r in rivals)
    return False


def _with_letters_aside(item: Found) -> Written:
    return replace(item.load(), has_letters_aside=True)


def _matrices(
    text: str,
    square: bool,
    notes: tuple[Note, ...] = (),
    *,
    is_retry: bool = False,
    takes_letters: bool = False,
) -> list[Found]:
    lines = _semicolon_rows(list(_content(text)))
    sample = _sample(lines)
    fits = {choice: _fit(sample, choice, takes_letters) for choice in _DELIMITERS}
    delimiter = max(fits, key=fits.__getitem__)
    if is_retry and fits[delimiter][0]:  # a label or a title may end in a number
        delimiter = max(fits, key=lambda choice: (fits[choice][0], fits[choice][3]))
    numbers = Numbers(_decimal_marks(sample, delimiter), takes_letters=takes_letters)
    found = grid_matrices(_lines(lines, delimiter, numbers), numbers, square)
    comments = "\n".join(_WHOLE_COMMENT.findall(text)) if re.search("[#%/]", text) else ""
    return [replace(item, load=partial(_loaded, item, comments, notes)) for item in found]


def _loaded(item: Found, comments: str, notes: tuple[Note, ...]) -> Written:
    matrix = with_header(item.load(), comments)
    names = list(matrix.names or ())
    for comment in comments.split("\n")[:50] if names else ():
        words = [word.strip(' "') for word in re.split(r"[,;\s]+", comment.lstrip("#%/"))]
        if (last := words[-len(names) :]) != names and sorted(last) == sorted(names):
            raise InputError(
                f"the comment {shown(comment)} has the labels of the rows in another order; if it "
                "is the header, remove its comment mark"
            )
    return replace(matrix, notes=matrix.notes + notes)


def _terse_matrices(text: str, square: bool) -> list[Found]:
    """The readings that apply only where the plain one fails, since a letter may be a label."""
    plain, notes = as_plain_table(text, square)
    for takes_letters in (False, True) if plain != text or re.search("[\t|]", text) else (True,):
        with suppress(InputError):
            found = _matrices(plain, square, notes, is_retry=True, takes_letters=takes_letters)
            if any(could_be_meant(item.shape) or not square for item in found if item.shape):
                return found
    return []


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
    if not any(re.search(r"[0-9.)][ \t]*;", line) for line in holding):  # they are in labels
        return lines
    return [(number, part) for number, line in lines for part in line.split(";")]


def _sample(lines: Numbered) -> list[str]:
    numeric = [line for _, line in lines if _DIGIT.search(line)] or [line for _, line in lines]
    return [line[:2_000] for line in numeric[:: len(numeric) // 16 + 1]]


def _fit(sample: list[str], delimiter: str, takes_letters: bool) -> tuple[int, int, int, bool]:
    """How many lines the delimiter turns into long rows and into rows, and its numbers."""
    long_rows = rows = total = 0
    for line in sample:
        cells = [cell.strip() for cell in _cells(line, delimiter)[:20]]
        if len(cells) > 1:
            filled = [cell for cell in cells if cell]
            count = sum(is_number(c) or (takes_letters and is_in_usual_root(c)) for c in filled)
            is_row = count > 0 and count + is_label(filled[0]) >= len(filled)
            long_rows, rows = long_rows + (is_row and count > 1), rows + is_row
            total += count
    if total == 0:
        return 0, 0, 0, delimiter == _SPACES
    # In `1, 2, 3` the spaces give as many numbers, since `1,` could end in a decimal comma.
    wins_tie = delimiter == "," and not any(re.search(",[0-9]", line) for line in sample)
    return long_rows, rows, total, wins_tie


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
            yield (
                replace(line, is_spaced=True) if delimiter == _SPACES and '"' not in text else line
            )
