"""Each format is read back by another reader, and must hold exactly the edges x -> A x."""

import csv
import itertools
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pygraphviz
import pytest

import gfgraph
from gfgraph import FiniteMap, InputError, LimitError, Network, export, transition_graph, write

FORMATS = ["graphml", "gexf", "dot", "csv", "npz"]
NAME = '<script>"a" & b_$%\\'
A, B = [[1, 2], [0, 0]], [[1, 2], [1, 0]]
PLAIN = Network(A, field=13, name=NAME)
SWITCHED = Network(modes=[A, B], field=3)


def step(matrix, state, prime):
    return tuple((np.array(matrix) @ state % prime).tolist())


def edges_of(matrix, prime, mode=None):
    states = itertools.product(range(prime), repeat=2)
    return {(state, step(matrix, state, prime), mode) for state in states}


def state(label):
    return tuple(map(int, label.strip("()").split(",")))


def read_back(path):
    """Triples of source, target and mode."""
    if path.suffix == ".csv":
        with path.open() as file:
            rows = list(csv.DictReader(file))
        return [(state(r["source_state"]), state(r["target_state"]), r.get("mode")) for r in rows]
    if path.suffix == ".npz":
        return npz_edges(np.load(path))
    if path.suffix == ".dot":
        graph = nx.nx_agraph.from_agraph(pygraphviz.AGraph(str(path)))
    else:
        graph = (nx.read_gexf if path.suffix == ".gexf" else nx.read_graphml)(path)
    states = {node: state(label) for node, label in graph.nodes(data="label")}
    return [
        (states[source], states[target], mode)
        for source, target, modes in graph.edges(data="modes")
        for mode in (modes.split(",") if modes else [None])
    ]


def npz_edges(arrays):
    def at(index):
        return tuple(map(int, np.unravel_index(index, arrays["radices"])))

    is_union = "successors" in arrays
    rows = arrays["successors"] if is_union else [arrays["successor"]]
    sources = arrays.get("index", range(len(rows[0])))
    return [
        (at(source), at(target), str(mode) if is_union else None)
        for mode, row in enumerate(rows, 1)
        for source, target in zip(sources, row, strict=True)
    ]


@pytest.fixture(params=FORMATS)
def path(request, tmp_path):
    return tmp_path / f"graph.{request.param}"


def test_the_whole_graph(path):
    export(transition_graph(PLAIN), path)
    assert sorted(read_back(path)) == sorted(edges_of(A, 13))


def test_modes_mark_the_edges_from_one(path):
    export(transition_graph(SWITCHED), path)
    assert sorted(read_back(path)) == sorted(edges_of(A, 3, "1") | edges_of(B, 3, "2"))


def test_a_periodic_state_starts_with_its_phase(path):
    export(transition_graph(SWITCHED.replace(switching=[0, 1])), path)
    assert set(read_back(path)) == {
        ((phase, *source), (1 - phase, *target), None)
        for phase, matrix in enumerate([A, B])
        for source, target, _ in edges_of(matrix, 3)
    }


def test_a_basin_from_the_command_line(run, path):
    write(PLAIN, path.with_name("net.toml"))
    assert run("export", path.with_name("net.toml"), "-o", path, "--basin", "1,1").code == 0
    assert set(read_back(path)) == {edge for edge in edges_of(A, 13) if edge[1] == (3, 0)}


@pytest.mark.parametrize("radius", [0, 1, 2])
@pytest.mark.parametrize("network", [PLAIN, SWITCHED], ids=["plain", "switched"])
def test_a_neighbourhood(path, network, radius):
    edges = edges_of(A, 13) if network is PLAIN else edges_of(A, 3, "1") | edges_of(B, 3, "2")
    near = nx.ego_graph(nx.Graph(edge[:2] for edge in edges), (1, 2), radius)
    export(transition_graph(network), path, around=[(1, 2)], radius=radius)
    is_table = path.suffix in (".csv", ".npz")  # these list every successor of a kept state
    wanted = {edge for edge in edges if edge[0] in near and (is_table or edge[1] in near)}
    assert set(read_back(path)) == wanted


