"""Follow one start."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from numbers import Integral
from typing import Any

from gfgraph.algebra.linear.preimages import preimages
from gfgraph.algebra.linear.rounds import most_phases
from gfgraph.analysis.algebras import (
    OrbitRoute,
    algebra_route,
    algebraic_orbit,
    system_of,
)
from gfgraph.analysis.checks import Checks, make_checks
from gfgraph.analysis.markov_orbits import RandomTime, random_time
from gfgraph.analysis.routes import ask
from gfgraph.analysis.run import analyze
from gfgraph.analysis.steering import steer
from gfgraph.core.display import display
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS
from gfgraph.core.numbers.integers import check_integer, format_integer
from gfgraph.core.results import Check, FrozenDict, NotComputed
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.states import State
from gfgraph.core.typing import StateLike
from gfgraph.core.values.arguments import check_budget
from gfgraph.core.values.arrays import integer_vector
from gfgraph.core.values.numbering import parse_modes
from gfgraph.graph import transition_graph
from gfgraph.graph.route import PLAIN_STATES
from gfgraph.graph.walk import Walk, max_listed_steps, quick_steps
from gfgraph.models import Model, SystemLike, model_of, network_of
from gfgraph.models.markov_chain import ModeChain

_DEFAULT_STEPS_ON_CYCLE = 100

Modes = tuple[int, ...] | None


_VALUES = ("period", "depth", "synchronized_from")


class Orbit(StablePickle):
    """The trajectory of one start. Get one from `orbit`.

    Each value is computed when first read. What the algebra finds is compared with a walk from
    successor to successor, as far as that is quick. Reading a value raises `CrossCheckError` if the
    two disagree.

    Attributes:
        network: The `Network` that is followed; None for a `FiniteMap`.
        model: The system in the form that gfgraph's own functions take.
        modes: Under arbitrary switching, the modes that are repeated, counted from 0; else None.

    >>> orbit(gfgraph.Network([[2]], field=5), [1]).states
    ((1,), (2,), (4,), (3,), (1,))
    """

    def __init__(
        self, model: Model, start: State, steps: int | None, modes: Modes, why: str, budget: float
    ) -> None:
        """Prepare to follow a start. Users call `orbit`, which checks the arguments.

        Args:
            model: The system.
            start: x(0).
            steps: How many steps `states` lists; None for up to the first repeat.
            modes: Under arbitrary switching, the modes to repeat, counted from 0; else None.
            why: A code for the choice of the start, such as "given" or "witness".
            budget: The seconds that the search for the period may take.
        """
        self.model = model
        """The system in the form that gfgraph's own functions take."""
        self.network = network_of(model)
        """The `Network` that is followed; None for a `FiniteMap`."""
        self.modes = modes
        """Under arbitrary switching, the modes that are repeated, counted from 0."""
        self._start, self._steps, self._why, self._budget = start, steps, why, budget
        if modes is not None:
            model, start = model.with_mode_sequence(repeating_unit(modes)), (0, *start)
        self._walk, self._quick_steps = Walk(model, start, budget), quick_steps(model)
        self._route: OrbitRoute = algebraic_orbit(model, start, budget) or self._walk
        if self._route is not self._walk:
            self._walk.max_steps = 1 + self._quick_steps // 25
        self._reasons: dict[str, str] = {}
        self._latest_at: tuple[int, State, Checks] | None = None

    @property
    def start_reason(self) -> str:
        """A phrase that says which start was taken, such as "the given state"."""
        # If even this start is cyclic then all states are, and none is far from the cycles.
        why = "deepest" if self._why == "far" and self.depth == 0 else self._why
        return display("start_text", self.model, why)

    @cached_property
    def states(self) -> tuple[State, ...]:
        """The states x(0), ..., x(steps), for the `steps` that were given to `orbit`.

        If none were given, they go once round the cycle and end with its first state again, but
        at most 100 steps into it. Where the depth is unknown or too great to list, they may end
        before the cycle. Under chosen `modes`, the cycle closes only when the place in that
        sequence repeats too, so a state may occur earlier as well.

        Under periodic switching each state starts with its phase, and with delays it ends with the
        earlier vectors, newest first.
        """
        if self._steps is None:
            depth = min(self.depth or 0, max_listed_steps(self.model))
            states = self._route.states(depth + _DEFAULT_STEPS_ON_CYCLE)
            if states[depth] in states[depth + 1 :]:
                states = states[: states.index(states[depth], depth + 1) + 1]
        else:
            states = self._route.states(self._steps)
        shown = tuple(map(self._without_phase, states))
        self._compare("states", shown)
        return shown

    @cached_property
    def depth(self) -> int | None:
        """The number of steps to the cycle; None if that is out of reach (see `not_computed`)."""
        return self._ask("depth")

    @cached_property
    def period(self) -> int | None:
        """The length of the cycle; None if that is out of reach (see `not_computed`)."""
        return self._ask("period")

    @cached_property
    def synchronized_from(self) -> int | None:
        """The least t from which the agents agree for good; None if they never do."""
        return self._ask("synchronized_from") if self.model.space.has_sync_set else None

    @cached_property
    def random_time(self) -> RandomTime | None:
        """With `probabilities`, the law of the time that this start takes to agree; else None."""
        if not self.model.is_random:
            return None
        return random_time(self.model, self._start, self._steps, self._budget)

    @property
    def not_computed(self) -> dict[str, str]:
        """By name, the reason for each of depth, period and time that is out of reach."""
        _ = self.period, self.depth, self.synchronized_from
        return {**self._reasons, **(self.random_time.not_computed if self.random_time else {})}

    @property
    def checks(self) -> tuple[Check, ...]:
        """Each comparison with the walk. For `states`, it counts those on which both agree."""
        return self._checks.made

    @property
    def skipped_checks(self) -> Mapping[str, str]:
        """By name, the reason for each value that could not be compared with the walk."""
        return FrozenDict(self._checks.skipped)

    def at(self, time: int) -> State:
        """Return the state x(time), as a tuple in the same form as those of `states`.

        Args:
            time: A number of steps, 0 or more. For matrices, the cost grows only with its digits.

        Raises:
            InputError: `time` is negative or not an integer.
            LimitError: A nonlinear orbit neither got that far nor repeated within the budget.
        """
        return self._without_phase(self._checked_at(check_integer(time, "the time"))[0])

    def to_dict(self) -> dict[str, Any]:
        """Return the dictionary that `gfgraph orbit --json` prints."""
        return display("orbit_json", self)

    def to_latex(self) -> str:
        """Return the LaTeX source that `gfgraph orbit --latex` prints."""
        return display("orbit_latex", self)

    def _read(self, route: OrbitRoute, name: str) -> Any:
        """Return a route's value of this name. Under chosen modes, the period ignores the phase."""
        return getattr(route, "vector_period" if name == "period" and self.modes else name)

    def _ask(self, name: str) -> Any:
        """Compute the orbit's "depth", "period" or "synchronized_from", as `name` says.

        If the value is out of reach, return None and keep the reason for `not_computed`. The last
        is also None if the agents never agree for good. Raises `CrossCheckError` if stepping
        contradicts the algebra.
        """
        try:
            value = self._read(self._route, name)
        except NotComputed as reason:
            self._reasons[name] = display("reason_text", reason)
            return None
        self._compare(name, value)
        return value

    def _compare(self, name: str, value: Any) -> Checks:
        """Check a value of the orbit by stepping, and return that one check, as made or as skipped.

        It is skipped if the value itself was found by stepping, or if either side is out of reach.
        This may raise the orbit's limit on steps, to at most about half a second's worth.

        Args:
            name: "depth", "period", "synchronized_from", "states" or "at".
            value: The attribute of that name; for "at", the pair of a time and the state then,
                with its phase first if modes act in a cycle.

        Raises:
            CrossCheckError: Stepping finds something else.
        """
        walk = self._walk

        def sides() -> tuple[Any, Any]:
            """Return the walk's value and the algebra's; for "states", the matches and total."""
            if self._route is walk:
                raise NotComputed("only the walk follows a nonlinear map")
            if name in self._reasons:
                raise NotComputed(self._reasons[name])
            if name == "period" and value <= self._quick_steps:
                walk.max_steps = self._quick_steps
            if name == "at":
                return walk.at(value[0]), value[1]
            if name != "states":
                return self._read(walk, name), value
            walked = map(self._without_phase, walk.states(len(value) - 1))
            return sum(a == b for a, b in zip(walked, value, strict=True)), len(value)

        if name == "states" and self._route is not walk and len(value) > walk.max_steps:
            if len(value) <= self._quick_steps:
                walk.max_steps = len(value)
            else:  # too many to walk, but a wrong one among the first would still show
                self._compare(name, value[: walk.max_steps])
        return make_checks({name: sides})

    @cached_property
    def _checks(self) -> Checks:
        """The checks by stepping of `states`, `period`, `depth` and any time of agreement.

        Reading it computes those values. The result has the checks that were `made`, and by name
        the reason for each that was `skipped`. Raises `CrossCheckError` if one fails.
        """
        names = ["states", "period", "depth"]
        if self.model.space.has_sync_set:
            names.append("synchronized_from")
        values = {name: getattr(self, name) for name in names}
        each = [self._compare(name, value) for name, value in values.items()]
        if time := self.random_time:
            each.append(Checks(time.checks, dict(time.skipped_checks)))
        skipped = {name: reason for checks in each for name, reason in checks.skipped.items()}
        return Checks(sum((checks.made for checks in each), ()), skipped)

    def _checked_at(self, time: int) -> tuple[State, Checks]:
        """Return x(time) for a `time` of 0 or more, and its check by stepping, made or skipped.

        If modes act in a cycle, be it the system's own or the orbit's `modes`, the state starts
        with its place in that cycle, from 0. The latest answer is kept for reuse.

        Raises:
            LimitError: The state is out of reach.
            CrossCheckError: Stepping finds another state.
        """
        if self._latest_at is None or self._latest_at[0] != time:
            try:
                state = self._route.at(time)
            except NotComputed as reason:
                why = display("reason_text", reason)
                raise LimitError(f"x(t) is out of reach: {why}") from None
            self._latest_at = time, state, self._compare("at", (time, state))
        return self._latest_at[1:]

    def _checks_including(self, far_time: int | None) -> Checks:
        """Return the orbit's checks by stepping, with that of x(far_time) unless that time is None.

        Raises `LimitError` if that state is out of reach, and `CrossCheckError` if a check fails.
        """
        if far_time is None:
            return self._checks
        usual, far = self._checks, self._checked_at(far_time)[1]
        return Checks(usual.made + far.made, usual.skipped | far.skipped)

    def _values(self) -> dict[str, Any]:
        """Return what a pickle of the orbit holds, from which `_from_values` rebuilds it.

        The keys "network", "start", "steps", "modes", "why" and "budget" give the constructor's
        arguments. "known" holds by name those of `period`, `depth` and `synchronized_from` that
        were read, and "reasons" says why any of them is out of reach.
        """
        return {
            **{key: getattr(self, f"_{key}") for key in ("start", "steps", "why", "budget")},
            "network": self.model.source,
            "modes": self.modes,
            "known": {name: vars(self)[name] for name in _VALUES if name in vars(self)},
            "reasons": self._reasons,
        }

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> Orbit:
        settings = (values[key] for key in ("start", "steps", "modes", "why", "budget"))
        result = cls(model_of(values["network"]), *settings)
        vars(result).update(values["known"], _reasons=dict(values["reasons"]))
        return result

    def _without_phase(self, state: State) -> State:
        """Return a state without its place in the chosen modes, which users' states do not have."""
        return state if self.modes is None else state[1:]

    def __str__(self) -> str:
        return "\n".join(display("orbit_lines", self))

    def __repr__(self) -> str:
        return f"<Orbit of {self.model.source!r} from {self.at(0)}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def orbit(
    network: SystemLike,
    start: StateLike | None = None,
    *,
    to: StateLike | None = None,
    steps: int | None = None,
    modes: Sequence[int] | None = None,
    budget: float = DEFAULT_BUDGET_SECONDS,
) -> Orbit | Any:
    """Follow one start and return its orbit, or find the quickest way to a target.

    A system given by matrices is followed by algebra, so its number of states does not matter.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        start: The coordinates of x(0). By default the network's `initial`; else a witness, which is
            a state on a cycle in which the agents differ; else a state farthest from the cycles.
        to: A target state. If the network has `inputs`, they are chosen to reach it in the fewest
            steps. Otherwise the orbit is followed until it meets the target or repeats.
        steps: How many steps the result's `states` lists. By default, up to the first repeat, but
            at most 100 steps into the cycle.
        modes: Under arbitrary switching, the modes to repeat, counted from 0. By default those
            of the witness, else each in turn.
        budget: The seconds that `period` may spend on factoring, or that stepping may take.

    Returns:
        An `Orbit`; with `to`, a `Steering`. A type checker assumes the first.

    Raises:
        InputError: A state or a mode is invalid, or `modes` is given without arbitrary switching.
            Or `to` comes with `steps`, without a start, or without `modes` where they are needed.
        LimitError: `steps` is over 10^6, or the listed states would have over 2 · 10^7 entries.

    >>> orbit(gfgraph.Network([[2]], field=5), [1]).period
    4
    >>> chain = gfgraph.Network([[0, 0], [1, 0]], field=5, inputs=[[1], [0]])
    >>> orbit(chain, [0, 0], to=[3, 4]).inputs
    ((4,), (3,))
    """
    model, budget = model_of(network), check_budget(budget)
    if modes is not None and not model.branching:
        model.with_mode_sequence(modes)  # which refuses, and says why
    sequence = None if modes is None else parse_modes(modes, model.choices, "modes")
    if to is not None:
        _check_steering_arguments(model, start, steps, sequence)
    if start is None and model.initial is None:
        state, why, sequence = _default_start(model, sequence)
    else:
        given, size = model.initial if start is None else start, model.space.width
        state, why = model.space.read(given, "the start"), "initial" if start is None else "given"
        if model.space.scalars and _as_given(given)[-size:] != state[-size:]:
            why += " reduced"
    if to is not None:
        return steer(
            model, state, _read_target(model, to), sequence and repeating_unit(sequence), budget
        )
    if model.branching:
        sequence = sequence or ModeChain(model).allowed_round()
    limit = max_listed_steps(model)
    if steps is not None and (steps := check_integer(steps, "steps")) > limit:
        raise LimitError(
            f"{format_integer(steps)} steps are too many to list; the limit is {limit:,}. "
            "For the state at one far time, use --at (in Python, Orbit.at)"
        )
    return Orbit(model, state, steps, sequence, why, budget)


