"""Ask one of Graphviz's programs where nodes go.

The markers and the text remain gfgraph's.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from gfgraph.plot.layout.graphviz_process import run_graphviz
from gfgraph.plot.scene.frame import DoesNotFit
from gfgraph.plot.scene.shapes import Stroke, Style

Pair = tuple[int, int]
INCH = 72.0


@dataclass(frozen=True)
class Placement:
    """The position x + yj of each node of a graph, in points, and the routes of its bent links."""

    places: Sequence[complex]
    waypoints: Mapping[Pair, Sequence[complex]] = field(default_factory=dict)
    """The points that a bent link passes between two nodes, listed for both directions."""

    def times(self, factor: complex) -> Placement:
        """Return the placement multiplied by `factor`, which scales and turns it about 0."""
        waypoints = {pair: [factor * at for at in way] for pair, way in self.waypoints.items()}
        return Placement([factor * place for place in self.places], waypoints)


def layout_dot(count: int, box: complex, settings: str, statements: Iterable[str]) -> str:
    """Return DOT for a graph of unlabelled nodes 0 to `count` - 1, for Graphviz to lay out.

    Each node has the size `box`, in points and as width + height * 1j. `settings` is a line of
    graph attributes, and `statements` are further lines, such as the edges.
    """
    size = f"width={box.real / INCH:.3f}, height={box.imag / INCH:.3f}"
    lines = (
        f'splines=false; node [shape=box, label="", fixedsize=true, {size}]',
        "edge [dir=none, headclip=false, tailclip=false]",
        settings,
        *map(str, range(count)),
        *statements,
    )
    return "digraph {\n" + "\n".join(lines) + "\n}"


def place_nodes(graphs: tuple[str, ...], program: str, seconds: float) -> list[Placement]:
    """Lay out DOT graphs in one run of a Graphviz program, and return a placement for each.

    `program` is a name such as "neato", and the nodes of each graph must be named 0 to n - 1. A
    placement lists their positions in that order, as x + yj in points with y downward. If the graph
    has `splines=true`, it also holds points along each bent edge. Raises `DoesNotFit` if Graphviz
    crashes or takes over `seconds`; that failure is cached, as a result is.
    """
    output = _cached_layout("\f".join(graphs), program, seconds)
    if isinstance(output, DoesNotFit):
        raise DoesNotFit(str(output))
    outputs = output.split("stop\n")
    pairs = zip(graphs, outputs, strict=False)
    return [_parse_plain(text, "splines=true" in dot) for dot, text in pairs]


@lru_cache(maxsize=8)
def _cached_layout(dot: str, program: str, seconds: float) -> str | DoesNotFit:
    """Return a Graphviz program's "plain" output for the DOT text, or the error that it raised.

    A failure is cached too, or each page that is tried would wait `seconds` for it again.
    """
    try:
        return run_graphviz(dot, program, "plain", seconds).decode()
    except DoesNotFit as reason:
        return reason


def _parse_plain(output: str, routed: bool) -> Placement:
    """Return the node positions, and if `routed` the edges' routes, in Graphviz's "plain" output.

    `output` holds one graph. Its nodes must be named by integers, and are listed in ascending
    order. Inches become points x + yj with y downward. The `waypoints` of an edge are stored under
    both (tail, head) and, reversed, (head, tail); one within 1 point of a straight line has none.
    """
    places, waypoints = {}, {}
    for kind, *words in map(str.split, output.splitlines()):
        if kind == "node":
            places[int(words[0])] = _point(words[1], words[2])
        elif kind == "edge" and routed:
            tail, head, count = map(int, words[:3])
            numbers = words[3 : 3 + 2 * count]
            spline = Stroke(tuple(map(_point, numbers[::2], numbers[1::2])), Style(), curved=True)
            way = list(spline.trace())[1:-1]
            if way and _bulge(way, places[tail], places[head]) > 1:
                waypoints[tail, head], waypoints[head, tail] = way, way[::-1]
    return Placement([places[node] for node in sorted(places)], waypoints)


def _bulge(way: list[complex], start: complex, end: complex) -> float:
    """Return the greatest distance of these points from the line through `start` and `end`.

    All are complex numbers x + yj. `way` must not be empty, and the two ends must differ.
    """
    return max(abs(((point - start) / (end - start)).imag) for point in way) * abs(end - start)


def _point(x: str, y: str) -> complex:
    return complex(float(x), -float(y)) * INCH
