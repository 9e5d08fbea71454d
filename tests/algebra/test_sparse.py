import numpy as np
import pytest

from gfgraph import Network, analyze
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.matrices import powers, sparse
from gfgraph.core.numbers.field import make_field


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
    assert np.array_equal(
        left.iterate(vector[:, 0], 2), gf.multiply(a, gf.multiply(a, vector))[:, 0]
    )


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
