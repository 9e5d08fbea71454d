"""Answers from the definitions alone, in plain Python and NetworkX. Nothing here uses a route."""

import itertools
import math
from collections import Counter
from functools import cache

import networkx as nx

from gfgraph.core.numbers.field import Ring


class Scalars:
    """Schoolbook arithmetic in a field."""

    def __init__(self, field):
        self.p, self.k, self.q = field.characteristic, field.degree, field.order
        self.modulus = field.modulus
        self.add, self.mul = cache(self._add), cache(self._mul)

    def _digits(self, a):
        return [a // self.p**i % self.p for i in range(self.k)]

    def _number(self, digits):
        return sum(digit % self.p * self.p**i for i, digit in enumerate(digits))

    def _add(self, a, b):
        return self._number(x + y for x, y in zip(self._digits(a), self._digits(b), strict=True))

    def _mul(self, a, b):
        product = [0] * (2 * self.k - 1)
        for (i, x), (j, y) in itertools.product(*map(enumerate, map(self._digits, (a, b)))):
            product[i + j] += x * y
        while len(product) > self.k:
            top = product.pop()
            for back, coefficient in enumerate(self.modulus[1:], 1):
                product[-back] -= top * coefficient
        return self._number(product)

    def dot(self, row, vector, total=0):
        for a, x in zip(row, vector, strict=True):
            total = self.add(total, self.mul(a, x))
        return total

    def apply(self, matrix, vector):
        return tuple(self.dot(row, vector) for row in matrix)

    def product(self, a, b):
        return [[self.dot(row, column) for column in zip(*b, strict=True)] for row in a]


scalars = cache(Scalars)


class Model:
    """A network's states and steps. A state is shaped as gfgraph shapes it."""

    def __init__(self, network):
        self.network, self.gf = network, scalars(network.field or Ring(network.ring))
        self.size, self.m = network.total_dimension, network.agent_dimension
        self.periodic = network.kind == "periodic"
        self.matrices = [matrix.tolist() for matrix in network.modes or [network.matrix]]
        self.offset = [0] * self.size if network.offset is None else network.offset.tolist()
        used = network.switching if self.periodic else range(len(self.matrices))
        cells = itertools.product(used, range(self.size), range(self.size))
        self.memory = max((self.delay(*cell) for cell in cells), default=0) + 1

    def delay(self, mode, i, j):
        delays = self.network.delays
        if delays is None or not self.matrices[mode][i][j]:
            return 0
        return int((delays[mode] if delays.ndim == 3 else delays)[i // self.m][j // self.m])

    def states(self):
        vectors = itertools.product(range(self.gf.q), repeat=self.size * self.memory)
        if not self.periodic:
            return list(vectors)
        return [(t, *x) for t, x in itertools.product(range(len(self.network.switching)), vectors)]

    def step(self, state, mode=0):
        phase = ()
        if self.periodic:
            sequence = self.network.switching
            mode, phase, state = sequence[state[0]], ((state[0] + 1) % len(sequence),), state[1:]
        newest = tuple(
            self.gf.dot(
                row,
                [state[self.delay(mode, i, j) * self.size + j] for j in range(self.size)],
                self.offset[i],
            )
            for i, row in enumerate(self.matrices[mode])
        )
        return phase + newest + state[: -self.size]

    def agent(self, state, i):
        """Its value, less its place in the formation."""
        own = slice(i * self.m, (i + 1) * self.m)
        places = (self.network.formation or (0,) * self.size)[own]
        pairs = zip(state[self.periodic :][own], places, strict=True)
        return tuple(self.gf.add(x, self.gf.mul(place, self.gf.p - 1)) for x, place in pairs)

    def agrees(self, state):
        clusters = self.network.clusters or [range(self.network.agents)]
        return all(len({self.agent(state, i) for i in cluster}) == 1 for cluster in clusters)

    def clusters_on(self, states):
        classes = {}
        for i in range(self.network.agents):
            classes.setdefault(tuple(self.agent(state, i) for state in states), []).append(i)
        return tuple(map(tuple, classes.values()))

    def graph(self):
        modes = range(len(self.matrices) if self.network.kind == "switched" else 1)
        return nx.DiGraph((x, self.step(x, mode)) for x in self.states() for mode in modes)


def map_findings(network):
    model = Model(network)
    graph = model.graph()
    cycles = list(nx.attracting_components(graph))
    cyclic = set().union(*cycles)
    layers = list(nx.bfs_layers(graph.reverse(), list(cyclic)))
    apart = [x for x in graph if not model.agrees(x)]
    leaving = {x for layer in nx.bfs_layers(graph.reverse(), apart) for x in layer}
    synchronizes = not leaving & cyclic
    at_rest = all(x[model.periodic :] == model.step(x)[model.periodic :] for x in cyclic)
    starts = {x for x in graph if not model.periodic or x[0] == 0}
    return {
        "synchronizes": synchronizes,
        "consensus": synchronizes and at_rest,
        "synchronization_time": _deadline(graph, starts, leaving) if synchronizes else None,
        "cyclic_states": len(cyclic),
        "cycles": dict(Counter(map(len, cycles))),
        "period": math.lcm(*map(len, cycles)),
        "synchronized_cycles": dict(Counter(len(c) for c in cycles if not c & leaving)),
        "depths": tuple(map(len, layers)),
        "sync_set_depths": tuple(sum(map(model.agrees, layer)) for layer in layers),
        "sync_set_invariant": len(leaving) == len(apart),
        "staying_states": len(graph) - len(leaving),
        "final_clusters": model.clusters_on(sorted(cyclic)),
    }


def switched_findings(network):
    model = Model(network)
    graph = model.graph()
    loops = set(nx.nodes_with_selfloops(graph))
    cyclic = loops.union(*(c for c in nx.strongly_connected_components(graph) if len(c) > 1))
    lasting = [x for layer in nx.bfs_layers(graph, list(cyclic)) for x in layer]
    deadline = all(map(model.agrees, lasting))
    apart = {x for x in graph if not model.agrees(x)}
    attracting = set().union(*nx.attracting_components(graph))
    moving = any(len(component) > 1 for component in nx.strongly_connected_components(graph))
    return {
        "synchronizes": not cyclic & apart,
        "consensus": not cyclic & apart and not moving,
        "synchronizes_with_deadline": deadline,
        "synchronizes_almost_surely": not attracting & apart,
        "synchronization_time": _deadline(graph, set(graph), apart) if deadline else None,
        "final_clusters": model.clusters_on(lasting),
    }


def _deadline(graph, states, unwanted):
    time = 0
    while states & unwanted:
        states, time = {y for x in states for y in graph[x]}, time + 1
    return time
