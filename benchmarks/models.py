"""Delays and switching on hundreds of agents, and whole runs on small switched networks."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import gfgraph
from benchmarks.harness import GFGRAPH, Row, best_process, best_time, require_same
from benchmarks.matrices import FLINT, dense, disguised, flint_characteristic

_AGENTS, _PRIME = 200, 5


def _verdicts(network: gfgraph.Network) -> bool | None:
    result = gfgraph.analyze(network)
    return (result.synchronizes, result.consensus, result.synchronization_time)[0]


def _deadline(network: gfgraph.Network) -> bool | None:
    return gfgraph.analyze(network).synchronizes_with_deadline


def _one_way(seed: int) -> np.ndarray:
    """Strictly triangular with no zero beside the diagonal, so it takes N steps to die."""
    return np.triu(dense(_AGENTS, _PRIME, seed), k=2) + np.eye(_AGENTS, k=1, dtype=np.int64)


def _every_sequence(network: gfgraph.Network) -> tuple[bool | None, bool | None]:
    result = gfgraph.analyze(network, budget=600)
    return result.synchronizes_with_deadline, result.synchronizes


def _resetting(agents: int) -> gfgraph.Network:
    """Double integrators that average those before them. Mode 3 resets the first."""
    modes = []
    for seed, keeps in enumerate((1, 1, 0)):
        links = np.tril(dense(agents, 7, seed), k=-1)
        links[:, 0] += 1 - links.sum(axis=1)
        links[0, 0] = keeps
        modes.append(np.kron(links, [[1, 1], [0, 1]]) % 7)
    return gfgraph.Network(modes=modes, field=7, agents=agents)


def _relay(agents: int) -> gfgraph.Network:
    """An error goes round all followers' coordinates, each link in one of three modes."""
    size = 2 * agents
    modes = np.zeros((3, size, size), dtype=np.int64)
    modes[:, range(size), np.arange(size) % 2] = 1
    for here, mode in enumerate(dense(size, 3)[0, 2:], 2):
        there = here + 1 if here + 1 < size else 2
        modes[mode, there, [here, here % 2]] += 1, -1
    return gfgraph.Network(modes=list(modes % 7), field=7, agents=agents)


def _small_cases() -> Iterator[tuple[str, gfgraph.Network, dict[str, Any]]]:
    over_3 = partial(gfgraph.Network, field=3)
    yield "resets, 7^20 states", _resetting(10), {"synchronizes": True}
    yield "a witness of 18 modes, 7^20 states", _relay(10), {"synchronizes": False}
    yield "at rest", over_3(modes=["1 0; 1 0", "0 1; 0 1"]), {"consensus": True}
    yield "never at rest", over_3(modes=["1 0; 1 0", "0 2; 0 2"]), {"consensus": False}
    late = [[[0, 0, 0], [a, 0, 0], [0, b, 0]] for a in (0, 1) for b in (0, 1)]
    delayed = over_3(modes=["1 0 0; 1 0 0; 0 1 0"] * 4, delays=late)
    yield "varying delays", delayed, {"consensus": True, "synchronization_time": 4}
    formation = over_3("1 0 0; 1 0 0; 0 1 0", offset=[0, 2, 1], formation=[0, 2, 0])
    yield "a formation", formation, {"consensus": True, "synchronization_time": 2}


def _whole_runs() -> Iterator[Row]:
    unit = best_process([*GFGRAPH, "analyze", "example:paper-1"]).seconds
    for name, network, expected in _small_cases():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "system.toml")
            gfgraph.write(network, path)
            done = best_process([*GFGRAPH, "analyze", str(path), "--json"])
        require_same(name, {key: done.json()[key] for key in expected}, expected)
        yield Row(f"`analyze`, {name}", done.seconds, "`analyze example:paper-1`", unit, target=3)


def run() -> Iterator[Row]:
    unit, peer = flint_characteristic(1000, _PRIME)[0], f"{FLINT}, N = 1,000"
    network = partial(gfgraph.Network, field=_PRIME)
    delays = dense(_AGENTS, 4, seed=9)
    for shape, matrix in (("dense", dense(_AGENTS, _PRIME)), ("one long chain", _one_way(0))):
        seconds, verdict = best_time(partial(_verdicts, network(matrix, delays=delays)))
        require_same(f"the verdict of {shape}", verdict, shape != "dense")
        yield Row(f"Verdicts, 200 agents, delays up to 3, {shape}", seconds, peer, unit, target=10)
    for shape, modes in (
        ("dense", [dense(_AGENTS, _PRIME, seed) for seed in range(4)]),
        ("one long chain", [disguised(_one_way(seed), _PRIME) for seed in range(4)]),
    ):
        seconds, verdict = best_time(partial(_deadline, network(modes=modes)))
        require_same(f"the deadline of {shape}", verdict, shape != "dense")
        yield Row(f"Deadline test, 200 agents, 4 modes, {shape}", seconds, peer, unit, target=10)
    seconds, verdicts = best_time(partial(_every_sequence, _resetting(100)))
    require_same("the verdicts with resets", verdicts, (False, True))
    yield Row("Every sequence, 100 agents, m = 2, 3 modes, resets", seconds, peer, unit, target=30)
    yield from _whole_runs()
