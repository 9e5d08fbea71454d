"""`Network`, which holds a system as its user states it, and the functions that read one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.field import Field, Ring, Scalars
from gfgraph.core.numbers.integers import format_value, pluralize
from gfgraph.core.results import Note, issue_warnings
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.states import State, StateSpace
from gfgraph.core.typing import FieldLike, MatrixLike, PolynomialLike, RingLike, StateLike
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.elements import ElementReader
from gfgraph.core.values.numbering import Partition, parse_modes
from gfgraph.models.base import Model
from gfgraph.models.network_arguments import LAWS, network_attributes
from gfgraph.models.probabilities import Distribution
from gfgraph.models.substitution import (
    affine_text,
    hold_in_matrix,
    hold_in_table,
)
from gfgraph.notation.rules import set_values
from gfgraph.notation.rules.doubts import FIELD_DEPENDENT_CODES

if TYPE_CHECKING:
    from gfgraph.models.polynomial_matrices import ParametricMatrices

_Probability = str | float | Fraction

_ARRAYS = ("matrix", "offset", "delays", "modes", "inputs", "outputs", "lags", "table")
_PLAIN = ("field", "ring", "agents", "name", "initial", "clusters", "switching", "formation")
_KEYS = (*_ARRAYS, *_PLAIN, "rules", "names", "parameters", "probabilities")
_PICKLED_ONLY_IF_GIVEN = ("outputs", "lags", "table", "probabilities")
_LONGEST_SHORT_RULE = 60

MODELS: dict[str, Callable[[Any], Model]] = {}
"""For each `Network.kind`, what makes the model of such a network.

