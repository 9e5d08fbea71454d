"""Networks that strain a figure, each in its own way."""

import numpy as np
import pytest

from gfgraph import Network
from gfgraph.build.examples import EXAMPLE_NAMES, example
from gfgraph.plot.drawing import draw_view
from gfgraph.plot.options import parse_options
from gfgraph.plot.subject import Subject

HOSTILE_NAME = '<script>"a" & b_$%\\'


def jordan(q, nilpotent_blocks, eigenvalues=()):
    ones = [flag for size in nilpotent_blocks for flag in [1] * (size - 1) + [0]]
    above = (ones + [0] * len(eigenvalues))[:-1]
    return Network(np.diag(above, 1) + np.diag([0] * len(ones) + list(eigenvalues)), field=q)


def uniform(q, size, agents):
    return Network(np.random.default_rng(1).integers(0, q, (size, size)), field=q, agents=agents)


def _one_entry_off():
    matrix = example("paper-1").matrix.copy()
    matrix[0, 0] = 3
    return Network(matrix, field=5, agents=3)


def _long_cycle():
    matrix = np.eye(11, k=1, dtype=int)
    matrix[10, [0, 2]] = 1
    return Network(matrix, field=2)


def _one_way():
    matrix = np.zeros((12, 12), int)
    matrix[0, 0] = 2
    for agent in range(1, 12):
        matrix[agent, (agent - 1) // 2] += 3
        matrix[agent, max(0, agent - 3)] += 4
    return Network(matrix % 5, field=5, name="Twelve agents")


_MODES = [[[0, 1], [0, 0]], [[0, 0], [1, 0]]]
CASES = {
    **{name: example(name) for name in EXAMPLE_NAMES},
    "one-entry-off": _one_entry_off(),
    "mixed-tree": jordan(3, [2, 4], [2]),
    "zero": jordan(5, [1] * 5),
    "long-cycle": _long_cycle(),
    "two-digit-entries": Network([[0, 1], [1, 0]], field=13),
    "identity-64": jordan(2, [], [1] * 64),
    "one-way": _one_way(),
    "dense-60": uniform(5, 60, 3),
    "many-blocks": jordan(5, [1, 2, 3, 5, 7, 9, 12, 20], [1]),
    "huge-prime": Network([[0, -1], [1, 0]], field=2**64 - 59),
    "affine": Network([[0, 1], [0, 1]], field=3, offset=[1, 1]),
    "clusters": Network([[1, 0, 0], [1, 0, 0], [0, 0, 2]], field=3, clusters=[[0, 1], [2]]),
    "delayed": Network([[2, 2], [2, 2]], field=3, delays=[[0, 1], [1, 0]]),
    "periodic": Network(modes=_MODES, field=2, switching=[0, 1, 1]),
    "switched": Network(modes=_MODES, field=2),
}


def slow(value):
    """Mark one value of a parameter as slow, so that only CI and `-m slow` try it."""
    return pytest.param(value, marks=pytest.mark.slow)


def suited(network, view):
    """The network, which for the probability view takes each of its steps with probability 1/2."""
    network = CASES[network] if isinstance(network, str) else network
    if view != "probability" or network.matrix is None:
        return network
    modes = [network.matrix, np.eye(len(network.matrix), dtype=int)]
    options = {"field": network.field, "agents": network.agents, "name": network.name}
    return Network(modes=modes, probabilities=["1/2", "1/2"], **options)


def drawing(network, view, **options):
    network = CASES[network] if isinstance(network, str) else network
    return draw_view(Subject(network, parse_options(options)), view)


def nodes(scene):
    return {shape.node.name: shape for shape in scene.shapes if getattr(shape, "node", None)}


def arrows(scene):
    return [shape for shape in scene.shapes if getattr(shape, "edge", None)]


def state_named(name):
    return tuple(int(entry) for entry in name.split(","))
