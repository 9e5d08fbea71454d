"""Remake the gallery: `python figures/make.py [FOLDER]`."""

import sys
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from PIL import Image

import gfgraph
from gfgraph import Network
from gfgraph.plot.layout.graphviz_process import run_graphviz

Figures = dict[str, tuple[Network, dict[str, Any]]]


def weighted(graph: nx.Graph, name: str) -> Network:
    """Return the graph as a network over GF(7), with weights 1 to 6 that are equal both ways."""
    hears = nx.to_numpy_array(graph, sorted(graph), dtype=int).T
    ranks = np.arange(len(graph))
    return Network(hears * (np.add.outer(ranks, ranks) % 6 + 1), field=7, name=name)


def paper_figures() -> Figures:
    """Return the gallery's figures of the paper's three examples."""
    paper = {number: gfgraph.read(f"example:paper-{number}") for number in (1, 2, 3)}
    return {
        **{
            f"paper-{number}-{name}.png": (network, {"view": view})
            for number, network in paper.items()
            for name, view in (("response", "response"), ("graph", "auto"))
        },
        "paper-1-circo.png": (paper[1], {"layout": "circo"}),
        "paper-2-dot.png": (paper[2], {"layout": "dot", "view": "compact"}),
        "paper-3-neato.png": (paper[3], {"layout": "neato", "view": "compact"}),
        "paper-1-collapse.gif": (paper[1], {"view": "collapse", "dpi": 110}),
        "paper-3-basin.png": (paper[3], {"view": "basin"}),
        "paper-3-depths.png": (paper[3], {"view": "depths"}),
    }


def network_figures() -> Figures:
    """Return the gallery's figures of small networks and of topologies."""
    small = gfgraph.read("example:small-sync")
    four = [[2, 3, 0, 1], [1, 4, 1, 0], [2, 2, 3, 4], [0, 3, 1, 2]]
    modes = [
        [[1, 0, 0], [1, 0, 0], [0, 1, 0]],
        [[0, 1, 0], [0, 1, 0], [2, 0, 2]],
        [[0, 0, 1], [2, 2, 0], [0, 0, 1]],
    ]
    topologies = {
        "tree": weighted(nx.balanced_tree(2, 3, nx.DiGraph), "A tree"),
        "grid": weighted(nx.grid_2d_graph(4, 4), "A grid"),
        "ring": weighted(nx.cycle_graph(20), "A ring"),
        "weights": Network(four, field=5),
    }
    return {
        "small-sync.png": (small, {}),
        "small-sync.tex": (small, {}),
        "small-sync-graphviz.dot": (small, {"layout": "dot", "labels": "vector"}),
        "small-sync-dark.png": (small, {"theme": "dark", "dpi": 120}),
        "gf4.png": (Network([[1, 3], [1, 3]], field=4), {}),
        "three-modes.png": (Network(modes=modes, field=3), {}),
        **{f"topology-{name}.png": (n, {"view": "topology"}) for name, n in topologies.items()},
    }


def map_figures() -> Figures:
    """Return the gallery's figures of the cat map, two automata and a gene network."""
    genes = gfgraph.read("example:genes")
    cat = Network([[2, 1], [1, 1]], field=11, name="The cat map mod 11")
    return {
        "cat-map.png": (cat, {"width": "column"}),
        "rule-30.png": (gfgraph.read("rule:30:12"), {"width": 12}),
        "rule-150.png": (gfgraph.read("rule:150:64"), {"view": "spacetime"}),
        "genes-graph.png": (genes, {"width": "column"}),
        "genes-attractors.png": (genes, {"view": "attractors"}),
        "genes-topology.png": (genes, {"view": "topology"}),
    }


def figures() -> Figures:
    """Map each file's name to its network and the options of `save`."""
    return paper_figures() | network_figures() | map_figures()


def in_few_colours(picture: Image.Image) -> Image.Image:
    """Return the picture with a palette of at most 64 colours, which makes its file smaller.

    The commonest colours stay exact, or a pale blue would merge with the greys of the text.
    """
    pixels = np.asarray(picture.convert("RGB"), int)
    colours, where, counts = np.unique(
        pixels @ [2**16, 2**8, 1], return_inverse=True, return_counts=True
    )
    colours = colours[:, None] >> [16, 8, 0] & 255
    spread = picture.convert("RGB").quantize(48, Image.Quantize.MAXCOVERAGE).getpalette() or []
    kept = np.concatenate([colours[np.argsort(-counts)[:16]], np.reshape(spread, (-1, 3))[:48]])
    nearest = ((colours[:, None] - kept) ** 2).sum(axis=2).argmin(axis=1).astype(np.uint8)
    few = Image.fromarray(nearest[where].reshape(pixels.shape[:2]))
    few.putpalette(kept.ravel().tolist())
    return few


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent
    for file, (network, options) in figures().items():
        view = gfgraph.plot.save(network, folder / file, **{"dpi": 190} | options)
        if file.endswith(".png"):  # few colours keep the repository small
            in_few_colours(Image.open(folder / file)).save(folder / file, optimize=True)
        print(f"{file}: the {view} view")
    dot = folder / "small-sync-graphviz.dot"
    svg = run_graphviz(dot.read_text("utf-8"), "nop2", "svg")
    dot.with_suffix(".svg").write_bytes(svg.replace(b",Times", b",Times,serif"))
