"""The topology view: who hears whom, as arrows while they can be followed and else as a matrix."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.plot.layout import link_routing
from gfgraph.plot.layout.graphviz import Placement
from gfgraph.plot.layout.link_routing import Link, crossing_pairs, crossings
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import DoesNotFit, Frame, LegendKey
from gfgraph.plot.scene.shapes import Form, Marker, Node, Scene, Stroke, Style, box_around, label
from gfgraph.plot.scene.text import plain, unicode, width_of
from gfgraph.plot.subject import Subject
from gfgraph.plot.views import topology_matrix
from gfgraph.plot.views.candidate import Candidate
from gfgraph.plot.views.wiring import SIGN_MARKS, WiringDiagram

if TYPE_CHECKING:
    from gfgraph.plot.layout.topology_layouts import TopologyLayouts

_MOST_AGENTS = 150
_MOST_LINKS_IN_DOT = 5_000
_AGENT = Style(palette.INK, 0.6, palette.GROUND, role="agent")
_LOOPED = Style(palette.INK, 0.6, palette.FAINT, role="looped-agent")
_ROOT = Style(palette.INK, 0.4, role="root")
_LINK = Style(palette.INK, 0.6, role="link")
_DIAMETER = 13.5
_AMPLE_HEIGHT = 190


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield ways to draw which agent depends on which: arrows in ever less detail, then a matrix.

    Without agents, the nodes are the coordinates. Arrows are tried for n ≤ 150 nodes with at most
    3n + 12 linked pairs. For DOT output, a circle of nodes replaces the matrix. Raises `DoesNotFit`
    if the map has neither agents nor coordinates, or for DOT over 5,000 links, and `InputError` for
    a bad option `positions`.
    """
    wiring, request = WiringDiagram(subject), subject.request
    positions = None if request.positions is None else _read_positions(request.positions, wiring)
    asked = positions is not None or request.layout != "radial"
    count, links = len(wiring.hears), wiring.link_count
    if subject.needs_graph and links > _MOST_LINKS_IN_DOT:
        raise DoesNotFit(f"it has {links:,} links, and DOT gets at most {_MOST_LINKS_IN_DOT:,}")
    if count <= _MOST_AGENTS and np.triu(wiring.either_way, 1).sum() <= 3 * count + 12:
        tree = not asked and wiring.is_forest
        wirings = [wiring, replace(wiring, weighted=False)] if wiring.weights_differ else [wiring]
        if tree and not (subject.needs_graph or wiring.signs):
            wirings.append(replace(wiring, bare=True))
        for shown_as in wirings:
            for packed in (False, True) if tree else (False,):
                yield Candidate(wiring.topic, partial(_draw_arrows, shown_as, positions, packed))
    notes = ("The arrows cannot be followed in that layout, so it is not used.",) if asked else ()
    if subject.needs_graph:
        yield Candidate(wiring.topic, partial(_draw_on_circle, wiring), notes=notes)
    else:
        draw_matrix = partial(topology_matrix.draw, wiring)
        yield Candidate(f"{wiring.topic}, as a matrix", draw_matrix, notes=notes)


def _draw_arrows(
    wiring: WiringDiagram, positions: list[complex] | None, packed: bool, page: Page
) -> Scene:
    """Return the figure of the network as nodes and arrows, with its title and legend.

    `positions` holds the user's position for each agent, as a complex number x + y * 1j with y
    downward and at any scale, or is None to choose a layout. `packed` then asks for one that is
    packed to fill the page, and needs a graph that is a forest. Raises `DoesNotFit` if every layout
    is too large or too tangled.
    """
    links, box = _links(wiring), _node_size(wiring, page)
    frame, layouts = _frame(wiring, links), _layouts_for(wiring, links, box)
    layout, height = wiring.subject.request.layout, frame.inside(page).height
    looped = any(link.source == link.target for link in links)
    has_remarks = any(link.remark for link in links)
    for_loops = (36 if has_remarks else 20) if looped else 0
    border = box + (for_loops + 2) * (1 + 1j)
    placements: Iterable[Placement]
    if positions is not None:
        placements = [layouts.tightened(positions)]
    elif packed:
        room = complex(page.width, height) - border - 1 - 1j
        placements = filter(layouts.is_roomy, layouts.packings(room))
    elif layout != "radial":
        placements = layouts.by_graphviz(layout)
    else:
        # Six agents that all hear each other make 15 crossings, and can just be followed.
        tried = layouts.placements(page.width - border.real + box.real)
        most = 15 + len(wiring.hears) // 2
        placements = (found for found in tried if crossings(found, layouts.pairs) <= most)
    reason = DoesNotFit("its arrows do not fit")
    for placement in placements:
        extent = box_around(placement.places)
        across = (page.width - border.real) / max(1, extent.width)
        widest = min(across, (height - border.imag) / max(1, extent.height))
        ample = 1.5 + min(1.3, 0.6 * math.sqrt(crossings(placement, layouts.pairs)))
        ample += 0.25 if has_remarks or wiring.signs else 0
        ample = min(ample, max(1.15, _AMPLE_HEIGHT / max(1, extent.height)))
        if widest < 0.9:
            continue
        factors = {max(1, min(widest, ample * 1.2**k)) for k in range(5)}
        for factor in [1.0] if packed else sorted(factors):
            try:
                body = _draw_placement(wiring, links, placement.times(factor), box, page.small)
            except DoesNotFit as no_room:
                reason = no_room
                continue
            arrows_drawn = (shape.trace() for shape in body.shapes if isinstance(shape, Stroke))
            if (
                layout == "radial"
                and positions is None
                and layouts.is_forest
                and crossing_pairs(arrows_drawn)
            ):
                continue
            if body.box.width <= page.width and body.box.height <= height:
                return frame.around(body, page)
    raise reason


