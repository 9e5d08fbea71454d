"""Hypothesis strategies for small networks with structure.

A uniform matrix almost never synchronizes, and seldom has a repeated factor or nilpotent blocks of
mixed sizes. These are built from chosen blocks, and then written in a chosen basis.
"""

import random

import numpy as np
from hypothesis import strategies as st

from gfgraph.core.numbers.field import make_field
from gfgraph.models.network import Network
from tests.oracle import scalars

FIELDS = (2, 2, 3, 3, 4, 5, 7, 9)


def _shapes(most_states):
    return [
        (q, n, m)
        for q in FIELDS
        for n in range(1, 6)
        for m in range(1, 5)
        if q ** (n * m) <= most_states and (n > 1 or m == 2)
    ]


def _uniform(chance, q, rows, columns):
    return [[chance.randrange(q) for _ in range(columns)] for _ in range(rows)]


def _blocks(chance, q, size, eigenvalues):
    """Jordan chains of several lengths, and companion blocks that may repeat."""
    matrix, start, last_row = np.zeros((size, size), dtype=int), 0, None
    while start < size:
        length = chance.randint(1, size - start)
        block = np.eye(length, k=1, dtype=int)
        if eigenvalues is not None:
            block += chance.choice(eigenvalues) * np.eye(length, dtype=int)
        else:
            if last_row is None or len(last_row) != length:
                last_row = _uniform(chance, q, 1, length)[0]
            block[-1] = last_row
        matrix[start : start + length, start : start + length] = block
        start += length
    return matrix


def _in_another_basis(chance, gf, matrix, shears):
    """Conjugate by the shears x_i += c x_j, where c is drawn if it is None."""
    size, rows = len(matrix), matrix.tolist()
    for i, j, scale in shears:
        c = chance.randrange(gf.q) if scale is None else scale
        forward, back = np.eye(size, dtype=int), np.eye(size, dtype=int)
        forward[i, j], back[i, j] = c, gf.mul(c, gf.p - 1)
        rows = gf.product(gf.product(forward.tolist(), rows), back.tolist())
    return rows


def structured_matrix(chance, q, n, m):
    gf, size = scalars(make_field(q)), n * m
    style = chance.choice(["sync", "sync", "consensus", "jordan", "companion", "uniform"])
    pairs = [(i, j, None) for i in range(size) for j in range(size) if i != j]
    if style == "uniform":
        return _uniform(chance, q, size, size)
    if style in ("jordan", "companion"):
        eigenvalues = [0, 0, 1, chance.randrange(q)] if style == "jordan" else None
        matrix = _blocks(chance, q, size, eigenvalues)
        return _in_another_basis(chance, gf, matrix, chance.sample(pairs, min(len(pairs), 8)))
    # A nilpotent map, but for a core in the first agent's coordinates. The last shears take
    # those coordinates onto S, which is invariant only if the core fills them, or by chance.
    core = chance.randint(0, m)
    matrix = np.zeros((size, size), dtype=int)
    matrix[:core, :core] = np.eye(core) if style == "consensus" else _blocks(chance, q, core, None)
    matrix[core:, core:] = _blocks(chance, q, size - core, [0])
    keeping_core = [(i, j, c) for i, j, c in pairs if j >= core]
    shears = chance.sample(keeping_core, min(len(keeping_core), 10))
    shears += [(i, i % m, 1) for i in range(m, size)]
    return _in_another_basis(chance, gf, matrix, shears)


def _partition(chance, agents):
    classes = {}
    for agent in range(agents):
        classes.setdefault(chance.randrange(2), []).append(agent)
    return list(classes.values())


def _delays(chance, q, n, m, most_states):
    """As long as the number of states allows, up to 4."""
    longest = max(k for k in range(1, 5) if k == 1 or q ** (n * m * (k + 1)) <= 2 * most_states)
    return _uniform(chance, longest + 1, n, n) if chance.random() < 0.7 else [[longest] * n] * n


def combined_network(seed, switched=False, most_states=300):
    """Any mixture of a ring, a formation, an offset, delays, clusters and modes."""
    chance = random.Random(seed)
    late, ring = chance.random() < 0.4, not switched and chance.random() < 0.4
    q, n, m = chance.choice(_shapes(int(most_states**0.5) if late else most_states // 3))
    count = chance.randint(1, 3) if switched or chance.random() < 0.4 else 0
    matrices = [structured_matrix(chance, q, n, m) for _ in range(max(count, 1))]
    keys = {"modes": matrices} if count else {"matrix": matrices[0]}
    if count and not switched:
        keys["switching"] = chance.choices(range(count), k=chance.randint(1, 2))
    if late:
        tables = [_delays(chance, q, n, m, most_states) for _ in matrices]
        keys["delays"] = tables if count and chance.random() < 0.6 else tables[0]
    if chance.random() < 0.5:
        keys["formation"] = theta = _uniform(chance, q, 1, n * m)[0]
        if not ring and chance.random() < 0.7:  # an offset under which the first mode keeps it
            gf = scalars(make_field(q))
            moved = zip(theta, gf.apply(matrices[0], theta), strict=True)
            keys["offset"] = [gf.add(x, gf.mul(y, gf.p - 1)) for x, y in moved]
    elif chance.random() < 0.5:
        keys["offset"] = _uniform(chance, q, 1, m)[0] * n
    if chance.random() < 0.2:
        keys["clusters"] = _partition(chance, n)
    order = 6 if q in (5, 7) and 6 ** (n * m * (1 + late)) <= 2 * most_states else q
    return Network(agents=n, **keys, **({"ring": order} if ring else {"field": q}))


def structured_network(seed, kind="linear", most_states=300):
    if kind.startswith("combined"):
        return combined_network(seed, kind == "combined switched", most_states)
    chance = random.Random(seed)
    q, n, m = chance.choice(_shapes(int(most_states**0.5) if kind == "delayed" else most_states))
    extras = {}
    if kind == "clustered" or (kind != "linear" and chance.random() < 0.2):
        extras["clusters"] = _partition(chance, n)
    if kind in ("periodic", "switched"):
        modes = [structured_matrix(chance, q, n, m) for _ in range(chance.randint(1, 3))]
        if kind == "periodic":
            extras["switching"] = chance.choices(range(len(modes)), k=chance.randint(1, 3))
        return Network(modes=modes, field=q, agents=n, **extras)
    if kind == "affine" or (kind == "delayed" and chance.random() < 0.2):
        same_for_all = chance.random() < 0.5
        extras["offset"] = (
            _uniform(chance, q, 1, m)[0] * n if same_for_all else _uniform(chance, q, 1, n * m)[0]
        )
    if kind == "delayed":
        extras["delays"] = _delays(chance, q, n, m, most_states)
    return Network(structured_matrix(chance, q, n, m), field=q, agents=n, **extras)


MAP_KINDS = ("linear", "affine", "clustered", "delayed", "periodic")


def networks(*kinds, most_states=300):
    """Networks of the given kinds: those of MAP_KINDS (all, by default), or "switched"."""
    return st.builds(
        structured_network,
        st.integers(0, 2**32),
        st.sampled_from(kinds or MAP_KINDS),
        st.just(most_states),
    )
