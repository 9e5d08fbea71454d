import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gfgraph.core.numbers.field import make_field, make_ring
from gfgraph.models.stepping import programs
from gfgraph.notation.rules import parse_rules
from tests.rule_cases import random_rules


def assert_steps(rules, states):
    q = rules.scalars.order

    def index(state):
        return sum(x * q**place for place, x in enumerate(reversed(state)))

    stepper = programs.RuleSuccessors(parse_rules(rules.lines, rules.scalars))
    found = stepper.at(np.array([index(state) for state in states], np.int64))
    assert found.tolist() == [index(rules.step(state)) for state in states]


@pytest.mark.parametrize("plain_states", [0, 2**20])
@given(st.integers(0, 10**6))
def test_every_successor_with_kernels_and_without(plain_states, seed):
    rules = random_rules(seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(programs, "PLAIN_STATES", plain_states)
        assert_steps(rules, rules.states())


@pytest.mark.parametrize(
    ("scalars", "width"),
    [
        *((make_field(2), width) for width in (21, 32, 33, 40)),
        (make_field(3), 25),
        (make_field(11), 3),
        (make_field(1021), 4),
        (make_field(2**10), 4),
        (make_field(3**7), 2),
        (make_field(2**8, "x^8 + x^4 + x^3 + x + 1"), 2),  # alpha does not generate this one
        (make_field(2**31 - 1), 1),
        (make_field(2**40 - 87), 1),
        (make_ring(2**40), 1),
        (make_ring(10**6), 2),
    ],
    ids=str,
)
def test_large_spaces_are_exact(scalars, width):
    rng, q = random.Random(0), scalars.order
    for seed in range(12 // width + 1):
        states = [tuple(rng.randrange(q) for _ in range(width)) for _ in range(70)]
        edges = [(0,) * width, (q - 1,) * width]
        assert_steps(random_rules(seed, scalars, width), states + edges)


def test_batches_of_any_length(monkeypatch):
    monkeypatch.setattr(programs, "PLAIN_STATES", 0)
    for field, width in ((2, 6), (3, 4)):
        rules = random_rules(5, make_field(field), width)
        for count in (0, 1, 63, 64, 65, 8192, 8193):
            assert_steps(rules, random.Random(count).choices(rules.states(), k=count))
