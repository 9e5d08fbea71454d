"""A check is worth having only if it can fail. Each fault here is a slip inside a computation."""

from dataclasses import replace

import numpy as np
import pytest

from gfgraph import CrossCheckError, Network, analyze, orbit
from gfgraph.algebra import paper
from gfgraph.algebra.backends.flint_adapter import PolynomialRing
from gfgraph.algebra.backends.prime_field import PrimeArithmetic
from gfgraph.algebra.cycles import census
from gfgraph.algebra.linear import decomposition, derivation, rounds, trajectory
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.algebra.linear.sync_set import SyncSet
from gfgraph.algebra.matrices.powers import MatrixPowers
from gfgraph.algebra.rings import periods
from gfgraph.algebra.switching import route
from gfgraph.algebra.switching.cycle_condition import CycleCondition
from gfgraph.analysis import consensus
from gfgraph.analysis.checks import ITEMS
from gfgraph.build.examples import example
from gfgraph.core.results import NotComputed, Witness
from gfgraph.graph import functional, transition
from gfgraph.graph.transition import TransitionGraph
from gfgraph.models import linear, network_model
from gfgraph.models.stepping import linear as stepping
from gfgraph.models.stepping.affine import AffineMap
from tests.analysis import test_control, test_markov

AGREEING, APART, LEAVING = example("small-consensus"), example("small-apart"), example("paper-2")
FOLLOWING = Network([[1, 0], [1, 0]], field=3)
TURNING = Network([[0, 1], [2, 0]], field=3, agents=1)
REPEATED = Network([[1, 1, 0], [0, 1, 0], [0, 0, 1]], field=3)
LATE = Network([[0, 1], [0, 1]], field=2, delays=[[0, 3], [0, 0]])
MODES = [[[0, 1], [0, 0]], [[0, 0], [1, 0]]]
SWITCHED, PERIODIC = Network(modes=MODES, field=2), Network(modes=MODES, switching=[0, 1], field=2)
RESTLESS = Network(modes=[[[1, 0], [1, 0]], [[0, 2], [0, 2]]], field=3)
TRAPPED = Network(modes=[[[1, 0], [0, 1]], [[0, 1], [1, 0]]], field=2)


def after(owner, name, slip):
    """The function runs, and `slip` then spoils what it gives."""
    original = getattr(owner, name)
    return owner, name, lambda *arguments: slip(original(*arguments))


def transposed(owner, name):
    return after(owner, name, np.transpose)


def clipped(network, mode):
    return np.minimum(network.delays, 1)


def too_few_powers():
    return MatrixPowers, "stable", property(lambda powers: powers.square(0))


def wrong_successors():
    return after(AffineMap, "table", lambda table: np.roll(table, 1))


def first_mode_only():
    original = stepping.LinearDynamics.successor_table
    return stepping.LinearDynamics, "successor_table", lambda self, mode: original(self, 0)


def _without_the_last_agent(pattern):
    kept = len(pattern.leaders) - pattern.agent_dimension
    return replace(pattern, leaders=(*pattern.leaders[:kept], *range(kept, len(pattern.leaders))))


