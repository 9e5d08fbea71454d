"""The exact expected time under random switching, for five agents over GF(3) with four modes."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import gfgraph
from benchmarks.harness import GFGRAPH, Row, best_process, require_same

_LIST = ["1/10", "1/5", "3/10", "2/5"]
_TABLE = [_LIST[k:] + _LIST[:k] for k in range(4)]


def _gossip() -> list[np.ndarray]:
    """Return four modes, in each of which one agent of a path is copied by its neighbours."""
    heard = ([0, 0, 2, 3, 4], [1, 1, 1, 3, 4], [0, 2, 2, 2, 4], [0, 1, 3, 3, 3])
    return [np.eye(5, dtype=int)[sources] for sources in heard]


def _dense() -> list[np.ndarray]:
    """Return four random modes, of which one is singular. No state but 0 stays in S."""
    modes = list(np.random.default_rng(0).integers(3, size=(4, 5, 5)))
    modes[0][:, 0] = 0
    return modes


def run() -> Iterator[Row]:
    """Yield a row for a usual case, and one in which nothing makes the equations fewer."""
    yardstick = best_process([*GFGRAPH, "analyze", "example:paper-1"]).seconds
    cases = {"gossip": (_gossip(), _LIST), "dense modes and a Markov chain": (_dense(), _TABLE)}
    for name, (modes, probabilities) in cases.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "system.toml")
            gfgraph.write(gfgraph.Network(modes=modes, field=3, probabilities=probabilities), path)
            done = best_process([*GFGRAPH, "analyze", str(path), "--json"])
        checks = {check["name"]: check["graph"] for check in done.json()["checks"]}
        require_same(name, done.json()["expected_time"] or "none", checks["expected_time"])
        work = f"Expected time of five agents over GF(3), four modes: {name}"
        yield Row(work, done.seconds, "`analyze example:paper-1`", yardstick, target=10)
