from itertools import permutations

import networkx as nx
import pandas as pd
import pytest

from gfgraph import InputError, LimitError, Network, ReadingWarning, read

RING = [[0, 0, 3], [2, 0, 0], [0, 4, 0]]
BARE = "1 2 2\n2 3 4\n3 1 3\n"  # which would pass for a 3 x 3 matrix
CSV = "source,target,weight\n" + BARE.replace(" ", ",")


def write_csv(graph, path):
    nx.to_pandas_edgelist(graph).to_csv(path)


WRITERS = {
    "a.graphml": nx.write_graphml,
    "a.gml": nx.write_gml,
    "a.net": nx.write_pajek,
    "a.dot": nx.nx_pydot.write_dot,
    "a.edgelist": nx.write_weighted_edgelist,
    "a.txt": nx.write_edgelist,
    "a.csv": write_csv,
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("nodes", [[10, 2, 0], ["uav", "leader", "é"]])
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph])
def test_what_networkx_writes(tmp_path, name, nodes, kind):
    a, b, c = nodes
    graph = kind()
    graph.add_weighted_edges_from([(a, a, 1.0), (a, b, 2.0), (b, c, 4.0), (c, a, 3.0)])
    if name in ("a.edgelist", "a.txt", "a.csv"):  # which cannot say that it is undirected
        graph = graph.to_directed()
    WRITERS[name](graph, tmp_path / name)
    network = read(tmp_path / name, field=5)
    assert network == Network(graph, field=5)
    assert network.names == (("0", "2", "10") if a == 10 else (a, b, c))


@pytest.mark.parametrize(
    "text",
    [
        '<graphml><key id="v" for="node" attr.name="name"/><graph edgedefault="directed">'
        '<node id="n0"><data key="v">uav</data></node><node id="n1"><data key="v">car</data></node>'
        '<edge source="n0" target="n1"/></graph></graphml>',
        'graph [ directed 1 node [id 0 name "uav"] node [id 1 name "car"] '
        "edge [source 0 target 1] ]",
        "/* written */ digraph { 1 [name=car]; 0 [name=uav]; 0 -> 1 }",
        "digraph { 0 [label=uav]; 1 [label=car]; 0 -> 1 }",
        '*Vertices 2\n1 "uav" 0.1 0.2\n2 "car"\n*Arcs\n1 2',
    ],
)
def test_names_that_stand_in_an_attribute(read_as, text):
    network = read_as("a", text)
    assert (network.names, network.matrix.tolist()) == (("uav", "car"), [[0, 0], [1, 0]])


