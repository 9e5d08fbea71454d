import pickle

import flint
import galois
import networkx as nx
import numpy as np
import pytest

from gfgraph import InputError, LimitError, Network, orbit
from gfgraph.models import model_of

SWAP = [[0, 1], [1, 0]]


def codes(network):
    return [note.code for note in network.notes]


def test_integers_are_reduced_and_a_note_says_so():
    network = Network([[-1, 7], [10**30, 0]], field=5, agents=2)
    assert network.matrix.tolist() == [[4, 2], [0, 0]]
    assert codes(network) == ["reduced"]


def test_entries_past_64_bits_stay_exact():
    prime = 2**64 - 59
    assert Network([[0, -1], [1, 0]], field=prime).matrix.tolist() == [[0, prime - 1], [1, 0]]


def test_assumptions_are_noted():
    assert codes(Network(SWAP, field=4)) == ["agents_assumed", "extension_field"]
    assert "not the integers mod 4" in Network(SWAP, field=4).notes[1].message


def test_a_galois_array_brings_its_field_and_modulus():
    array = galois.GF(8, irreducible_poly="x^3 + x^2 + 1", compile="python-calculate")([[3]])
    assert Network(array).field.modulus == (1, 1, 0, 1)
    assert Network(array, field=8).field.modulus == (1, 1, 0, 1)
    with pytest.raises(InputError, match="galois array"):
        Network(array, field=3)


def test_a_network_cannot_change():
    source = np.array(SWAP)
    network = Network(source, field=3)
    source[0, 0] = 2
    assert network.matrix[0, 0] == 0
    with pytest.raises(ValueError, match="read-only"):
        network.matrix[0, 0] = 1
    with pytest.raises(AttributeError):
        network.agents = 1


def test_equality_copies_and_pickling():
    network = Network(modes=[SWAP, SWAP], switching=[1, 0], field=9, name="n")
    assert network == network.replace() == pickle.loads(pickle.dumps(network))
    assert hash(network) == hash(network.replace())
    assert network != network.replace(modes=[SWAP, [[1, 0], [0, 1]]])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"field": None}, "never guessed"),
        ({"matrix": None}, "either `matrix`, `modes` or `rules`"),
        ({"matrix": [[1, 0, 2], [0, 1, 2]]}, "square"),
        ({"matrix": [[1, 0], [1]]}, "row 2"),
        ({"matrix": [[1, 0], [4, 0]], "field": 4}, "row 2, column 1"),
        ({"agents": 3}, "must divide 2"),
        ({"agents": 0}, "at least 1"),
        ({"name": 5}, "text"),
        ({"initial": [1]}, "length 1"),
        ({"offset": [1, 2, 3]}, "length 3"),
        ({"clusters": [[0]]}, "leaves out agent 1"),
        ({"clusters": [[0, 1], [1]]}, "twice"),
        ({"clusters": [[0, 2]]}, "agent 2"),
        ({"clusters": [0, 1]}, "list"),
        ({"delays": [[1]]}, "2 x 2"),
        ({"delays": [[0, -1], [0, 0]]}, "row 1, column 2"),
        ({"switching": [0]}, "needs `modes`"),
        ({"inputs": [[1]]}, "1 row"),
        ({"matrix": None, "modes": [SWAP, [[1]]]}, "mode 2"),
        ({"matrix": None, "modes": [SWAP], "switching": [1]}, "mode 1"),
        ({"matrix": None, "modes": [SWAP], "switching": "random"}, "arbitrary"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Network(**{"matrix": SWAP, "field": 3} | arguments)


def test_a_long_delay_is_refused_unless_its_link_is_missing():
    with pytest.raises(LimitError, match="shorter delays"):
        Network(SWAP, field=3, delays=[[0, 10**20], [0, 0]])
    assert Network(SWAP, field=3, delays=[[10**20, 0], [0, 0]]).kind == "delayed"


def test_entries_that_were_reduced_are_not_carried_into_another_field():
    network = Network([[-1]], field=5)
    with pytest.raises(InputError, match="already elements of GF"):
        network.replace(field=7)
    assert network.replace(field=7, matrix=[[-1]]).matrix.item() == 6


def test_matrices_and_vectors_may_be_text():
    network = Network("[1 2; 3 4]", field=5, offset="1 0", delays="0 1; 0 0")
    assert network == Network([[1, 2], [3, 4]], field=5, offset=[1, 0], delays=[[0, 1], [0, 0]])
    assert Network("Matrix(GF(7), [[1, 2], [3, 4]])").field.order == 7
    with pytest.raises(InputError, match="in the string of mode 2"):
        Network(modes=["1 0; 0 1", "1 0; 0"], field=2)


def test_a_flint_matrix_brings_its_modulus():
    rows = [[1, 2], [3, 4]]
    assert Network(flint.nmod_mat(rows, 5)) == Network(rows, field=5)
    assert Network(flint.nmod_mat(rows, 6)) == Network(rows, ring=6)
    assert Network(flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(2**89 - 1))).field.order == 2**89 - 1
    assert Network(flint.fmpz_mat(rows), field=7) == Network(flint.fmpq_mat(rows), field=7)
    for other in ({"field": 7}, {"field": 25}, {"ring": 10}):
        with pytest.raises(InputError, match="FLINT matrix mod 5"):
            Network(flint.nmod_mat(rows, 5), **other)


