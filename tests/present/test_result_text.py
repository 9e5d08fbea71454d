"""What the text says of the input, of the cycles and of what is unchecked."""

import re

import numpy as np
import pytest

from gfgraph import LimitError, Network, analyze, orbit
from gfgraph.algebra.sat.route import SatRoute
from gfgraph.algebra.switching.route import SwitchedMaps
from gfgraph.core.results import NotComputed


def entry(result, label):
    lines = str(result).splitlines()
    start = next(at for at, line in enumerate(lines) if line.startswith(label))
    end = next((at for at in range(start + 1, len(lines)) if lines[at][:1] != " "), None)
    return [line[10:] for line in lines[start:end]]


def test_a_small_matrix_is_shown_whole_and_a_large_one_by_its_first_row():
    small = analyze(Network([[1, 10], [0, 2]], field=11, offset=[0, 3], names=["a", "b\x1b"]))
    assert entry(small, "Given") == [
        "A = [ 1 10",
        "      0  2]",
        "b = (0 3)",
        r"agents: 1 a, 2 b\x1b",
    ]
    (line,) = entry(analyze(Network(np.eye(200, k=1), field=2)), "Given")
    assert line.startswith("A is 200 x 200, with first row 0 1 0 0") and line.endswith(" …")


def test_a_map_opens_with_its_cycles_and_lists_them_by_name():
    result = analyze(Network(rules=["on = off * off", "off = on"], field=2))
    assert str(result).startswith("The map has 2 fixed points, 1 cycle of length 2.")
    assert [line.split() for line in entry(result, "Listed")[1:]] == [
        ["length", "basin", "on", "off"],
        ["2", "2", "0", "1"],
        ["1", "0"],
        ["1", "1", "0", "0"],
        ["1", "1", "1", "1"],
    ]
    assert entry(result, "Unchecked") == [
        "depths, Garden of Eden states, trees, basins (found in only one way)"
    ]


def test_a_formation_that_forgets_its_start_does_not_die_out():
    result = analyze(Network([[0, 0], [0, 0]], field=3, offset=[0, 1], formation=[0, 1]))
    assert "keep the formation from t = 1" in str(result)
    assert entry(result, "Value") == [
        "the common value is (0) from every start; each agent rests at that plus its θ"
    ]


def test_notes_on_the_meaning_come_first_on_standard_error(run):
    outcome = run("analyze", "-", "--field", 4, stdin=b"1 2; 3 0")
    assert outcome.err.startswith("GF(4) is not the integers mod 4")
    assert "agent count" not in outcome.err


def test_under_a_formation_equal_agents_are_not_said_to_differ():
    network = Network([[1, 0], [0, 1]], field=3, formation=[0, 1])
    result = analyze(network)
    for text in (str(result), str(orbit(result))):
        assert "break the formation" in text
        assert not re.search(r"differ|agree (for|in the|from)", text)


def test_a_far_state_is_checked_or_listed_as_unchecked(run):
    near = run("orbit", "example:paper-1", "--at", "10^18", "--json").json()
    assert "at" in [check["name"] for check in near["checks"]]
    far = run("orbit", "-", "--field", "2^61-1", "--from", 1, "--at", "10^18", stdin=b"37")
    assert re.search(r"Unchecked: [^.]* state at the far time", " ".join(far.out.split()))


def test_a_walk_that_gave_up_names_its_budget_every_time():
    path = orbit(Network(rules="x = x^2 + 1", field=2**61 - 1), [0], budget=0.25)
    assert "0.25 s" in path.not_computed["depth"]
    with pytest.raises(LimitError, match=r"0\.25 s"):
        path.at(10**30)


def test_a_search_that_gave_up_is_not_said_to_agree():
    network = Network(rules="x = x^2 + 1", field=1009)  # too large a field for the solver
    assert entry(analyze(network), "Checks")[0].startswith("Only the listed cycles were checked")


def test_a_missing_witness_is_named_under_its_own_verdict(monkeypatch):
    def give_up(route):
        raise NotComputed("out of time")

    monkeypatch.setattr(SwitchedMaps, "trapped_state", property(give_up))
    result = analyze(Network(modes=[np.eye(2), [[0, 1], [1, 0]]], field=2), method="algebra")
    assert str(result).count("\nWitness") == 1
    assert "not computed" not in " ".join(entry(result, "Witness"))
    missing = "a start that never leads to agreement was not computed: out of time"
    assert entry(result, "At random")[:2] == [
        "do they agree almost surely (with probability 1)? no",
        missing,
    ]


def test_an_undecided_deadline_is_not_said_to_be_missing():
    network = Network(modes=["2 2; 2 2", "1 0; 1 0"], field=3, delays=[[0, 2400], [1, 0]])
    result = analyze(network, budget=0)
    assert result.synchronizes_with_deadline is None
    assert str(result).startswith("The network is undecided")
    assert "dimensions that the possible" not in str(result)
    assert "some $V_t$ lies in $S$. This is undecided" in " ".join(result.to_latex().split())


