"""Find the matrices in LaTeX source."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial, reduce
from itertools import islice

from gfgraph.core.errors import InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.notation.matrices.elements import single_root_name
from gfgraph.notation.matrices.found_matrices import (
    FieldMention,
    FoundMatrix,
    ParsedMatrix,
    choose_matrix,
    try_loading,
    with_choice_warnings,
)
from gfgraph.notation.matrices.grid import grid_matrices
from gfgraph.notation.matrices.latex_context import apply_text_after, check_text_before
from gfgraph.notation.matrices.latex_markup import (
    DECORATION,
    EDGE,
    GROUP,
    OPTION,
    ROW_END,
    strip_layout,
)
from gfgraph.notation.matrices.limits import MAX_MATRICES, check_matrix_count
from gfgraph.notation.matrices.lines import make_line
from gfgraph.notation.matrices.numbers import (
    CellReader,
    describe_first_letter,
    name_cell,
    parse_int64_table,
)
from gfgraph.notation.matrices.rows import stack_rows
from gfgraph.notation.matrices.stated_fields import (
    mentions_in,
    with_field_from_remarks,
    with_stated_ring,
    without_markup,
)
from gfgraph.notation.places import prefix_errors

_BARE_ROW = re.compile(r"&[^&\n]{0,99}\\(?:\\|cr)")
_COMMENT = re.compile(r"(\\[\\%])|%.*")
_GROUPING = str.maketrans("{}$\n", "    ")
_LAW = re.compile(
    r"(?:=|\\equiv) ?([A-Z]) ?(?:\\cdot ?)?x ?(?:\([^()]{1,9}\)|_ ?\w ?;?)? ?\(? ?\\?[pb]?mod ?"
    r"([1-9][0-9]{0,400}+)(?! ?\^)"
)
_NAME = re.compile(r"([A-Za-z](?:_?\w{1,9})?) ?(?:&|:)?=[^=]*$")


def is_latex(text: str) -> bool:
    r"""Return whether `text` has a LaTeX matrix environment, or rows parted by `&` and `\\`."""
    return "\\" in text and bool(EDGE.search(text) or _BARE_ROW.search(text))


def latex_matrices(text: str, square: bool) -> list[FoundMatrix]:
    """Return a matrix for each matrix, array or tabular environment in the LaTeX `text`, in order.

    Without any environment, the whole text is read as the rows of one matrix. Comments are ignored.
    `square` says that a square matrix is expected, which helps to tell it from its labels.

    A matrix is named by an `A =` before it, and transposed by a `^T` after it. It gets the field or
    ring that directly follows it, or that an equation such as "x' = A x mod 7" or a setting such as
    `field=7` states. Fields that the prose only names become its `mentions`, which can contradict a
    field but never supply one. An unnamed square gets a warning if another matrix is neither square
    nor a vector.

    Raises:
        InputError: If an environment is not paired. A fault in a matrix's entries, or arithmetic on
            it, is raised only when that matrix is loaded.
        LimitError: If there are more than `MAX_MATRICES` matrices.
    """
    if "%" in text:
        text = _COMMENT.sub(lambda match: match[1] or "", text)
    found, lines, line, position = [], [], 1, 0
    environments = list(islice(_environments(text), MAX_MATRICES + 1))
    check_matrix_count(len(environments))
    edges = [0, *(at for begin, end, _ in environments for at in (begin.start(), end.end())), None]
    prose = " ".join(text[start:stop] for start, stop in zip(edges[::2], edges[1::2], strict=True))
    fields = tuple(mention for mention in mentions_in(prose) if not mention.is_ring)
    laws = _LAW.findall(without_markup(prose)) if "mod" in prose else []
    for begin, end, is_nested in environments:
        line += text.count("\n", position, begin.start())
        before = text[max(position, begin.start() - 300) : begin.start()]
        position = begin.start()
        name = _NAME.search(strip_layout(before, keep_dollars=True).replace("_ ", "_"))
        load = partial(_parse_environment, text, begin, end, line, is_nested, square)
        item = try_loading(name[1] if name else None, load)
        if item.shape is None and text.find("&", begin.end(), end.start()) < 0:
            height = sum(1 for _ in _split_rows(text[begin.end() : end.start()], line))
            item = replace(item, shape=(height, 1))  # a column of symbols is no rival to A
        start, stop = max(0, begin.start() - 300), end.end()
        above = text[start : begin.start()].split("\n\n")[-1]
        below = text[stop : stop + 2_000].split("\n\n")[0]
        moduli = [size for matrix, size in laws if name and matrix == name[1]]
        found.append(item.map(partial(_with_field_from_prose, f"{above} {below}", fields, moduli)))
        lines.append(line)
    return with_choice_warnings(found, lines) or [
        try_loading(None, partial(_parse_entries, text, 1))
    ]


def _with_field_from_prose(
    paragraph: str, fields: tuple[FieldMention, ...], moduli: list[str], matrix: ParsedMatrix
) -> ParsedMatrix:
    """Return `matrix` with what a LaTeX document says of its field or ring.

    Args:
        paragraph: The text just before and after the matrix. A setting such as `field=7` in it sets
            the field, and a field that it only names is added to the matrix's `mentions`.
        fields: The fields that the whole document names, which are added to `mentions` too.
        moduli: The text of each n in an equation such as "x' = A x mod n" about this matrix. It
            sets the field if n is prime, and otherwise the ring.
        matrix: The matrix as it was read.

    Raises:
        InputError: If two different fields or rings are set.
    """
    matrix = reduce(with_stated_ring, dict.fromkeys(moduli), matrix)
    matrix = with_field_from_remarks(matrix, paragraph)
    return replace(matrix, mentions=matrix.mentions + fields)


def _environments(text: str) -> Iterator[tuple[re.Match[str], re.Match[str], bool]]:
    r"""Yield the `\begin` and `\end` of each outermost matrix, and whether it holds another.

    They are matches of `EDGE` in `text`. One without a partner of the same name raises
    `InputError`.
    """
    opened: list[re.Match[str]] = []
    is_nested = False
    for edge in EDGE.finditer(text):
        if edge[1] == "begin":
            is_nested = bool(opened)
            opened.append(edge)
        elif not opened or opened[-1][2] != edge[2]:
            raise _unpaired_error(text, edge)
        elif len(opened) == 1:
            yield opened.pop(), edge, is_nested
        else:
            opened.pop()
    if opened:
        raise _unpaired_error(text, opened[0])


def _unpaired_error(text: str, edge: re.Match[str]) -> InputError:
    line = text.count("\n", 0, edge.start()) + 1
    partner = "\\end" if edge[1] == "begin" else "\\begin"
    return InputError(f"line {line}: {edge[0]} has no matching {partner}")


def _parse_environment(
    text: str, begin: re.Match[str], end: re.Match[str], line: int, is_nested: bool, square: bool
) -> ParsedMatrix:
    r"""Return the matrix in one environment, and refuse any arithmetic on it before or after.

    A transpose or a field such as `\pmod 7` just after it is applied. Arithmetic, a nested matrix
    and faulty entries raise `InputError`. The text around a `tabular` outside a formula is not
    examined.

    Args:
        text: The whole document.
        begin: The match of its `\begin{...}` in `text`.
        end: The match of its `\end{...}`.
        line: The line of `begin`, from 1.
        is_nested: Whether it holds another matrix, which is refused.
        square: Whether a square matrix is expected.
    """
    if is_nested:
        raise InputError(f"line {line}: the matrix is made of blocks; write it as one matrix")
    body, is_table = text[begin.end() : end.start()], not begin[2].endswith("atrix")
    columns = re.match(rf"{OPTION}\s*{GROUP}" if is_table else OPTION, body)
    start = columns.end() if columns else 0
    first_line = line + body.count("\n", 0, start)
    parse = partial(_parse_table, square=square) if is_table else _parse_entries
    matrix = parse(body[start:], first_line)
    before = text[max(0, begin.start() - 300) : begin.start()]
    is_in_formula = strip_layout(before).endswith(("(", "[", "="))
    if begin[2] == "tabular" and not is_in_formula:
        return matrix
    with prefix_errors(f"line {line}"):
        check_text_before(before)
    with prefix_errors(f"line {line + body.count(chr(10))}"):
        return apply_text_after(matrix, text[end.end() : end.end() + 2_000])


def _split_rows(body: str, line: int) -> Iterator[tuple[int, str]]:
    """Yield the line number and the bare text of each row of a `body` that starts at `line`.

    `body` is the LaTeX inside a matrix environment. A row keeps its `&` signs, but loses spacing
    and font macros, braces and dollars. Empty rows are left out.
    """
    for row in ROW_END.split(body):
        first = line + row.count("\n", 0, len(row) - len(row.lstrip()))
        line += row.count("\n")
        if "\\" in row or "~" in row:
            row = DECORATION.sub(" ", row)
        row = row.translate(_GROUPING)
        if row and not row.isspace():
            yield first, row


def _parse_entries(body: str, line: int) -> ParsedMatrix:
    r"""Return the matrix in `body`, LaTeX rows such as `1 & 2 \\ 3 & 4` that start in line `line`.

    Every cell is taken for an entry, and one such as `a+1` stays text.

    Raises:
        InputError: For an empty body, a cell that is no entry, rows of different lengths, or
            entries in two different letters.
        LimitError: If there are more than `MAX_DIMENSION` rows and as many columns.
    """
    written = list(_split_rows(body, line))
    if not written:
        raise InputError(f"line {line}: the matrix has no entries")
    is_small = len(written) <= MAX_DIMENSION and written[0][1].count("&") < MAX_DIMENSION
    if is_small and (entries := parse_int64_table([row for _, row in written], "&")) is not None:
        return ParsedMatrix(entries)
    numbers, rows, cells, places = CellReader(takes_letters=True), [], [], []
    for number, (at, row) in enumerate(written, 1):
        cells.append(partial(name_cell, f"line {at}, row {number}"))
        rows.append(numbers.row(row.split("&"), cells[-1]))
        places.append(f"row {number} (line {at})")
    entries = stack_rows(rows, places)
    with prefix_errors(f"line {line}"):
        single_root_name(entries)
    return ParsedMatrix(entries, letters=describe_first_letter(rows, cells))


def _parse_table(body: str, line: int, square: bool) -> ParsedMatrix:
    """Return the matrix in `body`, the LaTeX rows of an `array` or `tabular`, without any labels.

    `body` starts after the column specification, in line number `line`. Every cell is first taken
    for an entry. If that fails, a header and a column of labels are removed, and if `square` is
    set, what is left must be square. If neither reading works, the `InputError` of the first is
    raised.
    """
    bare = try_loading(None, partial(_parse_entries, body, line))
    if bare.shape is None or (bare.load().letters and bare.shape[0] != bare.shape[1]):
        numbers = CellReader()
        lines = (make_line(at, row.split("&"), numbers) for at, row in _split_rows(body, line))
        with suppress(InputError):
            return choose_matrix(grid_matrices(filter(None, lines), numbers, square), None)
    return bare.load()
