"""A way to draw basins that keeps its frame and its body apart, so that a view may alter either."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from gfgraph.plot.options import Page
from gfgraph.plot.scene.frame import Frame
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.candidate import Candidate, layout_suffix


class BasinCandidate(NamedTuple):
    """A `Candidate` for a figure of basins, before its frame is put around its body."""

    summary: str
    draw_parts: Callable[[Page], tuple[Frame, Scene]]
    """The function that returns the frame and the body for a page, or raises `DoesNotFit`."""
    labelled: bool = False

    def framed(self, subject: Subject) -> Candidate:
        """Return the candidate that draws the body inside its frame."""
        summary = self.summary + layout_suffix(subject) + (", labelled" if self.labelled else "")
        return Candidate(
            summary, lambda page: frame_basins(*self.draw_parts(page), page), self.labelled
        )


def frame_basins(frame: Frame, body: Scene, page: Page) -> Scene:
    """Return the body inside the frame, with the body's plain caption added to the frame's."""
    scene = frame.around(body, page)
    return replace(scene, caption=f"{scene.caption}\n{body.caption}".strip())
