import json
import os
import signal
import subprocess
import sys

import numpy as np
import psutil
import pytest
from hypothesis import given

from gfgraph import Network, analyze, orbit, write
from tests.networks import MAP_KINDS, networks

GFGRAPH = [sys.executable, "-m", "gfgraph"]


@pytest.fixture
def saved(tmp_path):
    def save(*arguments, **options):
        write(Network(*arguments, **options), tmp_path / "network.toml")
        return tmp_path / "network.toml"

    return save


def test_the_json_of_the_first_example(run):
    document = run("analyze", "example:paper-1", "--json").json()
    algebra = {
        "characteristic_polynomial": [1, 1, 1, 0, 0, 0, 0],
        "f_A": [1, 1, 1],
        "P_Q": [1, 1, 1],
        "sync_set_invariant": True,
        "d": 2,
        "W1": [[1, 0], [0, 1]],
        "Q": [[3, 3], [4, 1]],
    }
    expected = json.loads("""{
        "schema": 1, "kind": "linear", "field": 5, "modulus": null, "agents": 3,
        "agent_dimension": 2, "states": "15625", "method": "both", "synchronizes": true,
        "consensus": false, "synchronization_time": 4, "cyclic_dimension": 2,
        "cyclic_states": "25", "cycles": {"1": "1", "3": "8"}, "max_depth": 4,
        "depths": ["25", "100", "500", "2500", "12500"], "witness": null,
        "not_computed": {}, "notes": []
    }""")
    assert expected.items() <= document.items()
    assert algebra.items() <= document["algebra"].items()
    check = {"name": "cyclic_dimension", "graph": 2, "algebra": 2, "agree": True}
    assert check in document["checks"]


@given(networks(*MAP_KINDS, "switched"))
def test_every_kind_prints_on_one_screen_and_as_json(network):
    for method in ("both", "graph", "algebra"):
        result = analyze(network, method=method)
        lines = str(result).splitlines()
        assert "synchroniz" in lines[0]
        assert len(lines) <= 40
        assert max(map(len, lines)) <= 88
        document = json.loads(json.dumps(result.to_dict()))
        assert document["kind"] == network.kind
        plain = network.kind == "linear" and not network.clusters and method != "graph"
        assert ("W1" in (document.get("algebra") or {})) == plain
    assert str(orbit(network)).startswith("Start: ")


def test_a_failure_shows_a_cycle_and_who_agrees(run, saved):
    path = saved([[0, 0, 1], [0, 0, 1], [1, 0, 0]], field=2)
    text = run("analyze", path).out
    assert text.startswith("The network does not synchronize.")
    assert "{1, 2}, {3}" in text
    assert "agents 1 and 3 differ" in text
    assert "(1 1 0) -> (0 0 1) -> (1 1 0)" in text


@pytest.mark.parametrize(
    ("name", "expect", "code"),
    [
        ("small-sync", "sync", 0),
        ("small-sync", "consensus", 1),
        ("small-consensus", "consensus", 0),
        ("small-apart", "sync", 1),
    ],
)
def test_expect(run, name, expect, code):
    assert run("analyze", f"example:{name}", "--expect", expect).code == code


def test_the_advice_for_an_expectation_without_agents_works(run):
    command = ("analyze", "example:small-sync", "--expect", "sync")
    assert "give --agents in place of --no-agents" in run(*command, "--no-agents").err
    assert run(*command, "--agents", 2).code == 0


def test_an_undecided_expectation_is_exit_code_3(run, saved, monkeypatch):
    monkeypatch.setattr("gfgraph.algebra.switching.search_budget.MAX_SUBSPACES", 0)
    path = saved(modes=[[[1, 0], [1, 0]], [[0, 0], [1, 0]]], field=2)
    outcome = run("analyze", path, "--method", "algebra", "--expect", "sync", "--json")
    assert (outcome.code, json.loads(outcome.out)["synchronizes"]) == (3, None)
    assert run("analyze", path, "--expect", "consensus").code == 0


def test_a_large_matrix_gets_its_verdict_but_no_enumeration(run, saved):
    path = saved(np.random.default_rng(0).integers(5, size=(200, 200)), field=5)
    document = run("analyze", path, "--json", "--budget", 0).json()
    assert (document["method"], document["synchronizes"]) == ("algebra", False)
    assert (document["cycles"], list(document["not_computed"])) == (None, ["cycles", "period"])
    refused = run("analyze", path, "--method", "both")
    assert (refused.code, refused.out) == (3, "")
    assert "--method algebra" in refused.err


