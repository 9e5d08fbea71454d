"""A figure of one or more basins, with labels or as dots."""

from __future__ import annotations

import math
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from gfgraph.plot.layout.basin_painter import MIXED, BasinPainter, mixed_dot, start_box, start_star
from gfgraph.plot.layout.basin_selection import ShownBasin
from gfgraph.plot.layout.graphviz_painters import make_painters
from gfgraph.plot.layout.radial import DEEP, TOP, Basin, lay_out_basins
from gfgraph.plot.layout.spring_figure import arrange_by_springs
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import DoesNotFit, Frame, LegendKey
from gfgraph.plot.scene.row_layout import arrange_in_rows, footprint, height_in_rows
from gfgraph.plot.scene.shapes import Box, Label, Marker, Scene, Stroke, label
from gfgraph.plot.scene.text import plain, width_of
from gfgraph.plot.subject import StateInfo, Subject, node_name

MAX_BASIN = 2_200
MAX_LABELLED = 400
_MAX_LABELLED_ON_A_POSTER = 4_100
_OPENING = 0.1
_HOOP = 34.0
MIXED_KEY = LegendKey((Marker("disc", 0, 4 + 4j, MIXED),), "in *S* or not")


@dataclass(frozen=True)
class BasinFigure:
    """A figure of some basins of a system, which can be drawn with labels or as dots.

    Each way to draw it returns a pair: the title and legend as a `Frame`, and the picture of the
    basins as a `Scene`. `start` is the index of a state whose orbit is marked, or None.
    """

    subject: Subject
    parts: Sequence[ShownBasin]
    start: int | None
    frame: Frame
    mixed_depths: Container[int] = ()
    """The depths at which a basin's copies differ on which states are in S, drawn grey."""
    squeezed: bool = False
    """Whether the states of a long cycle may run together, since no other view would show more."""
    sample: tuple[dict[int, int], dict[int, StateInfo]] | None = None
    """The successor and the facts of each state to draw, by index, if no graph is stored."""

    def draw_labelled(self, page: Page) -> tuple[Frame, Scene]:
        """Return (title and legend, picture of the basins), with every state labelled.

        Raises `DoesNotFit` if the request turns labels off, if there are over 400 states (with the
        option `every_state`, over that many in one basin or 4,100 in all), or if the labels do not
        fit the page.
        """
        request, sizes = self.subject.request, [part.drawn for part in self.parts]
        most = _MAX_LABELLED_ON_A_POSTER if request.every_state else MAX_LABELLED
        if request.labels == "none" or sum(sizes) > most or max(sizes) > MAX_LABELLED:
            raise DoesNotFit("the labels do not fit")
        box = marks.box_size(self._infos.values(), page.small, self.subject.least_box)
        if sum(sizes) * (box.real + 2) * (box.imag + 2) > 0.5 * page.width * page.height:
            raise DoesNotFit("the labels do not fit")
        return self._draw(page, box, *self._layout_order(page))

    def draw_dots(self, page: Page) -> tuple[Frame, Scene]:
        """Return (title and legend, picture of the basins as dots), or raise `DoesNotFit`."""
        return self._draw(page, None, *self._layout_order(page))

    def _draw(
        self, page: Page, box: complex | None, by_springs: bool, *fallbacks: bool
    ) -> tuple[Frame, Scene]:
        """Return (title and legend, picture of the basins), with labels or as dots.

        `box` is the size of a label, as width + height * 1j in points, or None for dots.
        `by_springs` chooses the spring layout over the requested one. If that does not fit, each of
        `fallbacks` is tried as its value in turn. Raises `DoesNotFit` if the last fails too.
        """
        frame = self._frame(page, box is not None, by_springs)
        captions, inside = self._captions(page, by_springs), frame.inside(page)
        try:
            if by_springs:
                body = arrange_by_springs(self._painters(box), captions, box, inside)
            elif box:
                body = arrange_labelled(self._painters(box), captions, box, inside)
            else:
                body = arrange_dotted(self._dot_painters, captions, inside, self.squeezed)
        except DoesNotFit:
            if not fallbacks:
                raise
            return self._draw(page, box, *fallbacks)
        return frame, replace(body, caption=self._plain_captions())

    @cached_property
    def _infos(self) -> dict[int, StateInfo]:
        """Each drawn state's label, depth and other facts that decide its look, by state index."""
        if self.sample:
            return self.sample[1]
        whole = [part.leader for part in self.parts if part.kept is None]
        states = np.flatnonzero(np.isin(self.subject.graph.basin, whole)).tolist()
        states += [state for part in self.parts for state in part.kept or ()]
        return {state: self.subject.state_info_at(state) for state in states}

    @cached_property
    def _dot_painters(self) -> list[BasinPainter | None]:
        """The painter of each basin as dots, or None for one of which no state is drawn."""
        painters = {painter.basin.cycle[0]: painter for painter in self._painters(None)}
        return [painters.get(part.leader) for part in self.parts]

    def _layout_order(self, page: Page) -> list[bool]:
        """Return the layouts to try in turn: True for springs, False for the requested one.

        The result is [False] unless the option `layout` is "radial" and the basins are drawn whole,
        with at most 400 states in all. Otherwise springs come first if `subject.avoids_rings` is
        set, or if a basin would leave much of its rings empty; and the other layout follows if
        `page.is_widest`. But a system given by matrices gets [False] unless it `avoids_rings`.
        """
        subject = self.subject
        is_small = len(self._infos) <= MAX_LABELLED and all(p.kept is None for p in self.parts)
        if subject.request.layout != "radial" or not is_small:
            return [False]
        if subject.model.solved_by_algebra and not subject.avoids_rings:
            return [False]
        if subject.avoids_rings or any(basin.is_lopsided for basin in self._basins(0)):
            return [True, False] if page.is_widest else [True]
        return [False, True] if page.is_widest else [False]

    def _basins(self, opening: float) -> list[Basin]:
        """Return the radial layout of each basin that has states to draw, in the order of `parts`.

        `opening` is the angle in radians to leave empty after the tree on each cyclic state.
        """
        if self.sample:
            successor = self.sample[0]
        else:
            targets = self.subject.graph.successor[list(self._infos)].tolist()
            successor = dict(zip(self._infos, targets, strict=True))
        found = {basin.cycle[0]: basin for basin in lay_out_basins(successor, opening)}
        return [found[part.leader] for part in self.parts if part.drawn]

    def _painters(self, box: complex | None) -> list[BasinPainter]:
        """Return a painter for each basin that has states to draw.

        `box` is the size of a label, as width + height * 1j, or None for dots. Raises `DoesNotFit`
        if Graphviz is to lay them out and cannot.
        """
        # Dense trees get a gap between them, for the numbers of the rings.
        basins, request = self._basins(0 if box else _OPENING), self.subject.request
        return make_painters(basins, self._infos, request, box, self.start, self.mixed_depths)

    def _cycle_caption(self, part: ShownBasin) -> str:
        """Return markup such as "4-cycle × 6", without the count if every basin stands alone."""
        name = cycle_name(self.subject, part.length)
        return name if all(p.copies == 1 for p in self.parts) else f"{name} × {part.copies:,}"

    def _plain_captions(self) -> str:
        """Return the captions of all basins as one line of plain text."""
        return "; ".join(plain(self._cycle_caption(part)) for part in self.parts if part.copies)

    def _captions(self, page: Page, by_springs: bool) -> list[list[Label]]:
        """Return the lines under each basin; `by_springs`, none if every state is there to see."""
        is_whole = by_springs and sum(p.drawn for p in self.parts) == self.subject.space.size
        return [[] if is_whole else self._caption(part, page) for part in self.parts]

    def _caption(self, part: ShownBasin, page: Page) -> list[Label]:
        """Return the caption of a basin, as labels that all lie at the point 0, the top line first.

        If `part.copies` is set, one line names its cycle, such as "4-cycle × 6", and if it has
        transient states the next gives its size. If not all states are drawn, a last line says how
        many are. The list may be empty. `page` gives the font sizes.
        """
        lines, small = [], []
        if part.copies:
            about = ("copies", node_name(self.subject.space.state_at(part.leader)))
            lines.append(label(self._cycle_caption(part), 0, page.text, about=about))
            if part.size > part.length:
                small.append(f"{part.size:,} states" + (" each" if part.copies > 1 else ""))
        if part.drawn < part.size:
            small.append(f"{part.drawn:,} drawn" if part.drawn else "none drawn")
        return lines + [label(text, 0, page.small, colour=palette.MUTED) for text in small]

    def _frame(self, page: Page, labelled: bool, by_springs: bool) -> Frame:
        """Return a copy of `self.frame`, the title and legend, with its keys and hints filled in.

        The keys explain the kinds of state that are drawn and any start, as boxes if `labelled` and
        else as dots. They replace any earlier keys. `by_springs` says that the basins have the
        spring layout, and not the requested one.
        """
        subject, infos = self.subject, list(self._infos.values())
        apart = {part.leader for part in self.parts} if self.mixed_depths else set()
        inside = {leader for leader in apart if subject.graph.stays_synchronized[leader]}
        definite = [
            info
            for state, info in self._infos.items()
            if info.depth not in self.mixed_depths
            or (info.cyclic and subject.graph.basin[state] in inside)
        ]
        keys = marks.state_keys(definite, subject.sync_set_meaning, labelled)
        if len(definite) < len(infos):
            keys.append(MIXED_KEY)
        if self.start in self._infos:
            meaning = subject.start_equation(subject.space.state_at(self.start))
            if labelled or width_of(meaning, page.small) > page.width - 20:
                meaning = "*x*(0)"
            info = self._infos[self.start]
            dot = marks.dot(info, 0) if info in definite else mixed_dot(marks.dot(info, 0))
            sample = start_box(marks.boxed(info, 0, 10 + 6j)) if labelled else start_star(dot)
            keys.append(LegendKey((marks.without_node(sample),), meaning))
            if info.depth:
                keys.append(marks.arrow_key(palette.ORBIT, "its way to the cycle"))
        hints = subject.label_hints() if labelled else []
        hints += _layout_hints("springs" if by_springs else subject.request.layout, infos, labelled)
        return replace(self.frame, keys=keys, hints=hints + self.frame.hints)


