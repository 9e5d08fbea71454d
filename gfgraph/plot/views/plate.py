"""A way to draw basins, with its body and its frame apart, so that a view may alter either."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from gfgraph.plot.options import Page
from gfgraph.plot.scene.frame import Frame
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.variant import Variant, by_program


class Plate(NamedTuple):
    summary: str
    parts: Callable[[Page], tuple[Frame, Scene]]
    labelled: bool = False

    def variant(self, subject: Subject) -> Variant:
        summary = self.summary + by_program(subject) + (", labelled" if self.labelled else "")
        return Variant(summary, lambda page: framed(*self.parts(page), page), self.labelled)


def framed(frame: Frame, body: Scene, page: Page) -> Scene:
    scene = frame.around(body, page)
    return replace(scene, caption=f"{scene.caption}\n{body.caption}".strip())
