"""The rules of the design that no import contract can state."""

import ast
import re
from pathlib import Path

import networkx as nx

PACKAGE = Path(__file__).parent.parent / "gfgraph"
SOURCES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): (
        ast.parse(path.read_text(encoding="utf-8"))
    )
    for path in sorted(PACKAGE.rglob("*.py"))
}
KINDS = {"linear", "affine", "delayed", "periodic", "switched", "nonlinear", "parametric"}
KEYS = {"matrix", "modes", "switching", "delays", "offset", "rules", "ring", "formation"}
MODEL_CLASSES = {
    "FiniteMap",
    "FunctionModel",
    "LinearModel",
    "MultiModeModel",
    "NetworkModel",
    "PeriodicModel",
    "RuleModel",
    "SwitchedModel",
}
# The first two turn a network into the keys of a file and back; the last upgrades old pickles.
TRANSLATORS = ("gfgraph.io.writers.writing", "gfgraph.io.readers", "gfgraph.pickles")


def asks_for_a_kind(node):
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "isinstance":
        return any(getattr(part, "id", "") in MODEL_CLASSES for part in ast.walk(node.args[1]))
    if not isinstance(node, ast.Compare):
        return False
    subject, words = ast.unparse(node.left), {getattr(n, "value", 0) for n in ast.walk(node)}
    owner, _, key = subject.rpartition(".")
    of_a_network = owner.rpartition(".")[2] in ("network", "source", "target")
    return (key == "kind" and bool(words & KINDS)) or (of_a_network and key in KEYS)


def test_the_search_finds_each_way_to_ask():
    for question in ("a.kind == 'switched'", "r.network.modes is None", "isinstance(a, FiniteMap)"):
        assert asks_for_a_kind(ast.parse(question, mode="eval").body)


def test_only_the_models_know_the_kinds_apart():
    found = [
        f"{name}:{node.lineno}"
        for name, tree in SOURCES.items()
        if not name.startswith(("gfgraph.models", *TRANSLATORS))
        for node in ast.walk(tree)
        if asks_for_a_kind(node)
    ]
    assert found == []


def test_no_modules_import_each_other_in_a_circle():
    """Annotations and imports inside functions count. The top only lists the public names."""
    imports = nx.DiGraph()
    for name, tree in SOURCES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and name != "gfgraph":
                for alias in node.names:
                    inner = f"{node.module}.{alias.name}"
                    imports.add_edge(name, inner if inner in SOURCES else node.module)
    assert [group for group in nx.strongly_connected_components(imports) if len(group) > 1] == []


def test_only_the_doors_import_by_name():
    users = {
        name
        for name, tree in SOURCES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call)
        and re.match(r"[\w.]*import_module\(f?.gfgraph", ast.unparse(node))
    }
    assert users == {"gfgraph", "gfgraph.cli.app", "gfgraph.core.display", "gfgraph.pickles"}
