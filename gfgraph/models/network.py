"""`Network`, which holds a system as its user states it, and the functions that read one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.field import Field, Ring, Scalars
from gfgraph.core.numbers.integers import format_value, pluralize
from gfgraph.core.results import Note, issue_warnings
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.typing import FieldLike, MatrixLike, PolynomialLike, RingLike, StateLike
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.elements import ElementReader
from gfgraph.core.values.numbering import Partition
from gfgraph.models.network_arguments import network_attributes
from gfgraph.notation.rules.doubts import FIELD_DEPENDENT_CODES

if TYPE_CHECKING:
    from gfgraph.models.polynomial_matrices import ParametricMatrices

_ARRAYS = ("matrix", "offset", "delays", "modes", "inputs")
_PLAIN = ("field", "ring", "agents", "name", "initial", "clusters", "switching", "formation")
_KEYS = (*_ARRAYS, *_PLAIN, "rules", "names", "parameters")


class Network(StablePickle):
    """The network x(t+1) = A x(t) over a finite field, or one of its extensions. Immutable.

    Args:
        matrix: A, also as text such as `"[1 2; 3 4]"`. Leave it out for `modes` or `rules`.
        field: `5`, `"3^2"`, `"GF(9)"` or a `galois` class. A `galois` array brings its own.
        agents: n. By default that of an n x n grid of blocks, else every coordinate is an agent.
            `False`, the default for rules, makes a plain map with no S and no verdict.
        modulus: The polynomial that defines GF(p^k); by default the Conway polynomial.
        name: A title for figures and reports.
        initial: The default start of orbits and figures.
        offset: b, for x -> A x + b.
        clusters: A partition of the agents, counted from 0, to ask for agreement inside each.
        delays: n x n; agent i sees agent j that many steps late. Or one table for each mode.
        modes: The matrices of a switched network.
        switching: `"arbitrary"` (the default), or the sequence of modes to repeat, from 0.
        inputs: B in x -> A x + B u, for `design_feedback`.
        rules: One for each coordinate, such as `["x = y^2 + 1", "y = x*y"]`.
        ring: n, for the integers mod n in place of a field.
        names: One for each agent, or for each coordinate. Equality ignores them.
        formation: A state θ. The agents agree when all x_i - θ_i are equal.
        parameters: Names such as `["a", "b"]`, in which the entries of `matrix` or `modes` are
            polynomials: `"[1-a, a; b, 1-b]"`. `sweep` tries all values, and `substitute` sets them.

    >>> Network([[0, 1], [0, 1]], field=2).agents
    2
    """

    matrix: Array | None
    """A, as a read-only N x N array of elements; None with `modes` or nonlinear `rules`."""
    field: Field | None
    """The field of the entries; None on a ring."""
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
    """The N x N matrices of a switched network, or None."""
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
    total_dimension: int
    """N = n m, the length of x(t)."""
    notes: tuple[Note, ...]
    """What gfgraph assumed, changed or doubted in reading the input. Equality ignores them."""

    def __init__(
        self,
        matrix: MatrixLike | None = None,
        *,
        field: FieldLike | None = None,
        agents: int | None = None,
        modulus: PolynomialLike | None = None,
        name: str | None = None,
        initial: StateLike | str | None = None,
        offset: StateLike | str | None = None,
        clusters: Iterable[Iterable[int]] | None = None,
        delays: MatrixLike | None = None,
        modes: Sequence[MatrixLike] | Array | None = None,
        switching: Literal["arbitrary"] | Sequence[int] | None = None,
        inputs: MatrixLike | None = None,
        rules: str | Sequence[str] | None = None,
        ring: RingLike | None = None,
        names: Sequence[str] | None = None,
        formation: StateLike | str | None = None,
        parameters: Sequence[str] | None = None,
    ) -> None:
        """Check the arguments, which the class describes, and issue any `ReadingWarning`."""
        self._set_up({key: value for key, value in locals().items() if key != "self"})
        issue_warnings(self.notes)

    def _set_up(self, arguments: dict[str, Any]) -> None:
        """Check the constructor's arguments, of which any may be left out, and set attributes."""
        keys = dict.fromkeys((*_KEYS, "modulus"))
        for key in arguments.keys() - keys:
            raise TypeError(f"Network() got an unexpected keyword argument {key!r}")
        vars(self).update(network_attributes(keys | arguments))
        lengths = (self.total_dimension, self.total_dimension * history_of(self))
        if lengths[1] > MAX_DIMENSION:
            raise LimitError(
                f"with its delays a state has {format_value(lengths[1])} coordinates and the limit "
                f"is {MAX_DIMENSION:,}; use shorter delays or fewer agents"
            )
        if self.initial is not None:
            reader = ElementReader(scalars_of(self))
            initial = tuple(reader.vector(self.initial, "initial", lengths).tolist())
            vars(self).update(initial=initial, notes=(*reader.notes, *self.notes))

    @property
    def agent_dimension(self) -> int:
        """The number m of coordinates that each agent holds; 1 without agents."""
        return self.total_dimension // (self.agents or self.total_dimension)

    @property
    def kind(self) -> str:
        """The kind of system, as one word.

        It is "linear", "affine", "delayed", "periodic", "switched", "nonlinear" or "parametric".
        """
        if self.parameters is not None:
            return "parametric"
        if self.rules is not None:
            return "nonlinear"
        if self.modes is not None:
            return "switched" if self.switching == "arbitrary" else "periodic"
        if self.delays is not None:
            return "delayed"
        return "linear" if self.offset is None else "affine"

    def replace(self, **changes: Any) -> Network:
        """Return a copy in which some arguments of the constructor are changed.

        The copy keeps the warnings about the input, unless it gets a new `matrix`, `modes` or
        `rules`. Only new warnings are issued.

        Args:
            **changes: Any arguments of `Network`. None removes one. A new `field` or `ring` needs
                `matrix` or `modes` again, unless the law is text.

        Returns:
            The new network.

        >>> Network([[0, 1], [0, 1]], field=2).replace(offset=[1, 1]).kind
        'affine'
        """
        kept = {key: getattr(self, key) for key in _KEYS if key != "names"}
        new_law = changes.keys() & {"matrix", "modes", "rules"}
        warnings = [] if new_law else [note for note in self.notes if note.warning]
        if changes.keys() & {"field", "ring"}:
            is_text = self.rules or (self.parameters and self.offset is self.formation is None)
            if not (is_text or new_law):
                raise InputError(
                    f"the entries are already elements of {scalars_of(self)}; to change the "
                    "field, give `matrix` or `modes` again"
                )
            kept |= {"field": None, "ring": None}
            warnings = [note for note in warnings if note.code not in FIELD_DEPENDENT_CODES]
        copy = build_network(**kept | changes)
        # Rules are read again, and their old warnings have the line numbers of the user's file.
        known = {note.code for note in warnings}
        fresh = [note for note in copy.notes if note.code not in known]
        vars(copy).update(notes=(*warnings, *fresh))
        issue_warnings(fresh)
        fits = self.names and len(self.names) in (copy.agents, copy.total_dimension)
        if fits and not changes.keys() & {"names", "rules"}:
            vars(copy).update(names=self.names)
        return copy

    def substitute(self, /, **values: int) -> Network:
        """Give each parameter a value.

        Args:
            **values: An element of the field or ring for each parameter, by its name.

        Returns:
            An ordinary network, without parameters.

        >>> weights = Network("[1-a, a; 0, 1]", parameters=["a"], field=5)
        >>> weights.substitute(a=2).matrix.tolist()
        [[4, 2], [0, 1]]
        """
        parametric, reader = parametric_of(self), ElementReader(scalars_of(self))
        result = with_matrices(self, parametric.at(parametric.elements(values, reader)))
        return with_notes(result, dict.fromkeys([*self.notes, *reader.notes]))

    def _values(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in (*_KEYS, "notes")}

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> Network:
        return with_notes(build_network(**{key: values.get(key) for key in _KEYS}), values["notes"])

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a Network is immutable; use replace() for a changed copy")

    def __eq__(self, other: object) -> bool:
        """Return whether both state the same system, whatever their `names` and notes."""
        if not isinstance(other, Network):
            return NotImplemented
        return all(np.array_equal(getattr(self, key), getattr(other, key)) for key in _ARRAYS) and (
            self._hashable_values() == other._hashable_values()
        )

    def __hash__(self) -> int:
        return hash(self._hashable_values())

    def _hashable_values(self) -> tuple[Any, ...]:
        """Return all that equality compares, except the arrays."""
        law = self.parameters, vars(self).get("_program")
        return (*(getattr(self, key) for key in _PLAIN), *law)

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        size = f"{pluralize(self.agents, 'agent')} of dimension {self.agent_dimension}"
        size = size if self.agents else pluralize(self.total_dimension, "coordinate")
        return f"<Network{name}: {self.kind}, {size} over {scalars_of(self)}>"


