"""Tell a table's header and index from its data, only where the table itself settles it."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.lines import Line, is_label, make_line
from gfgraph.notation.matrices.numbers import CellReader, is_counting
from gfgraph.notation.matrices.rows import skipped_line_notes

_CORNER = re.compile(
    r"\(?(?:#|id|idx|index|row|state|agent|node|name|label|no|nr|unnamed: 0)s?\.?\)?|.*[\\/].*",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(?:grand |column |col )?(?:total|sum|summe|somme|gesamt|all|Σ)s?:?", re.I)
_END = r"(?:rows?|col(?:umn)?s?|source|src|from|tail|target|dst|dest\w*|to|head|[ijuv]|node ?[12])"
_VALUE = r"(?:val|value|weight|entry|[xvw])s?"
_TRIPLES = re.compile(
    rf"(?!u v(?: w)?$|. . [^xvw]$)(?:{_VALUE} )?{_END} (?:{_VALUE} )?{_END}(?: {_VALUE})?"
    r"|\*(?:arcs|edges)",
    re.IGNORECASE,
)
_FROM_ROW_TO_COLUMN = re.compile(r"(?:from|source|src) ?[\\/] ?(?:to|target|dst)\b", re.IGNORECASE)
_MOST_TITLES = 50
_LABELS_SKIPPED = Note("skipped", "Skipped the column that labels the rows.")
_WORDS_SKIPPED = Note("skipped", "Skipped the last column, which holds only words.")
_REORDERED = Note("reordered", "Put the columns in the order of the rows, by their labels.")


class TableBody(NamedTuple):
    """The rows of a table without its labels, notes on what was done, and any agents' names."""

    rows: list[Line]
    notes: list[Note]
    names: tuple[str, ...] | None = None


def strip_labels(rows: list[Line], titles: list[Line]) -> TableBody:
    """Return a table's rows without header and labels, with notes and any names of the variables.

    `rows` are its lines of numbers, at least one, and `titles` are the other lines above it, of
    which the last may be its header. A first row or column that only numbers the others is dropped
    if the layout shows that. If a header has the rows' labels in another order, the columns are put
    in the order of the rows. The entries are the `values` of the returned rows.

    Raises:
        InputError: For a header such as `source target weight`, a first column that could be an
            index or data, a row of totals, or row and column labels that match only in part.
    """
    above = titles[-1] if titles else None
    if above is not None and _TRIPLES.fullmatch(above.text) and rows[0].label not in above.words:
        raise InputError(
            f"{above.place}: {format_value(above.text)} heads a list of entries, not a matrix; "
            "give the full matrix, or a Matrix Market file"
        )
    notes: list[Note] = []
    if _starts_with_header(rows):
        above, rows = rows[0], rows[1:]
        titles = [*titles, above]
        notes += skipped_line_notes([(above.place, above.text)])
    if above is not None and _FROM_ROW_TO_COLUMN.match(above.text):
        message = (
            f"By {above.place}, each row lists what its agent sends, but it was read as what its "
            "agent hears, as in x -> A x. For the other reading, transpose the table."
        )
        notes.append(Note("direction", message, warning=True))
    if rows[0].label is not None:
        labels = [row.label or "" for row in rows]
        rows, reordered = _order_columns_by_labels(rows, labels, titles)
        names = _as_names(labels) or (None if reordered else _names_in_header(above, len(rows)))
        return TableBody(rows, [*notes, _LABELS_SKIPPED, *reordered], names)
    if above is not None and _announces_index(above, rows[0]) and _has_index(rows):
        labels = [str(row.values[0]) for row in rows]
        rows = [replace(row, start=row.start + 1, values=row.values[1:]) for row in rows]
        rows, reordered = _order_columns_by_labels(rows, labels, [above])
        names = None if reordered else _names_in_header(above, len(rows))
        return TableBody(rows, [*notes, _LABELS_SKIPPED, *reordered], names)
    if above is not None and above.first > rows[0].start and above.end == rows[0].end > 2:
        raise InputError(
            f"{rows[0].cell_place(rows[0].start)}: this column has no heading, so it could be an "
            "index or data; remove it or the header"
        )
    is_header = above is not None and len(above.words) == len(rows[0].values)
    names = _names_in_header(above, len(rows)) if is_header else None
    is_series = names and len({name.rstrip("0123456789") or name for name in names}) == 1
    if names and (is_series or max(map(len, names)) == 1):
        is_rising = list(names) == sorted(names, key=lambda name: (len(name), name))
        if above is not None and not is_rising:
            message = (
                f"The headings in {above.place} are out of order, and the rows have no labels, so "
                "they were taken to be in the same order. For another order, label the rows."
            )
            notes.append(Note("row_order", message, warning=True))
    return TableBody(rows, notes, names)