def _layout_hints(layout: str, infos: list[StateInfo], labelled: bool) -> list[str]:
    """Return the legend's sentences on how the layout shows depth and the edges' direction.

    `layout` is "radial", "springs" or the name of a Graphviz program. `infos` describes the states
    that are drawn, and `labelled` says that they are boxes and not dots. The list may be empty.
    """
    deepest = max((s.depth or 0 for s in infos), default=0)
    hints = []
    if deepest and layout == "radial":
        bare = labelled and any(info.is_number for info in infos)
        every = "Rings count" if deepest <= DEEP or bare else "Numbered rings count"
        ending = "." if labelled else "; edges run inward."
        hints.append(f"{every} steps to the cycle{ending}")
    elif deepest and layout == "dot":
        lines, ending = ("Columns", ".") if labelled else ("Rows", "; edges run up.")
        hints.append(f"{lines} count steps to the cycle{ending}")
    elif deepest and not labelled:
        hints.append("Edges run toward the cycle.")
    if not labelled and layout != "dot" and sum(info.cyclic for info in infos) > 20:
        hints.append("Cycles run clockwise.")
    return hints


def cycle_name(subject: Subject, length: int) -> str:
    """Return markup that names a cycle of this length, such as "fixed point" or "4-cycle"."""
    if length == 1:
        return "fixed point"
    return f"{length:,}-cycle" if length < 10**7 else f"length {subject.numeral(length)}"


