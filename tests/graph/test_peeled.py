import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gfgraph
from gfgraph import FiniteMap, TransitionGraph
from gfgraph.core.results import NotComputed
from gfgraph.graph.peeled import layers, memory_use
from gfgraph.graph.peeled.graph import PeeledGraph
from gfgraph.models import model_of
from tests.rule_cases import Simulation

FINDINGS = (
    *("depths", "cycles", "trees", "synchronizes", "consensus", "synchronization_time", "witness"),
    *("synchronized_cycles", "sync_set_depths", "staying_states", "sync_set_invariant"),
)
ARRAYS = ("successor", "depth", "basin", "in_sync_set", "stays_synchronized")


def table_of(shape, size, rng):
    states = np.arange(size)
    return {
        "random": rng.integers(size, size=size),
        "small image": rng.choice(rng.integers(size, size=size // 5 + 1), size),
        "hubs": np.where(
            rng.random(size) < 0.45, rng.integers(size, size=2)[states % 2], states // 2 * 2 + 1
        )
        % size,
        "permutation": rng.permutation(size),
        "falling chain": np.maximum(states - 1, 0),
        "rising chain": np.minimum(states + 1, size - 1),
        "halving": states // 2,
        "identity": states,
    }[shape]


SHAPES = ("random", "small image", "hubs", "permutation", "falling chain", "rising chain")


@pytest.mark.parametrize("shape", [*SHAPES, "halving", "identity"])
@settings(max_examples=12)
@given(st.integers(0, 10**6), st.sampled_from([1, 2, 7, 64, 300, 2500]), st.booleans())
def test_it_agrees_with_a_plain_simulation(shape, seed, size, shrinks):
    rng = np.random.default_rng(seed)
    table = table_of(shape, size, rng)
    plain = Simulation(dict(enumerate(table.tolist())))
    inside = rng.random(size) < rng.choice([0, 0.5, 0.9, 1])
    inside[[x for x in plain.depth if not plain.depth[x]]] |= bool(seed % 2)
    model = model_of(FiniteMap(size, table.take, inside.take))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(layers, "BLOCK_SIZE", 64)
        if not shrinks:
            patch.setattr(memory_use, "largest_inner_image", lambda states: 0)
        if seed % 3 == 0:
            patch.setattr(memory_use, "cell_bytes", lambda states: 8)
        graph, small = PeeledGraph(model, None), TransitionGraph(model)
        assert graph.depth.tolist() == [plain.depth[x] for x in range(size)]
        assert graph.basin.tolist() == [plain.leader[x] for x in range(size)]
        assert (graph.cycles, graph.depths) == (plain.census, plain.depths)
        for name in FINDINGS:
            assert getattr(graph, name) == getattr(small, name), name
        for name in ARRAYS:
            assert np.array_equal(getattr(graph, name), getattr(small, name)), name
    assert {a.states[0][0]: a.basin for a in graph.attractors(size)} == plain.basins
    assert graph.attractors(3) == small.attractors(3)
    assert list(graph.cycle_set) == list(small.cycle_set)


@pytest.mark.slow
def test_a_tail_and_a_cycle_of_millions():
    size = 5 * 2**20
    graph = gfgraph.transition_graph(
        FiniteMap(size, lambda x: np.where(x < size - 1, x + 1, 3e6).astype(int))
    )
    assert isinstance(graph, PeeledGraph)
    assert (graph.cycles, len(graph.depths)) == ({size - 3_000_000: 1}, 3_000_001)
    assert graph.attractors(5)[0].basin == size


@pytest.mark.slow
def test_rule_30():
    assert max(gfgraph.transition_graph(gfgraph.read("rule:30:20")).cycles) == 6_150
    assert max(gfgraph.transition_graph(gfgraph.read("rule:30:24")).cycles) == 185_040
    assert isinstance(
        gfgraph.transition_graph(gfgraph.read("rule:30:30"), max_memory=8 * 10**9), PeeledGraph
    )


def test_a_function_that_changes_its_mind_is_refused():
    rng = np.random.default_rng(0)
    fickle = FiniteMap(5000, lambda x: rng.integers(5000, size=len(x)))
    with pytest.raises(gfgraph.InputError, match="two different answers"):
        _ = PeeledGraph(model_of(fickle), None).cycles


def test_memory_is_asked_for_before_it_is_taken():
    identity = FiniteMap(2**21, lambda x: x)
    with pytest.raises(gfgraph.LimitError, match="needs about"):
        gfgraph.transition_graph(identity, max_memory=2**22)
    graph = gfgraph.transition_graph(identity, max_memory=memory_use.peeled_bytes(2**21) + 2**22)
    with pytest.raises(NotComputed, match="by cycle and depth"):
        _ = graph.cycles
    with pytest.raises(gfgraph.LimitError, match="only up to 2\\^24 elements"):
        gfgraph.transition_graph(gfgraph.Network(rules="x = x^3", field=2**25))
