import pickle
from collections import Counter
from functools import cache
from itertools import product

import numpy as np
import pytest

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.switching import (
    action,
    cycle_condition,
    images,
    partial_maps,
    route,
    search_budget,
    words,
)
from gfgraph.algebra.switching.route import SwitchedMaps
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.results import NotComputed
from gfgraph.graph import transition_graph
from gfgraph.models import model_of
from gfgraph.models.network import Network
from tests.algebra.switched_networks import switched_keywords

VERDICTS = ("synchronizes_with_deadline", "synchronizes", "synchronizes_almost_surely", "consensus")


@cache
def case(seed):
    network = Network(**switched_keywords(seed))
    return model_of(network).system, transition_graph(network)


def algebra_of(budget=0, **keywords):
    return SwitchedMaps(model_of(Network(**keywords)).system, budget)


def method(algebra):
    """How the algebra decided whether every sequence synchronizes."""
    return algebra._every_sequence[1]


def returns(graph, witness):
    index = start = graph.index_of(witness.state)
    for mode in witness.modes:
        index = graph.successors[mode, index]
    return bool(witness.modes) and index == start


def disagreements(algebra, graph):
    """The names of all that the union graph contradicts."""
    names = (*VERDICTS, "consensus_almost_surely", "synchronization_time", "final_clusters")
    if wrong := [name for name in names if getattr(algebra, name) != getattr(graph, name)]:
        return wrong
    apart, restless, trapped = algebra.witness, algebra.restless_witness, algebra.trapped_state
    sound = {
        "witness": apart is None,
        "restless_witness": restless is None,
        "trapped_state": trapped is None,
    }
    if not graph.synchronizes:
        outside = not graph.in_sync_set[graph.index_of(apart.state)]
        sound["witness"] = outside and returns(graph, apart)
    elif not graph.consensus:
        start = graph.index_of(restless.state)
        moves = graph.successors[restless.modes[0], start] != start
        sound["restless_witness"] = moves and returns(graph, restless)
    if not graph.synchronizes_almost_surely:
        sound["trapped_state"] = graph._is_trapped(trapped)
    return [name for name, holds in sound.items() if not holds]


@pytest.fixture
def no_short_words(monkeypatch):
    """Short words find most failures, and would hide the complete method from a test."""
    monkeypatch.setattr(cycle_condition, "short_words", lambda action: iter(()))


def tally(seeds):
    seen = Counter()
    for seed in seeds:
        system, graph = case(seed)
        algebra = SwitchedMaps(system, 0)
        assert disagreements(algebra, graph) == [], seed
        seen[tuple(getattr(algebra, name) for name in VERDICTS)] += 1
        seen["every", method(algebra), algebra.synchronizes] += 1
        if not algebra.synchronizes_almost_surely:
            budget = algebra._new_budget("")
            trapped = images._never_vanishing_vector(algebra._agreement_condition.action, budget)
            seen["almost", "images" if trapped is None else "invertible", False] += 1
        seen["long word"] += algebra.witness is not None and len(algebra.witness.modes) >= 6
        if algebra.synchronizes and not algebra.synchronizes_with_deadline:
            seen.update(switched_keywords(seed).keys())
    return seen


@pytest.mark.slow
def test_three_thousand_systems_are_decided_as_on_the_union_graph():
    seen = tally(range(3000))
    case.cache_clear()
    hard = [
        (True, True, True, False),
        (False, True, True, True),
        (False, True, True, False),
        (False, False, True, False),
        ("every", "levitzki", False),
        ("every", "partial_maps", False),
        ("almost", "images", False),
        ("almost", "invertible", False),
        *("long word", "clusters", "offset", "delays", "formation"),
    ]
    assert [kind for kind in hard if seen[kind] < 15] == []


def test_the_partial_maps_need_no_help_from_short_words(no_short_words):
    seen = tally(range(400))
    assert min(seen["every", "partial_maps", verdict] for verdict in (True, False)) > 30


def test_the_dimensions_are_those_of_the_spans_of_the_possible_states():
    for seed in range(150):
        system, graph = case(seed)
        gf, spans = arithmetic_for(system.field), []
        possible = range(graph.size)
        for _ in range(system.dimension + 1):
            states = gf.array([graph.state_at(index) for index in possible])
            spans.append(gf.rank(gf.subtract(states, states[:1])))
            possible = np.unique(graph.successors[:, possible])
        assert SwitchedMaps(system).dimensions == tuple(dict.fromkeys(spans)), seed


