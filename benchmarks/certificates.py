"""Whole runs of `analyze` past enumeration: the cost of the checks, and large sparse networks."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.io import mmwrite
from scipy.sparse import coo_matrix

from benchmarks.harness import GFGRAPH, Process, Row, best_process, require_same
from benchmarks.matrices import FLINT, dense, flint_characteristic

_PRIME = 5
_AGENTS = 5_000


def tree(reach: int = _AGENTS) -> np.ndarray:
    """Return the links of a tree in which each agent hears one of the `reach` before it.

    The first row has the listeners and the second the speakers. The root hears itself.
    """
    agents = np.arange(_AGENTS)
    parents = np.random.default_rng(0).integers(np.maximum(agents - reach, 0), agents.clip(1))
    return np.stack([agents, parents])


def strongly_connected() -> np.ndarray:
    """Return the links of a tree whose root hears every leaf, and as many random links."""
    links = tree()
    leaves = np.setdiff1d(*links)
    others = np.random.default_rng(2).integers(_AGENTS, size=links.shape)
    return np.hstack([links, [np.zeros_like(leaves), leaves], others])


def weighted(links: np.ndarray, self_loops: bool = False, largest: int = _PRIME - 1) -> coo_matrix:
    """Return the matrix with random weights from 1 to `largest`, and its agents shuffled.

    With `self_loops`, four agents in five also give their own state such a weight.
    """
    chance = np.random.default_rng(1)
    if self_loops:
        own = np.flatnonzero(chance.integers(5, size=_AGENTS))
        links = np.hstack([links, [own, own]])
    links = chance.permutation(_AGENTS)[np.unique(links, axis=1)]
    weights = chance.integers(1, largest + 1, links.shape[1])
    return coo_matrix((weights, tuple(links)), shape=(_AGENTS, _AGENTS))


def _analyze(matrix: np.ndarray | coo_matrix, *flags: str, repeats: int = 1) -> Process:
    """Time the whole command on a file of the matrix, with its text output."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "network.mtx")
        mmwrite(path, matrix)
        command = [*GFGRAPH, "analyze", str(path), "--field", str(_PRIME), *flags]
        return best_process(command, repeats)


def _checked(matrix: np.ndarray | coo_matrix, *flags: str, repeats: int = 1) -> Process:
    """Return what `_analyze` does, and stop unless a certificate was checked."""
    done = _analyze(matrix, *flags, repeats=repeats)
    is_checked = "(a certificate)" in done.output and "dim C_A" in done.output
    require_same("whether a certificate was checked", is_checked, True)
    return done


def run() -> Iterator[Row]:
    # With the default budget, both sides would spend the same 5 s on failing to factor 5^d - 1.
    for size, target, repeats in ((200, 1.5, 3), (1_000, 3, 1)):
        matrix = dense(size, _PRIME)
        checked = _checked(matrix, "--budget", "0", repeats=repeats)
        alone = _analyze(matrix, "--budget", "0", "--method", "algebra", repeats=repeats)
        work = f"`analyze --budget 0` with the checks, dense, N = {size:,}"
        yield Row(work, checked.seconds, "`--method algebra`", alone.seconds, target=target)
    unit, peer = flint_characteristic(1_000, _PRIME)[0], f"{FLINT}, N = 1,000"
    for shape, network in (
        ("a tree that follows its root", weighted(tree(), largest=1)),
        ("a tree with random weights", weighted(tree())),
        ("a tree with self-loops", weighted(tree(), self_loops=True)),
        ("a deep tree with self-loops", weighted(tree(reach=100), self_loops=True)),
    ):
        done = _checked(network)
        work = f"`analyze` of {shape}, {_AGENTS:,} agents"
        yield Row(work, done.seconds, peer, unit, target=15)
        yield Row(f"{work}, peak memory", done.peak_bytes / 1e9, "2 GB", 2, target=1, unit="GB")
    # Its vectors are dense, so that on a slow machine the check needs more than the default budget.
    done = _checked(weighted(tree(reach=1), self_loops=True), "--budget", "60")
    yield Row(f"`analyze` of a path with self-loops, {_AGENTS:,} agents", done.seconds, peer, unit)
    work = f"`analyze` of a sparse, strongly connected network, {_AGENTS:,} agents"
    yield Row(work, _checked(weighted(strongly_connected())).seconds, peer, unit, target=100)
