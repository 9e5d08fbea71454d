import galois
import pytest

from gfgraph import InputError, LimitError
from gfgraph.core.numbers import tables
from gfgraph.core.numbers.field import Field, make_field


@pytest.mark.parametrize(
    "name", [9, "9", "3^2", "3**2", "GF(9)", "gf(3^2)", "F_9", "F9", r"\mathbb{F}_{9}", " GF 9 "]
)
def test_spellings_of_a_field(name):
    assert make_field(name) == Field(3, 2, (1, 2, 2))


def test_a_prime_may_be_typed_as_a_power_less_one():
    assert make_field("2^521 - 1") == Field(2**521 - 1)


@pytest.mark.parametrize("size", [6, 36, 561, 2**64 + 1, (2**61 - 1) * (2**89 - 1)])
def test_a_size_that_is_no_prime_power_is_refused(size):
    with pytest.raises(InputError, match="prime or a prime power"):
        make_field(size)


@pytest.mark.parametrize("size", [0, 1, -5, 5.0, True, "five", "", "GF()", [5], "1^9", "2^"])
def test_what_is_no_size_is_refused(size):
    with pytest.raises(InputError):
        make_field(size)


def test_huge_fields_are_refused_at_once():
    with pytest.raises(LimitError, match="limit is 2\\^1024"):
        make_field("2^5000")
    with pytest.raises(LimitError, match="bits"):
        make_field("9^999999999")


@pytest.mark.parametrize("modulus", ["x^2 + 1", "1 + t**2", "2x^2 − 1", [1, 0, 1], "x^{2}+4"])
def test_spellings_of_a_modulus(modulus):
    assert make_field(9, modulus).modulus == (1, 0, 1)


@pytest.mark.parametrize(
    ("size", "modulus", "cause"),
    [
        (4, "x^2 + 1", "reducible"),
        (4, "x^3 + x + 1", "degree 2"),
        (4, "2x^2 + x + 1", "degree 2"),
        (4, "0", "degree 2"),
        (4, "x^2 + y + 1", "cannot read"),
        (4, "x^2 + + 1", "cannot read"),
        (4, "x^2 + x + x + 1", "two terms of degree 1"),
        (9, "0x5", "cannot read"),
        (4, 7, "must be a polynomial"),
        (5, "x + 1", "takes no modulus"),
        ("2^1000", None, "no Conway polynomial"),
    ],
)
def test_bad_moduli(size, modulus, cause):
    with pytest.raises(InputError, match=cause):
        make_field(size, modulus)


def test_conway_polynomials_are_those_of_galois_with_or_without_its_files(monkeypatch):
    expected = galois.conway_poly(2, 8).coeffs.tolist()
    assert tables.conway_polynomial(2, 8) == expected == [1, 0, 0, 0, 1, 1, 1, 0, 1]
    monkeypatch.setattr(tables, "_select", lambda *query: None)
    assert tables.conway_polynomial(2, 8) == expected
    assert tables.conway_polynomial(2, 1000) is None


def test_a_modulus_as_a_bit_mask_and_a_prime_as_a_sum():
    assert make_field(256, "0x11b") == make_field(256, "x^8 + x^4 + x^3 + x + 1")
    assert make_field("2^256 - 2^32 - 977").order == 2**256 - 2**32 - 977
