import networkx as nx
import pytest

from gfgraph import InputError, LimitError
from gfgraph.io.readers.graphs import graph_files
from gfgraph.io.readers.topology_files import read_topology


def graphml(body, default="directed"):
    return f'<graphml><graph edgedefault="{default}">{body}</graph></graphml>'


AB = '<node id="a"/><node id="b"/>'


@pytest.fixture
def read(tmp_path):
    def read_text(name, text, **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_topology(tmp_path / name, **options)

    return read_text


@pytest.mark.parametrize(
    ("name", "text", "nodes", "edges"),
    [
        ("t.edges", "# a gap\n2 1\r\n\n2,4 # why\n2\t1 {}\n", [1, 2, 3, 4], {(2, 1), (2, 4)}),
        ("t.edges", "# j i\n#\tnote\n01 2#why\n1, 3 #why", [1, 2, 3], {(1, 2), (1, 3)}),
        ("t.edges", "#TODO!\n# row col\n1 2 {}\n# from to\n2 3", [1, 2, 3], {(1, 2), (2, 3)}),
        ("t.edges", "# from to\n1 2\n2,3", [1, 2, 3], {(1, 2), (2, 3)}),
        ("t.edges", "# target source\n1 2", [1, 2], {(2, 1)}),
        ("t.edges", "target,source\n1,3", [1, 2, 3], {(3, 1)}),
        ("t.edges", "uav car 2", ["uav", "car"], {("uav", "car")}),
        ("T.EDGES", "1 2".encode("utf-16"), [1, 2], {(1, 2)}),
        ("t.dot", "digraph { a -> {b c}; d }", [*"abcd"], {("a", "b"), ("a", "c")}),
        ("t.dot", "digraph { charset=latin1; é -> b }".encode("latin1"), [*"éb"], {("é", "b")}),
        ("t.gv", "/* x */ graph { 2 -- 1:n }", [2, 1], {(1, 2), (2, 1)}),
        (
            "t.dot",
            "digraph { 1 -> 2 [dir=both]; 1 -> 3 [dir=back] }",
            [1, 2, 3],
            {(1, 2), (2, 1), (3, 1)},
        ),
        (
            "t.dot",
            'digraph { "λ: 1" -> "01" -> 1 }',
            ["λ: 1", "01", "1"],
            {("λ: 1", "01"), ("01", "1")},
        ),
        ("t.graphml", graphml(AB + '<edge source="b" target="a"/>'), [*"ab"], {("b", "a")}),
        (
            "t.graphml",
            graphml(AB + '<edge source="b" target="a" directed="false"/>'),
            [*"ab"],
            {("a", "b"), ("b", "a")},
        ),
    ],
)
def test_spellings(read, name, text, nodes, edges):
    graph = read(name, text)
    assert (list(graph), set(graph.edges)) == (nodes, edges)


@pytest.mark.parametrize("graph", [nx.path_graph(12), nx.gn_graph(12, seed=1)])
def test_what_networkx_writes(tmp_path, graph):
    nx.write_graphml(graph, tmp_path / "t.graphml")
    nx.nx_pydot.write_dot(graph, tmp_path / "t.dot")
    for name in ("t.graphml", "t.dot"):
        assert set(read_topology(tmp_path / name).edges) == set(graph.to_directed().edges)


@pytest.mark.parametrize(
    ("name", "text", "attributes"),
    [
        ("t.edges", "1 2\n2 1 4", {}),
        ("t.edges", "# a pair\n1 2 -7", {"weight": -7, "line": 2}),
        ("t.edges", "1 2 {'weight': 0.5}", {"weight": "0.5", "line": 1}),
        ("t.edges", "1 2 2\n1 2 3", {"weight": "2 and 3", "line": 1}),
        ("t.dot", "graph { 2 -- 1 [weight=3, penwidth=2] }", {"weight": 3}),
        ("t.dot", "digraph { 1 -> 2 [label=3] }", {"weight": "label=3"}),
        ("t.dot", "digraph { 1 -> 2 [penwidth=2, label=fast] }", {}),
    ],
)
def test_weights_are_handed_on_as_written(read, name, text, attributes):
    assert read(name, text).edges[1, 2] == attributes


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("t.edges", "3 2\n1 2\n2 3", "line 1 could be the size"),
        ("t.edges", "# undirected\n1 2", "calls the graph undirected"),
        ("t.dot", "digraph { 1 -> 2 }\ndigraph { 2 -> 1 }", "Line 2 follows the end"),
        ("t.dot", "digraph { 1 -> 2 [style=invis] }", "though it is invisible"),
        ("t.dot", "digraph { 1 -> 2 [arrowhead=none] }", "Line 1 hides an arrowhead"),
    ],
)
def test_doubts_are_warnings(read, name, text, words):
    (note,) = read(name, text).graph["notes"]
    assert note.warning
    assert words in note.message


def test_agents_adds_to_an_edge_list_and_must_match_the_others(read):
    assert len(read("t.edges", "1 2", agents=3)) == 3
    for name, text, agents in (("t.edges", "1 2", 1), ("t.graphml", graphml(AB), 3)):
        with pytest.raises(InputError, match=f"has 2 agents, not the {agents} given"):
            read(name, text, agents=agents)


@pytest.mark.parametrize(
    ("name", "text", "error", "words"),
    [
        ("t.edges", "1 2\n0 1", InputError, "line 2: agents count from 1"),
        ("t.edges", "1 2 3 4", InputError, "line 1 has 4 cells"),
        ("t.edges", "1 2\n3", InputError, "line 2 has 1 cell"),
        ("t.edges", "# nothing", InputError, "no agents"),
        ("t.edges", "1 99999999999", LimitError, "limit is 5,000"),
        ("t.txt", "1 2", InputError, "must end with"),
        ("t.dot", "digraph {\n a -> }", InputError, "not valid DOT.*line 2"),
        ("t.dot", "", InputError, "holds no graph"),
        ("t.dot", "digraph " + "{" * 50_000, InputError, "not valid DOT"),
        ("t.graphml", "<graphml>", InputError, "not valid GraphML.*line 1"),
        ("t.graphml", '<!DOCTYPE x [<!ENTITY a "b">]><x/>', InputError, "entities"),
        ("t.graphml", "<a>" * 50_000 + "</a>" * 50_000, InputError, "exactly one <graph>"),
        ("t.graphml", graphml("<node/>"), InputError, "<node> has no id"),
        ("t.graphml", graphml(AB + '<edge source="a" target="c"/>'), InputError, "not declared"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else None,
)
def test_refusals(read, capfd, name, text, error, words):
    with pytest.raises(error, match=f"{name}: .*{words}"):
        read(name, text)
    assert capfd.readouterr() == ("", "")


def test_huge_files_are_refused(read, monkeypatch):
    monkeypatch.setattr(graph_files, "MAX_DOT_SECONDS", 0.5)
    nodes = " ".join(map(str, range(4_000)))
    with pytest.raises(LimitError, match="too many edges"):
        read("t.dot", f"digraph {{ {{{nodes}}} -> {{{nodes}}} }}")
    with pytest.raises(LimitError, match="16 MiB at most"):
        read("t.edges", "1 2\n" * (2**22 + 1))
