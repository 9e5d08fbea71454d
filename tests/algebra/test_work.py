import math
import pickle

import numpy as np
import pytest

from gfgraph import Network, analyze
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.backends.work import WorkLimit, budgeted
from gfgraph.algebra.linear import rounds
from gfgraph.algebra.linear.periodic import PeriodicMap
from gfgraph.algebra.rings.residues import ModularArithmetic
from gfgraph.algebra.rings.route import RingMap
from gfgraph.algebra.switching.route import SwitchedMaps
from gfgraph.core.errors import LimitError
from gfgraph.core.numbers.field import Field
from gfgraph.core.results import NotComputed
from gfgraph.models import model_of

MODES = ["2 2; 2 2", "1 0; 1 0"]


def delayed(delay, modes=MODES, **keys):
    return Network(modes=modes, delays=[[0, delay], [1, 0]], **keys)


class Operation:
    def __init__(self, run, seconds, free_work):
        self.run, self.work_limit = run, WorkLimit(seconds, 1, free_work)

    @budgeted("it was not done")
    def value(self):
        return self.run()


@pytest.mark.parametrize("order", [2, 3, 9, 2**61 - 1, "ring"])
def test_each_arithmetic_gives_up_only_when_free_work_and_time_are_both_spent(order):
    if order == "ring":
        arithmetic, names = ModularArithmetic(12), ["multiply"]
    else:
        field = Network([[1]], field=order).field
        arithmetic = arithmetic_for(field)
        names = ["multiply", "echelon", "characteristic_polynomial"]
    size = 70 if order == 2 else 24
    matrix = arithmetic.array(np.random.default_rng(0).integers(2, size=(size, size)))
    for name in names:

        def run(name=name):
            arguments = (matrix, matrix) if name == "multiply" else (matrix,)
            return getattr(arithmetic, name)(*arguments)

        if (order, name) != (2, "echelon"):  # this one announces its products, and has none yet
            with pytest.raises(NotComputed, match="it was not done within the budget of 0 s"):
                _ = Operation(run, 0, 0).value
        expected = repr(run())
        assert repr(Operation(run, 0, 10**10).value) == expected
        assert repr(Operation(run, math.inf, 0).value) == expected


def test_a_long_delay_under_switching_is_undecided_before_any_product(monkeypatch):
    monkeypatch.setattr(type(arithmetic_for(Field(3))), "multiplier", None)
    result = analyze(delayed(2400, field=3), budget=0)
    for name in ("synchronizes", "synchronizes_with_deadline", "consensus", "dimensions"):
        assert getattr(result, name) is None
        assert "within the budget of 0 s" in result.why_not(name)
    assert "no deadline" not in str(result)


def test_too_many_large_modes_are_refused(monkeypatch):
    monkeypatch.setattr("gfgraph.algebra.switching.route._MAX_ENTRIES", 2 * 20**2)
    with pytest.raises(LimitError, match="4 modes, and the limit for matrices of this size is 2;"):
        SwitchedMaps(model_of(delayed(9, MODES * 2, field=3)).system, 60)


@pytest.mark.parametrize(("route", "keys"), [(PeriodicMap, {"field": 3}), (RingMap, {"ring": 4})])
def test_a_sequence_past_its_free_work_needs_a_budget(route, keys, monkeypatch):
    monkeypatch.setattr(rounds, "FREE_WORK", 10**5)
    system = model_of(delayed(20, switching=[0, 0, 1] * 3, **keys)).system
    with pytest.raises(NotComputed, match=r"product of the modes .* budget of 0 s"):
        _ = route(system, 0).synchronizes
    assert route(system, 60).synchronizes is not None


def test_one_matrix_over_a_ring_needs_no_budget_for_its_verdict(monkeypatch):
    monkeypatch.setattr(rounds, "FREE_WORK", 0)
    network = Network([[1, 0], [1, 0]], delays=[[0, 0], [20, 0]], ring=4)
    assert RingMap(model_of(network).system, 0).consensus


@pytest.mark.parametrize(("route", "keys"), [(PeriodicMap, {"field": 3}), (RingMap, {"ring": 4})])
def test_copying_the_rows_of_delays_gives_the_same_as_multiplying(route, keys, monkeypatch):
    system = model_of(delayed(6, switching=[0, 1, 0], offset=[1, 2], **keys)).system
    names = ("witness", "synchronization_time", "cycles", "staying_states", "final_clusters")
    expected = [getattr(route(system, 60), name) for name in names]
    monkeypatch.setattr(rounds, "LARGE_DIMENSION", 0)
    copying = route(system, 60)
    assert [getattr(copying, name) for name in names] == expected
    assert pickle.loads(pickle.dumps(copying)).depths == copying.depths
