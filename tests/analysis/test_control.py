"""Inputs, outputs and the starts that synchronize, against their definitions."""

import itertools
import pickle
import random

import networkx as nx
import numpy as np
import pytest

from gfgraph import CrossCheckError, FiniteMap, Network, analyze
from gfgraph.algebra import control
from gfgraph.algebra.linear import single_map
from gfgraph.algebra.linear.rounds import Rounds
from gfgraph.analysis.control import AffineSet
from gfgraph.core.control import Observability, Reachability
from gfgraph.graph import control as on_graph
from gfgraph.graph.compiled.graph import CompiledGraph
from gfgraph.graph.peeled.graph import PeeledGraph
from gfgraph.models import model_of
from tests import oracle
from tests.networks import MAP_KINDS, structured_network

FIRST = [[1], [0], [0]]
TWINS = Network([[1, 0, 0], [1, 1, 0], [1, 0, 1]], field=3, inputs=FIRST, outputs=[[0, 1, 0]])
UNLIKE = TWINS.replace(matrix=[[1, 0, 0], [1, 1, 0], [1, 0, 2]], outputs=[[0, 1, 1]])
PARTLY = Network([[2, 1, 1], [1, 2, 1], [1, 2, 1]], field=3)
FORGETFUL = Network([[1, 0, 0], [0, 0, 0], [0, 0, 2]], field=3, offset=[0, 1, 2])


def with_inputs_and_outputs(seed, most_states=130):
    """A structured matrix, with a B and a C that are often sparse, deficient or zero."""
    network, chance = structured_network(seed, most_states=most_states), random.Random(seed)
    q, size, density = network.field.order, network.total_dimension, chance.choice([0.2, 0.5, 1])

    def rows():
        count = chance.randint(1, 3 if q < 4 else 2)
        entries = [chance.randrange(q) * (chance.random() < density) for _ in range(count * size)]
        return np.reshape(entries, (count, size))

    return network.replace(inputs=rows().T, outputs=rows())


def input_graph(network):
    """The graph with an edge x -> A x + B u for each u."""
    model, inputs = oracle.Model(network), network.inputs.tolist()
    gf, choices = model.gf, itertools.product(range(model.gf.q), repeat=len(inputs[0]))
    pushes = {tuple(gf.apply(inputs, u)) for u in choices}
    steps = {x: model.step(x) for x in model.states()}
    return nx.DiGraph((x, tuple(map(gf.add, y, b))) for x, y in steps.items() for b in pushes)


def span(gf, origin, basis):
    """The combinations of the basis, which must all differ."""
    columns = list(zip(*basis, strict=True)) or [()] * len(origin)
    weights = itertools.product(range(gf.q), repeat=len(basis))
    states = {tuple(map(gf.add, origin, gf.apply(columns, c))) for c in weights}
    assert len(states) == gf.q ** len(basis)
    return states


def check_inputs_and_outputs(seed):
    network = with_inputs_and_outputs(seed)
    model, size, outputs = oracle.Model(network), network.total_dimension, network.outputs.tolist()
    zero, states = (0,) * size, model.states()
    distances = nx.single_source_shortest_path_length(input_graph(network), zero)
    seen, now = {x: [] for x in states}, dict(zip(states, states, strict=True))
    for _ in range(size + 1):
        for x, y in now.items():
            seen[x].append(tuple(model.gf.apply(outputs, y)))
        now = {x: model.step(y) for x, y in now.items()}
    told_apart = [len({tuple(ys[:k]) for ys in seen.values()}) for k in range(size + 2)]
    silent = {x for x in states if seen[x] == seen[zero]}
    expected = {
        "controllable": len(distances) == len(states),
        "reachable_states": len(distances),
        "controllability_index": max(distances.values()),
        "observable": told_apart[-1] == len(states),
        "unobservable_states": len(silent),
        "observability_index": told_apart.index(told_apart[-1]),
        "observable_agents": tuple(
            i
            for i in range(network.agents)
            if len({(tuple(seen[x]), model.agent(x, i)) for x in states}) == told_apart[-1]
        ),
    }
    for method in ("both", "graph"):
        result = analyze(network, method=method)
        assert {name: getattr(result, name) for name in expected} == expected
        assert span(model.gf, zero, result.reachable_basis) == set(distances)
        assert span(model.gf, zero, result.unobservable_basis) == silent
    return expected


def check_starts(seed):
    kinds = (*MAP_KINDS, "combined")
    network = structured_network(seed, kinds[seed % len(kinds)], most_states=130)
    model = oracle.Model(network)
    graph = model.graph()
    ends = [x for c in nx.attracting_components(graph) if all(map(model.agrees, c)) for x in c]
    starts = {x for layer in nx.bfs_layers(graph.reverse(), ends) for x in layer}
    result = analyze(network)
    assert result.synchronizing_starts == len(starts)
    assert "synchronizing_starts" in {check.name for check in result.checks}
    if result.algebra is not None and 0 < len(starts) < len(graph):
        found = result.synchronizing_set
        assert (span(model.gf, found.origin, found.basis), found.origin) == (starts, min(starts))
    else:
        assert result.synchronizing_set is None
    return len(starts), len(graph)


