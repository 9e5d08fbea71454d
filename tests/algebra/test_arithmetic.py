"""Each backend against schoolbook arithmetic, at sizes on both sides of its thresholds."""

import itertools
import random

import flint
import numpy as np
import pytest

from gfgraph import LimitError
from gfgraph.algebra.backends import bits
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.matrices.krylov import characteristic_polynomial, krylov
from gfgraph.algebra.matrices.subspaces import annihilator, closure, remainder, solve
from gfgraph.core.numbers.field import make_field
from tests.oracle import scalars

PRIMES = [2, 5, 4093, 46337, 46349, 2**26 - 5, 2**31 - 1, 2**62 - 57, 2**64 - 59, 2**521 - 1]
FIELDS = [
    *map(make_field, [*PRIMES, 4, 27, 256, 2**9, 2**61, 2**64]),
    make_field(9, "x^2 + 1"),
    make_field(65521**4),
    make_field((2**61 - 1) ** 2, "x^2 + 1"),
]
# Packed bits, BLAS, FLINT, and an extension of each of the first two.
BACKENDS = [*map(make_field, [2, 5, 2**31 - 1, 4, 9])]
every_field = pytest.mark.parametrize("field", FIELDS, ids=lambda field: str(field)[:24])
every_backend = pytest.mark.parametrize("field", BACKENDS, ids=str)
WORD_EDGES = [63, 64, 65, 127, 128, 129]


def sample(gf, rows, columns, seed=0):
    """Half of the entries are the largest element, which is the worst case for overflow."""
    chance, q = random.Random(seed), gf.field.order
    if q < 2**31:
        drawn = np.random.default_rng(seed).integers(q, size=(2, rows, columns))
        return gf.array(np.where(drawn[0] % 2, q - 1, drawn[1]))
    entries = [chance.choice([q - 1, chance.randrange(q)]) for _ in range(rows * columns)]
    return gf.array(entries).reshape(rows, columns)


@every_field
@pytest.mark.parametrize("shape", [(2, 3, 2), (0, 2, 2), (2, 0, 2), (21, 20, 21)])
def test_products(field, shape):
    gf, by_hand = arithmetic_for(field), scalars(field)
    a, b = sample(gf, *shape[:2]), sample(gf, *shape[1:], seed=1)
    expected = [[by_hand.dot(row, column) for column in b.T.tolist()] for row in a[:2].tolist()]
    assert gf.multiply(a, b)[:2].tolist() == gf.multiplier(b)(a)[:2].tolist() == expected


LONG_SHAPES = [(1, 512, 512), (0, 513, 512), (1, 513, 512), (16, 512, 513), (17, 519, 511)]


@pytest.mark.parametrize("shape", LONG_SHAPES, ids=str)
def test_products_at_the_size_from_which_bits_are_packed(shape):
    assert_exact_product(make_field(2), shape)


@every_backend
@pytest.mark.parametrize(
    "shape",
    [
        *[(160, 9, 161), (161, 9, 160), (161, 0, 161), (161, 1, 161), (161, 135, 192), (3, 519, 9)],
        *[pytest.param(shape, marks=pytest.mark.slow) for shape in LONG_SHAPES],
    ],
    ids=str,
)
def test_large_products(field, shape):
    assert_exact_product(field, shape)


def assert_exact_product(field, shape):
    gf, by_hand = arithmetic_for(field), scalars(field)
    a, b = sample(gf, *shape[:2]), sample(gf, *shape[1:], seed=1)
    product = gf.multiply(a, b)
    assert (product.shape, product.dtype) == (shape[::2], gf.dtype)
    assert np.array_equal(gf.multiplier(np.asfortranarray(b))(np.asfortranarray(a)), product)
    for column in range(shape[2] if len(a) else 0):  # an entry of every row and every column
        row = column % len(a)
        assert product[row, column] == by_hand.dot(a[row].tolist(), b[:, column].tolist())


@pytest.mark.parametrize("rows", [1, 16, 17, 65])
@pytest.mark.parametrize("columns", [0, 1, *WORD_EDGES, 2500, 17_000])
def test_packed_products_at_the_edges_of_bytes_words_and_tables(rows, columns):
    gf = arithmetic_for(make_field(2))
    for inner in (1, 7, 8, 9, 63, 64, 65):
        a, b = sample(gf, rows, inner), sample(gf, inner, columns, seed=1)
        product = bits.unpack(bits.product(a, bits.pack(b)), columns)
        assert np.array_equal(product, (a.astype(float) @ b).astype(int) % 2)


