"""A function means what it means on Python integers."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gfgraph import FiniteMap, LimitError, orbit
from gfgraph.models import bounded_integers, model_of
from gfgraph.models.bounded_integers import BoundedInteger


def fizz_buzz(x):
    match x % 3 == 0, x % 5 == 0:
        case True, True:
            return 0
        case True, False:
            return 1
    return x


def table_of(size, function):
    return model_of(FiniteMap(size, function)).dynamics().successor_table().tolist()


@pytest.mark.parametrize(
    "function",
    [
        lambda x: 2**x % 101,
        lambda x: x**x % 101,
        lambda x: (1 << x) // 3 % 101,
        lambda x: (x == 77) * x**11 % 101,
        lambda x: ((x > 3) + (x > 5)) * 7,
        lambda x: 3 ** divmod(x, 2)[0] % 101,
        lambda x: (x + 10**30) % 101,
        lambda x: pow(x, 3, 17),
        lambda x: x // 2 if x % 2 == 0 else (3 * x + 1) % 101,
        lambda x: int(str(x)[::-1]),
        lambda x: len(str(x)),
        lambda x: np.where(x % 2, 2**x % 101, 0),
        lambda x: 5,
        fizz_buzz,
        lambda x: x if type(x) is int else 0,
        lambda x: len(str(x > 3)),
        np.vectorize(lambda x: {3: 4}.get(x, 0)),
        [*range(1, 101), 0].__getitem__,
    ],
)
def test_the_values_are_those_on_python_integers(function):
    expected = [int(function(x)) for x in range(101)]
    assert table_of(101, function) == expected
    assert orbit(FiniteMap(101, function), (77,), steps=1).states[1] == (expected[77],)


def test_numpy_constants_do_not_make_it_wrap():
    a, p = np.int64(3**39), np.int64(101)
    assert table_of(101, lambda x: a * x % p) == [3**39 * x % 101 for x in range(101)]


@pytest.mark.filterwarnings("ignore:divide by zero")
@pytest.mark.parametrize(
    "function",
    [
        lambda x: (x.astype(np.uint64) * np.uint64(2**63 + 12345) >> np.uint64(58)).astype(int),
        lambda x: np.where(x == 0, 0, 63 // x),
        lambda x: np.where(~(x > 3) & (x > 1), 5, x),
        lambda x: np.atleast_1d(x) // 2,
    ],
)
def test_a_function_for_arrays_keeps_its_meaning(function):
    assert table_of(64, function) == function(np.arange(64)).tolist()


def test_the_set_s_is_exact_too():
    for inside in (lambda x: 2**x % 101 < 50, lambda x: x in {1, 5}, lambda x: (x > 1) * (x < 5)):
        table = model_of(FiniteMap(101, abs, inside)).dynamics().sync_table()
        assert table.dtype == bool
        assert table.tolist() == [inside(x) for x in range(101)]
    negated = model_of(FiniteMap(3, abs, lambda x: ~(x > 1)))
    assert negated.dynamics().sync_table().tolist() == [True, True, False]


def test_a_large_map_is_sampled_and_stays_on_arrays():
    integers = []

    def square(x):
        if isinstance(x, int):
            integers.append(x)
        return x * x % 200_003

    assert table_of(200_003, square)[-1] == 1
    assert 1_000 < len(set(integers)) < 3_000


def test_an_overflow_in_large_states_alone_is_found():
    p = 2**31 - 1
    dynamics = model_of(FiniteMap(p, lambda x: x**3 % p)).dynamics()
    assert dynamics.successors(np.array([p - 2])).tolist() == [p - 8]


@pytest.mark.parametrize("m", [10**12 + 39, 2**40, 10**30 + 57])
def test_a_huge_power_is_never_built(m):
    model = model_of(FiniteMap(m, lambda x: (5 * 3**x + 1) % m))
    assert model.step((m - 2,)) == ((5 * pow(3, m - 2, m) + 1) % m,)


def test_a_huge_integer_that_is_not_reduced_is_refused():
    dynamics = model_of(FiniteMap(10**12, lambda x: 2**x // 3 % 101)).dynamics()
    with pytest.raises(LimitError, match=r"pow\(2, x, m\)"):
        dynamics.successors(np.array([10**11]))


@settings(max_examples=50)
@given(st.integers(0, 300), st.integers(-9, 9), st.integers(1, 1000))
def test_remainders_of_huge_integers(x, a, m):
    def values(x):
        huge = (a**x - (a << x)) ** 2 * (3 - x**x) + x
        return huge % m, (huge << 3) & m

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bounded_integers, "MAX_BITS", 16)
        assert values(BoundedInteger(x)) == values(x)


def test_a_fault_in_the_function_is_the_users_own_error():
    with pytest.raises(KeyError):
        table_of(3, lambda x: {0: 1, 1: 0}[x])


def test_a_function_of_single_integers_is_bounded_too():
    m = 10**12 + 39
    dynamics = model_of(FiniteMap(m, lambda x: 2**x % m if x else 1)).dynamics()
    assert dynamics.successors(np.array([0, m - 2])).tolist() == [1, pow(2, m - 2, m)]
    assert table_of(60, lambda x: 2 ** (2**x) % 59) == [pow(2, 2**x, 59) for x in range(60)]


def test_one_step_tries_no_other_state():
    asked = []
    model = model_of(FiniteMap(10**18, np.vectorize(lambda x: asked.append(x) or x // 2)))
    assert model.step((12,)) == (6,)
    assert set(asked) == {12}