def _draw_on_circle(wiring: WiringDiagram, page: Page) -> Scene:
    """Return the figure of the network with its nodes on a circle, and its title and legend.

    The circle is as large as the nodes need, and may exceed the page, so this suits DOT output.
    """
    count, box = len(wiring.hears), _node_size(wiring, page)
    radius = max(40, count * (box.real + 30) / math.tau)
    places = radius * np.exp(1j * math.tau * (np.arange(count) / count - 0.25))
    agents, scene = _agent_markers(wiring, places.tolist(), box), Scene()
    for link in _links(wiring):
        source, target, remark = agents[link.source], agents[link.target], plain(link.remark)
        if link.source == link.target:
            arrow = arrows.loop(source, source.at / radius, link.style, remark=remark)
        else:
            arrow = arrows.bent(source, target, link.style, 4, remark)
        scene.add(arrows.with_head(arrow, link.head))
    scene.add(*agents)
    return wiring.frame().around(scene, page)


def _layouts_for(wiring: WiringDiagram, links: list[Link], box: complex) -> TopologyLayouts:
    """Return a `TopologyLayouts`, whose methods propose positions for the nodes of the network.

    `box` is the size of a node in points, as the complex number width + height * 1j. The gap
    between nodes is made wide enough for the labels of `links`.
    """
    import networkx as nx

    from gfgraph.plot.layout.topology_layouts import TopologyLayouts

    graph = nx.empty_graph(len(wiring.hears), nx.DiGraph)
    graph.add_edges_from((j, i) for i, j in np.argwhere(wiring.hears).tolist() if i != j)
    between = (link for link in links if link.source != link.target)
    words = max((width_of(link.remark, 7) for link in between), default=0)
    gap = max(17, words + 9) if words else 13
    return TopologyLayouts(graph, box, gap, wiring.subject.request.time_limit)


def _links(wiring: WiringDiagram) -> list[Link]:
    """Return the links to draw: one from j to i wherever agent i depends on j, both from 0.

    Two opposite links with the same label become one line without heads, if their weights are equal
    or the diagram hides weights. For DOT output both are kept. Loops are included, unless
    `wiring.bare` is set.
    """
    links = []
    for i, j in np.argwhere(wiring.hears).tolist():
        remark = wiring.remark(i, j)
        weight, both = wiring.weight(i, j), i != j and wiring.hears[j, i]
        unweighted = wiring.bare or not wiring.weighted
        equal = unweighted or (weight is not None and weight == wiring.weight(j, i))
        mutual = bool(both and equal) and remark == wiring.remark(j, i)
        mutual &= not wiring.subject.needs_graph
        if j < i or not (mutual or (wiring.bare and i == j)):
            style, head = SIGN_MARKS[wiring.signs[i, j]] if wiring.signs else (_LINK, "normal")
            links.append(Link(j, i, style, remark, mutual, head))
    return links


def _node_size(wiring: WiringDiagram, page: Page) -> complex:
    """Return one size of node that holds any agent's name at the page's small font size.

    The size is in points, as the complex number width + height * 1j. The two are equal if all names
    are short.
    """
    widest = max(width_of(name, page.small) for name in wiring.names)
    ringed = 0 < len(wiring.roots) < len(wiring.names)
    if widest <= 11:
        return max(_DIAMETER, widest + 5 + (2.5 if ringed else 0)) * (1 + 1j)
    return complex(widest + 6 + (2 if ringed else 0), _DIAMETER)


def _agent_markers(wiring: WiringDiagram, places: Iterable[complex], box: complex) -> list[Marker]:
    """Return a marker for each agent: a disc if `box` is square, and else a pill.

    `places` holds the agents' centres in order, as complex numbers x + y * 1j, in points, with y
    downward. `box` is a marker's size in points, as the complex number width + height * 1j. The
    nodes are named by number from 1.
    """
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