def build_network(**arguments: Any) -> Network:
    """Return `Network(**arguments)` without issuing its warnings, which stay in its notes."""
    network = object.__new__(Network)
    network._set_up(arguments)
    return network


def scalars_of(network: Network) -> Scalars:
    """Return the network's field, or its ring."""
    return network.field or Ring(network.ring or 0)


def with_notes(network: Network, notes: Iterable[Note]) -> Network:
    """Return a copy of the network that carries exactly these notes. No warning is issued."""
    copy = object.__new__(Network)
    vars(copy).update(vars(network), notes=tuple(notes))
    vars(copy).pop("_model", None)
    return copy


def parametric_of(network: Network) -> ParametricMatrices:
    """Return the network's matrices of expressions, or raise InputError if it has no parameters."""
    if network.parameters is None:
        raise InputError(
            'the network has no parameters; a system file names them, as in parameters = ["a", "b"]'
        )
    return vars(network)["_parametric"]


def with_matrices(network: Network, matrices: Sequence[Array]) -> Network:
    """Return the ordinary network that has these matrices in place of a network's expressions.

    `matrices` holds A alone, or one matrix for each mode. The warnings are kept.
    """
    given = {"matrix": matrices[0]} if network.modes is None else {"modes": list(matrices)}
    result = network.replace(parameters=None, **given)
    return with_notes(result, [*(note for note in network.notes if note.warning), *result.notes])