def _as_names(labels: list[str]) -> tuple[str, ...] | None:
    """Return the `labels` of a table as a tuple of names for its variables, or None if unfit.

    They are unfit if one is empty or repeated, or if they only count 0, 1, 2, ... or 1, 2, 3, ...
    """
    bare = [label.strip("[],:()") for label in labels]
    counts = [str(number) for number in range(len(labels) + 1)]
    is_counting_rows = bare in (counts[1:], counts[:-1])
    is_distinct = all(labels) and len(set(labels)) == len(labels)
    return tuple(labels) if is_distinct and not is_counting_rows else None


def _names_in_header(header: Line | None, count: int) -> tuple[str, ...] | None:
    """Return the last `count` words of `header` as the names of a table's columns, or else None.

    The result is None if `header` is None or has neither `count` nor `count + 1` words, if `count`
    is below 2, or if the words repeat or only number the columns. Words that only spaces separate
    could be a title, so they must also be single letters or a series such as `x1 x2`.
    """
    words = header.words if header is not None else []
    if header is None or count < 2 or len(words) not in (count, count + 1):
        return None
    words = words[-count:]
    is_series = len({word.rstrip("0123456789") for word in words}) == 1
    is_short = all(len(word) == 1 and word.isalpha() for word in words)
    return _as_names(words) if is_series or is_short or not header.is_spaced else None


def mark_labels_by_header(lines: list[Line], numbers: CellReader) -> list[Line]:
    """Return `lines` with each row's first cell marked as a label, if a header has the same labels.

    This finds labels that look like entries, such as `10` or `NA`. Otherwise the lines are returned
    as they are. `numbers` is the reader of cells.

    The header is sought among the first `_MOST_TITLES` lines, and is returned as a line of text.
    """
    for at, header in enumerate(lines[:_MOST_TITLES]):
        width = header.end - header.first
        for count in (width, width - 1):
            rows = lines[at + 1 : at + 1 + count]
            if len(rows) == count > 1 and (labelled := _label_rows(header, rows, numbers)):
                return [*lines[:at], header.as_text(), *labelled, *lines[at + 1 + count :]]
        if len(header.values) > 1:
            break
    return lines


def _label_rows(header: Line, rows: list[Line], numbers: CellReader) -> list[Line] | None:
    """Return `rows` with their first cells as labels, or None unless `header` has those labels.

    The header may have them in any order. The result is also None unless the rows make a square of
    integers after their first cells, or if all have labels already, or if the header could be a row
    of entries. `numbers` is the reader of cells.
    """
    if any(row.end - row.first != len(rows) + 1 for row in rows) or all(row.label for row in rows):
        return None
    is_shifted = header.first > rows[0].first or header.indent > rows[0].indent + 1
    if header.is_row and not (len(header.values) == len(rows) and (header.label or is_shifted)):
        return None  # it could be a row of entries
    labels = [row.label or (str(row.values[0]) if row.is_row else row.words[0]) for row in rows]
    if _column_order(labels, header) is None:
        return None
    labelled = []
    for row, label in zip(rows, labels, strict=True):
        values = row.values[-len(rows) :] if row.is_row else numbers.integers(row.words[1:])
        if values is None:
            return None
        labelled.append(replace(row, start=row.first + 1, values=values, label=label, cells=()))
    return labelled


def counting_edge_warnings(entries: Array, place: str) -> tuple[Note, ...]:
    """Return a warning if the first row and column of `entries` count like labels, or else ().

    Both must read 0, 1, 2, ... or 1, 2, 3, ... after the corner, and the matrix must be at least 4
    x 4. `place` names the first row, such as "line 1".
    """
    if min(entries.shape) < 4 or not (is_counting(entries[0, 1:]) and is_counting(entries[1:, 0])):
        return ()
    message = (
        f"The first row ({place}) and the first column count like labels, but were read as "
        "entries. If they are labels, remove them."
    )
    return (Note("labels_as_entries", message, warning=True),)


def _starts_with_header(rows: list[Line]) -> bool:
    """Return whether the first row only numbers the columns, as its corner or its indent shows.

    `rows` are a table's lines of numbers. The first must count 0, 1, 2, ... or 1, 2, 3, ..., and
    either follow a label such as `id`, or be indented above a square whose rows are numbered too.
    """
    first = rows[0]
    if len(rows) < 2 or not is_counting(first.values):
        return False
    if first.label is not None:
        return bool(_CORNER.fullmatch(first.label))
    is_shifted = first.start > rows[1].start or first.indent > rows[1].indent + 1
    fits = len(first.values) + 1 == len(rows[1].values) == len(rows)
    return is_shifted and fits and _has_index(rows[1:])


def _has_index(rows: list[Line]) -> bool:
    return len(rows[0].values) > 1 and is_counting(np.array([row.values[0] for row in rows]))


