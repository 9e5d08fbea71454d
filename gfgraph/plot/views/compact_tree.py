"""The compact view's lower half: the tree once, over a table of counts by depth.

The spine is the tree's longest path. Its node at depth k has height `deepest - k`, and equal
heights mean equal subtrees, so every other child is drawn as a stub that names its height.
"""

from __future__ import annotations

import string
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from gfgraph.core.results import Children, Forest
from gfgraph.plot.layout.basin_painter import MIXED
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, numerals, palette
from gfgraph.plot.scene.fonts import Face
from gfgraph.plot.scene.frame import DoesNotFit
from gfgraph.plot.scene.shapes import Marker, Node, Scene, Stroke, Style, label
from gfgraph.plot.scene.text import plain, width_of
from gfgraph.plot.subject import Subject

_MOST_COLUMNS = 8
_MOST_STUBS = 4
_WIDEST_STEP = 90.0
_ROOT = Style(palette.INK, 0.5, palette.INK, role="root")
_NODE = replace(MIXED, width=0.6)
_NAMED_NODE = Style(palette.MUTED, 0.6, palette.grey(0.9), role="subtree")
_EDGE = Style(palette.INK, 0.7, role="spine")
_STUB = Style(palette.MUTED, 0.6, role="stub")
_TWIG = Style(palette.grey(0.65), 0.4, role="twig")


@dataclass(frozen=True)
class _Column:
    """One column of the table, with the x of its centre."""

    depth: int | None
    """The depth that it shows, or None where depths are left out."""
    x: float


def common_tree(subject: Subject) -> Forest | None:
    """Return the description of the trees if every cyclic state has the same one, else None."""
    return subject.analysis.trees if subject.model.uniform_trees else None


def draw_tree(subject: Subject, page: Page) -> tuple[Scene, list[str]]:
    """Return a scene of the tree that hangs on each cyclic state, and sentences for the legend.

    Under the tree is a table of the number of states at each depth; unless all trees are known to
    be alike, there is only the table. The scene lies between x = 0 and the page's width. The
    sentences explain any letters or numbers on the nodes. The analysis must have its `depths`, with
    some transient state. Raises `DoesNotFit` if the counts do not fit the page's width.
    """
    spine = _TreeDiagram(subject, page)
    columns = spine.columns()
    scene = Scene()
    if spine.forest:
        spine.add_tree(scene, columns)
    spine.add_table(scene, columns, scene.box.bottom + 5 if spine.forest else 0)
    if not spine.mixed:
        return scene, []
    if spine.uses_letters(columns):
        return scene, ["Equal letters: equal subtrees."]
    return scene, ["Circles give heights; equal heights, equal subtrees."]