def test_attributes_are_those_of_the_networkx_graph(tmp_path):
    graph = transition_graph(Network(B, field=3))
    export(graph, tmp_path / "g.graphml")
    nodes = nx.read_graphml(tmp_path / "g.graphml").nodes(data=True)
    written = {state(values.pop("label")): values for _, values in nodes}
    assert written == dict(graph.to_networkx().nodes(data=True))


def test_a_map_without_a_network(path):
    export(transition_graph(FiniteMap(5, lambda x: x // 2)), path)
    assert set(read_back(path)) == {((x,), (x // 2,), None) for x in range(5)}


@pytest.mark.parametrize("name", [NAME, "<b>&lt;\\N λ</b>"])
def test_the_name_stays_text(tmp_path, name):
    paths = {kind: tmp_path / f"g.{kind}" for kind in FORMATS}
    for path in paths.values():
        export(transition_graph(Network([[1]], field=2, name=name)), path)
    assert nx.read_graphml(paths["graphml"]).name == name
    assert ElementTree.parse(paths["gexf"]).find("{*}graph").get("name") == name
    assert np.load(paths["npz"])["name"] == name
    picture = pygraphviz.AGraph(str(paths["dot"])).draw(format="svg", prog="dot")
    assert name in [text.text for text in ElementTree.fromstring(picture).findall(".//{*}text")]


def test_limits_give_the_way_forward_and_write_nothing(run, tmp_path):
    outcome = run("export", "example:paper-3", "-o", tmp_path / "g.dot")
    assert outcome.code == 3
    assert ".csv or .npz" in outcome.err
    assert "--around" in outcome.err
    with pytest.raises(LimitError, match="1,048,576 edges"):
        export(transition_graph(Network(np.eye(20), field=2)), tmp_path / "g.gexf")
    assert list(tmp_path.iterdir()) == []


def test_bad_requests(run, tmp_path):
    assert run("export", "example:paper-1", "-o", tmp_path / "g.txt").code == 2
    assert run("export", "example:paper-1", "-o", tmp_path / "g.csv", "--radius", "2").code == 2
    with pytest.raises(InputError, match="no one basin"):
        export(transition_graph(SWITCHED), tmp_path / "g.csv", basin=(0, 0))
    with pytest.raises(InputError, match="expected a Network"):
        export(PLAIN.matrix, tmp_path / "g.csv")


def test_no_part_is_suggested_when_none_would_fit(run, tmp_path):
    outcome = run("export", "-", "--field", "2^61-1", "-o", tmp_path / "g.csv", stdin=b"1 2\n3 0")
    assert outcome.code == 3
    assert "`orbit`" in outcome.err
    assert "--around" not in outcome.err


def test_the_compact_view_is_advised_only_where_algebra_gives_it(tmp_path):
    genes = Network(rules=[f"g{k} = g{(k + 1) % 40} * g{k}" for k in range(40)], field=2)
    with pytest.raises(LimitError, match=r"; `orbit` follows one start at any size$"):
        export(genes, tmp_path / "g.csv")
    with pytest.raises(LimitError, match="compact view"):
        export(Network(np.eye(40), field=2), tmp_path / "g.csv")


def test_the_names_of_the_coordinates_travel_with_the_graph(tmp_path):
    network = gfgraph.Network(rules=["p = q", "q = p*q"], field=2)
    assert gfgraph.transition_graph(network).to_networkx().graph["names"] == ("p", "q")
    for ending in ("graphml", "gexf", "dot", "csv", "npz"):
        gfgraph.export(network, tmp_path / f"g.{ending}")
    assert nx.read_graphml(tmp_path / "g.graphml").graph["names"] == "p,q"
    assert "<description>names: p,q<" in (tmp_path / "g.gexf").read_text()
    assert 'names="p,q"' in (tmp_path / "g.dot").read_text()
    assert np.load(tmp_path / "g.npz")["names"].tolist() == ["p", "q"]
    header, _, second, *_ = (tmp_path / "g.csv").read_text().splitlines()
    assert (header.split(",")[-2:], second.split(",")[-2:]) == (
        ["source:p", "source:q"],
        ["0", "1"],
    )
