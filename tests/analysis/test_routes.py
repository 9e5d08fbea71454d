"""Each route has what it declares, declares what it has, and gives up nothing unnoticed."""

import pydoc
import subprocess
import sys

import pytest

import gfgraph
from gfgraph import Network, analyze
from gfgraph.analysis.algebras import ALGEBRAS
from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.analysis.run import routes_for
from gfgraph.graph.compiled.graph import CompiledGraph
from gfgraph.graph.peeled.graph import PeeledGraph

MODES = [[[0, 1], [0, 0]], [[1, 0], [1, 1]]]
MATRICES = "limit_map deepest_state"
# By algebra: a system, the quantities that the algebra lacks, and what else it provides.
CASES = {
    "linear": (Network(MODES[1], field=2), "max_depth attractors", MATRICES),
    "periodic": (Network(modes=MODES, switching=[0, 1], field=2), "max_depth attractors", MATRICES),
    "ring": (Network(MODES[1], ring=4), "max_depth attractors", MATRICES),
    "switched": (Network(modes=MODES, field=2), "", "evidence"),
    "sat": (
        Network(rules=["x = x*y", "y = x"], field=2, agents=2),
        "depths trees staying_states sync_set_depths garden_of_eden synchronizing_starts",
        "all_cycles",
    ),
}


def applicable(model):
    return {name for name, quantity in QUANTITIES.items() if quantity.applies(model)}


def test_every_algebra_has_a_case():
    assert {name: routes_for(case[0], "both").model.algebra for name, case in CASES.items()} == {
        name: name for name in ALGEBRAS
    }


@pytest.mark.parametrize("name", CASES)
def test_a_route_lacks_only_what_it_is_known_to_lack(name):
    network, lacking, others = CASES[name]
    model, graph, algebra, *_ = routes_for(network, "both")
    assert applicable(model) - algebra.provides == set(lacking.split())
    assert set(others.split()) <= algebra.provides
    assert applicable(model) <= graph.provides
    assert model.branching or "deepest_state" in graph.provides


@pytest.mark.parametrize("name", CASES)
def test_a_route_has_what_it_declares_and_declares_what_it_has(name):
    model, graph, algebra, *_ = routes_for(CASES[name][0], "both")
    engines = [] if model.branching else [CompiledGraph, PeeledGraph]
    for route in (type(graph), type(algebra), *engines):
        assert [result for result in route.provides if not hasattr(route, result)] == []
        assert {result for result in applicable(model) if hasattr(route, result)} <= route.provides


@pytest.mark.parametrize("name", CASES)
def test_each_attribute_asks_for_its_own_quantity(name):
    network = CASES[name][0]
    result, graph = analyze(network, method="graph"), gfgraph.transition_graph(network)
    for quantity in applicable(result.model) - {"attractors"}:
        assert getattr(result, quantity) == getattr(graph, quantity), quantity


@pytest.mark.parametrize("name", ["Analysis", "Orbit", "TransitionGraph", "UnionGraph"])
def test_help_shows_a_docstring_of_its_own_for_each_attribute(name):
    owner = getattr(gfgraph, name)
    shown = pydoc.render_doc(owner, renderer=pydoc.plaintext)
    public = [member for member in dir(owner) if member[0] != "_" and member != "provides"]
    first_lines = [getattr(owner, member).__doc__.splitlines()[0] for member in public]
    assert len(set(first_lines)) == len(public)
    assert [line for line in first_lines if line not in shown] == []


def test_a_linear_network_loads_no_other_algebra():
    code = (
        "import sys, gfgraph; str(gfgraph.analyze(gfgraph.read('example:paper-1')));"
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "gfgraph.algebra.linear" in loaded
    assert [name for name in ("rings", "switching", "sat") if f"algebra.{name}" in loaded] == []
