"""Past enumeration, the algebra is checked by stepping, and a referee can do the same."""

import json
import pickle
import runpy
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import gfgraph
from gfgraph import CrossCheckError, Network, analyze
from gfgraph.algebra.linear.derivation import PaperArgument
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.algebra.matrices.powers import MatrixPowers
from gfgraph.algebra.sat.route import SatRoute
from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.core.results import Attractor, Witness
from gfgraph.graph.links import TopologySearch
from gfgraph.models import model_of
from tests.algebra import test_switching
from tests.algebra.switched_networks import switched_keywords
from tests.analysis import test_control, test_markov
from tests.analysis.test_checks import AGREEING, FAULTS, after, install
from tests.networks import MAP_KINDS, structured_network

REFEREE = Path(__file__).parents[2] / "examples" / "check_certificate.py"
# These faults lie in the enumeration, which does not run here.
IN_ENUMERATION = {
    *("successors out of step", "depths one too deep", "cycles joined", "W taken for S"),
    *("S too small", "a walk that stops short", "trees sorted on the wrong map"),
    *("a mode forgotten", "a basin miscounted"),
}
ALGEBRA_FAULTS = {name: FAULTS[name] for name in FAULTS if name not in IN_ENUMERATION}
ALGEBRA_FAULTS |= test_control.FAULTS


