"""Rules from end to end: both routes, against a plain simulation and against BoolNet."""

import json
import subprocess

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gfgraph
from gfgraph import CrossCheckError, Network
from gfgraph.algebra.sat import circuit, clauses, search
from gfgraph.graph.peeled import kernels
from gfgraph.models.stepping import elementwise, programs, register_machine
from tests.rule_cases import Simulation, random_rules

RING_OF_MAX = ["a = max(a, b)", "b = max(b, c)", "c = max(c, d)", "d = max(d, a)"]


def table(result):
    return [(attractor.length, attractor.basin) for attractor in result.attractors]


@pytest.mark.parametrize(
    ("keys", "depths", "attractors"),
    [
        ({"field": 101, "rules": "x = x^11 + 1"}, (101,), [(n, n) for n in (36, 27, 23, 15)]),
        ({"ring": 4, "rules": ["x = x^4 + y", "y = x*y + 1"]}, (6, 4, 2, 4), [(6, 16)]),
        (
            {"field": 3, "rules": ["u = v*w + 1", "v' = u - w^2", "w(t+1) = u(t) + v(t)"]},
            (9, 6, 4, 2, 2, 2, 2),
            [(4, 18), (1, 5), (2, 2), (2, 2)],
        ),
    ],
)
def test_known_maps(keys, depths, attractors):
    result = gfgraph.analyze(Network(**keys), method="both")
    assert (result.depths, table(result), result.synchronizes) == (depths, attractors, None)
    assert {"cycles", "cycle_set", "max_depth"} <= {check.name for check in result.checks}


@pytest.mark.parametrize("method", ["graph", "algebra", "both"])
def test_a_nonlinear_protocol(method):
    result = gfgraph.analyze(Network(rules=RING_OF_MAX, field=5, agents=4), method=method)
    assert (result.consensus, result.synchronization_time, result.cycles) == (True, 3, {1: 5})


@pytest.mark.filterwarnings("ignore::gfgraph.ReadingWarning")  # random rules hold odd constants
@pytest.mark.parametrize("plain_states", [0, 2**20])
@given(st.integers(0, 10**6))
def test_both_routes_against_a_plain_simulation(plain_states, seed):
    rules = random_rules(seed)
    plain = Simulation.of(rules)
    network = Network(**rules.keys, agents=len(rules.lines))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(programs, "PLAIN_STATES", plain_states)
        result = gfgraph.analyze(network, method="both", budget=60, attractors=1000)
    assert (result.cycles, result.depths) == (plain.census, plain.depths)
    assert {a.states[0]: a.basin for a in result.attractors} == plain.basins
    for name, value in plain.verdicts(lambda state: len(set(state)) == 1).items():
        assert getattr(result, name) == value, name


def _changed(patch, owner, name, change):
    original = getattr(owner, name)
    patch.setattr(owner, name, lambda *arguments: change(original(*arguments)))


def _without_masks(gates):
    gates[0][:, 4] = 0
    return gates


def _one_too_deep(patch):
    original = kernels.inherit

    def inherit(batch, successors, cells, layers, used):
        used = original(batch, successors, cells, layers, used)
        layers[used - 1, kernels.DEPTH] = layers[:, kernels.DEPTH].max() + 1
        return used

    patch.setattr(kernels, "inherit", inherit)


FAULTS = {
    "a gate forgets to invert": lambda p: _changed(
        p, register_machine, "compile_gates", _without_masks
    ),
    "a wrong product in the tables": lambda p: p.setattr(
        elementwise.ArrayArithmetic, "_times", lambda self, a, b: np.minimum(a, b)
    ),
    "a layer too deep": _one_too_deep,
    "a wrong product in the circuit": lambda p: _changed(
        p, circuit.OperationTables, "_tabulate", lambda values: values[::-1]
    ),
    "a clause too strong": lambda p: _changed(
        p, clauses, "_boolean_clauses", lambda found: (clause[:2] for clause in found)
    ),
    "a false fixed point": lambda p: _changed(
        p, search.CycleSearch, "fixed_points", lambda states: [*states, bytes(5)]
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_either_route_is_caught(monkeypatch, fault):
    monkeypatch.setattr(programs, "PLAIN_STATES", 0)
    ternary = Network(rules=["u = v*w + 1", "v = u - w^2", "w = u + v"], field=3)
    network = ternary if "product" in fault or "layer" in fault else gfgraph.read("example:genes")
    FAULTS[fault](monkeypatch)
    with pytest.raises(CrossCheckError):
        gfgraph.analyze(network, method="both")


def test_where_the_field_is_too_large_the_listed_cycles_are_walked(monkeypatch):
    network = Network(rules="x = x^2 + 1", field=1009)
    result = gfgraph.analyze(network)
    assert "attractors" in {check.name for check in result.checks}
    assert "at most 256 values" in result.skipped_checks["cycles"]
    monkeypatch.setattr(elementwise.ArrayArithmetic, "_times", lambda self, a, b: a * b % 1008)
    with pytest.raises(CrossCheckError, match="attractors"):
        gfgraph.analyze(network)


BOOLNET = r"""
library(BoolNet)
data(cellcycle)
set.seed(1)
random <- lapply(1:100, function(i) generateRandomNKNetwork(6 + i %% 7, 1 + i %% 4))
networks <- c(list(cellcycle), random)
for (i in seq_along(networks)) {
  network <- networks[[i]]
  network$fixed[] <- -1
  saveNetwork(network, paste0(i, ".bnet"), generateDNFs = i > 1, saveFixed = FALSE)
  cycles <- sapply(getAttractors(network)$attractors, function(cycle) {
    sprintf("[%d, [%s]]", cycle$basinSize, paste(cycle$involvedStates, collapse = ", "))
  })
  cat("[", paste(cycles, collapse = ", "), "]\n")
}
"""


@pytest.mark.slow
def test_cycles_and_basins_equal_boolnets(tmp_path, needs):
    (tmp_path / "make.R").write_text(BOOLNET)
    command = [needs("Rscript"), "make.R"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    answers = [*map(json.loads, done.stdout.splitlines())]
    assert len(answers) == 101
    for number, cycles in enumerate(answers, 1):
        network = gfgraph.read(tmp_path / f"{number}.bnet")
        result = gfgraph.analyze(network, method="both", budget=60, attractors=10_000)
        expected = set()
        for basin, codes in cycles:  # BoolNet's first gene is the lowest bit
            states = [tuple(c >> i & 1 for i in range(network.total_dimension)) for c in codes]
            least = states.index(min(states))
            expected.add((len(states), basin, tuple(states[least:] + states[:least])[:100]))
        assert {(a.length, a.basin, a.states) for a in result.attractors} == expected, number
        assert "cycles" in {check.name for check in result.checks}
