"""Choose the states of the interactive graph: all of them, or a bounded part around one orbit."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any

from gfgraph.analysis import Orbit, predecessors
from gfgraph.core.numbers.integers import decimal_digits, format_integer, pluralize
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
class Subgraph:
    """The states and edges of the transition graph that a report holds."""

    successors: dict[State, tuple[State | None, ...]]
    """For each state held, where each mode takes it; None if that state is not held."""
    layout_map: dict[State, State]
    """A map on the states held, whose radial layout places them. It need not be the true step."""
    caption: str
    """A phrase that says how much of the graph this is."""
    depths: dict[State, int] = field(default_factory=dict)
    """Each state's steps to its cycle; empty if these are unknown or have no meaning."""
    cyclic: set[State] = field(default_factory=set)
    skips: dict[State, State] = field(default_factory=dict)
    """For a state after which part of the orbit is left out, the state at which it goes on."""
    hidden: dict[State, int | None] = field(default_factory=dict)
    """How many states that are not held step to this one; None if they were not looked for."""


def subgraph_around(path: Orbit) -> Subgraph:
    """Return the whole transition graph of an orbit's system if it is small, and else a part.

    Small is at most 20,000 states or, under arbitrary switching, 2,000 edges. Only then are the
    states enumerated. The part has at most 240 states: some of the orbit `path`, and others that
    lead into it or, under arbitrary switching, that it can lead to.
    """
    model = path.model
    if model.branching and model.space.size * model.choices > MAX_WHOLE_UNION_EDGES:
        return _reachable_from_start(path)
    if model.space.size > MAX_WHOLE:
        return _near_orbit(path)
    graph: Any = transition_graph(model)
    return _whole_union_graph(graph) if model.branching else _whole_graph(graph)


def _whole_graph(graph: TransitionGraph) -> Subgraph:
    """Return every state of a transition graph, with its successor and depth, as a `Subgraph`."""
    states = [graph.state_at(index) for index in range(graph.size)]
    layout_map = {
        state: states[i] for state, i in zip(states, graph.successor.tolist(), strict=True)
    }
    rings = " Rings count steps to the cycle." if graph.cyclic_states < graph.size else ""
    return Subgraph(
        successors={state: (following,) for state, following in layout_map.items()},
        layout_map=layout_map,
        caption=f"All {graph.size:,} states. Cycles run clockwise.{rings}",
        depths=dict(zip(states, graph.depth.tolist(), strict=True)),
        cyclic=set(graph.cycle_set),
    )


def _whole_union_graph(graph: UnionGraph) -> Subgraph:
    """Return a `Subgraph` with every state of a switched system, and its successor under each mode.

    The cyclic states are marked, and no depths are given. A connected component of at most 12
    states is laid out as one ring, so that no edge runs through a state. A larger one is laid out
    in rings about its state of greatest degree, so that no edge spans more than two of them.
    """
    import networkx as nx

    states = [graph.state_at(index) for index in range(graph.size)]
    rows = zip(states, graph.successors.T.tolist(), strict=True)
    links, layout_map = graph.to_networkx().to_undirected(), dict[State, State]()
    for root in sorted(states, key=links.degree, reverse=True):
        if root not in layout_map:
            tree = {root: root, **{to: source for source, to in nx.bfs_edges(links, root)}}
            ring = dict(pairwise((*sorted(tree), min(tree))))
            layout_map |= ring if len(tree) <= _MOST_ON_ONE_RING else tree
    return Subgraph(
        successors={state: tuple(states[i] for i in row) for state, row in rows},
        layout_map=layout_map,
        caption=f"All {graph.size:,} states, each with an edge for every mode.",
        cyclic={states[index] for index in graph.cyclic.nonzero()[0]},
    )


