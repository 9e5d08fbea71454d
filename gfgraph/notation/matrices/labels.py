"""Tell a table's header and index from its data, only where the table itself settles it."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.lines import Line, is_label, make_line
from gfgraph.notation.matrices.numbers import Numbers, is_counting
from gfgraph.notation.matrices.rows import skipped

_CORNER = re.compile(
    r"\(?(?:#|id|idx|index|row|state|agent|node|name|label|no|nr|unnamed: 0)s?\.?\)?|.*[\\/].*",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(?:grand )?(?:total|sum)s?:?", re.IGNORECASE)
_TRIPLES = re.compile(
    r"(?:rows?|source|from|i) (?:col|cols|columns?|target|to|j)"
    r"(?: (?:val|value|weight|entry|x|v)s?)?",
    re.IGNORECASE,
)
_LABELS_SKIPPED = Note("skipped", "Skipped the column that labels the rows.")
_WORDS_SKIPPED = Note("skipped", "Skipped the last column, which holds only words.")
_REORDERED = Note("reordered", "Put the columns in the order of the rows, by their labels.")


def without_labels(rows: list[Line], above: Line | None) -> tuple[list[Line], list[Note]]:
    """The rows without a header of numbers or an index column, and notes on what went."""
    if above is not None and _TRIPLES.fullmatch(above.text):
        raise InputError(
            f"{above.place}: {shown(above.text)} heads a list of entries, not a matrix; give the "
            "full matrix, or a Matrix Market file"
        )
    notes: list[Note] = []
    if _starts_with_header(rows):
        above, rows = rows[0], rows[1:]
        notes += skipped([(above.place, above.text)])
    if rows[0].label is not None:
        rows, reordered = _in_label_order(rows, above)
        return rows, [*notes, _LABELS_SKIPPED, *reordered]
    if above is not None and _announces_index(above, rows[0]) and _has_index(rows):
        rows = [replace(row, start=row.start + 1, values=row.values[1:]) for row in rows]
        return rows, [*notes, _LABELS_SKIPPED]
    if above is not None and above.first > rows[0].start and above.end == rows[0].end > 2:
        raise InputError(
            f"{rows[0].cell_place(rows[0].start)}: this column has no heading, so it could be an "
            "index or data; remove it or the header"
        )
    return rows, notes


def doubtful_labels(entries: Array) -> tuple[Note, ...]:
    if min(entries.shape) < 4 or not (is_counting(entries[0, 1:]) and is_counting(entries[1:, 0])):
        return ()
    message = "The first row and column count like labels, but were read as entries."
    return (Note("labels_as_entries", message),)


def _starts_with_header(rows: list[Line]) -> bool:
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
    words = header.words
    if len(words) == len(row.values):
        return bool(_CORNER.fullmatch(words[0]))
    is_series = len(words) > 1 and len({word.rstrip("0123456789") for word in words}) == 1
    is_shifted = header.first > row.start or header.indent > row.indent
    return len(words) + 1 == len(row.values) and (is_shifted or is_series)


def _in_label_order(rows: list[Line], header: Line | None) -> tuple[list[Line], list[Note]]:
    """Where the columns have the labels of the rows, those say which entry is which."""
    labels = [row.label or "" for row in rows]
    if _TOTAL.fullmatch(labels[-1]):
        raise InputError(f"{rows[-1].place} holds totals; remove them, and any column of totals")
    columns = header.words[-len(labels) :] if header is not None else labels
    is_square = all(len(row.values) == len(set(labels)) == len(rows) for row in rows)
    if columns == labels or set(columns) != set(labels) or not is_square:
        return rows, []
    position = {label: index for index, label in enumerate(columns)}
    order = np.array([position[label] for label in labels])
    return [replace(row, values=row.values[order]) for row in rows], [_REORDERED]


def without_last_words(lines: list[Line], numbers: Numbers) -> tuple[list[Line], tuple[Note, ...]]:
    """The lines without a last column that holds only words: remarks, or the rows' labels."""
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
