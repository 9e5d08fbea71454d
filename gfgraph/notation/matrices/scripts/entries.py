"""Read the entries of a list: `[1 2; 3 4]`, `[[1, 2], [3, 4]]`, `{{1, 2}, {3, 4}}`, `c(1, 2)`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.field import make_field
from gfgraph.core.numbers.integers import format_value
from gfgraph.notation.matrices.elements import (
    USUAL_ROOT,
    evaluate_gap_elements,
    is_gap_element,
    roots_in,
    single_root_name,
)
from gfgraph.notation.matrices.found_matrices import ParsedMatrix
from gfgraph.notation.matrices.numbers import SHORTENED, TRUTH, CellReader, describe_first_letter
from gfgraph.notation.matrices.rows import stack_rows
from gfgraph.notation.matrices.scripts.constants import entry_text, in_domain, integer
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.scope import FieldGenerator, Scope
from gfgraph.notation.matrices.scripts.syntax import Node, called
from gfgraph.notation.places import prefix_errors

Row = Sequence[Node]

_PADDED = re.compile(r"0[0-9]{2}")
_ENTRY_CALL = re.compile(r"Z\(|Zmod|fmpz|np\.(?:u?int|float)")


def is_literal(node: Node, scope: Scope) -> bool:
    """Return whether `node` is a list, or R's `c(...)`, in which an entry is written out.

    One number, truth value or field element at any depth is enough, so `[[1, x]]` is one, and
    `[A, B]` and a comprehension are not. Names are looked up in `scope`.
    """
    if node.kind != "list" and called(node) != "c":
        return False
    items = node.items if node.kind == "list" else node.children[1:]
    if any(item.kind == "each" for item in items[:1]):
        return False
    return any(_is_entry(item, scope) or is_literal(item, scope) for item in items)


def _is_entry(node: Node, scope: Scope) -> bool:
    """Return whether `node` is a number, a truth value or a field element, or arithmetic on one.

    A name counts if `scope` has a field element for it, but not if it holds an integer. A string
    that ends in a digit counts too, and a list does not.
    """
    if node.kind in ("unary", "binary", "group", "keyword"):
        return any(_is_entry(part, scope) for part in node.children)
    if node.kind == "name":
        variable = scope.lookup(node)
        is_element = variable is not None and isinstance(variable.constant, str | FieldGenerator)
        return is_element if variable else node.text.lower() in TRUTH
    if node.kind == "call":
        return bool(_ENTRY_CALL.match(entry_text(node, scope)))
    return node.kind in ("number", "run") or (node.kind == "string" and node.text[-1:].isdecimal())


def rows_of(node: Node, language: Language) -> list[Row]:
    """Return the entries of a list, or of R's `c(...)`, row by row.

    Each inner list is a row, wherever its lines end. Without inner lists, each line is a row.

    Raises:
        InputError: If the list is shortened with dots, or mixes rows with other things.
    """
    if node.kind == "call":
        return [_flattened(node)]
    items = node.items
    if not any(item.kind == "list" for item in items):
        return [row.children for row in node.children]
    for each in (node, *items):
        if each.text == "..." or ("..." in each.marks and ";" not in node.marks):
            raise InputError(f"line {each.line}: {SHORTENED}")
        if each.kind != "list":
            raise InputError(
                f"line {each.line}: {format_value(entry_text(each, Scope(language)) or ',')} "
                "stands between the rows; give each row its own brackets, and nothing else"
            )
    _check_rows(node, language)
    return [item.items or [Node("junk", "", item.line)] for item in items]


def _check_rows(node: Node, language: Language) -> None:
    """Raise `InputError` unless the inner lists of the list `node` can only be its rows.

    It refuses inner lists that have rows or lists of their own, and lists side by side that
    `language` could take for columns or join into one row.
    """
    joins = language is Language.MATLAB and node.text == "["
    for item in node.items:
        has_rows = ";" in item.marks or (joins and len(item.children) > 1)
        if has_rows or any(entry.kind == "list" for entry in item.items):
            raise InputError(
                f"line {item.line}: this is a list of blocks or of matrices; give one matrix, as "
                "a list of rows"
            )
        if "beside" in node.marks and "," in item.marks and not joins:
            raise InputError(
                f"line {item.line}: lists side by side could be rows or, as in Julia, columns; "
                "give the rows, with commas between them"
            )
    if joins and len(node.items) > len(node.children):
        raise InputError(
            f"line {node.line}: MATLAB joins lists that stand side by side into one row; put "
            "semicolons between the rows"
        )


def _flattened(call: Node) -> list[Node]:
    """Return the entries of R's `c(...)`, with those of any inner `c(...)` in their place."""
    items = [item.children[0] if item.kind == "keyword" else item for item in call.children[1:]]
    parts = (_flattened(item) if called(item) == "c" else [item] for item in items)
    return [entry for part in parts for entry in part]


