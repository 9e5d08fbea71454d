"""Reachability, observability and the starts that synchronize, for 500 agents with m = 2."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

import gfgraph
from benchmarks.harness import Row, best_time, require_same
from benchmarks.matrices import FLINT, dense, flint_characteristic

_AGENTS, _SIZE, _PRIME, _RATIO = 500, 1_000, 5, 10


def _quantities(network: gfgraph.Network) -> tuple[object, ...]:
    """Analyse a network, and read all that is said of its inputs, outputs and starts."""
    result = gfgraph.analyze(network)
    return (
        result.controllability_index,
        result.observability_index,
        result.synchronizing_starts,
        result.synchronizing_set,
    )


def run() -> Iterator[Row]:
    """Yield a row for a dense network, and two for a chain of double integrators."""
    peer, _ = flint_characteristic(_SIZE, _PRIME)
    units = np.eye(_SIZE, dtype=int)
    chain = np.kron(np.eye(_AGENTS, dtype=int), [[1, 1], [0, 1]])
    chain += np.kron(np.eye(_AGENTS, k=-1, dtype=int), [[0, 0], [1, 0]])
    cases = {
        "dense, one input and output": (dense(_SIZE, _PRIME), units[:, [1]], units[[-2]], None),
        "a chain, led from its head": (chain, units[:, [1]], units[[-2]], (_SIZE, _SIZE)),
        "half a chain, with 250 inputs": (chain, units[:, 501::2], units[:500:2], (2, 2)),
    }
    for name, (matrix, inputs, outputs, indices) in cases.items():
        network = gfgraph.Network(
            matrix, field=_PRIME, agents=_AGENTS, inputs=inputs, outputs=outputs
        )
        seconds, found = best_time(partial(_quantities, network), repeats=2)
        if indices:
            require_same("the two indices", found[:2], indices)
        work = f"Inputs, outputs and synchronizing starts, 500 agents, m = 2: {name}"
        yield Row(work, seconds, FLINT, peer, target=_RATIO)
