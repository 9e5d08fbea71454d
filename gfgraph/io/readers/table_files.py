"""Read a map from a table of values, a truth table or a logical matrix."""

from __future__ import annotations

import re
from bisect import bisect
from itertools import pairwise, product
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value, parse_integer, pluralize
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.latex_context import check_text_after, check_text_before
from gfgraph.notation.matrices.limits import MAX_LINES
from gfgraph.notation.matrices.lines import Line
from gfgraph.notation.matrices.numbers import CellReader, is_number, plain_characters
from gfgraph.notation.matrices.rows import skipped_line_notes
from gfgraph.notation.matrices.tables import table_lines

_LONGEST_ROW = 500  # characters on average; a faulty large matrix is not read a second time
_INDEX_HEADINGS = ("#", "id", "index", "no", "row")
_ARROW = re.compile(r"\|?--?>|=>|[→↦⟶⟼]")
_NEXT = re.compile(
    r"(?i)(?<![a-z])(?:next|new|succ(?:essor)?|out(?:put)?|image|after)(?![a-z])"
    r"|^f\b|^f_|^\w+(?=[(\[]x[)\]]$)|(?:t|\b[kn]) ?\+ ?1|['′’*+⁺]$"
)
_PRESENT = re.compile(r"(?i)[(\[_]t[)\]]?$|\([kn]\)$|(?<![a-z])(?:current|old|now)(?![a-z])")
_DELTA = re.compile(
    r"(?:\\?[Dd]elta|δ) ?_? ?\{?(?P<size>[0-9₀-₉]+(?:\^\{?[0-9]+\}?)?)\}?\s*+(?:\\left|\\[Bb]igl?)?"
    r"\s*\[(?P<entries>[^][]*)\]"
)
_LATEX_SPACE = re.compile(r"\\(?:q?quad|right|[Bb]igr?|[hm]space\{.*?\}|[ ,;:!\\])|[~&,;]")
_FORMULA_BREAK = re.compile(r"(?<![-+*=⋉⊗\s])(?<!times)[ \t]*+\n(?![ \t]*+[-+*^⋉⊗\\])")
"""A line end with no operator beside it, which parts a formula from a title or a remark."""
_FROM_ONE = "The file numbers the states from 1, and gfgraph from 0: its state k is k - 1 here."