def predecessors(
    network: SystemLike, state: StateLike, limit: int
) -> tuple[int, tuple[State, ...]]:
    """Return how many states step to `state`, and up to `limit` of them, by algebra.

    `state` is a sequence of coordinates, as for a start of `orbit`. Each predecessor is a tuple,
    with its phase first under periodic switching, and with any delayed vectors last. Raises
    `InputError` if `state` is invalid, or unless the system has one matrix or a periodic sequence.
    """
    model = model_of(network)
    if model.branching or not model.has_predecessors:
        raise InputError(f"no algebra gives the predecessors in a {model.kind} system")
    return preimages(system_of(model), model.space.read(state, "the state"), limit)


def repeating_unit(modes: tuple[int, ...]) -> tuple[int, ...]:
    """Return the shortest sequence of which `modes` is a repetition, as (0, 1) for (0, 1, 0, 1).

    `modes` must not be empty.
    """
    size = len(modes)
    divisors = (length for length in range(1, size + 1) if size % length == 0)
    return modes[: next(length for length in divisors if modes[length:] == modes[:-length])]


def _check_steering_arguments(
    model: Model, start: StateLike | None, steps: int | None, modes: Modes
) -> None:
    """Raise `InputError` unless these arguments of `orbit` go with a target.

    There must be a `start` or the model's `initial`, no `steps`, and under arbitrary switching some
    `modes`.
    """
    if start is None and model.initial is None:
        raise InputError("a target needs a start; give one with --from (in Python, start=)")
    if steps is not None:
        raise InputError("with a target the steps are found; leave out --steps and --at")
    if model.branching and modes is None:
        raise InputError(
            "whether the target is met depends on the modes; choose them with --modes "
            "(in Python, modes=)"
        )


