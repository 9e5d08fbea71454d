"""The variables of a script, and the matrices that it writes out."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from gfgraph.core.errors import InputError
from gfgraph.core.results import Note
from gfgraph.notation.matrices.found_matrices import (
    FoundMatrix,
    ParsedMatrix,
    could_be_system_matrix,
)
from gfgraph.notation.matrices.scripts.languages import Language
from gfgraph.notation.matrices.scripts.syntax import Node, called, dotted_name

_MOST_WARNINGS = 3


@dataclass(eq=False)
class Candidate:
    """A list of entries that may be the system's matrix, and what the script does to it."""

    name: str | None
    line: int
    written: ParsedMatrix | None
    """None if the entries cannot be read. There is then a `refusal`."""
    shape: tuple[int, ...] | None
    """None if the list is too faulty to have one."""
    refusal: InputError | None = None
    """Why it cannot be read, even when it is picked."""
    doubt: str | None = None
    """Why it is read only when it is picked."""
    warnings: dict[int, Note] = field(default_factory=dict)
    """The uses that cannot be judged, by their line."""
    aliases: set[str] = field(default_factory=set)
    is_printed: bool = False
    """Whether it is the output of a session, and was not typed."""
    source: Candidate | None = None
    """The flat list that it was filled from, and of which it may be a view."""

    @property
    def is_square(self) -> bool:
        """Whether it is a square of at least 2 x 2, or too faulty to tell."""
        return could_be_system_matrix(self.shape)

    def found(self) -> FoundMatrix:
        """Return this matrix of a script as a `FoundMatrix`, the form that `choose_matrix` takes.

        Its `load()` raises the error stored in `refusal`, if there is one. Otherwise it gives the
        entries, with the first `_MOST_WARNINGS` warnings among their notes. The error and the
        warnings of `source`, a flat list that the matrix was filled from, count as its own.
        """
        origins = [self, self.source] if self.source else [self]

        def load() -> ParsedMatrix:
            for origin in origins:
                if origin.refusal:
                    raise origin.refusal
            assert self.written is not None
            warnings = [note for origin in origins for note in origin.warnings.values()]
            return self.written.with_notes(*warnings[:_MOST_WARNINGS])

        return FoundMatrix(self.name, self.shape, load, tuple(sorted(self.aliases)), self.doubt)


class Domain(NamedTuple):
    """A field or a ring, as in `GF(4)` or `Zmod(12)`."""

    size: str | None
    """Its size as text, such as "2^3", or None if that cannot be worked out."""
    is_ring: bool = False
    modulus: str | None = None


class MatrixSpace(NamedTuple):
    """A set of matrices, as in `MatrixSpace(GF(5), 3)`, whose domain is None for integers."""

    domain: Domain | None
    rows: int
    columns: int


class FieldGenerator(NamedTuple):
    """The generator of a field."""

    domain: Domain


Constant = int | str | Domain | MatrixSpace | FieldGenerator
"""A string is an element in GAP's notation."""


@dataclass(frozen=True)
class Variable:
    """What is known of the value of a name."""

    constant: Constant | None = None
    candidate: Candidate | None = None
    """Set only where the variable has exactly these entries."""
    function: Node | None = None
    """The definition, if the variable is one of the script's own functions."""
    domain: Domain | None = None
    """The field or ring that the value was made in, as by `vector(GF(5), ...)`."""
    is_matrix: bool = False
    """Whether it is seen to be a square matrix, and so no state."""
    is_parameter: bool = False
    block: Node | None = None
    """The branch, loop or function that set it, or None for a statement that always runs."""


class Scope(dict[str, Variable]):
    """The variables of a script, by names such as `A` and `model.A`."""

    def __init__(self, language: Language) -> None:
        super().__init__()
        self.language = language
        self.at_mention: dict[Node, Variable | None] = {}
        """What each name that has been passed held at its place in the script."""

    def lookup(self, node: Node) -> Variable | None:
        """Return the variable that `node` names, or None if it is no name or is not set."""
        return self.at_mention.get(node, self.get(dotted_name(node) or ""))

    def builtin_name(self, node: Node) -> str:
        """Return the name that `node` calls, or "" if it is no call or the name is the script's."""
        own = self.lookup(node.children[0]) if called(node) else None
        return "" if own and (own.function or own.candidate) else called(node)
