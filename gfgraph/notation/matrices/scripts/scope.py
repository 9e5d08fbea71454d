"""The variables of a script, and the matrices that it spells out."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

from gfgraph.core.errors import InputError
from gfgraph.notation.matrices.found import Found, Written, could_be_meant
from gfgraph.notation.matrices.scripts.syntax import Node, path_of


@dataclass(eq=False)
class Candidate:
    """A list of entries, and what the script has done to it so far."""

    name: str | None
    line: int
    written: Written | None
    shape: tuple[int, ...] | None
    refusal: InputError | None = None
    doubt: str | None = None
    aliases: set[str] = field(default_factory=set)
    is_list: bool = False
    """Whether it is a list of lists, whose copies keep the same rows."""
    is_printed: bool = False
    reshaped: list[Candidate] = field(default_factory=list)
    """The matrices that were filled from it, which may be views of it."""

    @property
    def is_square(self) -> bool:
        return could_be_meant(self.shape)

    def refuse(self, error: InputError) -> None:
        self.refusal = self.refusal or error
        for matrix in self.reshaped:
            matrix.refuse(error)

    def found(self) -> Found:
        def load() -> Written:
            if self.refusal or self.written is None:
                raise self.refusal or AssertionError("a list that was not read has a refusal")
            return self.written

        return Found(self.name, self.shape, load, tuple(sorted(self.aliases)), self.doubt)


class Role(Enum):
    """What a value has to do with a candidate A."""

    WHOLE = auto()
    POWER = auto()
    ROW = auto()
    ENTRY = auto()
    NEXT = auto()
    """The product A x, just worked out."""
    STATE = auto()
    """A variable that holds such a product."""
    TERM = auto()
    """A part of such a product, or a sum that holds one."""
    OTHER = auto()
    """Another matrix, or another system, that is made from A."""
    SHARED = auto()
    """To alter the value in place may alter A."""
    OVER = auto()
    """Goes with a `Domain` in place of a candidate: the value lies in it."""


WHOLE, POWER, ROW, ENTRY, NEXT, STATE, TERM, OTHER, SHARED, OVER = Role
Flow = frozenset[tuple[Role, Any]]
NOTHING: Flow = frozenset()


def holders(flow: Flow, *roles: Role) -> list[Any]:
    return [holder for role, holder in flow if role in roles]


def without(flow: Flow, *roles: Role) -> Flow:
    return frozenset(pair for pair in flow if pair[0] not in roles)


def recast(flow: Flow, roles: dict[Role, Role]) -> Flow:
    return frozenset((roles.get(role, role), holder) for role, holder in flow)


class Domain(NamedTuple):
    """A field or a ring, as in `GF(4)` or `Zmod(12)`."""

    size: str | None
    """None if it cannot be worked out."""
    is_ring: bool = False
    modulus: str | None = None


class Space(NamedTuple):
    """A set of matrices, as in `MatrixSpace(GF(5), 3)` or `GL(3, 5)`."""

    domain: Domain | None
    rows: int
    columns: int


class Root(NamedTuple):
    """The generator of a field."""

    domain: Domain


Constant = int | str | Domain | Space | Root
"""A string is an element in GAP's notation."""


@dataclass(frozen=True)
class Variable:
    flow: Flow = NOTHING
    constant: Constant | None = None
    candidate: Candidate | None = None
    """Set only where the variable has exactly these entries."""
    function: Node | None = None
    kind: str = ""
    """"scalar", "vector" or "matrix", where that is plain to see."""
    block: object = None
    """The run of statements that set it."""
    is_parameter: bool = False


class Scope(dict[str, Variable]):
    def of(self, node: Node) -> Variable | None:
        return self.get(path_of(node) or "")

    def builtin(self, node: Node) -> str:
        """The name that `node` calls, unless the script has given that name a meaning."""
        head = node.children[0] if node.kind == "call" else node
        if node.kind != "call" or head.kind not in ("name", "attribute"):
            return ""
        own = self.of(head)
        is_indexed = own is not None and own.kind != "scalar" and (own.flow or own.candidate)
        return "" if own and (own.function or is_indexed) else head.text
