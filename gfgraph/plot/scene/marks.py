"""How a state looks, as a dot or with its label, and the legend that says so."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from gfgraph.plot.colouring import Tint, keyed
from gfgraph.plot.scene import arrows, palette
from gfgraph.plot.scene.frame import Key
from gfgraph.plot.scene.shapes import Form, Ink, Marker, Node, Scene, Stroke, label, rectangle
from gfgraph.plot.scene.text import unicode, width_of
from gfgraph.plot.subject import Spot

DOT = 4.6
HOLLOW = 3.6
_SMALLEST_HOLLOW = 2.2
_LEAVING = Ink(palette.SYNC, 0.8, palette.faded(palette.SYNC, 0.25), role="leaving S")
_UNTINTED = Tint(palette.GROUND, None, "")


def box_size(spots: Iterable[Spot], size: float) -> complex:
    """One size of box that holds any of these labels."""
    spots = list(spots)
    widest = max(width_of(spot.text, size) + (2 if _apart(spot) else 0) for spot in spots)
    height = size + 2.6 + (1.4 if any("{" in spot.text for spot in spots) else 0)
    return complex(max(widest + 3.6, height), height)


def boxed(spot: Spot, at: complex, size: complex) -> Marker:
    form: Form = "lozenge" if _apart(spot) else _form(spot, "pill")
    return Marker(form, at, size, _ink(spot), node_of(spot))


def dot(spot: Spot, at: complex, room: float = 99) -> Marker:
    """A dot whose neighbours are `room` away: small and solid where hollow ones would clog."""
    ink, node = _ink(spot), node_of(spot, labelled=False)
    if _apart(spot):
        return Marker("diamond", at, min(1.2 * DOT, room - 1.6) * (1 + 1j), ink, node)
    diameter = min(DOT if spot.in_sync_set else HOLLOW, room - 0.9)
    if diameter < _SMALLEST_HOLLOW:
        diameter = min(2.0 if spot.tint else 1.6, max(0.7, (0.9 if spot.tint else 0.6) * room))
        fill = ink.fill if spot.tint or spot.in_sync_set else ink.line
        ink = Ink(fill=fill, role=f"crowded {ink.role}")
    return Marker(_form(spot, "disc"), at, diameter * (1 + 1j), ink, node)


def marker(spot: Spot, at: complex, box: complex | None) -> Marker:
    """A box of the given size, or without one a dot."""
    return dot(spot, at) if box is None else boxed(spot, at, box)


def add_states(scene: Scene, states: Collection[tuple[Spot, Marker]], size: float | None) -> None:
    """Paint states over their edges, the telling ones last, with labels if `size` is given."""
    scene.add(*(_halo(marker) for spot, marker in states if spot.highlighted))
    for spot, marker in sorted(states, key=_painting_order):
        scene.add(marker)
        if size and spot.text:
            colour = palette.readable_on(marker.ink.fill)
            scene.add(label(spot.text, marker.at, size, colour=colour, about=spot.name))


def state_keys(spots: Collection[Spot], agreement: str, labelled: bool) -> list[Key]:
    """A key for each kind of state among `spots`. `agreement` is what S means, if anything."""
    tints = {spot.tint for spot in spots if spot.tint}
    blank = Spot("", "", False, False, tint=_UNTINTED if tints else None)

    def sample(spot: Spot, box: complex = 10 + 6j) -> Marker:
        return unnamed(marker(spot, 0, box if labelled else None))

    outside = ", outside *S*" if any(spot.has_sync_set for spot in spots) else ""
    kinds = {(spot.in_sync_set, _apart(spot), spot.stays) for spot in spots}
    keys = [
        Key((sample(replace(blank, in_sync_set=kind[0], cyclic=kind[1], stays=kind[2])),), meaning)
        for kind, meaning in {
            (True, False, None): in_sync_set(agreement),
            (True, False, True): "in *W* (stays in *S*)",
            (True, False, False): "in *S*, but leaves it",
            (False, True, None): f"on a cycle{outside}",
            (False, False, None): f"transient{outside}",
        }.items()
        if kind in kinds
    ]
    if any(spot.highlighted for spot in spots):
        # The halo goes about a state, since in grey it is as pale as a cyclic one.
        plain = sample(blank, 8 + 4j)
        keys.append(Key((_halo(plain), plain), "highlighted"))
    for tint in keyed(tints):
        swatch = Marker("rectangle", 0, 6 + 6j, Ink(fill=tint.colour))
        keys.append(Key((swatch,), tint.meaning, group=1))
    return keys


def in_sync_set(agreement: str) -> str:
    return f"in *S* ({agreement})" if agreement else "in *S*"


def swatch_key(ink: Ink, meaning: str) -> Key:
    """Return a legend key whose sample is a small square painted in this style."""
    return Key((rectangle(-3j, 6 + 3j, ink),), meaning)


def arrow_key(ink: Ink, meaning: str) -> Key:
    return Key((Stroke((0j, 14 + 0j), ink, head=arrows.arrowhead(17, 17 - arrows.HEAD)),), meaning)


def unnamed(marker: Marker) -> Marker:
    """A marker that stands for no node, as in a legend."""
    return replace(marker, node=None)


def node_of(spot: Spot, labelled: bool = True) -> Node:
    facts: list[tuple[str, int | bool]] = [("cyclic", spot.cyclic)]
    if spot.has_sync_set:
        facts.append(("in_sync_set", spot.in_sync_set))
    if spot.depth is not None:
        facts.append(("depth", spot.depth))
    if spot.highlighted:
        facts.append(("highlighted", True))
    return Node(spot.name, unicode(spot.text) if labelled else "", facts=tuple(facts))


def _painting_order(state: tuple[Spot, Marker]) -> tuple[bool | str | None, ...]:
    spot, marker = state
    ink = marker.ink
    return spot.highlighted, spot.in_sync_set, spot.cyclic, ink.line is not None, ink.fill or ""


def _apart(spot: Spot) -> bool:
    return spot.cyclic and not spot.in_sync_set


def _form(spot: Spot, usual: Form) -> Form:
    """Where the fill tells something else, corners tell of S."""
    return "rectangle" if spot.tint and spot.in_sync_set else usual


def _ink(spot: Spot) -> Ink:
    if spot.in_sync_set:
        ink = _LEAVING if spot.stays is False else palette.IN_SYNC_SET
    else:
        ink = palette.CYCLIC_APART if spot.cyclic else palette.TRANSIENT
    if spot.tint is None:
        return ink
    plain = ink == palette.TRANSIENT
    line, width = (palette.MUTED, 0.35) if plain else (palette.INK, 0.8)
    return replace(ink, line=line, width=width, fill=spot.tint.colour)


def _halo(marker: Marker) -> Marker:
    about = marker.node.name if marker.node else None
    if marker.form in ("pill", "lozenge", "rectangle"):
        return Marker("pill", marker.at, marker.size + 3.4 + 3.4j, palette.HIGHLIGHT, about=about)
    return Marker("disc", marker.at, 9 + 9j, palette.HIGHLIGHT, about=about)
