"""Who hears whom: as arrows while they can be followed, else as a matrix."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown
from gfgraph.plot.layout.diagram import Link, add_remarks, crossed, crossings, wired
from gfgraph.plot.layout.graphviz import Placement
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import Frame, Key, NoRoom
from gfgraph.plot.scene.shapes import Form, Ink, Marker, Node, Scene, Stroke, box_around, label
from gfgraph.plot.scene.text import plain, unicode, width_of
from gfgraph.plot.subject import Subject
from gfgraph.plot.views import pattern
from gfgraph.plot.views.variant import Variant
from gfgraph.plot.views.wiring import Wiring

if TYPE_CHECKING:
    from gfgraph.plot.layout.suited import Suited

_MOST_AGENTS = 150
_MOST_LINKS_IN_DOT = 5_000
_AGENT = Ink(palette.INK, 0.6, palette.GROUND, role="agent")
_LOOPED = Ink(palette.INK, 0.6, palette.FAINT, role="looped-agent")
_ROOT = Ink(palette.INK, 0.4, role="root")
_LINK = Ink(palette.INK, 0.6, role="link")
_DIAMETER = 13.5
_AMPLE_HEIGHT = 190


def variants(subject: Subject) -> Iterator[Variant]:
    wiring, request = Wiring(subject), subject.request
    given = None if request.positions is None else _given(request.positions, wiring)
    asked = given is not None or request.layout != "radial"
    count, links = len(wiring.hears), wiring.link_count
    if subject.needs_graph and links > _MOST_LINKS_IN_DOT:
        raise NoRoom(f"it has {links:,} links, and DOT gets at most {_MOST_LINKS_IN_DOT:,}")
    if count <= _MOST_AGENTS and np.triu(wiring.either_way, 1).sum() <= 3 * count + 12:
        tree = not asked and wiring.is_forest
        wirings = [wiring, replace(wiring, weighted=False)] if wiring.weights_differ else [wiring]
        if tree and not subject.needs_graph:
            wirings.append(replace(wiring, bare=True))
        for shown_as in wirings:
            for packed in (False, True) if tree else (False,):
                yield Variant(wiring.topic, partial(_draw, shown_as, given, packed))
    notes = ("The arrows cannot be followed in that layout, so it is not used.",) if asked else ()
    if subject.needs_graph:
        yield Variant(wiring.topic, partial(_unbounded, wiring), notes=notes)
    else:
        yield Variant(f"{wiring.topic}, as a matrix", partial(pattern.draw, wiring), notes=notes)


def _draw(wiring: Wiring, given: list[complex] | None, packed: bool, page: Page) -> Scene:
    links, box = _links(wiring), _box(wiring, page)
    frame, suited = _frame(wiring, links), _suited(wiring, links, box)
    layout, height = wiring.subject.request.layout, frame.inside(page).height
    looped = any(link.source == link.target for link in links)
    has_remarks = any(link.remark for link in links)
    for_loops = (36 if has_remarks else 20) if looped else 0
    border = box + (for_loops + 2) * (1 + 1j)
    placements: Iterable[Placement]
    if given is not None:
        placements = [suited.tightened(given)]
    elif packed:
        room = complex(page.width, height) - border - 1 - 1j
        placements = filter(suited.is_roomy, suited.packings(room))
    elif layout != "radial":
        placements = suited.by_graphviz(layout)
    else:
        # Six agents that all hear each other make 15 crossings, and can just be followed.
        tried = suited.placements(page.width - border.real + box.real)
        most = 15 + len(wiring.hears) // 2
        placements = (found for found in tried if crossings(found, suited.pairs) <= most)
    reason = NoRoom("its arrows do not fit")
    for placement in placements:
        extent = box_around(placement.places)
        widest = min(
            (page.width - border.real) / max(1, extent.width),
            (height - border.imag) / max(1, extent.height),
        )
        ample = 1.5 + min(1.3, 0.6 * math.sqrt(crossings(placement, suited.pairs)))
        ample += 0.25 if has_remarks else 0
        ample = min(ample, max(1.15, _AMPLE_HEIGHT / max(1, extent.height)))
        if widest < 0.9:
            continue
        factors = {max(1, min(widest, ample * 1.2**k)) for k in range(5)}
        for factor in [1.0] if packed else sorted(factors):
            try:
                body = _body(wiring, links, placement.times(factor), box, page.small)
            except NoRoom as no_room:
                reason = no_room
                continue
            arrows_drawn = (shape.trace() for shape in body.shapes if isinstance(shape, Stroke))
            if layout == "radial" and given is None and suited.is_forest and crossed(arrows_drawn):
                continue
            if body.box.width <= page.width and body.box.height <= height:
                return frame.around(body, page)
    raise reason


def _unbounded(wiring: Wiring, page: Page) -> Scene:
    """For DOT, which has no width: a circle, with straight arrows."""
    count, box = len(wiring.hears), _box(wiring, page)
    radius = max(40, count * (box.real + 30) / math.tau)
    places = radius * np.exp(1j * math.tau * (np.arange(count) / count - 0.25))
    agents, scene = _agents(wiring, places.tolist(), box), Scene()
    for link in _links(wiring):
        ends = agents[link.source], agents[link.target]
        if link.source == link.target:
            scene.add(arrows.loop(ends[0], ends[0].at / radius, _LINK, remark=plain(link.remark)))
        else:
            scene.add(arrows.bent(*ends, _LINK, 4, plain(link.remark)))
    scene.add(*agents)
    return wiring.frame().around(scene, page)


def _suited(wiring: Wiring, links: list[Link], box: complex) -> Suited:
    import networkx as nx

    from gfgraph.plot.layout.suited import Suited

    graph = nx.empty_graph(len(wiring.hears), nx.DiGraph)
    graph.add_edges_from((j, i) for i, j in np.argwhere(wiring.hears).tolist() if i != j)
    words = max(
        (width_of(link.remark, 7) for link in links if link.source != link.target), default=0
    )
    gap = max(17, words + 9) if words else 13
    return Suited(graph, box, gap, wiring.subject.request.time_limit)


def _links(wiring: Wiring) -> list[Link]:
    """A two-way link with equal weights is one line, except in DOT, whose readers need both."""
    links = []
    for i, j in np.argwhere(wiring.hears).tolist():
        remark = wiring.remark(i, j)
        weight, both = wiring.weight(i, j), i != j and wiring.hears[j, i]
        untold = wiring.bare or not wiring.weighted
        equal = untold or (weight is not None and weight == wiring.weight(j, i))
        mutual = bool(both and equal) and remark == wiring.remark(j, i)
        mutual &= not wiring.subject.needs_graph
        if j < i or not (mutual or (wiring.bare and i == j)):
            links.append(Link(j, i, _LINK, remark, mutual))
    return links


def _box(wiring: Wiring, page: Page) -> complex:
    widest = max(width_of(name, page.small) for name in wiring.names)
    ringed = 0 < len(wiring.roots) < len(wiring.names)
    if widest <= 11:
        return max(_DIAMETER, widest + 5 + (2.5 if ringed else 0)) * (1 + 1j)
    return complex(widest + 6 + (2 if ringed else 0), _DIAMETER)


def _agents(wiring: Wiring, places: Iterable[complex], box: complex) -> list[Marker]:
    form: Form = "disc" if box.real == box.imag else "pill"
    return [
        Marker(
            form,
            at,
            box,
            _LOOPED if wiring.bare and wiring.hears[i, i] else _AGENT,
            Node(str(i + 1), unicode(name), "", (("root", i in wiring.roots),)),
        )
        for i, (name, at) in enumerate(zip(wiring.names, places, strict=True))
    ]


def _body(
    wiring: Wiring, links: list[Link], placement: Placement, box: complex, size: float
) -> Scene:
    agents, scene = _agents(wiring, placement.places, box), Scene()
    middle = complex(np.mean(placement.places))
    arms = [arm for place in placement.places if (arm := abs(place - middle)) > 1]
    centre = middle if len(agents) > 2 and max(arms) - min(arms) < 1 else None
    strokes = wired(agents, links, placement.ways, centre)
    scene.add(*strokes.values(), *agents)
    if len(wiring.roots) < len(agents):
        scene.add(*(_inner_ring(agents[root], str(root + 1)) for root in wiring.roots))
    for i, (name, agent) in enumerate(zip(wiring.names, agents, strict=True)):
        scene.add(label(name, agent.at, size, about=str(i + 1)))
    add_remarks(scene, strokes, size, centre)
    return scene


def _inner_ring(agent: Marker, name: str | None) -> Marker:
    return replace(agent, size=agent.size - 2.6 - 2.6j, ink=_ROOT, node=None, about=name)


def _frame(wiring: Wiring, links: list[Link]) -> Frame:
    frame = wiring.frame()
    if any(link.source != link.target and not link.headless for link in links):
        frame.keys.append(marks.arrow_key(_LINK, f"from *j* to *i*: *i* {wiring.verb} *j*"))
    if any(link.headless for link in links):
        frame.keys.append(Key((Stroke((0j, 17 + 0j), _LINK),), "a link both ways"))
    if wiring.bare and wiring.hears.trace():
        frame.keys.append(Key((Marker("disc", 0, 8 + 8j, _LOOPED),), f"{wiring.verb} itself"))
    if 0 < len(wiring.roots) < len(wiring.names):
        sample = Marker("disc", 0, 8 + 8j, _AGENT)
        frame.keys.append(Key((sample, _inner_ring(sample, None)), "reaches all others"))
    return frame


def _given(positions: Any, wiring: Wiring) -> list[complex]:
    """The user's places, with y upward: a list, or a table by name or by number from 0."""
    names = [plain(name) for name in wiring.names]
    if isinstance(positions, Mapping):
        keys = names if all(isinstance(key, str) for key in positions) else range(len(names))
        if odd := [key for key in positions if key not in keys]:
            raise InputError(
                f"positions has a place for {shown(odd[0])}, which is no {wiring.noun}"
            )
        if missing := [key for key in keys if key not in positions]:
            raise InputError(f"positions has no place for {wiring.noun} {shown(missing[0])}")
        positions = [positions[key] for key in keys]
    pairs = list(positions) if isinstance(positions, Iterable) else []
    if len(pairs) != len(names) or not all(map(_is_point, pairs)):
        raise InputError(
            f"positions must be {len(names)} pairs (x, y) of finite numbers, not {shown(positions)}"
        )
    places = [complex(float(x), -float(y)) for x, y in pairs]
    span = max(abs(place - places[0]) for place in places) or 1
    places = [(place - places[0]) / span for place in places]
    if len(set(np.round(places, 9).tolist())) < len(places):
        raise InputError(f"positions puts two {wiring.noun}s in one place")
    return places


def _is_point(pair: Any) -> bool:
    entries = list(pair) if isinstance(pair, list | tuple) or getattr(pair, "ndim", 0) == 1 else []
    return len(entries) == 2 and all(
        isinstance(x, int | float | np.integer | np.floating) and -1e150 < x < 1e150
        for x in entries
    )
