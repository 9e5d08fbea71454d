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

from gfgraph.plot.layout.diagram import Link, apart, crossings, least_factor, wired
from gfgraph.plot.layout.graphviz import INCH, Pair, Placement, placed, sketch
from gfgraph.plot.layout.radial import basins_of
from gfgraph.plot.layout.spread import pieces_of
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import Frame, Key, NoRoom, paragraph
from gfgraph.plot.scene.shapes import Ink, Scene, Stroke, box_around, label
from gfgraph.plot.scene.shelf import shelved
from gfgraph.plot.subject import Spot, Subject
from gfgraph.plot.views.variant import Variant, by_program

_MOST_STATES = 128
_MOST_SPARE_LINKS = 54
"""Links beyond one a state make crossings: past this, a tangle that takes Graphviz minutes."""
_MOST_CROSSINGS = 30
_LONGEST_WITNESS = 24
_MODES = tuple(
    Ink(colour, 0.65, dashes=dashes, role=f"mode {number}")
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
_EVERY_MODE = Ink(palette.INK, 1.2, role="every mode")
_WITNESS = Ink(palette.CYCLE_TINT, 4.6, role="witness")


def variants(subject: Subject) -> Iterator[Variant]:
    if subject.space.size > _MOST_STATES:
        raise NoRoom(f"its union graph has {subject.size_in_words}, and {_MOST_STATES} fit")
    if len(subject.graph.successors) > len(_MODES):
        raise NoRoom(f"only {len(_MODES)} modes can be told apart by their dashes")
    union, summary = _Union(subject), "the union graph" + by_program(subject)
    if subject.request.labels != "none":
        yield Variant(f"{summary}, labelled", partial(union.whole, True, _MOST_CROSSINGS), True)
        if not subject.needs_graph:
            yield Variant(f"{summary}, mode by mode, labelled", union.by_mode, True)
        yield Variant(f"{summary}, labelled", partial(union.whole, True, None), True)
    yield Variant(summary, partial(union.whole, False, None))


@dataclass(frozen=True)
class _Union:
    subject: Subject

    @cached_property
    def spots(self) -> list[Spot]:
        return [self.subject.spot_at(index) for index in range(self.subject.graph.size)]

    @cached_property
    def links(self) -> list[Link]:
        """A link's remark is its mode, or "all"."""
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
        joined = {frozenset(link[:2]): link[:2] for link in reversed(self.links)}
        return sorted((a, b) for a, b in joined.values() if a != b)

    @cached_property
    def witness(self) -> list[tuple[int, int]]:
        """Each state of a cycle that leaves S, with the mode that is taken there."""
        graph, steps = self.subject.graph, []
        if graph.witness is not None:
            state = graph.index_of(graph.witness.state)
            for mode in graph.witness.modes:
                steps.append((state, mode))
                state = int(graph.successors[mode, state])
        return steps

    def whole(self, labelled: bool, most_crossings: int | None, page: Page) -> Scene:
        if len(self.pairs) > (most := len(self.spots) + _MOST_SPARE_LINKS):
            count = len(self.pairs)
            raise NoRoom(
                f"its union graph joins {count} pairs of states, and past {most} it tangles"
            )
        inks = {link.remark: link.ink for link in self.links}
        frame, size = self._frame(labelled), page.small if labelled else None
        frame.keys += [
            marks.arrow_key(inks[mode], "every mode" if mode == "all" else f"mode {mode}")
            for mode in sorted(inks)
        ]
        box = marks.box_size(self.spots, page.small) if labelled else None
        strip = self._strip(box, page, frame)
        height = frame.inside(page).height - (strip.box.height + 8 if strip.labels else 0)
        for crossed, placement in self._placements(box or 8 + 8j):
            extent = box_around(placement.places)
            room = min(
                (page.width - 50) / max(1, extent.width), (height - 40) / max(1, extent.height)
            )
            if room < 0.75 or (most_crossings is not None and crossed > most_crossings):
                continue
            for factor in dict.fromkeys((max(1, min(1.25, room)), 1)):
                try:
                    body = self._body(placement.times(factor), box, size)
                except NoRoom:
                    continue
                if body.box.width <= page.width and body.box.height <= height:
                    return frame.around(_stacked([body, strip], 8), page)
        raise NoRoom("its union graph does not fit this width")

    def by_mode(self, page: Page) -> Scene:
        """The same states in each panel, so their labels join the panels."""
        frame, box = self._frame(True), marks.box_size(self.spots, page.small)
        frame.hints.append("Each panel has every state, and its step under one mode.")
        frame.hints.append("The marks count cycles that mix the modes.")
        strip, modes = self._strip(box, page, frame), range(len(self.subject.graph.successors))
        for tight in (False, True) if page.last else (False,):
            panels = [self._panel(mode, box, page, tight) for mode in modes]
            body = _stacked([*panels, strip], 9)
            if body.box.width <= page.width + 1 and body.box.height <= frame.inside(page).height:
                return frame.around(body, page)
        raise NoRoom("its union graph does not fit this width")

    def _placements(self, box: complex) -> list[tuple[int, Placement]]:
        """Each with its crossings, fewest first."""
        request, count = self.subject.request, len(self.spots)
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
            sketches = tuple(
                sketch(count, box, f"{plan}; pack=24", links) for plan in plans[program]
            )
            found += placed(sketches, program, request.time_limit)
        found = [one.times(max(1, least_factor(apart(one.places), box + 3 + 3j))) for one in found]
        return sorted(
            ((crossings(one, self.pairs), one) for one in found), key=lambda pair: pair[0]
        )

    def _body(self, placement: Placement, box: complex | None, size: float | None) -> Scene:
        places, scene = placement.places, Scene()
        markers = [marks.marker(spot, at, box) for spot, at in zip(self.spots, places, strict=True)]
        strokes = wired(markers, self.links, placement.ways)
        taken = {(state, name) for state, mode in self.witness for name in (str(mode + 1), "all")}
        scene.add(*(_band(s) for link, s in strokes.items() if (link.source, link.remark) in taken))
        scene.add(*strokes.values())
        marks.add_states(scene, list(zip(self.spots, markers, strict=True)), size)
        return scene

    def _panel(self, mode: int, box: complex, page: Page, tight: bool) -> Scene:
        successor = dict(enumerate(self.subject.graph.successors[mode].tolist()))
        spots = dict(enumerate(self.spots))
        basins = sorted(basins_of(successor), key=lambda basin: -len(basin.angle))
        parts = [
            _track([spots[state] for state in piece.basin.cycle], box, page)
            if len(piece.basin.cycle) > (3 if tight else 10) and not piece.basin.depth
            else piece.labelled(box, page)(1 if tight else 1.1)
            for piece in pieces_of(basins, spots, self.subject.request, box)
        ]
        drawn = shelved(parts, [[]] * len(parts), page.width)
        taken = {spots[state].name for state, own in self.witness if own == mode}
        scene = Scene(labels=[text for text in drawn.labels if text.about])
        for shape in drawn.shapes:  # without the rings, since a state has no depth here
            if isinstance(shape, Stroke) and shape.edge:
                edge = replace(shape.edge, remark=str(mode + 1))
                if edge.source in taken:
                    scene.shapes.insert(0, _band(shape))
                scene.add(replace(shape, ink=_MODES[mode], edge=edge))
            elif not isinstance(shape, Stroke):
                scene.add(shape)
        return _headed(scene, f"Mode {mode + 1}", page)

    def _strip(self, box: complex | None, page: Page, frame: Frame) -> Scene:
        """The witness spelled out, from a state back to itself. Else the frame names its modes."""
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
            spots = [replace(self.spots[state], highlighted=False) for state, _ in row]
            boxes = [marks.unnamed(marks.boxed(s, k * pitch + y, box)) for k, s in enumerate(spots)]
            for (_, mode), ends in zip(row, pairwise(boxes), strict=False):
                arrow = arrows.straight(*ends, _MODES[mode])
                number = label(str(mode + 1), ends[0].at + pitch / 2 - 6.5j, page.small)
                scene.add(_band(arrow), arrow, number)
            marks.add_states(scene, list(zip(spots, boxes, strict=True)), page.small)
        scene.labels = [replace(text, about=("witness",)) for text in scene.labels]
        return _headed(scene, "The witness, a cycle of modes that does not stay in *S*", page)

    def _frame(self, labelled: bool) -> Frame:
        subject, frame = self.subject, self.subject.frame()
        frame.keys = marks.state_keys(self.spots, subject.sync_set_meaning, labelled)
        if self.witness:
            frame.keys.append(Key((Stroke((0j, 17 + 0j), _WITNESS),), "the witness"))
        frame.hints = subject.label_hints() if labelled else []
        return frame


def _track(cycle: list[Spot], box: complex, page: Page) -> Scene:
    """A long cycle round a rectangle, which takes far less room than a circle."""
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
    boxes = [marks.boxed(spot, at, box) for spot, at in zip(cycle, places, strict=True)]
    scene.add(*(arrows.straight(a, b, palette.ORBIT) for a, b in pairwise([*boxes, boxes[0]])))
    marks.add_states(scene, list(zip(cycle, boxes, strict=True)), page.small)
    return scene


def _band(arrow: Stroke) -> Stroke:
    """A broad pale line to go under an arrow."""
    return Stroke((*arrow.points[:-1], arrow.head[0]), _WITNESS, arrow.curved, about=arrow.edge)


def _headed(part: Scene, heading: str, page: Page) -> Scene:
    """Under a heading and a faint rule, as wide as the page."""
    top = Scene()
    y = paragraph(top, heading, 0, page.width, page.text, face="italic")
    top.add(Stroke((0.2 + (y + 0.5) * 1j, complex(page.width - 0.2, y + 0.5)), palette.GUIDE))
    return _stacked([top, part], 4)


def _stacked(parts: list[Scene], gap: float) -> Scene:
    """One under another, centred."""
    scene, y = Scene(), 0.0
    for part in (part for part in parts if part.items()):
        box = part.box
        scene.place(part, complex(-(box.left + box.right) / 2, y - box.top))
        y += box.height + gap
    return scene
