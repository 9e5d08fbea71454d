"""Draw basins in the spring layout, with small ones in the gaps of large ones."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.plot.layout.basin_painter import AMPLE_SPACING, BasinPainter
from gfgraph.plot.layout.spring import ARROW, loop_angle, spring_positions
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows
from gfgraph.plot.scene.frame import DoesNotFit
from gfgraph.plot.scene.row_layout import arrange_in_rows
from gfgraph.plot.scene.shapes import Label, Scene, Stroke

_DOT = 3 + 3j
_CELL = 3.0
"""The step in points between the places that are tried for a basin."""
_BETWEEN_BASINS = 14.0
_MOST_NESTED = 12
_MOST_TO_SQUEEZE = 150
"""With more states an attempt takes seconds, so only those that are likely to fit are made."""
_ATTEMPTS = ((3.0, False), (4.0, False), (3.0, True), (2.2, True), (7.0, False))
"""The space to try for the basins: a state's area, and whether each keeps to its own share of it.

The area is a multiple of what a label and an arrow take.
"""


def arrange_by_springs(
    painters: Sequence[BasinPainter],
    captions: Sequence[list[Label]],
    box: complex | None,
    page: Page,
) -> Scene:
    """Return a scene of the basins in the spring layout, each over the lines of its caption.

    `box` is the size of a state's label, as width + height * 1j in points, or None for dots.
    `captions` holds the lines for each painter, as labels at the point 0. The basins are set in
    rows, or if there are at most 12 in each other's gaps, where that saves height. Five heights of
    rectangle are tried for the layout, or two for over 150 states. Raises `DoesNotFit` if none fits
    the page.
    """
    unit = (box or _DOT) + ARROW
    count = sum(len(painter.infos) for painter in painters)
    least = count * unit.real * unit.imag
    is_large = count > _MOST_TO_SQUEEZE
    needed = (1.9 if page.is_widest else 2.2) * (1.35 if is_large else 1) * least
    if needed > page.width * page.height:
        raise DoesNotFit("the states do not fit at this width")
    for area, is_shared in (_ATTEMPTS[0], _ATTEMPTS[2]) if is_large else _ATTEMPTS:
        height = min(0.95 * page.height, max(90, area * least / page.width))
        drawings = []
        for painter in painters:
            own = height * len(painter.infos) / count if is_shared else height
            drawings.append(_draw_basin(painter, box, complex(page.width, 10 * (own // 10)), page))
        if max(drawing.box.width for drawing in drawings) > page.width:
            continue
        body = arrange_in_rows(drawings, captions, page.width)
        if 1 < len(drawings) <= _MOST_NESTED:
            pairs = zip(drawings, captions, strict=True)
            nested = _nest([arrange_in_rows([d], [c], page.width) for d, c in pairs], page.width)
            body = nested if nested.box.height < 0.9 * body.box.height else body
        if body.box.height <= page.height and body.box.width <= page.width:
            return body
    raise DoesNotFit("the states do not fit at this width")


def _draw_basin(painter: BasinPainter, box: complex | None, room: complex, page: Page) -> Scene:
    """Return one basin in the spring layout, about 0 and within the size `room` if it can be.

    `box` is the size of a label, or None for dots. Both sizes are width + height * 1j, in points.
    After three attempts the scene is returned even if it is too wide. Raises `DoesNotFit` if the
    cycle alone is too wide.
    """
    basin, narrowed = painter.basin, complex(0.95 * room.real - 3, room.imag)
    size = box or _DOT
    if any(info.highlighted for info in painter.infos.values()):
        size += 1.8 + 1.8j
    for _ in range(3):
        places = spring_positions(basin, size, narrowed)
        if box:
            markers = painter.box_markers(places, box)
        else:
            markers = painter.dot_markers(places, dict.fromkeys(places, AMPLE_SPACING))
        cycle = painter.circle_edges(markers, arrows.HEAD + (0.4 if box else 0), loop_angle(basin))
        scene = painter.paint(markers, cycle, font_size=page.small if box else None)
        left, top, right, bottom = scene.box
        if right - left <= room.real:
            break
        narrowed = complex(0.88 * narrowed.real, 1.1 * narrowed.imag)  # the walls are soft
    # A caption comes under x = 0, where it must be near a state.
    lowest, middle = max(places.values(), key=lambda at: at.imag).real, (left + right) / 2
    x = middle if right - left < 70 else min(max(lowest, left + 35), right - 35)
    centred = Scene()
    centred.place(scene, -complex(x, (top + bottom) / 2))
    return centred


def _nest(drawings: Sequence[Scene], width: float) -> Scene:
    """Pack the drawings into one scene at most `width` points wide, using each other's gaps.

    Each drawing is one basin, no wider than `width`. The one with the most shapes is changed in
    place: the others are added to it in turn, and it is returned. Each goes where it adds little
    height and, with less weight, little width and wide gaps.
    """
    scene, *others = sorted(drawings, key=lambda drawing: -len(drawing.shapes))
    covered = _outline(scene)
    for drawing in others:
        taken, own = scene.box, drawing.box
        xs = np.arange(taken.right - width, taken.left + width - own.width + 0.01, _CELL)
        ys = np.arange(taken.top, taken.bottom + 2 * _BETWEEN_BASINS, _CELL)
        cells = _outline(drawing) - complex(own.left, own.top)
        columns, rows = (np.round(part / _CELL).astype(int) for part in (cells.real, cells.imag))
        grid_x = xs[0] + _CELL * np.arange(len(xs) + columns.max())
        grid_y = ys[0] + _CELL * np.arange(len(ys) + rows.max())[:, None]
        free = np.full((len(grid_y), len(grid_x)), math.inf)
        for point in covered:
            np.minimum(free, (grid_x - point.real) ** 2 + (grid_y - point.imag) ** 2, out=free)
        gaps = np.full((len(ys), len(xs)), math.inf)
        for row, column in set(zip(rows, columns, strict=True)):
            np.minimum(gaps, free[row : row + len(ys), column : column + len(xs)], out=gaps)
        gaps = np.sqrt(gaps)
        widths = np.maximum(xs + own.width, taken.right) - np.minimum(xs, taken.left)
        bottoms = np.maximum(ys + own.height, taken.bottom)[:, None]
        cost = bottoms + 0.1 * widths - 0.8 * np.minimum(gaps, 24)
        cost[gaps < _BETWEEN_BASINS] = math.inf
        row, column = np.unravel_index(cost.argmin(), cost.shape)
        scene.place(drawing, complex(xs[column] - own.left, ys[row] - own.top))
        covered = np.concatenate([covered, cells + complex(xs[column], ys[row])])
    return scene


def _outline(drawing: Scene) -> Array:
    """Return points that cover one basin: its boxes' sides, its edges, and its cycle's inside.

    The result is a one-dimensional complex array of x + yj, at most 14 points apart along each
    line.
    """
    lines, arcs = [], list[complex]()
    for item in drawing.items():
        if not isinstance(item, Stroke):
            left, top, right, bottom = item.box
            lines += [(complex(left, y), complex(right, y)) for y in (top, bottom)]
        elif item.curved:
            arcs += item.points[::3]
        else:
            lines.append((item.points[0], item.points[-1]))
    lines += [(point, sum(arcs) / len(arcs)) for point in arcs]
    return np.concatenate([np.linspace(a, b, 2 + int(abs(b - a) / 14)) for a, b in lines])
