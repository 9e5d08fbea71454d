"""Set small drawings side by side, in rows, each over its caption."""

from __future__ import annotations

from collections.abc import Sequence

from gfgraph.plot.scene.frame import break_into_rows, leading
from gfgraph.plot.scene.shapes import Box, Label, Scene

GAP = 7.0
_WIDEST_GAP = 26.0


def height_in_rows(sizes: Sequence[complex], width: float) -> float:
    """Return the total height of drawings set in rows of this width; infinite if one is too wide.

    Each of `sizes` is a drawing's width + height * 1j, and all lengths are in points. Drawings keep
    their order, and they and the rows are `GAP` apart.
    """
    if any(size.real > width for size in sizes):
        return float("inf")
    rows = break_into_rows([size.real for size in sizes], width, GAP)
    return sum(max(sizes[i].imag for i in row) + GAP for row in rows) - GAP


def footprint(box: Box, caption: Sequence[Label]) -> complex:
    """Return the size, as width + height * 1j, of a drawing together with its caption.

    `box` bounds the drawing, and the caption's lines are centred under its point 0.
    """
    height = box.height + sum(_line_height(line) for line in caption)
    return complex(sum(_extents(box, caption)), height + 3 if caption else height)


def arrange_in_rows(
    drawings: Sequence[Scene], captions: Sequence[Sequence[Label]], width: float
) -> Scene:
    """Return one scene with the drawings in centred rows of this width, each over its caption.

    `captions` holds the lines for each drawing. Drawings and lines are given about the point 0, and
    in a row the drawings' points 0 come to one height. `width` is in points, and the rows run down
    from y = 0. A drawing that is too wide sticks out on both sides, and none may be empty.
    """
    boxes = [drawing.box for drawing in drawings]
    widths = [footprint(box, caption).real for box, caption in zip(boxes, captions, strict=True)]
    scene, top = Scene(), 0.0
    for row in break_into_rows(widths, width, GAP):
        spare = width - sum(widths[i] for i in row)
        gap = min(_WIDEST_GAP, max(GAP, spare / (len(row) + 1)))
        x = (spare - gap * (len(row) - 1)) / 2
        middle = top - min(boxes[i].top for i in row)
        top = floor = middle + max(boxes[i].bottom for i in row)
        for i in row:
            centre = x + _extents(boxes[i], captions[i])[0]
            scene.place(drawings[i], complex(centre, middle))
            y = floor + 3
            for line in captions[i]:
                scene.add(line.moved(complex(centre, y + _line_height(line) / 2)))
                top = max(top, y := y + _line_height(line))
            x += widths[i] + gap
        top += GAP
    return scene


def _extents(box: Box, caption: Sequence[Label]) -> tuple[float, float]:
    """Return how far a drawing and its caption extend to the left of x = 0, and to the right."""
    half = max((line.width / 2 for line in caption), default=0)
    return max(half, -box.left), max(half, box.right)


def _line_height(line: Label) -> float:
    return leading(max(span.size for span in line.spans))
