"""Find the matrices in lines of cells, among titles, headers and labels.

A line is skipped only if `remarks` finds it harmless, and what remains must be square.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import pluralize
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.elements import single_root_name
from gfgraph.notation.matrices.found_matrices import (
    FoundMatrix,
    ParsedMatrix,
    choice_warning,
    try_loading,
)
from gfgraph.notation.matrices.labels import (
    counting_edge_warnings,
    mark_labels_by_header,
    strip_labels,
    strip_word_column,
)
from gfgraph.notation.matrices.limits import check_matrix_count
from gfgraph.notation.matrices.lines import Line
from gfgraph.notation.matrices.numbers import CellReader, describe_first_letter, is_number
from gfgraph.notation.matrices.remarks import check_non_data_line, check_scalar_stands_alone
from gfgraph.notation.matrices.rows import check_no_operation, skipped_line_notes, stack_rows
from gfgraph.notation.matrices.stated_fields import with_field_from_remarks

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
        """The number of entries in the last row."""
        return len(self.rows[-1].values)


def grid_matrices(lines: Iterable[Line], numbers: CellReader, square: bool) -> list[FoundMatrix]:
    """Return the matrices in the lines of a table or sheet, in order, without headers and labels.

    The list is empty if there are no rows of numbers. A fault within one matrix, such as rows of
    different lengths, may be raised only when that matrix is loaded.

    Args:
        lines: The lines that are not empty, in order, as `make_line` returns them.
        numbers: The reader of cells that was given to `make_line`.
        square: Whether a square matrix is expected. Runs of rows that together make one square are
            then joined.

    Raises:
        InputError: If a line that would be skipped could change the entries, as a scale factor
            does, or if `square` is set and the only matrix is not square.
        LimitError: If there are more than `MAX_MATRICES` runs of rows.
    """
    whole = mark_labels_by_header(list(lines), numbers)
    cut, notes = strip_word_column(whole, numbers)
    if notes:
        with suppress(InputError):  # unless a square is left, the words are faulty entries
            found = _find_matrices(cut, numbers, square)
            if any(map(_is_square, found)):
                return [item.map(partial(_with_first_notes, notes)) for item in found]
    return _find_matrices(whole, numbers, square)


def _find_matrices(lines: list[Line], numbers: CellReader, square: bool) -> list[FoundMatrix]:
    """Return the matrices in `lines`, and refuse any other line that could bear on their entries.

    `numbers` is the reader of cells, and `square` says that a square matrix is expected. Each run
    of rows of numbers gives a matrix, without its labels and with a note on the skipped lines.
    `InputError` is raised for a line such as a scale factor or a faulty row, and, if `square`, for
    a lone table that is not square. More than `MAX_MATRICES` runs raise `LimitError`.
    """
    for line in lines:
        if len(line.values) == 1 and _POSITION.fullmatch(line.label or ""):
            raise InputError(f"{line.place}: a sparse printout omits entries; print full(A)")
    blocks, others = _split_blocks(lines)
    asked = (match[1] for line in others if (match := _ASKED.fullmatch(line.text)))
    names = {"A", *asked, *filter(None, map(_block_name, blocks))}
    first_row = blocks[0].rows[0] if blocks else None
    for line in others:
        check_non_data_line(line, first_row, names)
        is_last = bool(blocks) and line.number > blocks[-1].rows[-1].number
        check_no_operation(line.place, line.text, is_last=is_last)
    is_tiny = sum(len(block.rows) for block in blocks) < 2
    broken = [line for line in others if not line.is_row and (is_tiny or _is_mostly_numbers(line))]
    _check_no_faulty_rows(broken, numbers, first_row)
    if is_tiny:  # any one number is a square, so nothing else would show a lost row
        _check_no_faulty_rows(broken, numbers, None)
        if first_row is not None and len(first_row.values) == 1:
            check_scalar_stands_alone(first_row, others)
    blocks = _regroup_into_squares(blocks) if square else blocks
    check_matrix_count(len(blocks))
    groups = _group_column_parts(blocks)
    found = []
    for index, parts in enumerate(groups):
        load = partial(_assemble_matrix, parts, parts[0].above if groups[1:] else others)
        item = try_loading(_block_name(parts[0]), load)
        found.append(replace(item, warning=_choice_warning(index, groups, others)))
    if square and blocks and not any(_is_square(item) for item in found):
        _check_no_faulty_rows(others, numbers, blocks[0].rows[-1])
        if len(found) == 1:
            raise _not_square_error(blocks, found[0].load())
    notes = skipped_line_notes([(line.place, line.text) for line in others])
    return [item.map(partial(_with_first_notes, notes)) for item in found]


def _choice_warning(index: int, groups: list[list[_Block]], others: list[Line]) -> Note | None:
    """Return a warning that numbers or text were skipped in taking the matrix `groups[index]`.

    The result is None if the matrix has a name, as in `A =`, or if the text has no other rows of
    numbers and no text between the rows of this matrix.

    Args:
        index: The position of the matrix in `groups`, from 0.
        groups: Each matrix of the text, as its blocks of consecutive rows from left to right.
        others: The lines that belong to no block.
    """
    block = groups[index][0]
    if _block_name(block):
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
    skipped = f"{skipped_part} {(rivals or inside)[0].place}"
    return choice_warning(f"{first.place} to {last.place}", skipped, index + 1)


def _split_blocks(lines: Iterable[Line]) -> tuple[list[_Block], list[Line]]:
    """Return the blocks of consecutive rows of numbers in `lines`, and a list of the other lines.

    Rows with labels and rows without make separate blocks. If any block has several rows, then a
    lone row, or a run of settings such as `Field 5`, counts among the other lines. The blocks are
    in order, and each has in `above` the other lines since the block before.
    """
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
    """Return whether these lines are rows of a matrix, unlike one line or `Field 5` settings."""
    first = run[0]
    is_setting = first.label is not None and first.label[0] != "[" and len(run[-1].values) == 1
    return first.is_row and len(run) > 1 and not is_setting


def _regroup_into_squares(blocks: list[_Block]) -> list[_Block]:
    """Join blocks that together make one square, or split blocks at blank lines into squares.

    Blocks are joined only if all their rows make a square and none but the first has a name. A
    block is split only if every piece is a square of at least 2 x 2. Others are returned as they
    are.
    """
    rows = [row for block in blocks for row in block.rows]
    if rows and all(len(row.values) == len(rows) for row in rows):
        return [_Block(rows, blocks[0].above)] if not any(map(_block_name, blocks[1:])) else blocks
    parted = []
    for block in blocks:
        pieces = list(_split_at_gaps(block.rows))
        if not all(len(piece) == len(piece[-1].values) > 1 for piece in pieces):
            pieces = [block.rows]
        parted += [_Block(pieces[0], block.above), *map(_Block, pieces[1:])]
    return parted


def _split_at_gaps(rows: list[Line]) -> Iterator[list[Line]]:
    for _, run in groupby(enumerate(rows), lambda pair: pair[1].number - pair[0]):
        yield [row for _, row in run]


def _group_column_parts(blocks: list[_Block]) -> list[list[_Block]]:
    """Return one list of blocks for each matrix, as MATLAB and R print a wide one in several parts.

    `blocks` are the runs of rows of a text, in order, and they keep that order. One whose heading,
    such as "Columns 9 through 12", starts past column 1 joins the list before it. Any other starts
    a new list.
    """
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


def _block_name(block: _Block) -> str | None:
    """Return the name above a block, as in `A =`, or None if it has none."""
    names = [match for line in block.above if (match := _NAME.fullmatch(line.text))]
    names = [match for match in names if match[0] != "Array elements ="]
    named = [match[1] or match[2] for match in names if not _FIRST_COLUMN.match(match[0])]
    return named[-1] if named else None


def _assemble_matrix(parts: list[_Block], titles: list[Line]) -> ParsedMatrix:
    """Return the matrix made of the blocks of rows `parts`, side by side and without their labels.

    There is at least one part, and each later one has a heading such as "Columns 9 through 12".
    `titles` are the lines of text around the matrix, and any field that they state is recorded.

    Raises:
        InputError: For an empty cell, rows of different lengths, a column that could be labels or
            data, entries in two letters, two fields, or a part that does not continue the columns.
    """
    pieces, notes, letters = list[Array](), list[Note](), None
    for part in parts:
        rows, labels, names = strip_labels(part.rows, part.above)
        places = [row.value_place for row in rows]
        letters = letters or describe_first_letter([row.values for row in rows], places)
        _check_no_empty_ends(rows)
        piece = stack_rows([row.values for row in rows], [row.place for row in rows])
        columns = sum(earlier.shape[1] for earlier in pieces)
        if _first_column(part) != columns + 1 or (pieces and len(piece) != len(pieces[0])):
            raise InputError(
                f"{part.above[-1].place}: these columns do not continue those before them; paste "
                "the whole printout"
            )
        pieces.append(piece)
        notes += labels
    entries = np.hstack(pieces)
    single_root_name(entries)
    notes += counting_edge_warnings(entries, parts[0].rows[0].place)
    matrix = ParsedMatrix(entries, tuple(notes), names=names, letters=letters)
    return with_field_from_remarks(matrix, "\n".join(line.text for line in titles))


def _with_first_notes(notes: tuple[Note, ...], matrix: ParsedMatrix) -> ParsedMatrix:
    return replace(matrix, notes=notes + matrix.notes)


def _is_square(item: FoundMatrix) -> bool:
    return item.shape is not None and item.shape[0] == item.shape[1]


def _check_no_empty_ends(rows: list[Line]) -> None:
    """Raise `InputError` if a row has an empty cell at either end, where others have a number.

    `rows` are one or more lines of numbers. A row that merely has fewer cells passes.
    """
    start, end = min(row.start for row in rows), max(row.end for row in rows)
    for row in rows:
        if row.start > start or row.end < min(end, row.length):
            place = row.cell_place(start if row.start > start else row.end)
            raise InputError(f"{place}: the cell is empty; write 0 if that is meant")


def _is_mostly_numbers(line: Line) -> bool:
    """Return whether most cells are numbers, as in a faulty row, unless it starts like `3 x 3`."""
    words = [word for word in line.words if word]
    return 2 * sum(map(is_number, words)) > len(words) > 1 and not _SIZE.match(line.text)


def _check_no_faulty_rows(lines: list[Line], numbers: CellReader, first_row: Line | None) -> None:
    """Raise `InputError`, naming the cell, if one of the skipped `lines` is a row with a bad entry.

    A line is taken for a row if at least half its cells start like numbers, and its last cell is at
    least as far right as that of `first_row`, a valid row of the table. For None, any length
    counts. An entry is bad if `numbers`, which parses cells, cannot read it.
    """
    labelled = first_row is not None and first_row.label is not None
    for line in lines:
        cells = list(filter(None, line.words[1:] if labelled else line.words))
        is_numeric = 2 * sum(bool(_NUMERIC.match(cell)) for cell in cells) >= max(1, len(cells))
        fits = first_row is None or line.end >= first_row.end
        if is_numeric and fits and not _FIRST_COLUMN.match(line.text):
            line.check_cells_are_integers(numbers, labelled=labelled)


def _not_square_error(blocks: list[_Block], matrix: ParsedMatrix) -> InputError:
    """Return, without raising it, the error that `matrix` is not square, with advice on the cause.

    `blocks` are the one or more runs of rows that it was read from, whose lines the message names.
    """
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
        f"the matrix must be square, but has {pluralize(rows, 'row')} and "
        f"{pluralize(columns, 'column')} ({first.place} to {last.place}){advice}"
    )
