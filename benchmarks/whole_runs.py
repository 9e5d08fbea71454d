"""Whole runs of `analyze`: a small one, and those that need the census of a huge system."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import gfgraph
from benchmarks.harness import GFGRAPH, START_UP, Row, best_process, require_same

_PEER = "importing NumPy, NetworkX and pyplot"


def _xorshift64() -> np.ndarray:
    """Marsaglia's shifts 13, 7 and 17, which give the full period."""
    one = np.eye(64, dtype=np.int64)
    left13, right7, left17 = (one + np.eye(64, k=k, dtype=np.int64) for k in (13, -7, 17))
    return left17 @ right7 @ left13 % 2


def _lfsr168() -> np.ndarray:
    """The taps 168, 166, 153 and 151, which give the full period."""
    matrix = np.eye(168, k=1, dtype=np.int64)
    matrix[-1, [0, 166, 153, 151]] = 1
    return matrix


def _rule90(cells: int) -> np.ndarray:
    shift = np.roll(np.eye(cells, dtype=np.int64), 1, axis=1)
    return (shift + shift.T) % 2


def _census(matrix: np.ndarray, repeats: int) -> tuple[float, dict[int, int]]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "system.toml")
        gfgraph.write(gfgraph.Network(matrix, field=2), path)
        command = [*GFGRAPH, "analyze", str(path), "--method", "algebra", "--json"]
        done = best_process(command, repeats)
    cycles = {int(length): int(count) for length, count in done.json()["cycles"].items()}
    on_cycles = sum(length * count for length, count in cycles.items())
    require_same("the states on cycles", on_cycles, int(done.json()["cyclic_states"]))
    return done.seconds, cycles


def _start_up(yardstick: float) -> Row:
    with tempfile.TemporaryDirectory() as no_cache:
        done = best_process(
            [*GFGRAPH, "analyze", "example:paper-1"], 5, {"NUMBA_CACHE_DIR": no_cache}
        )
    return Row(
        "`analyze example:paper-1`, no Numba cache", done.seconds, _PEER, yardstick, target=2
    )


def run() -> Iterator[Row]:
    yardstick = best_process(START_UP, 5).seconds
    yield _start_up(yardstick)
    for name, matrix in (("64-bit xorshift", _xorshift64()), ("168-bit LFSR", _lfsr168())):
        seconds, cycles = _census(matrix, 3)
        require_same(name, cycles, {1: 1, 2 ** len(matrix) - 1: 1})
        yield Row(f"Cycle counts of a {name}", seconds, _PEER, yardstick, target=3)
    rings = {cells: _census(_rule90(cells), 1) for cells in range(1, 101)}
    require_same("the longest cycle on 37 cells (OEIS A085587)", max(rings[37][1]), 87_381)
    cells = max(rings, key=lambda cells: rings[cells][0])
    work = f"Cycle counts of rule 90, slowest ring of 1 to 100 cells ({cells})"
    yield Row(work, rings[cells][0], _PEER, yardstick, target=3)
