"""Tell the titles and remarks around a table from the lines that bear on its entries."""

from __future__ import annotations

import re
from collections.abc import Collection

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.notation.matrices.lines import Line
from gfgraph.notation.matrices.numbers import ELLIPSIS, SHORTENED, is_number
from gfgraph.notation.matrices.rows import NO_ARITHMETIC

_SCALE = re.compile(r"(?:.*= )?[-+0-9.e]+ ?[*×]|.*= ?-|A ?= ?-?[0-9]+|Common scale factor.*")
_DERIVED = re.compile(r"(?:\w+(?:\^[^(\s]\S*|['ᵀ]|⁻¹)|(?:inv|transpose)\(\w+\)) ?=")
_OCTAVE_LAYOUT = re.compile(r"# type: .*(?:sparse|diagonal|permutation|range)")
_ASSIGNMENT = re.compile(
    r"(?:\S{1,6}[>:] |>+ ?)?(?:\w+\((?=\w+\) ?<-))?(?P<name>\w+)\)?(?P<index>[(\[].*?[)\]])? ?"
    r"(?P<sign>[-+*/:]?=|<-)(?!=) ?(?P<value>.+)"
)
_RULE = re.compile(r"[&|!~]|^targets,? +f[au]|(?:=|->|<-).*[^\W\d]|^\w+,")


def check_non_data_line(line: Line, first: Line | None, names: Collection[str]) -> None:
    """Raise `InputError` for a line outside a table that changes what its rows mean.

    That is a scale factor, a heading such as `A^T =`, an Octave type that omits entries, an
    ellipsis, a later assignment to a matrix, or a row with marks such as `?` for numbers.

    Args:
        line: The line that would be skipped.
        first: The first row of numbers in the text, or None if there is none.
        names: The names of the text's matrices, to which a later line must not assign.
    """
    if _SCALE.fullmatch(line.text):
        raise InputError(
            f"{line.place}: {format_value(line.text)} scales the entries; {NO_ARITHMETIC}"
        )
    if _DERIVED.fullmatch(line.text):
        raise InputError(
            f"{line.place}: {format_value(line.text)} is more than a name; write `A =` above the "
            "entries of the matrix to analyze"
        )
    if _OCTAVE_LAYOUT.match(line.text):
        raise InputError(f"{line.place}: this type does not list every entry; save full(A)")
    dots = [index for index, cell in enumerate(line.cells) if ELLIPSIS.fullmatch(cell.strip())]
    if dots and (len(dots) > 1 or len(line.cells) == 1 or any(map(is_number, line.cells))):
        raise InputError(f"{line.cell_place(dots[0])}: {SHORTENED}")
    if first is not None and not line.is_row:
        _check_no_assignment(line, names, is_later=line.number > first.number)
        _check_no_placeholders(line, len(first.values))


def _check_no_placeholders(line: Line, width: int) -> None:
    """Raise `InputError` for a line of `width` cells that are numbers and marks such as `?`.

    The marks are `.`, `-`, `?` and `*`, and there must be at least one. A line of stars alone
    passes, as does any line if `width` is 1.
    """
    words = line.words
    marks = [index for index, word in enumerate(words) if word in (".", "-", "?", "*")]
    is_row = len(marks) + sum(map(is_number, words)) == len(words) == width > 1
    if marks and is_row and {*words} != {"*"}:
        raise InputError(
            f"{line.cell_place(line.first + marks[0])}: {format_value(words[marks[0]])} is not an "
            "integer; write 0 if that is meant"
        )


def _check_no_assignment(line: Line, names: Collection[str], *, is_later: bool) -> None:
    """Raise `InputError` if the text of `line` changes a matrix whose name is in `names`.

    Examples are `A(1,2) = 0`, `A += 1` and `A = A'`. `is_later` says that the line is below the
    first row of numbers. If it is false, nothing is checked, since `A = L + I` above the rows only
    says where they come from.
    """
    match = _ASSIGNMENT.match(line.text) if is_later else None
    if match is None or match["value"].startswith("GF(2"):
        return
    used = set(re.findall(r"\w+", match["value"]))
    is_change = match["index"] or match["sign"] not in ("=", ":=", "<-") or used & {*names}
    if match["name"] in names and (is_change or "(" in line.text.partition("<-")[0]):
        raise InputError(f"{line.place} changes {match['name']}; {NO_ARITHMETIC}")


def check_scalar_stands_alone(row: Line, others: list[Line]) -> None:
    """Raise `InputError` unless all the text around a 1 x 1 matrix is titles and remarks.

    `row` is the line with that one number, and `others` are the text's other lines. One that looks
    like an update rule, such as `x = y & z`, or like a list of cells is refused. Without this
    check, any text with a single number in it would pass for a square matrix.
    """
    for line in others:
        is_title = line.number < row.number and not _RULE.search(line.text.removesuffix("="))
        is_listed = not line.is_spaced and len(line.words) > 1
        is_header = row.label is not None and line.words[-1] == row.label
        is_rival = row.label is not None or is_listed
        is_remark = line.number > row.number and not _RULE.search(line.text) and not is_rival
        if not (is_remark or (is_title and (is_header or not is_listed))):
            raise InputError(
                f"{line.place}: {format_value(line.text)} is neither a row of numbers nor a title, "
                f"and only {row.place} holds a number; if these are rules, save them as .bnet or "
                ".rules"
            )
