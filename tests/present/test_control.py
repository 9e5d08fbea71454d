"""How the starts that synchronize, inputs, outputs and steering are written."""

import json

import numpy as np
import pytest

from gfgraph import Network, analyze, orbit, write
from gfgraph.present import control
from gfgraph.present.facts import summary_facts
from tests.analysis.test_control import FORGETFUL, PARTLY, TWINS, UNLIKE


def text(result):
    return " ".join(str(result).split())


@pytest.mark.parametrize(
    ("network", "phrase"),
    [
        (PARTLY, "9 of the 27 starts synchronize, namely those with x2 = x1 Matrix"),
        (FORGETFUL, "3 of the 27 starts synchronize, namely those with x1 = 1, x3 = 1"),
        (TWINS, "those with x3 = x2 these are the span of (1 0 0), (0 1 1)"),
        (Network([[1, 0], [0, 1]], field=2, offset=[0, 1]), "Starts no start synchronizes Matrix"),
        (Network([[1, 0], [0, 2]], ring=4), "Starts 4 of the 16 starts synchronize Depths"),
        (TWINS, "not controllable: from 0 the inputs reach 9 of the 27 states"),
        (TWINS, "can be recovered: 1, 2; whose start stays private: 3"),
        (UNLIKE, "at most 3 steps (the controllability index)"),
        (TWINS.replace(offset=[1, 0, 0]), "Outputs not studied: this applies only to"),
    ],
)
def test_the_text(network, phrase):
    assert phrase in text(analyze(network))


def test_nothing_is_said_where_nothing_was_asked():
    result = analyze(Network([[0, 1], [0, 1]], field=2))
    assert [label for label in ("Starts", "Inputs", "Outputs") if label in str(result)] == []
    assert not result.to_dict().keys() & {"controllable", "observable"}
    assert result.to_dict()["synchronizing_starts"] == "4"


def test_no_agents_are_named_where_there_are_none():
    result = analyze(TWINS.replace(agents=False))
    assert "agent" not in " ".join(phrase for _, phrase in control.control_rows(result))
    assert (result.unobservable_states, result.to_dict()["observable_agents"]) == (3, None)


def test_the_json():
    document = analyze(TWINS).to_dict()
    expected = {
        "controllable": False,
        "reachable_states": "9",
        "controllability_index": 2,
        "reachable_basis": [[1, 0, 0], [0, 1, 1]],
        "observable": False,
        "unobservable_states": "3",
        "observability_index": 2,
        "unobservable_basis": [[0, 0, 1]],
        "observable_agents": [1, 2],
    }
    assert {key: document[key] for key in expected} == expected
    assert expected.keys() <= {check["name"] for check in document["checks"]}
    assert expected.keys() <= set(analyze(TWINS, method="algebra").to_dict()["unchecked"])


def test_other_kinds_get_a_reason_in_json():
    document = analyze(Network([[2]], ring=4, inputs=[[1]])).to_dict()
    assert document["controllable"] is None
    assert "a `ring`" in document["not_computed"]["controllable"]


def test_a_large_set_of_starts_is_found_only_when_asked(monkeypatch):
    monkeypatch.setattr("gfgraph.analysis.control._MOST_SET_ENTRIES", 5)
    result = analyze(PARTLY, method="algebra")
    document = result.to_dict()
    assert "9 of the 27 starts synchronize Matrix" in text(result)
    assert (document["synchronizing_set"], "synchronizing_set" in vars(result)) == (None, False)
    assert "Python" in document["not_computed"]["synchronizing_set"]


def test_latex_and_the_report():
    assert {"Starts", "Inputs", "Outputs"} <= {label for label, _ in summary_facts(analyze(TWINS))}
    latex = " ".join(analyze(TWINS).to_latex().split())
    assert "has rank 2, and $N = 3$. So the system is not controllable" in latex
    assert "1 & 0 \\\\ 0 & 1 \\\\ 0 & 1" in latex


@pytest.mark.parametrize(
    ("network", "start", "target", "code", "steps", "inputs"),
    [
        (UNLIKE, "0,0,0", "0,1,2", 0, 3, [[1], [2], [0]]),
        (UNLIKE, "012", "012", 0, 0, []),
        (TWINS, "0,0,0", "0,1,2", 1, None, None),
        (Network([[3]], field=7_340_033), "1", "0", 3, None, None),
    ],
)
def test_the_command_that_steers(run, tmp_path, network, start, target, code, steps, inputs):
    write(network, path := tmp_path / "system.toml")
    command = ("orbit", path, "--from", start, "--to", target, "--budget", 0)
    assert [run(*command, *flags).code for flags in ([], ["--json"], ["--latex"])] == [code] * 3
    document = json.loads(run(*command, "--json").out)
    assert (document["steps"], document.get("inputs")) == (steps, inputs)


def test_a_way_is_written_with_its_inputs():
    way = orbit(UNLIKE, [0, 0, 0], to=[0, 1, 2])
    assert "x(1) = (1 0 0)  u(1) = (2)" in str(way)
    assert "$x_{3}$ & $u_{1}$ \\\\\n\\hline\n0 & 0 & 0 & 0 & 1 \\\\" in way.to_latex()


def test_only_a_wait_without_inputs_is_left_out():
    waiting = Network([[1, 1], [0, 7]], field=2**31 - 1, inputs=[[1], [0]])
    way = orbit(waiting, [0, 1], to=[5, pow(7, 500, 2**31 - 1)])
    assert "before t = 400, in which u = 0, are left out" in text(way)
    assert way.to_latex().count(" \\\\\n") == 101 + 4
    chain = Network(np.eye(110, k=-1, dtype=int), field=2, inputs=np.eye(110, 1, dtype=int))
    assert str(orbit(chain, [0] * 110, to=[1] * 110)).count(" = (1)") == 110


def test_an_orbit_says_what_s_is_and_names_no_keys():
    written = text(orbit(PARTLY))
    assert written.count("S is the set of states in which all agents agree.") == 1
    assert "_" not in written
    alone = text(orbit(PARTLY.replace(agents=False, initial=[1, 0, 0])))
    assert [word for word in ("agent", "network", " S ") if word in alone] == []


def test_the_inputs_and_outputs_are_shown_as_they_were_read():
    network = Network([[1, 1], [0, 1]], field=3, inputs=[[0], [4]], outputs=[[2, 0]])
    assert "\n          B = [0; 1]\n          C = [2 0]\n" in str(analyze(network))
