"""What every model must do. A new kind of system adds one line to `SYSTEMS`."""

import json
import pickle
import re
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import gfgraph
from gfgraph import FiniteMap, InputError, Network
from gfgraph.models import MODELS, model_of


def square_plus_one(x):
    return (x * x + 1) % 23


def is_even(x):
    return x % 2 == 0


A, B = [[1, 0], [2, 2]], [[0, 1], [0, 1]]
SYSTEMS = {
    "linear": Network(A, field=3, names=["<a> & $b", 'c"_']),
    "extension": Network([[2, 1], [3, 0]], field=4),
    "affine": Network(A, field=3, offset=[1, 2]),
    "clusters": Network(np.eye(3, k=1), field=2, clusters=[[0, 1], [2]]),
    "formation": Network([[1, 0], [1, 0]], field=5, offset=[0, 2], formation=[0, 2]),
    "delayed": Network(B, field=2, delays=[[0, 2], [0, 0]]),
    "periodic": Network(modes=[A, B], switching=[0, 1, 1], field=3, offset=[1, 1]),
    "switched": Network(modes=[A, B], field=3),
    "switched late": Network(modes=[B, B], field=2, delays=[[[0, 1], [0, 0]], [[0, 0], [0, 0]]]),
    "ring": Network([[2, 1], [0, 3]], ring=6),
    "no agents": Network([[2, 1], [1, 1]], field=5, agents=False),
    "rules": Network(rules=["x = y^2 + 1", "y = x*y"], field=5),
    "protocol": Network(rules=["a = max(a, b)", "b = max(a, b) * b"], field=3, agents=2),
    "random": Network(modes=[A, B], field=3, probabilities=["1/3", "2/3"]),
    "lags": Network(lags=[A, [[0, 0], [0, 0]], B], field=3, offset=[1, 0]),
    "switched lags": Network(modes=[[A, B], [B, B]], field=3),
    "table": Network(table=[3, 0, 2, 2, 0]),
    "labelled table": Network(table=[1, 2, 1], names=["<a>", "b", "0"], initial=[2]),
    "truth table": Network(table=[3, 0, 0, 3], field=2, names=["p", "q"], agents=2),
    "from a dict": FiniteMap.from_table({5: "x", "x": (1, 2), (1, 2): "x"}),
    "function": FiniteMap(23, square_plus_one),
    "function with S": FiniteMap(23, square_plus_one, is_even),
}
every_system = pytest.mark.parametrize("system", SYSTEMS.values(), ids=SYSTEMS)


def stepped(model):
    """The graph, from `step` alone."""
    states = [model.space.state_at(index) for index in range(model.space.size)]
    return nx.DiGraph((x, model.step(x, k)) for x in states for k in range(model.choices))


def test_every_model_is_here():
    classes = {model for model in MODELS.values() if isinstance(model, type)}
    assert classes < {type(model_of(system)) for system in SYSTEMS.values()}


@every_system
def test_indices_and_states_match(system):
    space = model_of(system).space
    states = space.states_at(np.arange(space.size))
    assert states == sorted(set(states)) == [space.state_at(i) for i in range(space.size)]
    assert [space.index_of(space.read(x, "x")) for x in states] == list(range(space.size))


@every_system
def test_the_dynamics_are_the_steps(system):
    model = model_of(system)
    dynamics, space, indices = model.dynamics(), model.space, np.arange(model.space.size)
    states = space.states_at(indices)
    for choice in range(model.choices):
        expected = [space.index_of(model.step(state, choice)) for state in states]
        assert dynamics.successors(indices, choice).tolist() == expected
        assert dynamics.successor_table(choice).tolist() == expected
    if space.has_sync_set:
        assert dynamics.sync_table().tolist() == [space.agrees(state) for state in states]


@every_system
def test_the_analysis_is_that_of_the_steps(system):
    model, result = model_of(system), gfgraph.analyze(system)
    graph = stepped(model)
    assert set(gfgraph.transition_graph(system).to_networkx().edges) == set(graph.edges)
    assert result.method == ("both" if model.algebra else "graph")
    cyclic = {x for cycle in nx.simple_cycles(graph) for x in cycle}
    holds = all(map(model.space.agrees, cyclic)) if model.space.has_sync_set else None
    assert result.synchronizes is holds
    if not model.branching:
        cycles = list(nx.attracting_components(graph))
        assert result.cycles == Counter(map(len, cycles))
        table = [(-len(nx.ancestors(graph, min(c)) | c), len(c), min(c)) for c in cycles]
        listed = gfgraph.analyze(system, attractors=50).attractors
        assert [(-a.basin, a.length, a.states[0]) for a in listed] == sorted(table)


