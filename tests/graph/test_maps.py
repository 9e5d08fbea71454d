"""Maps that users bring, which have all the shapes that linear ones lack."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gfgraph import FiniteMap
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.results import Forest, NotComputed
from gfgraph.graph import functional, transition_graph, trees


@st.composite
def tables(draw):
    chance = np.random.default_rng(draw(st.integers(0, 2**32)))
    size, reach = draw(st.integers(1, 150)), draw(st.sampled_from([2, 5, 1000]))
    successor = (np.arange(size) + chance.integers(-reach, 2, size)) % size
    return successor, chance.random(size) < draw(st.sampled_from([0.3, 0.95]))


def orbit_of(successor, state):
    """The tail and the cycle."""
    seen = []
    while state not in seen:
        seen.append(state)
        state = int(successor[state])
    return seen[: seen.index(state)], seen[seen.index(state) :]


def forest_by_recursion(successor, cyclic):
    def shape(state):
        children = [shape(x) for x in np.flatnonzero(successor == state) if x not in cyclic]
        height = max((child[0] + 1 for child in children), default=0)
        return height, tuple(sorted(Counter(children).items()))

    shapes = sorted({shape(x) for x in range(len(successor)) if x not in cyclic})

    def numbered(tree):
        return tuple((shapes.index(child), count) for child, count in tree[1])

    roots = Counter(numbered(shape(x)) for x in cyclic)
    return Forest(tuple(map(numbered, shapes)), tuple(sorted(roots.items())))


@settings(max_examples=150)
@given(tables(), st.sampled_from([1, 3, 1000]), st.sampled_from([2, 2048]))
def test_any_map_against_its_orbits(table, worth_grouping, worth_shrinking):
    successor, inside = table
    orbits = [orbit_of(successor, state) for state in range(len(successor))]
    cycles = {min(cycle): cycle for _, cycle in orbits}
    cyclic = {state for cycle in cycles.values() for state in cycle}
    last_apart = [t for tail, _ in orbits for t, state in enumerate(tail) if not inside[state]]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(trees, "_WORTH_GROUPING", worth_grouping)
        patch.setattr(functional, "_WORTH_SHRINKING", worth_shrinking)
        graph = transition_graph(FiniteMap(len(successor), successor.take, inside.take))
        assert graph.depth.tolist() == [len(tail) for tail, _ in orbits]
        assert graph.basin.tolist() == [min(cycle) for _, cycle in orbits]
        assert graph.cycles == Counter(map(len, cycles.values()))
        assert graph.stays_synchronized.tolist() == [inside[t + c].all() for t, c in orbits]
        assert graph.trees == forest_by_recursion(successor, cyclic)
        time = max(last_apart, default=-1) + 1 if inside[list(cyclic)].all() else None
        assert graph.synchronization_time == time


def test_a_long_tail_into_a_long_cycle():
    half = 100_000
    path = FiniteMap(2 * half, lambda x: np.where(x, x - 1, half - 1), lambda x: x <= half)
    graph = transition_graph(path)
    assert graph.cycles == {half: 1}
    assert graph.depths == (half, *[1] * half)
    assert graph.synchronization_time == half - 1
    assert not graph.basin.any()
    assert len(graph.trees.subtrees) == half


@pytest.mark.parametrize("depth", [255, 256, 257])
def test_depths_around_the_size_of_a_byte(depth):
    graph = transition_graph(FiniteMap(5000, lambda x: np.clip(x - 1, 0, depth - 1)))
    assert graph.depths == (*[1] * depth, 5000 - depth)


def test_a_map_without_a_sync_set():
    graph = transition_graph(FiniteMap(11, lambda x: x * x % 11))
    assert graph.cycles == {1: 2, 4: 1}
    assert graph.network is None
    assert graph.to_networkx(basin=(10,)).nodes[(10,)] == {"depth": 1, "cyclic": False, "basin": 1}
    for name in ("synchronizes", "sync_set_depths", "final_clusters"):
        with pytest.raises(NotComputed):
            getattr(graph, name)


def test_a_function_may_overwrite_its_argument():
    graph = transition_graph(FiniteMap(4, lambda x: np.floor_divide(x, 2, out=x)))
    assert graph.successor.tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, abs), "size must be at least 1"),
        ((3, [0, 1, 2]), "must be a function"),
        ((3, abs, {1}), "must be a function"),
        ((3, lambda x: x + 1), "sends state 2 to 3"),
        ((3, lambda x: x - 1), "sends state 0 to -1"),
        ((3, lambda x: x / 2), "integers"),
        ((3, lambda x: x[:1]), "one value for each"),
        ((3, lambda x: [[0], [], 1]), "flat array"),
        ((3, abs, abs), "booleans"),
        ((3, lambda x: None if x else 0), "integers"),
        ((3, lambda x: 10**30 if x else 0), "sends state 1 to 1,000,"),
    ],
)
def test_bad_maps(arguments, message):
    with pytest.raises(InputError, match=message):
        _ = transition_graph(FiniteMap(*arguments)).sync_set_depths


def test_a_huge_map_is_refused_before_it_is_called():
    with pytest.raises(LimitError, match="too many"):
        transition_graph(FiniteMap(10**30, pytest.fail))
