"""Put a title over a drawing, and its legend under it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from gfgraph.core.errors import LimitError
from gfgraph.plot.options import MARGIN, Page
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.fonts import Face
from gfgraph.plot.scene.shapes import Align, Scene, Shape, Stroke, label
from gfgraph.plot.scene.text import plain, width_of, wrapped

_GAP = 6.0


class DoesNotFit(LimitError):
    """A view, or one candidate for it, cannot be drawn.

    The message is the reason alone. `drawing.draw_view` adds the advice.
    """


class LegendKey(NamedTuple):
    """One entry of a legend: sample shapes, drawn about 0, and markup for their meaning."""

    sample: tuple[Shape, ...]
    meaning: str
    group: int = 0
    """The keys of each group start a new row."""


@dataclass
class Frame:
    """The title and the legend around a drawing, as markup."""

    title: str = ""
    aside: str = ""
    """Short text at the right of the title, such as the number of states."""
    keys: list[LegendKey] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    """Sentences on how to read the drawing, which are shown only with the legend."""
    caveats: list[str] = field(default_factory=list)
    """Sentences on what the drawing leaves out, which stay when the legend is off."""
    legend: bool = True
    shared: list[Frame] | None = field(default=None, repr=False, compare=False)
    """In a plate, the list that it joins once it is drawn, since the plate draws its legend."""

    def inside(self, page: Page) -> Page:
        """Return the page less the height that the title and the legend take."""
        parts = self._header_and_footer(page)
        taken = sum(part.box.height + _GAP for part in parts if part.labels)
        return replace(page, height=page.height - taken)

    def around(self, body: Scene, page: Page, centred: bool = True) -> Scene:
        """Return a new scene of the picture `body`, with the title above it and the legend below.

        The body is centred on the page, or if not `centred` keeps its own x, plus the margin. The
        scene's size and caption are set; its height is not checked against the page. If
        `self.shared` is a list, as for one panel of several, the frame appends itself to that and
        draws no legend.
        """
        scene, y = Scene(), MARGIN
        heading, footing = self._header_and_footer(page)
        if self.shared is not None:
            self.shared.append(self)
        for part in (heading, body, footing):
            if part.items():
                box = part.box
                x = (page.width - box.left - box.right) / 2 if part is body and centred else 0
                scene.place(part, complex(MARGIN + x, y - box.top))
                y += box.height + _GAP
        scene.caption = "\n".join(plain(line) for line in (self.title, *self.caveats) if line)
        scene.size = complex(page.width + 2 * MARGIN, y - _GAP + MARGIN)
        return scene

    def _header_and_footer(self, page: Page) -> list[Scene]:
        """Return the scene of the title and that of the legend, enlarged on a poster."""
        usual = replace(page, width=page.width / page.emphasis)
        return [part(usual).scaled(page.emphasis) for part in (self._header, self._footer)]

    def _header(self, page: Page) -> Scene:
        """Return a scene of the title with a line under it, or an empty one if there is no title.

        It spans the page's width from y = 0. The short text `aside` goes at the right of the title
        if it fits there and this is not one panel of several, and else on a line of its own.
        """
        scene = Scene()
        if not self.title:
            return scene
        y = paragraph(scene, self.title, 0, page.width, page.text, face="bold")
        taken = scene.labels[-1].width + 8
        # In a plate the aside always has its own line, so that the panels of a row start level.
        fits = self.shared is None and taken + width_of(self.aside, page.text) <= page.width
        if self.aside and fits:
            at = complex(page.width, y - leading(page.text) / 2)
            scene.add(label(self.aside, at, page.text, "right"))
        elif self.aside:
            y = paragraph(scene, self.aside, y, page.width, page.text)
        style = palette.AXIS if self.shared is None else palette.GUIDE
        scene.add(Stroke((complex(0, y + 1.5), complex(page.width, y + 1.5)), style))
        return scene

    def _footer(self, page: Page) -> Scene:
        """Return a scene of the legend's keys in centred rows, and then the caveats and hints.

        Caveats are sentences on what is left out, and hints on how to read the picture. With the
        legend off it holds only the caveats. For one panel of several (`shared` is set) it is
        empty.
        """
        scene, y = Scene(), 0.0
        if self.shared is not None:
            return scene
        for group in sorted({key.group for key in self.keys}) if self.legend else ():
            entries = [_key_scene(key, page) for key in self.keys if key.group == group]
            widths = [entry.box.width for entry in entries]
            # The slack is for viewers of SVG that put a wider font in place of ours.
            for row in break_into_rows(widths, 0.94 * page.width, 9):
                x = (page.width - sum(widths[i] + 9 for i in row) + 9) / 2
                for i in row:
                    scene.place(entries[i], complex(x - entries[i].box.left, y + 5))
                    x += widths[i] + 9
                y += max(10.5, *(entries[i].box.height + 2 for i in row))
        words = " ".join(self.caveats + self.hints if self.legend else self.caveats)
        if words:
            paragraph(scene, words, y, page.width, page.small, "centre", colour=palette.MUTED)
        return scene


def leading(size: float) -> float:
    """Return the distance between lines of text of this font size."""
    return 1.3 * size


def paragraph(
    scene: Scene,
    markup: str,
    top: float,
    width: float,
    size: float,
    align: Align = "left",
    *,
    face: Face = "roman",
    colour: str = palette.INK,
) -> float:
    """Add wrapped text to the scene between x = 0 and `width`, and return the y where it ends.

    It starts at y = `top`, with y downward, and `size` is its font size, all in points. `align`
    should be "left" or "centre", since any but "centre" anchors the lines at x = 0.
    """
    x = width / 2 if align == "centre" else 0
    for line in wrapped(markup, width, size, face):
        at = complex(x, top + leading(size) / 2)
        scene.add(label(line, at, size, align, face=face, colour=colour))
        top += leading(size)
    return top


def break_into_rows(widths: Sequence[float], row_width: float, gap: float) -> list[range]:
    """Break items of these widths into as few rows as fit `row_width`, and even out the rows.

    Items keep their order and are `gap` apart. Returns the range of item indices in each row, or []
    for no items. An item wider than `row_width` gets a row of its own, and the other rows are then
    filled in turn, without evening.
    """
    rows = _greedy_rows(widths, row_width, gap)
    while len(rows) > 1 and row_width > max(widths):
        row_width -= 4
        tighter = _greedy_rows(widths, row_width, gap)
        if len(tighter) > len(rows):
            break
        rows = tighter
    return rows


def _greedy_rows(widths: Sequence[float], row_width: float, gap: float) -> list[range]:
    """Return the range of item indices in each row, filling each row in turn with `gap` between.

    An item wider than `row_width` gets a row of its own, and no items give [].
    """
    rows, start, used = [], 0, 0.0
    for index, width in enumerate(widths):
        if index > start and used + width > row_width:
            rows.append(range(start, index))
            start, used = index, 0.0
        used += width + gap
    return [*rows, range(start, len(widths))] if widths else []


def _key_scene(key: LegendKey, page: Page) -> Scene:
    """Return a scene of one legend key: its sample, with its meaning to the right."""
    entry = Scene(list(key.sample))
    entry.add(label(key.meaning, entry.box.right + 3, page.small, "left"))
    return entry
