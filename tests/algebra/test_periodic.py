import math
import random

import numpy as np
import pytest

from gfgraph.algebra.linear.periodic import PeriodicMap
from gfgraph.algebra.linear.preimages import preimages
from gfgraph.algebra.linear.trajectory import Trajectory
from gfgraph.analysis.algebras import algebra_route
from gfgraph.graph import transition_graph
from gfgraph.models import model_of
from gfgraph.models.network import Network
from tests.algebra.switched_networks import switched_keywords
from tests.networks import combined_network

FINDINGS = (
    *("synchronizes", "consensus", "synchronization_time", "cyclic_states", "cycles", "depths"),
    *("sync_set_invariant", "staying_states", "sync_set_depths", "synchronized_cycles"),
    "final_clusters",
)


def affine_cases(count):
    """Periodic networks with an offset or a formation, each as a system and as a graph."""
    for seed in range(3 * count):
        keywords, chance = switched_keywords(seed), random.Random(seed)
        if keywords.keys() & {"offset", "formation"}:
            sequence = chance.choices(range(len(keywords["modes"])), k=chance.randint(1, 4))
            network = Network(**keywords, switching=sequence)
            yield chance, model_of(network).system, transition_graph(network)


def test_offsets_and_formations_match_the_graph():
    verdicts = set()
    for _, system, graph in affine_cases(400):
        algebra = PeriodicMap(system, 0)
        for name in FINDINGS:
            assert getattr(algebra, name) == getattr(graph, name), name
        assert algebra.period == math.lcm(*graph.cycles)
        if not graph.synchronizes:
            index = graph.index_of(algebra.witness.state)
            assert graph.is_cyclic(np.array([index]))[0]
            assert not graph.in_sync_set[index]
        verdicts.add((graph.synchronizes, graph.consensus, bool(graph.synchronized_cycles)))
    assert len(verdicts) == 4


def test_orbits_and_preimages_with_offsets_match_the_graph():
    for chance, system, graph in affine_cases(150):
        path = [chance.randrange(graph.size)]
        while (following := graph.follow(path[-1], 1)) not in path:
            path.append(following)
        depth, states = path.index(following), tuple(map(graph.state_at, path))
        orbit = Trajectory(system, states[0], 0)
        assert (orbit.depth, orbit.period) == (depth, len(path) - depth)
        assert orbit.states(len(path) - 1) == states
        assert orbit.at(depth + 10**9 * orbit.period) == states[depth]
        last_apart = max((t for t, i in enumerate(path) if not graph.in_sync_set[i]), default=-1)
        assert orbit.synchronized_from == (None if last_apart >= depth else last_apart + 1)
        before = set(map(graph.state_at, np.flatnonzero(graph.successor == path[-1])))
        count, found = preimages(system, states[-1], graph.size)
        assert (count, set(found)) == (len(before), before)


@pytest.mark.parametrize(("offset", "period"), [([0, 0], 4), ([1, 1], 20)])
def test_the_period_counts_single_steps(offset, period):
    modes = [[[1, 0], [0, 1]], [[1, 0], [0, 4]]]
    network = Network(modes=modes, switching=[0, 1], offset=offset, field=5)
    assert PeriodicMap(model_of(network).system, 0).period == period


def test_the_states_without_a_predecessor_are_counted():
    for seed in range(60):
        model = model_of(combined_network(seed))
        states = map(model.space.state_at, range(model.space.size))
        reached = set(map(model.step, states))
        assert algebra_route(model, 5).garden_of_eden == model.space.size - len(reached)