def entries_of(rows: Sequence[Row], scope: Scope) -> ParsedMatrix:
    """Return the matrix whose entries are the expressions in `rows`, with any field they state.

    `rows` holds at least one row, each a list of one or more syntax nodes, and names are looked up
    in `scope`. Integers are not reduced, GAP's elements such as `Z(4)` become integers, and an
    entry such as `a+1` stays text. More than `MAX_DIMENSION` rows and columns raise `LimitError`.

    Raises:
        InputError: If an entry is no integer and no element of a field, or the rows differ in
            length.
    """
    cells = [[cell for item in row for cell in _cells(item, scope)] for row in rows]
    distinct = {cell for row in cells for cell in row}
    line = rows[0][0].line
    for cell in filter(_PADDED.fullmatch, sorted(distinct)):
        raise InputError(
            f"line {line}: {format_value(cell)} could follow a thousands separator; write integers "
            "without separators or leading zeros"
        )
    words = [cell for cell in distinct if not cell.isdecimal()]
    elements = [cell for cell in words if is_gap_element(cell)]
    numbers = CellReader()
    places = [partial(_describe_place, row, i, scope) for i, row in enumerate(rows, 1)]
    numbers.update({cell: cell for cell in words if _is_in_generator(cell, scope)})
    stated = None
    if elements:
        with prefix_errors(f"line {line}"):
            stated, values = evaluate_gap_elements(elements)
        numbers.update(values)
        if stated.modulus:  # an integer among them is a multiple of 1
            prime = make_field(stated.field).characteristic
            integers = (cell for cell in distinct if re.fullmatch("-?[0-9]{1,99}", cell))
            numbers.update({cell: int(cell) % prime for cell in integers})
    values_by_row = [numbers.row(row, place) for row, place in zip(cells, places, strict=True)]
    names = [f"row {i} (line {row[0].line})" for i, row in enumerate(rows, 1)]
    entries = stack_rows(values_by_row, names)
    if stated:
        return replace(stated, entries=entries)
    is_typed = scope.language is Language.MATLAB and any("0x" in cell.lower() for cell in words)
    are_bytes = (isinstance(entry, np.integer) and 0 <= entry < 256 for entry in entries.flat)
    if is_typed and not all(are_bytes):  # uint8 saturates
        raise InputError(f"line {line}: hexadecimal entries set the type; write decimal ones")
    with prefix_errors(f"line {line}"):
        root = single_root_name(entries)
    if root is None:
        return ParsedMatrix(entries)
    written = ParsedMatrix(entries, letters=describe_first_letter(values_by_row, places))
    declared = scope[root].constant if root in scope else None
    return in_domain(written, declared.domain) if isinstance(declared, FieldGenerator) else written


def _is_in_generator(cell: str, scope: Scope) -> bool:
    """Return whether the text of an entry is written in a field's generator, as `a + 1` is.

    Each name in `cell` must be a variable of `scope` that holds a generator, or else be unset and a
    usual name for one, such as a or z. A cell without a name gives False.
    """
    roots = roots_in(cell)
    return bool(roots) and all(
        isinstance(scope[root].constant, FieldGenerator)
        if root in scope
        else USUAL_ROOT.fullmatch(root)
        for root in roots
    )


def _cells(item: Node, scope: Scope) -> list[str]:
    """Return the text of each entry that `item`, one syntax node in a row of a matrix, stands for.

    That is mostly one text. A node of the kind "run" holds many numbers, and R's `1:4` gives four.
    A range whose ends are not known from `scope`, or that has more than `MAX_DIMENSION` entries,
    stays one text.
    """
    if item.kind == "run":
        return item.text.replace(",", " ").split()
    if scope.language is Language.R and item.kind == "binary" and item.text == ":":
        first, last = (integer(n, scope) if n.kind != "binary" else None for n in item.children)
        if first is not None and last is not None and abs(last - first) < MAX_DIMENSION:
            step = 1 if first <= last else -1
            return list(map(str, range(first, last + step, step)))
    return [entry_text(item, scope)]


def _describe_place(row: Row, number: int, scope: Scope, index: int) -> str:
    """Return "line L, row R, cell C" for an entry of a matrix in a script, for use in a message.

    `row` holds the syntax nodes of row `number`, counted from 1. `index` counts its entries from 0,
    where one node such as R's `1:4` may give several; `scope` has the variables for that.
    """
    left = index
    for item in row:
        left -= len(_cells(item, scope))
        if left < 0:
            break
    return f"line {item.line}, row {number}, cell {index + 1}"