def test_names_come_from_a_graph_and_do_not_count_in_equality():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("base", "uav", 1), ("base", "base", 1)])
    network = Network(graph, field=3, agents=2)
    assert (network.names, network) == (("base", "uav"), Network([[1, 0], [1, 0]], field=3))
    assert network.replace(offset=[0, 1]).names == ("base", "uav")
    assert network.replace(matrix=np.eye(4), agents=4).names is None


def test_rules_of_degree_1_are_a_matrix():
    network = Network(rules="u = (v + 1)*2\nv = u*v - v*u + u", field=5)
    assert network == Network([[0, 2], [1, 0]], offset=[2, 0], field=5, agents=False)
    assert (network.names, Network(rules="x = x*x", field=2).kind) == (("u", "v"), "nonlinear")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"matrix": SWAP, "field": 12}, "--ring"),
        ({"matrix": SWAP, "field": 4, "ring": 4}, "`ring` together with `field`"),
        ({"matrix": SWAP, "ring": 1}, "at least 2"),
        ({"modes": [SWAP], "ring": 4}, "arbitrary switching on a `ring`"),
        ({"modes": [SWAP], "field": 2, "agents": False}, "without agents"),
        ({"modes": [SWAP], "field": 2, "delays": [SWAP, SWAP]}, "2 tables, but .* 1 mode"),
        ({"matrix": SWAP, "field": 2, "agents": False, "formation": [0, 1]}, "needs agents"),
        ({"matrix": SWAP, "field": 2, "names": ["a"]}, "each of the 2 coordinates"),
        ({"matrix": SWAP, "field": 2, "names": "ab"}, "list of texts"),
        ({"rules": "x = x*x", "field": 2, "offset": [1]}, "`rules` together with `offset`"),
    ],
)
def test_keys_that_do_not_go_together(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Network(**arguments)


@pytest.mark.parametrize(
    "key",
    [
        "matrix",
        "modes",
        "initial",
        "offset",
        "clusters",
        "delays",
        "switching",
        "inputs",
        "names",
        "formation",
        "rules",
        "parameters",
    ],
)
def test_a_0d_array_is_refused_wherever_a_list_belongs(key):
    law = {} if key in ("matrix", "modes", "rules") else {"modes": [SWAP]}
    with pytest.raises(InputError):
        Network(field=2, **({"matrix": SWAP} if key == "inputs" else law), **{key: np.array(1)})
    periodic = Network(modes=[SWAP], switching=[0], field=2)
    with pytest.raises(InputError):
        orbit(periodic, np.array(1))


def test_many_modes_with_a_long_delay_are_refused_before_their_matrices_are_built():
    network = Network(modes=[SWAP] * 22, field=3, delays=[[0, 2400], [1, 0]])
    with pytest.raises(LimitError, match=r"22 modes.*is 21"):
        _ = model_of(network).system


def test_the_second_route_for_rules_takes_small_fields():
    models = [model_of(Network(rules="x = x^2", field=q)) for q in (256, 257)]
    assert [model.second_route_can_answer for model in models] == [True, False]
