"""The network as its user states it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Literal

import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.field import Field, field_order, make_field
from gfgraph.core.numbers.integers import counted, shown, whole_number
from gfgraph.core.numbers.polynomials import format_polynomial
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array, block_count, integer_matrix, own_field
from gfgraph.core.values.elements import ElementReader
from gfgraph.core.values.numbering import Partition, parse_clusters, parse_modes
from gfgraph.core.values.objects import require_one_order

_KEYS = (
    *("matrix", "field", "agents", "name", "initial", "offset"),
    *("clusters", "delays", "modes", "switching", "inputs"),
)


class Network:
    """The network x(t+1) = A x(t) over a finite field, or one of its extensions. Immutable.

    Args:
        matrix: A. Leave it out when giving `modes`.
        field: `5`, `"3^2"`, `"GF(9)"` or a `galois` class. A `galois` array brings its own.
        agents: n. By default that of an n x n grid of blocks, else every coordinate is an agent.
        modulus: The polynomial that defines GF(p^k); by default the Conway polynomial.
        name: A title for figures and reports.
        initial: The default start of orbits and figures.
        offset: b, for x -> A x + b.
        clusters: A partition of the agents, counted from 0, to ask for agreement inside each.
        delays: n x n; agent i sees agent j that many steps late.
        modes: The matrices of a switched network.
        switching: `"arbitrary"` (the default), or the sequence of modes to repeat, from 0.
        inputs: B in x -> A x + B u, for `design_feedback`.

    >>> Network([[0, 1], [0, 1]], field=2).agents
    2
    """

    matrix: Array | None
    field: Field
    agents: int
    name: str | None
    initial: tuple[int, ...] | None
    offset: Array | None
    clusters: Partition | None
    delays: Array | None
    modes: tuple[Array, ...] | None
    switching: Literal["arbitrary"] | tuple[int, ...] | None
    inputs: Array | None
    total_dimension: int
    """N = n m, the length of x(t)."""
    notes: tuple[Note, ...]
    """What gfgraph assumed or changed in reading the input. Equality ignores them."""

    def __init__(
        self,
        matrix: Any = None,
        *,
        field: Any = None,
        agents: int | None = None,
        modulus: Any = None,
        name: str | None = None,
        initial: Any = None,
        offset: Any = None,
        clusters: Iterable[Iterable[int]] | None = None,
        delays: Any = None,
        modes: Any = None,
        switching: Literal["arbitrary"] | Sequence[int] | None = None,
        inputs: Any = None,
    ) -> None:
        given = _given_matrices(matrix, modes, offset=offset, delays=delays, inputs=inputs)
        others = {"offset": offset, "delays": delays, "inputs": inputs, "initial": initial}
        require_one_order(given | {key: v for key, v in others.items() if v is not None})
        first = next(iter(given.values()))
        reader = ElementReader(_field(field, modulus, first))
        matrices = _square_matrices(given, reader)
        size = len(matrices[0])
        agents = block_count(first) if agents is None else agents
        count = _agent_count(agents, size)
        if name is not None and not isinstance(name, str):
            raise InputError(f"name must be text, not {shown(name)}")
        vars(self).update(
            matrix=matrices[0] if modes is None else None,
            field=reader.field,
            agents=count,
            total_dimension=size,
            name=name,
            offset=None if offset is None else reader.vector(offset, "offset", (size,)),
            clusters=None if clusters is None else parse_clusters(clusters, count),
            delays=None if delays is None else _delays(delays, count),
            modes=None if modes is None else matrices,
            switching=_switching(switching, None if modes is None else len(matrices)),
            inputs=None if inputs is None else _inputs(inputs, size, reader),
        )
        lengths = (size, size * history_of(self))
        if lengths[1] > MAX_DIMENSION:
            raise LimitError(
                f"with its delays a state has {shown(lengths[1])} coordinates and the limit is "
                f"{MAX_DIMENSION:,}; use shorter delays or fewer agents"
            )
        if initial is not None:
            initial = tuple(reader.vector(initial, "initial", lengths).tolist())
        notes = (*reader.notes, *_assumptions(reader.field, agents, size))
        vars(self).update(initial=initial, notes=notes)

    @property
    def agent_dimension(self) -> int:
        """m, the number of coordinates that each agent holds."""
        return self.total_dimension // self.agents

    @property
    def kind(self) -> str:
        if self.modes is not None:
            return "switched" if self.switching == "arbitrary" else "periodic"
        if self.delays is not None:
            return "delayed"
        return "linear" if self.offset is None else "affine"

    def replace(self, **changes: Any) -> Network:
        """A copy in which the given arguments of the constructor are changed."""
        if "field" in changes and not changes.keys() & {"matrix", "modes"}:
            raise InputError(
                f"the entries are already elements of {self.field}; to change the field, give "
                "`matrix` or `modes` again"
            )
        return Network(**{key: getattr(self, key) for key in _KEYS} | changes)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a Network is immutable; use replace() for a changed copy")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Network):
            return NotImplemented
        return all(np.array_equal(getattr(self, key), getattr(other, key)) for key in _ARRAYS) and (
            self._plain_values() == other._plain_values()
        )

    def __hash__(self) -> int:
        return hash(self._plain_values())

    def _plain_values(self) -> tuple[Any, ...]:
        return tuple(getattr(self, key) for key in _KEYS if key not in _ARRAYS)

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        return (
            f"<Network{name}: {self.kind}, {counted(self.agents, 'agent')} of dimension "
            f"{self.agent_dimension} over {self.field}>"
        )


_ARRAYS = ("matrix", "offset", "delays", "modes", "inputs")


def with_notes(network: Network, notes: Iterable[Note]) -> Network:
    """A copy that carries exactly these notes."""
    copy = object.__new__(Network)
    vars(copy).update(vars(network), notes=tuple(notes))
    vars(copy).pop("_model", None)
    return copy


def matrices_of(network: Network) -> tuple[Array, ...]:
    """The modes, or A alone."""
    return (network.matrix,) if network.matrix is not None else network.modes or ()


def heard(network: Network, mode: int) -> Array:
    """n x n booleans: entry (i, j) says that in this mode agent i hears agent j."""
    n, m = network.agents, network.agent_dimension
    return (matrices_of(network)[mode] != 0).reshape(n, m, n, m).any(axis=(1, 3))


def history_of(network: Network) -> int:
    """How many vectors a state holds. A delay on a zero block has no effect."""
    if network.delays is None:
        return 1
    return 1 + int(network.delays[heard(network, 0)].max(initial=0))


# OLD NAMES, until their users have moved
def used_modes(network: Network) -> list[int]:
    if isinstance(network.switching, tuple):
        return sorted(set(network.switching))
    return list(range(len(matrices_of(network))))


def links(network: Network) -> Array:
    return np.logical_or.reduce([heard(network, mode) for mode in used_modes(network)])


def longest_delay(network: Network) -> int:
    return history_of(network) - 1


def _given_matrices(matrix: Any, modes: Any, **others: Any) -> dict[str, Any]:
    if (matrix is None) == (modes is None):
        raise InputError("give either `matrix` or `modes`" + (", not both" * (modes is not None)))
    if modes is None:
        return {"matrix": matrix}
    for key, value in others.items():
        if value is not None:
            raise InputError(f"`modes` together with `{key}` is not supported; remove one of them")
    if not isinstance(modes, list | tuple | np.ndarray) or len(modes) == 0:
        raise InputError(f"modes must be a non-empty list of matrices, not {shown(modes)}")
    return {f"mode {number}": mode for number, mode in enumerate(modes, 1)}


def _field(field: Any, modulus: Any, matrix: Any) -> Field:
    own = own_field(matrix)
    is_size = isinstance(field, int | np.integer | str)
    if field is None or (own is not None and is_size and field_order(field) == own.order):
        field = own
    return make_field(field, modulus)


def _square_matrices(given: dict[str, Any], reader: ElementReader) -> tuple[Array, ...]:
    matrices = tuple(reader.matrix(value, what) for what, value in given.items())
    size = len(matrices[0])
    for what, matrix in zip(given, matrices, strict=True):
        rows, columns = matrix.shape
        if rows != columns:
            raise InputError(
                f"{what} must be square, but has {counted(rows, 'row')} and "
                f"{counted(columns, 'column')}"
            )
        if rows != size:
            raise InputError(f"{what} is {rows} x {rows}, but mode 1 is {size} x {size}")
    if size > MAX_DIMENSION:
        raise LimitError(f"the matrix has {size:,} rows and the limit is {MAX_DIMENSION:,}")
    return matrices


def _agent_count(agents: Any, size: int) -> int:
    if agents is None:
        return size
    count = whole_number(agents, "agents", least=1)
    if size % count:
        raise InputError(
            f"{counted(count, 'agent')} cannot share a {size} x {size} matrix: the number of "
            f"agents must divide {size}"
        )
    return count


def _delays(value: Any, agents: int) -> Array:
    delays = integer_matrix(value, "delays")
    if delays.shape != (agents, agents):
        raise InputError(
            f"delays must be {agents} x {agents}, one for each pair of agents, but is "
            f"{delays.shape[0]} x {delays.shape[1]}"
        )
    if (delays < 0).any():
        row, column = np.argwhere(delays < 0)[0] + 1
        raise InputError(f"delays, row {row}, column {column}: a delay cannot be negative")
    delays = delays.copy()
    delays.flags.writeable = False
    return delays


def _switching(value: Any, modes: int | None) -> Literal["arbitrary"] | tuple[int, ...] | None:
    if modes is None:
        if value is not None:
            raise InputError("`switching` needs `modes`, the matrices to switch between")
        return None
    if isinstance(value, str) and value != "arbitrary":
        raise InputError(f'switching must be "arbitrary" or a list of modes, not {shown(value)}')
    if value is None or isinstance(value, str):
        return "arbitrary"
    return parse_modes(value, modes, "switching")


def _inputs(value: Any, size: int, reader: ElementReader) -> Array:
    inputs = reader.matrix(value, "inputs")
    if len(inputs) != size:
        raise InputError(f"inputs has {counted(len(inputs), 'row')}, but the matrix has {size}")
    return inputs


def _assumptions(field: Field, agents: int | None, size: int) -> list[Note]:
    notes = []
    if agents is None and size > 1:
        message = "No agent count was given, so every coordinate is an agent (m = 1)."
        notes.append(Note("agents_assumed", message))
    if field.modulus is not None:
        message = (
            f"{field} is not the integers mod {field.order}: entries stand for polynomials in "
            f"base {field.characteristic}, modulo {format_polynomial(field.modulus, 'x')}."
        )
        notes.append(Note("extension_field", message))
    return notes
