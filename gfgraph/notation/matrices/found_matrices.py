"""The matrices that a file holds, and the choice of one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value, pluralize
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array

CONWAY = "conway"
"""Stands for the Conway polynomial as the modulus of a matrix's field."""
UNKNOWN_MODULUS = "unread"
"""Stands for a modulus that the text has, but that gfgraph could not read."""


class FieldMention(NamedTuple):
    """A field or a modulus that the prose near a matrix names."""

    size: str
    """The number of elements, as it is written: "7" or "2^8"."""
    is_ring: bool
    """Whether the text says "mod", which names a field only for a prime."""


@dataclass(frozen=True)
class ParsedMatrix:
    """A matrix as a file gives it, not yet reduced, and what the file says about its field."""

    entries: Array
    notes: tuple[Note, ...] = ()
    field: str | None = None
    """The size of the field, where the file states one."""
    modulus: str | None = None
    """The polynomial that the entries rest on: its text, `CONWAY` or `UNKNOWN_MODULUS`."""
    extends: bool = False
    """Whether the stated field is a prime field, for which any extension may stand."""
    counts_ones: bool = False
    """Whether the entry n means 1 + ... + 1, as in Sage, rather than a polynomial."""
    mentions: tuple[FieldMention, ...] = ()
    """Fields that nearby prose names. They can contradict a field, but never supply one."""
    ring: str | None = None
    """The n of a stated "mod n", where n is no prime."""
    names: tuple[str, ...] | None = None
    """The labels of the rows or the columns."""
    letters: str | None = None
    """Where some entries are still text, such as `a+1`: the place and the text of the first."""
    has_letters_aside: bool = False
    """Whether letters skipped as labels could be entries of a larger square over GF(p^k)."""

    def with_notes(self, *notes: Note) -> ParsedMatrix:
        """Return a copy with these notes after its own."""
        return replace(self, notes=(*self.notes, *notes))


@dataclass(frozen=True)
class FoundMatrix:
    """One of a file's matrices, not yet loaded. A fault in it matters only once it is chosen."""

    name: str | None
    """What the file calls the matrix, or None."""
    shape: tuple[int, ...] | None
    """None when the matrix is too faulty to have one."""
    load: Callable[[], ParsedMatrix]
    """Returns the matrix, or raises the error that says what is wrong with it."""
    aliases: tuple[str, ...] = ()
    """Other names by which it can be picked."""
    doubt: str | None = None
    """The message with which it is refused unless it is picked, or None."""
    warning: Note | None = None
    """The warning that it gets when it is taken without being picked."""

    def map(self, change: Callable[[ParsedMatrix], ParsedMatrix]) -> FoundMatrix:
        """Return a copy that applies `change` to the matrix when it is loaded."""
        return replace(self, load=lambda: change(self.load()))


def try_loading(name: str | None, load: Callable[[], ParsedMatrix]) -> FoundMatrix:
    """Call `load` now, and return a `FoundMatrix` called `name` that gives its result when loaded.

    If `load` raises `InputError`, the result has the shape None and raises that error only when it
    is loaded. Any other error, such as a `LimitError`, is raised at once.
    """
    try:
        matrix = load()
    except InputError as error:
        return faulty_matrix(name, error)
    return FoundMatrix(name, matrix.entries.shape, lambda: matrix)


def faulty_matrix(
    name: str | None, error: Exception, shape: tuple[int, ...] | None = None
) -> FoundMatrix:
    """Return a matrix called `name`, of this `shape` if known, that raises `error` when loaded."""

    def refuse() -> ParsedMatrix:
        raise error

    return FoundMatrix(name, shape, refuse)


