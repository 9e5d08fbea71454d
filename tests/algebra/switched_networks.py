"""Small switched networks in which the hard cases are common.

Most are drawn in the coordinates (x_1, x_2 - x_1, ..., x_n - x_1), where S is the first block.
"""

import random

import numpy as np

from gfgraph.core.numbers.field import make_field
from tests.networks import structured_matrix
from tests.oracle import scalars

SHAPES = [(2, n, 1) for n in range(2, 10)] + [(3, n, 1) for n in range(2, 7)]
SHAPES += [(2, 2, 2), (2, 3, 2), (2, 4, 2), (2, 2, 3), (2, 3, 3), (3, 2, 2), (3, 3, 2), (3, 2, 3)]
SHAPES += [(4, 2, 1), (4, 4, 1), (4, 2, 2), (5, 3, 1), (5, 2, 2), (7, 3, 1), (9, 2, 1), (3, 1, 3)]


def _sparse(chance, q, rows, columns, density):
    cells = [chance.randrange(1, q) * (chance.random() < density) for _ in range(rows * columns)]
    return np.array(cells, dtype=int).reshape(rows, columns)


def _leader(chance, q, m):
    """What a mode does to the first agent: keep it, forget it, or keep or mix a part."""
    return chance.choice(
        [
            np.eye(m, dtype=int),
            np.zeros((m, m), dtype=int),
            np.diag([chance.randrange(2) for _ in range(m)]),
            _sparse(chance, q, m, m, 0.6),
        ]
    )


def _resets(chance, q, size, m, count):
    """Errors die out, but some modes make new ones out of what they forget of the leader."""
    modes = []
    for _ in range(count):
        mode = np.tril(_sparse(chance, q, size, size, 0.5), -1)
        mode[:m, :m] = _leader(chance, q, m)
        mode[m:, :m] *= ~mode[:m, :m].any(axis=0) | (chance.random() < 0.1)
        modes.append(mode)
    return modes


def _feedback(chance, q, size, m, count):
    """The same, but for one more entry, which may close a loop."""
    modes = _resets(chance, q, size, m, count)
    chance.choice(modes)[chance.randrange(size), chance.randrange(size)] = 1
    return modes


def _relay(chance, q, size, m, count):
    """An error goes round a ring, each link in one mode, so only a long word brings it back."""
    modes = [np.zeros((size, size), dtype=int) for _ in range(count)]
    ring = list(range(chance.choice([0, m - 1, m, m]), size)) or [0]
    for mode in modes:
        mode[: ring[0], : ring[0]] = np.eye(ring[0], dtype=int)
    for here, there in zip(ring, ring[1:] + ring[:1], strict=True):
        chance.choice(modes)[there, here] = chance.randrange(1, q)
    if chance.random() < 0.5:
        chance.choice(modes)[0, 0] = 1
    return modes


def _automaton(chance, q, size, m, count):
    """Each mode takes each axis to an axis, or seldom to zero."""
    modes = [np.zeros((size, size), dtype=int) for _ in range(count)]
    for mode in modes:
        for column in range(size):
            mode[chance.randrange(size), column] = chance.randrange(1, q) * (chance.random() < 0.85)
    return modes


def _for_agents(gf, mode, m):
    forward, back = np.eye(len(mode), dtype=int), np.eye(len(mode), dtype=int)
    for row in range(m, len(mode)):
        forward[row, row % m], back[row, row % m] = 1, gf.p - 1
    return gf.product(gf.product(forward.tolist(), mode.tolist()), back.tolist())


def _copying(chance, n, m):
    """Each agent copies one that is no later in line; the first may forget its value."""
    links = np.zeros((n, n), dtype=int)
    for agent in range(n):
        links[agent, chance.randrange(max(agent, 1))] = agent > 0 or chance.random() < 0.7
    return np.kron(links, np.eye(m, dtype=int)).tolist()


def switched_keywords(seed):
    """The arguments of a `Network` of at most 729 states."""
    chance = random.Random(seed)
    longest = chance.choice([0, 0, 0, 0, 0, 1, 1, 2])
    q, n, m = chance.choice([(q, n, m) for q, n, m in SHAPES if q ** (n * m * (longest + 1)) < 730])
    gf, count = scalars(make_field(q)), chance.choice([1, 2, 2, 2, 2, 3, 3, 3, 3, 4])
    style = chance.choice(
        [_resets, _resets, _resets, _feedback, _feedback, _relay, _relay, _automaton]
    )
    if longest and chance.random() < 0.6:
        modes = [_copying(chance, n, m) for _ in range(count)]
    elif chance.random() < 0.1:
        modes = [structured_matrix(chance, q, n, m) for _ in range(count)]
    else:
        modes = [_for_agents(gf, mode, m) for mode in style(chance, q, n * m, m, count)]
    keywords = {"modes": modes, "field": q, "agents": n}
    if longest:
        keywords["delays"] = [_sparse(chance, longest + 1, n, n, 0.5).tolist() for _ in modes]
    if n > 2 and chance.random() < 0.15:
        cut = chance.randrange(1, n)
        keywords["clusters"] = [list(range(cut)), list(range(cut, n))]
    for name, share in (("offset", 0.25), ("formation", 0.1)):
        if chance.random() < share:
            copies = chance.choice([1, n, n])
            keywords[name] = _sparse(chance, q, 1, n * m // copies, 0.6)[0].tolist() * copies
    return keywords
