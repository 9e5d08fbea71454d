"""Draw uniformly from all networks of a size, the synchronizing ones or those with consensus.

Let C_A be the subspace of the states on cycles, and S that in which the agents agree. By the
Fitting decomposition, A is an invertible map on C_A and a nilpotent one on a complement. It
synchronizes iff C_A ⊆ S. So draw dim C_A, then each map, then a basis that starts inside S.
"""

from __future__ import annotations

import secrets

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.build.seeded_random import SeededRandom
from gfgraph.build.shapes import Population, Shape, count_ratio, make_shape
from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import check_integer, decimal_digits, format_value
from gfgraph.core.progress import progress_task
from gfgraph.core.results import Note
from gfgraph.core.typing import FieldLike, PolynomialLike
from gfgraph.core.values.arguments import check_choice
from gfgraph.core.values.arrays import Array
from gfgraph.models.network import Network, with_notes

KIND_ADJECTIVES = {"any": "", "sync": "synchronizing ", "consensus": "consensus "}
"""The word, with its space, that stands before "network" for each kind of sample."""
_DIES_OUT = Note(
    "dies_out",
    "This network dies out (every state goes to 0), as most synchronizing ones do. For one that "
    "does not, give --cyclic-dimension (in Python, cyclic_dimension=).",
)


def random_network(
    *,
    field: FieldLike,
    agents: int,
    dimension: int = 1,
    kind: Population = "any",
    seed: int | None = None,
    modulus: PolynomialLike | None = None,
    cyclic_dimension: int | None = None,
) -> Network:
    """Draw a network exactly uniformly from those of a size and kind.

    Args:
        field: The field, such as `5`, `"3^2"` or a `galois` class.
        agents: n, the number of agents.
        dimension: m, the number of coordinates that each agent holds.
        kind: `"any"`, `"sync"` (it synchronizes) or `"consensus"`.
        seed: A seed gives the same network everywhere. By default one is drawn; the network's name
            states it.
        modulus: The polynomial that defines GF(p^k); by default the Conway polynomial.
        cyclic_dimension: Draw only from the networks of the kind whose states on cycles form a
            subspace of this dimension, from 0 to m.

    Returns:
        The `Network`, whose name states the seed.

    Raises:
        InputError: An argument is invalid, or `cyclic_dimension` is above m or comes with the kind
            `"any"`.
        LimitError: The matrix would be too large for the algebra.

    >>> random_network(field=5, agents=3, kind="sync", seed=7).name
    'Random synchronizing network, seed 7'
    """
    shape = make_shape(field, agents, dimension, modulus)
    check_choice(kind, Population, "kind")
    seed = fresh_seed() if seed is None else check_integer(seed, "seed")
    rng = SeededRandom(seed)
    rank = None
    with progress_task("Drawing a network"):
        if cyclic_dimension is not None:
            rank = _check_cyclic_dimension(cyclic_dimension, shape, kind)
        elif kind != "any":
            rank = draw_cyclic_dimension(rng, shape, kind)
        matrix = draw_matrix(rng, shape, kind, rank)
    name = f"Random {KIND_ADJECTIVES[kind]}network, seed {decimal_digits(seed)}"
    network = Network(matrix, field=shape.field, agents=shape.agents, name=name)
    # Of the networks with one agent, most do not die out.
    surprising = rank == 0 and cyclic_dimension is None and shape.agents > 1
    return with_notes(network, (*network.notes, _DIES_OUT)) if surprising else network


def fresh_seed() -> int:
    """Return an unpredictable seed of at most 12 digits, which is short enough to cite."""
    return secrets.randbelow(10**12)


