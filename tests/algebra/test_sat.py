import pickle
import random
import signal
import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gfgraph
from gfgraph.algebra.sat import circuit, counting, paths, search
from gfgraph.algebra.sat.counting import fixed_point_count
from gfgraph.algebra.sat.route import SatRoute
from gfgraph.core.numbers.field import make_field
from gfgraph.core.results import NotComputed
from gfgraph.models import model_of
from gfgraph.models.system import AgreementGoal
from gfgraph.notation.rules import parse_rules
from tests.oracle import scalars as arithmetic_of
from tests.rule_cases import Simulation, random_rules


def route_of(lines, field=2, seconds=60, agreement=None):
    return SatRoute(parse_rules(lines, make_field(field)), agreement, seconds)


@settings(max_examples=300)
@given(st.integers(0, 10**6), st.sampled_from([4, 64]))
def test_it_agrees_with_a_plain_simulation(seed, merged):
    rules, rng = random_rules(seed), random.Random(seed)
    width, gf = len(rules.lines), arithmetic_of(rules.scalars)
    agents = rng.choice([n for n in range(1, width + 1) if width % n == 0])
    m, theta = width // agents, rng.choice([None, rng.choice(rules.states())])
    plain = Simulation.of(rules)

    def held(state):
        shifted = [
            gf.add(x, gf.mul(gf.p - 1, t)) for x, t in zip(state, theta or [0] * width, strict=True)
        ]
        return [tuple(shifted[i * m : (i + 1) * m]) for i in range(agents)]

    agreement = AgreementGoal(agents, m, width, None, theta)
    route = SatRoute(parse_rules(rules.lines, rules.scalars), agreement, 60)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(circuit, "_MERGED_ENTRIES", merged)
        assert (route.cycles, route.max_depth) == (plain.census, len(plain.depths) - 1)
    listed = sorted(plain.cycles.values(), key=lambda cycle: (len(cycle), cycle))
    assert [a.states for a in route.attractors(10**6)] == [cycle[:100] for cycle in listed]
    for name, value in plain.verdicts(lambda state: len(set(held(state))) == 1).items():
        assert getattr(route, name) == value, name
    if not route.synchronizes:
        assert plain.depth[route.witness.state] == 0 and len(set(held(route.witness.state))) > 1
    columns = list(zip(*(held(state) for cycle in listed for state in cycle), strict=True))
    classes = {tuple(j for j in range(agents) if columns[j] == own) for own in columns}
    assert route.final_clusters == tuple(sorted(classes))


def test_a_protocol_too_large_to_enumerate():
    lines = [f"x{i} = max(x{i}, x{(i + 1) % 30})" for i in range(30)]
    route = route_of(lines, 5, agreement=AgreementGoal(30, 1, 30))
    assert (route.consensus, route.synchronization_time, route.cycles) == (True, 29, {1: 5})
    assert pickle.loads(pickle.dumps(route)).final_clusters == (tuple(range(30)),)


def test_past_the_budget_no_partial_list_is_given():
    route = route_of([f"x{i} = !x{i} & (!x{i} | x0)" for i in range(70)], seconds=0.2)
    for ask in (lambda: route.cycles, lambda: route.attractors(1), lambda: route.max_depth):
        with pytest.raises(NotComputed, match=r"within the budget of 0\.2 s"):
            ask()


@given(st.integers(0, 10**6))
def test_fixed_points_are_counted_without_a_list(seed):
    rules = random_rules(seed)
    made = circuit.Circuit(parse_rules(rules.lines, rules.scalars), lambda: None)
    expected = sum(rules.step(state) == state for state in rules.states())
    assert fixed_point_count(made, lambda: None) == expected


def test_very_many_inputs():
    lines = [f"u{i} = u{i}\nx{i} = x{i} & u{i} | u{i} & !u{i - 1 if i else 0}" for i in range(60)]
    route = route_of(lines)
    ways = np.linalg.matrix_power(np.array([[1, 1], [1, 2]], object), 59)  # 1 after 1: x is free
    assert route.cycles == {1: (np.array([1, 2], object) @ ways).sum()}
    assert route.cycles[1] > 2**64
    least = [(0,) * 120, (0,) * 118 + (1, 1)]
    assert [a.states[0] for a in route.attractors(2)] == least


def test_entangled_fixed_points_are_listed(monkeypatch):
    monkeypatch.setattr(counting, "_LARGEST_TABLE", 2)
    assert route_of([f"x{i} = x{i} & (x{i} | x0)" for i in range(9)]).cycles == {1: 512}


def test_the_budget_bounds_the_search():
    route = route_of("x = x^2 + 1", 11, seconds=0)
    for _ in range(2):
        with pytest.raises(NotComputed, match="did not find all cycles within the budget of 0 s"):
            _ = route.cycles
    assert route_of("x = x^2 + 1", 11, seconds=60).cycles == {2: 1}


def test_limits_of_size(monkeypatch):
    with pytest.raises(NotComputed, match="at most 256 values"):
        _ = route_of("x = x^2", 257).cycles
    with pytest.raises(NotComputed, match="400,000 entries"):
        _ = route_of([f"x{i} = x{i} * x{i - 1 if i else 7}" for i in range(8)], 251).cycles
    monkeypatch.setattr(paths, "MAX_CLAUSES", 500)
    with pytest.raises(NotComputed, match="500 clauses"):
        _ = route_of("x = max(x, 1) - 1", 31).cycles
    monkeypatch.setattr(search, "MAX_LISTED", 129 * 20)
    with pytest.raises(NotComputed, match="at most 20 states"):
        _ = route_of("x = x + 1", 31).cycles


def test_ctrl_c_is_heard():
    route = SatRoute(model_of(gfgraph.read("rule:30:60")).program, None, 30)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        _ = route.cycles
