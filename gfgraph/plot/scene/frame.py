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


class NoRoom(LimitError):
    """A view does not fit. The message is the reason; the way forward is added later."""


class Key(NamedTuple):
    """One entry of a legend: a sample, drawn about 0, and its meaning."""

    sample: tuple[Shape, ...]
    meaning: str
    group: int = 0
    """Each group starts a row."""


@dataclass
class Frame:
    """The words around a drawing, as markup."""

    title: str = ""
    aside: str = ""
    keys: list[Key] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    """How to read the drawing; they go with the legend."""
    caveats: list[str] = field(default_factory=list)
    """What the drawing leaves out; they stay when the legend is off."""
    legend: bool = True

    def inside(self, page: Page) -> Page:
        """The room that the words leave."""
        parts = self._words(page)
        taken = sum(part.box.height + _GAP for part in parts if part.labels)
        return replace(page, height=page.height - taken)

    def around(self, body: Scene, page: Page, centred: bool = True) -> Scene:
        """The finished figure, with `body` between the words."""
        scene, y = Scene(), MARGIN
        heading, footing = self._words(page)
        for part in (heading, body, footing):
            if part.items():
                box = part.box
                x = (page.width - box.left - box.right) / 2 if part is body and centred else 0
                scene.place(part, complex(MARGIN + x, y - box.top))
                y += box.height + _GAP
        scene.caption = "\n".join(plain(line) for line in (self.title, *self.caveats) if line)
        scene.size = complex(page.width + 2 * MARGIN, y - _GAP + MARGIN)
        return scene

    def _words(self, page: Page) -> list[Scene]:
        usual = replace(page, width=page.width / page.emphasis)
        return [part(usual).scaled(page.emphasis) for part in (self._heading, self._footing)]

    def _heading(self, page: Page) -> Scene:
        scene = Scene()
        if not self.title:
            return scene
        y = paragraph(scene, self.title, 0, page.width, page.text, face="bold")
        taken = scene.labels[-1].width + 8
        if self.aside and taken + width_of(self.aside, page.text) <= page.width:
            at = complex(page.width, y - leading(page.text) / 2)
            scene.add(label(self.aside, at, page.text, "right"))
        elif self.aside:
            y = paragraph(scene, self.aside, y, page.width, page.text)
        scene.add(Stroke((complex(0, y + 1.5), complex(page.width, y + 1.5)), palette.AXIS))
        return scene

    def _footing(self, page: Page) -> Scene:
        scene, y = Scene(), 0.0
        for group in sorted({key.group for key in self.keys}) if self.legend else ():
            entries = [_entry(key, page) for key in self.keys if key.group == group]
            widths = [entry.box.width for entry in entries]
            # The slack is for viewers of SVG that put a wider font in place of ours.
            for row in rows_of(widths, 0.94 * page.width, 9):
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
    """Add wrapped text between x = 0 and `width`, and return where it ends."""
    x = width / 2 if align == "centre" else 0
    for line in wrapped(markup, width, size, face):
        at = complex(x, top + leading(size) / 2)
        scene.add(label(line, at, size, align, face=face, colour=colour))
        top += leading(size)
    return top


def rows_of(widths: Sequence[float], room: float, gap: float) -> list[range]:
    """Break items into as few rows as fit, and make those rows as even as can be."""
    rows = _filled(widths, room, gap)
    while len(rows) > 1 and room > max(widths):
        room -= 4
        tighter = _filled(widths, room, gap)
        if len(tighter) > len(rows):
            break
        rows = tighter
    return rows


def _filled(widths: Sequence[float], room: float, gap: float) -> list[range]:
    rows, start, used = [], 0, 0.0
    for index, width in enumerate(widths):
        if index > start and used + width > room:
            rows.append(range(start, index))
            start, used = index, 0.0
        used += width + gap
    return [*rows, range(start, len(widths))] if widths else []


def _entry(key: Key, page: Page) -> Scene:
    entry = Scene(list(key.sample))
    entry.add(label(key.meaning, entry.box.right + 3, page.small, "left"))
    return entry
