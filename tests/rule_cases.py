"""Random rules, each with its meaning in plain Python, and what a plain simulation finds."""

import itertools
import random
from collections import Counter
from functools import reduce
from typing import Any, NamedTuple

from gfgraph.core.numbers.field import make_field, make_ring
from tests.oracle import scalars as arithmetic_of

SCALARS = [*map(make_field, (2, 2, 2, 3, 4, 5, 7, 8, 9, 13)), *map(make_ring, (4, 6, 8, 12))]


class Rules(NamedTuple):
    scalars: Any
    lines: list[str]
    functions: list[Any]

    @property
    def keys(self):
        ring = type(self.scalars).__name__ == "Ring"
        return {"rules": self.lines, "ring" if ring else "field": self.scalars}

    def step(self, state):
        return tuple(function(state) for function in self.functions)

    def states(self):
        return list(itertools.product(range(self.scalars.order), repeat=len(self.lines)))


def random_rules(seed, scalars=None, width=None, depth=3):
    """By default with at most about 700 states."""
    rng = random.Random(seed)
    scalars = scalars or rng.choice(SCALARS)
    width = width or rng.choice([n for n in range(1, 10) if scalars.order**n < 750])
    pairs = [_expression(rng, scalars, width, rng.randint(0, depth)) for _ in range(width)]
    lines = [f"x{i} = {text}" for i, (text, _) in enumerate(pairs)]
    return Rules(scalars, lines, [function for _, function in pairs])


def _expression(rng, scalars, width, depth):
    gf = arithmetic_of(scalars)
    if not depth:
        i, n = rng.randrange(width), rng.randrange(20)
        leaves = [(f"x{i}", lambda x: x[i])] * 6 + [(str(n), lambda x: n % gf.p)]
        return rng.choice(leaves + [("alpha", lambda x: gf.p)] * (gf.k > 1))
    (a, f), (b, g), (c, h) = (_expression(rng, scalars, width, rng.randrange(depth)) for _ in "abc")
    e = rng.choice([0, 1, 2, 3, 5, 45, 100])
    forms = [
        (f"({a} + {b})", lambda x: gf.add(f(x), g(x))),
        (f"({a} - {b} * {c})", lambda x: gf.add(f(x), gf.mul(gf.p - 1, gf.mul(g(x), h(x))))),
        (f"({a}*{b} + {c})", lambda x: gf.add(gf.mul(f(x), g(x)), h(x))),
        (f"(-{a}^{e})", lambda x: reduce(gf.mul, [f(x)] * e, gf.p - 1)),
        (f"min({a}, {b})", lambda x: min(f(x), g(x))),
        (f"max({a}, {b}, {c})", lambda x: max(f(x), g(x), h(x))),
        (f"(~{a})", lambda x: gf.q - 1 - f(x)),
    ]
    logical = [
        (f"({a} | !{b} & {c})", lambda x: int(f(x) or (not g(x) and h(x)))),
        (f"maj({a}, {b}, {c})", lambda x: int(f(x) + g(x) + h(x) > 1)),
        (f"sumlt({a}, {b}, {c}, {e})", lambda x: int(f(x) + g(x) + h(x) < e)),
        (f"sumgt({a}, {b}, {c}, {e})", lambda x: int(f(x) + g(x) + h(x) > e)),
    ]
    return rng.choice(forms + logical * (gf.q == 2))


class Simulation:
    """Follows every state of a map, given as a dict, until it repeats."""

    def __init__(self, successor):
        self.successor, self.depth, self.leader, self.cycles = successor, {}, {}, {}
        for state in successor:
            path = {}
            while state not in path and state not in self.depth:
                path[state], state = len(path), successor[state]
            if state in path:
                cycle = list(path)[path[state] :]
                start = cycle.index(min(cycle))
                self.cycles[min(cycle)] = (*cycle[start:], *cycle[:start])
                self.depth |= dict.fromkeys(cycle, 0)
                self.leader |= dict.fromkeys(cycle, cycle[start])
            for earlier in reversed([x for x in path if x not in self.depth]):
                self.depth[earlier] = self.depth[successor[earlier]] + 1
                self.leader[earlier] = self.leader[successor[earlier]]
        self.basins = Counter(self.leader.values())
        self.census = dict(sorted(Counter(map(len, self.cycles.values())).items()))
        self.depths = tuple(count for _, count in sorted(Counter(self.depth.values()).items()))

    @classmethod
    def of(cls, rules):
        return cls({state: rules.step(state) for state in rules.states()})

    def verdicts(self, agrees):
        cycles = self.cycles.values()
        inside = [cycle for cycle in cycles if all(map(agrees, cycle))]
        synchronizes, time, states = len(inside) == len(cycles), 0, set(self.successor)
        while synchronizes and not all(map(agrees, states)):
            states, time = {self.successor[x] for x in states}, time + 1
        return {
            "synchronizes": synchronizes,
            "consensus": synchronizes and list(self.census) == [1],
            "synchronization_time": time if synchronizes else None,
            "synchronized_cycles": dict(Counter(map(len, inside))),
            "sync_set_invariant": all(agrees(y) for x, y in self.successor.items() if agrees(x)),
        }
