import pickle
import random
from collections import Counter
from itertools import product

import networkx as nx
import pytest

from gfgraph import InputError, LimitError, Network, NoDesignError, design_topology, topology
from tests.models.definitions import (
    all_agree,
    apply,
    few_and_many,
    protocol_step,
    sparse,
)

F, B = [[1, 1], [0, 1]], [[0], [1]]


def chain(*weights):
    return nx.DiGraph((i, i + 1, {"weight": weight}) for i, weight in enumerate(weights))


def units(size):
    return [tuple(int(i == j) for j in range(size)) for i in range(size)]


def synchronizes(q, f, b, k, weights):
    """The states after N steps span the cyclic ones."""
    states = units(len(f) * len(weights))
    for _ in range(len(states)):
        states = [protocol_step(q, f, b, k, weights, state, state) for state in states]
    return all_agree(states, len(weights), len(f))


@few_and_many
def test_a_gain_is_found_exactly_if_one_exists(trials):
    chance, found = random.Random(trials), Counter()
    while found.total() < trials:
        q, m, r = chance.choice([(2, 2, 2), (2, 3, 1), (3, 2, 1), (4, 2, 1), (5, 1, 1), (3, 1, 2)])
        n, f, b = chance.randint(2, 4), sparse(chance, q, m, m), sparse(chance, q, m, r, 0.8)
        weights, images = sparse(chance, q, n, n), units(m)
        if chance.random() < 0.4:
            weights = [row[:i] + [0] * (n - i) for i, row in enumerate(weights)]
        for _ in range(m):
            images = [apply(q, f, state) for state in images]
        if not any(map(any, images)):
            continue  # every such network dies out
        rows = list(product(range(q), repeat=m))
        gains = [k for k in product(rows, repeat=r) if synchronizes(q, f, b, k, weights)]
        graph = nx.empty_graph(n, nx.DiGraph)
        pairs = product(range(n), repeat=2)
        graph.add_weighted_edges_from((j, i, weights[i][j]) for i, j in pairs if weights[i][j])
        options = {"field": q, "dynamics": f, "inputs": b, "keep_weights": True}
        if gains:
            assert design_topology(graph, **options).gain in gains
        else:
            with pytest.raises(NoDesignError):
                design_topology(graph, **options)
        found[bool(gains)] += 1
    assert min(found[True], found[False]) > trials // 10


def test_the_chain_of_double_integrators(recwarn):
    options = {"field": 3, "dynamics": F, "inputs": B, "keep_weights": True}
    design = design_topology(chain(1, 1), **options)
    assert (design.gain, design.weights) == (((1, 2),), ((0, 0, 0), (1, 0, 0), (0, 1, 0)))
    assert pickle.loads(pickle.dumps(design)).to_latex() == design.to_latex()
    with pytest.raises(NoDesignError, match="each of 9 gains, which is not cross-checked"):
        design_topology(chain(1, 2), **options)
    with pytest.raises(NoDesignError, match="0 is a repeated eigenvalue"):
        design_topology(chain(1, 3), **options)
    assert not recwarn


def test_a_large_field_is_settled_by_equal_weights_and_else_undecided():
    options = {"field": 2**61 - 1, "dynamics": F, "inputs": B, "keep_weights": True, "budget": 0}
    assert design_topology(chain(7, 7), **options).analysis.synchronizes
    with pytest.raises(LimitError, match=r"undecided.*--budget"):
        design_topology(chain(1, 2), **options)


def test_without_inputs_each_coordinate_has_one():
    assert design_topology(chain(2, 2), field=5, keep_weights=True).gain == ((3,),)
    assert design_topology(nx.empty_graph(1), field=5, keep_weights=True).gain == ((0,),)


@pytest.mark.parametrize("options", [{"average": True}, {"leader": 0}, {"keep_weights": "yes"}])
def test_options_that_do_not_fit_are_refused(options):
    with pytest.raises(InputError, match="weights"):
        design_topology(chain(1), field=3, **{"keep_weights": True} | options)


def test_a_topology_has_no_weights_to_keep():
    with pytest.raises(InputError, match="no weights"):
        design_topology(topology(Network(F, field=3)), field=3, keep_weights=True)