def draw_matrix(
    rng: SeededRandom, shape: Shape, kind: Population, rank: int | None = None
) -> Array:
    """Return a uniformly random N x N matrix of a network of the given shape and kind.

    Args:
        rng: The source of randomness.
        shape: The field and the size of the network.
        kind: "any", "sync" for a network that synchronizes, or "consensus".
        rank: The dimension of the subspace of cyclic states, from 0 to the agent dimension; None
            leaves it to chance. The kind "any" ignores it.
    """
    size = shape.size
    if kind == "any":
        return rng.field_matrix(shape.field, size, size)
    if rank is None:
        rank = draw_cyclic_dimension(rng, shape, kind)
    gf = arithmetic_for(shape.field, size)
    blocks = gf.zeros(size, size)
    blocks[rank:, rank:] = draw_nilpotent_form(rng, gf, size - rank)
    if kind == "consensus":
        blocks[:rank, :rank] = gf.identity(rank)
    else:
        blocks[:rank, :rank] = _extend_independent_rows(rng, gf, gf.zeros(0, rank), rank)
    common = _extend_independent_rows(rng, gf, gf.zeros(0, shape.agent_dimension), rank)
    basis = _extend_independent_rows(rng, gf, np.tile(common, shape.agents), size - rank)
    # With the basis as the columns of P, this solves Pᵀ Aᵀ = (P · blocks)ᵀ.
    images = gf.multiply(blocks.T, basis)
    return gf.echelon(np.concatenate([basis, images], axis=1)).rows[:, size:].T


def draw_cyclic_dimension(rng: SeededRandom, shape: Shape, kind: Population) -> int:
    """Draw the dimension r of the subspace of states on cycles, for a uniformly random network.

    The network is one of those of `shape` that synchronize, if `kind` is "sync", or that reach
    "consensus". So r is from 0 to the agent dimension, with a chance in proportion to the number of
    networks that have it. Those numbers can have millions of digits, so a uniform r is accepted
    with the chance of its count over the largest count, taken one ratio at a time.
    """
    m = shape.agent_dimension

    def ratio(rank: int) -> tuple[int, int]:
        return count_ratio(shape, kind, rank)

    def keep(source: SeededRandom, rank: int) -> bool:
        above = (ratio(r) for r in range(likeliest, rank))
        below = (ratio(r)[::-1] for r in range(rank, likeliest))
        return all(source.bernoulli(*step) for step in (above if rank > likeliest else below))

    likeliest = next(r for r in range(m + 1) if ratio(r)[0] <= ratio(r)[1])
    return rng.sample_until(lambda source: source.integer_below(m + 1), keep)


def draw_nilpotent_form(rng: SeededRandom, gf: Arithmetic, size: int) -> Array:
    """Draw a strictly upper triangular `size` x `size` matrix T over the field of `gf`.

    T itself is not uniform, but P T P⁻¹ is a uniform nilpotent matrix if P is a uniform invertible
    one.

    Under a uniform nilpotent map, the chain v, A v, ... of a random vector ends with chance q^-k
    when k dimensions are left. The map from a complement into the chain is then uniform, and the
    map on the quotient is again a uniform nilpotent one.
    """
    form, start = gf.zeros(size, size), 0
    for column in range(1, size):
        if all(rng.bernoulli(1, gf.field.order) for _ in range(size - column)):
            form[start:column, column:] = rng.field_matrix(gf.field, column - start, size - column)
            start = column
        else:
            form[column - 1, column] = 1
    return form


def _extend_independent_rows(rng: SeededRandom, gf: Arithmetic, rows: Array, count: int) -> Array:
    """Return the independent `rows` followed by `count` random ones, so that all are independent.

    `rows` is a two-dimensional array over `gf`, and may have no rows. Every such extension is
    equally likely. The total must not exceed the number of columns, or the call never returns.
    """
    if not count:
        return rows

    def draw(source: SeededRandom) -> Array:
        return np.concatenate([rows, gf.array(source.field_matrix(gf.field, count, rows.shape[1]))])

    return rng.sample_until(draw, lambda _, candidate: gf.rank(candidate) == len(candidate))


def _check_cyclic_dimension(value: int, shape: Shape, kind: Population) -> int:
    """Return the user's `cyclic_dimension` as an integer, or raise `InputError`.

    `value` must lie from 0 to the agent dimension of `shape`, and `kind` must not be "any".
    """
    rank = check_integer(value, "the cyclic dimension")
    if kind == "any":
        raise InputError("a cyclic dimension needs the kind sync or consensus")
    if rank > shape.agent_dimension:
        raise InputError(
            "the cyclic dimension of a synchronizing network is at most the dimension of an "
            f"agent, {shape.agent_dimension}, so it cannot be {format_value(rank)}"
        )
    return rank