def _announces_index(header: Line, row: Line) -> bool:
    """Return whether `header` shows that the first number of `row` is an index, not an entry.

    It does if it heads that column with a word such as `id`, or if it has one word fewer than the
    row has numbers and is indented or is a series such as `x1 x2`.
    """
    words = header.words
    if len(words) == len(row.values):
        return bool(_CORNER.fullmatch(words[0]))
    is_series = len(words) > 1 and len({word.rstrip("0123456789") for word in words}) == 1
    is_shifted = header.first > row.start or header.indent > row.indent
    return len(words) + 1 == len(row.values) and (is_shifted or is_series)


def _order_columns_by_labels(
    rows: list[Line], labels: list[str], titles: list[Line]
) -> tuple[list[Line], list[Note]]:
    """Return `rows` with their columns in the order of the rows, and a note if any column moved.

    `labels[i]` is the label of `rows[i]`, and there is at least one. The same labels are sought as
    column headings in the last `_MOST_TITLES` of `titles`, the lines above the table. Without them,
    or if the table is not square, the result is `(rows, [])`. A last row of totals raises
    `InputError`, as do headings that match only in part and in another order.
    """
    if _TOTAL.fullmatch(labels[-1]):
        raise InputError(f"{rows[-1].place} holds totals; remove them, and any column of totals")
    if any(len(row.values) != len(rows) for row in rows):
        return rows, []
    for header in reversed(titles[-_MOST_TITLES:]):
        order = _column_order(labels, header)
        if order is not None:
            if order == sorted(order):
                return rows, []
            return [replace(row, values=row.values[order]) for row in rows], [_REORDERED]
    if titles:
        _check_label_order(labels, titles[-1])
    return rows, []


def _column_order(labels: list[str], header: Line) -> list[int] | None:
    """Return, for each of the row `labels` in turn, the index from 0 of its column in `header`.

    Words of `header` that match no label are not counted, so the result is a permutation. Labels
    are compared exactly, and failing that without case and punctuation. The result is None if a
    label is repeated or heads no column.
    """
    for key in (str, _normalize_label):
        wanted = dict.fromkeys(map(key, labels))
        columns = [key(word) for word in header.words if key(word) in wanted][-len(labels) :]
        if len(set(columns)) == len(labels):
            position = {label: index for index, label in enumerate(columns)}
            return [position[label] for label in wanted]
    return None


def _normalize_label(label: str) -> str:
    """Return a label in lower case and without punctuation, since R heads `5 V` as `X5.V`."""
    return re.sub(r"^x(?=[0-9])|[\W_]", "", label.casefold())


def _check_label_order(labels: list[str], header: Line) -> None:
    """Raise `InputError` if one of the row `labels` heads a column at another position in `header`.

    Call it when the labels do not all match the header, so that the columns cannot be reordered.
    If both sides end in the same set of numbers, as `x1 x2` and `V2 V1` do, those are compared.
    Otherwise the words are compared without case and punctuation, unless only spaces separate them,
    as in a title. A header with fewer words than there are labels passes.
    """
    words = header.words[-len(labels) :]
    if len(words) < len(labels):
        return
    rows, columns = list(map(_normalize_label, labels)), list(map(_normalize_label, words))
    numbers = [[re.sub(r"^\D*", "", label) for label in side] for side in (rows, columns)]
    if all(numbers[0]) and sorted(numbers[0]) == sorted(numbers[1]):
        rows, columns = numbers
    present = set(columns) if not header.is_spaced or rows is numbers[0] else set()
    for label, row, column in zip(labels, rows, columns, strict=True):
        if row != column and row in present:
            raise InputError(
                f"{header.place}: the row {format_value(label)} and its column are at different "
                "places, and the labels do not all match; give the rows and the columns the same "
                "labels"
            )


def strip_word_column(
    lines: list[Line], numbers: CellReader
) -> tuple[list[Line], tuple[Note, ...]]:
    """Return a table's `lines` without a last column that holds only words, and a note on that.

    The shortened lines are parsed again with `numbers`, which reads their cells. The words become
    the rows' labels if the rows have no others. If there is no such column, the result is
    `(lines, ())`.
    """
    end = max((line.end for line in lines), default=0)
    full = [line for line in lines if line.end == end]
    if len(full) < 2 or any(line.is_row or not is_label(line.words[-1]) for line in full):
        return lines, ()
    cut = {
        id(line): make_line(line.number, list(line.cells[:-1]), numbers, unit=line.unit) or line
        for line in full
    }
    rows = [line for line in full if len(cut[id(line)].values) > 1]
    if not rows:
        return lines, ()
    if all(cut[id(line)].label is None for line in rows) and not any(x.is_row for x in lines):
        cut |= {id(line): replace(cut[id(line)], label=line.words[-1]) for line in rows}
    return [cut.get(id(line), line) for line in lines], (_WORDS_SKIPPED,)
