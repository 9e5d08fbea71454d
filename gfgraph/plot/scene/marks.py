"""The marker of a state, as a dot or as a box with its label, and the legend that explains it."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from gfgraph.plot.colouring import Tint, legend_tints
from gfgraph.plot.scene import arrows, palette
from gfgraph.plot.scene.frame import LegendKey
from gfgraph.plot.scene.shapes import (
    Form,
    Head,
    Marker,
    Node,
    Scene,
    Stroke,
    Style,
    label,
    rectangle,
)
from gfgraph.plot.scene.text import unicode, width_of
from gfgraph.plot.subject import StateInfo

DOT = 4.6
HOLLOW = 3.6
_SMALLEST_HOLLOW = 2.2
_LEAVING = Style(palette.SYNC, 0.8, palette.faded(palette.SYNC, 0.25), role="leaving S")
_UNTINTED = Tint(palette.GROUND, None, "")


def box_size(infos: Iterable[StateInfo], size: float, least: complex = 0j) -> complex:
    """Return one size of box, width + height * 1j, that holds any of the labels at font `size`.

    It is no narrower and no lower than `least`, which is such a size too. All are in points, and
    `infos` must not be empty.
    """
    infos = list(infos)
    widest = max(width_of(info.text, size) + (2 if _cyclic_outside(info) else 0) for info in infos)
    height = size + 2.6 + (1.4 if any("{" in info.text for info in infos) else 0)
    return complex(max(widest + 3.6, height, least.real), max(height, least.imag))


def boxed(info: StateInfo, at: complex, size: complex) -> Marker:
    """Return the box for a labelled state, centred on `at`, of size width + height * 1j."""
    form: Form = "lozenge" if _cyclic_outside(info) else _form(info, "pill")
    return Marker(form, at, size, _state_style(info), node_of(info))


def dot(info: StateInfo, at: complex, spacing: float = 99) -> Marker:
    """Return the dot for a state at `at`, sized for neighbours that are `spacing` points away.

    `at` is its centre x + yj, in points. A cyclic state that is not synchronized is a diamond, a
    synchronized one that `color_by` has coloured is a square, and any other a disc. Where discs or
    squares would run together, it is small and solid.
    """
    style, node = _state_style(info), node_of(info, labelled=False)
    if _cyclic_outside(info):
        return Marker("diamond", at, min(1.2 * DOT, spacing - 1.6) * (1 + 1j), style, node)
    diameter = min(DOT if info.in_sync_set else HOLLOW, spacing - 0.9)
    if diameter < _SMALLEST_HOLLOW:
        diameter = min(2.0 if info.tint else 1.6, max(0.7, (0.9 if info.tint else 0.6) * spacing))
        fill = style.fill if info.tint or info.in_sync_set else style.line
        style = Style(fill=fill, role=f"crowded {style.role}")
    return Marker(_form(info, "disc"), at, diameter * (1 + 1j), style, node)


def marker(info: StateInfo, at: complex, box: complex | None) -> Marker:
    """Return a state's box, of size `box` (as width + height * 1j), or its dot if `box` is None."""
    return dot(info, at) if box is None else boxed(info, at, box)


def add_states(
    scene: Scene, states: Collection[tuple[StateInfo, Marker]], size: float | None
) -> None:
    """Add the states' markers to the scene, with the highlighted, synchronized and cyclic on top.

    `states` pairs each state's facts with its marker, which is already placed. A highlighted state
    also gets a halo. `size` is the font size of their labels, or None for no labels. Call it after
    adding the edges.
    """
    scene.add(*(_halo(marker) for info, marker in states if info.highlighted))
    for info, marker in sorted(states, key=_painting_order):
        scene.add(marker)
        if size and info.text:
            colour = palette.readable_on(marker.style.fill)
            scene.add(label(info.text, marker.at, size, colour=colour, about=info.name))


