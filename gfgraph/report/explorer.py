"""The interactive graph: its controls, and the data that `assets/explorer.js` draws."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import pairwise
from string import Template
from typing import Any

from gfgraph.analysis import Orbit
from gfgraph.core.numbers.integers import decimal_digits, format_integer
from gfgraph.models import Model
from gfgraph.models.markov_chain import ModeChain
from gfgraph.plot.layout.radial import Basin, lay_out_basins
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.frame import break_into_rows
from gfgraph.present import wording
from gfgraph.report.colours import PageTheme
from gfgraph.report.law import agreement_phrases, law_data
from gfgraph.report.markup import phrase_html, read_asset
from gfgraph.report.subgraphs import Subgraph, subgraph_around

_SPACING = 30
_GAP = 30
_ASPECT = 1.4
_GRID = 10
"""Lengths are written as whole multiples of 1 / _GRID."""


def explorer_html(path: Orbit) -> str:
    """Return the HTML of the report's interactive transition graph, with its data as JSON.

    The graph first shows the orbit `path`. It holds all the states of a small system, and else some
    around that orbit. The scripts that draw it are not included.
    """
    model, part = path.model, subgraph_around(path)
    names = escape(wording.escape_controls(", ".join(model.space.names or ())))
    return Template(read_asset("explorer.html")).substitute(
        reason=escape(path.start_reason),
        names=f'<p class="names">A state lists {names}.</p>' if names else "",
        legend="".join(_legend_items(part, model)),
        modes_hidden="" if model.branching else "hidden",
        data=_json_for_script(_graph_data(part, path)),
        law=_json_for_script(law_data(model)),
    )


def _json_for_script(data: dict[str, Any]) -> str:
    """Return JSON without a `<`, so that no name can end the script element that holds it."""
    return json.dumps(data, separators=(",", ":")).replace("<", r"\u003c")


def _graph_data(part: Subgraph, path: Orbit) -> dict[str, Any]:
    """Return the JSON data from which the page's scripts draw `part` and the orbit `path`.

    The states are ordered by basin, largest first, and then outward from its centre. They refer to
    each other by their position in that order, from 0. The keys are:

    - `states`: each state as a string such as "1,0,2", since JavaScript would round large entries.
    - `next`: for each mode, a list of each state's successor, which is -1 if it is not shown.
    - `depth`: each state's steps to its cycle; None in place of the list if these are unknown.
    - `cyclic`, `inSync`: 1 for each state that is on a cycle, or is synchronized, and else 0.
    - `skips`: the pairs of states between which part of the orbit is left out.
    - `hidden`: by position, a nonzero count of predecessors not shown, as text; None if unknown.
    - `x`, `y`, `room`, `rings`: where the states are drawn, from `_position_columns`.
    - `caption`, as HTML; `modes`, each mode's line style or None; `opening`, the facts of `path`.
    """
    model, space = path.model, path.model.space
    held = sorted(part.layout_map)
    number = {state: index for index, state in enumerate(held)}
    basins = lay_out_basins({number[state]: number[part.layout_map[state]] for state in held})
    basins.sort(key=lambda basin: -len(basin.angle))
    states = [held[index] for basin in basins for ring in basin.rings for index in ring]
    position: dict[Any, int] = {None: -1} | {state: index for index, state in enumerate(states)}
    switched, q = model.branching, space.base
    caution = ModeChain(model).caution if switched else None
    return {
        "caption": phrase_html(f"{part.caption} {caution}" if caution else part.caption),
        "modes": _mode_styles(model) if switched else None,
        "opening": {
            "start": ",".join(map(decimal_digits, path.at(0))),
            "modes": path.modes or [0],
            "depth": path.depth,
            "period": path.period and format_integer(path.period),
            "agreeFrom": path.synchronized_from,
        },
        "states": [",".join(map(decimal_digits, state)) for state in states],
        "next": [
            [position[target] for target in targets]
            for targets in zip(*(part.successors[state] for state in states), strict=True)
        ],
        "depth": [part.depths[state] for state in states] if part.depths else None,
        "cyclic": [int(state in part.cyclic) for state in states],
        "inSync": [int(space.agrees(state)) for state in states],
        "skips": [[position[source], position[target]] for source, target in part.skips.items()],
        "hidden": {
            position[state]: count and format_integer(count, q)
            for state, count in part.hidden.items()
            if count != 0
        },
        **_position_columns(basins, guides=bool(part.depths) and not part.skips),
    }


def _position_columns(basins: Sequence[Basin], guides: bool) -> dict[str, Any]:
    """Lay out the basins side by side, and return where each state is drawn.

    Each basin is drawn as concentric rings of states. All lengths are multiplied by 10 and rounded
    to integers.

    Args:
        basins: The radial layout of each basin, from `lay_out_basins`; at least one.
        guides: Whether to give the circles that mark the rings around each cycle.

    Returns:
        Four lists by name. `x`, `y` and `room` have an entry for each state, basin by basin and
            ring by ring; `room` is the least gap between neighbours on the state's ring, from 1 to
            300. `rings` has `[x, y, radius]` for each circle, and is empty unless `guides`.
    """
    columns: dict[str, list[Any]] = {"x": [], "y": [], "room": [], "rings": []}
    outers = [_outer_radius(basin) for basin in basins]
    for basin, outer, centre in zip(basins, outers, _pack_discs(outers), strict=True):
        radii = basin.even_radii(outer, _SPACING)
        places = basin.positions(radii)
        for ring in basin.rings:
            points = [places[state] + centre for state in ring]
            gaps = [abs(a - b) for a, b in pairwise([*points, points[0]]) if a != b]
            room = min(_SPACING, min(gaps, default=_SPACING))
            columns["x"] += (round(_GRID * point.real) for point in points)
            columns["y"] += (round(_GRID * point.imag) for point in points)
            columns["room"] += [max(1, round(_GRID * room))] * len(ring)
        circles = ((centre.real, centre.imag, radius) for radius in radii[1:] if guides)
        columns["rings"] += ([round(_GRID * length) for length in circle] for circle in circles)
    return columns


def _outer_radius(basin: Basin) -> float:
    """Return a radius for the basin's outermost ring that leaves room for all its states."""
    cycle = 0 if len(basin.cycle) == 1 else max(0.6, len(basin.cycle) / math.tau) * _SPACING
    return max(cycle + _SPACING * basin.depth, 9 * math.sqrt(len(basin.angle)))


