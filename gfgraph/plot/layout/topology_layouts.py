"""Node positions for a graph of agents: a line, a circle, layers, or what Graphviz finds."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, permutations

import networkx as nx
import numpy as np

from gfgraph.plot.layout.forest_packing import pack_forest
from gfgraph.plot.layout.graphviz import INCH, Pair, Placement, layout_dot, place_nodes
from gfgraph.plot.layout.link_routing import clearing_factor, crossings, pairwise_offsets
from gfgraph.plot.layout.radial import TOP, lay_out_basins

_FEW = 6
_LONGEST_ROW = 40


@dataclass(frozen=True)
class TopologyLayouts:
    """The layouts of one graph of agents.

    Each placement is as tight as can be read, and whoever draws it may enlarge it.
    """

    graph: nx.DiGraph
    """The graph, on the nodes 0 to n - 1 and without loops."""
    box: complex
    """The size of a node in points, as width + height * 1j."""
    gap: float
    """The least length of a link, in points."""
    seconds: float
    """The time limit for each run of Graphviz."""

    @cached_property
    def pairs(self) -> list[Pair]:
        """The pairs of linked nodes, sorted, with a two-way link listed once."""
        return sorted((a, b) for a, b in self.graph.edges if a < b or not self.graph.has_edge(b, a))

    @cached_property
    def is_forest(self) -> bool:
        """Whether the graph has links, and no cycle even when their directions are ignored."""
        return bool(self.pairs) and nx.is_forest(self._undirected)

    @cached_property
    def _undirected(self) -> nx.Graph:
        return self.graph.to_undirected()

    def placements(self, width: float) -> Iterator[Placement]:
        """Yield candidate node positions for the topology, least cluttered first.

        A path is folded into rows of at most `width` points. The graph must have a node. Graphviz
        may be run, and `DoesNotFit` is raised if it crashes or takes too long.
        """
        plain, count = self._undirected, len(self.graph)
        degrees = sorted(degree for _, degree in plain.degree)
        connected = nx.is_connected(plain)
        if degrees[-1] <= 2 and connected and len(self.pairs) < count:
            yield self._path_placement(width)
        elif degrees[0] == degrees[-1] == 2 and connected:
            yield self.circle(list(nx.dfs_preorder_nodes(plain, 0)))
        elif self.is_forest:
            yield from self._forest_placements(star=degrees[-1] == count - 1)
        else:
            yield from sorted(self._general_placements(), key=self._clutter)

    def packings(self, size: complex) -> Iterator[Placement]:
        """Yield ever taller placements of a forest within `size`, which is width + height * 1j.

        The size is in points, and bounds the nodes' centres. There are at most three placements,
        and none if the width or the height is not positive. Nodes may overlap in them, which
        `is_roomy` tells. Nodes with long names are packed as discs, and the result is stretched.
        The graph must be a forest with a link.
        """
        if size.real <= 0 or size.imag <= 0:
            return
        stretch = (self.box.real + self.gap) / (self.box.imag + self.gap)
        area = len(self.graph) * (self.box.imag + self.gap) ** 2 * stretch
        width = min(size.real, 2 * math.sqrt(area))
        for height in sorted({min(size.imag, k * area / width) for k in (1.5, 2.2, 3.2)}):
            unstretched = complex(width / stretch, height)
            at = pack_forest(self._undirected, unstretched, self.box.imag, self.gap)
            at = at.real * stretch + 1j * at.imag
            yield Placement(at.tolist())

    def is_roomy(self, placement: Placement) -> bool:
        """Return whether no nodes touch in this placement, and each link has space for its head.

        Nodes must be 1.5 points apart, and linked ones 6. The graph must have a link.
        """
        places = placement.places
        steps = np.array([places[a] - places[b] for a, b in self.pairs], complex)
        straight = self.box.real - self.box.imag

        def least_gap(offsets: np.ndarray) -> float:
            across = np.maximum(0, abs(offsets.real) - straight)
            return float(np.hypot(across, offsets.imag).min()) - self.box.imag

        return least_gap(pairwise_offsets(places)) >= 1.5 and least_gap(steps) >= 6

    def circle(self, order: Sequence[int]) -> Placement:
        """Return the nodes evenly spaced on the least circle about 0 that they and the links fit.

        `order` must list each of the nodes 0 to n - 1 once. They run clockwise from the top, or if
        there are two or four from half a step before it. The result lists positions by node.
        """
        count = len(order)
        first = TOP - math.pi / count if count in (2, 4) else TOP
        places = {node: cmath.rect(1, first + k * math.tau / count) for k, node in enumerate(order)}
        return self.tightened([places[node] for node in range(count)])

    def tightened(self, places: Sequence[complex]) -> Placement:
        """Return these node positions, scaled to be as close as the nodes and their links allow.

        `places` holds x + yj for the nodes 0 to n - 1, at any scale, and linked nodes must not
        coincide. They are scaled about 0, up or down, and the result is in points.
        """
        steps = np.array([places[a] - places[b] for a, b in self.pairs], complex)
        rims = [self.box.imag + (self.box.real - self.box.imag) * abs(s.real / s) for s in steps]
        factor = max(
            clearing_factor(pairwise_offsets(places), self.box + 4 + 4j),
            *((rim + self.gap) / abs(step) for rim, step in zip(rims, steps, strict=True)),
            0,
        )
        return Placement(places).times(factor)

    def by_graphviz(self, program: str) -> Iterator[Placement]:
        """Yield a Graphviz program's placements: for "dot" downward and then sideways, else one.

        For "neato" it is the best of five starts, by crossings and then by size. Raises
        `DoesNotFit` if Graphviz crashes or takes over `self.seconds`.
        """
        links = [f"{a} -> {b}" for a, b in self.pairs]
        count, step = len(self.graph), (self.box.real + self.gap) / INCH
        if program == "dot":
            settings = f"splines=true; nodesep=0.2; ranksep={self.gap / INCH:.3f}; rankdir="
            graphs = tuple(layout_dot(count, self.box, settings + d, links) for d in ("TB", "LR"))
            yield from place_nodes(graphs, program, self.seconds)
            return
        settings = f"edge [len={step:.2f}]; ranksep={step:.2f}; mindist=0.2; pack=16; start="
        starts = range(1, 6 if program == "neato" else 2)  # stress has local minima
        graphs = tuple(layout_dot(count, self.box, f"{settings}{k}", links) for k in starts)
        found = [self._upright(one.places) for one in place_nodes(graphs, program, self.seconds)]
        yield min(found, key=lambda one: (crossings(one, self.pairs), round(_diameter(one.places))))

    def _clutter(self, placement: Placement) -> float:
        """Return a score for how tangled a placement is, where lower reads better.

        It is the number of crossings, plus 0.5 for each bent link. In a graph without directed
        cycles, bent links come from layers, which show its order; if there are any, 1.5 is
        subtracted instead.
        """
        bends = len(placement.waypoints) / 2
        penalty = -1.5 if self._is_acyclic and bends else bends / 2
        return crossings(placement, self.pairs) + penalty

    @cached_property
    def _is_acyclic(self) -> bool:
        return bool(self.pairs) and nx.is_directed_acyclic_graph(self.graph)

    def _general_placements(self) -> Iterator[Placement]:
        """Yield placements of a graph that is no path, ring or forest, the preferred first.

        A graph without directed cycles starts with dot's layers. Then comes a circle, in the order
        with the fewest crossings if there are at most six nodes. If that has crossings, and the
        graph has over four nodes and a density under 0.7, neato's layout follows, and dot's if not
        yet given. Raises `DoesNotFit` if Graphviz fails.
        """
        count = len(self.graph)
        if self._is_acyclic:
            yield from self.by_graphviz("dot")
        rests = permutations(range(1, count)) if count <= _FEW else [tuple(range(1, count))]
        circles = (self.circle((0, *rest)) for rest in rests)
        yield (circle := min(circles, key=lambda found: crossings(found, self.pairs)))
        if count > 4 and crossings(circle, self.pairs) and nx.density(self._undirected) < 0.7:
            yield from self.by_graphviz("neato")
            if not self._is_acyclic:
                yield from self.by_graphviz("dot")

    def _path_placement(self, width: float) -> Placement:
        """Return a path graph laid from left to right, winding back in rows of at most `width`.

        The graph must be one path when directions are ignored, and `width` is in points. A row
        holds at most 40 nodes, and at least two are allowed however narrow it is. The path starts
        at the end that has fewer incoming links.
        """
        ends = [node for node, degree in self._undirected.degree if degree < 2]
        first = min(ends, key=lambda node: (self.graph.in_degree(node), node))
        step = self.box + self.gap * (1 + 1j)
        most = min(_LONGEST_ROW, max(2, int((width - self.box.real) // step.real) + 1))
        columns = math.ceil(len(self.graph) / math.ceil(len(self.graph) / most))
        places = {}
        for k, node in enumerate(nx.dfs_preorder_nodes(self._undirected, first)):
            row, column = divmod(k, columns)
            column = columns - 1 - column if row % 2 else column
            places[node] = complex(column * step.real, row * (step.imag + 8))
        return Placement([places[node] for node in sorted(places)])

    def _forest_placements(self, star: bool) -> Iterator[Placement]:
        """Yield placements of a forest, best first: layers down, layers sideways, rings, neato.

        The graph must be a forest. `star` says that one node is linked to all others; two
        placements with spokes about that node then replace the first layers and the rings. Rings,
        which need a single tree, and neato's layout are yielded only if no links cross. Raises
        `DoesNotFit` if Graphviz fails.
        """
        parts = sorted(nx.connected_components(self._undirected), key=min)
        roots = [self._root(part) for part in parts]
        if not star:
            yield self._in_layers(roots, downward=True)
            yield self._in_layers(roots, downward=False)
        if star:
            degree = self._undirected.degree
            _, *rim = sorted(self._undirected, key=lambda node: (-degree(node), node))
            for gap in (math.tau / len(rim), 0.3 * math.tau):  # the wider, for the hub's loop
                turn = (math.tau - gap) / (len(rim) - 1)
                first = TOP + gap / 2 if gap > 1.01 * turn else TOP
                spokes = {node: cmath.rect(1, first + k * turn) for k, node in enumerate(rim)}
                yield self.tightened([spokes.get(node, 0j) for node in range(len(rim) + 1)])
        elif len(roots) == 1:
            parents = dict(nx.bfs_predecessors(self._undirected, roots[0]))
            (basin,) = lay_out_basins({roots[0]: roots[0], **parents})
            places = basin.positions(range(basin.depth + 1))
            rings = self.tightened([places[node] for node in sorted(places)])
            if not crossings(rings, self.pairs):
                yield rings
        yield self._in_layers(roots, downward=False, looseness=0.3)
        stress = self.by_graphviz("neato")
        yield from (found for found in stress if not crossings(found, self.pairs))

    def _root(self, part: set[int]) -> int:
        """Return the root for a tree: its only source, else its only sink, else a centre.

        `part` holds the nodes of one connected component, which has no cycle even when directions
        are ignored. A centre is a node whose greatest distance to the others is least.
        """
        for degree in (self.graph.in_degree, self.graph.out_degree):
            ends = [node for node in part if not degree(node)]
            if len(ends) == 1:
                return ends[0]
        return min(nx.center(self._undirected.subgraph(part)))

    def _in_layers(self, roots: list[int], downward: bool, looseness: float = 1) -> Placement:
        """Return a forest in layers from these roots, running downward or else to the right.

        Leaves lie side by side, and each other node over the middle of its children. A `looseness`
        under 1 narrows the gaps. `roots` must hold one node of each tree.
        """
        breadth, length = (self.box.real, self.box.imag)[:: 1 if downward else -1]
        across: dict[int, float] = {}
        depths: dict[int, int] = {}
        leaves = 0
        for root in roots:
            tree = nx.bfs_tree(self._undirected, root, sort_neighbors=sorted)
            depths |= nx.shortest_path_length(tree, root)
            for node in nx.dfs_postorder_nodes(tree, root):
                below = [across[child] for child in tree[node]] or [leaves]
                across[node] = (below[0] + below[-1]) / 2
                leaves += not tree[node]
        spacing = breadth + 0.5 * looseness * self.gap
        steps = [0.0] + [length + self.gap] * max(depths.values())
        for a, b in self.pairs:  # a link must be steep enough to clear the siblings that it passes
            depth = max(depths[a], depths[b])
            steps[depth] = max(steps[depth], 0.4 * looseness * abs(across[a] - across[b]) * spacing)
        levels = list(accumulate(steps))
        places = [(across[node] * spacing, levels[depths[node]]) for node in sorted(across)]
        return Placement([complex(*place[:: 1 if downward else -1]) for place in places])

    def _upright(self, places: Sequence[complex]) -> Placement:
        """Return node positions turned and mirrored so that links run along the axes, as in a grid.

        `places` holds x + yj for the nodes 0 to n - 1, and linked nodes must not coincide. Of the
        eight ways to do so, it takes the one in which the nodes' numbers rise most downward and to
        the right. The result is snapped to a square lattice if it is near one, and scaled to be as
        small, in points, as the nodes and their links allow.
        """
        points = np.array(places) - np.mean(places)
        steps = np.array([points[a] - points[b] for a, b in self.pairs], complex)
        points *= cmath.rect(1, -cmath.phase(((steps / abs(steps)) ** 4).sum()) / 4)
        choices = [side * 1j**k for side in (points, points.conj()) for k in range(4)]
        ranks = np.arange(len(points))
        best = max(choices, key=lambda p: round(float(ranks @ (2 * p.imag + p.real)), 3))
        spacing = abs(steps).mean() if len(steps) else 0
        return self.tightened(_snap_to_lattice(best, spacing).tolist())


def _snap_to_lattice(points: np.ndarray, step: float) -> np.ndarray:
    """Return the points as integer lattice points if each is near its own, and else unchanged.

    `points` is a one-dimensional complex array of x + yj, and `step` the spacing of a square
    lattice through the first, or 0 to leave them unchanged. Snapped points are counted in steps
    from the first, so their scale and origin change. Near means within 0.3 steps. Neato leaves a
    grid slightly bowed.
    """
    if not step:
        return points
    cells = (points - points[0]) / step
    snapped = np.round(cells)
    near = abs(cells - snapped).max() < 0.3 and len(set(snapped.tolist())) == len(points)
    return snapped if near else points


def _diameter(places: Sequence[complex]) -> float:
    """Return the greatest distance between two of the points."""
    return float(abs(pairwise_offsets(places)).max(initial=0))
