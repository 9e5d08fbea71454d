"""`Network`, which holds a system as its user states it, and the functions that copy one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, Literal

import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value, pluralize
from gfgraph.core.results import Note, issue_warnings
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.states import State
from gfgraph.core.typing import FieldLike, MatrixLike, PolynomialLike, RingLike, StateLike
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.elements import ElementReader
from gfgraph.core.values.numbering import parse_modes
from gfgraph.models.base import Model
from gfgraph.models.links import history_of
from gfgraph.models.network_arguments import LAWS, network_attributes
from gfgraph.models.short_rules import short_rule
from gfgraph.models.stated_system import StatedSystem, numbered_space, parametric_of, scalars_of
from gfgraph.models.substitution import check_names_of_values, law_with_constants
from gfgraph.notation.rules import set_values
from gfgraph.notation.rules.doubts import FIELD_DEPENDENT_CODES

_Probability = str | float | Fraction

_ARRAYS = ("matrix", "offset", "delays", "modes", "inputs", "outputs", "lags", "table")
_PLAIN = ("field", "ring", "agents", "name", "initial", "clusters", "switching", "formation")
_KEYS = (*_ARRAYS, *_PLAIN, "rules", "names", "parameters", "probabilities")
_PICKLED_ONLY_IF_GIVEN = ("outputs", "lags", "table", "probabilities")

MODELS: dict[str, Callable[[Any], Model]] = {}
"""For each `Network.kind`, what makes the model of such a network.

The package's `__init__` fills it in, since the models import this module.
"""


class Network(StatedSystem, StablePickle):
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
        """Check the constructor's arguments, of which any may be left out, and set attributes.

        `arguments` maps the constructor's keywords to their values, and is not changed. Warnings
        are stored in `notes`, and not issued.

        Raises:
            TypeError: A key is not an argument of `Network`.
            InputError: A value is invalid, or two do not go together.
            LimitError: A state, with its history, has more than `MAX_DIMENSION` coordinates.
        """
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
            is_bare = (
                isinstance(arguments["initial"], int | np.integer) and self.total_dimension == 1
            )
            given = [self.initial] if is_bare else self.initial
            initial = tuple(reader.vector(given, "initial", lengths).tolist())
            vars(self).update(initial=initial, notes=(*reader.notes, *self.notes))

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

        Raises:
            InputError: The state or the mode is invalid, `mode` is missing under arbitrary or
                random switching or is given without it, or the parameters have no values.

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

        The copy keeps the warnings about the input, unless `matrix`, `modes`, `lags`, `rules` or
        `table` is given anew. Only new warnings are issued.

        Args:
            **changes: Any arguments of `Network`. None removes one. A new `field` or `ring` needs
                `matrix`, `modes` or `lags` again, unless they are expressions in parameters and
                there is no offset or formation.

        Returns:
            The new network.

        Raises:
            InputError: The changed arguments are not valid for `Network`, or the field or ring
                changes while the matrices, offset or formation hold elements of the old one.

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
            if self.rules and self.parameters and self.formation and "formation" not in changes:
                raise InputError(
                    f"the formation already holds elements of {scalars_of(self)}; to change the "
                    "field, give `formation` again to `replace`"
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

        Raises:
            InputError: A name is neither a parameter nor a variable that can be held, a parameter
                is left without a value, or a variable's value is too large for the field or ring.

        >>> weights = Network("[1-a, a; 0, 1]", parameters=["a"], field=5)
        >>> weights.substitute(a=2).matrix.tolist()
        [[4, 2], [0, 1]]
        >>> Network(rules=["a = a*b", "b = a + 1"], field=2).substitute(b=1).step([1, 0])
        (0, 1)
        """
        check_names_of_values(self, values)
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
            result = self.replace(**law_with_constants(self, held))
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


def build_network(**arguments: Any) -> Network:
    """Return `Network(**arguments)` without issuing its warnings, which stay in its notes."""
    network = object.__new__(Network)
    network._set_up(arguments)
    return network


def with_notes(network: Network, notes: Iterable[Note]) -> Network:
    """Return a copy of the network that carries exactly these notes. No warning is issued."""
    copy = object.__new__(Network)
    vars(copy).update(vars(network), notes=tuple(notes))
    vars(copy).pop("_model", None)
    return copy


def with_matrices(network: Network, matrices: Sequence[Array]) -> Network:
    """Return the ordinary network that has these matrices in place of a network's expressions.

    `network` has parameters in its matrices, and the result has none. `matrices` holds N x N arrays
    of elements: A alone, or one for each mode or lag. Of the old notes, only the warnings are kept.
    """
    key = "modes" if network.lags is None else "lags"
    given = {key: list(matrices)} if network.matrix is None else {"matrix": matrices[0]}
    result = network.replace(parameters=None, **given)
    return with_notes(result, [*(note for note in network.notes if note.warning), *result.notes])