def test_counts_of_more_than_4300_digits(run, saved):
    path = saved(np.zeros((30, 30), dtype=int), field=2**521 - 1)
    assert len(run("analyze", path, "--json").json()["states"]) == 4706
    assert run("analyze", path).code == 0


@pytest.mark.parametrize(
    "arguments",
    [
        ["analyze"],
        ["analyze", "missing.toml"],
        ["analyze", "example:missing"],
        ["analyze", "example:paper-1", "--method", "fast"],
        ["analyze", "example:paper-1", "--max-memory", "lots"],
        ["analyze", "example:paper-1", "--agents", "4"],
        ["analyze", "example:paper-1", "--field", "6"],
        ["analyze", "example:paper-1", "--budget", "-1"],
        ["analyze", "example:paper-1", "--json", "--latex"],
        ["orbit", "example:paper-1", "--from", "1,2"],
        ["orbit", "example:paper-1", "--from", "1,x"],
        ["orbit", "example:paper-1", "--steps", "-1"],
        ["orbit", "example:paper-1", "--modes", "1"],
    ],
)
def test_bad_usage_is_exit_code_2(run, arguments):
    outcome = run(*arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err


def test_a_name_cannot_command_the_terminal(run, saved):
    assert r"[red]a\x1b[2J" in run("analyze", saved([[1]], field=2, name="[red]a\x1b[2J")).out


def test_small_jobs_load_no_heavy_library_and_survive_an_ascii_terminal():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *GFGRAPH[1:], "analyze", "example:paper-1"],
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
        text=True,
        check=True,
    )
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"numba", "galois", "matplotlib", "networkx", "scipy"}


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
@pytest.mark.slow
def test_the_verdict_comes_first_progress_shows_and_ctrl_c_stops_factoring(saved):
    path = saved(np.random.default_rng(0).integers(10007, size=(150, 150)), field=10007)
    command = [*GFGRAPH, "analyze", path, "--budget", "300"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as job:
        try:
            assert job.stdout.readline() == "The network does not synchronize.\n"
            assert job.stderr.readline().startswith("Factoring a ")
            children = psutil.Process(job.pid).children()
            job.send_signal(signal.SIGINT)
            assert "Traceback" not in job.communicate(timeout=60)[1]
        finally:
            job.kill()
    assert job.returncode == 130
    assert not any(child.is_running() for child in children)


def test_a_closed_pipe_is_not_taken_for_an_unmet_expectation():
    reader, writer = os.pipe()
    os.close(reader)
    command = [*GFGRAPH, "analyze", "example:small-sync", "--expect", "sync"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_with_clusters_each_sentence_speaks_of_clusters():
    pairs = {"field": 3, "clusters": [[0, 1], [2, 3]]}
    averaging = Network(np.kron(np.eye(2, dtype=int), [[2, 2], [2, 2]]), **pairs)
    assert "the average of the starts within each cluster" in str(analyze(averaging))
    assert "The agents of each cluster agree from t = 0" in str(orbit(averaging, [0, 0, 1, 1]))
    one_fails = Network(modes=[np.diag([0, 0, 1, 1])], **pairs)
    assert str(analyze(one_fails)).startswith("Some cluster is not sure to synchronize")
    assert "never lasts in some cluster" in str(orbit(one_fails))


def test_with_delays_the_value_is_a_function_of_the_history():
    network = Network([[0, 1], [0, 1]], field=3, delays=[[0, 1], [0, 0]])
    assert "[0 1 0 0] x(0), where x(0) is the whole history" in str(analyze(network))


@pytest.mark.parametrize("ring", ["12", "Z/12", "2^3 + 4"])
def test_a_ring_is_read_as_it_is_printed(run, ring):
    assert run("analyze", "-", "--ring", ring, "--json", stdin=b"1 2; 3 4").json()["ring"] == 12
    refused = run("analyze", "-", "--ring", 0, stdin=b"1 2; 3 4")
    assert (refused.code, "the ring's modulus" in refused.err) == (2, True)


def test_without_enumeration_the_basins_have_a_reason(run):
    document = run("analyze", "example:genes", "--method", "algebra", "--json").json()
    assert {attractor["basin"] for attractor in document["attractors"]} == {None}
    assert document["not_computed"].keys() == {"depths", "garden_of_eden", "basin"}
    assert "--method both" in document["not_computed"]["basin"]


def test_past_enumeration_no_reason_advises_it():
    network = Network(rules=[f"x{i} = x0 * x{i // 2}" for i in range(48)], field=2)
    reasons = analyze(network).to_dict()["not_computed"]
    assert "basin" in reasons
    assert not any("--method" in reason for reason in reasons.values())
