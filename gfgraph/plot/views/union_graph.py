"""The union graph of a network under arbitrary switching, with each edge marked by its mode.

It has no single cycle to set in the middle, so Graphviz places the states and routes the edges.
Where they would tangle, each mode gets a panel of its own.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from gfgraph.models.markov_chain import ModeChain
from gfgraph.plot.layout import link_routing
from gfgraph.plot.layout.graphviz import INCH, Pair, Placement, layout_dot, place_nodes
from gfgraph.plot.layout.graphviz_painters import make_painters
from gfgraph.plot.layout.link_routing import Link, clearing_factor, crossings, pairwise_offsets
from gfgraph.plot.layout.radial import lay_out_basins
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import DoesNotFit, Frame, LegendKey, break_into_rows, paragraph
from gfgraph.plot.scene.row_layout import arrange_in_rows
from gfgraph.plot.scene.shapes import Scene, Stroke, Style, box_around, label
from gfgraph.plot.subject import StateInfo, Subject
from gfgraph.plot.views.candidate import Candidate, layout_suffix

_MOST_STATES = 128
_MOST_SPARE_LINKS = 54
"""Links beyond one a state make crossings: past this, a tangle that takes Graphviz minutes."""
_MOST_CROSSINGS = 30
_LONGEST_WITNESS = 24
_MODES = tuple(
    Style(colour, 0.65, dashes=dashes, role=f"mode {number}")
    for number, (colour, dashes) in enumerate(
        [
            (palette.MUTED, ()),
            (palette.ACCENTS[0], (2.8, 1.3)),
            (palette.ACCENTS[1], (1.1, 1.0)),
            (palette.ACCENTS[2], (4, 1.2, 0.7, 1.2)),
            (palette.ACCENTS[3], (6, 2)),
            (palette.INK, (3, 1, 0.7, 1, 0.7, 1)),
        ],
        1,
    )
)
"""No mode takes the colour of S, or that of the cycles outside it."""
_EVERY_MODE = Style(palette.INK, 1.2, role="every mode")
_WITNESS = Style(palette.CYCLE_TINT, 4.6, role="witness")


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield the ways to draw the transitions of all modes of a network under arbitrary switching.

    In order, they are one labelled graph with few crossings, a panel for each mode (not for DOT),
    one labelled graph however tangled, and dots. With `labels="none"` there is only the last.
    Raises `DoesNotFit` for more than 128 states or more than six modes.
    """
    if subject.space.size > _MOST_STATES:
        raise DoesNotFit(f"its union graph has {subject.size_in_words}, and {_MOST_STATES} fit")
    if len(subject.graph.successors) > len(_MODES):
        raise DoesNotFit(f"only {len(_MODES)} modes can be told apart by their dashes")
    union, summary = _UnionFigure(subject), "the union graph" + layout_suffix(subject)
    if subject.request.labels != "none":
        untangled = partial(union.draw_together, True, _MOST_CROSSINGS)
        yield Candidate(f"{summary}, labelled", untangled, True)
        if not subject.needs_graph:
            yield Candidate(f"{summary}, mode by mode, labelled", union.draw_by_mode, True)
        yield Candidate(f"{summary}, labelled", partial(union.draw_together, True, None), True)
    yield Candidate(summary, partial(union.draw_together, False, None))


