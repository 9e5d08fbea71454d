"""A check is worth having only if it can fail: corrupt each route in turn, and see it do so."""

import numpy as np
import pytest

from gfgraph import CrossCheckError, Network, analyze
from gfgraph.algebra.backends.prime_field import PrimeArithmetic
from gfgraph.algebra.linear.derivation import Argument
from gfgraph.algebra.linear.homogeneous import Flat
from gfgraph.algebra.linear.periodic import PeriodicMap
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.algebra.switching.route import SwitchedMaps
from gfgraph.analysis import run as running
from gfgraph.analysis.checks import MAP_FINDINGS, SWITCHED_FINDINGS, compare
from gfgraph.build.catalogue import example
from gfgraph.core.results import NotComputed, Witness
from gfgraph.graph import transition_graph
from gfgraph.models.system import system_of

AGREEING, APART = example("small-consensus"), example("small-apart")
MODES = [[[0, 1], [0, 0]], [[0, 0], [1, 0]]]
SWITCHED, PERIODIC = Network(modes=MODES, field=2), Network(modes=MODES, switching=[0, 1], field=2)


class Corrupted:
    """A route with one answer replaced."""

    def __init__(self, route, name, value):
        self.route, self.name, self.value = route, name, value

    def __getattr__(self, name):
        return self.value if name == self.name else getattr(self.route, name)


def failures(network, graph_fault=(None, None)):
    system = system_of(network)
    graph = Corrupted(transition_graph(network), *graph_fault)
    checks, _ = compare(system, graph, running.algebra_route(network, system, 5))
    return {check.name for check in checks if not check.agree}


def corrupt(monkeypatch, route, name, value):
    monkeypatch.setattr(route, name, property(lambda self: value))


def nowhere(indices):
    return np.zeros(len(indices), dtype=bool)


# A line of the right size in the wrong place: only a comparison of the sets can notice.
WRONG_LINE = Flat(np.zeros(3, dtype=np.int32), np.array([[1, 2, 0]], dtype=np.int32))

# check: (network, fault in the graph, fault in the algebra)
FAULTS = {
    "lemma2_vs_theorem2": (AGREEING, ("synchronizes", False), (Argument, "P_Q", (1, 1))),
    "lemma2_vs_theorem1": (AGREEING, ("synchronizes", False), (Argument, "P_Q", (1, 1))),
    "row_sum_corollary": (AGREEING, ("synchronizes", False), (Argument, "A_1", np.array([[2]]))),
    "consensus_corollary": (AGREEING, ("consensus", False), (Argument, "Q", np.array([[2]]))),
    "cyclic_dimension": (AGREEING, ("cyclic_states", 9), (Argument, "f_A", (1, 0, 1))),
    "cycle_set": (AGREEING, ("is_cyclic", nowhere), (SingleMap, "cycle_set", WRONG_LINE)),
    "staying_set": (AGREEING, ("stays", nowhere), (Argument, "W", WRONG_LINE)),
    "witness": (APART, ("is_cyclic", nowhere), (SingleMap, "witness", Witness((1, 0, 0)))),
    "consensus_value": (
        AGREEING,
        ("follow", lambda index, steps: 0),
        (SingleMap, "limit_map", (np.zeros(3, dtype=int), 2 * np.ones((3, 3), dtype=int))),
    ),
    **{
        name: (AGREEING, (name, wrong), (SingleMap, name, wrong))
        for name, wrong in (dict.fromkeys(MAP_FINDINGS, 0) | {"depths": (3, 24)}).items()
    },
}


def test_every_check_has_a_fault_that_trips_it():
    made = {check.name for network in (AGREEING, APART) for check in analyze(network).checks}
    assert made == set(FAULTS)


@pytest.mark.parametrize("name", FAULTS)
def test_a_corrupt_graph_fails_the_check(name):
    network, fault, _ = FAULTS[name]
    assert not failures(network)
    assert name in failures(network, fault)


@pytest.mark.parametrize("name", FAULTS)
def test_corrupt_algebra_fails_the_check(name, monkeypatch):
    network, _, fault = FAULTS[name]
    corrupt(monkeypatch, *fault)
    assert name in failures(network)


@pytest.mark.parametrize(
    ("network", "route", "name"),
    [(SWITCHED, SwitchedMaps, name) for name in SWITCHED_FINDINGS]
    + [(PERIODIC, PeriodicMap, name) for name in MAP_FINDINGS if name != "trees"],
)
def test_the_checks_under_switching_fail_too(network, route, name, monkeypatch):
    assert name in failures(network, (name, ()))
    corrupt(monkeypatch, route, name, ())
    assert name in failures(network)


def test_modes_that_do_not_bring_the_witness_back_fail(monkeypatch):
    corrupt(monkeypatch, SwitchedMaps, "witness", Witness((1, 0), (0, 1)))
    assert failures(SWITCHED) == {"witness"}


def test_a_fault_in_the_algebras_arithmetic_does_not_reach_the_graph(monkeypatch, run):
    monkeypatch.setattr(PrimeArithmetic, "characteristic_polynomial", lambda *_: (1, 1, 0, 0))
    assert analyze(APART, method="graph").cycles == {1: 3, 2: 3}
    with pytest.raises(CrossCheckError) as error:
        analyze(APART)
    assert ("cyclic_dimension", 2, 1) in [(c.name, c.graph, c.algebra) for c in error.value.checks]
    outcome = run("analyze", "example:small-apart", "--json")
    assert (outcome.code, outcome.out) == (4, "")
    assert "cyclic_dimension: the graph gives 2, the algebra gives 1" in outcome.err


def test_a_graph_of_the_wrong_map_is_caught(monkeypatch):
    transposed = transition_graph(AGREEING.replace(matrix=AGREEING.matrix.T))
    monkeypatch.setattr(running, "graph_of", lambda *_, **__: transposed)
    with pytest.raises(CrossCheckError, match="lemma2_vs_theorem2"):
        analyze(AGREEING)


def test_a_skipped_check_is_listed_and_the_other_route_answers(monkeypatch):
    def give_up(self):
        raise NotComputed("too hard")

    monkeypatch.setattr(SingleMap, "cycles", property(give_up))
    result = analyze(APART)
    assert (result.skipped_checks, result.cycles) == ({"cycles": "too hard"}, {1: 3, 2: 3})
