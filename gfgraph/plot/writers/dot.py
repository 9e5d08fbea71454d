"""A scene's nodes and edges as DOT that carries the layout. Render it with `neato -n2`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import pydot

from gfgraph.plot.scene import palette
from gfgraph.plot.scene.shapes import Edge, Marker, Node, Scene, Stroke
from gfgraph.plot.theme import Theme
from gfgraph.present.dot import quote_dot_label

_SHAPES = {"disc": "circle", "pill": "box", "rectangle": "box", "lozenge": "box"}


def scene_to_dot(scene: Scene, theme: Theme, font_size: float) -> str:
    """Return the scene's nodes and edges as DOT with fixed positions, titled with its caption.

    Shapes that stand for no node or edge, such as the legend, are left out. `font_size` is that of
    all text, in points. Render it with `neato -n2`.
    """
    stand_in = "Helvetica" if theme.typeface.sans else "Times"
    font: dict[str, Any] = {
        "fontname": quote_dot_label(f"{theme.typeface.roman.family},{stand_in}"),
        "fontsize": font_size,
        "fontcolor": quote_dot_label(theme.colour(palette.INK)),
    }
    graph = pydot.Dot(
        "gfgraph",
        label=quote_dot_label(scene.caption),
        labelloc="t",
        outputorder="edgesfirst",
        **font,
    )
    graph.set("bgcolor", quote_dot_label(theme.ground or "transparent"))
    graph.set_node_defaults(fixedsize="true", **font)
    graph.set_edge_defaults(arrowsize=0.35, **font)
    left_out = dict(_omitted_branches(scene))
    for shape in scene.shapes:
        if isinstance(shape, Marker) and shape.node:
            remark = f"{shape.node.remark} {left_out.get(shape.node.name, '')}".strip()
            node = replace(shape.node, remark=remark)
            graph.add_node(_dot_node(shape, node, theme, scene.size.imag))
    for shape in scene.shapes:
        if isinstance(shape, Stroke) and shape.edge:
            graph.add_edge(_dot_edge(shape, shape.edge, theme, scene.size.imag))
    return graph.to_string()


def _omitted_branches(scene: Scene) -> Iterator[tuple[str, str]]:
    """Yield (node name, text such as "+ 3 more") for each node with predecessors left undrawn.

    These come from the scene's labels whose `about` is ("more", name).
    """
    for text in scene.labels:
        match text.about:
            case ("more", str(name)):
                yield name, text.text


def _dot_node(marker: Marker, node: Node, theme: Theme, scene_height: float) -> pydot.Node:
    """Return the DOT node for a marker, with its position, its style and the facts of `node`.

    Each pair in `node.facts`, such as ("depth", 2), becomes an attribute, and `node.remark` a label
    beside the node. `scene_height`, in points, serves to turn y upward. A highlighted node gets a
    heavy outline.
    """
    style = marker.style
    if ("highlighted", True) in node.facts:
        style = replace(style, line=palette.INK, width=1.6)
    attributes: dict[str, Any] = {
        "label": quote_dot_label(node.text),
        "shape": _SHAPES.get(marker.form, marker.form),
        "style": quote_dot_label("rounded,filled" if marker.form == "pill" else "filled"),
        "color": quote_dot_label(theme.colour(style.line) if style.line else "transparent"),
        "fillcolor": quote_dot_label(theme.colour(style.fill) if style.fill else "transparent"),
        "fontcolor": quote_dot_label(
            theme.colour(palette.readable_on(style.fill if node.text else None))
        ),
        "penwidth": f"{style.width:.3g}",
        "width": f"{marker.size.real / 72:.3f}",
        "height": f"{marker.size.imag / 72:.3f}",
        **{name: str(value).lower() for name, value in node.facts},
        "pos": f'"{_point(marker.at, scene_height)}!"',
    }
    if node.remark:
        attributes["xlabel"] = quote_dot_label(node.remark)
    return pydot.Node(quote_dot_label(node.name), **attributes)


def _dot_edge(stroke: Stroke, edge: Edge, theme: Theme, scene_height: float) -> pydot.Edge:
    """Return the DOT edge for a stroke, with its spline, its style and the remark of `edge`.

    `scene_height`, in points, serves to turn y upward. All dash patterns become "dashed".
    """
    first, *rest = stroke.points
    if not stroke.curved:
        segments = pairwise(stroke.points)
        rest = [p for a, b in segments for p in (a + (b - a) / 3, b + (a - b) / 3, b)]
    spline = " ".join(_point(point, scene_height) for point in (first, *rest))
    attributes = {
        "pos": quote_dot_label(
            f"e,{_point(stroke.head[0], scene_height)} {spline}" if stroke.head else spline
        ),
        "color": quote_dot_label(theme.colour(stroke.style.line or palette.INK)),
        "penwidth": f"{stroke.style.width:.3g}",
    }
    if stroke.style.dashes:
        attributes["style"] = "dashed"
    if edge.head != "normal":
        attributes |= {"arrowhead": edge.head, "arrowsize": "0.5"}
    if edge.remark:
        trace = list(stroke.trace()) if stroke.curved else stroke.points[:2]
        before, after = trace[(len(trace) - 2) // 2], trace[(len(trace) + 1) // 2]
        beside = (before + after) / 2 - 5j * (after - before) / (abs(after - before) or 1)
        attributes |= {
            "label": quote_dot_label(edge.remark),
            "lp": quote_dot_label(_point(beside, scene_height)),
        }
    return pydot.Edge(quote_dot_label(edge.source), quote_dot_label(edge.target), **attributes)


def _point(point: complex, scene_height: float) -> str:
    """Return a point as DOT's "x,y", whose y runs upward from the bottom of the scene."""
    return f"{point.real:.2f},{scene_height - point.imag:.2f}"
