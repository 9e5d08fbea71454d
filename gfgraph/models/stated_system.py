"""The checked values that a `Network` holds, and the functions that pick among them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field, Ring, Scalars
from gfgraph.core.results import Note
from gfgraph.core.states import StateSpace
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.models.probabilities import Distribution

if TYPE_CHECKING:
    from gfgraph.models.polynomial_matrices import ParametricMatrices


class StatedSystem:
    """The attributes of a `Network`, for the modules that `Network` itself imports."""

    matrix: Array | None
    """A, as a read-only N x N array of elements; None if the law is given in another way."""
    field: Field | None
    """The field of the entries; None on a ring, or for a `table` that has none."""
    ring: int | None
    """n, if the entries are the integers mod n; None over a field."""
    agents: int
    """n, the number of agents; False for a map without agents."""
    name: str | None
    """The title for figures and reports, or None."""
    initial: tuple[int, ...] | None
    """The default start of orbits and figures, or None."""
    offset: Array | None
    """b in x -> A x + b, as a read-only array of N elements, or None."""
    clusters: Partition | None
    """The groups of agents, counted from 0, that are each to agree; None if all are to."""
    delays: Array | None
    """The n x n delays in steps, or a stack of such tables with one for each mode, or None."""
    modes: tuple[Array, ...] | None
    """The N x N matrices of a switched network, each perhaps a stack of lags, or None."""
    switching: Literal["arbitrary"] | tuple[int, ...] | None
    """The repeated sequence of modes, counted from 0, or "arbitrary"; None without modes."""
    inputs: Array | None
    """B in x -> A x + B u, with N rows, or None."""
    rules: tuple[str, ...] | None
    """The rule of each coordinate, or None. Rules of degree 1 become `matrix` and `offset`."""
    names: tuple[str, ...] | None
    """A name for each agent or for each coordinate, or None."""
    formation: tuple[int, ...] | None
    """The state θ, if the agents are to make all x_i - θ_i equal, or None."""
    parameters: tuple[str, ...] | None = None
    """The names of the parameters, or None. With them, `matrix` and `modes` hold text."""
    outputs: Array | None
    """C in y = C x, with N columns, or None."""
    lags: Array | None
    """The N x N matrices A_0, A_1, ... as one read-only array, or None."""
    probabilities: Distribution | tuple[Distribution, ...] | None
    """The probability of each mode as a `Fraction`, or a row of them for each mode, or None."""
    table: Array | None
    """The index of the successor of each state, as a read-only array, or None."""
    total_dimension: int
    """N = n m, the length of x(t)."""
    notes: tuple[Note, ...]
    """What gfgraph assumed, changed or doubted in reading the input. Equality ignores them."""

    @property
    def agent_dimension(self) -> int:
        """The number m of coordinates that each agent holds; 1 without agents."""
        return self.total_dimension // (self.agents or self.total_dimension)

    @property
    def kind(self) -> str:
        """The kind of system, as one word.

        It is the first that applies of "parametric" (parameters without values), "nonlinear"
        (rules), "table", "markov" (modes drawn at random), "switched" (modes in any order),
        "periodic" (a repeated sequence of modes), "delayed" (delays or lags), "affine" (an offset)
        and "linear".
        """
        if self.parameters is not None:
            return "parametric"
        if self.rules is not None:
            return "nonlinear"
        if self.table is not None:
            return "table"
        if self.probabilities is not None:
            return "markov"
        if self.modes is not None:
            return "switched" if self.switching == "arbitrary" else "periodic"
        if self.delays is not None or self.lags is not None:
            return "delayed"
        return "linear" if self.offset is None else "affine"


def scalars_of(network: StatedSystem) -> Scalars:
    """Return the network's field, or its ring."""
    return network.field or Ring(network.ring or 0)


def numbered_space(network: StatedSystem) -> StateSpace | None:
    """Return the states of a table that has no field or ring; None for any other network."""
    if network.table is None or network.field is not None or network.ring is not None:
        return None
    return StateSpace(len(network.table), labels=network.names)


def parametric_of(network: StatedSystem) -> ParametricMatrices:
    """Return the network's matrices of expressions in its parameters.

    Raise `InputError` if it has no parameters, or has them in rules.
    """
    if network.parameters is None:
        raise InputError(
            "the network has no parameters without a value; a system file names them, as in "
            'parameters = ["a", "b"]'
        )
    if network.rules is not None:
        raise InputError("this needs parameters in a matrix, and the network has them in rules")
    return vars(network)["_parametric"]


def matrices_of(network: StatedSystem) -> tuple[Array, ...]:
    """Return the matrix of each mode, or (A,) without modes, or () for nonlinear rules or a table.

    With lags, each is a three-dimensional stack of A_0, A_1, ..., where A_k multiplies x(t - k).
    With parameters, the entries are text.
    """
    single = network.matrix if network.lags is None else network.lags
    return (single,) if single is not None else network.modes or ()


def has_lags(network: StatedSystem) -> bool:
    """Return whether the network, or each of its modes, is a stack of lags."""
    return any(matrix.ndim == 3 for matrix in matrices_of(network)[:1])