def read_table(text: str, order: int | None) -> dict[str, Any] | None:
    """Return the arguments of `Network` for a text that lists a map, or None if it seems not to.

    It is asked only where the text holds no matrix. A table that lacks or repeats a few states, or
    has a faulty row, raises `InputError`. `order` is the size of the field or ring that the user
    gave, or None.

    The key "table" has the index, from 0, of each state's successor. There are also "notes" and,
    for states of several coordinates, "names" and, if `order` is None, the "field" or "ring" that
    the rows imply. Apart from a logical matrix δ_n[...], a text of more than `MAX_LINES` lines, or
    of very long ones, gives None.
    """
    text = plain_characters(text)
    if logical := _read_logical_matrix(re.sub("[%#].*", "", text)):
        return logical
    count = text.count("\n") + 1
    if count > MAX_LINES or len(text) > count * _LONGEST_ROW:
        return None
    lines = table_lines(_spread_states(text))
    rows = [line for line in lines if line.is_row and line.label is None]
    if len(rows) < 2:
        return None
    titles = [line for line in lines if line.number < rows[0].number]
    width = len(rows[len(rows) // 2].values)
    full = [row for row in rows if len(row.values) == width]
    entries = np.array([row.values for row in full])
    heading = max(reversed(titles), key=_marks_successors, default=None)
    header = heading.words if heading else []
    has_index = len(header) == width - 1 or (header and header[0].lower() in _INDEX_HEADINGS)
    if width % 2 and has_index and (np.diff(entries[:, 0]) == 1).all():
        entries, header = entries[:, 1:], header[1 - width :]
    if entries.shape[1] % 2 or not entries.size:
        return None
    names, columns = _pair_columns(header, entries.shape[1])
    table = _Table(entries[:, columns], [row.place for row in full], order)
    if not table.lists_most_states():
        return None
    others = [line for line in lines if not line.is_row or line.label or len(line.values) != width]
    for line in others:
        numbers = sum(map(is_number, line.words))
        is_below = line.number > rows[0].number
        if 2 * numbers > len(line.words) or (is_below and any(map(is_number, line.words[:2]))):
            line.check_cells_are_integers(CellReader(), labelled=False)
            raise InputError(f"{line.place}: the other rows have {pluralize(width, 'number')}")
    remarks = [line for line in others if not (names and line is heading)]
    notes = list(skipped_line_notes([(line.place, line.text) for line in remarks]))
    if table.is_from_one:
        notes.append(Note("states_from_one", _FROM_ONE, warning=True))
    keys = {"table": table.successors(), "notes": notes}
    if table.width > 1:
        keys["names"] = names
        if order is None:
            keys["field" if table.base == 2 else "ring"] = table.base
    return keys


class _Table:
    """Rows that each hold the coordinates of a state, and then those of its successor.

    Args:
        entries: The rows.
        places: The words that name each row in a message, such as "line 3".
        order: The number of values of a coordinate, if the user gave a field or ring.
    """

    def __init__(self, entries: Array, places: list[str], order: int | None) -> None:
        self.width, self._places, self._order = entries.shape[1] // 2, places, order
        self.base = max(2, round(len(entries) ** (1 / self.width)))
        self.is_from_one = bool(
            self.width == 1 and entries.min() == 1 and order in (None, len(entries))
        )
        self._entries = entries - 1 if self.is_from_one else entries

    def lists_most_states(self) -> bool:
        """Return whether 3/4 of all states have a row, which is unlikely in other tables."""
        states = self._entries[:, : self.width]
        possible = states[((states >= 0) & (states < self.base)).all(axis=1)]
        return bool(4 * len(set(map(tuple, possible.tolist()))) >= 3 * self.base**self.width)

    def successors(self) -> Array:
        """Return an integer array whose entry i is the index of the successor of state i.

        States count from 0, with the first coordinate most significant. A state that has no row or
        two, or an entry out of range, raises `InputError`, which names the row.
        """
        base = self._order or self.base
        if self.width == 1:  # 16 values over GF(2) are states of four coordinates
            listed = self._entries[:, 0]
            base = max(base, self.base, int(listed[listed < 2 * self.base].max()) + 1)
        rows: dict[tuple[int, ...], int] = {}
        for row, state in enumerate(map(tuple, self._entries[:, : self.width].tolist())):
            if rows.setdefault(state, row) != row:
                earlier = self._places[rows[state]]
                raise self._error(row, f"the state {self._text(state)} is already on {earlier}")
        for row, column in np.argwhere((self._entries < 0) | (self._entries >= base))[:1].tolist():
            entry, least, most = (
                self._text([n]) for n in (self._entries[row, column], 0, base - 1)
            )
            raise self._error(row, f"{entry} is out of the range {least} to {most}")
        states = sorted(rows)
        for state in product(range(min(base, len(rows) + 1)), repeat=self.width):
            if state not in rows:
                index = bisect(states, state)
                side = "follow" if index == len(rows) else "precede"
                cause = f"the state {self._text(state)} has no row, which would {side} this one"
                raise self._error(rows[states[min(index, len(rows) - 1)]], cause)
        images = self._entries[[rows[state] for state in states], self.width :].astype(np.int64)
        return np.asarray(np.ravel_multi_index(tuple(images.T), (base,) * self.width))

    def _text(self, state: Any) -> str:
        return " ".join(format_value(int(value) + self.is_from_one) for value in state)

    def _error(self, row: int, cause: str) -> InputError:
        return InputError(
            f"{self._places[row]}: {cause}. The table is no square matrix, so it was read as "
            "states and their successors"
        )


def _spread_states(text: str) -> str:
    """Return the text of a table with each coordinate of its states as a separate word.

    A row such as `(0, 1) -> (1, 1)` or `01 11` becomes `0 1 1 1`, apart from spacing. Words of
    digits are split only if all have one length, some start with 00 and some not with 0, and none
    has a 9. Other lines stay as they are.
    """
    lines = [
        re.sub(r"[][(),]", " ", _ARROW.sub(" ", line)) if _ARROW.search(line) else line
        for line in text.split("\n")
    ]
    pairs = [re.fullmatch(r"[^\w#%]*+([0-9]++)[^\w.]++([0-9]++)\W*", line) for line in lines]
    words = {word for pair in pairs if pair for word in pair.groups()}
    # Decimal numbers with leading zeros either reach a 9, or all start with 0.
    is_packed = len(set(map(len, words))) == 1 and len({word[0] for word in words}) > 1
    if is_packed and min(words).startswith("00") and not any("9" in word for word in words):
        for at, pair in enumerate(pairs):
            lines[at] = " ".join(pair[1] + pair[2]) if pair else lines[at]
    return "\n".join(lines)


def _marks_successors(header: Line) -> bool:
    """Return whether half of a line's words are headings such as `a'` or `next_a`."""
    return 2 * sum(bool(_NEXT.search(word)) for word in header.words) == len(header.words)


def _pair_columns(header: list[str], count: int) -> tuple[list[str] | None, list[int]]:
    """Return the coordinates' names, and the column order that has a state, then its successor.

    The table has an even number `count` of columns, with the headings `header`. The order is a
    permutation of 0 to `count - 1`: the state's columns, and then the matching ones of its
    successor. Headings such as `a'` or `next_a` mark the successor's columns. They are matched by
    name, or else as in `a` and `A`, or as in `x1` and `y1`, or else by position.

    Unless there are `count` headings, the columns stay in order and the names are None. They are
    also None if one is empty or repeated.
    """
    half, columns = count // 2, list(range(count))
    if len(header) != count:
        return None, columns
    marks = [bool(_NEXT.search(word)) for word in header]
    if sum(marks) == half:
        columns.sort(key=marks.__getitem__)
    names = [_PRESENT.sub("", header[k]).strip("_ .") or header[k] for k in columns[:half]]
    stems = [re.sub(r"[\W_]", "", _PRESENT.sub("", _NEXT.sub("", word))) for word in header]
    for keys in (stems, [stem.lower() for stem in stems], [re.sub(r"\D", "", s) for s in stems]):
        successors = {keys[column]: column for column in columns[half:]}
        if sorted(successors) == sorted(keys[column] for column in columns[:half]):
            columns[half:] = [successors[keys[column]] for column in columns[:half]]
            break
    return names if len(set(names)) == half and all(names) else None, columns


def square_table_warning(text: str) -> Note | None:
    """Return a warning that a table which was read as a square matrix is headed like a truth table.

    `text` is the whole file, and such a header is `a,b,a',b'`. Without one the result is None, as
    it is for a `text` of 1,000 characters or more. That the table is square is not checked here.
    """
    lines = table_lines(plain_characters(text)) if len(text) < 1_000 else []
    for header, row in pairwise(lines):
        if len(header.words) == len(row.values) and _marks_successors(header):
            message = (
                f"The table under {header.place} is square, and was read as a matrix. If each row "
                "is a state and its successor, write -> between the two."
            )
            return Note("table_as_matrix", message, warning=True)
    return None


def _read_logical_matrix(text: str) -> dict[str, Any] | None:
    """Return the arguments of `Network` for a text with δ_n[...], or None if it has none.

    Entry k of the list is the successor of state k, both from 1; the key "table" counts them from
    0. `InputError` is raised for several such matrices, one inside a longer formula, or a list that
    is not n entries from 1 to n.
    """
    found = list(_DELTA.finditer(text))
    if not found:
        return None
    last, before = found[-1], text[: found[-1].start()]
    place = f"line {before.count(chr(10)) + 1}"
    alone = InputError(f"{place}: give one logical matrix alone; gfgraph does not combine them")
    try:
        check_text_before(_FORMULA_BREAK.split(before[-300:])[-1])
        check_text_after(_FORMULA_BREAK.split(text[last.end() : last.end() + 2_000])[0])
    except InputError:
        raise alone from None
    if len(found) > 1:
        raise alone
    digits = last["size"].translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "{}"))
    size = parse_integer(digits, f"{place}: the size")
    cells = _LATEX_SPACE.sub(" ", last["entries"]).split()
    if len(cells) != size or not size:
        raise InputError(
            f"{place}: a logical matrix on {format_value(size)} states needs as many entries, not "
            f"{len(cells):,}; one with control inputs is not supported"
        )
    entries = CellReader().row(cells, lambda index: f"{place}, entry {index + 1}")
    for index, entry in enumerate(entries):
        if not 1 <= entry <= size:
            raise InputError(f"{place}, entry {index + 1}: {entry} is out of the range 1 to {size}")
    return {"table": entries - 1, "notes": [Note("states_from_one", _FROM_ONE)]}