# name: (network, (owner, attribute, replacement), the checks that must notice)
FAULTS = {
    "Q transposed": (LEAVING, transposed(paper, "restriction"), "restriction"),
    "A_1 transposed": (
        TURNING,
        (derivation.PaperArgument, "A_1", property(lambda argument: argument.row_sums.T)),
        "restriction",
    ),
    "delays clipped in the algebra": (
        LATE,
        (linear.LinearModel, "_history_matrix", lambda self, mode: _clipped_history(self)),
        "synchronization_time",
    ),
    "a coefficient lost": (
        AGREEING,
        after(PrimeArithmetic, "characteristic_polynomial", lambda p: (*p[:-1], (p[-1] + 1) % 3)),
        "characteristic_polynomial P_Q cyclic_dimension lemma2_vs_theorem1 lemma2_vs_theorem2 "
        "row_sum_corollary consensus_corollary",
    ),
    "P_(A_1) from the wrong block": (
        AGREEING,
        (
            derivation.PaperArgument,
            "P_A1",
            property(lambda a: a._gf.characteristic_polynomial(-a.A_1 % 3)),
        ),
        "lemma2_vs_theorem1",
    ),
    "a factor dropped": (APART, (PolynomialRing, "factor", lambda factors: factors[1:]), "factors"),
    "too few powers": (
        LEAVING,
        too_few_powers(),
        "synchronizes cyclic_states cycle_set final_clusters depths sync_set_depths trees "
        "entering_lemma",
    ),
    "an order doubled": (
        TURNING,
        after(census, "irreducible_order", lambda n: 2 * n),
        "cycles period",
    ),
    "a kernel level lost": (
        REPEATED,
        after(decomposition, "kernel_levels", lambda levels: levels[1:]),
        "minimal_polynomial",
    ),
    "the kernel's levels merged": (
        AGREEING,
        after(decomposition, "kernel_levels", lambda levels: [np.concatenate(levels)]),
        "rank depths garden_of_eden",
    ),
    "W_1 from the first equations alone": (
        Network([[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 1], [0, 0, 1, 0]], field=2, agents=2),
        (derivation, "closure", lambda gf, rows, matrices: gf.echelon(rows)),
        "staying_set staying_states",
    ),
    "row sums over half the row": (
        APART,
        after(SyncSet, "basis_columns", lambda basis: basis * (np.arange(len(basis)) < 1)[:, None]),
        "row_sums",
    ),
    "the powers of one agent alone": (
        LEAVING,
        (paper, "powers_lemma", lambda gf, sums, real=paper.powers_lemma: real(gf, sums[:3])),
        "powers_lemma",
    ),
    "a time off by one": (
        AGREEING,
        after(MatrixPowers, "vanishing_time", lambda time: time + 1),
        "synchronization_time",
    ),
    "the wrong column for a witness": (APART, after(SyncSet, "outside", np.invert), "witness"),
    "the limit transposed": (AGREEING, after(MatrixPowers, "square", np.transpose), "consensus"),
    "a period's product transposed": (
        Network(modes=[[[1, 0], [1, 0]], [[1, 0], [0, 1]]], switching=[0, 1], field=2),
        after(rounds, "step_matrices", lambda modes: [mode.T for mode in modes]),
        "",  # the algebra contradicts itself before any comparison
    ),
    "successors out of step": (AGREEING, wrong_successors(), "cycle_set"),
    "depths one too deep": (
        AGREEING,
        after(functional, "depths_of", lambda depth: depth + (depth > 0)),
        "depths",
    ),
    "cycles joined": (APART, after(functional, "cycle_leaders", lambda x: x * 0), "cycles"),
    "W taken for S": (
        APART,
        (functional, "never_leaving", lambda successor, inside: inside),
        "sync_set_invariant staying_states",
    ),
    "S too small": (
        AGREEING,
        after(stepping.LinearDynamics, "sync_table", lambda inside: inside & (np.arange(27) < 20)),
        "synchronizes synchronized_cycles consensus",
    ),
    "a walk that stops short": (
        AGREEING,
        (TransitionGraph, "follow", lambda graph, index, steps: graph._next(index)),
        "consensus_value",
    ),
    "trees sorted on the wrong map": (
        AGREEING,
        (transition, "forest_of", lambda s, c, real=transition.forest_of: real(s[s], c)),
        "trees",
    ),
    "a mode forgotten": (
        SWITCHED,
        first_mode_only(),
        "synchronizes synchronizes_with_deadline synchronization_time final_clusters dimensions",
    ),
    "a witness's modes reversed": (
        SWITCHED,
        after(CycleCondition, "witness", lambda w: Witness(w.state, w.modes[::-1])),
        "witness",
    ),
    "a restless cycle cut short": (
        RESTLESS,
        after(CycleCondition, "witness", lambda w: Witness(w.state, w.modes[:-1])),
        "restless_witness",
    ),
    "a trapped vector lost": (
        TRAPPED,
        after(route, "trapped_rows", lambda rows: rows * 0),
        "trapped_state",
    ),
    "no trap found": (
        TRAPPED,
        after(route, "trapped_rows", lambda rows: None),
        "synchronizes_almost_surely",
    ),
    "a ring's powers too few": (
        Network([[2, 0], [0, 0]], ring=8),
        (rounds.Rounds, "stable", property(lambda found: found.powers.square(1))),
        "synchronizes cyclic_states",
    ),
    "a ring's prime forgotten": (
        Network([[2, 1], [1, 1]], ring=12),
        after(periods, "prime_powers", lambda powers: powers[:1]),
        "cycles period",
    ),
    "S over too few agents": (
        Network([[1, 0, 0], [1, 0, 0], [1, 0, 0]], field=3, offset=[0, 0, 1]),
        after(network_model, "agreement_pattern", _without_the_last_agent),
        "synchronizes",
    ),
    "every value taken for the average": (
        AGREEING,
        (consensus, "_is_average", lambda *_: True),
        "average",
    ),
    "the weights lost": (
        FOLLOWING,
        after(
            consensus,
            "consensus_value",
            lambda v: replace(v, weights=np.flip(v.weights).tolist(), leader=None, trivial=True),
        ),
        "consensus_weights leader trivial",
    ),
    "a factor left whole": (
        REPEATED,
        (PolynomialRing, "factor", lambda factors: (((1, 0, 0, 2), 1),)),
        "irreducibility",
    ),
    "links read backwards": (
        Network([[1, 0, 0], [1, 0, 0], [1, 0, 0]], field=2),
        after(linear, "link_matrix", np.transpose),
        "topology radius",
    ),
    "a basin miscounted": (
        APART,
        (
            TransitionGraph,
            "basin",
            property(lambda g, real=TransitionGraph.basin: np.roll(real.__get__(g), 1)),
        ),
        "attractors",
    ),
}


