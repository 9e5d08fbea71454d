"""Follow one start."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from gfgraph.algebra.linear.periodic import most_phases
from gfgraph.algebra.linear.preimages import preimages
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.algebra.linear.trajectory import Trajectory
from gfgraph.algebra.switching.route import SwitchedMaps
from gfgraph.analysis.run import algebra_route, analyze
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS
from gfgraph.core.numbers.integers import readable, whole_number
from gfgraph.core.results import NotComputed, Witness
from gfgraph.core.values.arguments import budget_seconds
from gfgraph.core.values.arrays import integer_vector
from gfgraph.core.values.numbering import parse_modes
from gfgraph.models.network import Network, matrices_of, require_network
from gfgraph.models.system import State, System, read_state, system_of

MAX_LISTED_STEPS = 10**6
MAX_LISTED_ENTRIES = 2 * 10**7
_DEFAULT_STEPS_ON_CYCLE = 100


class Orbit:
    """The trajectory of one start. Each value is computed when first read."""

    def __init__(
        self,
        network: Network,
        trajectory: Trajectory,
        steps: int | None,
        modes: tuple[int, ...] | None,
        start_reason: str,
    ) -> None:
        self.network = network
        self.modes = modes
        """Under arbitrary switching, the modes that are repeated, counted from 0."""
        self.start_reason = start_reason
        """Which start was taken, in words."""
        self._trajectory, self._steps = trajectory, steps

    @cached_property
    def states(self) -> tuple[State, ...]:
        """x(0), ..., x(steps). By default up to the first repeat, or 100 steps into the cycle."""
        if self._steps is not None:
            return tuple(map(self._shown, self._trajectory.states(self._steps)))
        states = self._trajectory.states(self.depth + _DEFAULT_STEPS_ON_CYCLE)
        if states[self.depth] in states[self.depth + 1 :]:
            states = states[: states.index(states[self.depth], self.depth + 1) + 1]
        return tuple(map(self._shown, states))

    @property
    def depth(self) -> int:
        """The steps to the cycle."""
        return self._trajectory.depth

    @property
    def period(self) -> int | None:
        """The length of the cycle; None if it is out of reach, and `not_computed` says why."""
        return self._period[0]

    @property
    def not_computed(self) -> dict[str, str]:
        return dict(self._period[1])

    @property
    def synchronized_from(self) -> int | None:
        """The least t from which the agents agree for good; None if they never do."""
        return self._trajectory.synchronized_from

    def at(self, time: int) -> State:
        """x(time), at a cost that grows only with the digits of `time`."""
        return self._shown(self._trajectory.at(whole_number(time, "the time")))

    def to_dict(self) -> dict[str, Any]:
        """What `gfgraph orbit --json` prints."""
        return import_module("gfgraph.present.result_json").orbit_json(self)

    @cached_property
    def _period(self) -> tuple[int | None, dict[str, str]]:
        try:
            if self.modes is not None:
                return self._trajectory.vector_period, {}
            return self._trajectory.period, {}
        except NotComputed as reason:
            return None, {"period": str(reason)}

    def _shown(self, state: State) -> State:
        """The place in a chosen sequence of modes is no part of a switched network's state."""
        return state if self.modes is None else state[1:]

    def __str__(self) -> str:
        return "\n".join(import_module("gfgraph.present.orbit_text").orbit_lines(self))

    def __repr__(self) -> str:
        return f"<Orbit of {self.network!r} from {self.at(0)}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def orbit(
    network: Network,
    start: Any = None,
    *,
    steps: int | None = None,
    modes: Sequence[int] | None = None,
    budget: float = DEFAULT_BUDGET_SECONDS,
) -> Orbit:
    """Follow `start`, by algebra, so that the size of the network does not matter.

    Args:
        start: By default the network's `initial`, else a witness, else a deepest state.
        steps: How many steps `states` lists.
        modes: Under arbitrary switching, the modes to repeat, counted from 0. By default those
            of the witness, else each in turn.
        budget: The seconds that `period` may spend on factoring.

    >>> orbit(Network([[2]], field=5), [1]).period
    4
    """
    require_network(network)
    budget = budget_seconds(budget)
    system = system_of(network)
    sequence = _sequence(network, modes)
    if start is None and network.initial is None:
        state, reason, sequence = _telling_start(network, system, sequence)
    else:
        given = network.initial if start is None else start
        state = read_state(network, system, given, "the start")
        reason = "the network's initial state" if start is None else "the given state"
        size = network.total_dimension
        if tuple(integer_vector(given, "the start")[-size:]) != state[-size:]:
            reason += f", reduced mod {readable(network.field.order)}"
    if network.kind == "switched":
        sequence = sequence or tuple(range(len(system.matrices)))
        system, state = system_of(network.replace(switching=repeating_unit(sequence))), (0, *state)
    steps = None if steps is None else _listed_steps(steps, system)
    return Orbit(network, Trajectory(system, state, budget), steps, sequence, reason)


