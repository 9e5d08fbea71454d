"""The paths that only large matrices take, on matrices whose answers are known by construction."""

import flint
import numpy as np
import pytest

from benchmarks.matrices import dense, disguised, jordan
from gfgraph import Network, analyze
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.states import AgreementPattern


@pytest.mark.parametrize("prime", [2, 5, 65537])
@pytest.mark.parametrize("sizes", [[70], [1, 2, 3, 5, 8, 13, 21], [4] * 9 + [30], [1] * 40])
def test_depths_and_time_of_hidden_jordan_blocks(prime, sizes):
    result = analyze(Network(disguised(jordan(sizes), prime), field=prime, agents=1))
    within = [prime ** sum(min(size, k) for size in sizes) for k in range(max(sizes) + 1)]
    assert np.cumsum(np.array(result.depths, dtype=object)).tolist() == within


@pytest.mark.parametrize("size", [255, 256, 257, 300])
def test_a_chain_that_copies_a_leader_needs_every_step(size):
    matrix = np.eye(size, k=-1, dtype=int)
    matrix[0, 0] = 1
    result = analyze(Network(matrix, field=3))
    assert (result.consensus, result.synchronization_time) == (True, size - 1)
    assert (result.consensus_value.leader, result.topology.radius) == (0, size - 1)
    matrix[-1, -2] = 2
    result = analyze(Network(matrix, field=3))
    assert result.synchronizes is result.algebra.theorem2 is False
    assert result.final_clusters == (tuple(range(size - 1)), (size - 1,))


@pytest.mark.parametrize("seed", range(6))
def test_depths_agree_with_flints_rank_of_each_power(seed):
    matrix = dense(60, 3, seed) * (dense(60, 40, seed + 10) == 0)
    result, power = analyze(Network(matrix, field=3)), flint.nmod_mat(matrix.tolist(), 3)
    ranks = [(power**k).rank() for k in range(len(result.depths) + 1)]
    assert ranks[-1] == ranks[-2] == result.cyclic_dimension
    for k in range(len(result.depths)):
        assert sum(result.depths[: k + 1]) == 3 ** (ranks[-1] + 60 - ranks[k])


def test_w1_of_large_agents():
    """Agent 2 hears only the last coordinate of a shift, so W_1 is what never gets there."""
    m = 50
    shift = np.eye(m, k=-1, dtype=int)
    shift[20, 19] = 0
    extra = np.zeros((m, m), dtype=int)
    extra[0, -1] = 1
    matrix = np.block([[shift, 0 * shift], [extra, shift]])
    algebra = analyze(Network(matrix, field=5, agents=2)).algebra
    assert np.array_equal(algebra.W1, np.eye(m)[:20])
    assert np.array_equal(algebra.Q, shift[:20, :20])


def test_row_sums_that_overflow_64_bits():
    prime = 2**31 - 1
    result = analyze(Network([[prime - 1] * 3] * 3, field=prime))
    assert (result.synchronizes, result.consensus, result.synchronization_time) == (True, False, 1)
    assert ((prime - 3,),) == result.algebra.Q


@pytest.mark.parametrize(
    "keys",
    [
        {"matrix": [[1, 0], [1, 0]], "field": 3, "offset": [0, 1]},
        {"matrix": [[1, 0], [1, 0]], "ring": 4, "formation": [0, 1]},
        {"modes": [[[1, 0], [0, 1]], [[0, 1], [1, 0]]], "field": 2},
        {"rules": ["a = a & b", "b = !a"], "field": 2, "agents": 2},
    ],
)
def test_the_algebra_does_not_take_s_from_the_state_space(keys, monkeypatch):
    monkeypatch.setattr(
        "gfgraph.models.network_model.agreement_pattern",
        lambda agents, m, *_: AgreementPattern((0, 1), agents, m),
    )
    with pytest.raises(CrossCheckError, match="synchronizes: "):
        analyze(Network(**keys))
