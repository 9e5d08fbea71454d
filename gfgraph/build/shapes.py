"""The size of a network that is still to be made, and how many networks have that size."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.field import Field, Ring, make_field
from gfgraph.core.numbers.integers import shown, whole_number
from gfgraph.core.typing import FieldLike, PolynomialLike

Population = Literal["any", "sync", "consensus"]
"""The networks that are drawn or counted."""


@dataclass(frozen=True)
class Shape:
    field: Field
    agents: int
    agent_dimension: int

    @property
    def size(self) -> int:
        """N."""
        return self.agents * self.agent_dimension


def make_shape(
    field: FieldLike | Ring | None,
    agents: int,
    dimension: int,
    modulus: PolynomialLike | None = None,
) -> Shape:
    """A shape that a network can have and that the algebra can take."""
    if isinstance(field, Ring):
        raise InputError(f"a ring ({field}) is not supported here; give a field")
    if agents is False:
        raise InputError("a map without agents is not supported here; give their number")
    shape = Shape(
        make_field(field, modulus),
        whole_number(agents, "agents", least=1),
        whole_number(dimension, "dimension", least=1),
    )
    if shape.size > MAX_DIMENSION:
        raise LimitError(
            f"the matrix would have {shown(shape.size)} rows and the limit is {MAX_DIMENSION:,}; "
            "use fewer agents or a smaller dimension"
        )
    arithmetic_for(shape.field, shape.size)
    return shape


def count_networks(shape: Shape, kind: Population) -> int:
    """Σ_r [m r]_q q^((N-r)(N-1)) reach consensus; with a factor |GL_r(q)|, they synchronize."""
    q, size = shape.field.order, shape.size
    if kind == "any":
        return q ** (size * size)
    total = term = q ** (size * (size - 1))
    for rank in range(shape.agent_dimension):
        numerator, denominator = count_ratio(shape, kind, rank)
        term = term * numerator // denominator
        total += term
    return total


def count_ratio(shape: Shape, kind: Population, rank: int) -> tuple[int, int]:
    """How many networks of a kind have dim C_A = rank + 1, over how many have dim C_A = rank.

    It falls as the rank rises.
    """
    q, m = shape.field.order, shape.agent_dimension
    if kind == "consensus":
        return q ** (m - rank) - 1, (q ** (rank + 1) - 1) * q ** (shape.size - 1)
    return q**m - q**rank, q ** (shape.size - 1)
