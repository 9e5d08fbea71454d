"""Which states the explorer holds: all of them, or a bounded part about one orbit."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any

from gfgraph.analysis import Orbit, predecessors
from gfgraph.core.numbers.integers import counted, decimal, readable
from gfgraph.core.states import State
from gfgraph.graph import TransitionGraph, UnionGraph, transition_graph
from gfgraph.models import Model

MAX_WHOLE = 20_000
MAX_WHOLE_UNION_EDGES = 2_000
MAX_PART = 240
MAX_UNION_EDGES_IN_PART = 240

# Bounds on bytes and on arithmetic, not on time, so that the same input gives the same file.
_MOST_LETTERS = 100_000
_MOST_OPERATIONS = 2 * 10**8
_SLOW_FIELD = 100
_FEWEST_STATES = 8
_MOST_BRANCHES = 7
_BEFORE_A_SKIP = 20
_MOST_ON_ONE_RING = 12


@dataclass
class Part:
    successors: dict[State, tuple[State | None, ...]]
    """For each state held, where each mode takes it; None if that state is not held."""
    skeleton: dict[State, State]
    """The map whose radial layout places the states."""
    caption: str
    depths: dict[State, int] = field(default_factory=dict)
    cyclic: set[State] = field(default_factory=set)
    skips: dict[State, State] = field(default_factory=dict)
    """Where the orbit goes on, after states that are not held."""
    hidden: dict[State, int | None] = field(default_factory=dict)
    """How many states that are not held step to this one; None if they were not looked for."""


def part_about(path: Orbit) -> Part:
    model = path.model
    if model.branching and model.space.size * model.choices > MAX_WHOLE_UNION_EDGES:
        return _reachable(path)
    if model.space.size > MAX_WHOLE:
        return _near_orbit(path)
    graph: Any = transition_graph(model)
    return _whole_union(graph) if model.branching else _whole(graph)


def _whole(graph: TransitionGraph) -> Part:
    states = [graph.state_at(index) for index in range(graph.size)]
    skeleton = {state: states[i] for state, i in zip(states, graph.successor.tolist(), strict=True)}
    rings = " Rings count steps to the cycle." * (graph.cyclic_states < graph.size)
    return Part(
        successors={state: (following,) for state, following in skeleton.items()},
        skeleton=skeleton,
        caption=f"All {graph.size:,} states. Cycles run clockwise.{rings}",
        depths=dict(zip(states, graph.depth.tolist(), strict=True)),
        cyclic=set(graph.cycle_set),
    )


def _whole_union(graph: UnionGraph) -> Part:
    """A small component is one ring, so that no edge runs through a state. A larger one is set
    about its busiest state, so that no edge spans more than two rings.
    """
    import networkx as nx

    states = [graph.state_at(index) for index in range(graph.size)]
    rows = zip(states, graph.successors.T.tolist(), strict=True)
    links, skeleton = graph.to_networkx().to_undirected(), dict[State, State]()
    for root in sorted(states, key=links.degree, reverse=True):
        if root not in skeleton:
            tree = {root: root, **{to: source for source, to in nx.bfs_edges(links, root)}}
            ring = dict(pairwise((*sorted(tree), min(tree))))
            skeleton |= ring if len(tree) <= _MOST_ON_ONE_RING else tree
    return Part(
        successors={state: tuple(states[i] for i in row) for state, row in rows},
        skeleton=skeleton,
        caption=f"All {graph.size:,} states, each with an edge for every mode.",
        cyclic={states[index] for index in graph.cyclic.nonzero()[0]},
    )


def _near_orbit(path: Orbit) -> Part:
    model = path.model
    room = _room(model, MAX_PART)
    part = _orbit_alone(path, room // 2)
    on_orbit = len(part.skeleton)
    part.hidden = dict.fromkeys(part.skeleton)
    if model.system:
        _add_branches(part, model, room)
    others = len(part.skeleton) - on_orbit
    branches = f", and {others:,} that lead into it" * bool(others)
    part.caption = f"{_share(part, model)}: {on_orbit:,} on one orbit{branches}."
    if path.depth is None:
        part.caption += " Its cycle was not found."
    elif part.skips:
        period = "was not computed" if path.period is None else f"is {readable(path.period)}"
        part.caption += (
            f" A dashed arrow skips states: the orbit has depth {path.depth:,}, and the length of "
            f"its cycle {period}."
        )
    return part


def _stepped(model: Model, start: State, choices: Iterable[int]) -> tuple[State, ...]:
    return tuple(accumulate(choices, model.step, initial=start))


def _orbit_alone(path: Orbit, most: int) -> Part:
    """The orbit's way to the cycle, and the cycle; of either, only a few if it is past `most`."""
    model, depth, few = path.model, path.depth, min(most, _BEFORE_A_SKIP)
    if depth is None:
        *way, last = dict.fromkeys(_stepped(model, path.at(0), [0] * few))
        chain = dict(pairwise((*way, last, last)))
        return Part({state: (chain[state],) for state in way} | {last: (None,)}, chain, "")
    tail = _stepped(model, path.at(0), [0] * (depth if depth <= most else few))[:-1]
    lap = tuple(dict.fromkeys(_stepped(model, path.at(depth), [0] * most)))
    cycle = lap if len(lap) <= most else lap[:few]
    skeleton = dict(pairwise((*tail, *cycle, cycle[0])))
    ends = [*tail[-1:]] * (len(tail) < depth) + [cycle[-1]] * (cycle != lap)
    return Part(
        successors={s: (None if s in ends else following,) for s, following in skeleton.items()},
        skeleton=skeleton,
        caption="",
        depths={state: depth - time for time, state in enumerate(tail)} | dict.fromkeys(cycle, 0),
        cyclic=set(cycle),
        skips={state: skeleton[state] for state in ends},
    )