@every_system
def test_what_a_model_claims_is_true_of_its_steps(system):
    model, graph = model_of(system), stepped(model_of(system))
    if model.is_linear_about_zero:
        zero = model.space.state_at(0)
        assert not any(model.space.split(model.step(zero))[1])
        assert not model.space.has_sync_set or model.space.agrees(zero)
    if model.has_even_basins and not model.branching:
        cycles = list(nx.attracting_components(graph))
        assert len({len(nx.ancestors(graph, min(c)) | c) / len(c) for c in cycles}) == 1
    if model.obstacle_to_one_matrix() is None:
        assert (model.homogeneous, model.over_field, model.has_formation) == (True, True, False)


@every_system
def test_every_orbit_is_that_of_the_steps(system):
    model = model_of(system)
    for start in stepped(model):
        states = [start]
        while states.count(states[-1]) == 1:
            states.append(model.step(states[-1]))
        path = gfgraph.orbit(system, start, modes=[0] if model.branching else None)
        depth = states.index(states[-1])
        assert (path.states, path.depth) == (tuple(states), depth)
        assert path.at(depth + 10**20 * path.period) == states[-1]
        assert bool(path.checks) == (model.system is not None)


@every_system
def test_it_is_told_in_every_form(system):
    result, path = gfgraph.analyze(system), gfgraph.orbit(system)
    texts = [str(result), result.to_latex(), result._repr_html_(), str(path), path.to_latex()]
    assert json.loads(json.dumps(result.to_dict()))["states"] == str(result.states)
    assert path.to_dict()["depth"] == path.depth
    assert not any(re.search(r"\bNone\b(?!: only)", text) for text in texts)
    if not model_of(system).space.has_sync_set:
        assert not re.search("agent|synchroniz|consensus", " ".join(texts[:2] + texts[3:]), re.I)


@every_system
def test_every_function_takes_every_result(system, tmp_path):
    results = [gfgraph.analyze(system), gfgraph.orbit(system), gfgraph.transition_graph(system)]
    exports = set()
    for subject in (system, *results):
        assert gfgraph.analyze(subject).verdict == results[0].verdict
        assert gfgraph.orbit(subject).states == results[1].states
        gfgraph.export(subject, tmp_path / "graph.csv")
        exports.add((tmp_path / "graph.csv").read_text())
        if isinstance(system, Network):
            if system.table is None:
                assert gfgraph.topology(subject).roots == results[0].topology.roots
            for name in ("system.toml", "system.json"):
                gfgraph.write(subject, tmp_path / name)
                copy = gfgraph.read(tmp_path / name)
                assert (copy, copy.names) == (system, system.names)
    assert len(exports) == 1


@pytest.mark.parametrize(
    "name",
    [
        name if name in ("periodic", "function") else pytest.param(name, marks=pytest.mark.slow)
        for name in SYSTEMS
    ],
)
def test_it_is_drawn_and_reported(name, tmp_path):
    system = SYSTEMS[name]
    gfgraph.plot.save(system, tmp_path / "graph.svg")
    gfgraph.write_report(system, tmp_path / "report.html")
    assert "</svg>" in (tmp_path / "graph.svg").read_text()
    assert f"{model_of(system).space.size} states" in (tmp_path / "report.html").read_text()


@every_system
def test_its_pickles_name_no_private_module(system):
    results = gfgraph.analyze(system), gfgraph.orbit(system)
    data = pickle.dumps((system, *results, gfgraph.transition_graph(system), results[0].algebra))
    assert b"gfgraph." not in data
    copy, *copies, graph, _ = pickle.loads(data)
    assert (copy, graph.size) == (system, results[0].states)
    assert [result.to_dict() for result in copies] == [result.to_dict() for result in results]


@pytest.mark.parametrize("call", [gfgraph.analyze, gfgraph.orbit, gfgraph.topology])
def test_anything_else_is_refused(call):
    with pytest.raises(InputError, match=r"expected a Network .* gfgraph\.read"):
        call("example:paper-1")
