"""Lags and protocols written out from their definitions, with arithmetic of their own."""

from functools import reduce
from itertools import product

import pytest

GF4_PRODUCTS = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]
few_and_many = pytest.mark.parametrize("trials", [40, pytest.param(400, marks=pytest.mark.slow)])


def add(q, x, y, sign=1):
    return tuple(a ^ b if q == 4 else (a + sign * b) % q for a, b in zip(x, y, strict=True))


def apply(q, matrix, x):
    def dot(row):
        if q == 4:
            return reduce(int.__xor__, (GF4_PRODUCTS[a][b] for a, b in zip(row, x, strict=True)))
        return sum(a * b for a, b in zip(row, x, strict=True)) % q

    return tuple(map(dot, matrix))


def sparse(chance, q, rows, columns, density=0.6):
    return [
        [chance.randrange(1, q) if chance.random() < density else 0 for _ in range(columns)]
        for _ in range(rows)
    ]


def protocol_step(q, f, b, k, weights, now, then):
    """x(t+1), where `then` is the state from which the differences are taken."""
    m, result = len(f), ()
    parts = [then[start : start + m] for start in range(0, len(then), m)]
    for i, row in enumerate(weights):
        heard = (0,) * m
        for weight, part in zip(row, parts, strict=True):
            difference = add(q, part, parts[i], -1)
            heard = add(q, heard, [apply(q, [[weight]], [entry])[0] for entry in difference])
        result += add(q, apply(q, f, now[i * m : (i + 1) * m]), apply(q, b, apply(q, k, heard)))
    return result


def cyclic_states(q, length, step):
    successors = {state: step(state) for state in product(range(q), repeat=length)}
    states = set(successors)
    while (images := {successors[state] for state in states}) != states:
        states = images
    return states


def all_agree(states, agents, m):
    return all(state[: agents * m] == state[:m] * agents for state in states)
