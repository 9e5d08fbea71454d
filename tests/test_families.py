import galois
import numpy as np
import pytest

from gfgraph import InputError, LimitError, analyze, families, orbit


def test_kronecker_gives_each_row_an_agent():
    network = families.kronecker([[1, 0], [3, -2]], 2, field=5, name="Pairs")
    assert network.matrix.tolist() == np.kron([[1, 0], [3, 3]], np.eye(2)).tolist()
    assert (network.agents, network.name) == (2, "Pairs")


@pytest.mark.parametrize(
    ("field", "coefficients"), [(2, [1, 0, 1, 1]), (9, [1, 5, 0, 7]), (2**89 - 1, [1, 2, 3])]
)
def test_a_companion_matrix_has_its_polynomial(field, coefficients):
    algebra = analyze(families.companion(coefficients, field=field), method="algebra").algebra
    assert list(algebra.characteristic_polynomial) == coefficients


def test_each_family_takes_a_ring():
    assert families.companion("x^2 - x - 1", ring=10).matrix.tolist() == [[0, 1], [1, 1]]
    assert families.circulant([3, 0, 3], 2, ring=4).matrix.tolist() == [[0, 2], [2, 0]]
    network = families.kronecker([[-1]], 2, ring=6, agents=False)
    assert (network.ring, network.agents, network.matrix.tolist()) == (6, False, [[5, 0], [0, 5]])
    with pytest.raises(InputError, match="takes the place of `field`"):
        families.companion("x + 1", field=2, ring=4)


def test_taps_are_exponents():
    register = families.companion("x^5 + x^3 + 1", field=2)
    for taps in ([5, 3], (0, 3, 5)):
        assert families.companion(taps=taps, field=2) == register
    assert families.companion([1, 0], field=2).matrix.tolist() == [[0]]
    assert families.companion([1, 7, 3], field=2).agents == 2


def test_a_register_shifts_its_sequence():
    register = families.companion("x^2 - x - 1", field=11)
    assert [state[0] for state in orbit(register, [0, 1], steps=6).states] == [0, 1, 1, 2, 3, 5, 8]


def test_a_galois_polynomial_brings_its_field():
    gf = galois.GF(8, irreducible_poly="x^3 + x^2 + 1", compile="python-calculate")
    polynomial = galois.Poly([1, 6, 3], field=gf)
    network = families.companion(polynomial)
    assert (network.field.modulus, network.matrix.tolist()) == ((1, 1, 0, 1), [[0, 1], [3, 6]])
    with pytest.raises(InputError, match="galois array"):
        families.companion(polynomial, field=7)


def test_a_minus_sign_negates_in_an_extension_field():
    assert families.companion("x - 5", field=9).matrix.tolist() == [[5]]


def test_circulant_rules():
    assert families.circulant({1: 2}, 3, field=5).matrix.tolist() == [
        [0, 2, 0],
        [0, 0, 2],
        [2, 0, 0],
    ]
    assert families.circulant([1, 2, 3], 4, field=5).matrix[1].tolist() == [1, 2, 3, 0]
    # On two cells both neighbours are one cell: (x + 2) + (x + 2) = 2x + 1 in GF(9).
    assert families.circulant([5, 0, 5], 2, field=9).matrix.tolist() == [[0, 7], [7, 0]]


def test_the_longest_cycle_of_rule_90_on_37_cells():
    assert max(analyze(families.circulant([1, 0, 1], 37, field=2)).cycles) == 87_381


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: families.companion("2x + 1", field=5), "monic"),
        (lambda: families.companion([1], field=5), "degree 1 or more"),
        (lambda: families.companion([5, 3], field=2), "taps="),
        (lambda: families.companion(np.array([4, 1, 0]), field=3), "taps="),
        (lambda: families.companion("x + 1", taps=[1], field=2), "either"),
        (lambda: families.companion(taps=[3, 3], field=2), "different"),
        (lambda: families.companion(taps=5, field=2), "list of exponents"),
        (lambda: families.companion("x + 1"), "field is missing"),
        (lambda: families.circulant([1, 1], 5, field=2), "no centre"),
        (lambda: families.circulant(90, 5, field=2), "list of field elements"),
        (lambda: families.circulant([4], 5, field=4), "not an element"),
        (lambda: families.kronecker([[1, 0]], 2, field=2), "square"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_sizes_are_refused_before_the_matrix_is_made():
    with pytest.raises(LimitError):
        families.kronecker([[1]], 10**9, field=2)
    with pytest.raises(LimitError):
        families.circulant([1], 10**9, field=2)


def test_only_the_families_are_listed():
    assert dir(families) == ["circulant", "companion", "kronecker", "protocol"]
