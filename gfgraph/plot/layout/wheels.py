"""A figure of one or more basins, with labels or as dots."""

from __future__ import annotations

import math
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from gfgraph.plot.layout.parts import Part
from gfgraph.plot.layout.piece import EITHER, Piece, either, outlined, star
from gfgraph.plot.layout.radial import DEEP, TOP, basins_of
from gfgraph.plot.layout.spread import pieces_of
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import Frame, Key, NoRoom
from gfgraph.plot.scene.shapes import Box, Label, Marker, Scene, Stroke, label
from gfgraph.plot.scene.shelf import footprint, shelf_height, shelved
from gfgraph.plot.scene.text import plain, width_of
from gfgraph.plot.subject import Spot, Subject, name_of

MAX_BASIN = 2_200
MAX_LABELLED = 400
_MAX_LABELLED_ON_A_POSTER = 4_100
_OPENING = 0.1
_HOOP = 34.0
EITHER_KEY = Key((Marker("disc", 0, 4 + 4j, EITHER),), "in *S* or not")


@dataclass(frozen=True)
class Wheels:
    """Each way to draw it gives the body, and the frame that is to go around that."""

    subject: Subject
    parts: Sequence[Part]
    start: int | None
    frame: Frame
    untold: Container[int] = ()
    """The depths at which copies may differ as to S, so that it is not marked there."""
    squeezed: bool = False
    """The states of a long cycle may run together, since no other view would show more."""
    sample: tuple[dict[int, int], dict[int, Spot]] | None = None
    """The successors and the spots of the states to draw, if no graph is stored."""

    def labelled(self, page: Page) -> tuple[Frame, Scene]:
        request, sizes = self.subject.request, [part.drawn for part in self.parts]
        most = _MAX_LABELLED_ON_A_POSTER if request.every_state else MAX_LABELLED
        if request.labels == "none" or sum(sizes) > most or max(sizes) > MAX_LABELLED:
            raise NoRoom("the labels do not fit")
        box = marks.box_size(self._spots.values(), page.small)
        frame = self._frame(page, labelled=True)
        inside = frame.inside(page)
        if sum(sizes) * (box.real + 2) * (box.imag + 2) > 0.5 * page.width * inside.height:
            raise NoRoom("the labels do not fit")
        fits = [piece.labelled(box, inside) for piece in self._pieces(box)]
        captions = [self._caption(part, page) for part in self.parts]
        body = shelved([fit(1) for fit in fits], captions, page.width)
        least = body.box
        if least.height > inside.height or least.width > page.width:
            raise NoRoom("the labels do not fit")
        for stretch in (1.3, 1.15, 1.07):  # let it breathe, if that takes no further row
            airy = shelved([fit(stretch) for fit in fits], captions, page.width)
            tallest = min(inside.height, stretch * least.height, max(least.height, 300))
            if airy.box.width <= page.width and airy.box.height <= tallest:
                body = airy
                break
        return frame, replace(body, caption=self._copies())

    def dotted(self, page: Page) -> tuple[Frame, Scene]:
        frame = self._frame(page, labelled=False)
        captions = [self._caption(part, page) for part in self.parts]
        body = dotted_shelf(self._dotted_pieces, captions, frame.inside(page), self.squeezed)
        return frame, replace(body, caption=self._copies())

    @cached_property
    def _spots(self) -> dict[int, Spot]:
        if self.sample:
            return self.sample[1]
        whole = [part.leader for part in self.parts if part.kept is None]
        states = np.flatnonzero(np.isin(self.subject.graph.basin, whole)).tolist()
        states += [state for part in self.parts for state in part.kept or ()]
        return {state: self.subject.spot_at(state) for state in states}

    @cached_property
    def _dotted_pieces(self) -> list[Piece | None]:
        """None for a part of which no state is drawn."""
        pieces = {piece.basin.cycle[0]: piece for piece in self._pieces(None)}
        return [pieces.get(part.leader) for part in self.parts]

    def _pieces(self, box: complex | None) -> list[Piece]:
        request, states = self.subject.request, list(self._spots)
        if self.sample:
            successor = self.sample[0]
        else:
            targets = self.subject.graph.successor[states].tolist()
            successor = dict(zip(states, targets, strict=True))
        # Dense trees get a gap between them, for the numbers of the rings.
        found = {basin.cycle[0]: basin for basin in basins_of(successor, 0 if box else _OPENING)}
        basins = [found[part.leader] for part in self.parts if part.drawn]
        return pieces_of(basins, self._spots, request, box, self.start, self.untold)

    def _told(self, part: Part) -> str:
        name = cycle_name(self.subject, part.length)
        return name if all(p.copies == 1 for p in self.parts) else f"{name} × {part.copies:,}"

    def _copies(self) -> str:
        return "; ".join(plain(self._told(part)) for part in self.parts if part.copies)

    def _caption(self, part: Part, page: Page) -> list[Label]:
        lines, small = [], []
        if part.copies:
            about = ("copies", name_of(self.subject.space.state_at(part.leader)))
            lines.append(label(self._told(part), 0, page.text, about=about))
            if part.size > part.length:
                small.append(f"{part.size:,} states" + (" each" if part.copies > 1 else ""))
        if part.drawn < part.size:
            small.append(f"{part.drawn:,} drawn" if part.drawn else "none drawn")
        return lines + [label(text, 0, page.small, colour=palette.MUTED) for text in small]

    def _frame(self, page: Page, labelled: bool) -> Frame:
        subject, spots = self.subject, list(self._spots.values())
        apart = {part.leader for part in self.parts} if self.untold else set()
        inside = {leader for leader in apart if subject.graph.stays_synchronized[leader]}
        told = [
            spot
            for state, spot in self._spots.items()
            if spot.depth not in self.untold
            or (spot.cyclic and subject.graph.basin[state] in inside)
        ]
        keys = marks.state_keys(told, subject.sync_set_meaning, labelled)
        if len(told) < len(spots):
            keys.append(EITHER_KEY)
        if self.start in self._spots:
            meaning = subject.start_equation(subject.space.state_at(self.start))
            if labelled or width_of(meaning, page.small) > page.width - 20:
                meaning = "*x*(0)"
            spot = self._spots[self.start]
            dot = marks.dot(spot, 0) if spot in told else either(marks.dot(spot, 0))
            sample = outlined(marks.boxed(spot, 0, 10 + 6j)) if labelled else star(dot)
            keys.append(Key((marks.unnamed(sample),), meaning))
            if spot.depth:
                keys.append(marks.arrow_key(palette.ORBIT, "its way to the cycle"))
        hints = (subject.label_hints() if labelled else []) + self._reading(spots, labelled)
        return replace(self.frame, keys=keys, hints=hints + self.frame.hints)

    def _reading(self, spots: list[Spot], labelled: bool) -> list[str]:
        layout, deepest = self.subject.request.layout, max((s.depth or 0 for s in spots), default=0)
        hints = []
        if deepest and layout == "radial":
            every = "Rings count" if deepest <= DEEP else "Numbered rings count"
            ending = "." if labelled else "; edges run inward."
            hints.append(f"{every} steps to the cycle{ending}")
        elif deepest and layout == "dot":
            lines, ending = ("Columns", ".") if labelled else ("Rows", "; edges run up.")
            hints.append(f"{lines} count steps to the cycle{ending}")
        elif deepest and not labelled:
            hints.append("Edges run toward the cycle.")
        if not labelled and layout != "dot" and sum(spot.cyclic for spot in spots) > 20:
            hints.append("Cycles run clockwise.")
        return hints


