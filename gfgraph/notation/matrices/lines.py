"""One line of a table: a row of numbers, perhaps after a label, or anything else."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.numbers import ELLIPSIS, CellReader

_LABEL = re.compile(
    r"\W*[^\W\d].*|\[[0-9]+,\]|[0-9]+:|\([0-9, ]+\)"
    r"|[0-9]+(?:st|nd|rd|th|[ _-][^\W\d_x]|[ _-][^\x00-\x7f]).*"  # as in `2nd` and `5 V`
)
_MISSING = re.compile(r"#?(?:nan?|n/a|null|none|-?inf)|#[A-Z/0]+[!?]", re.IGNORECASE)
_NO_VALUES = np.zeros(0, dtype=np.int64)


@dataclass(frozen=True)
class Line:
    """One line of a table, cut into cells. A row is a line of numbers, perhaps after a label."""

    unit: str
    """What messages call it: "line" in a text, and "row" in a sheet."""
    number: int
    """Its number in the file, from 1."""
    indent: int
    """The number of spaces before it, where spaces part the cells; otherwise 0."""
    length: int
    """The number of cells, empty ones too."""
    start: int
    """The index of the first number of a row, or else of the first cell that is not empty."""
    values: Array = field(default_factory=lambda: _NO_VALUES)
    """The numbers of a row; empty for any other line."""
    label: str | None = None
    """The word before the numbers of a row, or None."""
    cells: Sequence[str] = ()
    """The texts of the cells, which are kept only for a line that is no row."""
    is_spaced: bool = False
    """Whether only spaces part the cells, which may then be the words of a sentence."""

    @property
    def is_row(self) -> bool:
        """Whether the line is numbers, perhaps after a label."""
        return len(self.values) > 0

    @property
    def end(self) -> int:
        """The index just past the last cell that is not empty."""
        return self.start + len(self.values) if self.is_row else len(self.cells)

    @property
    def first(self) -> int:
        """The index of the first cell that is not empty."""
        return self.start if self.label is None else self.start - 1

    @property
    def place(self) -> str:
        """The words that name the line in a message, such as "line 3"."""
        return f"{self.unit} {self.number}"

    @property
    def words(self) -> list[str]:
        """The cells from the first to the last that is not empty."""
        if not self.is_row:
            return list(map(_unquote, self.cells[self.start :]))
        return [*filter(None, [self.label]), *map(str, self.values.tolist())]

    @property
    def text(self) -> str:
        """The first cells joined by spaces, cut to 200 characters."""
        return " ".join(self.words[:40])[:200]

    def as_text(self) -> Line:
        """Return this line as one that is no row, so that its numbers count as headings."""
        cells = [""] * self.first + self.words
        return Line(self.unit, self.number, self.indent, self.length, self.first, cells=cells)

    def cell_place(self, index: int) -> str:
        """Return the words for the cell at `index`, from 0, of this line, for use in a message.

        They are like "line 3, cell 2" in a text, and "cell B3" in a spreadsheet.
        """
        if self.unit == "line":
            return f"{self.place}, cell {index + 1}"
        from openpyxl.utils import get_column_letter

        return f"cell {get_column_letter(index + 1)}{self.number}"

    def value_place(self, index: int) -> str:
        """Name the cell of `values[index]` for a message."""
        return self.cell_place(self.start + index)

    def check_cells_are_integers(self, numbers: CellReader, *, labelled: bool) -> None:
        """Raise `InputError`, naming the cell, unless `numbers` can read each cell of this line.

        Empty cells at either end are ignored, and with `labelled` so is a first cell that looks
        like a label. A number of more than `MAX_DIGITS` digits raises `LimitError`.
        """
        skip = 1 if labelled and is_label(self.words[0]) else 0
        first = self.first + skip
        numbers.row(self.words[skip:], lambda index: self.cell_place(first + index))


def _unquote(cell: str) -> str:
    cell = cell.strip(" \t")
    return cell[1:-1].strip(" \t") if cell[:1] == cell[-1:] == '"' else cell


def is_label(cell: str) -> bool:
    """Return whether `cell` could label a row, unlike a number, an ellipsis or `NaN`."""
    return bool(_LABEL.fullmatch(cell)) and not (_MISSING.fullmatch(cell) or ELLIPSIS.search(cell))


def split_cells(text: str, delimiter: str | None) -> list[str]:
    """Split one line at a delimiter, or for None at runs of spaces, but never inside quotes."""
    if '"' in text:
        if delimiter is None:
            return re.findall(r'"[^"]*"|\S+', text)
        with suppress(csv.Error):
            return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    return text.split(delimiter)


def make_line(
    number: int, cells: list[str], numbers: CellReader, *, unit: str = "line", indent: int = 0
) -> Line | None:
    """Return a `Line` of these cells, or None if all are empty.

    If the cells are integers, perhaps after one label, it is a row: it has them in `values`, and
    any `label`. Any other line has no `values`, and keeps the texts in `cells`.

    Args:
        number: The line's number in the file, from 1.
        cells: The texts of its cells. Empty ones at the end are removed from this list in place.
        numbers: The reader that turns the text of a cell into an integer.
        unit: What messages call it: "line" in a text, and "row" in a sheet.
        indent: The number of spaces before it, where spaces separate the cells.
    """
    length = len(cells)
    while cells and not cells[-1].strip():
        cells.pop()
    if not cells:
        return None
    start = next(index for index, cell in enumerate(cells) if cell.strip())
    values = numbers.integers(cells[start:])
    if values is not None:
        return Line(unit, number, indent, length, start, values)
    label = _unquote(cells[start])
    if is_label(label) and start + 1 < len(cells):
        values = numbers.integers(cells[start + 1 :])
        if values is not None:
            return Line(unit, number, indent, length, start + 1, values, label)
    return Line(unit, number, indent, length, start, cells=cells)
