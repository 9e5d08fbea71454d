"""The topology as a matrix: a mark in row i, column j when agent i hears agent j."""

from __future__ import annotations

import numpy as np

from gfgraph.analysis import topology
from gfgraph.models.network import links, longest_delay, used_modes
from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, palette
from gfgraph.plot.scene.frame import Key
from gfgraph.plot.scene.shapes import Ink, Label, Marker, Scene, Stroke, label, rectangle
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Subject

_MOST_CELLS = 100
_SHADES = 6
_LINK = Ink(fill="#4A4A4A")
_ROOT = Ink(fill=palette.BLUE)


def is_marked(subject: Subject) -> bool:
    return bool(remark_hints(subject))


def remark(subject: Subject, listener: int, speaker: int) -> str:
    """A link’s delay, or the modes that have it."""
    network, m = subject.network, subject.network.agent_dimension
    if network.delays is not None:
        return str(network.delays[listener, speaker] or "")
    block = slice(listener * m, (listener + 1) * m), slice(speaker * m, (speaker + 1) * m)
    used = used_modes(subject.network)
    having = [mode for mode in used if network.modes and network.modes[mode][block].any()]
    return "" if having == used else ",".join(str(mode + 1) for mode in having)


def remark_hints(subject: Subject) -> list[str]:
    if longest_delay(subject.network):
        return ["A number gives a link’s delay."]
    if len(used_modes(subject.network)) > 1:
        return ["Numbers give a link’s modes, unless it is in all."]
    return []


def draw(subject: Subject, aside: str, page: Page) -> Scene:
    hears, frame = links(subject.network), subject.frame("who hears whom", aside)
    count, roots = len(hears), topology(subject.network).roots
    merged = -(-count // _MOST_CELLS)
    if merged > 1:
        frame.caveats.append(
            f"A cell covers {merged} × {merged} pairs; darker ones hold more links."
        )
    if 0 < len(roots) < count:
        frame.keys.append(
            Key((rectangle(-1.2j, 7 + 1.2j, _ROOT),), "agent *j* reaches every agent")
        )
    else:
        frame.hints.append(f"{'Each' if roots else 'No'} agent reaches all others.")
    room = min(page.width - 34, frame.inside(page).height - 38, max(100, 14 * count), 330)
    scene, unit = Scene(), max(60, room) / count
    side = unit * count
    scene.add(*(_merged_cells(hears, merged, unit) if merged > 1 else _cells(hears, unit)))
    if len(roots) < count:
        for first, last in _runs(np.isin(np.arange(count), roots)):
            scene.add(
                rectangle(
                    complex(first * unit, side + 2),
                    complex(max(last * unit, first * unit + 1), side + 4.4),
                    _ROOT,
                )
            )
    scene.add(rectangle(0, side * (1 + 1j), palette.AXIS))
    for agent in axes.spaced_across(1, count, unit, page.small):
        at = (agent - 0.5) * unit
        axes.tick_left(scene, str(agent), at * 1j, page.small)
        scene.add(
            Stroke((at, at - axes.TICK * 1j), palette.AXIS),
            label(str(agent), at - 6.8j, page.small),
        )
    scene.add(label("agent *i*", complex(scene.box.left - 8.5, side / 2), page.text, turned=True))
    scene.add(label("hears agent *j*", side / 2 - 17.5j, page.text))
    if is_marked(subject) and unit >= page.small + 1:
        remarks = _remarks(subject, unit, page)
        scene.add(*remarks)
        frame.hints += remark_hints(subject) * bool(remarks)
    return frame.around(scene, page)


def _remarks(subject: Subject, unit: float, page: Page) -> list[Label]:
    """All of them, if all fit their cells."""
    texts = {(i, j): remark(subject, i, j) for i, j in np.argwhere(links(subject.network)).tolist()}
    if any(width_of(text, page.small) > unit - 1.5 for text in texts.values()):
        return []
    return [
        label(text, complex(j + 0.5, i + 0.5) * unit, page.small, colour=palette.WHITE)
        for (i, j), text in texts.items()
        if text
    ]


def _cells(hears: np.ndarray, unit: float) -> list[Marker]:
    size = unit - min(0.5, 0.08 * unit)
    return [
        Marker("rectangle", complex(j + 0.5, i + 0.5) * unit, size * (1 + 1j), _LINK)
        for i, j in np.argwhere(hears).tolist()
    ]


def _merged_cells(hears: np.ndarray, merged: int, unit: float) -> list[Marker]:
    starts = np.arange(0, len(hears), merged)
    edges = np.append(starts, len(hears)) * unit
    counts = np.add.reduceat(np.add.reduceat(hears, starts, 0, int), starts, 1)
    shades = -(-counts * _SHADES // max(1, counts.max()))
    cells = []
    for shade in range(1, _SHADES + 1):
        ink = Ink(fill=palette.grey(0.82 - 0.6 * shade / _SHADES))
        for i, row in enumerate(shades == shade):
            cells += [
                rectangle(complex(edges[first], edges[i]), complex(edges[last], edges[i + 1]), ink)
                for first, last in _runs(row)
            ]
    return cells


def _runs(flags: np.ndarray) -> list[list[int]]:
    """Where each run of true entries starts and stops."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2).tolist()
