"""Numba renews a kernel's cache only when its own file changes, so it may use nothing borrowed."""

import ast
from pathlib import Path

import gfgraph

COMPILERS = {"kernel", "helper", "kernel_helper", "intrinsic"}


def borrowed_names(source):
    """The names from other gfgraph modules that compiled code uses, directly or as a constant."""
    tree = ast.parse(source)
    borrowed = {
        alias.asname or alias.name
        for node in tree.body
        if isinstance(node, ast.ImportFrom) and node.module.startswith("gfgraph")
        for alias in node.names
    }

    def used(nodes):
        return {n.id for node in nodes for n in ast.walk(node) if isinstance(n, ast.Name)}

    found = set()
    for node in tree.body:
        if isinstance(node, ast.Assign) and used([node.value]) & borrowed:
            borrowed |= used(node.targets)
        elif isinstance(node, ast.FunctionDef) and used(node.decorator_list) & COMPILERS:
            found |= used(node.body) & borrowed
    return found


def test_the_search_finds_a_borrowed_helper_and_constant():
    source = "from gfgraph.a import f, B, Array\nC = 2 * B\n@kernel\ndef g(x: Array): f(x, C)"
    assert borrowed_names(source) == {"f", "C"}


def test_no_kernel_uses_code_from_another_file():
    sources = {path: path.read_text("utf-8") for path in Path(gfgraph.__path__[0]).rglob("*.py")}
    found = {path: borrowed_names(text) for path, text in sources.items() if "\n@kernel" in text}
    assert len(found) >= 5
    assert {path: names for path, names in found.items() if names} == {}
