import flint
import networkx as nx
import numpy as np
import pytest

from gfgraph import Network, analyze
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.linear.decomposition import Decomposition
from gfgraph.algebra.matrices import components, powers, sparse
from gfgraph.core.numbers.field import make_field
from gfgraph.models import model_of
from tests.algebra.test_certificate import confirmed_divisors, route_of


@pytest.mark.parametrize("q", [2, 5, 8, 9, 2**31 - 1, 2**89 - 1])
@pytest.mark.parametrize("entries", [0, 1, 600])
def test_sparse_products_are_the_dense_ones(q, entries):
    gf, chance = arithmetic_for(make_field(q)), np.random.default_rng(entries)
    a, b = gf.zeros(256, 256), gf.zeros(256, 256)
    for matrix in (a, b):
        matrix[*chance.integers(256, size=(2, entries))] = [
            (-int(v)) % q for v in chance.integers(1, 9, entries)
        ]
    left, right = sparse.sparse_form(gf, a), sparse.sparse_form(gf, b)
    assert np.array_equal(left.times(right).dense(), gf.multiply(a, b))
    vector = gf.array([[(-i) % q] for i in range(256)])
    assert np.array_equal(left.stepper()(vector.T).T, gf.multiply(a, vector))


@pytest.mark.parametrize("q", [2, 4, 5])
@pytest.mark.parametrize("seed", range(8))
def test_a_sparse_network_gets_the_answers_of_dense_products(q, seed, monkeypatch):
    """Each agent hears earlier ones. Some powers fill up, and some agents go astray."""
    gf, chance, size = arithmetic_for(make_field(q)), np.random.default_rng(seed), 260
    matrix = gf.zeros(size, size)
    matrix[0, 0] = 1
    for agent in range(1, size):
        near, far = (chance.integers(max(agent - reach, 0), agent) for reach in (3, 30))
        weight = gf.array([chance.integers(q) * (seed % 2) * (near != far)])
        matrix[agent, far] = weight[0]
        matrix[agent, near] = gf.subtract(gf.array([1]), weight)[0]
    matrix[-1, -1] = seed >= 6
    order = chance.permutation(size)
    network = Network(matrix[order][:, order], field=q, offset=[1] * size if seed == 4 else None)
    names = "synchronizes", "consensus", "synchronization_time", "final_clusters", "witness"
    result = analyze(network)
    found = [getattr(result, name) for name in names]
    assert result._routes.algebra.powers.sparse and (result.synchronizes or seed >= 4)
    monkeypatch.setattr(powers, "sparse_form", lambda gf, matrix: None)
    assert found == [getattr(analyze(network), name) for name in names]


def test_strong_components_are_networkx_s_and_come_in_order():
    gf, chance = arithmetic_for(make_field(2)), np.random.default_rng(0)
    for links in (0, 200, 300, 400, 900):
        matrix = gf.zeros(256, 256)
        matrix[*chance.integers(256, size=(2, links))] = 1
        groups = sparse.coordinate_groups(sparse.sparse_form(gf, matrix))
        expected = nx.strongly_connected_components(nx.DiGraph(matrix))
        assert sorted(map(sorted, groups)) == sorted(map(sorted, expected))
        number = {place: k for k, group in enumerate(groups) for place in group}
        assert all(number[j] <= number[i] for i, j in np.argwhere(matrix))


