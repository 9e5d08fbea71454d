import math

import pytest

from gfgraph.core.budget import Budget
from gfgraph.core.results import NotComputed


def test_work_on_few_states_is_never_cut_short():
    budget = Budget(0)
    budget.check(2**64, "it was not found")
    with pytest.raises(NotComputed, match=r"^it was not found within the budget of 0 s$") as raised:
        budget.check(2**64 + 1, "it was not found")
    assert raised.value.remedy == "budget"


def test_the_free_steps_are_allowed_when_the_time_is_up():
    budget = Budget(0, free_steps=5)
    budget.charge("it was not found", 5)
    with pytest.raises(NotComputed):
        budget.charge("it was not found")


def test_nothing_is_refused_while_time_is_left():
    budget = Budget(math.inf)
    budget.charge("it was not found", 10**9)
    budget.check(2**100, "it was not found")
    assert budget.left == math.inf