def matrices_of(network: Network) -> tuple[Array, ...]:
    """Return the network's modes, or A alone; nothing for nonlinear rules."""
    return (network.matrix,) if network.matrix is not None else network.modes or ()


def link_matrix(network: Network, mode: int) -> Array:
    """Return n x n booleans: entry (i, j) says that i hears j in this mode, counted from 0."""
    n, m = network.agents or network.total_dimension, network.agent_dimension
    matrices = parametric_of(network).with_all_links if network.parameters else matrices_of(network)
    return (matrices[mode] != 0).reshape(n, m, n, m).any(axis=(1, 3))


def delays_of(network: Network, mode: int) -> Array | None:
    """Return the n x n delays of a mode, counted from 0, or None if there are no delays."""
    delays = network.delays
    return delays if delays is None or delays.ndim == 2 else delays[mode]


def history_of(network: Network) -> int:
    """Return how many vectors x(t), x(t-1), ... a state holds: 1 plus the longest delay.

    Delays on zero blocks, or in modes that never act, do not count.
    """
    if network.delays is None:
        return 1
    order = network.switching
    modes = set(order) if isinstance(order, tuple) else range(len(matrices_of(network)))
    tables = (np.asarray(delays_of(network, k))[link_matrix(network, k)] for k in modes)
    return 1 + max(int(table.max(initial=0)) for table in tables)