def cycle_name(subject: Subject, length: int) -> str:
    if length == 1:
        return "fixed point"
    return f"{length:,}-cycle" if length < 10**7 else f"length {subject.numeral(length)}"


def untold_depths(subject: Subject, findings: Any) -> set[int]:
    """The depths with states in S, other than those on cycles inside it."""
    if not subject.has_sync_set:
        return set()
    counts, inside = findings.sync_set_depths, findings.synchronized_cycles
    if counts is None or inside is None:
        return set(range(len(findings.depths)))
    on_cycles = sum(length * copies for length, copies in inside.items())
    return {depth for depth, count in enumerate(counts) if count > (0 if depth else on_cycles)}


def dotted_shelf(
    pieces: Sequence[Piece | None],
    captions: Sequence[list[Label]],
    page: Page,
    squeezed: bool = False,
) -> Scene:
    """Each over its caption. None stands for a cycle too long to show its states."""
    sized = zip(pieces, _radii(pieces, captions, page, squeezed), strict=True)
    drawings = [piece.dotted(radius, page) if piece else _hoop() for piece, radius in sized]
    return shelved(drawings, captions, page.width)


def _hoop() -> Scene:
    ink = replace(palette.cycle_edge(False), line=palette.MUTED, dashes=(0.8, 1.6))
    arc = arrows.arc(0, _HOOP, TOP + 0.1, math.tau - 0.2)
    return Scene([Stroke(arc, ink, True, arrows.arrowhead(2 - _HOOP * 1j, -2 - _HOOP * 1j))])


def _radii(
    pieces: Sequence[Piece | None], captions: Sequence[list[Label]], page: Page, squeezed: bool
) -> list[float]:
    """Areas follow the numbers of states, between what is legible and what is ample."""
    widest = page.width / 2 - 6
    spacings = (0.3, 6, 9, math.inf) if page.last else (1.6, 11, 11, math.inf)
    if squeezed:
        spacings = (0.1, 7, 4, 22) if page.last else (1.6, 9, 7, 45)
    roomy = (5.5, 17, 20, 70 if squeezed else math.inf)
    ample = [min(widest, p.radius_for(*roomy)) if p else _HOOP for p in pieces]
    least = [
        max(p.radius_for(*spacings), min(high, 26)) if p else _HOOP
        for p, high in zip(pieces, ample, strict=True)
    ]
    usual = max(330, 0.66 * page.width) * (1.3 if squeezed else 1)
    preferred = page.height if page.fixed_height else min(page.height, usual)
    for height in (preferred, page.height):
        for step in range(140):
            scale = widest * 0.96**step
            radii = [
                max(low, min(high, scale * math.sqrt(len(piece.spots) if piece else 0)))
                for piece, low, high in zip(pieces, least, ample, strict=True)
            ]
            sizes = [
                footprint(piece.extent(r, page) if piece else Box(-r, -r - 2, r, r), caption)
                for piece, r, caption in zip(pieces, radii, captions, strict=True)
            ]
            if shelf_height(sizes, page.width) <= height:
                return radii
            if radii == least:
                break
    raise NoRoom("the states would be too close to tell apart at this width")
