"""Single words of modes: a few to try first, and the short cycles that repeating one has."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, count, islice, product

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.linear.homogeneous import state_outside, states_in_span
from gfgraph.algebra.matrices.powers import MatrixPowers
from gfgraph.algebra.switching.action import ModeAction, Word, kernel
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.results import Witness
from gfgraph.core.values.arrays import Array

MAX_WITNESS_MODES = 10_000
_SEARCH_WORK = 10**9


def short_words(action: ModeAction) -> Iterator[Word]:
    """Yield the shortest words and a few longer random ones, the same on every run.

    A word is a non-empty tuple of modes, counted from 0, in the order in which they act. With one
    mode there is only `(0,)`. Otherwise the action's dimension must not be 0.
    """
    modes, size = range(len(action.steps)), action.dimension * action.gf.field.degree
    if len(modes) == 1:
        return iter([(0,)])
    tries = max(4, min(32, _SEARCH_WORK // size**3, size**2))
    shortest = chain.from_iterable(product(modes, repeat=length) for length in count(1))
    chance = random.Random(0)
    longer = (tuple(chance.choices(modes, k=6 + i)) for i in range(tries // 4))
    return chain(islice(shortest, len(modes) + tries), longer)


def is_bad(action: ModeAction, tests: list[Array], word: Word) -> bool:
    """Return whether, on a cycle of the repeated word, mode k meets an x with x · tests[k] ≠ 0."""
    cyclic = MatrixPowers(action.gf, action.product(word)).stable
    return _first_forbidden(action, tests, word, cyclic) is not None


def witness_from_word(
    whole: ModeAction, tests: list[Array], word: Word, shift: int
) -> Witness | None:
    """Return a shortest cycle of the repeated word that has a forbidden step, from that step on.

    `word` is a non-empty tuple of modes, from 0, in the order in which they act. Mode k is
    forbidden at the row x if x · tests[k] ≠ 0. `whole` is the action on the whole space, whose
    vectors have `shift` (0 or 1) coordinates before a state's own.

    The result holds the first state and all the cycle's modes. It is None if there is no such cycle
    of at most `MAX_WITNESS_MODES` steps.
    """
    gf, matrix = whole.gf, whole.product(word)
    for rounds in _candidate_periods(gf, matrix, MAX_WITNESS_MODES // len(word)):
        moved = gf.subtract(gf.power(matrix, rounds), gf.identity(len(matrix)))
        returning = gf.echelon(kernel(gf, moved)).rows
        if states_in_span(gf, returning, shift) is None:
            continue
        if found := _first_forbidden(whole, tests, word, returning):
            phase, rows, forbidden = found
            modes = (word[phase:] + word[:phase]) * rounds
            return Witness(state_outside(gf, rows, forbidden, shift), modes)
    return None


def _first_forbidden(
    action: ModeAction, tests: list[Array], word: Word, rows: Array
) -> tuple[int, Array, Array] | None:
    """Follow the rows through the word, up to the first step that is forbidden to one of them.

    Mode k is forbidden to the row y if y · action.lift · tests[k] ≠ 0.

    Returns:
        The step's place in the word, from 0; the rows just before it; and a boolean vector that
        says to which it is forbidden. None if no step is.
    """
    gf = action.gf
    for phase, mode in enumerate(word):
        results = gf.multiply(gf.multiply(rows, action.lift), tests[mode])
        if results.any():
            return phase, rows, np.count_nonzero(results, axis=1) > 0
        rows = gf.multiply(rows, action.steps[mode])
    return None


def _candidate_periods(gf: Arithmetic, matrix: Array, limit: int) -> list[int]:
    """Return in rising order the periods, up to `limit`, to try for a square matrix's cycles.

    They are the numbers ord(g) p^i, where g ≠ λ is an irreducible factor of the characteristic
    polynomial and p is the field's characteristic. p^i runs up to the first power that reaches the
    greatest multiplicity of such a g. Not each need be the period of a vector. `limit` must not
    exceed `MAX_WITNESS_MODES`.
    """
    characteristic = gf.characteristic_polynomial(matrix)
    factors = {factor: times for factor, times in gf.ring.factor(characteristic) if factor[-1]}
    prime, most = gf.field.characteristic, max(factors.values(), default=1)
    lifts = [prime**i for i in range(most.bit_length() + 1) if prime**i < most * prime]
    orders = {_small_order(gf, factor) for factor in factors} - {0}
    return sorted(order * lift for order in orders for lift in lifts if order * lift <= limit)


def _small_order(gf: Arithmetic, factor: Polynomial) -> int:
    """Return the least L ≥ 1 with λ^L = 1 modulo a monic irreducible polynomial other than λ.

    `factor` has its highest degree first. The result is 0 if L has a prime power above
    `MAX_WITNESS_MODES` as a divisor, so that nothing large is factored. Other orders are returned
    even if they are larger than that.
    """
    units = gf.field.order ** (len(factor) - 1) - 1
    order = math.gcd(units, _lcm_up_to(min(units, MAX_WITNESS_MODES)))
    if gf.ring.power_of_x(order, factor) != (1,):
        return 0
    for divisor in range(2, min(order, MAX_WITNESS_MODES) + 1):
        while order % divisor == 0 and gf.ring.power_of_x(order // divisor, factor) == (1,):
            order //= divisor
    return order


@lru_cache(maxsize=16)
def _lcm_up_to(limit: int) -> int:
    """Return the least common multiple of 1, ..., limit."""
    return math.lcm(*range(1, limit + 1))
