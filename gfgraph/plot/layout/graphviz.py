"""The whole graph, laid out and rendered by one of Graphviz's own programs."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from dataclasses import replace
from html import escape
from typing import Any

import pydot

from gfgraph.plot.layout.engine import run_graphviz
from gfgraph.plot.options import CM, COLUMN, DOUBLE
from gfgraph.plot.scene import marks, palette
from gfgraph.plot.scene.fonts import FAMILY
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Ink
from gfgraph.plot.scene.text import SMALLEST, plain, wrapped
from gfgraph.plot.subject import Spot, Subject
from gfgraph.plot.views.union import modes_by_edge
from gfgraph.plot.writers.dot import marker_attributes
from gfgraph.plot.writers.svg import with_fonts
from gfgraph.present.dot import quoted

MAX_STATES = 256
_LONGEST_SIDE = 60 * CM
# Graphviz rounds the widths of letters to whole pixels, which spoils small type. So everything is
# laid out this many times too large, and shrunk as it is rendered.
_MAGNIFIED = 4
_PAD = 6.0
_SETTINGS: dict[str, dict[str, str | float]] = {
    "dot": {"rankdir": "RL", "nodesep": 0.2, "ranksep": 1.3, "pack": 50},
    "neato": {"overlap": "vpsc", "sep": '"+8"', "nodesep": 0.6, "start": 1, "pack": 20},
    "twopi": {"overlap": "vpsc", "sep": '"+8"', "nodesep": 0.6, "ranksep": 2.2, "pack": 20},
    "circo": {"mindist": 1, "nodesep": 0.6, "pack": 20},
}


def rendered(
    subject: Subject, program: str, extension: str, seconds: float, dpi: float
) -> tuple[bytes, list[str]]:
    """The file's bytes, and notes for the user."""
    if subject.system.states > MAX_STATES:
        raise NoRoom(
            f"Graphviz's layouts are legible up to {MAX_STATES} states, and this graph has "
            f"{subject.size_in_words}"
        )
    diagram = _Diagram(subject)
    graph = diagram.graph(program)
    layout = json.loads(run_graphviz(graph.to_string(), program, "json0", seconds))
    left, bottom, right, top = map(float, layout["bb"].split(","))
    size = complex(right - left + 2 * _PAD, top - bottom + 2 * _PAD) / _MAGNIFIED
    scale, notes = _scale(subject, size, program)
    if extension == "dot":
        graph = _pinned(diagram.graph(None), layout)
    graph.set("size", f'"{size.real * scale / 72:.4f},{size.imag * scale / 72 + 1:.4f}"')
    if extension == "dot":
        return graph.to_string().encode(), notes
    if extension == "png":
        graph.set("dpi", dpi)
    content = run_graphviz(graph.to_string(), program, extension, seconds)
    if extension == "svg":
        return with_fonts(content.decode()).encode(), notes
    # Cairo dates a PDF. Blanks of the same length, which UTC fixes, keep its offsets right.
    return re.sub(rb"/CreationDate \([^)]*\)", lambda date: b" " * len(date[0]), content), notes


def _pinned(graph: pydot.Dot, layout: dict[str, Any]) -> pydot.Dot:
    """Give a graph its layout. Graphviz's own DOT has ports and subgraphs, which trip readers."""

    def copy(source: dict[str, Any], target: pydot.Common) -> None:
        target.get_attributes().update(
            {k: quoted(source[k]) for k in ("bb", "pos", "lp") if k in source}
        )

    names = {item["_gvid"]: quoted(item["name"]) for item in layout["objects"]}
    copy(layout, graph)
    for node in (item for item in layout["objects"] if "pos" in item):
        copy(node, graph.get_node(names[node["_gvid"]])[0])
    for edge in layout["edges"]:
        copy(edge, graph.get_edge(names[edge["tail"]], names[edge["head"]])[0])
    return graph


def _scale(subject: Subject, size: complex, program: str) -> tuple[float, list[str]]:
    """Graphviz knows no width, so shrink its picture, but never its text below the smallest."""
    asked = subject.request.width
    width = DOUBLE if asked is None else asked * CM
    least = min(1.0, (SMALLEST + 0.02) / _label_size(subject))
    scale = min(1.0, max(least, width / size.real))
    size *= scale
    needed = f"{size.real / CM:.1f} × {size.imag / CM:.1f} cm"
    too_wide = size.real > width + 0.01
    if (too_wide and asked is not None) or max(size.real, size.imag) > max(_LONGEST_SIDE, width):
        raise NoRoom(f"Graphviz's {program} needs {needed} for legible labels")
    return scale, [f"The figure measures {needed}, to keep its labels legible."] * too_wide


def _label_size(subject: Subject) -> float:
    return max(SMALLEST, subject.request.font_size - 1)


