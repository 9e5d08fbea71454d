"""Designs and random networks against one characteristic polynomial in FLINT."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import flint
import networkx as nx
import numpy as np

from benchmarks.harness import GFGRAPH, Row, best_process, best_time, require_same
from gfgraph import Network
from gfgraph.build.feedback import design_feedback
from gfgraph.build.sampling import random_network
from gfgraph.build.topology_design import design_topology

FIELD, AGENTS = 5, 500
PEER = "FLINT's characteristic polynomial, 1,000 x 1,000"


def run() -> Iterator[Row]:
    chance = np.random.default_rng(0)
    dense = flint.nmod_mat(chance.integers(FIELD, size=(1_000, 1_000)).tolist(), FIELD)
    peer, _ = best_time(dense.charpoly)
    yield _long_path(peer)
    graphs = {
        "a one-way ring": nx.cycle_graph(AGENTS, nx.DiGraph),
        "a dense random graph": nx.gnp_random_graph(AGENTS, 0.5, seed=0, directed=True),
    }
    for name, graph in graphs.items():
        seconds, design = best_time(partial(design_topology, graph, field=FIELD, dimension=2))
        # Every agent of these two graphs is as central as any other.
        require_same(name, design.analysis.synchronization_time, nx.eccentricity(graph, 0))
        yield Row(f"design for {name} of 500 agents, m = 2", seconds, PEER, peer, target=10)
    for inputs in (1, 50):
        matrix, b = (chance.integers(FIELD, size=(AGENTS, width)) for width in (AGENTS, inputs))
        seconds, _ = best_time(partial(design_feedback, Network(matrix, field=FIELD, inputs=b)))
        yield Row(f"gain for 500 dense agents, B of width {inputs}", seconds, PEER, peer, target=10)
    draw = partial(random_network, field=FIELD, agents=AGENTS, dimension=2, kind="sync", seed=0)
    yield Row("random synchronizing network, 500 agents, m = 2", best_time(draw)[0], PEER, peer)


def _long_path(peer: float) -> Row:
    """The whole command, from reading the links to writing the closed loop."""
    with tempfile.TemporaryDirectory() as folder:
        links, loop = Path(folder, "path.edges"), Path(folder, "loop.toml")
        links.write_text("".join(f"{i} {i + 1}\n{i + 1} {i}\n" for i in range(1, 5_000)))
        flags = "--field", str(FIELD), "-o", str(loop), "--json"
        done = best_process([*GFGRAPH, "design", str(links), *flags], repeats=2)
    require_same("the path's radius", done.json()["synchronization_time"], 2_500)
    return Row("`design` on a path of 5,000 agents, whole run", done.seconds, PEER, peer, target=30)
