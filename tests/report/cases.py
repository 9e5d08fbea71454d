"""Networks that strain the worked example and the report, each in its own way."""

import random

from gfgraph.build.catalogue import example
from gfgraph.models import FiniteMap
from gfgraph.models.network import Network

AWKWARD_NAME = '<script>"a" & b_$%\\'
HUGE_PRIME = 2**521 - 1


def uniform(size, q, seed=1):
    chance = random.Random(seed)
    return [[chance.randrange(q) for _ in range(size)] for _ in range(size)]


def chain(size):
    """Each agent copies the one before it, and the first keeps its state."""
    return [[int(j == max(i - 1, 0)) for j in range(size)] for i in range(size)]


_FOLLOW = [[1, 0, 0], [1, 0, 0], [0, 1, 0]]
_MODES = [[[1, 0, 0], [1, 0, 0], [0, 1, 0]], [[0, 1, 0], [0, 0, 1], [0, 0, 1]]]

CASES = {
    "paper-1": example("paper-1"),
    "paper-2": example("paper-2"),
    "paper-3": example("paper-3"),
    "small": example("small-sync"),
    "apart": example("small-apart"),
    "named": Network(_FOLLOW, field=3, agents=3, name=AWKWARD_NAME),
    "dies-out": Network([[0, 1], [0, 0]], field=2),
    "average": Network([[2, 2], [2, 2]], field=3),
    "one-agent": Network([[2]], field=5),
    "extension": Network([[2, 3], [1, 0]], field=4),
    "thirteen": Network([[0, 1], [0, 1]], field=13),
    "twelve": Network(uniform(12, 2), field=2, agents=4),
    "twenty-four": Network(uniform(24, 5), field=5, agents=24),
    "sixty": Network(uniform(60, 5), field=5, agents=20),
    "deep": Network(chain(130), field=2, agents=130),
    "huge-prime": Network(uniform(4, HUGE_PRIME), field=HUGE_PRIME, agents=2),
    "clusters": Network([[1, 0, 0], [1, 0, 0], [0, 0, 1]], field=3, clusters=[[0, 1], [2]]),
    "affine": Network(_FOLLOW, field=3, offset=[1, 1, 1]),
    "affine-apart": Network(_FOLLOW, field=3, offset=[0, 1, 0]),
    "delayed": Network([[1, 0], [1, 0]], field=3, delays=[[0, 0], [1, 0]]),
    "periodic": Network(modes=_MODES, field=3, switching=[0, 0, 1]),
    "periodic-apart": Network(modes=_MODES, field=3, switching=[0, 1]),
    "switched": Network(modes=_MODES, field=3),
    "switched-large": Network(modes=[uniform(30, 3, 1), uniform(30, 3, 2)], field=3, agents=10),
}

MAPS = {
    "genes": example("genes"),
    "cat": Network([[2, 1], [1, 1]], ring=12, agents=False, names=["u", "<v>"]),
    "squares": FiniteMap(11, lambda x: x * x % 11),
    "many-squares": FiniteMap(100_003, lambda x: (x * x + 1) % 100_003),
    "long-rules": Network(rules=["x = y", "y = x + y^2 + 1"], field=2**127 - 1),
}
"""These have no agents."""
