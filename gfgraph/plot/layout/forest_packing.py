"""Fit any forest into a rectangle, with straight links that never cross."""

from __future__ import annotations

import cmath
import math

import networkx as nx
import numpy as np

from gfgraph.core.values.arrays import Array

_ROUNDS = 400


def pack_forest(forest: nx.Graph, size: complex, diameter: float, link_length: float) -> Array:
    """Return a position x + yj for each node 0 to n - 1 of a forest, such that no links cross.

    The result is a one-dimensional complex array. The positions lie between 0 and `size`, which is
    width + height * 1j, and all lengths are in points. The forest must have at least one link.
    Nodes are discs of this `diameter`, and `link_length` is the gap wanted between linked ones; in
    too small a rectangle they overlap. Nodes repel nodes and links. None moves far enough in a
    round to reach a link, nor a link to reach a node, so the drawing stays as free of crossings as
    it starts.
    """
    count, (first, last) = len(forest), np.array(forest.edges).T
    places = _initial_positions(forest)
    x, y = ((part - part.min()) / (np.ptp(part) or 1) for part in (places.real, places.imag))
    places = x * size.real + 1j * y * size.imag
    ends = (np.arange(count)[:, None] == first) | (np.arange(count)[:, None] == last)
    speed = np.zeros(count, complex)
    for done in np.linspace(0, 1, _ROUNDS):
        steps = places[last] - places[first]
        between = places[:, None] - places + 1e9 * np.eye(count)
        share = ((places[:, None] - places[first]) / steps).real.clip(0, 1)
        beside = places[:, None] - places[first] - share * steps + 1e9 * ends
        off_links = 2 * _repulsion(beside, 0.5 * diameter + 0.6 * link_length)
        pull = _repulsion(steps, diameter + link_length) * 2 - 0.02 * (1 - done) * steps
        off_nodes = _repulsion(between, diameter + 0.8 * link_length)
        force = off_nodes.sum(axis=1) + off_links.sum(axis=1)
        force += 0.06 * link_length * (1 / between.conj()).sum(axis=1)  # spreads it over the room
        np.add.at(force, first, -pull - (off_links * (1 - share)).sum(axis=0))
        np.add.at(force, last, pull - (off_links * share).sum(axis=0))
        gaps = abs(beside)
        free = np.minimum(gaps.min(axis=1), np.where(ends, gaps.min(axis=0), 1e9).min(axis=1))
        speed = 0.8 * speed + 0.1 * force
        speed *= np.minimum(1, np.minimum(free / 3, 4.2 - 4 * done) / (abs(speed) + 1e-9))
        moved = places + speed
        places = moved.real.clip(0, size.real) + 1j * moved.imag.clip(0, size.imag)
    return places


def _repulsion(offsets: Array, reach: float) -> Array:
    """Return a force along each offset, which is 0 beyond `reach` and grows closer in.

    `offsets` is a complex array of vectors x + yj, and the result has its shape.
    """
    lengths = abs(offsets) + 1e-9
    return offsets / lengths * reach * np.maximum(0, reach / lengths - 1) ** 2


def _initial_positions(forest: nx.Graph) -> Array:
    """Return a position x + yj for each node 0 to n - 1 of a forest, with no links crossing.

    Each subtree gets a wedge of its own, in proportion to its nodes. The result is a
    one-dimensional complex array, at an arbitrary scale. There must be at least two nodes.
    """
    count, tree = len(forest), nx.Graph(forest)
    parts = sorted(nx.connected_components(forest), key=min)
    middles = [min(nx.barycenter(forest.subgraph(part))) for part in parts]
    root = middles[0] if len(parts) == 1 else count
    tree.add_edges_from((root, middle) for middle in middles if middle != root)
    below = nx.bfs_tree(tree, root, sort_neighbors=sorted)
    turn = math.tau / (len(tree) - 1)
    places, starts = {root: 0j}, {root: 0.0}
    for parent, child in nx.bfs_edges(below, root):
        size = 1 + len(nx.descendants(below, child))
        # The slight bend lets a chain fold where it is too long for the room.
        way = starts[parent] + turn * (size / 2 + 0.2 * (-1) ** child)
        places[child] = places[parent] + cmath.rect(math.sqrt(below.degree(parent)), way)
        starts[child] = starts[parent] + turn / 2
        starts[parent] += turn * size
    return np.array([places[node] for node in range(count)])
