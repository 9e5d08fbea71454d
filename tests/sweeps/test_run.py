import itertools
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from math import lcm

import networkx as nx
import numpy as np
import pytest

from gfgraph import InputError, LimitError, Network
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.sweeps import family, full_analysis, sweep
from tests.oracle import map_findings


def assert_counts_by_the_oracle(result, networks):
    found = [map_findings(network) for network in networks]
    q = networks[0].field.order
    assert result.systems == len(found)
    assert result.synchronizing == sum(f["synchronizes"] for f in found)
    assert result.consensus == sum(f["consensus"] for f in found)
    times = Counter(f["synchronization_time"] for f in found if f["synchronizes"])
    assert result.synchronization_times == times
    assert {q**d: count for d, count in result.d.items()} == Counter(
        f["staying_states"] for f in found
    )
    assert result.periods == Counter(lcm(*f["cycles"]) for f in found)
    assert result.consistent


def matrices(q, size):
    return [np.reshape(e, (size, size)) for e in itertools.product(range(q), repeat=size * size)]


@pytest.mark.parametrize(("q", "n", "m"), [(4, 2, 1), (2, 3, 1), (3, 1, 2)])
def test_all_networks_in_order(q, n, m):
    result = sweep(field=q, agents=n, dimension=m, jobs=1)
    networks = [Network(matrix, field=q, agents=n) for matrix in matrices(q, n * m)]
    assert [result.network(number) for number in range(result.systems)] == networks
    assert_counts_by_the_oracle(result, networks)
    assert [check.name for check in result.checks] == ["synchronizing", "consensus"]


@pytest.mark.parametrize(
    ("q", "n", "m", "counts"), [(2, 2, 2, (65_536, 6_016, 5_696)), (3, 3, 1, (19_683, 891, 810))]
)
def test_larger_families_hit_the_closed_form(q, n, m, counts):
    result = sweep(field=q, agents=n, dimension=m)
    assert (result.systems, result.synchronizing, result.consensus) == counts
    assert result.consistent and len(result.checks) == 2


def test_all_weights_on_a_topology():
    result = sweep(field=2, topology=nx.DiGraph([(0, 1), (1, 2), (1, 1)]))
    allowed = np.array([[1, 0, 0], [1, 1, 0], [0, 1, 1]])
    networks = [Network(a, field=2) for a in matrices(2, 3) if (a <= allowed).all()]
    assert_counts_by_the_oracle(result, networks)
    assert result.checks == ()


def test_samples_on_a_topology_use_its_blocks_alone():
    result = sweep(field=3, topology=nx.DiGraph([(0, 1)]), dimension=2, samples=40)
    used = sum(result.network(number).matrix for number in range(40)) > 0
    assert np.array_equal(used, np.kron([[1, 0], [1, 1]], np.ones((2, 2))))


@pytest.mark.parametrize("kind", ["any", "sync", "consensus"])
def test_samples_follow_their_seed(kind):
    def sample(count, seed):
        result = sweep(field=3, agents=2, dimension=2, samples=count, kind=kind, seed=seed)
        return result, [result.network(number) for number in range(count)]

    result, networks = sample(40, 5)
    assert_counts_by_the_oracle(result, networks)
    assert len(result.checks) == ["any", "sync", "consensus"].index(kind)
    assert len({network.matrix.tobytes() for network in networks}) == 40
    assert sample(3, 5)[1] == networks[:3] != sample(3, 6)[1]


def test_past_the_graph_the_algebra_runs_alone_and_says_so():
    result = sweep(field=2, agents=30, samples=5, kind="sync", jobs=1)
    assert (result.method, result.synchronizing) == ("algebra", 5)
    assert "not checked" in str(result)


def test_the_first_counterexamples_come_in_order():
    options = {"claim": lambda _, found: not found.consensus, "counterexamples": 4}
    with ThreadPoolExecutor(2) as executor:
        result = sweep(field=2, agents=3, **options, executor=executor)
    networks = (Network(matrix, field=2) for matrix in matrices(2, 3))
    expected = [i for i, network in enumerate(networks) if map_findings(network)["consensus"]]
    assert result.claim_failures == len(expected)
    assert [case.number for case in result.counterexamples] == expected[:4]
    assert all(map_findings(case.network)["consensus"] for case in result.counterexamples)


def test_an_error_in_the_claim_names_its_network():
    with pytest.raises(ZeroDivisionError) as failure:
        sweep(field=2, agents=3, claim=lambda net, _: 1 / (9 - int(net.matrix.sum())), jobs=2)
    assert "network 511" in failure.value.__notes__[0]


def test_a_broken_route_is_reported_for_each_network(monkeypatch):
    sound = sweep(
        field=3, agents=2, claim=lambda _, found: not found.synchronizes, counterexamples=99
    )
    monkeypatch.setattr(SingleMap, "synchronization_time", None)
    broken = sweep(field=3, agents=2)
    assert [(case.number, case.failed) for case in broken.disagreements] == [
        (case.number, ("synchronization_time",)) for case in sound.counterexamples
    ]
    assert (broken.systems, broken.synchronizing, broken.consistent) == (81, 0, False)


def test_a_count_that_misses_the_closed_form_is_inconsistent(monkeypatch):
    monkeypatch.setattr(family, "count_networks", lambda shape, kind: 15)
    result = sweep(field=3, agents=2)
    assert [check.agree for check in result.checks] == [True, False]
    assert not result.consistent and "12, but the closed form requires 15" in str(result)


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"field": 5, "agents": 4}, LimitError, r"5\^16 = 152,587,890,625 such .* --samples"),
        ({"field": 2**127 - 1, "agents": 400}, LimitError, r"\^160000 such .* --samples"),
        ({"field": 2**31 - 1, "agents": 1}, LimitError, r"2\^44 states"),
        ({"samples": 10**30}, LimitError, "samples are more than"),
        ({"samples": 0}, InputError, "at least 1"),
        ({"kind": "sync"}, InputError, "kind sync is for samples"),
        ({"seed": 1}, InputError, "seed is for samples"),
        ({"agents": None}, InputError, "number of agents"),
        ({"topology": nx.path_graph(3)}, InputError, "has 3 agents, not the 2"),
        ({"topology": nx.path_graph(2), "kind": "sync", "samples": 1}, InputError, "not supported"),
        ({"claim": True}, InputError, "must be a function"),
        ({"claim": lambda *_: None}, InputError, "returned None"),
        ({"out": ""}, InputError, "must name a directory"),
        ({"out": True}, InputError, "must name a directory"),
        ({"jobs": 0}, InputError, "jobs must be at least 1"),
        ({"executor": 4}, InputError, "must be a concurrent.futures.Executor"),
        ({"scheduler": ""}, InputError, "must be an address"),
        ({"scheduler": "", "jobs": 2}, InputError, "not both"),
    ],
)
def test_refusals(options, error, words):
    with pytest.raises(error, match=words):
        sweep(**{"field": 2, "agents": 2} | options)


def test_each_step_that_networks_take_together_exists():
    """Their errors are suppressed in a sweep, so a stale name would only make it slower."""
    routes = full_analysis.routes_for(Network([[1, 0], [1, 1]], field=3), "both")
    findings = [step(routes) for step in full_analysis._STEPS]
    assert {1: 3, 3: 2} in findings  # the cycles