@pytest.mark.parametrize("order", list(permutations(["Source", "Target", "Weight"])))
@pytest.mark.parametrize("mark", ",;\t ")
@pytest.mark.parametrize("index", [False, True])
def test_columns_in_any_order(read_as, order, mark, index):
    frame = pd.DataFrame({"Source": [1, 2, 3], "Target": [2, 3, 1], "Weight": [2, 4, 3]})
    assert read_as("a", frame[[*order]].to_csv(sep=mark, index=index)).matrix.tolist() == RING


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.edges", BARE),
        ("a.edges", "% asym\n1,2,2,\n\n2.0, 3.0, 4.0 # why\n3\t1\t3"),
        ("a.edges", "1 2 2 # first\n# source target weight\n2 3 4#why\n3 1 3"),
        ("a.edges", "1 2 {'weight': 2}\n# source target weight\n2 3 4\n3 1 3"),
        ("a.edges", "u v w\n" + BARE),
        ("a.edges", "# each line: target, source, weight\n2 1 2\n3 2 4\n1 3 3"),
        ("a.txt", "# FromNodeId\tToNodeId\tweight\n" + BARE),
        ("a.txt", '"from" "to" "weight"\n"1" 1 2 2\n"2" 2 3 4\n"3" 3 1 3'),
        ("a.txt", "1 2 {'weight': np.int64(2)}\n2 3 {'weight': 4, 'color': 1}\n3 1 {'weight': 3}"),
        ("a.md", "| src | dst | w |\n|:--|--|--:|\n| 1 | 2 | 2 |\n| 2 | 3 | 4 |\n| 3 | 1 | 3 |"),
        ("a.csv", "sep=,\nA ring,,\n,,\n" + CSV + ",,\n"),
        ("a.csv", f"```csv\n{CSV}```".replace("weight", "Weight (mod 5)")),
        ("a.csv", CSV.replace("source,target", "node1,node2").replace("\n", ",\r")),
        ("a.csv", CSV.replace("3,1,3", "source,target,weight\n3,1,3").encode("utf-16")),
        ("a.csv", CSV.replace("\n", ",remark\n")),
        ("a.csv", CSV.replace("weight", "weight,remark\n-,-,-").replace(",4", ',4,"was\n1,1,1"')),
        ("a.csv", "from;to;value\n1,0;2,0;2,0\n2,0;3,0;4,0\n3,0;1,0;3,0"),
        ("a.txt", "% made\n*Vertices 3\n*Arcs\n1 2 2 c Red\n*Edges\n*arcs\n2 3 4\n3 1 3"),
        ("a.net", "*Network x\n*Vertices 3\n*Matrix\n0 2 0\n0 0 4\n3 0 0"),
        ("a", "digraph { edge [weight=2]; 3 -> 1 [weight=3]; 1 -> 2; 3 -> 2 [dir=back weight=4] }"),
        (
            "a",
            'Creator "x"\ngraph\n[\ndirected 1 node [id 3] node [id 1] node [id 2]\n'
            "edge [source 1 target 2 value 2.0] edge [source 2 target 3 value 4e0]\n"
            "edge [source 3 target 1 value 3] ]",
        ),
        (
            "a.xml",
            '<graphml><key id="w" for="edge" attr.name="Weight"><default>2</default></key>'
            '<graph edgedefault="directed"><node id="1"/><node id="2"/><node id="3"/>'
            '<edge source="1" target="2"/><edge source="2" target="3"><data key="w">4</data></edge>'
            '<edge source="3" target="1"><data key="w">3</data></edge></graph></graphml>',
        ),
    ],
)
def test_spellings(read_as, name, text):
    assert read_as(name, text).matrix.tolist() == RING


@pytest.mark.parametrize(
    ("name", "text", "matrix"),
    [
        ("a.edges", "7 3\n3 3 2", [[2, 1], [0, 0]]),
        ("a.csv", "Source,Target,Type,Id\na,b,Undirected,0\nb,b,Directed,1", [[0, 1], [1, 1]]),
        ("a.net", "*Vertices 3\n*Edgeslist\n1 1 2", [[1, 1, 0], [1, 0, 0], [0, 0, 0]]),
        ("a.dot", "graph { a -- b [penwidth=3] } // end", [[0, 1], [1, 0]]),
    ],
)
def test_a_missing_weight_is_1_and_an_undirected_edge_goes_both_ways(read_as, name, text, matrix):
    assert read_as(name, text).matrix.tolist() == matrix