class _Diagram:
    def __init__(self, subject: Subject) -> None:
        style = "vector" if subject.request.labels == "auto" else subject.request.labels
        self.subject = subject
        self.spots = [subject.spot_at(index, style) for index in range(subject.system.states)]
        self.deepest = max(spot.depth or 0 for spot in self.spots)

    def graph(self, program: str | None) -> pydot.Dot:
        """With the hints that `program` needs to lay it out."""
        size = _label_size(self.subject)
        box = marks.box_size(self.spots, size)
        font = {"fontname": FAMILY, "fontsize": size * _MAGNIFIED}
        graph = pydot.Dot(
            "gfgraph", pad=round(_PAD / 72, 5), **_SETTINGS.get(program or "", {}), **font
        )
        graph.set("label", self._caption())
        graph.get_attributes().update(
            labelloc="t", splines="true", margin=0, outputorder="edgesfirst"
        )
        graph.set_node_defaults(fixedsize="true", **font)
        length = round((box.real + 10) * _MAGNIFIED / 72, 3)
        graph.set_edge_defaults(arrowsize=0.4 * _MAGNIFIED, len=length, **font)
        for spot in self.spots:
            marker = marks.boxed(spot, 0, box + 1 + 0.6j)
            marker = replace(marker, ink=self._ink(spot, marker.ink)).moved(0, _MAGNIFIED)
            attributes = marker_attributes(marker, marks.node_of(spot))
            graph.add_node(pydot.Node(quoted(spot.name), **attributes))
        if self.subject.switched:
            self._add_union_edges(graph)
        else:
            self._add_edges(graph, program)
        return graph

    def _add_edges(self, graph: pydot.Dot, program: str | None) -> None:
        transitions, cycles = self.subject.graph, defaultdict(list)
        for index, successor in enumerate(transitions.successor.tolist()):
            ink = palette.TREE_EDGE
            if self.spots[index].cyclic:
                ink = palette.cycle_edge(bool(transitions.stays_synchronized[index]))
                cycles[transitions.basin[index]].append(self.spots[index])
            edge = self._edge(index, successor, ink)
            if program == "dot" and self.spots[index].cyclic:
                edge.get_attributes().update(self._way_in_column(index, successor))
            graph.add_edge(edge)
        if program == "dot":
            self._set_in_columns(graph, list(cycles.values()))

    def _way_in_column(self, index: int, successor: int) -> dict[str, str | int]:
        """The way back round a cycle passes on the side that has no trees."""
        transitions = self.subject.graph
        if index == successor:
            return {"tailport": "w", "headport": "sw"}
        if successor == transitions.basin[index] and transitions.successor[successor] != index:
            return {"constraint": "false", "tailport": "w", "headport": "w"}
        return {"minlen": 3}

    def _set_in_columns(self, graph: pydot.Dot, cycles: list[list[Spot]]) -> None:
        """A state's column in its basin is its depth, and up to four basins stand abreast."""
        graph.set("packmode", f"array_{-(-len(cycles) // 4)}")
        for cycle in cycles:
            column = pydot.Subgraph(rank="same")
            for spot in cycle:
                column.add_node(pydot.Node(quoted(spot.name)))
            graph.add_subgraph(column)

    def _add_union_edges(self, graph: pydot.Dot) -> None:
        for (source, target), modes in modes_by_edge(self.subject).items():
            edge = self._edge(source, target, Ink(palette.DARK_GREY))
            edge.set("label", quoted(",".join(str(mode + 1) for mode in modes)))
            graph.add_edge(edge)

    def _edge(self, source: int, target: int, ink: Ink) -> pydot.Edge:
        ends = (quoted(self.spots[index].name) for index in (source, target))
        return pydot.Edge(
            *ends, color=quoted(self._shown(ink.line)), penwidth=ink.width * _MAGNIFIED
        )

    def _ink(self, spot: Spot, ink: Ink) -> Ink:
        if spot.depth and not spot.in_sync_set:
            ink = replace(ink, fill=self._shade(spot.depth))
        if spot.highlighted:
            ink = Ink(palette.BLACK, 1.6, ink.fill if spot.in_sync_set else palette.HIGHLIGHT.fill)
        return Ink(self._shown(ink.line), ink.width, self._shown(ink.fill))

    def _shade(self, depth: int) -> str:
        return palette.grey(1 - 0.24 * (self.deepest - depth) / max(2, self.deepest - 1))

    def _shown(self, colour: str | None) -> str:
        colour = colour or palette.BLACK
        return palette.in_grey(colour) if self.subject.request.greyscale else colour

    def _caption(self) -> str:
        """The title and the legend, as one of Graphviz's HTML-like labels."""
        frame, size = self.subject.frame(), self.subject.request.font_size
        lines = wrapped(frame.title, COLUMN, size, "bold") if frame.title else []
        # Graphviz reads a backslash as an escape even here.
        texts = [escape(plain(line)).replace("\\", "\\\\") for line in lines]
        rows = [f'<font point-size="{size * _MAGNIFIED:g}"><b>{text}</b></font>' for text in texts]
        if frame.legend:
            rows += [self._legend(), *self._hints()]
        body = "".join(f"<tr><td>{row}</td></tr>" for row in rows)
        return f'<<table border="0" cellspacing="4">{body}</table>>' if rows else '""'

    def _hints(self) -> list[str]:
        hints = self.subject.label_hints() * (self.subject.request.labels != "none")
        hints += ["Edges carry their modes."] * self.subject.switched
        return hints + ["A thick outline marks a highlighted state."] * bool(
            self.subject.highlighted
        )

    def _legend(self) -> str:
        keys = [(palette.BLUE, f"in 𝕊 ({self.subject.sync_set_meaning})")]
        if any(spot.cyclic and not spot.in_sync_set for spot in self.spots):
            keys.append((palette.PALE_ORANGE, "on a cycle, outside 𝕊"))
        keys += [(self._shade(depth), f"depth {depth}") for depth in range(1, self.deepest + 1)]
        cells = "".join(
            f'<td border="2" color="{palette.DARK_GREY}" bgcolor="{self._shown(fill)}">'
            f'<font color="{palette.readable_on(fill)}">{text}</font></td>'
            for fill, text in keys
        )
        return f'<table border="0" cellpadding="5" cellspacing="10"><tr>{cells}</tr></table>'