def _clipped_history(model):
    width, m = model.space.width, model.agent_dimension
    lifted = np.eye(model.space.dimension, k=-width, dtype=int)
    for (i, j), weight in np.ndenumerate(model.source.matrix):
        lifted[i, width * clipped(model.source, 0)[i // m, j // m] + j] = weight
    return lifted


def install(fault, network, monkeypatch):
    if fault[0] is PolynomialRing:  # each ring keeps its own cached function, which `after` spoils
        fault = after(analyze(network).algebra._route.gf.ring, *fault[1:])
    monkeypatch.setattr(*fault)


def failures(network):
    fresh = network.replace()
    with pytest.raises(CrossCheckError) as error:
        analyze(fresh, attractors=None if network.kind == "switched" else 5)
    return {check.name for check in error.value.checks}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_caught(name, monkeypatch):
    network, fault, expected = FAULTS[name]
    analyze(network)
    install(fault, network, monkeypatch)
    assert set(expected.split()) <= failures(network)


def test_every_check_has_a_fault_that_trips_it():
    networks = [network for network, _, _ in FAULTS.values()]
    made = {check.name for network in networks for check in analyze(network).checks}
    faults = (*FAULTS.values(), *test_control.FAULTS.values())
    tripped = {name for *_, names in faults for name in names.split()} | set(test_markov.FAULTS)
    assert made <= tripped <= set(ITEMS)


def test_a_history_that_is_too_short_is_caught(monkeypatch):
    monkeypatch.setattr(network_model, "history_of", lambda network: 2)
    monkeypatch.setattr(
        linear.LinearModel, "_history_matrix", lambda self, _: _clipped_history(self)
    )
    with pytest.raises(CrossCheckError, match="delay reaches back"):
        analyze(LATE.replace())


@pytest.mark.parametrize(
    ("fault", "value"),
    [
        (after(trajectory, "polynomial_order", lambda order: 2 * order), "period"),
        (after(trajectory, "krylov", lambda found: (found[0][:-1], found[1][:-1])), "depth"),
        (after(SyncSet, "outside", lambda apart: apart[1:]), "synchronized_from"),
        (after(rounds, "step_matrices", lambda modes: [modes[0].T]), "states"),
    ],
)
def test_a_fault_in_an_orbit_is_caught(fault, value, monkeypatch):
    network = example("paper-1")
    assert value in {check.name for check in orbit(network).checks}
    monkeypatch.setattr(*fault)
    with pytest.raises(CrossCheckError, match=value):
        getattr(orbit(network), value)


def test_an_orbit_too_long_to_walk_is_listed_as_unchecked():
    path = orbit(Network([[7]], field=2**31 - 1), [1])
    assert (path.period, "period" in path.skipped_checks) == (2**31 - 2, True)
    assert [check.name for check in path.checks] == ["states"]
    assert "Unchecked: period" in str(path)


def test_a_fault_in_the_algebras_arithmetic_does_not_reach_the_graph(monkeypatch, run):
    monkeypatch.setattr(PrimeArithmetic, "characteristic_polynomial", lambda *_: (1, 1, 0, 0))
    assert analyze(APART, method="graph").cycles == {1: 3, 2: 3}
    outcome = run("analyze", "example:small-apart", "--json")
    assert (outcome.code, outcome.out) == (4, "")
    assert "cyclic_dimension: the graph gives 2, the algebra gives 1" in outcome.err


def test_a_skipped_check_is_listed_and_the_other_route_answers(monkeypatch):
    def give_up(self):
        raise NotComputed("too hard")

    monkeypatch.setattr(SingleMap, "cycles", property(give_up))
    result = analyze(APART)
    assert (result.skipped_checks["cycles"], result.cycles) == ("too hard", {1: 3, 2: 3})
    assert result.unchecked == ("cycles", "period")
