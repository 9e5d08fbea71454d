"""Measure a figure by the outlines of the letters that Matplotlib paints."""

from functools import cache
from itertools import pairwise

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath

from gfgraph.plot.scene import palette
from gfgraph.plot.scene.shapes import Marker, Stroke


@cache
def _outline(text, file):
    """The ink's corners, at size 1."""
    font = FontProperties(fname=file, size=100)
    path = TextPath((0, 0), text.replace("$", r"\$"), prop=font)
    vertices = path.vertices[path.codes != path.CLOSEPOLY] / 100
    return vertices.min(axis=0), vertices.max(axis=0)


def ink_box(label):
    """(left, top, right, bottom)."""
    corners, x = [], -label.lead
    for span in label.spans:
        if span.text.strip():
            low, high = _outline(span.text, span.font.path)
            corners += [
                complex(x + corner[0] * span.size, -span.rise - corner[1] * span.size)
                for corner in (low, high)
            ]
        x += span.width
    points = label.at + np.array(corners) * (-1j if label.turned else 1)
    return points.real.min(), points.imag.min(), points.real.max(), points.imag.max()


def flaws(scene):
    """Each overlap, clipped item and undersized text, in words."""
    boxes = np.array([ink_box(label) for label in scene.labels]).reshape(-1, 4)
    texts = [label.text for label in scene.labels]
    found = [f"{t.text!r} is small" for t in scene.labels if min(s.size for s in t.spans) < 6]
    found += [f"{texts[i]!r} overlaps {texts[j]!r}" for i, j in _meeting(boxes, boxes) if i < j]
    everything = np.concatenate([boxes, [shape.box for shape in scene.shapes]])
    if everything.min() < 0 or (everything[:, 2:] > (scene.size.real, scene.size.imag)).any():
        found.append("something is clipped")
    found += [f"a line crosses {texts[i]!r}" for i in _crossed(boxes, scene)]
    return found + _marker_flaws(boxes, texts, scene)


def _meeting(first, second):
    low = np.maximum(first[:, None, :2], second[:, :2])
    high = np.minimum(first[:, None, 2:], second[:, 2:])
    return np.argwhere((high > low).all(axis=2)).tolist()


def _crossed(boxes, scene):
    points = [
        np.linspace(a, b, int(abs(b - a)) + 2)
        for shape in scene.shapes
        if isinstance(shape, Stroke) and shape.style.line != palette.FAINT
        for a, b in pairwise(shape.trace())
    ]
    points = np.concatenate(points or [[]])
    x, y = points.real, points.imag
    return [
        i
        for i, (left, top, right, bottom) in enumerate(boxes)
        if ((x > left) & (x < right) & (y > top) & (y < bottom)).any()
    ]


def _marker_flaws(boxes, texts, scene):
    """A label lies wholly inside a node's marker or wholly outside, and boxes lie apart."""
    markers = [shape for shape in scene.shapes if isinstance(shape, Marker) and shape.node]
    outlines = np.array([marker.box for marker in markers]).reshape(-1, 4)
    found = [
        f"{texts[i]!r} runs over the edge of {markers[j].node.name}"
        for i, j in _meeting(boxes, outlines)
        if (boxes[i, :2] < outlines[j, :2]).any() or (boxes[i, 2:] > outlines[j, 2:]).any()
    ]
    labelled = outlines[[marker.form in ("pill", "lozenge") for marker in markers]]
    return found + ["two boxes overlap" for i, j in _meeting(labelled, labelled) if i < j]


def edge_flaws(scene):
    """Each two edges that cross, and each edge that enters the box of a third state, in words."""
    edges = [shape for shape in scene.shapes if isinstance(shape, Stroke) and shape.edge]
    lines = [[*edge.trace(), *edge.head[:1]] for edge in edges]
    pieces = [(k, a, b) for k, line in enumerate(lines) for a, b in pairwise(line) if a != b]
    owner, start, end = map(np.array, zip(*pieces, strict=True))
    # Where one piece runs from 0 to 1, another crosses it if it meets that interval.
    a, b = ((point - start[:, None]) / (end - start)[:, None] for point in (start, end))
    with np.errstate(all="ignore"):
        meeting = (a.real * b.imag - b.real * a.imag) / (b.imag - a.imag)
    crossing = (a.imag * b.imag < -1e-12) & (meeting > 0) & (meeting < 1)
    pairs = {(owner[i], owner[j]) for i, j in np.argwhere(crossing) if owner[i] < owner[j]}
    found = [f"{edges[i].edge} crosses {edges[j].edge}" for i, j in sorted(pairs)]
    points = np.linspace(start, end, 60)
    for marker in (shape for shape in scene.shapes if isinstance(shape, Marker) and shape.node):
        offsets, half = points - marker.at, marker.size / 2
        inside = ((abs(offsets.real) < half.real) & (abs(offsets.imag) < half.imag)).any(axis=0)
        for edge in {edges[k].edge for k in owner[inside]}:
            if marker.node.name not in (edge.source, edge.target):
                found.append(f"{edge} enters {marker.node.name}")
    return found