def sparse_network(q, shape, offset, size=256):
    """A shuffled tree of scalar agents or of pairs, or a network with a large strong component."""
    chance, m = np.random.default_rng(q % 97), 2 if shape == "pairs" else 1
    matrix = np.zeros((size, size), int)
    for first in range(0, size, m):
        parent = m * chance.integers(size if shape == "cyclic" else first // m + 1)
        matrix[first, parent] = chance.integers(1, min(q, 5))
        matrix[first : first + m, first : first + m] = chance.integers(min(q, 3), size=(m, m))
        if shape == "cyclic":
            matrix[first, chance.integers(size)] = 1
    order = chance.permutation(size)
    extras = {"offset": (np.arange(size) % 50 == 0).astype(int)} if offset else {}
    return Network(matrix[order][:, order], field=q, agents=size // m, **extras)


@pytest.mark.parametrize(
    ("q", "shape", "offset"),
    [
        *[(q, "tree", q != 3) for q in (2, 3, 4, 5)],
        *[(q, shape, q == 2) for q in (2, 5) for shape in ("pairs", "cyclic")],
        pytest.param(2**61 - 1, "tree", True, marks=pytest.mark.slow),
    ],
)
def test_splitting_a_sparse_matrix_changes_no_result(q, shape, offset, monkeypatch):
    def results():
        route = route_of(network, budget=60)
        names = ["minimal_polynomial", "depths", "sync_set_depths", "trees", "final_clusters"]
        if shape != "cyclic":
            names.append("cycles")
        witness, (origin, directions) = route.gf.array(route.witness.state), route.cycle_set
        assert not model_of(network).space.agrees(route.witness.state)
        assert route.gf.rank(np.vstack([directions, route.gf.subtract(witness, origin)])) == len(
            directions
        )
        found = [getattr(route, name) for name in names]
        return bool(route.powers.sparse), [*found, directions.tolist(), confirmed_divisors(network)]

    monkeypatch.setattr(components, "_LEAST_WALKED", 100)
    monkeypatch.setattr(sparse, "_LEAST_SIZE", 100)
    network = sparse_network(q, shape, offset)
    was_sparse, found = results()
    monkeypatch.setattr(sparse, "_LEAST_SIZE", 1_000)
    assert was_sparse and results() == (False, found)


def path_network(q, block, offset, size=256):
    """A shuffled path of agents with a few leaves. Each has one of three matrices as its own."""
    chance, m = np.random.default_rng(q), len(block)
    matrix = np.zeros((size, size), int)
    for first in range(0, size, m):
        own = [block, np.eye(m), 0 * np.eye(m)][chance.choice(3, p=[0.6, 0.2, 0.2])]
        matrix[first : first + m, first : first + m] = own
        if first:
            matrix[first, first - m if first < size - 20 else chance.integers(first)] = 1
    order = chance.permutation(size)
    return Network(matrix[order][:, order], field=q, offset=[1] * size if offset else None)


@pytest.mark.parametrize(
    ("q", "block", "offset"), [(2, [[0, 1], [1, 1]], False), (3, [[2]], True), (5, [[3]], False)]
)
def test_the_long_chains_of_a_path_are_found_by_walking(q, block, offset, monkeypatch):
    network, walked = path_network(q, block, offset), []
    longest_chain = Decomposition._longest_chain
    monkeypatch.setattr(
        Decomposition, "_longest_chain", lambda *a: walked.append(a[1]) or longest_chain(*a)
    )
    route, matrix = route_of(network), flint.nmod_mat(network.matrix.tolist(), q)
    assert route.minimal_polynomial == tuple(map(int, matrix.minpoly().coeffs()[::-1]))
    assert route.rank == matrix.rank()
    found = confirmed_divisors(network), route.depths, route.cycles
    assert len(block) + 1 in map(len, walked)
    monkeypatch.setattr(sparse, "_LEAST_SIZE", 1_000)
    route = route_of(network)
    assert found == (confirmed_divisors(network), route.depths, route.cycles)


@pytest.mark.parametrize("q", [2, 4, 5])
def test_squares_by_blocks_are_the_dense_ones(q):
    gf = arithmetic_for(make_field(q))
    matrix = gf.array(path_network(q, [[q - 1]], False).matrix)
    squares = powers.MatrixPowers(gf, matrix)
    assert squares.dense_levels[0] < 5
    for level in range(9):
        assert np.array_equal(squares.square(level), gf.power(matrix, 2**level))
