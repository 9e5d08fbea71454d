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


def tree(agents: int, reach: int, diagonal: bool) -> coo_matrix:
    """Return a tree with random weights, in which each agent hears one of the `reach` before it.

    With `diagonal`, each agent also gives its own state a random weight. Agents are then shuffled.
    """
    chance, children = np.random.default_rng(0), np.arange(1, agents)
    parents = chance.integers(np.maximum(children - reach, 0), children)
    own = np.arange(agents if diagonal else 1)
    return _shuffled(np.concatenate([children, own]), np.concatenate([parents, own]), agents)


def strongly_connected(agents: int) -> coo_matrix:
    """Return a ring with random weights, in which each agent also hears two random others."""
    listeners = np.arange(agents)
    others = np.random.default_rng(0).integers(agents, size=2 * agents)
    return _shuffled(np.tile(listeners, 3), np.concatenate([np.roll(listeners, 1), others]), agents)


def _shuffled(listeners: np.ndarray, speakers: np.ndarray, agents: int) -> coo_matrix:
    """Return the matrix with random weights on these links, and with the agents renumbered."""
    chance = np.random.default_rng(1)
    links = chance.permutation(agents)[np.unique([listeners, speakers], axis=1)]
    weights = chance.integers(1, _PRIME, links.shape[1])
    return coo_matrix((weights, tuple(links)), shape=(agents, agents))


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
    require_same("the algebra ran alone", "ran alone" in done.output, False)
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
    for shape, reach, diagonal in (
        ("a random tree", _AGENTS, False),
        ("a random tree with self-loops", _AGENTS, True),
        ("a deep tree with self-loops", 100, True),
    ):
        done = _checked(tree(_AGENTS, reach, diagonal))
        work = f"`analyze` of {shape}, {_AGENTS:,} agents"
        yield Row(work, done.seconds, peer, unit, target=15)
        yield Row(f"{work}, peak memory", done.peak_bytes / 1e9, "2 GB", 2, target=1, unit="GB")
    work = f"`analyze` of a sparse, strongly connected network, {_AGENTS:,} agents"
    yield Row(work, _checked(strongly_connected(_AGENTS)).seconds, peer, unit, target=100)
