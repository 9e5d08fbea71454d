"""Successors, depths and cycles, against NetworkX, BoolNet, SciPy and the speed of memory.

Every answer is compared with a peer's, or with the algebra's where no peer can follow.
"""

from __future__ import annotations

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.enumeration_shapes import SHAPES, answer_of, shaped, timed
from benchmarks.harness import GFGRAPH, Process, Row, best_process, best_time, require_same
from benchmarks.matrices import disguised
from gfgraph.analysis import analyze
from gfgraph.build.examples import example
from gfgraph.models.network import Network

PEERS = Path(__file__).parent / "peers"
LARGE = ((2, 27), (3, 17), (5, 11), (11587, 2))


def run() -> Iterator[Row]:
    yield from against_networkx()
    yield from against_boolnet()
    yield from against_scipy()
    yield from against_memory()
    yield from growth()


def against_networkx() -> Iterator[Row]:
    network, work = example("paper-3"), "The paper's third example"
    peer = _python(PEERS / "networkx_graph.py", 5, 3, network.matrix.tolist())
    seconds, answer = timed(network, repeats=5)
    _require_same_graph(work, answer, peer.json())
    yield Row(f"{work}, in process", seconds, "NetworkX", peer.json()["seconds"], "at least", 500)

    command = [*GFGRAPH, "analyze", "example:paper-3", "--method", "both", "--json"]
    with tempfile.TemporaryDirectory() as no_cache:
        ours = best_process(command, env={"NUMBA_CACHE_DIR": no_cache})
    require_same(work, ours.json()["synchronizes"], peer.json()["synchronizes"])
    work += ", `analyze --method both` as a whole process"
    yield Row(work, ours.seconds, "NetworkX", peer.seconds, "at least", 30)
    yield Row(f"{work}, peak memory", ours.peak_bytes / 1e6, "the limit", 400, "at most", 1, "MB")


def against_boolnet() -> Iterator[Row]:
    """Without the identity, on which BoolNet is too slow to wait for even at 2^14 states."""
    has_boolnet = _has_boolnet()
    for shape in (shape for shape in SHAPES if shape != "identity"):
        work, matrix, peer = f"2^24 states, {shape}, sparse", shaped(shape, 2, 24), None
        seconds, answer = timed(Network(matrix, field=2), repeats=7)
        if has_boolnet:
            rows = ["".join(map(str, row)) for row in matrix.tolist()]
            peer = best_process(["Rscript", str(PEERS / "boolnet.R"), *rows], repeats=1).json()
            _require_same_graph(work, answer, peer)
        yield Row(work, seconds, "BoolNet", peer and peer["seconds"], "at least", 50)


def against_scipy() -> Iterator[Row]:
    for shape in SHAPES:
        work, network = f"2^24 states, {shape}", _dense_network(shape, 2, 24)
        seconds, answer = timed(network, repeats=7)
        peer = _python(PEERS / "scipy_graph.py", network.matrix.tolist()).json()
        _require_same_graph(work, answer, peer)
        yield Row(work, seconds, "SciPy", peer["seconds"], "at least", 30)


def against_memory() -> Iterator[Row]:
    for p, size in LARGE:
        states, gather, peak = p**size, _gather_seconds(p**size), 0
        for shape in SHAPES:
            work, network = f"{p}^{size} states, {shape}", _dense_network(shape, p, size)
            ours = _python("-m", "benchmarks.enumeration_shapes", p, network.matrix.tolist())
            _require_algebra_agrees(work, ours.json(), network)
            peak = max(peak, ours.peak_bytes)
            yield Row(work, ours.json()["seconds"], "one gather", gather, "at most", 2)
        work = f"{p}^{size} states, the process's peak memory a state, worst shape"
        yield Row(work, peak / states, "the limit", 8, "at most", 1, "B")


def growth() -> Iterator[Row]:
    for shape in SHAPES:
        work, nanoseconds = f"Time a state at 2^28, {shape}", []
        for size, repeats in ((28, 2), (24, 5)):
            network = _dense_network(shape, 2, size)
            seconds, answer = timed(network, repeats)
            _require_algebra_agrees(work, answer, network)
            nanoseconds.append(seconds / 2**size * 1e9)
        yield Row(work, nanoseconds[0], "at 2^24", nanoseconds[1], "at most", 2, "ns")


def _dense_network(shape: str, p: int, size: int) -> Network:
    return Network(disguised(shaped(shape, p, size), p), field=p)


def _gather_seconds(size: int) -> float:
    s = np.arange(size, dtype=np.uint32)
    np.random.default_rng(0).shuffle(s)
    return best_time(lambda: s[s], repeats=2)[0]


def _has_boolnet() -> bool:
    command = ["Rscript", "-e", "library(BoolNet)"]
    return bool(shutil.which("Rscript")) and not (
        subprocess.run(command, capture_output=True).returncode
    )


def _python(*arguments: Path | str | int | Sequence[Any]) -> Process:
    words = [json.dumps(a) if isinstance(a, list) else str(a) for a in arguments]
    return best_process([sys.executable, *words], repeats=1)


def _require_same_graph(work: str, ours: dict[str, Any], peers: dict[str, Any]) -> None:
    for key in ("depths", "cycles"):
        require_same(f"{work}, {key}", ours[key], peers[key])


def _require_algebra_agrees(work: str, ours: dict[str, Any], network: Network) -> None:
    _require_same_graph(work, ours, answer_of(analyze(network, method="algebra")))
