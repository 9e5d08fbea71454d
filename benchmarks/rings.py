"""The census mod 2^32, against that of the same matrix over GF(2)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

import gfgraph
from benchmarks.harness import Row, best_time, require_same
from benchmarks.matrices import dense
from gfgraph.algebra.rings.route import RingMap
from gfgraph.core.numbers.field import Ring
from gfgraph.core.results import CycleCounts
from gfgraph.models.system import AgreementGoal, MatrixSystem

_SIZE, _MODULUS, _SEEDS = 100, 2**32, 5
_RATIO, _ALWAYS_ENOUGH_SECONDS = 10, 5.0


def _on_ring(matrix: np.ndarray, modulus: int) -> CycleCounts:
    agreement = AgreementGoal(_SIZE, 1, _SIZE)
    return RingMap(MatrixSystem(Ring(modulus), (matrix % modulus,), None, agreement), 60).cycles


def _on_field(matrix: np.ndarray) -> CycleCounts | None:
    return gfgraph.analyze(gfgraph.Network(matrix % 2, field=2), method="algebra").cycles


def run() -> Iterator[Row]:
    for seed in range(_SEEDS):
        matrix = dense(_SIZE, _MODULUS, seed)
        seconds, _ = best_time(partial(_on_ring, matrix, _MODULUS))
        peers, census = best_time(partial(_on_field, matrix))
        require_same("the census mod 2", _on_ring(matrix, 2), census)
        work = f"Cycle counts, N = 100, mod 2^32, seed {seed} (10 times the peer, or 5 s)"
        target = max(_RATIO, round(_ALWAYS_ENOUGH_SECONDS / peers))
        yield Row(work, seconds, "the same matrix over GF(2)", peers, target=target)