The package's `__init__` fills it in, since the models import this module.
"""


class Network(StablePickle):
    """The network x(t+1) = A x(t) over a finite field, or one of its extensions. Immutable.

    Args:
        matrix: A, also as text such as `"[1 2; 3 4]"`. Leave it out for `modes`, `rules`,
            `lags` or `table`.
        field: `5`, `"3^2"`, `"GF(9)"` or a `galois` class. A `galois` array brings its own.
        agents: n. By default that of an n x n grid of blocks, else every coordinate is an agent.
            `False`, the default for rules, makes a plain map with no S and no verdict.
        modulus: The polynomial that defines GF(p^k); by default the Conway polynomial.
        name: A title for figures and reports.
        initial: The default start of orbits and figures.
        offset: b, for x -> A x + b.
        clusters: A partition of the agents, counted from 0, to ask for agreement inside each.
        delays: n x n; agent i sees agent j that many steps late. Or one table for each mode.
        modes: The matrices of a switched network. Each may itself be a list of lags.
        switching: `"arbitrary"` (the default), or the sequence of modes to repeat, from 0.
        inputs: B in x -> A x + B u.
        rules: One for each coordinate, such as `["x = y^2 + 1", "y = x*y"]`.
        ring: n, for the integers mod n in place of a field.
        names: One for each agent, or for each coordinate. Equality ignores them.
        formation: A state θ. The agents agree when all x_i - θ_i are equal.
        parameters: Names such as `["a", "b"]`, in which the entries of `matrix`, `modes` or
            `lags` are polynomials, as in `"[1-a, a; b, 1-b]"`, or which `rules` mention. `sweep`
            tries all values, and `substitute` sets them.
        outputs: C in y = C x, with one row for each output.
        lags: The matrices A_0, A_1, ... of x(t+1) = Σ A_k x(t - k), in place of `matrix`.
        probabilities: With `modes`, the probability of each, such as `["1/3", "2/3"]`. Or a table,
            whose row k has the probabilities of the mode that follows mode k.
        table: The successor of each state, from 0, in place of `matrix`. It needs no field, and
            then `names` labels the states. With q elements it has q^N entries, for N coordinates.

    >>> Network([[0, 1], [0, 1]], field=2).agents
    2
    """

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
        outputs: MatrixLike | None = None,
        lags: Sequence[MatrixLike] | Array | None = None,
        probabilities: Sequence[_Probability | Sequence[_Probability]] | Array | None = None,
        table: Sequence[int] | Array | None = None,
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
        if self.initial is not None and (space := numbered_space(self)):
            vars(self).update(initial=space.read(self.initial, "initial"))
        elif self.initial is not None:
            reader = ElementReader(scalars_of(self))
            is_bare = isinstance(self.initial, int | np.integer) and self.total_dimension == 1
            given = [self.initial] if is_bare else self.initial
            initial = tuple(reader.vector(given, "initial", lengths).tolist())
            vars(self).update(initial=initial, notes=(*reader.notes, *self.notes))

    @property
    def agent_dimension(self) -> int:
        """The number m of coordinates that each agent holds; 1 without agents."""
        return self.total_dimension // (self.agents or self.total_dimension)

    @property
    def kind(self) -> str:
        """The kind of system, as one word.

        It is "linear", "affine", "delayed" (also with lags), "periodic", "switched", "markov",
        "nonlinear", "table" or "parametric".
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

    @cached_property
    def _model(self) -> Model:
        return MODELS[self.kind](self)

    def step(self, state: StateLike | int, mode: int | None = None) -> State:
        """Return the successor of a state, without any input.

        Args:
            state: N elements, or a bare integer if N is 1. With delays or lags it is a history,
                newest first, and N elements stand for a constant one. Under periodic switching it
                may start with its phase.
            mode: Under arbitrary or random switching, the mode that acts, counted from 0.

        Returns:
            The whole next state, with its phase and history if states have them.

        >>> Network([[1, 1], [0, 1]], field=3).step([2, 2])
        (1, 2)
        """
        model = self._model
        if model.branching and mode is None:
            raise InputError("any mode may act in this network; give `mode`, counted from 0")
        if mode is not None and not model.branching:
            raise InputError(f"`mode` needs arbitrary switching, and this network is {self.kind}")
        choice = 0 if mode is None else parse_modes([mode], model.choices, "mode")[0]
        return model.step(model.space.read(state, "the state"), choice)

    def replace(self, **changes: Any) -> Network:
        """Return a copy in which some arguments of the constructor are changed.

        The copy keeps the warnings about the input, unless it gets a new law, such as `matrix` or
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
        new_law = changes.keys() & set(LAWS)
        warnings = [] if new_law else [note for note in self.notes if note.warning]
        if changes.keys() & {"field", "ring"}:
            is_text = self.rules or (self.parameters and self.offset is self.formation is None)
            if not (is_text or new_law or self.table is not None):
                raise InputError(
                    f"the entries are already elements of {scalars_of(self)}; to change the "
                    "field, give `matrix`, `modes` or `lags` again"
                )
            kept |= {"field": None, "ring": None}
            warnings = [note for note in warnings if note.code not in FIELD_DEPENDENT_CODES]
        elif numbered_space(self) and not new_law:
            kept["names"] = self.names  # `initial` may be one of these labels
        copy = build_network(**kept | changes)
        # Rules are read again, and their old warnings have the line numbers of the user's file.
        known = {note.code for note in warnings}
        fresh = [note for note in copy.notes if note.code not in known]
        vars(copy).update(notes=(*warnings, *fresh))
        issue_warnings(fresh)
        space = numbered_space(copy)
        lengths = (space.size,) if space else (copy.agents, copy.total_dimension)
        fits = self.names and len(self.names) in lengths
        if fits and not changes.keys() & {"names", "rules"}:
            vars(copy).update(names=self.names)
        return copy

    def substitute(self, /, **values: int) -> Network:
        """Give each parameter a value, or hold variables at constants, as a gene is knocked out.

        The rule of a variable that is held becomes the constant. All states still count, also those
        in which the variable starts with another value.

        Args:
            **values: An element of the field or ring for each parameter, and for any variables,
                by name. For rules, the parameters may also all be left open.

        Returns:
            The network with these values.

        >>> weights = Network("[1-a, a; 0, 1]", parameters=["a"], field=5)
        >>> weights.substitute(a=2).matrix.tolist()
        [[4, 2], [0, 1]]
        >>> Network(rules=["a = a*b", "b = a + 1"], field=2).substitute(b=1).step([1, 0])
        (0, 1)
        """
        _check_names_of_values(self, values)
        reader, parameters = ElementReader(scalars_of(self)), self.parameters or ()
        elements = {name: reader.vector([values[name]], name, (1,)).item() for name in values}
        held = {name: value for name, value in elements.items() if name not in parameters}
        for name in held:
            if int(values[name]) >= reader.field.order:
                raise InputError(
                    f"{name} cannot be held at {format_value(values[name])}: over "
                    f"{reader.field} its values are 0 to {format_value(reader.field.order - 1)}"
                )
        if self.rules is not None:
            rules = set_values(vars(self)["_program"], elements)
            left = self.parameters if held == elements else None
            stated = {key: getattr(self, key) for key in _KEYS}
            result = build_network(**stated | {"rules": rules, "parameters": left})
        elif parameters:
            result = with_matrices(self, parametric_of(self).at([elements[p] for p in parameters]))
        else:
            result = _hold_coordinates(self, held)
        notes = [*self.notes, *reader.notes]
        for name, value in held.items():
            message = f"The rule of {name} is now the constant {value}; all states still count."
            notes.append(Note("variable_held", message))
        return with_notes(result, dict.fromkeys(notes))

    def _values(self) -> dict[str, Any]:
        absent = [key for key in _PICKLED_ONLY_IF_GIVEN if getattr(self, key) is None]
        return {key: getattr(self, key) for key in (*_KEYS, "notes") if key not in absent}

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
        law = self.parameters, self.probabilities, vars(self).get("_program")
        return (*(getattr(self, key) for key in _PLAIN), *law)

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        if space := numbered_space(self):
            return f"<Network{name}: {short_rule(self) or f'table of {space.size:,} states'}>"
        size = f"{pluralize(self.agents, 'agent')} of dimension {self.agent_dimension}"
        size = size if self.agents else pluralize(self.total_dimension, "coordinate")
        summary = short_rule(self) or f"{self.kind}, {size}"
        return f"<Network{name}: {summary} over {scalars_of(self)}>"


def _check_names_of_values(network: Network, values: Mapping[str, Any]) -> None:
    """Raise InputError unless `values` names only parameters and variables, and all it must."""
    parameters, variables = network.parameters or (), _variable_names(network)
    known = {"parameters": list(parameters), "variables": list(variables)}
    among = " or ".join(
        f"the {noun} {format_value(names)}" for noun, names in known.items() if names
    )
    if not among:
        raise InputError(
            "the network has no parameters, and no named variables to hold; a system file names "
            'parameters, as in parameters = ["a", "b"]'
        )
    for name in values:
        if name not in parameters and name not in variables:
            raise InputError(f"{format_value(name)} is not among {among}")
    missing = [name for name in parameters if name not in values]
    if missing and (len(missing) < len(parameters) or not variables):
        raise InputError(f"the parameter {format_value(missing[0])} has no value; give one to each")


def _variable_names(network: Network) -> tuple[str, ...]:
    """Return the name of each coordinate if they can be held at constants, and else nothing."""
    if network.rules is not None:
        return vars(network)["_program"].variables
    names = network.names or ()
    is_plain_matrix = network.matrix is not None and network.inputs is network.parameters is None
    is_truth_table = network.table is not None and not numbered_space(network)
    are_distinct = len(set(names)) == network.total_dimension
    return names if are_distinct and (is_plain_matrix or is_truth_table) else ()


def _hold_coordinates(network: Network, values: Mapping[str, int]) -> Network:
    """Return a network with a matrix or a table in which these named coordinates are constant."""
    held = {_variable_names(network).index(name): value for name, value in values.items()}
    if network.table is not None:
        return network.replace(table=hold_in_table(network.table, scalars_of(network).order, held))
    matrix, offset = hold_in_matrix(matrices_of(network)[0], network.offset, held)
    return network.replace(matrix=matrix, offset=offset)


def short_rule(network: Network) -> str | None:
    """Return the law of a map without agents as a line of plain text, or None if it is too long."""
    if network.agents or network.total_dimension > _LONGEST_SHORT_RULE:
        return None
    if network.rules is not None:
        text = "; ".join(network.rules)
    elif network.table is not None and not network.names:
        text = f"table {network.table[:_LONGEST_SHORT_RULE].tolist()}"
    elif network.matrix is not None and network.delays is network.parameters is None:
        text = affine_text(network.matrix, network.offset, network.names, scalars_of(network))
    else:
        return None
    return text if len(text) <= _LONGEST_SHORT_RULE else None


def numbered_space(network: Network) -> StateSpace | None:
    """Return the states of a table that has no field or ring; None for any other network."""
    if network.table is None or network.field is not None or network.ring is not None:
        return None
    return StateSpace(len(network.table), labels=network.names)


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
    if network.rules is not None:
        raise InputError("this needs parameters in a matrix, and the network has them in rules")
    return vars(network)["_parametric"]


def with_matrices(network: Network, matrices: Sequence[Array]) -> Network:
    """Return the ordinary network that has these matrices in place of a network's expressions.

    `matrices` holds A alone, or one matrix for each mode or lag. The warnings are kept.
    """
    key = "modes" if network.lags is None else "lags"
    given = {key: list(matrices)} if network.matrix is None else {"matrix": matrices[0]}
    result = network.replace(parameters=None, **given)
    return with_notes(result, [*(note for note in network.notes if note.warning), *result.notes])


def matrices_of(network: Network) -> tuple[Array, ...]:
    """Return the network's modes, or A alone; nothing for nonlinear rules or a table.

    With lags, each is a stack of the matrices A_0, A_1, ...
    """
    single = network.matrix if network.lags is None else network.lags
    return (single,) if single is not None else network.modes or ()


def has_lags(network: Network) -> bool:
    """Return whether the network, or each of its modes, is a stack of lags."""
    return any(matrix.ndim == 3 for matrix in matrices_of(network)[:1])


def links_by_lag(network: Network, mode: int) -> Array:
    """Return booleans: entry (k, i, j) says that i hears j in A_k of this mode, counted from 0.

    Without lags, k is only 0.
    """
    n, m = network.agents or network.total_dimension, network.agent_dimension
    matrices = parametric_of(network).with_all_links if network.parameters else matrices_of(network)
    stack = matrices[mode] if network.lags is None else np.array(matrices)
    return np.asarray((stack != 0).reshape(-1, n, m, n, m).any(axis=(2, 4)))


def link_matrix(network: Network, mode: int) -> Array:
    """Return n x n booleans: entry (i, j) says that i hears j in this mode, counted from 0."""
    return np.asarray(links_by_lag(network, mode).any(axis=0))


def delays_of(network: Network, mode: int) -> Array | None:
    """Return the n x n delays of a mode, counted from 0, or None if there are no delays."""
    delays = network.delays
    return delays if delays is None or delays.ndim == 2 else delays[mode]


def history_of(network: Network) -> int:
    """Return how many vectors x(t), x(t-1), ... a state holds: 1 plus the longest delay or lag.

    Those of zero blocks, or of modes that never act, do not count.
    """
    if network.delays is None and not has_lags(network):
        return 1
    order = network.switching
    modes = set(order) if isinstance(order, tuple) else range(len(matrices_of(network)))
    if has_lags(network):
        tables = (np.nonzero(links_by_lag(network, k))[0] for k in modes)
    else:
        tables = (np.asarray(delays_of(network, k))[link_matrix(network, k)] for k in modes)
    return 1 + max(int(table.max(initial=0)) for table in tables)
