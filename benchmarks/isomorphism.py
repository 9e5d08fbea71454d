"""`isomorphic` on a random map and a copy of it with its states renamed."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np

import gfgraph
from benchmarks.harness import Row, best_time, require_same


def _with_renamed_copy(table: np.ndarray) -> list[np.ndarray]:
    new_name = np.random.default_rng(0).permutation(len(table))
    copy = np.empty_like(table)
    copy[new_name] = new_name[table]
    return [table, copy]


def _enumerate(tables: list[np.ndarray]) -> None:
    for table in tables:
        graph = gfgraph.transition_graph(gfgraph.FiniteMap.from_table(table))
        _ = graph.depths, graph.cycles


def _time_isomorphic(tables: list[np.ndarray]) -> float:
    maps = [gfgraph.FiniteMap.from_table(table) for table in tables]
    seconds, answer = best_time(partial(gfgraph.isomorphic, *maps))
    require_same("whether a map is isomorphic to its copy", answer, True)
    return seconds


def _by_networkx(graphs: list[nx.DiGraph]) -> bool:
    """Run VF2++ with Weisfeiler-Lehman hashes as labels. Without them it takes many minutes."""
    for graph in graphs:
        hashes = nx.weisfeiler_lehman_subgraph_hashes(graph, iterations=30)
        nx.set_node_attributes(graph, {node: each[-1] for node, each in hashes.items()}, "hash")
    return nx.vf2pp_is_isomorphic(*graphs, node_label="hash")


def run() -> Iterator[Row]:
    """Compare with the enumeration at a million states, and with NetworkX at 2,000."""
    generator = np.random.default_rng(1)
    for work, table, target in (
        ("Two random maps of 2^20 states", generator.integers(2**20, size=2**20), 20),
        ("Two tails of a million steps", np.maximum(np.arange(10**6 + 1) - 1, 0), None),
    ):
        tables = _with_renamed_copy(table)
        unit = best_time(partial(_enumerate, tables))[0]
        yield Row(work, _time_isomorphic(tables), "enumerating both", unit, target=target)
    tables = _with_renamed_copy(generator.integers(2000, size=2000))
    graphs = [nx.DiGraph(enumerate(table.tolist())) for table in tables]
    peer, answer = best_time(partial(_by_networkx, graphs))
    require_same("NetworkX's answer", True, answer)
    work = "Two random maps of 2,000 states"
    yield Row(
        work, _time_isomorphic(tables), "NetworkX's VF2++ on hashed nodes", peer, "at least", 100
    )
