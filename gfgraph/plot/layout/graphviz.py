"""Ask one of Graphviz's programs where nodes go. The marks and the words remain gfgraph's."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from gfgraph.plot.layout.engine import run_graphviz
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Ink, Stroke

Pair = tuple[int, int]
INCH = 72.0


@dataclass(frozen=True)
class Placement:
    """Where each node lies, in points."""

    places: Sequence[complex]
    ways: Mapping[Pair, Sequence[complex]] = field(default_factory=dict)
    """The corners between two nodes, in either direction, where the line is not straight."""

    def times(self, factor: complex) -> Placement:
        """Enlarged and turned about 0."""
        ways = {pair: [factor * point for point in way] for pair, way in self.ways.items()}
        return Placement([factor * place for place in self.places], ways)


def sketch(count: int, box: complex, settings: str, statements: Iterable[str]) -> str:
    """DOT for the nodes 0 to `count` - 1, each as large as `box`."""
    size = f"width={box.real / INCH:.3f}, height={box.imag / INCH:.3f}"
    lines = (
        f'splines=false; node [shape=box, label="", fixedsize=true, {size}]',
        "edge [dir=none, headclip=false, tailclip=false]",
        settings,
        *map(str, range(count)),
        *statements,
    )
    return "digraph {\n" + "\n".join(lines) + "\n}"


def placed(sketches: tuple[str, ...], program: str, seconds: float) -> list[Placement]:
    """One run lays out all the sketches. Ways are read where a sketch asks for splines."""
    output = _outcome("\f".join(sketches), program, seconds)
    if isinstance(output, NoRoom):
        raise NoRoom(str(output))
    outputs = output.split("stop\n")
    return [
        _read(text, "splines=true" in dot) for dot, text in zip(sketches, outputs, strict=False)
    ]


@lru_cache(maxsize=8)
def _outcome(dot: str, program: str, seconds: float) -> str | NoRoom:
    """A failure is kept too, or each page that is tried would wait for it again."""
    try:
        return run_graphviz(dot, program, "plain", seconds).decode()
    except NoRoom as reason:
        return reason


def _read(output: str, routed: bool) -> Placement:
    places, ways = {}, {}
    for kind, *words in map(str.split, output.splitlines()):
        if kind == "node":
            places[int(words[0])] = _point(words[1], words[2])
        elif kind == "edge" and routed:
            tail, head, count = map(int, words[:3])
            numbers = words[3 : 3 + 2 * count]
            spline = Stroke(tuple(map(_point, numbers[::2], numbers[1::2])), Ink(), curved=True)
            way = list(spline.trace())[1:-1]
            if way and _bulge(way, places[tail], places[head]) > 1:
                ways[tail, head], ways[head, tail] = way, way[::-1]
    return Placement([places[node] for node in sorted(places)], ways)


def _bulge(way: list[complex], start: complex, end: complex) -> float:
    return max(abs(((point - start) / (end - start)).imag) for point in way) * abs(end - start)


def _point(x: str, y: str) -> complex:
    return complex(float(x), -float(y)) * INCH
