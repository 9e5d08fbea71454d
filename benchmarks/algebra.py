"""The algebra on thousands of agents, against FLINT and GAP."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import gfgraph
from benchmarks.harness import Row, best_time, require_same
from benchmarks.matrices import FLINT, dense, disguised, flint_characteristic, jordan

_GAP = """
A := ImmutableMatrix(GF({prime}), {matrix} * One(GF({prime})));;
start := NanosecondsSinceEpoch();;
P := CharacteristicPolynomial(A);;
Print(NanosecondsSinceEpoch() - start, " ");
for c in Reversed(CoefficientsOfUnivariatePolynomial(P)) do Print(IntFFE(c), " "); od;
"""


def _gap_seconds(size: int, prime: int) -> float | None:
    if shutil.which("gap") is None:
        return None
    program = _GAP.format(prime=prime, matrix=dense(size, prime).tolist())
    done = subprocess.run(["gap", "-q", "-A"], input=program, capture_output=True, text=True)
    nanoseconds, *coefficients = map(int, done.stdout.replace("\\\n", "").split())
    require_same("GAP's polynomial", flint_characteristic(size, prime)[1], tuple(coefficients))
    return nanoseconds / 1e9


def _shapes(size: int, prime: int) -> dict[str, tuple[np.ndarray, int, int | None]]:
    """Each with its number of agents, and its greatest depth if that is known."""
    steps = list(range(1, int((2 * size) ** 0.5) - 1))
    steps.append(size - sum(steps))
    repeated = np.kron(np.eye(size // 50, dtype=np.int64), dense(50, prime))
    twins = np.kron([[1, 0], [1, 0]], dense(size // 2, prime))
    return {
        "dense": (dense(size, prime), size, None),
        "one nilpotent chain": (disguised(jordan([size]), prime), size, size),
        "chains of every length": (disguised(jordan(steps), prime), size, max(steps)),
        "identity": (np.eye(size, dtype=np.int64), size, 0),
        "repeated factors": (disguised(repeated, prime), size, None),
        "dense, m = N/2": (dense(size, prime), 2, None),
        "synchronizing, m = N/2": (twins, 2, None),
        "dense, m = N": (dense(size, prime), 1, None),
    }


def _verdict(network: gfgraph.Network) -> bool | None:
    return gfgraph.analyze(network, method="algebra").synchronizes


def _all_but_the_census(network: gfgraph.Network) -> gfgraph.Analysis:
    result = gfgraph.analyze(network, method="algebra")
    algebra: Any = result.algebra
    for name in (
        *("synchronizes", "consensus", "synchronization_time", "consensus_value", "witness"),
        *("cyclic_states", "depths", "sync_set_depths", "trees", "final_clusters"),
    ):
        getattr(result, name)
    for name in ("characteristic_polynomial", "f_A", "d", "W1", "Q", "P_Q", "theorem2"):
        getattr(algebra, name)
    return result


def _rows(size: int, prime: int) -> Iterator[Row]:
    unit, polynomial = flint_characteristic(size, prime)
    where = f"N = {size:,}, GF({prime})"
    verdicts, wholes = {}, {}
    for shape, (matrix, agents, depth) in _shapes(size, prime).items():
        network = gfgraph.Network(matrix, field=prime, agents=agents)
        verdicts[shape], verdict = best_time(partial(_verdict, network))
        wholes[shape], result = best_time(partial(_all_but_the_census, network), repeats=1)
        require_same(f"Theorem 2 on {shape}", verdict, result.algebra.theorem2)
        if depth is not None:
            require_same(f"the depth of {shape}", result.max_depth, depth)
        if shape == "dense":
            require_same("P_A", result.algebra.characteristic_polynomial, polynomial)
    yield Row(f"Verdict, {where}, dense", verdicts["dense"], FLINT, unit, target=0.5)
    gap = _gap_seconds(size, prime)
    yield Row(f"Verdict, {where}, dense", verdicts["dense"], "GAP's", gap)
    for work, times, of_flint, of_gap in (
        ("Verdict", verdicts, 0.5, 1),
        ("All but the cycle counts", wholes, 5, 5),
    ):
        shape = max(times, key=times.__getitem__)
        slowest = f"{work}, {where}, slowest shape ({shape})"
        yield Row(slowest, times[shape], FLINT, unit, target=of_flint)
        if (size, prime) == (2000, 2):
            yield Row(slowest, times[shape], "GAP's", gap, target=of_gap)


def run() -> Iterator[Row]:
    for size in (1000, 2000):
        for prime in (2, 5):
            yield from _rows(size, prime)