@pytest.mark.parametrize("count", [50, pytest.param(2000, marks=pytest.mark.slow)])
def test_inputs_and_outputs_meet_their_definitions(count):
    found = [check_inputs_and_outputs(seed) for seed in range(count)]
    assert len({(each["controllable"], each["observable"]) for each in found}) == 4


@pytest.mark.parametrize("count", [90, pytest.param(2000, marks=pytest.mark.slow)])
def test_the_starts_that_synchronize_meet_their_definition(count):
    found = [check_starts(seed) for seed in range(count)]
    assert sum(1 < starts < states for starts, states in found) > count // 10


def test_twins_behind_one_leader_cannot_be_steered_apart():
    result = analyze(TWINS)
    assert (result.controllable, result.reachable_states) == (False, 9)
    assert result.reachable_basis == ((1, 0, 0), (0, 1, 1))
    assert (analyze(UNLIKE).controllable, analyze(UNLIKE).reachable_states) == (True, 27)


def test_nine_starts_synchronize():
    result = analyze(PARTLY)
    assert result.synchronizing_starts == 9
    assert result.synchronizing_set == AffineSet((0, 0, 0), ((1, 1, 0), (0, 0, 1)))


def test_a_state_that_leaves_s_after_n_steps_does_not_count():
    assert analyze(Network([[1, 0], [0, 2]], field=3)).synchronizing_starts == 1


def test_rules_and_functions_are_counted_on_the_graph():
    rules = Network(rules=["x = y", "y = x*y*z", "z = z"], field=2, agents=3)
    assert analyze(rules).synchronizing_starts == 5
    assert "synchronizing_starts" in analyze(rules).unchecked
    assert analyze(rules, method="algebra").why_not("synchronizing_starts")
    assert analyze(FiniteMap.from_table([1, 0])).synchronizing_starts is None


@pytest.mark.parametrize("engine", [CompiledGraph, PeeledGraph])
def test_the_graphs_for_many_states_agree(engine):
    assert engine(model_of(PARTLY)).synchronizing_starts == 9
    assert engine(model_of(FORGETFUL)).synchronizing_starts == 3
    graph, result = engine(model_of(TWINS)), analyze(TWINS)
    assert on_graph.reachability(graph, TWINS.inputs) == result._reachability
    assert on_graph.observability(graph, TWINS.outputs) == result._observability


@pytest.mark.parametrize("field", [2, 9, 2**61 - 1])
def test_chains_of_many_lengths_by_algebra(field):
    lengths = [1, 30, 7, 7, 2, 19]
    firsts = np.cumsum([0, *lengths[:-1]])
    size = sum(lengths)
    matrix, units = np.eye(size, k=-1, dtype=int), np.eye(size, dtype=int)
    matrix[firsts] = 0
    network = Network(matrix, field=field, inputs=units[:, firsts[:-1]], outputs=units[[30, 35]])
    result = analyze(network)
    assert (result.reachable_states, result.controllability_index) == (field ** (size - 19), 30)
    assert (result.observable_agents, result.observability_index) == (tuple(range(1, 36)), 30)


def test_the_graph_alone_says_why_it_stops(monkeypatch):
    monkeypatch.setattr(on_graph, "AUTO_ENUMERATION_STATES", 26)
    result = analyze(TWINS, method="graph")
    assert (result.controllable, "at most" in result.why_not("controllable")) == (None, True)
    assert analyze(TWINS).reachable_states == 9
    assert {"reachable_states", "observable"} <= set(analyze(TWINS).unchecked)


def test_the_values_survive_a_pickle():
    for method in ("graph", "algebra"):
        assert pickle.loads(pickle.dumps(analyze(TWINS, method=method))).observable_agents == (0, 1)


def after(owner, name, slip):
    original = getattr(owner, name)
    return owner, name, lambda *arguments: slip(original(*arguments))


def without_powers():
    original = control.krylov_basis
    return control, "krylov_basis", lambda gf, rows, matrix: original(gf, rows, 0 * matrix)


FAULTS = {
    "B and C without the powers of A": (
        UNLIKE.replace(outputs=[[0, 1, 0], [0, 0, 1]]),
        without_powers(),
        " ".join(Reachability._fields + Observability._fields),
    ),
    "a ring's transients forgotten": (
        Network([[1, 0], [0, 2]], ring=4),
        (Rounds, "stable", property(lambda rounds: rounds.powers.square(0))),
        "synchronizing_starts",
    ),
    "the origin of a coset lost": (
        FORGETFUL,
        after(single_map, "remainder", lambda origin: 0 * origin),
        "synchronizing_set",
    ),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_caught(name, monkeypatch):
    network, fault, expected = FAULTS[name]
    analyze(network)
    monkeypatch.setattr(*fault)
    with pytest.raises(CrossCheckError) as error:
        analyze(network.replace())
    assert set(expected.split()) <= {check.name for check in error.value.checks}
