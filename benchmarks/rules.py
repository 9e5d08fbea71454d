"""Random networks, against BoolNet's exhaustive and SAT searches. Neither times reading."""

from __future__ import annotations

import tempfile
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import gfgraph
from benchmarks.enumeration import PEERS, _has_boolnet
from benchmarks.harness import Row, best_process, best_time, require_same

_SEEDS = range(1, 6)
"""Seed 6 gives networks of 50 and of 60 genes that BoolNet does not finish in reasonable time."""


def _by_boolnet(path: Path, *arguments: int | str) -> Any:
    command = ["Rscript", str(PEERS / "boolnet_rules.R"), str(path), *map(str, arguments)]
    return best_process(command, repeats=1).json()


def _enumerated(network: gfgraph.Network) -> tuple[list[tuple[int, int | None]], list[int]]:
    result = gfgraph.analyze(network, method="graph", attractors=10_000)
    return sorted((a.length, a.basin) for a in result.attractors), list(result.depths)


def _searched(network: gfgraph.Network) -> Any:
    return gfgraph.analyze(network, method="algebra", budget=60).cycles


def run() -> Iterator[Row]:
    if not _has_boolnet():
        yield Row("Boolean networks, which BoolNet has to make", 0, "BoolNet", None)
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "network.bnet"
        for inputs in (2, 3, 5):
            work = f"Cycles, basins and depths of 24 genes, {inputs} inputs each"
            peer = _by_boolnet(path, 24, inputs, 1, "exhaustive")
            seconds, answer = best_time(partial(_enumerated, gfgraph.read(path)), repeats=5)
            cycles = sorted(zip(peer["lengths"], peer["basins"], strict=True))
            require_same(work, answer, (cycles, peer["depths"]))
            yield Row(work, seconds, "BoolNet", peer["seconds"], "at least", 10)
        for genes in (40, 50, 60):
            rows = []
            for seed in _SEEDS:
                work = f"Cycles of {genes} genes by SAT, the worst ratio of {len(_SEEDS)} networks"
                peer = _by_boolnet(path, genes, 2, seed, "sat.exhaustive")
                seconds, cycles = best_time(partial(_searched, gfgraph.read(path)))
                require_same(work, cycles, Counter(peer["lengths"]))
                rows.append(Row(work, seconds, "BoolNet", peer["seconds"], target=3))
            yield max(rows, key=lambda row: row.ours / row.peers)
