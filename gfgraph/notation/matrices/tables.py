"""Cut a table into cells: CSV, aligned columns, Markdown, and most printouts."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from gfgraph.core.errors import InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.elements import is_generator_polynomial
from gfgraph.notation.matrices.found_matrices import (
    FoundMatrix,
    ParsedMatrix,
    could_be_system_matrix,
    try_loading,
)
from gfgraph.notation.matrices.grid import grid_matrices
from gfgraph.notation.matrices.labels import counting_edge_warnings
from gfgraph.notation.matrices.limits import too_large_error
from gfgraph.notation.matrices.lines import Line, is_label, make_line, split_cells
from gfgraph.notation.matrices.numbers import CellReader, is_number, parse_int64_table
from gfgraph.notation.matrices.printouts import as_plain_table
from gfgraph.notation.matrices.stated_fields import with_field_from_settings

_SPACES = " "
_DELIMITERS = ("|", "\t", ";", "&", _SPACES, ",")
"""The first wins a tie, so that `4,0;3,0` and `4,0 3,0` have decimal commas."""

_COMMENT = re.compile(r"\s*(?:#(?! (?:name|type): |[,;\t]|N/A|[A-Z/0]+[!?])|%|//)")
COMMENT_LINE = re.compile(r"^[ \t]*(?:[#%]|//).*", re.MULTILINE)
_REMARK = re.compile(r"\s(?:#|%|//) ?[^\W\d].*")
_RULE = re.compile(r"[-=+|:_ \t─━┼├┤┌┐└┘┬┴]*")
_BRACKETED = re.compile(r"\s*\(([^()]*)\)[\s,]*")
_DIGIT = re.compile("[0-9]")
_LONE_INTEGER = re.compile(r"(?<![\w.,])[0-9]+(?![\w.,])")

NumberedLines = list[tuple[int, str]]
"""The number of each line, from 1, and its text."""


def table_matrices(text: str, square: bool) -> list[FoundMatrix]:
    """Return the matrices in the text of a table, whose delimiter is found from its content.

    `square` says that a square matrix is expected, which helps to tell it from its labels.

    The list is empty if there are no rows of numbers. If the plain reading fails, the text is tried
    as a terse printout, such as one with dots for zeros, and with cells such as `a+1` as entries;
    if these fail too, any `InputError` of the plain reading is raised. A table past `MAX_DIMENSION`
    or `MAX_MATRICES` raises `LimitError`.
    """
    entries = _plain_table(text)
    if entries is not None:
        first_line = len(text) - len(text.lstrip("\n")) + 1
        notes = counting_edge_warnings(entries, f"line {first_line}")
        return [try_loading(None, lambda: ParsedMatrix(entries, notes))]
    try:
        found = _read_table(text, square)
    except InputError:
        if terse := _terse_matrices(text, square):
            return terse
        raise
    is_read = any(s and (s[0] == s[1] or not square) for s in (item.shape for item in found))
    if is_read and square and _is_larger_with_letters(text, found):
        return [item.map(partial(replace, has_letters_aside=True)) for item in found]
    return found if is_read else _terse_matrices(text, square) or found


def _is_larger_with_letters(text: str, found: list[FoundMatrix]) -> bool:
    """Return whether `text` holds a larger square than any `found`, with `a+1` read as an entry.

    `found` are the matrices read from `text` with such cells as labels, and at least one must have
    a shape. A text of 10,000 characters or more gives False, since only in a small table can all
    such cells lie at the edge.
    """
    if len(text) < 10_000 and any(map(is_generator_polynomial, re.split(r"[\s,;|&]+", text))):
        most = max(item.shape[0] for item in found if item.shape)
        with suppress(InputError):
            rivals = _read_table(as_plain_table(text, True)[0], True, takes_letters=True)
            return any(r.shape and r.shape[0] == r.shape[1] > most for r in rivals)
    return False


def _read_table(
    text: str,
    square: bool,
    notes: tuple[Note, ...] = (),
    *,
    is_retry: bool = False,
    takes_letters: bool = False,
) -> list[FoundMatrix]:
    """Choose the delimiter that fits `text` best, and return the matrices in its cells, in order.

    Each gets any field that a comment such as `# field=5` states. The list is empty if there are no
    rows of numbers. A fault of one matrix may be raised only when it is loaded.

    Args:
        text: The table, with any titles and comments.
        square: Whether a square matrix is expected.
        notes: Notes to add to each matrix.
        is_retry: Whether a first reading failed. The delimiter is then chosen only by how many rows
            of two or more numbers it gives.
        takes_letters: Whether cells such as `a+1` are entries, rather than labels.

    Raises:
        InputError: If a line that is no row could change the entries, as a scale factor does, or if
            `square` is set and the only matrix is not square.
        LimitError: If the table is past `MAX_DIMENSION` or `MAX_MATRICES`.
    """
    lines = _split_semicolon_rows(list(_content_lines(text)))
    sample = _sample(lines)
    fits = {choice: _score_delimiter(sample, choice, takes_letters) for choice in _DELIMITERS}
    delimiter = max(fits, key=fits.__getitem__)
    if is_retry and fits[delimiter][0]:  # a label or a title may end in a number
        delimiter = max(fits, key=lambda choice: (fits[choice][0], fits[choice][3]))
    numbers = CellReader(_decimal_marks(sample, delimiter), takes_letters=takes_letters)
    found = grid_matrices(_split_lines(lines, delimiter, numbers), numbers, square)
    comments = "\n".join(COMMENT_LINE.findall(text)) if re.search("[#%/]", text) else ""
    return [item.map(partial(_with_comments, comments, notes)) for item in found]


def table_lines(text: str) -> list[Line]:
    """Return the lines of the table in `text`, in order, cut at the delimiter that fits it best.

    Blank lines, comments and horizontal rules are left out. A line of integers has them in its
    `values`, and any other line has its texts in `cells`. A row with far more than `MAX_DIMENSION`
    numbers raises `LimitError`.
    """
    lines = list(_content_lines(text))
    sample = _sample(lines)
    delimiter = max(_DELIMITERS, key=lambda choice: _score_delimiter(sample, choice, False))
    return list(_split_lines(lines, delimiter, CellReader(_decimal_marks(sample, delimiter))))


def _with_comments(comments: str, notes: tuple[Note, ...], matrix: ParsedMatrix) -> ParsedMatrix:
    """Return `matrix` with `notes`, and with any field that a comment like `# field=5` states.

    `comments` is the table's comment lines, each with its `#`, `%` or `//`, joined by newlines.
    `InputError` is raised if two fields conflict, or if a comment has the labels of the rows in
    another order, since it could be the header.
    """
    matrix = with_field_from_settings(matrix, comments)
    names = list(matrix.names or ())
    for comment in comments.split("\n")[:50] if names else ():
        words = [word.strip(' "') for word in re.split(r"[,;\s]+", comment.lstrip("#%/"))]
        if (last := words[-len(names) :]) != names and sorted(last) == sorted(names):
            raise InputError(
                f"the comment {format_value(comment)} has the labels of the rows in another order; "
                "if it is the header, remove its comment mark"
            )
    return matrix.with_notes(*notes)


def _terse_matrices(text: str, square: bool) -> list[FoundMatrix]:
    """Return the matrices of a table that could not be read as plain integers, or [] if that fails.

    `text` is first rewritten by `as_plain_table`, which expands dots for zeros, digits without
    spaces and the like. If that is not enough, cells such as `a+1` are taken for entries rather
    than labels. With `square`, a reading counts only if it gives a square of at least 2 x 2. No
    `InputError` is raised.
    """
    plain, notes = as_plain_table(text, square)
    for takes_letters in (False, True) if plain != text or re.search("[\t|]", text) else (True,):
        with suppress(InputError):
            found = _read_table(plain, square, notes, is_retry=True, takes_letters=takes_letters)
            shapes = [item.shape for item in found if item.shape]
            if any(could_be_system_matrix(shape) or not square for shape in shapes):
                return found
    return []


def _plain_table(text: str) -> Array | None:
    """Quickly parse a square of 64-bit integers with nothing around it; else return None.

    Commas, tabs or spaces part its cells. More than `MAX_DIMENSION` lines also give None.
    """
    lines = text.strip("\n").split("\n")
    delimiter = next((mark for mark in ",\t" if mark in lines[0]), None)
    if len(lines) > MAX_DIMENSION or len(lines[0].split(delimiter, len(lines))) != len(lines):
        return None
    entries = parse_int64_table(lines, delimiter)
    return entries if entries is not None and entries.shape[0] == entries.shape[1] else None


def _content_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the number, from 1, and the text of each line of a table that has content.

    Blank lines, comment lines and horizontal rules such as `---+---` are left out. The others lose
    a comment at their end, and parentheses that enclose the whole line.
    """
    for number, line in enumerate(text.split("\n"), 1):
        if _COMMENT.match(line) or _RULE.fullmatch(line):
            continue
        if ("#" in line or "%" in line or "//" in line) and not line.startswith("#"):
            line = _REMARK.sub("", line)
        bracketed = _BRACKETED.fullmatch(line)
        yield number, bracketed[1] if bracketed else line