def _draw_placement(
    wiring: WiringDiagram, links: list[Link], placement: Placement, box: complex, font_size: float
) -> Scene:
    """Return the agents and their labelled links at this placement, without title or legend.

    Raises `DoesNotFit` if a link would run through a node or a loop, or its label finds no place.
    The placement holds the agents' centres as complex numbers x + y * 1j, in points, with y
    downward. `box` is the size of a node in points, as the complex number width + height * 1j.
    """
    agents, scene = _agent_markers(wiring, placement.places, box), Scene()
    middle = complex(np.mean(placement.places))
    arms = [arm for place in placement.places if (arm := abs(place - middle)) > 1]
    centre = middle if len(agents) > 2 and max(arms) - min(arms) < 1 else None
    strokes = link_routing.route_links(agents, links, placement.waypoints, centre)
    if link_routing.loop_is_crossed(strokes):
        raise DoesNotFit("a link would run through a loop")
    scene.add(*strokes.values(), *agents)
    if len(wiring.roots) < len(agents):
        scene.add(*(_inner_ring(agents[root], str(root + 1)) for root in wiring.roots))
    for i, (name, agent) in enumerate(zip(wiring.names, agents, strict=True)):
        scene.add(label(name, agent.at, font_size, about=str(i + 1)))
    link_routing.add_link_labels(scene, strokes, font_size, centre)
    return scene


def _inner_ring(agent: Marker, name: str | None) -> Marker:
    """Return the ring inside an agent that reaches all others, tied to the node `name` if given."""
    return replace(agent, size=agent.size - 2.6 - 2.6j, style=_ROOT, node=None, about=name)


def _frame(wiring: WiringDiagram, links: list[Link]) -> Frame:
    """Return the title and legend for a figure of the network with these links as its arrows.

    The legend has a key for each kind of link, and for nodes that are shaded or ringed.
    """
    frame = wiring.frame()
    for sign, (style, head) in SIGN_MARKS.items():
        if sign in wiring.signs.values():
            frame.keys.append(marks.arrow_key(style, style.role, head))
    directed = any(link.source != link.target and not link.headless for link in links)
    if directed and not wiring.signs:
        frame.keys.append(marks.arrow_key(_LINK, f"from *j* to *i*: *i* {wiring.verb} *j*"))
    if any(link.headless for link in links):
        frame.keys.append(LegendKey((Stroke((0j, 17 + 0j), _LINK),), "a link both ways"))
    if wiring.bare and wiring.hears.trace():
        frame.keys.append(LegendKey((Marker("disc", 0, 8 + 8j, _LOOPED),), f"{wiring.verb} itself"))
    if 0 < len(wiring.roots) < len(wiring.names):
        sample = Marker("disc", 0, 8 + 8j, _AGENT)
        frame.keys.append(LegendKey((sample, _inner_ring(sample, None)), "reaches all others"))
    return frame


def _read_positions(positions: Any, wiring: WiringDiagram) -> list[complex]:
    """Return the option `positions` as a complex number x + y * 1j for each agent, with y downward.

    The first agent is moved to 0, and the farthest from it lies at distance 1. The option is a list
    of pairs (x, y) with y upward, or a mapping by name or by number from 0. Raises `InputError` for
    an unknown or missing agent, an entry that is not two finite numbers, or two agents in one
    place.
    """
    names = wiring.subject.given_agent_names or wiring.names
    if isinstance(positions, Mapping):
        keys = names if all(isinstance(key, str) for key in positions) else range(len(names))
        if odd := [key for key in positions if key not in keys]:
            raise InputError(
                f"positions has a place for {format_value(odd[0])}, which is no {wiring.noun}"
            )
        if missing := [key for key in keys if key not in positions]:
            raise InputError(f"positions has no place for {wiring.noun} {format_value(missing[0])}")
        positions = [positions[key] for key in keys]
    pairs = list(positions) if isinstance(positions, Iterable) else []
    if len(pairs) != len(names) or not all(map(_is_point, pairs)):
        raise InputError(
            f"positions must be {len(names)} pairs (x, y) of finite numbers, not "
            f"{format_value(positions)}"
        )
    places = [complex(float(x), -float(y)) for x, y in pairs]
    span = max(abs(place - places[0]) for place in places) or 1
    places = [(place - places[0]) / span for place in places]
    if len(set(np.round(places, 9).tolist())) < len(places):
        raise InputError(f"positions puts two {wiring.noun}s in one place")
    return places


def _is_point(pair: Any) -> bool:
    """Return whether the value is a list, tuple or array of two finite numbers.

    Each must be an integer or a float of magnitude below 1e150.
    """
    entries = list(pair) if isinstance(pair, list | tuple) or getattr(pair, "ndim", 0) == 1 else []
    return len(entries) == 2 and all(
        isinstance(x, int | float | np.integer | np.floating) and -1e150 < x < 1e150
        for x in entries
    )
