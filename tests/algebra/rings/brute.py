"""Small systems over Z/n, and their answers from a walk over every state."""

import itertools
import math
import random
from collections import Counter, defaultdict

import numpy as np

from gfgraph.core.numbers.field import Ring, element_dtype
from gfgraph.core.results import Forest
from gfgraph.models.system import AgreementGoal, MatrixSystem

MODULI = (2, 3, 4, 4, 4, 5, 6, 6, 8, 8, 9, 9, 10, 12, 16, 18, 24, 25, 27, 32, 36, 64, 81, 360)


def system(n, *matrices, offset=None, clusters=None, agents=None, m=1, formation=None):
    ring, size = Ring(n), len(matrices[0])

    def array(entries):
        return (np.array(entries, dtype=object) % n).astype(element_dtype(ring))

    agreement = AgreementGoal(agents or size, m, size, clusters, formation)
    offset = None if offset is None else array(offset)
    return MatrixSystem(ring, tuple(map(array, matrices)), offset, agreement, len(matrices) > 1)


def random_system(seed, most_states=1_300):
    rng = random.Random(seed)
    n, phases = rng.choice(MODULI), rng.choice([1, 1, 1, 2, 3, 4])
    largest = max(1, int(math.log(most_states / phases, n)))
    size = rng.choice([largest, largest, rng.randint(1, largest)])
    width = rng.choice([w for w in (size, size, size, size // 2) if w and size % w == 0])
    m = 2 if width % 2 == 0 and rng.random() < 0.2 else 1
    labels = [rng.randrange(rng.choice([1, 1, 2])) for _ in range(width // m)]
    leaders = [labels.index(labels[c // m]) * m + c % m for c in range(width)]
    divisors = [d for d in range(1, n + 1) if n % d == 0]

    def vector(scale=1):
        return [rng.randrange(n) * scale % n for _ in range(width)] + [0] * (size - width)

    def matrix():
        a = np.array([[rng.randrange(n) for _ in range(size)] for _ in range(size)])
        noise = rng.choice(divisors) * a.T
        a = rng.choice(
            [a, a, noise, np.eye(size, dtype=int) + noise, np.triu(a) + noise, np.triu(a, 1)]
        )
        if rng.random() < 0.4:  # agents that nearly copy their leaders
            a[:width] = a[leaders] + rng.choice(divisors) * a[:width]
        a[width:] = np.eye(size, k=-width, dtype=int)[width:]  # the history of delays
        return a.tolist()

    return system(
        n,
        *(matrix() for _ in range(phases)),
        offset=vector(rng.choice([1, *divisors])) if rng.random() < 0.5 else None,
        clusters=tuple(tuple(i for i, x in enumerate(labels) if x == k) for k in set(labels)),
        agents=width // m,
        m=m,
        formation=tuple(vector(rng.choice(divisors))) if rng.random() < 0.25 else None,
    )


def step(system, state):
    phase, x = system.split(state)
    offset = [0] * len(x) if system.offset is None else system.offset.tolist()
    image = tuple(
        (sum(a * v for a, v in zip(row, x, strict=True)) + b) % system.field.order
        for row, b in zip(system.matrices[phase].tolist(), offset, strict=True)
    )
    return system.join((phase + 1) % system.phases, image)


class Brute:
    def __init__(self, system):
        self.system = system
        vectors = list(itertools.product(range(system.field.order), repeat=system.dimension))
        states = [system.join(phase, x) for phase in range(system.phases) for x in vectors]
        self.next = {state: step(system, state) for state in states}
        self.before = defaultdict(list)
        for state, image in self.next.items():
            self.before[image].append(state)
        self.cyclic = set(states)
        while (image := {self.next[state] for state in self.cyclic}) != self.cyclic:
            self.cyclic = image
        self.layers = self._layers(self.cyclic)
        self.depth = {state: k for k, layer in enumerate(self.layers) for state in layer}
        self.apart = {state for state in states if not self.agrees(state)}
        self.leaving = set().union(*self._layers(self.apart))

    def _layers(self, layer):
        layers, seen = [], set()
        while layer:
            layers.append(layer)
            seen |= layer
            layer = {earlier for state in layer for earlier in self.before[state]} - seen
        return layers

    def centered(self, state):
        theta = self.system.agreement.formation or itertools.repeat(0)
        pairs = zip(self.system.split(state)[1], theta, strict=False)
        return tuple((x - t) % self.system.field.order for x, t in pairs)

    def agrees(self, state):
        x, goal = self.centered(state), self.system.agreement
        m, clusters = goal.agent_dimension, goal.clusters or [range(goal.agents)]
        return all(len({x[i * m : (i + 1) * m] for i in cluster}) == 1 for cluster in clusters)

    def orbit(self, state):
        """The states up to the first repeat."""
        seen = {}
        while state not in seen:
            seen[state], state = None, self.next[state]
        return list(seen)

    def findings(self):
        system, cycles, left = self.system, [], set(self.cyclic)
        while left:
            cycles.append(self.orbit(next(iter(left))))
            left.difference_update(cycles[-1])
        synchronizes = not self.cyclic & self.apart
        time, now = 0, {x for x in self.next if not system.split(x)[0]}
        while synchronizes and now & self.leaving:
            time, now = time + 1, {self.next[x] for x in now}
        at_rest = all(system.split(x)[1] == system.split(self.next[x])[1] for x in self.cyclic)
        classes, m = defaultdict(list), system.agreement.agent_dimension
        centered = list(map(self.centered, self.cyclic))
        for agent in range(system.agreement.agents):
            classes[tuple(x[agent * m : (agent + 1) * m] for x in centered)].append(agent)
        return {
            "synchronizes": synchronizes,
            "consensus": synchronizes and at_rest,
            "synchronization_time": time if synchronizes else None,
            "cyclic_states": len(self.cyclic),
            "cycles": Counter(map(len, cycles)),
            "synchronized_cycles": Counter(len(c) for c in cycles if c[0] not in self.leaving),
            "period": math.lcm(*map(len, cycles)),
            "depths": tuple(map(len, self.layers)),
            "sync_set_depths": tuple(len(layer - self.apart) for layer in self.layers),
            "sync_set_invariant": self.leaving == self.apart,
            "staying_states": len(self.next) - len(self.leaving),
            "final_clusters": tuple(map(tuple, classes.values())),
        } | ({} if system.periodic else {"trees": self._forest()})

    def _forest(self):
        height = {}
        for layer in reversed(self.layers[1:]):
            for state in layer:
                height[state] = max((height[x] + 1 for x in self.before[state]), default=0)

        def children(state):
            heights = Counter(height[x] for x in self.before[state] if x in height)
            return tuple(sorted(heights.items()))

        subtrees = sorted({(h, children(state)) for state, h in height.items()})
        roots = Counter(map(children, self.cyclic))
        return Forest(tuple(tree for _, tree in subtrees), tuple(sorted(roots.items())))
