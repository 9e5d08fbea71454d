import itertools

import galois
import pytest

from gfgraph.core.numbers.field import make_field, make_ring
from gfgraph.core.numbers.scalars import negative, plus, power, times


@pytest.mark.parametrize(("order", "modulus"), [(7, None), (8, "x^3 + x^2 + 1"), (9, "x^2 + 1")])
def test_every_sum_product_and_power_against_galois(order, modulus):
    field = make_field(order, modulus)
    theirs = galois.GF(order, irreducible_poly=modulus, compile="python-calculate")
    for a, b in itertools.product(range(order), repeat=2):
        x, y = theirs(a), theirs(b)
        assert (plus(field, a, b), times(field, a, b)) == (x + y, x * y)
        assert (negative(field, a), power(field, a, 5 * b)) == (-x, x ** (5 * b))


def test_a_ring_is_no_field():
    ring = make_ring("Z/4")
    assert (plus(ring, 3, 3), times(ring, 2, 2), power(ring, 2, 4)) == (2, 0, 0)
    assert (str(ring), str(make_ring("2^32"))) == ("Z/4", "Z/2^32")