def test_an_undecided_consensus_is_not_denied(monkeypatch):
    network = Network(rules="x = x*x\ny = x*x", field=2, agents=2)
    assert analyze(network).consensus

    def give_up(route):
        raise NotComputed("too many cycles")

    monkeypatch.setattr(SatRoute, "cycles", property(give_up))
    result = analyze(network, method="algebra")
    assert (result.synchronizes, result.consensus) == (True, None)
    verdict = "The network synchronizes; whether it reaches consensus is undecided."
    latex = " ".join(result.to_latex().split())
    assert str(result).startswith(verdict)
    assert verdict in latex
    assert "keep moving" not in latex + str(result)


def test_a_time_that_was_not_computed_is_not_taken_for_never(monkeypatch):
    def give_up(route):
        raise NotComputed("out of time")

    network = Network([[1, 0], [1, 0]], field=2)
    path, result = orbit(network, [0, 1]), analyze(network, method="algebra")
    monkeypatch.setattr(type(path._route), "synchronized_from", property(give_up))
    monkeypatch.setattr(type(result._routes.algebra), "synchronization_time", property(give_up))
    assert "Whether the orbit stays in S was not computed: out of time." in str(path)
    assert "never" not in str(path)
    assert "The synchronization time was not computed: out of time." in str(result)


def test_each_symbol_is_defined_where_it_is_used():
    result = analyze(Network([[1, 0], [1, 0]], field=5))
    assert entry(result, "Set S") == ["the states in which all agents agree; S is invariant"]
    assert entry(result, "Reason") == [
        "the criterion P_A = λ P_Q holds (Theorem 1 of Zou, Li and Zhu)",
        "P_A = λ (λ - 1), the characteristic polynomial of A",
        "P_Q = λ - 1, that of Q = [1], which is A on S (dimension d = 1)",
    ]
    assert entry(result, "Cycles") == ["5 cyclic states (the set C_A): 5 fixed points"]
    count = len(result.checks)
    assert entry(result, "Checks")[0] == f"Enumeration and algebra agree in all {count} checks."


@pytest.mark.parametrize(("field", "minus_one"), [(3, 2), (7, 6), (9, 2), (25, 4), (4, 1)])
def test_a_linear_factor_shows_its_root(field, minus_one):
    for root in range(1, field):
        result = analyze(Network([[root]], field=field, agents=False), method="algebra")
        sign, number = ("+", root) if field == 4 else ("+", 1) if root == minus_one else ("-", root)
        assert entry(result, "Matrix")[0].endswith(f"P_A = λ {sign} {number}")


@pytest.mark.parametrize(("size", "in_doubt"), [(2, False), (3, False), (4, True)])
def test_the_agent_count_is_mentioned_only_if_another_could_be_meant(run, tmp_path, size, in_doubt):
    path = tmp_path / "a.txt"
    np.savetxt(path, np.eye(size), "%d")
    for command in (["analyze"], ["orbit"], ["export", "-o", tmp_path / "a.csv"]):
        outcome = run(*command, path, "--field", 2)
        assert ("No agent count" in outcome.out + outcome.err) == in_doubt
    notes = run("analyze", path, "--field", 2, "--json").json()["notes"]
    assert "agents_assumed" in [note["code"] for note in notes]


@pytest.mark.parametrize(
    "network",
    [
        Network(rules="x = x^2 + 1", field=11),
        Network([[2, 1], [1, 1]], ring=12, agents=False),
        Network([[0, 1], [1, 1]], field=3, agents=False),
    ],
)
def test_a_map_is_not_said_to_have_agents(network):
    result = analyze(network)
    shown = re.sub("<style>.*</style>", "", result._repr_html_(), flags=re.DOTALL)
    for text in (str(result), result.to_latex(), shown, str(orbit(result))):
        assert not re.search("agent|synchroniz", text, re.IGNORECASE)


def test_a_notebook_shows_the_rule():
    shown = analyze(Network(rules="x = x^2 + 1", field=11))._repr_html_()
    assert "<dt>Rule</dt><dd><code>x = x^2 + 1</code>" in shown


def test_a_table_is_shown_and_entered_by_its_labels(run, tmp_path):
    path = tmp_path / "weather.toml"
    path.write_text('table = [1, 2, 1]\nnames = ["sun", "0", "rain"]\n')
    listed = [line.split() for line in entry(run("analyze", path).out, "Listed")[2:]]
    assert listed == [["2", "3", "0"], ["rain"]]
    assert entry(run("analyze", path).out, "Given") == ["sun -> 0, 0 -> rain, rain -> 0"]
    assert "x(1) = rain" in run("orbit", path, "--from", "0").out
    assert run("orbit", path, "--from", "snow").code == 2
