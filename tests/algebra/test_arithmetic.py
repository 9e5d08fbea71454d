"""Each backend against schoolbook arithmetic, at sizes on both sides of its thresholds."""

import itertools
import random

import flint
import numpy as np
import pytest

from gfgraph import LimitError
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.matrices.krylov import characteristic_polynomial
from gfgraph.algebra.matrices.subspaces import annihilator, closure, remainder, solve
from gfgraph.core.numbers.field import make_field
from tests.oracle import scalars

PRIMES = [2, 5, 4093, 46337, 46349, 2**26 - 5, 2**31 - 1, 2**62 - 57, 2**64 - 59, 2**521 - 1]
FIELDS = [
    *map(make_field, [*PRIMES, 4, 27, 256]),
    make_field(9, "x^2 + 1"),
    make_field(65521**4),
    make_field((2**61 - 1) ** 2, "x^2 + 1"),
]
every_field = pytest.mark.parametrize("field", FIELDS, ids=lambda field: str(field)[:24])


def sample(gf, rows, columns, seed=0):
    """Half of the entries are the largest element, which is the worst case for overflow."""
    chance, q = random.Random(seed), gf.field.order
    entries = [chance.choice([q - 1, chance.randrange(q)]) for _ in range(rows * columns)]
    return gf.array(entries).reshape(rows, columns)


@every_field
@pytest.mark.parametrize("shape", [(2, 3, 2), (0, 2, 2), (2, 0, 2), (21, 20, 21)])
def test_products(field, shape):
    gf, by_hand = arithmetic_for(field), scalars(field)
    a, b = sample(gf, *shape[:2]), sample(gf, *shape[1:], seed=1)
    expected = [[by_hand.dot(row, column) for column in b.T.tolist()] for row in a[:2].tolist()]
    assert gf.multiply(a, b)[:2].tolist() == gf.multiplier(b)(a)[:2].tolist() == expected


@pytest.mark.parametrize(("prime", "bits"), [(127, 24), (127, 31), (2**23 - 15, 53)])
@pytest.mark.parametrize("excess", [0, 1, 40])
def test_sums_at_the_edge_of_each_number_type(prime, bits, excess):
    gf, terms = arithmetic_for(make_field(prime)), 2**bits // (prime - 1) ** 2 + excess
    row = gf.array([[prime - 1] * (terms - 1) + [prime - 2]])
    assert gf.multiplier(row.T)(row).item() == gf.multiply(row, row.T).item() == (terms + 3) % prime


@every_field
@pytest.mark.parametrize(("rows", "rank", "columns"), [(3, 2, 4), (30, 14, 17), (5, 0, 5)])
def test_echelon_form_kernel_and_solving(field, rows, rank, columns):
    gf = arithmetic_for(field)
    basis = sample(gf, rank, columns)
    pivots = sorted(random.Random(1).sample(range(columns), rank))
    for row, pivot in enumerate(pivots):
        basis[row, :pivot] = 0
    basis[:, pivots] = gf.identity(rank)
    mixing = sample(gf, rows, rank, seed=2)
    mixing[rows - rank :] = gf.identity(rank)
    matrix = gf.multiply(mixing, basis)

    space = gf.echelon(matrix)
    assert (space.rows.tolist(), space.pivots) == (basis.tolist(), pivots)
    kernel = annihilator(gf, space)
    assert gf.rank(kernel) == columns - rank
    assert not gf.multiply(matrix, kernel.T).any()
    target = gf.multiply(matrix, sample(gf, columns, 2))
    assert np.array_equal(gf.multiply(matrix, solve(gf, matrix, target)), target)
    assert solve(gf, matrix, gf.identity(rows)) is None


@every_field
def test_the_characteristic_polynomial_is_the_determinant(field):
    gf, by_hand = arithmetic_for(field), scalars(field)
    matrix = sample(gf, 3, 3)
    polynomial = gf.characteristic_polynomial(matrix)
    for point in (0, 1, field.order - 1):
        shifted = gf.subtract(gf.identity(3) * point, matrix).tolist()
        determinant = value = 0
        for a, b, c in itertools.permutations(range(3)):
            sign = 1 if (b - a) % 3 == 1 else field.characteristic - 1
            term = by_hand.mul(by_hand.mul(shifted[0][a], shifted[1][b]), shifted[2][c])
            determinant = by_hand.add(determinant, by_hand.mul(sign, term))
        for coefficient in polynomial:
            value = by_hand.add(by_hand.mul(value, point), coefficient)
        assert value == determinant


@pytest.mark.parametrize("seed", range(5))
def test_krylov_deflation_agrees_with_flint(seed):
    gf = arithmetic_for(make_field(3))
    sparse = gf.array(
        sample(gf, 25, 25, seed) * (np.random.default_rng(seed).random((25, 25)) < 0.1)
    )
    expected = flint.nmod_mat(sparse.tolist(), 3).charpoly().coeffs()
    assert characteristic_polynomial(gf, sparse) == tuple(int(c) for c in reversed(expected))


@pytest.mark.parametrize("start", [0, 5, 22, 39])
def test_closure_follows_a_chain_to_its_end(start):
    gf = arithmetic_for(make_field(2))
    shift = gf.array(np.eye(40, k=1))
    for matrices in ([shift], [shift, gf.identity(40)]):
        space = closure(gf, gf.identity(40)[start : start + 1], matrices)
        assert space.pivots == list(range(start, 40))
        assert not remainder(gf, gf.multiply(space.rows, shift), space).any()


def test_a_known_power():
    gf = arithmetic_for(make_field(7))
    assert gf.power(gf.array([[2, 1], [1, 1]]), 100).tolist() == [[6, 0], [0, 6]]


def test_work_that_could_not_finish_is_refused():
    with pytest.raises(LimitError, match="up to 500 rows"):
        arithmetic_for(make_field(2**521 - 1), 501)