@dataclass(frozen=True)
class _UnionFigure:
    """The figure of the union graph of a network under arbitrary switching."""

    subject: Subject

    @cached_property
    def infos(self) -> list[StateInfo]:
        """The facts of each state, by its index."""
        return [self.subject.state_info_at(index) for index in range(self.subject.graph.size)]

    @cached_property
    def links(self) -> list[Link]:
        """A link from each state index to its successor under each mode.

        Its `remark` is the mode's number from 1, as text. Where there are several modes and all
        give the same successor, one link with the remark "all" replaces them.
        """
        table, modes = self.subject.graph.successors, defaultdict(list)
        for state, successors in enumerate(table.T.tolist()):
            for mode, successor in enumerate(successors):
                modes[state, successor].append(mode)
        links = []
        for ends, own in modes.items():
            if len(own) == len(table) > 1:
                links.append(Link(*ends, _EVERY_MODE, "all"))
            else:
                links += [Link(*ends, _MODES[mode], str(mode + 1)) for mode in own]
        return links

    @cached_property
    def pairs(self) -> list[Pair]:
        """The pairs of different states that a link joins, sorted, once for both directions."""
        joined = {frozenset(link[:2]): link[:2] for link in reversed(self.links)}
        return sorted((a, b) for a, b in joined.values() if a != b)

    @cached_property
    def parts(self) -> list[set[int]]:
        """The state indices of each connected part of the graph, in the order of their least."""
        import networkx as nx

        return sorted(nx.connected_components(nx.Graph(link[:2] for link in self.links)), key=min)

    @cached_property
    def witness(self) -> list[tuple[int, int]]:
        """The (state index, mode from 0) at each step of a cycle that does not stay synchronized.

        Each mode takes its state to the next, and the last back to the first. The list is empty if
        there is no such cycle.
        """
        graph, steps = self.subject.graph, []
        # The analysis has the witness that the text names.
        if witness := graph.witness and (self.subject.analysis.witness or graph.witness):
            state = graph.index_of(witness.state)
            for mode in witness.modes or ():
                steps.append((state, mode))
                state = int(graph.successors[mode, state])
        return steps

    def draw_together(self, labelled: bool, most_crossings: int | None, page: Page) -> Scene:
        """Return the transitions of all modes in one graph, with its title and legend.

        States are boxes if `labelled`, and else dots. A layout with over `most_crossings` crossings
        is passed over; None allows any number. Raises `DoesNotFit` if no layout fits the page, and
        at once if the linked pairs outnumber the states by more than 54.
        """
        if (count := len(self.pairs)) > (most := len(self.infos) + _MOST_SPARE_LINKS):
            raise DoesNotFit(
                f"its union graph joins {count} pairs of states, and past {most} it tangles"
            )
        styles = {link.remark: link.style for link in self.links}
        frame, size = self._frame(labelled), page.small if labelled else None
        for mode in sorted(styles):
            meaning = "every mode" if mode == "all" else f"mode {mode}"
            frame.keys.append(marks.arrow_key(styles[mode], meaning))
        box = marks.box_size(self.infos, page.small) if labelled else None
        strip = self._draw_witness(box, page, frame)
        height = frame.inside(page).height - (strip.box.height + 8 if strip.labels else 0)
        for crossed, placement in self._placements(box or 8 + 8j, page.width - 50):
            extent = box_around(placement.places)
            across = (page.width - 50) / max(1, extent.width)
            room = min(across, (height - 40) / max(1, extent.height))
            if room < 0.75 or (most_crossings is not None and crossed > most_crossings):
                continue
            for factor in dict.fromkeys((max(1, min(1.25, room)), 1)):
                try:
                    body = self._draw_placement(placement.times(factor), box, size)
                except DoesNotFit:
                    continue
                if body.box.width <= page.width and body.box.height <= height:
                    return frame.around(_stacked([body, strip], 8), page)
        raise DoesNotFit("its union graph does not fit this width")

    def draw_by_mode(self, page: Page) -> Scene:
        """Return a figure with each mode's transition graph in a panel, with title and legend.

        The panels are stacked, and their states labelled. Any cycle that does not stay synchronized
        follows as a row of states, if it has at most 24 steps. Raises `DoesNotFit` if they do not
        fit the page.
        """
        frame, box = self._frame(True), marks.box_size(self.infos, page.small)
        frame.hints.append("Each panel has every state, and its step under one mode.")
        frame.hints.append("The marks count cycles that mix the modes.")
        strip = self._draw_witness(box, page, frame)
        modes = range(len(self.subject.graph.successors))
        for tight in (False, True) if page.is_widest else (False,):
            panels = [self._draw_mode(mode, box, page, tight) for mode in modes]
            body = _stacked([*panels, strip], 9)
            if body.box.width <= page.width + 1 and body.box.height <= frame.inside(page).height:
                return frame.around(body, page)
        raise DoesNotFit("its union graph does not fit this width")

    def _placements(self, box: complex, width: float) -> list[tuple[int, Placement]]:
        """Return (number of edge crossings, node positions) for each Graphviz layout, fewest first.

        `box` is the size of a node in points, as the complex number width + height * 1j. If the
        graph is disconnected, its parts are set in rows of at most `width` points, and ties go to
        the least tall layout. Raises `DoesNotFit` if Graphviz fails or runs out of time.
        """
        request, count = self.subject.request, len(self.infos)
        step = (box.real + 24) / INCH
        apart_and_routed = 'splines=true; overlap=vpsc; sep="+9"'
        plans = {
            "dot": [
                f"splines=true; rankdir={way}; nodesep={gap}; ranksep=0.32"
                for way, gap in (("LR", 0.24), ("TB", 0.2), ("LR", 0.08))
            ],
            "neato": [f"{apart_and_routed}; edge [len={step:.2f}]; start={k}" for k in range(1, 7)],
            "twopi": [f"{apart_and_routed}; ranksep={step:.2f}"],
            "circo": ["splines=true; mindist=0.25"],
        }
        automatic = ["dot", "neato"] if count <= 32 else ["dot"]
        links, found = [f"{a} -> {b}" for a, b in self.pairs], []
        for program in automatic if request.layout == "radial" else [request.layout]:
            graphs = tuple(layout_dot(count, box, f"{p}; pack=24", links) for p in plans[program])
            found += place_nodes(graphs, program, request.time_limit)
        factors = [clearing_factor(pairwise_offsets(one.places), box + 3 + 3j) for one in found]
        found = [one.times(max(1, factor)) for one, factor in zip(found, factors, strict=True)]
        if len(self.parts) > 1:
            found = [_in_rows(one, self.parts, width, box + 20 + 24j) for one in found]
            found.sort(key=lambda one: box_around(one.places).height)
        scored = [(crossings(one, self.pairs), one) for one in found]
        return sorted(scored, key=lambda pair: pair[0])

    def _draw_placement(
        self, placement: Placement, box: complex | None, font_size: float | None
    ) -> Scene:
        """Return the transitions of all modes at this placement, without title or legend.

        A pale band lies under the arrows of `self.witness`, a cycle that does not stay
        synchronized. The placement holds each state's centre, by index, as a complex number x + y *
        1j, in points, with y downward. `box` is the size of a label in points, as the complex
        number width + height * 1j. It and `font_size` are None for dots. Raises `DoesNotFit` if the
        links cannot be routed.
        """
        places, scene = placement.places, Scene()
        markers = [marks.marker(info, at, box) for info, at in zip(self.infos, places, strict=True)]
        strokes = link_routing.route_links(markers, self.links, placement.waypoints)
        taken = {(state, name) for state, mode in self.witness for name in (str(mode + 1), "all")}
        for link, stroke in strokes.items():
            if (link.source, link.remark) in taken:
                scene.add(_witness_band(stroke))
        scene.add(*strokes.values())
        marks.add_states(scene, list(zip(self.infos, markers, strict=True)), font_size)
        return scene

    def _draw_mode(self, mode: int, box: complex, page: Page, tight: bool) -> Scene:
        """Return a scene of the transition graph of one mode, from 0, headed "Mode 1" for 0.

        `box` is the size of a state's label in points, as the complex number width + height * 1j. A
        cycle without transient states runs round a rectangle if it has over 10 states. `tight`
        saves space: it lowers that number to 3, and sets the states of other basins closer.
        """
        successor = dict(enumerate(self.subject.graph.successors[mode].tolist()))
        infos = dict(enumerate(self.infos))
        basins = sorted(lay_out_basins(successor), key=lambda basin: -len(basin.angle))
        parts = [
            _rectangular_cycle([infos[state] for state in painter.basin.cycle], box, page)
            if len(painter.basin.cycle) > (3 if tight else 10) and not painter.basin.depth
            else painter.fit_labels(box, page)(1 if tight else 1.1)
            for painter in make_painters(basins, infos, self.subject.request, box)
        ]
        drawn = arrange_in_rows(parts, [[]] * len(parts), page.width)
        taken = {infos[state].name for state, own in self.witness if own == mode}
        scene = Scene(labels=[text for text in drawn.labels if text.about])
        for shape in drawn.shapes:  # without the rings, since a state has no depth here
            if isinstance(shape, Stroke) and shape.edge:
                edge = replace(shape.edge, remark=str(mode + 1))
                if edge.source in taken:
                    scene.shapes.insert(0, _witness_band(shape))
                scene.add(replace(shape, style=_MODES[mode], edge=edge))
            elif not isinstance(shape, Stroke):
                scene.add(shape)
        return _with_heading(scene, f"Mode {mode + 1}", page)

    def _draw_witness(self, box: complex | None, page: Page, frame: Frame) -> Scene:
        """Return `self.witness`, a cycle that does not stay synchronized, drawn as rows of states.

        `box` is the size of a label in points, as the complex number width + height * 1j. If it is
        None or the cycle has over 24 steps, the scene is empty, and a sentence that lists the modes
        is added to `frame.hints`. If there is no such cycle, the scene is empty too.
        """
        scene, steps = Scene(), self.witness
        if not steps or box is None or len(steps) > _LONGEST_WITNESS:
            modes = ", ".join(str(mode + 1) for _, mode in steps[:_LONGEST_WITNESS])
            more = ", …" if len(steps) > _LONGEST_WITNESS else ""
            if steps:
                frame.hints.append(f"The witness takes the modes {modes}{more}.")
            return scene
        pitch = box.real + 24
        columns = max(1, int((page.width - box.real) // pitch))
        for first in range(0, len(steps), columns):
            row = [*steps, steps[0]][first : first + columns + 1]
            y = first // columns * (box.imag + 10) * 1j
            infos = [replace(self.infos[state], highlighted=False) for state, _ in row]
            boxes = [marks.boxed(info, k * pitch + y, box) for k, info in enumerate(infos)]
            boxes = [marks.without_node(marker) for marker in boxes]
            for (_, mode), ends in zip(row, pairwise(boxes), strict=False):
                arrow = arrows.straight(*ends, _MODES[mode])
                number = label(str(mode + 1), ends[0].at + pitch / 2 - 6.5j, page.small)
                scene.add(_witness_band(arrow), arrow, number)
            marks.add_states(scene, list(zip(infos, boxes, strict=True)), page.small)
        scene.labels = [replace(text, about=("witness",)) for text in scene.labels]
        return _with_heading(scene, "The witness, a cycle of modes that does not stay in *S*", page)

    def _frame(self, labelled: bool) -> Frame:
        """Return the title and legend, with keys for states as boxes if `labelled`, else as dots.

        There is also a key for the band that marks any cycle that does not stay synchronized. The
        caller adds the keys for the modes.
        """
        subject, frame = self.subject, self.subject.frame()
        frame.keys = marks.state_keys(self.infos, subject.sync_set_meaning, labelled)
        if self.witness:
            frame.keys.append(LegendKey((Stroke((0j, 17 + 0j), _WITNESS),), "the witness"))
        frame.hints = subject.label_hints() if labelled else []
        if caution := ModeChain(subject.model).caution:
            frame.caveats.append(caution)
        return frame


def _in_rows(placement: Placement, parts: list[set[int]], width: float, gap: complex) -> Placement:
    """Return the placement with its connected `parts` moved into centred rows of at most `width`.

    Each part is a set of state indices. Positions are complex numbers x + y * 1j, in points, with y
    downward. `gap` is the least distance in points between the centres of states of two parts, as
    across + down * 1j. A low result is stretched in height, by a factor of up to 1.6.
    """
    places, waypoints = placement.places, placement.waypoints
    boxes = []
    for part in parts:
        bends = (point for (a, _), points in waypoints.items() if a in part for point in points)
        boxes.append(box_around([*(places[state] for state in part), *bends]))
    shifts: dict[int, complex] = {}
    y = 0.0
    for row in break_into_rows([box.width for box in boxes], width, gap.real):
        x = -sum(boxes[k].width + gap.real for k in row) / 2
        for k in row:
            shifts |= dict.fromkeys(parts[k], complex(x - boxes[k].left, y - boxes[k].top))
            x += boxes[k].width + gap.real
        y += max(boxes[k].height for k in row) + gap.imag
    stretch = max(1, min(1.6, width / 3 / y))  # a low figure can spare its loops more room

    def moved(point: complex, state: int) -> complex:
        point += shifts[state]
        return complex(point.real, stretch * point.imag)

    return Placement(
        [moved(place, state) for state, place in enumerate(places)],
        {pair: [moved(at, pair[0]) for at in points] for pair, points in waypoints.items()},
    )


def _rectangular_cycle(cycle: list[StateInfo], box: complex, page: Page) -> Scene:
    """Return a cycle's labelled states and its arrows, round a rectangle centred on the origin.

    `cycle` holds four or more states in order. `box` is the size of a label in points, as the
    complex number width + height * 1j. This takes far less space than a circle.
    """
    pitch, scene = box + 12 + 11j, Scene()
    columns = max(2, min((len(cycle) + 1) // 2, int((page.width + 10) // pitch.real)))
    rows = (len(cycle) + 1) // 2 - columns + 2
    half = [*range(columns), *(columns - 1 + 1j * row for row in range(1, rows - 1))]
    middle = complex(columns - 1, rows - 1) / 2
    cells = [cell - middle for cell in half] + [middle - cell for cell in half]
    if len(cycle) % 2:  # the bottom row has a state fewer
        bottom = np.linspace(cells[len(half)], cells[len(half) + columns - 1], max(1, columns - 1))
        cells[len(half) : len(half) + columns] = bottom.tolist()
    places = [complex(cell.real * pitch.real, cell.imag * pitch.imag) for cell in cells]
    boxes = [marks.boxed(info, at, box) for info, at in zip(cycle, places, strict=True)]
    scene.add(*(arrows.straight(a, b, palette.ORBIT) for a, b in pairwise([*boxes, boxes[0]])))
    marks.add_states(scene, list(zip(cycle, boxes, strict=True)), page.small)
    return scene


def _witness_band(arrow: Stroke) -> Stroke:
    """Return the broad pale line that goes under an arrow of the witness."""
    return Stroke((*arrow.points[:-1], arrow.head[0]), _WITNESS, arrow.curved, about=arrow.edge)


def _with_heading(part: Scene, heading: str, page: Page) -> Scene:
    """Return a new scene of `part` under a heading and a faint rule as wide as the page.

    `heading` is markup. The result is centred on x = 0, with its top at y = 0.
    """
    top = Scene()
    y = paragraph(top, heading, 0, page.width, page.text, face="italic")
    top.add(Stroke((0.2 + (y + 0.5) * 1j, complex(page.width - 0.2, y + 0.5)), palette.GUIDE))
    return _stacked([top, part], 4)


def _stacked(parts: list[Scene], gap: float) -> Scene:
    """Return a new scene of the parts one under another, `gap` points apart, from y = 0 down.

    Each is centred on x = 0, and empty ones are skipped.
    """
    scene, y = Scene(), 0.0
    for part in (part for part in parts if part.items()):
        box = part.box
        scene.place(part, complex(-(box.left + box.right) / 2, y - box.top))
        y += box.height + gap
    return scene
