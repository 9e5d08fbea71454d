"""Sweeps with the kernels cached: against NetworkX, on two workers, and in memory."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np

from benchmarks.harness import GFGRAPH, Process, Row, best_process, best_time, require_same
from gfgraph.sweeps import sweep

PEER_NETWORKS = 2**14
"""The loop would take a quarter of an hour for a whole sweep, so it is timed on samples."""
TURNS = 4


def run() -> Iterator[Row]:
    yield _against_networkx(5, 3, 1, None, 200)
    yield _against_networkx(2, 3, 2, 10**6, 100)
    yield _against_networkx(3, 2, 2, 10**6, 100)
    few = _command(10**6, 1)
    # Starting takes over a second, whatever the workers, which a short sweep cannot make up.
    for label, samples, target in (("3·10^7", 3 * 10**7, None), ("10^8", 10**8, 1.7)):
        one, two = _command(samples, 1), _command(samples, 2)
        require_same("the result of 2 workers", two.json(), one.json())
        work = f"sweep of {label}, 2 workers"
        yield Row(work, two.seconds, "1 worker", one.seconds, "at least", target)
    peak, small_peak = one.peak_bytes / 10**6, few.peak_bytes / 10**6
    yield Row("memory for a sweep of 10^8", peak, "for 10^6", small_peak, target=1.1, unit="MB")


def _against_networkx(q: int, n: int, m: int, samples: int | None, target: int) -> Row:
    work = partial(sweep, field=q, agents=n, dimension=m, jobs=1)
    drawn = work(samples=PEER_NETWORKS)
    matrices = [drawn.network(number).matrix for number in range(PEER_NETWORKS)]
    ours, peers, synchronizing = math.inf, math.inf, 0
    for turn in range(TURNS):  # in turns, so that a slow spell of the machine hits both
        share = matrices[turn::TURNS]
        seconds, found = best_time(partial(_networkx_loop, share, q, n, m), repeats=1)
        peers, synchronizing = min(peers, seconds / len(share)), synchronizing + found
        seconds, result = best_time(partial(work, samples=samples), repeats=1)
        ours = min(ours, seconds / result.systems)
    require_same("synchronizing networks", drawn.synchronizing, synchronizing)
    require_same("a consistent sweep", result.consistent, True)
    which = f"{'samples' if samples else 'all'} of ({q}, {n}, {m}), 1 worker, for each network"
    return Row(which, ours * 10**6, "a NetworkX loop", peers * 10**6, "at least", target, "µs")


def _networkx_loop(matrices: list[np.ndarray], q: int, n: int, m: int) -> int:
    """The peer gets its matrices ready made, and steps all states in one NumPy product."""
    states = np.array(list(itertools.product(range(q), repeat=n * m)))
    nodes = list(map(tuple, states.tolist()))
    synchronizing = 0
    for matrix in matrices:
        graph = nx.DiGraph()
        graph.add_edges_from(zip(nodes, map(tuple, (states @ matrix.T % q).tolist()), strict=True))
        cycles = list(nx.attracting_components(graph))
        synchronizing += all(x == x[:m] * n for cycle in cycles for x in cycle)
    return synchronizing


def _command(samples: int, jobs: int) -> Process:
    size = ("--field=3", "--agents=2", "--dimension=2")
    command = (*GFGRAPH, "sweep", *size, f"--samples={samples}", f"--jobs={jobs}", "--json")
    return best_process(command, repeats=1)
