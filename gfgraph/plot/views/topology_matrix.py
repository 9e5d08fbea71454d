"""The topology as a matrix: a mark in row i, column j when agent i hears agent j."""

from __future__ import annotations

import numpy as np

from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, marks, palette
from gfgraph.plot.scene.frame import LegendKey
from gfgraph.plot.scene.shapes import Label, Marker, Scene, Stroke, Style, label, rectangle
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.views.wiring import SIGN_MARKS, WiringDiagram

_MOST_CELLS = 100
_SHADES = 6
_LINK = Style(fill=palette.grey(0.29), role="link")
_ROOT = Style(fill=palette.ACCENTS[0], role="root")
_SIGNED = {
    "+": Style(fill=palette.grey(0.72), role="activates"),
    "−": Style(fill=palette.ACCENTS[4], role="inhibits"),
    "±": Style(fill=palette.INK, role="does both"),
}
"""The cells of a Boolean network, which differ in lightness too."""


def draw(wiring: WiringDiagram, page: Page) -> Scene:
    """Return the figure of the network's adjacency matrix, with its title and legend.

    Row i has a mark in column j if i depends on j, and in a Boolean network its colour says whether
    j activates or inhibits i. Weights and names are written where they fit. With more than 100
    nodes, a cell instead covers a block of pairs and is shaded by its number of links.
    """
    hears, roots, count = wiring.hears, wiring.roots, len(wiring.hears)
    named = wiring.names != [str(i + 1) for i in range(count)]
    margin = 12 + max(width_of(name, page.small) for name in wiring.names) if named else 34
    height = wiring.frame().inside(page).height - 16
    if named and min(page.width, height) - margin - 8 < count * (page.small + 1):
        named, margin = False, 34
    width = page.width - margin - (8 if named else 0)
    room = min(width, height - margin, max(100, 14 * count), 330)
    scene, unit = Scene(), max(60, room, count * (page.small + 1) if named else 0) / count
    side, merged = unit * count, -(-count // _MOST_CELLS)
    remarks = _cell_labels(wiring, unit, page) if unit >= page.small + 1 else []
    frame = wiring.frame(bool(remarks))
    if merged > 1:
        frame.caveats.append(
            f"A cell covers {merged} × {merged} pairs; darker ones hold more links."
        )
    if wiring.signs and merged > 1:
        frame.caveats.append("The signs are left out.")
    elif wiring.signs:
        for sign in (sign for sign in SIGN_MARKS if sign in wiring.signs.values()):
            meaning = f"*j* {SIGN_MARKS[sign][0].role}" + (f" ({sign})" if remarks else "")
            frame.keys.append(marks.swatch_key(_SIGNED[sign], meaning))
    scene.add(*(_merged_cells(hears, merged, unit) if merged > 1 else _cells(wiring, unit)))
    if 0 < len(roots) < count:
        frame.keys.append(LegendKey((rectangle(-1.2j, 7 + 1.2j, _ROOT),), "*j* reaches all others"))
        for first, last in _runs(np.isin(np.arange(count), roots)):
            corner = complex(max(last * unit, first * unit + 1), side + 4.4)
            scene.add(rectangle(complex(first * unit, side + 2), corner, _ROOT))
    scene.add(rectangle(0, side * (1 + 1j), palette.AXIS), *remarks)
    for agent in (
        range(1, count + 1) if named else axes.horizontal_ticks(1, count, unit, page.small)
    ):
        at, name = (agent - 0.5) * unit, wiring.names[agent - 1] if named else str(agent)
        axes.tick_left(scene, name, at * 1j, page.small)
        scene.add(Stroke((at, at - axes.TICK * 1j), palette.AXIS))
        if named:
            scene.add(label(name, at - 4j, page.small, "left", turned=True))
        else:
            scene.add(label(name, at - 6.8j, page.small))
    box, noun = scene.box, wiring.noun
    scene.add(label(f"{noun} *i*", complex(box.left - 8.5, side / 2), page.text, turned=True))
    scene.add(label(f"{wiring.verb} {noun} *j*", complex(side / 2, box.top - 8), page.text))
    return frame.around(scene, page)


def _cell_labels(wiring: WiringDiagram, cell_size: float, page: Page) -> list[Label]:
    """Return the label of each link, such as its weight, in its cell; [] unless all of them fit.

    `cell_size` is a cell's side in points, and the matrix's top left corner is at the origin.
    """
    links = np.argwhere(wiring.hears).tolist()
    texts = {(i, j): wiring.signs.get((i, j)) or wiring.remark(i, j) for i, j in links}
    if any(width_of(text, page.small) > cell_size - 1.5 for text in texts.values()):
        return []
    labels = []
    for (i, j), text in texts.items():
        if text:
            at, fill = complex(j + 0.5, i + 0.5) * cell_size, _SIGNED.get(text, _LINK).fill
            labels.append(label(text, at, page.small, colour=palette.readable_on(fill)))
    return labels


def _cells(wiring: WiringDiagram, cell_size: float) -> list[Marker]:
    """Return a square marker in row i and column j of a matrix wherever node i depends on j.

    `cell_size` is a cell's side in points, and the matrix's top left corner is at the origin. In a
    Boolean network the fill shows whether j activates or inhibits i. The list is grouped by fill.
    """
    size = cell_size - min(0.5, 0.08 * cell_size)
    cells = []
    for i, j in np.argwhere(wiring.hears).tolist():
        at, style = complex(j + 0.5, i + 0.5), _SIGNED.get(wiring.signs.get((i, j), ""), _LINK)
        cells.append(Marker("rectangle", at * cell_size, size * (1 + 1j), style))
    return sorted(cells, key=lambda cell: cell.style.role)


def _merged_cells(hears: np.ndarray, block: int, cell_size: float) -> list[Marker]:
    """Return a cell for each `block` x `block` part of the adjacency matrix, darker for more links.

    `cell_size` is the side in points of one entry. Equal neighbours in a row are joined. `hears` is
    the square Boolean matrix, drawn with its top left corner at the origin. There are six shades,
    and a part without links gets no cell.
    """
    starts = np.arange(0, len(hears), block)
    edges = np.append(starts, len(hears)) * cell_size
    counts = np.add.reduceat(np.add.reduceat(hears, starts, 0, int), starts, 1)
    shades = -(-counts * _SHADES // max(1, counts.max()))
    cells = []
    for shade in range(1, _SHADES + 1):
        style = Style(fill=palette.grey(0.82 - 0.6 * shade / _SHADES))
        for i, row in enumerate(shades == shade):
            for first, last in _runs(row):
                corner = complex(edges[first], edges[i])
                cells.append(rectangle(corner, complex(edges[last], edges[i + 1]), style))
    return cells


def _runs(flags: np.ndarray) -> list[list[int]]:
    """Return [start, stop] for each run of true entries, with `stop` just past its end."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2).tolist()