def choose_matrix(found: Sequence[FoundMatrix], pick: str | int | None) -> ParsedMatrix:
    """Load and return one of the `found` matrices: that with the name, or number from 1, `pick`.

    If `pick` is None, it is the only matrix, or else the only one that is square and at least 2 x 2
    or of unknown shape. A choice among several adds a note to the result.

    Raises:
        InputError: If that selects no single matrix, or the selected one is faulty. If `pick` is
            None, also if it has a `doubt`, which is a reason not to take it unasked.
    """
    if not found:
        raise InputError("found no matrix of numbers; write one row on each line, such as `1 0 2`")
    if pick is not None:
        return _find_picked(found, str(pick)).load()
    possible = [item for item in found if len(found) == 1 or could_be_system_matrix(item.shape)]
    if len(possible) != 1:
        raise InputError(f"found several matrices: {_format_choices(found)}; {_HOW}")
    matrix, taken = possible[0].load(), possible[0].name or "one"
    if possible[0].doubt:
        raise InputError(possible[0].doubt)
    if possible[0].warning:
        return matrix.with_notes(possible[0].warning)
    if len(found) == 1:
        return matrix
    message = f"Took {taken} as the square matrix. The file holds {_format_choices(found)}."
    return matrix.with_notes(Note("picked", message))


_HOW = "choose one by name or number with `pick` (on the command line, --pick)"


def with_choice_warnings(
    found: list[FoundMatrix], lines: list[int], skipped_rows: Sequence[int] = ()
) -> list[FoundMatrix]:
    """Return `found` with a `warning` on each unnamed square, if the text has other rows too.

    The warning says that those rows were skipped. They are any of `skipped_rows`, or a matrix in
    `found` that is neither square nor a vector. A square here is at least 2 x 2, or of unknown
    shape. The result is a new list in the same order, and `found` is not changed.

    Args:
        found: The matrices of a script or of LaTeX.
        lines: The number, from 1, of the line at which each of them starts.
        skipped_rows: The numbers of the lines that were skipped as prose, but look like rows.
    """
    shapes = [item.shape or (1,) for item in found]
    oblong = [n for n, shape in zip(lines, shapes, strict=True) if 1 < min(shape) < max(shape)]
    rival = min([*oblong, *skipped_rows], default=None)
    marked = []
    for number, (item, line) in enumerate(zip(found, lines, strict=True), 1):
        if rival and item.name is None and could_be_system_matrix(item.shape):
            skipped = f"other numbers, from line {rival}"
            item = replace(item, warning=choice_warning(f"line {line}", skipped, number))
        marked.append(item)
    return marked


def choice_warning(taken: str, skipped: str, number: int) -> Note:
    """Return the warning that the unnamed matrix `number` (from 1) was taken from among others.

    `taken` names its place, such as "line 3", and `skipped` says what was left out, and where.
    """
    message = (
        f"Took {taken} for the matrix, and skipped {skipped}. If that is meant, write `A =` before "
        f"it, or give --pick {number}; if not, save the system alone."
    )
    return Note("picked", message, warning=True)


def could_be_system_matrix(shape: tuple[int, ...] | None) -> bool:
    """Return whether this shape could be A's: square and larger than 1 x 1, or None (unknown)."""
    return shape is None or (len(shape) >= 2 and shape[-1] == shape[-2] > 1)


def _find_picked(found: Sequence[FoundMatrix], pick: str) -> FoundMatrix:
    """Return the one matrix whose name or alias is `pick`, or else whose number from 1 it is.

    If there is none, or several have that name, an `InputError` lists the choices.
    """
    matches = [item for item in found if pick in (item.name, *item.aliases)]
    matches = matches or [item for number, item in enumerate(found, 1) if str(number) == pick]
    if len(matches) != 1:
        cause = f"{pluralize(len(matches), 'candidate')} are" if matches else "no matrix is"
        raise InputError(
            f"{cause} called {format_value(pick)} among {_format_choices(found)}; {_HOW}"
        )
    return matches[0]


def _format_choices(found: Sequence[FoundMatrix], most: int = 20) -> str:
    """Return a numbered list of the matrices for a message, such as "1. 'A' (3 x 3), 2. (3 x 1)".

    Each has its number from 1, its name if it has one, and its shape, which reads "faulty" for None
    and "1 x 1" for (). Only the first `most` are listed, and then a count such as " and 5 more". No
    matrices give "".
    """
    parts = []
    for number, item in enumerate(found[:most], 1):
        name = "" if item.name is None else f" {format_value(item.name)}"
        shape = "faulty" if item.shape is None else " x ".join(map(str, item.shape or (1, 1)))
        parts.append(f"{number}.{name} ({shape})")
    return ", ".join(parts) + (f" and {len(found) - most} more" if len(found) > most else "")