def state_keys(infos: Collection[StateInfo], agreement: str, labelled: bool) -> list[LegendKey]:
    """Return a legend key for each kind of state, and each colour, that occurs among `infos`.

    The kinds are synchronized (in the set S), cyclic, transient and highlighted. Of over ten
    colours, six get a key. `agreement` is markup to put in brackets after "in S", or empty for
    none. The samples are boxes if `labelled`, and else dots.
    """
    tints = {info.tint for info in infos if info.tint}
    blank = StateInfo("", "", False, False, tint=_UNTINTED if tints else None)

    def sample(info: StateInfo, box: complex = 10 + 6j) -> Marker:
        return without_node(marker(info, 0, box if labelled else None))

    outside = ", outside *S*" if any(info.has_sync_set for info in infos) else ""
    kinds = {(info.in_sync_set, _cyclic_outside(info), info.stays) for info in infos}
    keys = [
        LegendKey(
            (sample(replace(blank, in_sync_set=kind[0], cyclic=kind[1], stays=kind[2])),), meaning
        )
        for kind, meaning in {
            (True, False, None): sync_set_caption(agreement),
            (True, False, True): "in *W* (stays in *S*)",
            (True, False, False): "in *S*, but leaves it",
            (False, True, None): f"on a cycle{outside}",
            (False, False, None): f"transient{outside}",
        }.items()
        if kind in kinds
    ]
    if any(info.highlighted for info in infos):
        # The halo goes about a state, since in grey it is as pale as a cyclic one.
        plain = sample(blank, 8 + 4j)
        keys.append(LegendKey((_halo(plain), plain), "highlighted"))
    for tint in legend_tints(tints):
        swatch = Marker("rectangle", 0, 6 + 6j, Style(fill=tint.colour))
        keys.append(LegendKey((swatch,), tint.meaning, group=1))
    return keys


def sync_set_caption(agreement: str) -> str:
    """Return the legend's markup "in S", followed by `agreement` in brackets unless it is empty."""
    return f"in *S* ({agreement})" if agreement else "in *S*"


def swatch_key(style: Style, meaning: str) -> LegendKey:
    """Return a legend key whose sample is a small square painted in this style."""
    return LegendKey((rectangle(-3j, 6 + 3j, style),), meaning)


def arrow_key(style: Style, meaning: str, head: Head = "normal") -> LegendKey:
    """Return a legend key whose sample is a short arrow painted in this style."""
    arrow = Stroke((0j, 14 + 0j), style, head=arrows.arrowhead(17, 17 - arrows.HEAD))
    return LegendKey((arrows.with_head(arrow, head),), meaning)


def without_node(marker: Marker) -> Marker:
    """Return a copy of the marker that stands for no node of the graph, as in a legend."""
    return replace(marker, node=None)


def node_of(info: StateInfo, labelled: bool = True) -> Node:
    """Return the node that a state becomes in DOT, SVG and TikZ; with text only if `labelled`.

    Its facts are "cyclic", and where they apply "in_sync_set", "depth" and "highlighted".
    """
    facts: list[tuple[str, int | bool]] = [("cyclic", info.cyclic)]
    if info.has_sync_set:
        facts.append(("in_sync_set", info.in_sync_set))
    if info.depth is not None:
        facts.append(("depth", info.depth))
    if info.highlighted:
        facts.append(("highlighted", True))
    return Node(info.name, unicode(info.text) if labelled else "", facts=tuple(facts))


def _painting_order(state: tuple[StateInfo, Marker]) -> tuple[bool | str | None, ...]:
    """Return a sort key that puts notable states last, and markers of one style together."""
    info, marker = state
    style = marker.style
    return info.highlighted, info.in_sync_set, info.cyclic, style.line is not None, style.fill or ""


def _cyclic_outside(info: StateInfo) -> bool:
    """Return whether the state lies on a cycle and outside the synchronization set S."""
    return info.cyclic and not info.in_sync_set


def _form(info: StateInfo, usual: Form) -> Form:
    """Return the form `usual`, or a rectangle for a state in S whose fill shows something else."""
    return "rectangle" if info.tint and info.in_sync_set else usual


def _state_style(info: StateInfo) -> Style:
    """Return the outline and fill of a state, by whether it is synchronized, cyclic or neither.

    A state that `color_by` has given a colour (`info.tint`) is filled with that, and gets a neutral
    outline.
    """
    if info.in_sync_set:
        style = _LEAVING if info.stays is False else palette.IN_SYNC_SET
    else:
        style = palette.CYCLIC_OUTSIDE if info.cyclic else palette.TRANSIENT
    if info.tint is None:
        return style
    plain = style == palette.TRANSIENT
    line, width = (palette.MUTED, 0.35) if plain else (palette.INK, 0.8)
    return replace(style, line=line, width=width, fill=info.tint.colour)


def _halo(marker: Marker) -> Marker:
    """Return the halo to paint behind the marker of a highlighted state."""
    about = marker.node.name if marker.node else None
    if marker.form in ("pill", "lozenge", "rectangle"):
        return Marker("pill", marker.at, marker.size + 3.4 + 3.4j, palette.HIGHLIGHT, about=about)
    return Marker("disc", marker.at, 9 + 9j, palette.HIGHLIGHT, about=about)
