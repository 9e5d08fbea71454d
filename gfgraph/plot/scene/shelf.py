"""Set small drawings side by side, in rows, each over its caption."""

from __future__ import annotations

from collections.abc import Sequence

from gfgraph.plot.scene.frame import leading, rows_of
from gfgraph.plot.scene.shapes import Box, Label, Scene

GAP = 7.0
_WIDEST_GAP = 26.0


def shelf_height(sizes: Sequence[complex], width: float) -> float:
    """How tall drawings of these sizes stand; infinite if one is too wide."""
    if any(size.real > width for size in sizes):
        return float("inf")
    rows = rows_of([size.real for size in sizes], width, GAP)
    return sum(max(sizes[i].imag for i in row) + GAP for row in rows) - GAP


def footprint(box: Box, caption: Sequence[Label]) -> complex:
    height = box.height + sum(_line_height(line) for line in caption)
    return complex(sum(_reach(box, caption)), height + 3 if caption else height)


def shelved(drawings: Sequence[Scene], captions: Sequence[Sequence[Label]], width: float) -> Scene:
    """Drawings and caption lines are given about 0. In a row, those points come to one height."""
    boxes = [drawing.box for drawing in drawings]
    widths = [footprint(box, caption).real for box, caption in zip(boxes, captions, strict=True)]
    scene, top = Scene(), 0.0
    for row in rows_of(widths, width, GAP):
        spare = width - sum(widths[i] for i in row)
        gap = min(_WIDEST_GAP, max(GAP, spare / (len(row) + 1)))
        x = (spare - gap * (len(row) - 1)) / 2
        middle = top - min(boxes[i].top for i in row)
        top = floor = middle + max(boxes[i].bottom for i in row)
        for i in row:
            centre = x + _reach(boxes[i], captions[i])[0]
            scene.place(drawings[i], complex(centre, middle))
            y = floor + 3
            for line in captions[i]:
                scene.add(line.moved(complex(centre, y + _line_height(line) / 2)))
                top = max(top, y := y + _line_height(line))
            x += widths[i] + gap
        top += GAP
    return scene


def _reach(box: Box, caption: Sequence[Label]) -> tuple[float, float]:
    """How far a drawing and its caption reach to the left of 0, and to the right."""
    half = max((line.width / 2 for line in caption), default=0)
    return max(half, -box.left), max(half, box.right)


def _line_height(line: Label) -> float:
    return leading(max(span.size for span in line.spans))
