"""How a state looks, as a dot or with its label, and the legend that says so."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from gfgraph.plot.scene import arrows, palette
from gfgraph.plot.scene.frame import Key
from gfgraph.plot.scene.shapes import Ink, Marker, Node, Scene, Stroke, label
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Spot

DOT = 4.6
HOLLOW = 3.6
_SMALLEST_HOLLOW = 2.2


def box_size(spots: Iterable[Spot], size: float) -> complex:
    """One size of box that holds any of these labels."""
    widest = max(width_of(spot.text, size) + 2 * _apart(spot) for spot in spots)
    return complex(max(widest + 3.6, size + 2.6), size + 2.6)


def boxed(spot: Spot, at: complex, size: complex) -> Marker:
    return Marker("lozenge" if _apart(spot) else "pill", at, size, _ink(spot), node_of(spot))


def dot(spot: Spot, at: complex, room: float = 99) -> Marker:
    """A dot whose neighbours are `room` away: small and solid where hollow ones would clog."""
    ink = _ink(spot)
    if _apart(spot):
        return Marker("diamond", at, min(1.2 * DOT, room - 1.6) * (1 + 1j), ink, node_of(spot))
    diameter = min(DOT if spot.in_sync_set else HOLLOW, room - 0.9)
    if diameter < _SMALLEST_HOLLOW:
        diameter, ink = min(1.6, max(0.7, 0.6 * room)), Ink(fill=ink.line)
    return Marker("disc", at, diameter * (1 + 1j), ink, node_of(spot))


def marker(spot: Spot, at: complex, box: complex | None) -> Marker:
    """A box of the given size, or without one a dot."""
    return dot(spot, at) if box is None else boxed(spot, at, box)


def add_states(scene: Scene, states: Collection[tuple[Spot, Marker]], size: float | None) -> None:
    """Paint states over their edges, the telling ones last, with labels if `size` is given."""
    scene.add(*(_halo(marker) for spot, marker in states if spot.highlighted))
    for spot, marker in sorted(states, key=_painting_order):
        scene.add(marker)
        if size:
            colour = palette.readable_on(marker.ink.fill)
            scene.add(label(spot.text, marker.at, size, colour=colour, about=spot.name))


def state_keys(spots: Collection[Spot], agreement: str, labelled: bool) -> list[Key]:
    """A key for each kind of state among `spots`."""
    kinds = {(spot.in_sync_set, _apart(spot)) for spot in spots}
    keys = []
    for kind, meaning in {
        (True, False): f"in 𝕊 ({agreement})",
        (False, True): "on a cycle, outside 𝕊",
        (False, False): "transient, outside 𝕊",
    }.items():
        if kind in kinds:
            spot = Spot("", "", *kind)
            sample = boxed(spot, 0, 10 + 6j) if labelled else dot(spot, 0)
            keys.append(Key((unnamed(sample),), meaning))
    if any(spot.highlighted for spot in spots):
        # The halo goes about a state, since in grey it is as pale as a cyclic one.
        spot = Spot("", "", False, False)
        sample = unnamed(boxed(spot, 0, 8 + 4j) if labelled else dot(spot, 0))
        keys.append(Key((_halo(sample), sample), "highlighted"))
    return keys


def arrow_key(ink: Ink, meaning: str) -> Key:
    return Key((Stroke((0j, 14 + 0j), ink, head=arrows.arrowhead(17, 17 - arrows.HEAD)),), meaning)


def unnamed(marker: Marker) -> Marker:
    """A marker that stands for no node, as in a legend."""
    return replace(marker, node=None)


def node_of(spot: Spot) -> Node:
    facts: list[tuple[str, int | bool]] = [
        ("cyclic", spot.cyclic),
        ("in_sync_set", spot.in_sync_set),
    ]
    if spot.depth is not None:
        facts.append(("depth", spot.depth))
    if spot.highlighted:
        facts.append(("highlighted", True))
    return Node(spot.name, spot.text, facts=tuple(facts))


def _painting_order(state: tuple[Spot, Marker]) -> tuple[bool, ...]:
    spot, marker = state
    return spot.highlighted, spot.in_sync_set, spot.cyclic, marker.ink.line is not None


def _apart(spot: Spot) -> bool:
    return spot.cyclic and not spot.in_sync_set


def _ink(spot: Spot) -> Ink:
    if spot.in_sync_set:
        return palette.IN_SYNC_SET
    return palette.CYCLIC_APART if spot.cyclic else palette.TRANSIENT


def _halo(marker: Marker) -> Marker:
    if marker.form in ("pill", "lozenge"):
        return Marker("pill", marker.at, marker.size + 3.4 + 3.4j, palette.HIGHLIGHT)
    return Marker("disc", marker.at, 9 + 9j, palette.HIGHLIGHT)
