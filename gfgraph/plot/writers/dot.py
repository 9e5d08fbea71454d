"""A scene's nodes and edges as DOT that carries the layout. Render it with `neato -n2`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pydot

from gfgraph.plot.scene import palette
from gfgraph.plot.scene.fonts import FAMILY
from gfgraph.plot.scene.shapes import Edge, Marker, Node, Scene, Stroke
from gfgraph.present.dot import quoted

_SHAPES = {"disc": "circle", "pill": "box", "rectangle": "box", "lozenge": "box"}


def dot_of(scene: Scene, font_size: float) -> str:
    font = {"fontname": quoted(f"{FAMILY},Times"), "fontsize": font_size}
    graph = pydot.Dot(
        "gfgraph", label=quoted(scene.caption), labelloc="t", outputorder="edgesfirst", **font
    )
    graph.set_node_defaults(fixedsize="true", **font)
    graph.set_edge_defaults(arrowsize=0.35, **font)
    left_out = dict(_left_out(scene))
    for shape in scene.shapes:
        if isinstance(shape, Marker) and shape.node:
            remark = f"{shape.node.remark} {left_out.get(shape.node.name, '')}".strip()
            graph.add_node(_node(shape, replace(shape.node, remark=remark), scene.size.imag))
    for shape in scene.shapes:
        if isinstance(shape, Stroke) and shape.edge:
            graph.add_edge(_edge(shape, shape.edge, scene.size.imag))
    return graph.to_string()


def marker_attributes(marker: Marker, node: Node) -> dict[str, Any]:
    """How Graphviz is to paint a marker."""
    return {
        "label": quoted(node.text),
        "shape": _SHAPES.get(marker.form, marker.form),
        "style": quoted("rounded,filled" if marker.form == "pill" else "filled"),
        "color": quoted(marker.ink.line or "transparent"),
        "fillcolor": quoted(marker.ink.fill or "transparent"),
        "fontcolor": quoted(palette.readable_on(marker.ink.fill if node.text else None)),
        "penwidth": f"{marker.ink.width:.3g}",
        "width": f"{marker.size.real / 72:.3f}",
        "height": f"{marker.size.imag / 72:.3f}",
        **{name: str(value).lower() for name, value in node.facts},
    }


def _left_out(scene: Scene) -> Iterator[tuple[str, str]]:
    """Each node with branches that are not drawn, and the words that say so."""
    for text in scene.labels:
        match text.about:
            case ("more", str(name)):
                yield name, text.text


def _node(marker: Marker, node: Node, height: float) -> pydot.Node:
    attributes = marker_attributes(marker, node) | {"pos": f'"{_point(marker.at, height)}!"'}
    if "highlighted" in attributes:
        attributes |= {"color": quoted(palette.BLACK), "penwidth": 1.6}
    if node.remark:
        attributes["xlabel"] = quoted(node.remark)
    return pydot.Node(quoted(node.name), **attributes)


def _edge(stroke: Stroke, edge: Edge, height: float) -> pydot.Edge:
    first, *rest = stroke.points
    if not stroke.curved:
        rest = [
            p
            for a, b in zip(stroke.points, rest, strict=False)
            for p in (a + (b - a) / 3, b + (a - b) / 3, b)
        ]
    spline = " ".join(_point(point, height) for point in (first, *rest))
    attributes = {
        "pos": quoted(f"e,{_point(stroke.head[0], height)} {spline}" if stroke.head else spline),
        "color": quoted(stroke.ink.line or palette.BLACK),
        "penwidth": f"{stroke.ink.width:.3g}",
    }
    if stroke.ink.dashes:
        attributes["style"] = "dashed"
    if edge.remark:
        trace = list(stroke.trace()) if stroke.curved else stroke.points[:2]
        middle = (trace[(len(trace) - 1) // 2] + trace[len(trace) // 2]) / 2
        attributes |= {"label": quoted(edge.remark), "lp": quoted(_point(middle - 5j, height))}
    return pydot.Edge(quoted(edge.source), quoted(edge.target), **attributes)


def _point(point: complex, height: float) -> str:
    return f"{point.real:.2f},{height - point.imag:.2f}"
