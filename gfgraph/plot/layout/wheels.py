"""A figure of one or more basins, with labels or as dots."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gfgraph.plot.layout.radial import basins_of
from gfgraph.plot.layout.wheel import Wheel, outlined, star
from gfgraph.plot.options import Page
from gfgraph.plot.scene import marks, palette
from gfgraph.plot.scene.frame import Frame, Key, NoRoom
from gfgraph.plot.scene.shapes import Box, Label, Scene, label
from gfgraph.plot.scene.shelf import footprint, shelf_height, shelved
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Spot, Subject

MAX_BASIN = 2_200
MAX_LABELLED = 400
_OPENING = 0.1


@dataclass(frozen=True)
class Wheels:
    subject: Subject
    copies: dict[int, int | None]
    """For each basin to draw, by least cyclic state: how many it stands for, if that is told."""
    start: int | None
    frame: Frame

    def labelled(self, page: Page) -> Scene:
        if self.subject.request.labels == "none" or len(self._states()) > MAX_LABELLED:
            raise NoRoom("the labels do not fit")
        wheels = self._closed_wheels
        spots = [spot for wheel in wheels for spot in wheel.spots.values()]
        box = marks.box_size(spots, page.small)
        frame = self._frame(spots, page, labelled=True)
        inside = frame.inside(page)
        fits = [wheel.fitted(box, inside) for wheel in wheels]
        captions = [self._caption(wheel, page) for wheel in wheels]

        def body_for(stretch: float) -> Scene:
            drawings = [w.labelled(box, [r * stretch for r in radii], page) for w, radii in fits]
            return shelved(drawings, captions, page.width)

        body = body_for(1)
        least = body.box
        if least.height > inside.height or least.width > page.width:
            raise NoRoom("the labels do not fit")
        for stretch in (1.3, 1.15, 1.07):  # let it breathe, if that takes no further row
            airy = body_for(stretch)
            if airy.box.width <= page.width and airy.box.height <= min(
                inside.height, stretch * least.height
            ):
                body = airy
                break
        return _captioned(frame.around(body, page), captions)

    def dotted(self, page: Page) -> Scene:
        wheels = self._open_wheels
        frame = self._frame(
            [spot for wheel in wheels for spot in wheel.spots.values()], page, False
        )
        captions = [self._caption(wheel, page) for wheel in wheels]
        radii = _radii(wheels, captions, frame.inside(page))
        drawings = [wheel.dotted(radius, page) for wheel, radius in zip(wheels, radii, strict=True)]
        return _captioned(frame.around(shelved(drawings, captions, page.width), page), captions)

    @cached_property
    def _closed_wheels(self) -> list[Wheel]:
        return self._wheels(0)

    @cached_property
    def _open_wheels(self) -> list[Wheel]:
        """With a gap between dense trees, for the numbers of the rings."""
        return self._wheels(_OPENING)

    def _states(self) -> list[int]:
        return np.flatnonzero(np.isin(self.subject.graph.basin, list(self.copies))).tolist()

    def _wheels(self, opening: float) -> list[Wheel]:
        states = self._states()
        successor = dict(zip(states, self.subject.graph.successor[states].tolist(), strict=True))
        basins = {basin.cycle[0]: basin for basin in basins_of(successor, opening)}
        return [
            Wheel(basin, {state: self.subject.spot_at(state) for state in basin.angle}, self.start)
            for basin in (basins[leader] for leader in self.copies)
        ]

    def _caption(self, wheel: Wheel, page: Page) -> list[Label]:
        leader = wheel.basin.cycle[0]
        copies = self.copies[leader]
        if copies is None:
            return []
        text = f"{cycle_name(self.subject, len(wheel.basin.cycle))} × {copies:,}"
        lines = [label(text, 0, page.text, about=("copies", wheel.spots[leader].name))]
        if wheel.basin.depth:
            size = f"{len(wheel.spots):,} states" + " each" * (copies > 1)
            lines.append(label(size, 0, page.small, colour=palette.DARK_GREY))
        return lines

    def _frame(self, spots: list[Spot], page: Page, labelled: bool) -> Frame:
        subject = self.subject
        keys = marks.state_keys(spots, subject.sync_set_meaning, labelled)
        if self.start is not None:
            meaning = subject.start_equation(subject.system.state_at(self.start))
            if labelled or width_of(meaning, page.small) > page.width - 20:
                meaning = "*x*(0)"
            spot = subject.spot_at(self.start)
            sample = (
                outlined(marks.boxed(spot, 0, 10 + 6j)) if labelled else star(marks.dot(spot, 0))
            )
            keys.append(Key((marks.unnamed(sample),), meaning))
            if subject.graph.depth[self.start]:
                keys.append(marks.arrow_key(palette.ORBIT, "its way to the cycle"))
        hints = subject.label_hints() * labelled
        if any(spot.depth for spot in spots):
            hints.append(
                "Rings count steps to the cycle" + ("." if labelled else "; edges run inward.")
            )
        if not labelled and sum(spot.cyclic for spot in spots) > 20:
            hints.append("Cycles run clockwise.")
        return replace(self.frame, keys=keys, hints=hints + self.frame.hints)


def cycle_name(subject: Subject, length: int) -> str:
    if length == 1:
        return "fixed point"
    return f"{length:,}-cycle" if length < 10**7 else f"length {subject.numeral(length)}"


def _captioned(scene: Scene, captions: Sequence[list[Label]]) -> Scene:
    copies = "; ".join(lines[0].text for lines in captions if lines)
    return replace(scene, caption=f"{scene.caption}\n{copies}".strip())


def _radii(wheels: Sequence[Wheel], captions: Sequence[list[Label]], page: Page) -> list[float]:
    """Areas follow the numbers of states, between what is legible and what is ample."""
    widest = page.width / 2 - 6
    ample = [min(widest, wheel.radius_for(5.5, 17, 20)) for wheel in wheels]
    spacings = (0.3, 6, 9) if page.last else (1.6, 11, 11)
    least = [max(w.radius_for(*spacings), min(a, 26)) for w, a in zip(wheels, ample, strict=True)]
    preferred = page.height if page.fixed_height else min(page.height, max(330, 0.66 * page.width))
    for height in (preferred, page.height):
        for step in range(140):
            scale = widest * 0.96**step
            radii = [
                max(low, min(high, scale * math.sqrt(len(wheel.spots))))
                for wheel, low, high in zip(wheels, least, ample, strict=True)
            ]
            boxes = [Box(-r - 4, -r - 5, r + 4, r + 5) for r in radii]
            sizes = [footprint(box, caption) for box, caption in zip(boxes, captions, strict=True)]
            if shelf_height(sizes, page.width) <= height:
                return radii
            if radii == least:
                break
    raise NoRoom("the states would be too close to tell apart at this width")