def find_mixed_depths(subject: Subject, findings: Any) -> set[int]:
    """Return the depths at which basins of one shape may differ on which states are synchronized.

    `subject` is the figure's system, and `findings` its `Analysis` or `TransitionGraph`, whose
    `depths` must be known. A depth is a number of steps to a cycle. It is in the result if a
    synchronized state has it, not counting cycles that are wholly synchronized. All depths are if
    those counts are unknown, and none if the system has no synchronization set.
    """
    if not subject.has_sync_set:
        return set()
    counts, inside = findings.sync_set_depths, findings.synchronized_cycles
    if counts is None or inside is None:
        return set(range(len(findings.depths)))
    on_cycles = sum(length * copies for length, copies in inside.items())
    return {depth for depth, count in enumerate(counts) if count > (0 if depth else on_cycles)}


def arrange_labelled(
    painters: Sequence[BasinPainter], captions: Sequence[list[Label]], box: complex, page: Page
) -> Scene:
    """Return the basins in their painters' layout, in rows, each over the lines of its caption.

    `captions` holds the lines for each painter, as labels at the point 0. The labels of the states
    have the size `box`, as width + height * 1j in points. The basins are stretched by up to 30%
    where there is room. Raises `DoesNotFit` if they do not fit the page.
    """
    fits = [painter.fit_labels(box, page) for painter in painters]
    body = arrange_in_rows([fit(1) for fit in fits], captions, page.width)
    least = body.box
    if least.height > page.height or least.width > page.width:
        raise DoesNotFit("the labels do not fit")
    for stretch in (1.3, 1.15, 1.07):  # let it breathe, if that takes no further row
        airy = arrange_in_rows([fit(stretch) for fit in fits], captions, page.width)
        tallest = min(page.height, stretch * least.height, max(least.height, 300))
        if airy.box.width <= page.width and airy.box.height <= tallest:
            return airy
    return body


