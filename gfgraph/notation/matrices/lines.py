"""One line of a table: a row of numbers, perhaps after a label, or anything else."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.numbers import ELLIPSIS, Numbers

_LABEL = re.compile(
    r"\W*[^\W\d].*|\[[0-9]+,\]|[0-9]+:|\([0-9, ]+\)"
    r"|[0-9]+(?:st|nd|rd|th|[ _-][^\W\d_x]|[ _-][^\x00-\x7f]).*"  # as in `2nd` and `5 V`
)
_MISSING = re.compile(r"#?(?:nan?|n/a|null|none|-?inf)|#[A-Z/0]+[!?]", re.IGNORECASE)
_NO_VALUES = np.zeros(0, dtype=np.int64)


@dataclass(frozen=True)
class Line:
    unit: str
    """ "line" in a text, "row" in a sheet."""
    number: int
    indent: int
    length: int
    """The number of cells, empty ones too."""
    start: int
    """The index of the first number of a row, or else of the first cell that is not empty."""
    values: Array
    label: str | None = None
    cells: Sequence[str] = ()
    """Kept only for a line that is no row."""
    is_spaced: bool = False
    """Whether only spaces part the cells, which may then be the words of a sentence."""

    @property
    def is_row(self) -> bool:
        return len(self.values) > 0

    @property
    def end(self) -> int:
        return self.start + len(self.values) if self.is_row else len(self.cells)

    @property
    def first(self) -> int:
        """The index of the first cell that is not empty."""
        return self.start - (self.label is not None)

    @property
    def place(self) -> str:
        return f"{self.unit} {self.number}"

    @property
    def words(self) -> list[str]:
        """The cells from the first to the last that is not empty."""
        if not self.is_row:
            return list(map(_unquoted, self.cells[self.start :]))
        return [*filter(None, [self.label]), *map(str, self.values.tolist())]

    @property
    def text(self) -> str:
        return " ".join(self.words[:40])[:200]

    def cell_place(self, index: int) -> str:
        if self.unit == "line":
            return f"{self.place}, cell {index + 1}"
        from openpyxl.utils import get_column_letter

        return f"cell {get_column_letter(index + 1)}{self.number}"

    def refuse_first_fault(self, numbers: Numbers, *, labelled: bool) -> None:
        skip = labelled and is_label(self.words[0])
        first = self.first + skip
        numbers.row(self.words[skip:], lambda index: self.cell_place(first + index))


def _unquoted(cell: str) -> str:
    cell = cell.strip(" \t")
    return cell[1:-1].strip(" \t") if cell[:1] == cell[-1:] == '"' else cell


def is_label(cell: str) -> bool:
    return bool(_LABEL.fullmatch(cell)) and not (_MISSING.fullmatch(cell) or ELLIPSIS.search(cell))


def make_line(
    number: int, cells: list[str], numbers: Numbers, *, unit: str = "line", indent: int = 0
) -> Line | None:
    """None when every cell is empty."""
    length = len(cells)
    while cells and not cells[-1].strip():
        cells.pop()
    if not cells:
        return None
    start = next(index for index, cell in enumerate(cells) if cell.strip())
    values = numbers.integers(cells[start:])
    if values is not None:
        return Line(unit, number, indent, length, start, values)
    label = _unquoted(cells[start])
    if is_label(label) and start + 1 < len(cells):
        values = numbers.integers(cells[start + 1 :])
        if values is not None:
            return Line(unit, number, indent, length, start + 1, values, label)
    return Line(unit, number, indent, length, start, _NO_VALUES, None, cells)
