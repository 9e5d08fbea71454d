import itertools

import numpy as np
import pytest

from gfgraph.core.numbers.field import make_field
from gfgraph.models.stepping.affine import AffineMap, span_indices
from tests.oracle import scalars


@pytest.mark.parametrize(
    ("q", "modulus", "count", "width"),
    [
        *((2, None, 0, 3), (2, None, 11, 12), (3, None, 7, 9), (4, None, 5, 5), (9, None, 3, 4)),
        *((9, "x^2 + 1", 2, 3), (8, "x^3 + x^2 + 1", 2, 2), (131, None, 2, 3), (1031, None, 1, 2)),
    ],
)
def test_a_span_lists_each_combination(q, modulus, count, width):
    field, chance = make_field(q, modulus), np.random.default_rng(q)
    gf, basis = scalars(field), chance.integers(q, size=(count, width))
    origin, columns = chance.integers(q, size=width).tolist(), basis.T.tolist()
    expected = [
        sum(gf.dot(columns[c], weights, origin[c]) * q ** (width - 1 - c) for c in range(width))
        for weights in itertools.product(range(q), repeat=count)
    ]
    blocks = list(span_indices(field, origin, basis))
    assert all(block.dtype == np.int64 for block in blocks)
    assert np.concatenate(blocks).tolist() == expected


@pytest.mark.parametrize(("p", "size"), [(2, 18), (3, 11), (13, 5), (509, 2), (131101, 1)])
def test_blocks_agree_with_single_values(p, size):
    chance = np.random.default_rng(p)
    step = AffineMap(p, chance.integers(p, size=(size, size)), chance.integers(p, size=size))
    np.testing.assert_array_equal(step.table(), step.at(np.arange(p**size)))


def test_products_past_64_bits():
    p = 2**40 - 87
    assert AffineMap(p, np.array([[p - 1]])).at(np.array([p - 2])).tolist() == [2]
