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
    """A way to draw basins that gives the title and legend apart from the picture itself."""

    summary: str
    draw_parts: Callable[[Page], tuple[Frame, Scene]]
    """The function that returns the frame and the body for a page, or raises `DoesNotFit`."""
    labelled: bool = False

    def framed(self, subject: Subject) -> Candidate:
        """Return a `Candidate` that draws these basins together with their title and legend.

        Its `draw(page)` calls `draw_parts` for the title and legend (a `Frame`) and the picture of
        the basins (a `Scene`), and joins them into one scene; nothing is drawn until then. It keeps
        `labelled`. Its summary is this one, followed by any Graphviz program that `subject` asks
        for, and by ", labelled" if the states have labels.
        """
        summary = self.summary + layout_suffix(subject) + (", labelled" if self.labelled else "")
        return Candidate(
            summary, lambda page: frame_basins(*self.draw_parts(page), page), self.labelled
        )


def frame_basins(frame: Frame, body: Scene, page: Page) -> Scene:
    """Return the picture `body` with the title and legend of `frame` around it, on this page.

    The result is a new scene, whose plain-text caption is the frame's followed by that of `body`.
    """
    scene = frame.around(body, page)
    return replace(scene, caption=f"{scene.caption}\n{body.caption}".strip())
