"""The union graph of a switched network, with each edge marked by its modes.

It has no single cycle to set in the middle, so Graphviz places the states and routes the edges.
"""

from __future__ import annotations

import cmath
import json
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

from gfgraph.plot.layout.engine import run_graphviz
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Ink, Marker, Scene, Stroke
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.variant import Variant

_MOST_STATES = 128
_MOST_SPARE_LINKS = 54
"""Links beyond one a state make crossings: past this, a tangle that takes Graphviz minutes."""
_PLANS = (
    ("dot", "rankdir=LR; nodesep=0.22; ranksep=0.4", _MOST_STATES),
    ("neato", 'splines=true; overlap=vpsc; sep="+9"; start=1', 32),
    ("dot", "rankdir=LR; nodesep=0.06; ranksep=0.4", _MOST_STATES),
    ("dot", "rankdir=TB; nodesep=0.13; ranksep=0.3", _MOST_STATES),
)
"""A program, its settings, and the most states with which it gives no tangle."""
_EVERY_MODE = Ink(palette.BLACK, 1.1)
_LANE = 6.0


class _Link(NamedTuple):
    source: int
    target: int
    mode: int | None
    """None for all modes alike."""

    @property
    def ink(self) -> Ink:
        return _EVERY_MODE if self.mode is None else palette.SERIES[self.mode]

    @property
    def remark(self) -> str:
        return "all" if self.mode is None else str(self.mode + 1)

    @property
    def meaning(self) -> str:
        return "every mode" if self.mode is None else f"mode {self.mode + 1}"


_Placement = tuple[list[complex], dict[tuple[int, int], list[complex]]]
"""Where each state lies, and the way between two, in either direction."""


def variants(subject: Subject) -> Iterator[Variant]:
    if subject.system.states > _MOST_STATES:
        raise NoRoom(f"its union graph has {subject.size_in_words}, and {_MOST_STATES} fit")
    if len(subject.system.matrices) > len(palette.SERIES):
        raise NoRoom(f"only {len(palette.SERIES)} modes can be told apart by their dashes")
    links = sum(bundle[0].source != bundle[0].target for bundle in _bundles(subject))
    if links > (most := subject.system.states + _MOST_SPARE_LINKS):
        raise NoRoom(f"its union graph joins {links} pairs of states, and past {most} it tangles")
    placed = cache(partial(_placed, subject))
    if subject.request.labels != "none":
        yield Variant("the union graph, labelled", partial(_draw, subject, placed, True))
    yield Variant("the union graph", partial(_draw, subject, placed, False))


def modes_by_edge(subject: Subject) -> dict[tuple[int, int], list[int]]:
    edges = defaultdict(list)
    for state, successors in enumerate(subject.graph.successors.T.tolist()):
        for mode, successor in enumerate(successors):
            edges[state, successor].append(mode)
    return edges


def _bundles(subject: Subject) -> list[list[_Link]]:
    """The links, grouped by the states that they join."""
    count = len(subject.system.matrices)
    bundles: dict[frozenset[int], list[_Link]] = defaultdict(list)
    for ends, modes in modes_by_edge(subject).items():
        marked = [None] if len(modes) == count > 1 else modes
        bundles[frozenset(ends)] += [_Link(*ends, mode) for mode in marked]
    return list(bundles.values())


def _draw(subject: Subject, placed: Callable[..., _Placement], labelled: bool, page: Page) -> Scene:
    spots = [subject.spot_at(index) for index in range(subject.system.states)]
    bundles, frame = _bundles(subject), subject.frame()
    kinds = {link.meaning: link.ink for bundle in bundles for link in bundle}
    frame.keys = marks.state_keys(spots, subject.sync_set_meaning, labelled)
    frame.keys += [marks.arrow_key(kinds[meaning], meaning) for meaning in sorted(kinds)]
    frame.hints = subject.label_hints() * labelled
    box = marks.box_size(spots, page.small) if labelled else None
    height = frame.inside(page).height

    def fits(scene: Scene) -> bool:
        return scene.box.width <= page.width and scene.box.height <= height

    for program, settings, _ in (plan for plan in _PLANS if len(spots) <= plan[2]):
        places, ways = placed(box or 8 + 8j, program, settings)
        markers = [marks.marker(spot, at, box) for spot, at in zip(spots, places, strict=True)]
        bare, scene = Scene(), Scene()
        bare.add(*markers)
        if not fits(bare):  # routing the arrows is slow
            continue
        scene.add(*_arrows(bundles, markers, ways))
        for link in (link for bundle in bundles for link in bundle if link.source == link.target):
            scene.add(_loop(link, markers, scene))
        marks.add_states(scene, list(zip(spots, markers, strict=True)), page.small if box else None)
        if fits(scene):
            return frame.around(scene, page)
    raise NoRoom("its union graph does not fit this width")


def _placed(subject: Subject, box: complex, program: str, settings: str) -> _Placement:
    lines = [
        f"{settings}; pack=16",
        'node [shape=box, label="", fixedsize=true]',
        f"node [width={box.real / 72:.3f}, height={box.imag / 72:.3f}]",
        f"edge [dir=none, headclip=false, tailclip=false, len={(box.real + 30) / 72:.2f}]",
        *map(str, range(subject.system.states)),
        *(f"{a} -> {b}" for (a, b, _), *_ in _bundles(subject) if a != b),
    ]
    layout = json.loads(run_graphviz("digraph {\n" + "\n".join(lines) + "\n}", program, "json0"))
    ways = {}
    for edge in layout.get("edges", ()):
        spline = Stroke(tuple(map(_point, edge["pos"].split())), Ink(), curved=True)
        way = list(spline.trace())[1:-1]
        ways[edge["tail"], edge["head"]], ways[edge["head"], edge["tail"]] = way, way[::-1]
    return [_point(node["pos"]) for node in layout["objects"]], ways


def _arrows(
    bundles: list[list[_Link]], markers: list[Marker], ways: dict[tuple[int, int], list[complex]]
) -> Iterator[Stroke]:
    """The links of a bundle share one way, each in a lane of its own."""
    for bundle in (bundle for bundle in bundles if bundle[0].source != bundle[0].target):
        for lane, link in enumerate(bundle):
            bend = _LANE * ((len(bundle) - 1) / 2 - lane)
            bend *= 1 if link.source == bundle[0].source else -1
            ends = markers[link.source], markers[link.target]
            yield arrows.routed(*ends, ways[link.source, link.target], link.ink, bend, link.remark)


def _loop(link: _Link, markers: list[Marker], scene: Scene) -> Stroke:
    """On the side that is farthest from all else."""
    own = markers[link.source]
    taken = [
        point for shape in scene.shapes if isinstance(shape, Stroke) for point in shape.trace()
    ]
    taken += [corner for other in markers if other is not own for corner in other.corners()]
    near = [point for point in taken if abs(point - own.at) < own.size.real + 30]
    sides = (cmath.rect(1, (k - 2) * math.tau / 8) for k in (0, 4, 2, 6, 1, 3, 5, 7))
    loops = [arrows.loop(own, side, link.ink, 4.6, link.remark) for side in sides]

    def clearance(loop: Stroke) -> int:
        return round(min([7, *(abs(a - b) for a in loop.points[::3] for b in near)]))

    return max(loops, key=clearance)


def _point(text: str) -> complex:
    x, y = text.split(",")
    return complex(float(x), -float(y))