def _add_branches(part: Part, model: Model, room: int) -> None:
    """Search backward from the orbit, nearest states first."""
    space = model.space
    quick = space.scalars is not None and space.scalars.degree == 1 and space.base < 2**31
    cost = space.dimension**3 * (1 if quick and model.over_field else _SLOW_FIELD)
    # Where a skip lands, the cyclic state that steps there cannot be told from transient ones.
    waiting = deque(state for state in part.skeleton if state not in part.skips.values())
    arriving = Counter(target for (target,) in part.successors.values())
    for _ in range(_MOST_OPERATIONS // cost):
        if not waiting:
            break
        state = waiting.popleft()
        total, found = predecessors(model, state, _MOST_BRANCHES)
        new = [other for other in found if other not in part.skeleton][: room - len(part.skeleton)]
        for other in new:
            part.successors[other], part.skeleton[other] = (state,), state
            part.depths[other], part.hidden[other] = part.depths[state] + 1, None
        part.hidden[state] = total - len(new) - arriving[state]
        waiting.extend(new)


def _reachable(path: Orbit) -> Part:
    """The orbit under the chosen modes, then what any mode leads to from it."""
    model, modes = path.model, path.modes or (0,)
    room = _room(model, MAX_UNION_EDGES_IN_PART // model.choices)
    states = _stepped(model, path.at(0), (modes[t % len(modes)] for t in range(room // 12 + 2)))
    parent: dict[State, State] = {}
    for state, before in zip(states, (states[0], *states), strict=False):
        parent.setdefault(state, before)
    waiting, successors = deque(parent), {}
    while waiting:
        state = waiting.popleft()
        following = [model.step(state, choice) for choice in range(model.choices)]
        for other in following:
            if other not in parent and len(parent) < room:
                parent[other] = state
                waiting.append(other)
        successors[state] = tuple(other if other in parent else None for other in following)
    part = Part(successors, parent, "")
    part.caption = (
        f"{_share(part, model)}: one start, and states that some sequence of "
        "modes leads to. Which of them lie on cycles is not marked."
    )
    return part


def _room(model: Model, most: int) -> int:
    digits = len(decimal(model.space.base - 1)) + 1
    return max(_FEWEST_STATES, min(_MOST_LETTERS // (model.space.dimension * digits), most))


def _share(part: Part, model: Model) -> str:
    total = counted(model.space.size, "state", model.space.base)
    return f"Only {readable(len(part.skeleton))} of the {total} are shown"