def _first_mode_only(original):
    return lambda gf, rows, matrices: original(gf, rows, matrices[:1])


def _closing(value):
    return lambda original: lambda source, mode, target, _: original(source, mode, target, value)


def _one_round(original):
    def survivors(self, edges):
        size = self._action.dimension
        everything = self._gf.echelon(self._gf.identity(size))
        return self._after_closing(edges, {edge.source: everything for edge in edges})

    return survivors


def _closing_edges_only(original):
    return lambda self, edges, alive: original(self, [e for e in edges if e.closes], alive)


def _backwards(original):
    return lambda self, word: original(self, word[::-1])


def _first_images_only(original):
    return lambda *arguments: iter([next(original(*arguments))])


FAULTS = {
    "W under one mode": (action, "closure", _first_mode_only),
    "products backwards": (action.ModeAction, "product", _backwards),
    "every step allowed": (partial_maps, "kernel_within", lambda _: lambda gf, rows, tests: rows),
    "every edge closes": (partial_maps, "Edge", _closing(True)),
    "no edge closes": (partial_maps, "Edge", _closing(False)),
    "no fixed point": (partial_maps.PartialMaps, "_survivors", _one_round),
    "no sum over words": (partial_maps.PartialMaps, "_after_closing", _closing_edges_only),
    "images cut short": (images, "images_under_words", _first_images_only),
    "kernels not followed": (images, "closure", _first_mode_only),
    "any witness": (
        words,
        "state_outside",
        lambda f: lambda gf, x, bad, h: f(gf, x, bad & False, h),
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_any_step_disagrees_with_the_union_graph(fault, monkeypatch, no_short_words):
    owner, name, spoil = FAULTS[fault]
    monkeypatch.setattr(owner, name, spoil(getattr(owner, name)))
    monkeypatch.setattr(search_budget, "_FREE_STEPS", 300)
    for seed in range(1000):
        system, graph = case(seed)
        try:
            if disagreements(SwitchedMaps(system, 0), graph):
                return
        except (NotComputed, CrossCheckError):  # no wrong answer, but not yet a disagreement
            continue
    pytest.fail("the fault went unseen")


@pytest.mark.parametrize("formation", list(product(range(3), repeat=2)))
def test_a_trapped_state_is_out_of_formation(formation):
    network = Network(modes=[np.eye(2, dtype=int)], field=3, formation=formation)
    assert disagreements(SwitchedMaps(model_of(network).system), transition_graph(network)) == []


def resetting(agents, prime, dynamics=((1, 1), (0, 1))):
    """Each agent averages those before it, and the third mode makes the first forget its state."""
    chance, modes = np.random.default_rng(0), []
    for keeps in (1, 1, 0):
        links = np.tril(chance.integers(1, 7, size=(agents, agents)), -1).astype(object)
        links[:, 0] += 1 - links.sum(axis=1)
        links[0, 0] = keeps
        modes.append((np.kron(links, np.array(dynamics, dtype=object)) % prime).tolist())
    return {"modes": modes, "field": prime, "agents": agents}


def relay(agents):
    """The first agent's error goes round all the others, each link in one of three modes."""
    modes = np.zeros((3, agents, agents), dtype=int)
    modes[:, :, 0] = 1
    for agent, mode in enumerate(np.random.default_rng(0).integers(3, size=agents - 1), 1):
        modes[mode, agent % (agents - 1) + 1, [0, agent]] = 0, 1
    return modes


@pytest.mark.parametrize("prime", [7, 1_000_003, 2**61 - 1, 2**89 - 1])
def test_resets_synchronize_without_a_deadline_whatever_the_order_of_the_dynamics(prime):
    algebra = algebra_of(budget=60, **resetting(10, prime))
    assert [getattr(algebra, name) for name in VERDICTS] == [False, True, True, False]
    assert (algebra.dimensions, method(algebra)) == ((20,), "partial_maps")
    assert len(algebra._agreement_condition.partial_maps.images[0]) == 2


def test_ten_agents_need_no_budget():
    algebra = algebra_of(**resetting(10, 7, np.eye(2, dtype=int).tolist()))
    assert [getattr(algebra, name) for name in VERDICTS] == [False, True, True, True]


def test_a_route_that_has_searched_still_pickles():
    algebra = algebra_of(**resetting(3, 7))
    decided = method(algebra)
    copy = pickle.loads(pickle.dumps(algebra))
    assert (method(copy), copy.restless_witness) == (decided, algebra.restless_witness)


def test_delays_do_not_make_the_partial_maps_grow_with_the_agents():
    sizes = set()
    for agents in (4, 12):
        chain = np.eye(agents, k=-1, dtype=int)
        keeping = chain + np.diag([1] + [0] * (agents - 1))
        delays = np.random.default_rng(0).integers(3, size=(3, agents, agents))
        delays[:, 0, 0] = 0
        algebra = algebra_of(60, modes=[keeping, keeping, chain], delays=delays.tolist(), field=5)
        if method(algebra) == "partial_maps":
            sizes.add(len(algebra._agreement_condition.partial_maps.images[0]))
    assert 0 < max(sizes) <= 8


def test_a_long_witness_is_found_and_replays():
    modes = relay(40)
    algebra = algebra_of(60, modes=list(modes), field=7)
    assert (method(algebra), algebra.synchronizes_almost_surely) == (
        "levitzki",
        True,
    )
    state = np.array(algebra.witness.state)
    for mode in algebra.witness.modes:
        state = modes[mode] @ state % 7
    assert (tuple(state), len(algebra.witness.modes)) == (algebra.witness.state, 39)
    assert len(set(state)) > 1


def test_a_witness_needs_no_factors_of_a_huge_number():
    turn = np.roll(np.eye(101, dtype=int), 1, axis=0)
    assert algebra_of(modes=[turn], field=2).witness.modes == (0,) * 101


def test_a_cycle_too_long_to_list_leaves_the_verdict():
    algebra = algebra_of(modes=[[[2, 0], [0, 3]]], field=1_000_003)
    assert algebra.synchronizes is False
    with pytest.raises(
        NotComputed, match="repeating the modes 1 shows it, but no cycle of at most"
    ):
        _ = algebra.witness


def _singular(chance, size, prime):
    return chance.integers(prime, size=(size, size - 1)) @ chance.integers(
        prime, size=(size - 1, size)
    )


def test_modes_that_each_lose_one_dimension_synchronize_almost_surely():
    chance = np.random.default_rng(0)
    algebra = algebra_of(modes=[_singular(chance, 20, 7) % 7 for _ in range(3)], field=7, agents=10)
    assert (algebra.synchronizes, algebra.synchronizes_almost_surely) == (False, True)


def test_a_part_that_the_modes_permute_traps_a_state_among_too_many_images():
    chance, modes = np.random.default_rng(0), []
    for kept in (10, 11):
        lower, upper = (np.tril(chance.integers(7, size=(12, 12)), -1) + np.eye(12) for _ in "LU")
        modes.append((lower @ upper.T % 7).astype(int))
        modes[-1][10:] = 0
        modes[-1][kept, kept] = 1
    algebra = algebra_of(modes=modes, field=7)
    assert algebra.synchronizes_almost_surely is False
    assert any(algebra.trapped_state[:10])
    assert not any(algebra.trapped_state[10:])


def test_past_the_budget_the_reason_is_true_and_the_search_is_not_repeated(monkeypatch):
    monkeypatch.setattr(search_budget, "_FREE_STEPS", 50)
    chance, prime = np.random.default_rng(0), 1_000_003
    modes = [_singular(chance, 4, prime) % prime, chance.integers(prime, size=(4, 4))]
    algebra = algebra_of(modes=modes, field=prime)
    for _ in range(2):
        with pytest.raises(
            NotComputed, match=r"graph of images .* within the budget of 0 s"
        ) as caught:
            _ = algebra.synchronizes_almost_surely
        assert caught.value.remedy == "budget"
        monkeypatch.setattr(route, "trapped_rows", None)
    assert (method(algebra), algebra.consensus) == ("product", False)


def test_a_search_stops_before_it_fills_the_memory(monkeypatch):
    monkeypatch.setattr(search_budget, "MAX_SUBSPACES", 1)
    algebra = algebra_of(budget=60, **resetting(3, 7))
    with pytest.raises(NotComputed, match=r"partial maps on S .* within the limit of 1 subspaces"):
        _ = algebra.synchronizes
    assert (algebra.synchronizes_almost_surely, algebra.consensus) == (True, False)