def _split_semicolon_rows(lines: NumberedLines) -> NumberedLines:
    """Split lines at semicolons if these end rows, as in `1 2; 3 4`, rather than part cells.

    Each part keeps the number of its line. The lines are returned as they are if several of them
    have semicolons and one has a semicolon before its end, or if none follows a number.
    """
    holding = [line for _, line in lines if ";" in line and _DIGIT.search(line)]
    if len(holding) > 1 and any(";" in line.rstrip("; \t") for line in holding):
        return lines
    if not any(re.search(r"[0-9.)][ \t]*;", line) for line in holding):  # they are in labels
        return lines
    return [(number, part) for number, line in lines for part in line.split(";")]


def _sample(lines: NumberedLines) -> list[str]:
    numeric = [line for _, line in lines if _DIGIT.search(line)] or [line for _, line in lines]
    return [line[:2_000] for line in numeric[:: len(numeric) // 16 + 1]]


def _score_delimiter(
    sample: list[str], delimiter: str, takes_letters: bool
) -> tuple[int, int, int, bool]:
    """Return a score of how well `delimiter` splits the `sample` lines; a greater tuple is better.

    The tuple holds the number of rows with two or more numbers, the number of all rows, the number
    of numeric cells, and whether this delimiter should win a tie. A row is a line that splits into
    numbers, perhaps with a label. The delimiter " " stands for runs of spaces. With
    `takes_letters`, cells such as `a+1` count as numbers.
    """
    long_rows = rows = total = 0
    for line in sample:
        cells = [cell.strip() for cell in _cells(line, delimiter)[:20]]
        if len(cells) > 1:
            filled = [cell for cell in cells if cell]
            count = sum(
                is_number(c) or (takes_letters and is_generator_polynomial(c)) for c in filled
            )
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
        return split_cells(line.replace("|", " "), None)  # a bar parts the blocks of a matrix
    return split_cells(line, delimiter)


def _decimal_marks(sample: list[str], delimiter: str) -> str:
    """Return those of "." and "," that cannot be grouping thousands in the `sample` lines.

    The result is a string of none, one or both. A mark counts if it occurs as in `0.000`. The full
    stop also counts if `delimiter` is a comma or a space, or if no integer is written without a
    mark.
    """
    text = "\n".join(sample)
    marks = [mark for mark in ".," if re.search(rf"(?<![0-9.])0[{mark}]000(?![0-9])", text)]
    if delimiter in (",", _SPACES) or not _LONE_INTEGER.search(text):
        marks.append(".")
    return "".join(marks)


def _split_lines(lines: NumberedLines, delimiter: str, numbers: CellReader) -> Iterator[Line]:
    """Yield each line that is not empty, cut at `delimiter` and read by `numbers`.

    `lines` are pairs of a line's number and its text, and the delimiter " " stands for runs of
    spaces. A line with a number past cell `MAX_DIMENSION` + 1, or with more than 256 times
    `MAX_DIMENSION` delimiters, raises `LimitError`.
    """
    for number, text in lines:
        if len(text) > 16 * MAX_DIMENSION and text.count(delimiter) > 256 * MAX_DIMENSION:
            raise too_large_error()
        indent = len(text) - len(text.lstrip()) if delimiter == _SPACES else 0
        cells = _cells(text, delimiter)
        if len(cells) > MAX_DIMENSION + 1 and is_number(cells[MAX_DIMENSION + 1]):
            raise too_large_error()
        line = make_line(number, cells, numbers, indent=indent)
        is_spaced = delimiter == _SPACES and '"' not in text
        if line is not None:
            yield replace(line, is_spaced=True) if is_spaced else line