def arrange_dotted(
    painters: Sequence[BasinPainter | None],
    captions: Sequence[list[Label]],
    page: Page,
    squeezed: bool = False,
) -> Scene:
    """Return the basins as dots, in rows that fit the page, each over the lines of its caption.

    `captions` holds the lines for each painter, as labels at the point 0. A painter of None gives a
    dashed circle, for a cycle too long to show its states. If `squeezed`, the states of a long
    cycle may run together. Raises `DoesNotFit` if the dots would be too close.
    """
    sized = zip(painters, _fitting_radii(painters, captions, page, squeezed), strict=True)
    drawings = [p.draw_dots(radius, page) if p else _dashed_cycle() for p, radius in sized]
    return arrange_in_rows(drawings, captions, page.width)


def _dashed_cycle() -> Scene:
    """Return a dashed circular arrow about 0, which stands for a cycle too long to draw."""
    style = replace(palette.cycle_edge(False), line=palette.MUTED, dashes=(0.8, 1.6))
    arc = arrows.arc(0, _HOOP, TOP + 0.1, math.tau - 0.2)
    return Scene([Stroke(arc, style, True, arrows.arrowhead(2 - _HOOP * 1j, -2 - _HOOP * 1j))])


def _fitting_radii(
    painters: Sequence[BasinPainter | None],
    captions: Sequence[list[Label]],
    page: Page,
    squeezed: bool,
) -> list[float]:
    """Return a radius for each basin as dots, such that all fit the page in rows with captions.

    Radii are in points, and `captions` holds the lines under each painter's basin. Areas are in
    proportion to the numbers of states, but no radius is so small that dots merge, or larger than
    its dots need. A painter of None stands for a dashed circle of fixed size. If `squeezed`, the
    states of a long cycle may run together. Raises `DoesNotFit` if even the least radii do not fit.
    """
    widest = page.width / 2 - 6
    spacings = (0.3, 6, 9, math.inf) if page.is_widest else (1.6, 11, 11, math.inf)
    if squeezed:
        spacings = (0.1, 7, 4, 22) if page.is_widest else (1.6, 9, 7, 45)
    roomy = (5.5, 17, 20, 70 if squeezed else math.inf)
    ample = [min(widest, p.radius_for(*roomy)) if p else _HOOP for p in painters]
    least = [
        max(p.radius_for(*spacings), min(high, 26)) if p else _HOOP
        for p, high in zip(painters, ample, strict=True)
    ]
    usual = max(330, 0.66 * page.width) * (1.3 if squeezed else 1)
    preferred = page.height if page.fixed_height else min(page.height, usual)
    for height in (preferred, page.height):
        for step in range(140):
            scale = widest * 0.96**step
            radii = [
                max(low, min(high, scale * math.sqrt(len(painter.infos) if painter else 0)))
                for painter, low, high in zip(painters, least, ample, strict=True)
            ]
            sizes = [
                footprint(painter.extent(r, page) if painter else Box(-r, -r - 2, r, r), caption)
                for painter, r, caption in zip(painters, radii, captions, strict=True)
            ]
            if height_in_rows(sizes, page.width) <= height:
                return radii
            if radii == least:
                break
    raise DoesNotFit("the states would be too close to tell apart at this width")