def _as_given(state: StateLike | None) -> State:
    """Return the entries of a valid state, which may be a bare integer, without reducing them."""
    return tuple(integer_vector([state] if isinstance(state, Integral) else state, ""))


def _read_target(model: Model, given: StateLike) -> State:
    """Check the state that a user wants to reach, and return its entries as a tuple.

    A phase of periodic switching, or delayed vectors, that the user left out are not filled in, so
    the tuple may be shorter than a whole state. Raises `InputError` if `given` is no state.
    """
    space = model.space
    state = space.read(given, "the target")
    if space.scalars is None or (length := len(_as_given(given))) == len(state):
        return state
    return space.split(state)[1][:length]


def _default_start(model: Model, sequence: Modes) -> tuple[State, str, Modes]:
    """Choose an instructive start for a user who gave none.

    It is a state on a cycle in which the agents differ (the code "witness"); else a state farthest
    from the cycles ("deepest", or "far" if modes act in a cycle); else, if neither is within reach,
    the state with index 1 ("first"). Under arbitrary switching, the code "apart" marks a later
    state on a witness's cycle. `sequence` matters only under such switching: it holds the modes to
    repeat, counted from 0, or is None to have them chosen too.

    Returns:
        The state; its code; and the modes to repeat, or None unless the switching is arbitrary.
    """
    if model.branching:
        return _default_switched_start(model, sequence)
    if model.solved_by_algebra or model.space.size <= PLAIN_STATES:
        with suppress(NotComputed):
            algebra = algebra_route(model, 0) if model.solved_by_algebra else None
            route = algebra or transition_graph(model)
            if model.space.has_sync_set and (witness := ask(route, "witness")):
                return witness.state, "witness", None
            return ask(route, "deepest_state"), "far" if model.space.phased else "deepest", None
    return model.space.state_at(1), "first", None


