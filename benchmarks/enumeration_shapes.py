"""The networks of the enumeration benchmarks, and one timed run in a process of its own.

Usage: python -m benchmarks.enumeration_shapes P MATRIX_AS_JSON
"""

from __future__ import annotations

import json
import sys
from typing import Any

import numpy as np

from benchmarks.harness import best_time
from benchmarks.matrices import dense, jordan
from gfgraph.core.numbers.tables import conway_polynomial
from gfgraph.graph import transition_graph
from gfgraph.models.network import Network

SHAPES = ("invertible", "nilpotent", "mixed", "identity", "one long cycle")


def shaped(shape: str, p: int, size: int) -> np.ndarray:
    """A matrix of this shape with at most two entries a row, as BoolNet needs."""
    if shape == "identity":
        return np.eye(size, dtype=np.int64)
    matrix = jordan([size])
    if shape == "mixed":
        half = size // 2
        matrix[half - 1, half] = 0
        matrix[half:, half:] = shaped("invertible", p, size - half)
    elif shape == "invertible":
        matrix[:, 0] = dense(size, p)[0]
        matrix[-1, 0] = matrix[-1, 0] or 1
    elif shape == "one long cycle":  # a Conway polynomial is primitive
        matrix[:, 0] = -np.array(conway_polynomial(p, size))[1:] % p
    return matrix


def answer_of(found: Any) -> dict[str, Any]:
    """Depths and cycles, as the peers print them."""
    return {"depths": list(found.depths), "cycles": {str(n): c for n, c in found.cycles.items()}}


def timed(network: Network, repeats: int) -> tuple[float, dict[str, Any]]:
    return best_time(lambda: answer_of(transition_graph(network)), repeats)


if __name__ == "__main__":
    seconds, answer = timed(Network(json.loads(sys.argv[2]), field=int(sys.argv[1])), repeats=2)
    print(json.dumps(answer | {"seconds": seconds}))
