import pytest

from gfgraph import InputError
from gfgraph.core.numbers.integers import (
    decimal_digits,
    format_integer,
    format_value,
    parse_integer,
    split_power,
)


def test_numbers_past_pythons_limit_are_printed():
    assert decimal_digits(10**5000) == "1" + "0" * 5000
    assert format_integer(10**5000 + 7) == "100000…000007 (5,001 digits)"
    assert format_value([10**5000]) == "a list"


def test_large_counts_are_shown_as_powers():
    assert format_integer(1953125, 5) == "1,953,125"
    assert format_integer(4 * 5**39, 5) == "4·5^39"
    assert split_power(7 * 3**1000, 3) == (7, 1000)


@pytest.mark.parametrize(
    ("text", "number"), [("12", 12), ("2^128", 2**128), ("2**61 - 1", 2**61 - 1), ("1_000", 1000)]
)
def test_typed_integers(text, number):
    assert parse_integer(text, "T") == number


@pytest.mark.parametrize("text", ["", "-1", "1.5", "1e3", "2^2^2"])
def test_what_is_no_integer_is_refused(text):
    with pytest.raises(InputError, match="T "):
        parse_integer(text, "T")


def test_a_huge_power_is_split_without_a_huger_one():
    base = 2**1023 + 1155
    assert split_power(3 * base**60, base) == (3, 60)
    assert split_power(base - 1, base) == (base - 1, 0)
