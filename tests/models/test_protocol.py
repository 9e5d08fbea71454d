import random
from itertools import product

import networkx as nx
import pytest

import gfgraph
from gfgraph import InputError, LimitError
from gfgraph.families import protocol
from tests.models.definitions import few_and_many, protocol_step, sparse

F, B, K = [[1, 1], [0, 1]], [[0], [1]], [[1, 2]]


@few_and_many
def test_a_protocol_is_its_definition(trials):
    chance = random.Random(trials)
    for _ in range(trials):
        q, (n, m, r) = chance.choice([2, 3, 4, 5, 6]), (chance.randint(1, 3) for _ in range(3))
        f, b, k = sparse(chance, q, m, m), sparse(chance, q, m, r), sparse(chance, q, r, m)
        tables = [sparse(chance, q, n, n) for _ in range(chance.randint(1, 3))]
        delay, size = chance.randint(0, 2), n * m
        options = {"ring": q} if q == 6 else {"field": q}
        if len(tables) > 1:
            options["switching"] = list(range(len(tables)))
        network = protocol(
            f, b, k, tables if len(tables) > 1 else tables[0], delay=delay, **options
        )
        past = [tuple(sparse(chance, q, 1, size)[0])] * (delay + 1)
        for time in range(6):
            weights = tables[time % len(tables)]
            past.append(protocol_step(q, f, b, k, weights, past[-1], past[-1 - delay]))
        state, first = past[0], len(tables) > 1
        for expected in past[delay + 1 :]:
            state = network.step(state)
            assert state[first : first + size] == expected


def test_graphs_give_weights_nodes_and_modes():
    chain = nx.DiGraph([("a", "b", {"weight": 2}), ("b", "c")])
    network = protocol(F, B, K, chain, field=3)
    assert network == protocol(F, B, K, [[0, 0, 0], [2, 0, 0], [0, 1, 0]], field=3)
    assert (network.agents, network.names) == (3, ("a", "b", "c"))
    links = [nx.DiGraph([(2, 3)]), nx.Graph([(1, 2)])]
    switched = protocol([[1]], [[1]], [[1]], links, field=3, probabilities=["1/2", "1/2"])
    assert [mode.tolist() for mode in switched.modes] == [
        [[1, 0, 0], [0, 1, 0], [0, 1, 0]],
        [[0, 1, 0], [1, 0, 0], [0, 0, 1]],
    ]


def test_only_one_gain_serves_the_chain_of_double_integrators():
    for last, gains in ((1, [(1, 2)]), (2, [])):
        chain = nx.DiGraph([(1, 2), (2, 3, {"weight": last})])
        loops = {k: protocol(F, B, [k], chain, field=3) for k in product(range(3), repeat=2)}
        assert [k for k, loop in loops.items() if gfgraph.analyze(loop).synchronizes] == gains


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([[1, 1]], B, K, [[0]]), "dynamics must be 1 x 1, but is 1 x 2"),
        ((F, [[1]], K, [[0]]), "inputs must be 2 x 1"),
        ((F, B, [[1], [2]], [[0]]), "gain must be 1 x 2, but is 2 x 1"),
        ((F, B, K, [[0, 1]]), "graph must be 1 x 1"),
        ((F, B, K, [[[0]], F]), "graph 2 must be 1 x 1"),
        ((F, B, K, nx.MultiGraph([(1, 2)])), "multigraph"),
        ((F, B, K, nx.Graph([(1, 2, {"weight": 0.5})])), "0.5 is not an integer"),
        ((F, B, K, []), "graph must be a list of rows"),
    ],
)
def test_bad_parts_are_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        protocol(*arguments, field=3)


def test_a_bad_delay_is_refused():
    with pytest.raises(InputError, match="delay"):
        protocol(F, B, K, [[0]], field=3, delay=-1)
    with pytest.raises(LimitError):
        protocol(F, B, K, [[0]], field=3, delay=10**12)