def enlarged(network):
    """Give each agent enough copies of its coordinates for more than 2^64 states."""
    copies = np.eye(64 // (model_of(network).space.vectors.bit_length() - 1) + 1, dtype=int)
    keys = {"agents": network.agents, "initial": None}
    for key in ("matrix", "modes", "inputs", "outputs"):
        if (value := getattr(network, key)) is not None:
            keys[key] = np.kron(np.array(value), copies).tolist()
    for key in ("offset", "formation"):
        if (value := getattr(network, key)) is not None:
            keys[key] = np.repeat(value, len(copies))
    return network.replace(**keys)


def stated(result):
    values = {name: getattr(result, name) for name in (*QUANTITIES, "consensus_value")}
    return values | {key: result.to_dict().get(key) for key in ("algebra", "topology")}


def assert_no_wrong_value_passes(network, inject):
    """Return whether the fault that `inject` installs is caught, or changes anything stated."""
    result = analyze(network)
    assert result.states > 2**64
    truth = stated(result)
    inject()
    try:
        faulty = stated(result := analyze(network.replace()))
    except CrossCheckError:
        return True
    wrong = {key for key in truth if faulty[key] != truth[key]}
    # Under switching, a fault may lead to another witness that is just as good.
    made = {check.name for check in result.checks}
    replayed = made & {"witness", "restless_witness"} if result.model.branching else set()
    assert {key for key in wrong if faulty[key] is not None} <= {*result.unchecked, *replayed}
    return bool(wrong)


@pytest.mark.parametrize("name", ALGEBRA_FAULTS)
def test_past_enumeration_a_fault_is_caught_or_its_quantity_is_unchecked(name, monkeypatch):
    small, fault, _ = ALGEBRA_FAULTS[name]
    inject = partial(install, fault, network := enlarged(small), monkeypatch)
    assert assert_no_wrong_value_passes(network, inject) or name in NOT_PRINTED


# These spoil only a criterion that is never printed, and is used for nothing but its own check.
NOT_PRINTED = {"the powers of one agent alone"}


@pytest.mark.parametrize("name", test_markov.FAULTS)
def test_past_enumeration_a_fault_under_a_markov_chain_is_caught_or_unchecked(name, monkeypatch):
    small, fault = test_markov.FAULTS[name]
    assert_no_wrong_value_passes(enlarged(small), lambda: monkeypatch.setattr(*fault))


@pytest.mark.slow
@pytest.mark.parametrize("name", test_switching.FAULTS)
def test_past_enumeration_a_fault_under_switching_is_caught_or_unchecked(name, monkeypatch):
    owner, attribute, spoil = test_switching.FAULTS[name]
    for seed in range(12):
        with monkeypatch.context() as patch:
            inject = partial(patch.setattr, owner, attribute, spoil(getattr(owner, attribute)))
            assert_no_wrong_value_passes(enlarged(Network(**switched_keywords(seed))), inject)


def without_last_direction(flat):
    directions = flat.directions.copy()
    directions[-1] = 0
    return flat._replace(directions=directions)


@pytest.mark.parametrize("max_memory", [None, 1])
@pytest.mark.parametrize("spoil", [without_last_direction, lambda flat: None])
def test_a_wrong_set_of_synchronizing_starts_is_caught(spoil, max_memory, monkeypatch):
    wrong = spoil(analyze(test_control.PARTLY).algebra._route.synchronizing_set)
    monkeypatch.setattr(SingleMap, "synchronizing_set", wrong)
    with pytest.raises(CrossCheckError, match="synchronizing_set"):
        analyze(test_control.PARTLY, max_memory=max_memory).to_dict()


def test_a_dependent_basis_of_w_is_caught_past_enumeration(monkeypatch):
    network = Network(np.eye(4, dtype=int), field=3, agents=2)
    wrong = without_last_direction(analyze(network).algebra._argument.W)
    monkeypatch.setattr(PaperArgument, "W", wrong)
    with pytest.raises(CrossCheckError, match="staying_set"):
        analyze(network, max_memory=1).to_dict()


def test_a_wrong_polynomial_of_a_trivial_w_is_caught(monkeypatch):
    monkeypatch.setattr(PaperArgument, "P_Q", (2,))
    with pytest.raises(CrossCheckError, match="P_Q"):
        analyze(Network([[1, 0], [0, 2]], field=3))


def test_isomorphic_and_the_signature_wait_for_the_checks(monkeypatch):
    register = gfgraph.read("lfsr:x^64+x^4+x^3+x+1", field=2)
    monkeypatch.setattr(SingleMap, "cycles", {1: 2, 2**64 - 2: 1})
    for ask in (
        lambda: analyze(register).signature,
        lambda: gfgraph.isomorphic(register, Network(np.eye(64, k=1, dtype=int), field=2)),
    ):
        with pytest.raises(CrossCheckError, match="cycles"):
            ask()


def test_a_check_that_only_one_route_provides_advises_no_method_that_already_ran():
    skipped = analyze(Network(rules=["x = x^2 + 1"], field=11)).skipped_checks
    assert skipped["trees"] == "only enumeration finds this"


def test_the_radius_of_many_roots_needs_no_budget():
    size = 1_500
    matrix = np.zeros((size, size), int)
    for shift in (0, 1):
        matrix[(2 * np.arange(size) + shift) % size, np.arange(size)] = 1
    network = Network(matrix, field=2)
    assert TopologySearch(model_of(network), 0).radius == gfgraph.topology(network).radius == 10


@pytest.mark.parametrize("seeds", [8, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", [*MAP_KINDS, "combined", "combined switched"])
def test_each_check_by_stepping_has_the_value_of_that_by_enumeration(kind, seeds):
    for seed in range(seeds):
        network = structured_network(seed, kind)
        stepped, enumerated = analyze(network, max_memory=1), analyze(network)
        values = {check.name: check.graph for check in enumerated.checks}
        assert stepped.method == "algebra" and stepped.checks
        assert {check.name for check in stepped.checks} - values.keys() <= {"certificate", "P_Q"}
        assert [c for c in stepped.checks if c.graph != values.get(c.name, c.graph)] == []
        if stepped.algebra is not None:
            assert stepped.unchecked == enumerated.unchecked == ()
        assert json.dumps(stepped.to_dict()) and str(stepped)


def test_the_papers_example_and_a_register_of_64_bits_have_nothing_unchecked(run):
    assert "Unchecked" not in run("analyze", "example:paper-1").out
    document = run("analyze", "lfsr:x^64+x^4+x^3+x+1", "--field", 2, "--json").json()
    cycles = next(check for check in document["checks"] if check["name"] == "cycles")
    assert cycles["graph"] == {"1": "1", str(2**64 - 1): "1"}
    assert (document["method"], document["unchecked"]) == ("algebra", [])
    assert "algebra_alone" in [note["code"] for note in document["notes"]]


def late_by_one(monkeypatch):
    monkeypatch.setattr(*after(MatrixPowers, "vanishing_time", lambda time: time + 1))


CHAIN = Network(np.eye(130, k=-1, dtype=int), field=2)


def test_the_verdict_of_a_large_network_waits_for_no_check(monkeypatch):
    monkeypatch.setattr(SingleMap, "certificate", property(lambda _: pytest.fail("it waited")))
    result = analyze(CHAIN)
    assert result.synchronizes and pickle.loads(pickle.dumps(result)).consensus


def test_a_pickle_keeps_the_checks_or_makes_them_later():
    result = analyze(enlarged(AGREEING))
    before = pickle.dumps(result)
    assert result.checks == pickle.loads(before).checks == pickle.loads(pickle.dumps(result)).checks


def test_a_wrong_verdict_on_a_moderate_network_is_refused_at_once(monkeypatch):
    late_by_one(monkeypatch)
    with pytest.raises(CrossCheckError, match="synchronization_time"):
        analyze(enlarged(AGREEING))


@pytest.mark.parametrize(
    "command",
    [
        "analyze",
        "analyze --json",
        "analyze --latex",
        "analyze --expect sync",
        pytest.param("report -o r.html", marks=pytest.mark.slow),
    ],
)
def test_each_output_ends_in_code_4_if_a_check_fails(command, run, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    gfgraph.write(CHAIN, "chain.json")
    late_by_one(monkeypatch)
    assert run(*command.split(), "chain.json").code == 4
    assert not Path("r.html").exists()


def test_the_algebra_alone_makes_no_checks():
    result = analyze(CHAIN, method="algebra")
    assert (result.checks, result.skipped_checks) == ((), {})
    assert {"synchronizes", "algebra", "topology"} <= set(result.unchecked)


def rules(first):
    """Return 40 Boolean agents, of which all but the first copy the one before."""
    copying = [f"x{i} = x{i - 1}" for i in range(1, 40)]
    return Network(rules=[f"x0 = {first}", *copying], field=2, agents=40)


SETTLING, BLINKING = rules("x0 * x1"), rules("1 + x0*(1 + x1*x2)")


@pytest.mark.parametrize(
    ("network", "name", "value", "check"),
    [
        (SETTLING, "synchronization_time", property(lambda _: 30), "unit_vectors"),
        (BLINKING, "witness", property(lambda _: Witness((1,) + (0,) * 39)), "witness"),
        (
            SETTLING,
            "attractors",
            lambda *_: (Attractor(1, None, ((0,) * 39 + (1,),)),),
            "attractors",
        ),
    ],
)
def test_the_evidence_on_large_rules_is_replayed(network, name, value, check, monkeypatch):
    result = analyze(network, budget=60)
    assert result.method == "algebra" and check in {made.name for made in result.checks}
    assert "cycles" in result.unchecked
    monkeypatch.setattr(SatRoute, name, value)
    with pytest.raises(CrossCheckError, match=check):
        analyze(network, budget=60).to_dict()


def test_both_searches_find_the_same_roots_and_radius():
    chance = np.random.default_rng(0)
    for size in range(1, 80):
        network = Network((chance.random((size, size)) < 4 / (size + 4)).astype(int), field=2)
        search, found = TopologySearch(model_of(network), 5), gfgraph.topology(network)
        assert (search.roots, search.radius) == (found.roots, found.radius)


@pytest.fixture
def referee(run, monkeypatch, capsys, tmp_path):
    """Return a function that runs the example on a network's JSON, after `spoil` has changed it."""

    def check(network, spoil=lambda document: None):
        gfgraph.write(network, tmp_path / "system.json")
        flags = "--json", "--certificate", "--method", "algebra"
        spoil(document := run("analyze", tmp_path / "system.json", *flags).json())
        (tmp_path / "result.json").write_text(json.dumps(document))
        monkeypatch.setattr(sys, "argv", ["check", str(tmp_path / "result.json")])
        runpy.run_path(str(REFEREE))
        return capsys.readouterr().out

    return check


def test_the_referees_script_is_short_and_needs_only_the_standard_library():
    lines = REFEREE.read_text("utf-8").splitlines()
    imported = {line.split()[1] for line in lines if line.startswith(("import ", "from "))}
    assert len(lines) < 100 and imported <= sys.stdlib_module_names


@pytest.mark.parametrize("kind", [*MAP_KINDS, "combined"])
def test_the_referee_confirms_true_results(kind, referee):
    networks = [structured_network(seed, kind) for seed in range(12)]
    for network in (n for n in networks if n.field and n.field.degree == 1):
        assert "confirmed: synchronization_time" in referee(network)


def test_the_referee_takes_lags_and_maps_without_agents(referee):
    assert "confirmed: consensus" in referee(
        Network(lags=[[[0, 1], [0, 1]], [[1, 2], [0, 0]]], field=3)
    )
    assert "cyclic_dimension = 64" in referee(gfgraph.read("lfsr:x^64+x^4+x^3+x+1", field=2))


HIDING = {"synchronizes": True}


def bumped(*path):
    def spoil(document):
        for key in path[:-1]:
            document = document[key]
        old = document[path[-1]]
        document[path[-1]] = not old if isinstance(old, bool) else old + 1

    return spoil


@pytest.mark.parametrize(
    "spoil",
    [
        *map(bumped, ["synchronizes", "consensus", "synchronization_time", "cyclic_dimension"]),
        bumped("algebra", "characteristic_polynomial", 1),
        bumped("system", "matrix", 0, 0),
        bumped("certificate", -1, "start", 0),
        bumped("certificate", -1, "polynomial", -1),
        bumped("certificate", 0, "polynomial", 0),
        lambda document: document["certificate"].pop(),
        lambda document: document["certificate"].append(document["certificate"][0]),
        lambda document: document["certificate"][0]["polynomial"].append(0),
        lambda document: document["certificate"][-1]["start"].pop(),
        lambda document: document.update(certificate=None),
        lambda document: document["certificate"][0]["polynomial"].__setitem__(0, 1.0),
        lambda document: document["system"].update(modes=[document["system"]["matrix"]] * 2),
        lambda document: document.update(synchronizes=False, algebra=document["algebra"] | HIDING),
    ],
)
def test_the_referee_rejects_a_spoilt_file(spoil, referee):
    with pytest.raises(SystemExit, match="REJECTED"):
        referee(gfgraph.read("example:paper-1"), spoil)


def test_the_referee_finds_the_length_of_a_state_for_itself(referee):
    def longer_history(document):
        document["states"] = "9"
        document["certificate"] = [
            {"start": [2, 1], "polynomial": [1, 1]},
            {"start": [0, 1], "polynomial": [1, 0]},
        ]
        document["algebra"]["characteristic_polynomial"] = [1, 1, 0]

    with pytest.raises(SystemExit, match="REJECTED"):
        referee(Network([[2]], field=3), longer_history)


def test_the_flag_needs_json_and_says_where_there_is_no_certificate(run):
    assert run("analyze", "example:paper-1", "--certificate").code == 2
    flags = "--json", "--certificate"
    assert run("analyze", "example:paper-1", *flags, "--method", "graph").code == 2
    document = run("analyze", "-", "--ring", 4, *flags, stdin=b"1 2\n3 0\n").json()
    assert document["certificate"] is None and "certificate" in document["not_computed"]
