"""Networks that strain the worked example and the report, each in its own way."""

import random
from itertools import pairwise

import numpy as np
import pytest

from gfgraph.build.examples import example
from gfgraph.models import FiniteMap
from gfgraph.models.network import Network

AWKWARD_NAME = '<script>"a" & b_$%\\'
HUGE_PRIME = 2**521 - 1


def slow_except(names, *quick):
    """Parameters for a test, of which a quick run takes only those in `quick`."""
    return [pytest.param(n, marks=[] if n in quick else [pytest.mark.slow]) for n in names]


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


def follow_the_leader(size, q):
    """Three agents with a long cycle, a tail before it, and a late agreement."""
    own = np.array(uniform(size, q), object)
    own[: size // 2] = np.eye(size, k=-1, dtype=int)[: size // 2]
    return np.kron(np.array(chain(3), object), own).tolist()


_P = 2**127 - 1
_LATE = [[[0, 0], [1, 0]], [[2, 0], [0, 1]]]
_PAIR = [[[1, 2], [2, 1]], [[0, 1], [1, 2]]]
_DOUBLING = [[3, 0, 0], [1, 2, 0], [1, 0, 2]]
_WIDE_MODES = [follow_the_leader(2, _P), np.kron(chain(3), [[3, 1], [0, 5]]).tolist()]

LAWS = {
    "gf4": Network(uniform(4, 4, 3), field=4, agents=2, offset=[1, 2, 3, 0]),
    "gf27": Network(follow_the_leader(2, 27), field=27, agents=3),
    "gf2^64": Network(follow_the_leader(2, 2**64), field=2**64, agents=3),
    "gf3^20": Network(follow_the_leader(2, 3**20), field=3**20, agents=3),
    "ring": Network(uniform(3, 12, 5), ring=12, offset=[1, 0, 7]),
    "wide-ring": Network(_DOUBLING, ring=2**64, offset=[1, 1, 1]),
    "127-bits": Network(follow_the_leader(4, _P), field=_P, agents=3),
    "5^60": Network(follow_the_leader(20, 5), field=5, agents=3),
    "formation": Network(_FOLLOW, field=9, formation=[0, 2, 7], offset=[0, 2, 5]),
    "delays-by-mode": Network(modes=_PAIR, field=3, delays=_LATE, offset=[1, 1]),
    "periodic-delays": Network(modes=_PAIR, field=5, delays=_LATE, switching=[0, 1, 1]),
    "wide-periodic": Network(modes=_WIDE_MODES, field=_P, agents=3, switching=[1, 1, 0]),
    "wide-switched": Network(modes=_WIDE_MODES, field=_P, agents=3),
    "periodic-ring": Network(modes=_PAIR, ring=4, switching=[0, 1, 0, 1]),
    "rules-gf9": Network(rules=["x = alpha*y^5 - x", "y = max(x, y) * x + 1"], field=9),
    "rules-ring": Network(rules=["x = x*y + 3", "y = min(x, -y)^2 + 1"], ring=1000, agents=2),
    "rules-wide": Network(rules=["x = x^(2^126 - 1)", "y = x*x - 5*x"], field=_P),
    "table": Network(table=[(x * x + 3) % 700 for x in range(700)]),
    "truth-table": Network(table=[(5 * x * x + 1) % 27 for x in range(27)], field=3, agents=3),
    "held": FiniteMap(500, lambda x: (x * x + 1) % 500, lambda x: x % 5 < 3),
}
"""With some of the above, each kind of law over each kind of scalars."""

WIDEST = {"widest": Network(uniform(32, 97), field=97, agents=1)}
"""The largest matrix that is printed in full."""

RANDOM = {"chain": Network(modes=_PAIR, field=3, probabilities=[["1/2", "1/2"], [1, 0]])}
"""Mode 2 never follows itself."""


def cascade(names):
    """The first gene keeps its value and lets the second blink; any other copies the one before."""
    first, second = names[:2]
    copies = [f"{name} = {before}" for before, name in pairwise(names[1:])]
    return Network(
        rules=[f"{first} = {first}", f"{second} = {first} & !{second}", *copies], field=2
    )


GENE_NAMES = {
    "ten-genes": [f"Gene{k}" for k in range(10)],
    "many-genes": [f"Gene{k}" for k in range(40)],
    "interleukins": [f"Interleukin_{k}" for k in (2, 4, 6)],
    "long-names": [f"{'Very_' * 12}{k}{'_long' * 12}" for k in range(8)],
}

OTHERS = {
    **{case: cascade(names) for case, names in GENE_NAMES.items()},
    "forty": Network(table=[x % 40 for x in range(80)]),
    "long-period": Network(uniform(24, 101), field=101, agents=False),
    "labelled": FiniteMap.from_table({"<b>&": "1", "1": "a b", "a b": "0", "0": "a b", "z": "z"}),
}
"""Maps whose names, attractors or period strain the page."""

SOURCES = CASES | MAPS | LAWS | WIDEST | RANDOM | OTHERS
