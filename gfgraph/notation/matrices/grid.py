"""Find the matrices in lines of cells, among titles, headers and labels.

A line is skipped only if `remarks` finds it harmless, and what remains must be square.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import counted
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.elements import sole_root
from gfgraph.notation.matrices.found import Found, Written, attempt
from gfgraph.notation.matrices.labels import (
    doubtful_labels,
    with_labels_from_header,
    without_labels,
    without_last_words,
)
from gfgraph.notation.matrices.limits import check_matrix_count
from gfgraph.notation.matrices.lines import Line
from gfgraph.notation.matrices.numbers import Numbers, first_letter, is_number
from gfgraph.notation.matrices.remarks import refuse_company, refuse_if_it_matters
from gfgraph.notation.matrices.rows import refuse_operation, skipped, stacked
from gfgraph.notation.matrices.stated import with_remarks

_NAME = re.compile(r"# name: (\S+)|([^=:]{1,40}?) ?(?:[=:]|= GF\(2\S*\) array.*)")
_ASKED = re.compile(r"(?:>+|\w+[>:]) ?(?:(?:Display|print|disp)\()?(\w+)\)?;?")
_FIRST_COLUMN = re.compile(r"Columns? ([0-9]{1,9})\b|\[,([0-9]{1,9})\]")
_NUMERIC = re.compile(r"\W?[0-9]")
_SIZE = re.compile(r"[0-9]+ [x×] [0-9]+\b")
_POSITION = re.compile(r"\([0-9]+,[0-9]+\)")


@dataclass
class _Block:
    """Consecutive lines of numbers, and the other lines since the block before."""

    rows: list[Line]
    above: list[Line] = field(default_factory=list)

    @property
    def width(self) -> int:
        return len(self.rows[-1].values)


def grid_matrices(lines: Iterable[Line], numbers: Numbers, square: bool) -> list[Found]:
    whole = with_labels_from_header(list(lines), numbers)
    cut, notes = without_last_words(whole, numbers)
    if notes:
        with suppress(InputError):  # unless a square is left, the words are faulty entries
            found = _matrices(cut, numbers, square)
            if any(map(_is_square, found)):
                return [replace(item, load=partial(_noted, item, notes)) for item in found]
    return _matrices(whole, numbers, square)


def _matrices(lines: list[Line], numbers: Numbers, square: bool) -> list[Found]:
    for line in lines:
        if len(line.values) == 1 and _POSITION.fullmatch(line.label or ""):
            raise InputError(f"{line.place}: a sparse printout omits entries; print full(A)")
    blocks, others = _blocks(lines)
    asked = (match[1] for line in others if (match := _ASKED.fullmatch(line.text)))
    names = {"A", *asked, *filter(None, map(_name, blocks))}
    for line in others:
        refuse_if_it_matters(line, blocks[0].rows[0] if blocks else None, names)
        is_last = bool(blocks) and line.number > blocks[-1].rows[-1].number
        refuse_operation(line.place, line.text, is_last=is_last)
    model = blocks[0].rows[0] if blocks else None
    is_tiny = sum(len(block.rows) for block in blocks) < 2
    broken = [line for line in others if not line.is_row and (is_tiny or _is_mostly_numbers(line))]
    _refuse_near_rows(broken, numbers, model)
    if is_tiny:  # any one number is a square, so nothing else would show a lost row
        _refuse_near_rows(broken, numbers, None)
        if model is not None and len(model.values) == 1:
            refuse_company(model, others)
    blocks = _regrouped(blocks) if square else blocks
    check_matrix_count(len(blocks))
    groups = _side_by_side(blocks)
    found = [
        attempt(_name(parts[0]), partial(_titled, parts, parts[0].above if groups[1:] else others))
        for parts in groups
    ]
    if square and blocks and not any(_is_square(item) for item in found):
        _refuse_near_rows(others, numbers, blocks[0].rows[-1])
        if len(found) == 1:
            raise _not_square(blocks, found[0].load())
    notes = skipped([(line.place, line.text) for line in others])
    return [
        replace(item, load=partial(_noted, item, notes), warning=_warning(k, groups, others))
        for k, item in enumerate(found)
    ]


def _warning(index: int, groups: list[list[_Block]], others: list[Line]) -> Note | None:
    """Return the warning for an unnamed matrix that is cut by text or lies among other numbers.

    Args:
        index: Which of `groups` is the matrix.
        groups: The blocks of each matrix in the text.
        others: The lines that belong to no block.
    """
    block = groups[index][0]
    if _name(block):
        return None
    first, last = block.rows[0], block.rows[-1]
    header = block.above[-1] if block.above else None
    titles = {line.text for line in block.above}
    inside = [x for x in others if first.number < x.number < last.number and x.text not in titles]
    rivals = [group[0].rows[0] for group in groups if group[0] is not block]
    rivals += [x for x in others if len(x.values) > 1 and x.label is None and x is not header]
    if not (rivals or inside):
        return None
    skipped_part = "other numbers, from" if rivals else "the text inside it, at"
    message = (
        f"Took {first.place} to {last.place} for the matrix, and skipped {skipped_part} "
        f"{(rivals or inside)[0].place}. If that is meant, write `A =` above it, or give --pick "
        f"{index + 1}; if not, save the system alone."
    )
    return Note("picked", message, warning=True)


def _blocks(lines: Iterable[Line]) -> tuple[list[_Block], list[Line]]:
    runs = [list(run) for _, run in groupby(lines, lambda x: (x.is_row, x.label is None))]
    has_table = any(map(_is_table, runs))
    blocks, others, seen = [], list[Line](), 0
    for run in runs:
        if _is_table(run) if has_table else run[0].is_row:
            blocks.append(_Block(run, others[seen:]))
            seen = len(others)
        else:
            others += run
    if not has_table:  # `Example 1` is a title, unless a header makes it a labelled row
        titles = [b for b in blocks if b.rows[0].label and not b.above and b.width == 1]
        others = [line for block in titles for line in block.rows] + others
        blocks = [block for block in blocks if not any(block is title for title in titles)]
    return blocks, others


def _is_table(run: list[Line]) -> bool:
    """Whether these are rows of a matrix, unlike one line or `Example 1` above `Field 5`."""
    first = run[0]
    is_setting = first.label is not None and first.label[0] != "[" and len(run[-1].values) == 1
    return first.is_row and len(run) > 1 and not is_setting


def _regrouped(blocks: list[_Block]) -> list[_Block]:
    """Join a matrix that a repeated header cuts, and part matrices that blank lines separate."""
    rows = [row for block in blocks for row in block.rows]
    if rows and all(len(row.values) == len(rows) for row in rows):
        return [_Block(rows, blocks[0].above)] if not any(map(_name, blocks[1:])) else blocks
    parted = []
    for block in blocks:
        pieces = list(_paragraphs(block.rows))
        if not all(len(piece) == len(piece[-1].values) > 1 for piece in pieces):
            pieces = [block.rows]
        parted += [_Block(pieces[0], block.above), *map(_Block, pieces[1:])]
    return parted


def _paragraphs(rows: list[Line]) -> Iterator[list[Line]]:
    for _, run in groupby(enumerate(rows), lambda pair: pair[1].number - pair[0]):
        yield [row for _, row in run]


def _side_by_side(blocks: list[_Block]) -> list[list[_Block]]:
    """Gather the parts in which MATLAB, Octave and R print a wide matrix."""
    groups: list[list[_Block]] = []
    for block in blocks:
        if groups and _first_column(block) > 1:
            groups[-1].append(block)
        else:
            groups.append([block])
    return groups


def _first_column(block: _Block) -> int:
    heading = _FIRST_COLUMN.match(block.above[-1].text) if block.above else None
    return int(heading[1] or heading[2]) if heading else 1


def _name(block: _Block) -> str | None:
    names = [match for line in block.above if (match := _NAME.fullmatch(line.text))]
    names = [match for match in names if match[0] != "Array elements ="]
    named = [match[1] or match[2] for match in names if not _FIRST_COLUMN.match(match[0])]
    return named[-1] if named else None


def _titled(parts: list[_Block], titles: list[Line]) -> Written:
    return with_remarks(_matrix(parts), "\n".join(line.text for line in titles))


def _matrix(parts: list[_Block]) -> Written:
    pieces, notes, letters = list[Array](), list[Note](), None
    for part in parts:
        rows, labels, names = without_labels(part.rows, part.above)
        letters = letters or first_letter(
            [row.values for row in rows], [_cells(row) for row in rows]
        )
        _refuse_gaps(rows)
        piece = stacked([row.values for row in rows], [row.place for row in rows])
        columns = sum(earlier.shape[1] for earlier in pieces)
        if _first_column(part) != columns + 1 or (pieces and len(piece) != len(pieces[0])):
            raise InputError(
                f"{part.above[-1].place}: these columns do not continue those before them; paste "
                "the whole printout"
            )
        pieces.append(piece)
        notes += labels
    entries = np.hstack(pieces)
    sole_root(entries)
    return Written(
        entries,
        (*notes, *doubtful_labels(entries, parts[0].rows[0].place)),
        names=names,
        letters=letters,
    )


def _cells(row: Line) -> Callable[[int], str]:
    return lambda index: row.cell_place(row.start + index)


def _noted(item: Found, notes: tuple[Note, ...]) -> Written:
    matrix = item.load()
    return replace(matrix, notes=notes + matrix.notes)


def _is_square(item: Found) -> bool:
    return item.shape is not None and item.shape[0] == item.shape[1]


def _refuse_gaps(rows: list[Line]) -> None:
    """Name an empty cell at either end of a row."""
    start, end = min(row.start for row in rows), max(row.end for row in rows)
    for row in rows:
        if row.start > start or row.end < min(end, row.length):
            place = row.cell_place(start if row.start > start else row.end)
            raise InputError(f"{place}: the cell is empty; write 0 if that is meant")


def _is_mostly_numbers(line: Line) -> bool:
    """Such a line is a faulty row rather than a title, unless it starts like `3 x 3`."""
    words = [word for word in line.words if word]
    return 2 * sum(map(is_number, words)) > len(words) > 1 and not _SIZE.match(line.text)


def _refuse_near_rows(lines: list[Line], numbers: Numbers, model: Line | None) -> None:
    """Name the cell that keeps a line from being a row like `model`."""
    labelled = model is not None and model.label is not None
    for line in lines:
        cells = [word for word in line.words[labelled:] if word]
        is_numeric = 2 * sum(bool(_NUMERIC.match(cell)) for cell in cells) >= max(1, len(cells))
        fits = model is None or line.end >= model.end
        if is_numeric and fits and not _FIRST_COLUMN.match(line.text):
            line.refuse_first_fault(numbers, labelled=labelled)


def _not_square(blocks: list[_Block], matrix: Written) -> InputError:
    rows, columns = matrix.entries.shape
    first, last = blocks[0].rows[0], blocks[-1].rows[-1]
    advice = ""
    if rows == columns + 1:
        advice = f"; {first.place} could be a header or data: remove it if it is a header"
    elif columns == rows + 1:
        advice = "; the first column could be an index or data: remove it if it is an index"
    if columns == 1 and not matrix.letters and abs(matrix.entries).max() >= 10 ** min(rows - 1, 18):
        advice = "; separate the entries of a row by spaces or commas"
    return InputError(
        f"the matrix must be square, but has {counted(rows, 'row')} and "
        f"{counted(columns, 'column')} ({first.place} to {last.place}){advice}"
    )