@pytest.mark.parametrize("name", ["A.net", "A.edges", "A.dot", "A.gml", "A.graphml", "A.csv"])
@pytest.mark.parametrize(
    "text",
    [
        "1 2 0 0 1\n" * 5,
        "Weights from i to j\n" + "1 2 0 0 1\n" * 5,
        "*Network 1*\n" + "1 2 0 0 1\n" * 5,
        "# source target\n" + "1 2 0 0 1\n" * 5,
        "A = [1 2 0\n1 2 0\n1 2 0]",
        "agent,source,relay,target\nsource,1,2,0\nrelay,1,2,0\ntarget,1,2,0",
    ],
)
def test_a_matrix_stays_a_matrix_under_any_ending(read_as, name, text):
    assert read_as(name, text).matrix[:, :2].tolist()[:2] == [[1, 2], [1, 2]]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.csv", CSV.replace("2,3,4", "2,3,"), "line 3: .* the cell is empty"),
        ("a.csv", CSV.replace("2,3,4", ",3,4"), "line 3: a node is missing"),
        ("a.csv", CSV.replace("2,3,4", "2,3,0.5"), "line 3: .* not an integer"),
        ("a.csv", CSV.replace("2,3,4", "2,3,4,5"), "line 3 has 4 cells"),
        ("a.csv", CSV.replace("2,3,4", "#REF!,3,4"), "line 3: '#REF!' is unlike"),
        ("a.csv", CSV.replace("2,3,4", "about 2,3,4"), "line 3: 'about 2' is unlike"),
        ("a.csv", CSV + "1,2,1", "line 5: .* listed twice"),
        ("a.csv", CSV.replace("weight", "Gewicht"), "'gewicht' could be one"),
        ("a.csv", CSV.replace("\n", ",1\n").replace("t,1", "t,delay"), "has a 'delay'"),
        ("a.csv", CSV.replace("source,target,weight", "value,col,row"), "list of entries"),
        ("a.csv", "source,target,weight", "no edges"),
        ("a.csv", "weight,source,target\nin volts\n2,1,2\n4,2,3\n3,3,1", "line 2 has 1 cell"),
        ("a.txt", "# source target cost\n" + BARE, "'cost' could be one"),
        ("a.txt", "source target\n" + BARE, "line 2 has 3 cells"),
        ("a.edges", "3 3\n" + BARE, "line 1 could be the size"),
        ("a.edges", "A ring\n" + BARE, "line 1 could be a title"),
        ("a.edges", "# Undirected graph\n" + BARE, "undirected"),
        ("a.edges", "# over GF(7)\n" + BARE, r"GF\(7\)"),
        ("a.edges", "1 2 {'weight': }", "line 1: cannot read"),
        ("a.txt", "p sp 3 3\na 1 2 2\na 2 3 4\na 3 1 3", "DIMACS"),
        ("a.txt", "#x.py\n# GMT Mon Jan  1\n# \n0 1\n1 0", "adjacency list"),
        ("a.txt", "1 a\n2 b\n#\n1 2\n2 1", "Trivial Graph Format"),
        ("a.net", "*Vertices 2\n*Arcs\n1 3", "line 3: .* not declared"),
        ("a.net", "*Vertices 2\n*Arcs\n1 2 x", "line 3: .* not an integer"),
        ("a.net", '*Vertices 2\n*Arcs :1 "likes"\n1 2', "line 2: .* one relation"),
        ("a.net", "*Vertices 2\n1 a\n", r"no \*Arcs"),
        ("a.dot", "digraph { a -> b [label=2] }", "'label' could be one"),
        ("a.dot", "digraph { a -> b [style=invis] }", "invisible"),
        ("a.dot", "digraph { a -> b }\ndigraph { b -> a }", "line 2: more follows"),
        ("a.gml", "graph [ node [ id 1 ] edge [ source 1", "GML file is damaged"),
        ("a.gml", "graph [ node [id 1] edge [source 1 target 1 weight 1.0e+22] ]", "too large"),
    ],
)
def test_refusals(read_as, name, text, words):
    with pytest.raises(InputError, match=words):
        read_as(name, text)


def test_too_many_nodes_are_refused_at_once(read_as):
    for text in ("*Vertices 99999999999\n*Arcs", "".join(f"{k} 0\n" for k in range(5_001))):
        with pytest.raises(LimitError, match="5,000"):
            read_as("a.edges", text)


@pytest.mark.parametrize(
    ("name", "header"),
    [
        *((name, "") for name in ("a.wel", "a.edge")),
        ("a.csv", "EndNodes_1,EndNodes_2,Weight\n"),
        ("a.csv", "From Node,To Node,Edge Weight\n"),
    ],
)
def test_three_edges_are_known_by_their_name_or_header(tmp_path, name, header):
    (tmp_path / name).write_text(header + "1,2,2\n2,3,4\n3,1,3\n")
    assert read(tmp_path / name, field=5).matrix.tolist() == [[0, 0, 3], [2, 0, 0], [0, 4, 0]]


@pytest.mark.parametrize("name", ["edges.csv", "ring_edgelist.txt"])
def test_a_name_alone_does_not_turn_a_square_table_into_edges(tmp_path, name):
    (tmp_path / name).write_text(BARE)
    with pytest.warns(ReadingWarning, match="square table at line 1 was read as a matrix"):
        assert read(tmp_path / name, field=5).matrix.tolist() == [[1, 2, 2], [2, 3, 4], [3, 1, 3]]
    (tmp_path / name).write_text(BARE + "1 1 1\n")
    assert read(tmp_path / name, field=5).matrix.tolist() == [[1, 0, 3], *RING[1:]]


@pytest.mark.parametrize("header", ["gene1,gene2,weight", "n1 n2 weight", "von,nach,weight"])
def test_weighted_pairs_of_unknown_direction_are_refused(tmp_path, header):
    delimiter = " " if "n1 " in header else ","
    text = f"{header}\n1,2,2\n2,3,4\n3,1,3\n".replace(",", delimiter)
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(InputError, match="does not say their direction"):
        read(tmp_path / "a.csv", field=5)