def _default_switched_start(model: Model, sequence: Modes) -> tuple[State, str, Modes]:
    """Choose a start under arbitrary switching, and also the modes if `sequence` is None.

    `sequence` holds the modes to repeat, counted from 0. For None, they are modes that bring a
    state in which the agents differ back to itself, if such are found and are not too many for the
    algebra. Otherwise they are all modes in turn, as far as the model allows that order.

    Returns:
        The state; a code for that choice; and the modes to repeat, from 0. The code is "witness"
            for a cyclic state in which the agents differ, "apart" for a later state on such a
            state's cycle, "far" or "deepest" for a state far from the cycles, and "first" for the
            state with index 1, if no other was within reach.
    """
    if sequence is None and model.solved_by_algebra and model.space.has_sync_set:
        result = analyze(model, method="algebra", budget=0)
        if not (result.synchronizes or result.witness):
            result = analyze(model, budget=0)
        witness = result.witness
        unit = witness and witness.modes and repeating_unit(witness.modes)
        if witness and unit and len(unit) <= most_phases(system_of(model)):
            return witness.state, "witness", witness.modes
    sequence = sequence or ModeChain(model).allowed_round()
    periodic = model.with_mode_sequence(repeating_unit(sequence))
    state, why, _ = _default_start(periodic, None)
    if state[0]:  # the witness lies at a later phase, so go on to the next phase 0
        state, why = Orbit(periodic, state, 0, None, why, 0).at(len(sequence) - state[0]), "apart"
    return state[1:], why, sequence