@every_field
def test_sums_and_differences(field):
    gf, by_hand = arithmetic_for(field), scalars(field)
    a, b = sample(gf, 23, 23), sample(gf, 23, 23, seed=1).T
    total = gf.add(a, b)
    assert total.ravel().tolist() == [*map(by_hand.add, a.ravel().tolist(), b.ravel().tolist())]
    assert np.array_equal(gf.subtract(total, b), a)


@pytest.mark.parametrize(("prime", "width"), [(127, 24), (127, 31), (2**23 - 15, 53)])
@pytest.mark.parametrize("excess", [0, 1, 40])
def test_sums_at_the_edge_of_each_number_type(prime, width, excess):
    gf, terms = arithmetic_for(make_field(prime)), 2**width // (prime - 1) ** 2 + excess
    row = gf.array([[prime - 1] * (terms - 1) + [prime - 2]])
    assert gf.multiplier(row.T)(row).item() == gf.multiply(row, row.T).item() == (terms + 3) % prime


@pytest.mark.parametrize(
    ("field", "shape"),
    [
        *itertools.product(FIELDS, [(3, 2, 4), (3, 2, 5), (30, 14, 17), (5, 0, 5)]),
        *itertools.product(BACKENDS, [(size, size - 1, size) for size in WORD_EDGES]),
        *itertools.product(BACKENDS, [(12, 11, 17), (13, 12, 17), (200, 3, 9), (70, 65, 300)]),
    ],
    ids=lambda value: str(value)[:24],
)
def test_echelon_form_kernel_and_solving(field, shape):
    gf, (rows, rank, columns) = arithmetic_for(field), shape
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


def structured(gf, size):
    """Matrices with one Krylov chain or many, and with rows that repeat or vanish."""
    dense, chance = sample(gf, size, size, seed=size), np.random.default_rng(size)
    yield from (dense, dense.T, gf.zeros(size, size), gf.identity(size))
    yield from (np.triu(dense, 1), np.tril(dense), dense[np.arange(size) // 40])
    yield gf.identity(size)[chance.permutation(size)]
    yield gf.array(np.kron(gf.identity(size), dense[:7, :7])[:size, :size])
    for share in (1, 2, 4):
        yield dense * (chance.random((size, size)) < share / size)


@pytest.mark.parametrize("prime", [2, 3])
@pytest.mark.parametrize("size", [25, 32, 33, *WORD_EDGES, 200])
def test_structured_matrices_agree_with_flint(prime, size):
    gf = arithmetic_for(make_field(prime))
    for matrix in structured(gf, size):
        peer, before = flint.nmod_mat(matrix.tolist(), prime), matrix.copy()
        expected = tuple(int(c) for c in reversed(peer.charpoly().coeffs()))
        assert gf.characteristic_polynomial(matrix) == expected
        if size < 64:
            assert characteristic_polynomial(gf, matrix) == expected
        reduced, rank = peer.rref()
        rows, pivots = gf.echelon(matrix)
        assert rows.tolist() == [list(map(int, row)) for row in reduced.tolist()[:rank]]
        assert pivots == [row.index(1) for row in rows.tolist()]
        assert np.array_equal(matrix, before)


@every_backend
@pytest.mark.parametrize("size", [32, 33, 64, 65])
def test_a_disguised_companion_matrix_gives_back_its_polynomial(field, size):
    gf = arithmetic_for(field)
    lower_terms = sample(gf, 1, size)[0]
    companion = gf.array(np.eye(size, k=-1))
    companion[:, -1] = gf.negate(lower_terms)
    change = np.triu(sample(gf, size, size, seed=1), 1) + gf.identity(size)
    change = gf.multiply(change.T, change)
    matrix = gf.multiply(gf.multiply(change, companion), solve(gf, change, gf.identity(size)))
    expected = (1, *lower_terms[::-1].tolist())
    assert gf.characteristic_polynomial(matrix) == expected
    chain, polynomial = krylov(gf, matrix, change[:, 0])
    assert (chain.tolist(), polynomial) == (change.T.tolist(), expected)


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
