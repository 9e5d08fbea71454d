"""The field and size of a network that is still to be made, and how many networks have them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.field import Field, Ring, make_field
from gfgraph.core.numbers.integers import check_integer, format_value
from gfgraph.core.typing import FieldLike, PolynomialLike

Population = Literal["any", "sync", "consensus"]
"""Which networks are drawn or counted: all, those that synchronize, or those with consensus."""


@dataclass(frozen=True)
class Shape:
    """The field of a network, its number n of agents, and the m coordinates that each holds.

    Old pickles of sweeps name this module, the class and its fields, so they cannot be renamed.
    """

    field: Field
    agents: int
    agent_dimension: int

    @property
    def size(self) -> int:
        """N = n m, the number of rows of the network's matrix."""
        return self.agents * self.agent_dimension


def make_shape(
    field: FieldLike | Ring | None,
    agents: int,
    dimension: int,
    modulus: PolynomialLike | None = None,
) -> Shape:
    """Check the user's field and size, and return them as a `Shape`.

    Args:
        field: The field. A ring, or None, is refused.
        agents: The number of agents, at least 1.
        dimension: The number of coordinates that each agent holds, at least 1.
        modulus: The polynomial that defines GF(p^k); None for the Conway polynomial.

    Raises:
        InputError: A value is invalid.
        LimitError: The matrix would be too large for the algebra.
    """
    if isinstance(field, Ring):
        raise InputError(f"a ring ({field}) is not supported here; give a field")
    if agents is False:
        raise InputError("a map without agents is not supported here; give their number")
    shape = Shape(
        make_field(field, modulus),
        check_integer(agents, "agents", least=1),
        check_integer(dimension, "dimension", least=1),
    )
    if shape.size > MAX_DIMENSION:
        raise LimitError(
            f"the matrix would have {format_value(shape.size)} rows and the limit is "
            f"{MAX_DIMENSION:,}; use fewer agents or a smaller dimension"
        )
    arithmetic_for(shape.field, shape.size)
    return shape


def count_networks(shape: Shape, kind: Population) -> int:
    """Return how many N x N matrices over the field of `shape` give a network of this kind.

    The kind is "any", "sync" (it synchronizes) or "consensus". With m coordinates for each agent,
    Σ_r [m r]_q q^((N-r)(N-1)) reach consensus, where r is the dimension of the states on cycles and
    [m r]_q is the Gaussian binomial. With a factor |GL_r(q)| in each term, the sum counts those
    that synchronize.
    """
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
    """Return the ratio c(`rank` + 1) / c(`rank`) as (numerator, denominator), not in lowest terms.

    c(r) is the number of networks of `shape` whose states on cycles form a subspace of dimension r,
    among those that synchronize (`kind` "sync") or reach "consensus". `rank` is from 0 to the agent
    dimension, at which the ratio is 0. The ratio falls as the rank rises.
    """
    q, m = shape.field.order, shape.agent_dimension
    if kind == "consensus":
        return q ** (m - rank) - 1, (q ** (rank + 1) - 1) * q ** (shape.size - 1)
    return q**m - q**rank, q ** (shape.size - 1)