def _near_orbit(path: Orbit) -> Subgraph:
    """Return a captioned subgraph of an orbit and, if they can be listed, states that lead into it.

    It holds at most 240 states, or fewer if each is long to write. A long transient or cycle is cut
    short. The system must not switch arbitrarily or at random.
    """
    model = path.model
    limit = _state_limit(model, MAX_PART)
    part = _orbit_alone(path, limit // 2)
    on_orbit = len(part.layout_map)
    part.hidden = dict.fromkeys(part.layout_map)
    if model.has_predecessors:
        _add_predecessors(part, model, limit)
    others = len(part.layout_map) - on_orbit
    branches = f", and {others:,} that lead into it" if others else ""
    part.caption = f"{_share_text(part, model)}: {on_orbit:,} on one orbit{branches}."
    if path.depth is None:
        part.caption += " The orbit goes on from the last of them."
    elif part.skips:
        part.caption += " A dashed arrow skips states."
    return part


def _trajectory(model: Model, start: State, choices: Iterable[int]) -> tuple[State, ...]:
    """Return `start` and the states after it, taking one step by each of the modes `choices`."""
    return tuple(accumulate(choices, model.step, initial=start))


def _orbit_alone(path: Orbit, most: int) -> Subgraph:
    """Return the subgraph of an orbit's transient states and its cycle, with an empty caption.

    A transient or a cycle of more than `most` states is cut to its first 20, or `most` if that is
    less. The last state before a cut has the successor None, and `skips` maps it to the state at
    which the drawing goes on. If the orbit's depth is unknown, only that many first steps are held,
    without depths, cycle or `skips`. `most` must be at least 1, and the system must not switch
    arbitrarily or at random.
    """
    model, depth, few = path.model, path.depth, min(most, _BEFORE_A_SKIP)
    if depth is None:
        *way, last = dict.fromkeys(_trajectory(model, path.at(0), [0] * few))
        chain = dict(pairwise((*way, last, last)))
        return Subgraph({state: (chain[state],) for state in way} | {last: (None,)}, chain, "")
    tail = _trajectory(model, path.at(0), [0] * (depth if depth <= most else few))[:-1]
    lap = tuple(dict.fromkeys(_trajectory(model, path.at(depth), [0] * most)))
    cycle = lap if len(lap) <= most else lap[:few]
    layout_map = dict(pairwise((*tail, *cycle, cycle[0])))
    ends = list(tail[-1:]) if len(tail) < depth else []
    if cycle != lap:
        ends.append(cycle[-1])
    return Subgraph(
        successors={s: (None if s in ends else following,) for s, following in layout_map.items()},
        layout_map=layout_map,
        caption="",
        depths={state: depth - time for time, state in enumerate(tail)} | dict.fromkeys(cycle, 0),
        cyclic=set(cycle),
        skips={state: layout_map[state] for state in ends},
    )


def _add_predecessors(part: Subgraph, model: Model, limit: int) -> None:
    """Add to `part`, in place, states that lead into it, until it holds at most `limit` states.

    The search goes backward, breadth first, and takes at most 7 predecessors of each state. It
    stops early after an estimated 2·10^8 arithmetic operations. Each new state is entered in
    `successors`, `layout_map` and `depths`. `part.hidden` gets the number of predecessors left out
    for each state that was searched, and None for a new state that was not.

    `model.has_predecessors` must be true, and `part` must have one successor and a depth for each
    state, and at most `limit` states.
    """
    space = model.space
    quick = space.scalars is not None and space.scalars.degree == 1 and space.base < 2**31
    cost = space.dimension**3 * (1 if quick and model.over_field else _SLOW_FIELD)
    # Where a skip lands, the cyclic state that steps there cannot be told from transient ones.
    waiting = deque(state for state in part.layout_map if state not in part.skips.values())
    arriving = Counter(target for (target,) in part.successors.values())
    for _ in range(_MOST_OPERATIONS // cost):
        if not waiting:
            break
        state = waiting.popleft()
        total, found = predecessors(model, state, _MOST_BRANCHES)
        free = limit - len(part.layout_map)
        new = [other for other in found if other not in part.layout_map][:free]
        for other in new:
            part.successors[other], part.layout_map[other] = (state,), state
            part.depths[other], part.hidden[other] = part.depths[state] + 1, None
        part.hidden[state] = total - len(new) - arriving[state]
        waiting.extend(new)


def _reachable_from_start(path: Orbit) -> Subgraph:
    """Return a captioned subgraph of states that an orbit's start can lead to under any modes.

    The system must switch arbitrarily or at random. The subgraph holds the first steps under the
    orbit's own modes, and then what a breadth-first search finds from them. It has at most 240
    edges, or 8 states if that is more. No depths or cycles are marked.
    """
    model, modes = path.model, path.modes or (0,)
    limit = _state_limit(model, MAX_UNION_EDGES_IN_PART // model.choices)
    states = _trajectory(model, path.at(0), (modes[t % len(modes)] for t in range(limit // 12 + 2)))
    parent: dict[State, State] = {}
    for state, before in zip(states, (states[0], *states), strict=False):
        parent.setdefault(state, before)
    waiting, successors = deque(parent), {}
    while waiting:
        state = waiting.popleft()
        following = [model.step(state, choice) for choice in range(model.choices)]
        for other in following:
            if other not in parent and len(parent) < limit:
                parent[other] = state
                waiting.append(other)
        successors[state] = tuple(other if other in parent else None for other in following)
    part = Subgraph(successors, parent, "")
    part.caption = (
        f"{_share_text(part, model)}: one start, and states that some sequence of "
        "modes leads to. Which of them lie on cycles is not marked."
    )
    return part


def _state_limit(model: Model, most: int) -> int:
    """Return how many states to hold: `most`, or fewer if each is long to write."""
    digits = len(decimal_digits(model.space.base - 1)) + 1
    return max(_FEWEST_STATES, min(_MOST_LETTERS // (model.space.dimension * digits), most))


def _share_text(part: Subgraph, model: Model) -> str:
    total = pluralize(model.space.size, "state", model.space.base)
    return f"Only {format_integer(len(part.layout_map))} of the {total} are shown"