class _TreeDiagram:
    """The drawing of a system's tree along its longest path, and of the table under it."""

    def __init__(self, subject: Subject, page: Page) -> None:
        self.subject, self.page = subject, page
        self.depths = subject.analysis.depths or ()
        self.deepest = len(self.depths) - 1
        self.forest = common_tree(subject)
        self.mixed = self.forest is not None and len(self.children(0)) > 1
        digits = width_of(str(self.deepest), page.small)
        self.diameter = max(10.0, digits + 4.5) if self.mixed else 4.8
        self.names = ["depth", "per tree" if self.forest else "states"]
        if subject.analysis.sync_set_depths is not None:
            self.names.append("in *S*, total" if self.forest else "in *S*")

    def children(self, depth: int) -> Children:
        """Return the children of the node at this depth on the longest path of the tree.

        That is the tree on each cyclic state, which is its root at depth 0. The children come as
        pairs (height of a child's subtree, number of such children), by ascending height, so the
        path goes on through one of the last. It is () for a leaf, or if there is no common tree.
        """
        if self.forest is None:
            return ()
        return self.forest.subtrees[self.deepest - depth] if depth else self.forest.roots[0][0]

    def cells(self, depth: int) -> list[str]:
        """Return the table's column for a depth, as markup: [depth, states, synchronized states].

        The states at that depth are counted in one tree if all cyclic states carry the same, and
        else in the whole graph. The synchronized ones are always counted in the whole graph, and
        that entry is left out if unknown.
        """
        count = self.depths[depth] // (self.depths[0] if self.forest else 1)
        cells = [str(depth), self.subject.numeral(count)]
        if self.subject.analysis.sync_set_depths is not None:
            cells.append(self.subject.numeral(self.subject.analysis.sync_set_depths[depth]))
        return cells

    def uses_letters(self, columns: list[_Column]) -> bool:
        """Return whether subtrees are named by letters, as they are when no depth is left out."""
        return all(column.depth is not None for column in columns)

    def columns(self) -> list[_Column]:
        """Return the columns of the table of counts by depth, from left to right, at most eight.

        Each has its `depth`, and the `x` of its centre in points. If not all depths fit, the first
        and the last few are kept, and one column with the depth None stands for the rest. Raises
        `DoesNotFit` if not even that fits the page's width.
        """
        left = max(width_of(name, self.page.small) for name in self.names) + 5
        for count in range(min(_MOST_COLUMNS, len(self.depths)), 1, -1):
            depths: list[int | None] = list(range(len(self.depths)))
            if count < len(depths):
                kept = max(2, count - 1)
                depths[(kept + 1) // 2 : len(depths) - kept // 2] = [None]
            halves = [self._half_width(depth) for depth in depths]
            steps = [
                max(halves[i] + halves[i + 1] + 3.5, self._least_step(depths[i]))
                for i in range(len(depths) - 1)
            ]
            room = self.page.width - left - halves[0] - halves[-1]
            if sum(steps) <= room:
                steps = _widen_evenly(steps, room - 10 if sum(steps) + 20 < room else room)
                places = accumulate(steps, initial=left + halves[0] + (room - sum(steps)) / 2)
                return [_Column(depth, x) for depth, x in zip(depths, places, strict=True)]
        raise DoesNotFit("its counts do not fit this width")

    def _half_width(self, depth: int | None) -> float:
        """Return half the width of a depth's column, or for None that of the column of dots."""
        cells = ["…"] if depth is None else self.cells(depth)
        return max(self.diameter + 1, *(width_of(cell, self.page.small) for cell in cells)) / 2

    def _least_step(self, depth: int | None) -> float:
        """Return the least distance in points from the column of this depth to the next column.

        It leaves room for the labelled arrows from the children of the tree's node in this column.
        None stands for the column that replaces depths that are left out.
        """
        if depth is None or not self.children(depth):
            return 17
        *stubs, spine = (self._count_width(count) for _, count in self.children(depth))
        room = max(spine + 3, 13) + self.diameter
        if len(stubs) > _MOST_STUBS:
            room = max(room, width_of(f"+ {len(stubs)} kinds", self.page.small) + 6)
        return max([room, *(width + self.diameter + 11 for width in stubs[-_MOST_STUBS:])])

    def _count_width(self, count: int) -> float:
        return width_of(self._multiplicity(count), self.page.small)

    def _multiplicity(self, count: int) -> str:
        return numerals.multiplicity(count, self.subject.scalars)

    def add_tree(self, scene: Scene, columns: list[_Column]) -> None:
        """Add to `scene` the tree that hangs on each cyclic state, which must be the same for all.

        Its longest path runs along y = 0, with a node in each of `columns`, the result of
        `columns()`. A node's other children go below it. Children with equal subtrees are drawn
        once, and their arrow is labelled with their number.
        """
        letters = self.uses_letters(columns)
        nodes = [self._path_node(column, letters) for column in columns]
        for (column, parent), (_, child) in pairwise(zip(columns, nodes, strict=True)):
            if column.depth is None:
                scene.add(arrows.straight(child, parent, _EDGE, 4, "…"))
                continue
            *stubs, (height, count) = self.children(column.depth)
            if not self.mixed:
                _add_twigs(scene, parent.at, child.at, min(count - 1, 4), height > 0)
            times = self._multiplicity(count)
            scene.add(arrows.straight(child, parent, _EDGE, 4, plain(times)))
            at = (parent.at + child.at + parent.size.real / 2 - child.size.real / 2) / 2 - 6.5j
            scene.add(label(times, at, self.page.small, about=("children", column.depth, height)))
            self._add_stubs(scene, parent, column.depth, stubs, child.at.real, letters)
        for column, node in zip(columns, nodes, strict=True):
            self._add_node(scene, node)
            if column.depth is None:
                scene.add(*(Marker("disc", node.at + x, 1.1 + 1.1j, _ROOT) for x in (-3, 0, 3)))

    def _path_node(self, column: _Column, letters: bool) -> Marker:
        """Return the marker at (`column.x`, 0) for the node at `column.depth` on the longest path.

        The tree's root, at depth 0, is a solid disc, and a column whose depth is None gets an
        invisible one. If the root's subtrees differ, any other node is labelled with the height of
        its subtree: as a letter from A for 0 if `letters`, and else as a number.
        """
        if column.depth is None:
            return Marker("disc", column.x, 10 + 10j, Style(), Node("more depths", "", "…"))
        if column.depth == 0:
            return Marker("disc", column.x, 6 + 6j, _ROOT, Node("depth 0", "", "a cyclic state"))
        height = self.deepest - column.depth
        return self._subtree_marker(f"depth {column.depth}", height, column.x, letters)

    def _subtree_marker(self, name: str, height: int, at: complex, letters: bool) -> Marker:
        """Return a disc that stands for a subtree of this height, as the node called `name`.

        Its centre `at` is a complex number x + y * 1j, in points, with y downward. If the subtrees
        under the tree's root differ, its node's text is the height, or if `letters` a letter from A
        for height 0; otherwise it has no text. With `letters` the height must be below 26.
        """
        text = string.ascii_uppercase[height] if letters else str(height)
        node = Node(name, text if self.mixed else "", facts=(("subtree_height", height),))
        style = _NAMED_NODE if self.mixed else _NODE
        return Marker("disc", at, self.diameter * (1 + 1j), style, node)

    def _add_node(self, scene: Scene, marker: Marker) -> None:
        scene.add(marker)
        if marker.node and marker.node.text:
            scene.add(label(marker.node.text, marker.at, self.page.small, about=marker.node.name))

    def _add_stubs(
        self,
        scene: Scene,
        parent: Marker,
        depth: int,
        stubs: list[tuple[int, int]],
        right: float,
        letters: bool,
    ) -> None:
        """Add to `scene` the children of `parent` that are off the tree's longest path, below it.

        `parent` is the marker of that path's node at `depth`. `stubs` holds pairs (height of a
        child's subtree, number of such children), by ascending height. Each pair gets one disc and
        an arrow; of more than four, the three tallest do, and a note counts the rest. `right` is
        the x, in points, of the path's next node. The discs show their heights, as letters from A
        if `letters`.
        """
        most = _MOST_STUBS - 1 if len(stubs) > _MOST_STUBS else _MOST_STUBS
        shown = stubs[::-1][:most]
        x, y = parent.at.real, 2.0
        widest = max((self._count_width(count) for _, count in shown), default=0)
        reach = max(widest + 6, min(26, right - x - self.diameter - 6))
        for height, count in shown:
            y += max(13.5, self.diameter + 2)
            times = self._multiplicity(count)
            at = complex(x + reach + self.diameter / 2, y)
            stub = self._subtree_marker(f"depth {depth + 1}, height {height}", height, at, letters)
            tip = parent.at + (parent.size.imag / 2 + 0.7) * 1j
            corners = (complex(x + reach, y), complex(x, y), tip)
            edge = arrows.edge_between(stub, parent, plain(times))
            scene.add(arrows.elbowed(corners, _STUB, edge))
            above = complex(x + reach / 2 + 1, y - 4.6)
            scene.add(label(times, above, self.page.small, about=("children", depth, height)))
            self._add_node(scene, stub)
        if len(shown) < len(stubs):
            dotted = replace(_STUB, dashes=(0.6, 1.4))
            scene.add(Stroke((complex(x, y), complex(x, y + 11)), dotted))
            text, at = f"+ {len(stubs) - len(shown)} kinds", complex(x + 2.5, y + 11)
            scene.add(label(text, at, self.page.small, "left", about=("more", f"depth {depth}")))

    def add_table(self, scene: Scene, columns: list[_Column], top: float) -> None:
        """Add to `scene` a table of the number of states at each depth, under a rule at y = `top`.

        `columns` is the result of `columns()`, and `top` is in points, with y downward. The rule
        spans the page, and the rows are named at x = 0.
        """
        size = self.page.small
        scene.add(Stroke((top * 1j, complex(self.page.width, top)), Style(palette.EDGE, 0.35)))
        lines = [top + 6.5 + 10 * row for row in range(len(self.names))]
        for name, y in zip(self.names, lines, strict=True):
            scene.add(label(name, y * 1j, size, "left"))
        for column in columns:
            cells = ["…"] * len(lines) if column.depth is None else self.cells(column.depth)
            for row, (cell, y) in enumerate(zip(cells, lines, strict=True)):
                agree = row == 2 and cell not in ("0", "…")
                colour = palette.SYNC if agree else palette.MUTED if row == 2 else palette.INK
                at, about = complex(column.x, y), (self.names[row], column.depth)
                face: Face = "bold" if agree else "roman"
                scene.add(label(cell, at, size, colour=colour, face=face, about=about))


def _widen_evenly(steps: list[float], total: float) -> list[float]:
    """Return the distances `steps`, in points, with the narrowest raised to one common width.

    That width is the largest, up to 90 points, that keeps their sum within `total`. No step
    shrinks.
    """
    floor = _WIDEST_STEP
    while floor > 0 and sum(max(step, floor) for step in steps) > total:
        floor -= 0.25
    return [max(step, floor) for step in steps]


def _add_twigs(
    scene: Scene, parent: complex, child: complex, count: int, have_children: bool
) -> None:
    """Add to the scene `count` small dots for siblings of a tree's node, each joined to the parent.

    They go under the edge between the centres `parent` and `child`, which are complex numbers
    x + y * 1j, in points, with y downward. If the siblings `have_children`, an ellipsis follows
    each.
    """
    ends = [parent + 0.62 * (child - parent) + (4.6 + 3.5 * k) * 1j for k in range(count)]
    scene.add(*(Stroke((parent, end), _TWIG) for end in ends))
    for end in ends:
        scene.add(Marker("disc", end, 2.2 + 2.2j, Style(fill=_TWIG.line)))
        trail = (2.6, 4.2, 5.8) if have_children else ()
        scene.add(*(Marker("disc", end + x, 0.9 + 0.9j, Style(fill=_TWIG.line)) for x in trail))