def _pack_discs(radii: Sequence[float]) -> Iterator[complex]:
    """Arrange discs of these `radii` in rows, and yield the centre of each, as x + iy, in order.

    `radii` must not be empty. The discs are at least `_GAP` apart, and the rows are broken so that
    the whole suits a screen 1.4 times as wide as high. Each row is centred on x = 0, and the rows
    follow one another from y = 0 towards greater y.
    """
    sizes = [2 * radius + _GAP for radius in radii]

    def extent(rows: list[range]) -> float:
        width = max(sum(sizes[i] for i in row) for row in rows)
        return max(width / _ASPECT, sum(max(sizes[i] for i in row) for row in rows))

    square = math.sqrt(sum(size**2 for size in sizes))
    choices = (break_into_rows(sizes, max(*sizes, square * k), 0) for k in (1, 1.2, 1.4, 1.6))
    top = 0.0
    for row in min(choices, key=extent):
        left, height = -sum(sizes[i] for i in row) / 2, max(sizes[i] for i in row)
        for i in row:
            yield complex(left + sizes[i] / 2, top + height / 2)
            left += sizes[i]
        top += height


def _mode_styles(model: Model) -> list[dict[str, str]]:
    """Return the line style of each mode's edges, in order, under arbitrary switching.

    A style is a dict with a CSS `colour`, and `dashes` for SVG's `stroke-dasharray`. The styles
    repeat if there are more modes than the palette has.
    """
    inks = (palette.SERIES[k % len(palette.SERIES)] for k in range(model.choices))
    return [
        {
            "colour": PageTheme().colour(ink.line or ""),
            "dashes": " ".join(f"{2 * dash:g}" for dash in ink.dashes),
        }
        for ink in inks
    ]


def _legend_items(part: Subgraph, model: Model) -> Iterator[str]:
    """Yield an HTML list item for each kind of marker and line in the drawing of `part`."""

    def key(shape: str, meaning: str) -> str:
        return f'<li><svg viewBox="-12 -8 24 16" aria-hidden="true">{shape}</svg>{meaning}</li>'

    def line(attributes: str, meaning: str) -> str:
        return key(f'<path d="M-12 0H12" {attributes}/>', meaning)

    inside, outside, _ = agreement_phrases(model) or ("", "", "")
    if inside:
        yield key('<circle class="sync" r="4.5"/>', inside)
    if len(part.layout_map) < model.space.size or not all(map(model.space.agrees, part.cyclic)):
        yield key(
            '<path class="apart" d="M-6 0L0-6L6 0L0 6Z"/>', f"on a cycle, {outside}".strip(", ")
        )
    yield key('<circle class="plain" r="4.5"/>', outside or "any other state")
    yield line('class="orbit"', "the orbit followed")
    if any(count != 0 for count in part.hidden.values()):
        yield key('<path class="halo" d="M0 0h0"/>', "more states may step here")
    if model.branching:
        inks, count = _mode_styles(model), len(palette.SERIES)
        for k, ink in enumerate(inks[:count]):
            modes = wording.format_from_one(range(k, len(inks), count), 3)
            style = f'stroke="{ink["colour"]}" stroke-dasharray="{ink["dashes"]}"'
            yield line(f'class="mode" {style}', f"mode {modes}")