def predecessors(network: Network, state: Any, limit: int) -> tuple[int, tuple[State, ...]]:
    """How many states step to `state`, and up to `limit` of them."""
    if network.kind == "switched":
        raise InputError("under arbitrary switching, predecessors depend on the mode")
    system = system_of(network)
    return preimages(system, read_state(network, system, state, "the state"), limit)


def repeating_unit(modes: tuple[int, ...]) -> tuple[int, ...]:
    """The shortest sequence of which `modes` is a repetition. A witness often has a short one."""
    size = len(modes)
    divisors = (length for length in range(1, size + 1) if size % length == 0)
    return modes[: next(length for length in divisors if modes[length:] == modes[:-length])]


def _sequence(network: Network, modes: Sequence[int] | None) -> tuple[int, ...] | None:
    if modes is None:
        return None
    if network.kind != "switched":
        raise InputError(f"modes can be chosen only under arbitrary switching, not {network.kind}")
    return parse_modes(modes, len(matrices_of(network)), "modes")


def _switched_witness(network: Network) -> Witness | None:
    """The states are enumerated only if the algebra has no answer."""
    quick = analyze(network, method="algebra", budget=0)
    if quick.synchronizes or quick.witness:
        return quick.witness
    return analyze(network, budget=0).witness


def _telling_start(
    network: Network, system: System, sequence: tuple[int, ...] | None
) -> tuple[State, str, tuple[int, ...] | None]:
    apart = "a witness: a cyclic state in which agents differ"
    route = algebra_route(network, system, 0)
    if isinstance(route, SwitchedMaps):
        witness = _switched_witness(network) if sequence is None else None
        if witness and witness.modes and len(repeating_unit(witness.modes)) <= most_phases(system):
            return witness.state, apart, witness.modes
        sequence = sequence or tuple(range(len(system.matrices)))
        periodic = network.replace(switching=repeating_unit(sequence))
        state, reason, _ = _telling_start(periodic, system_of(periodic), None)
        if state[0]:  # the witness lies at a later phase, so go on to the next phase 0
            state = Trajectory(system_of(periodic), state, 0).at(len(sequence) - state[0])
            reason = "a state on a cycle on which agents differ"
        return state[1:], reason, sequence
    if route.witness is not None:
        return route.witness.state, apart, None
    deepest = "a deepest state" if isinstance(route, SingleMap) else "a state far from the cycles"
    return route.deepest_state, deepest, None


def _listed_steps(steps: Any, system: System) -> int:
    count = whole_number(steps, "steps")
    limit = min(MAX_LISTED_STEPS, MAX_LISTED_ENTRIES // system.dimension)
    if count > limit:
        raise LimitError(
            f"{readable(count)} steps are too many to list; the limit is {limit:,}. For the state "
            "at one far time, use --at (in Python, Orbit.at)"
        )
    return count
