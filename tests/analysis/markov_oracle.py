"""Small networks with probabilities, and their values from the definitions."""

import math
import random
from fractions import Fraction
from itertools import count

import flint
import networkx as nx

from gfgraph import Network
from tests.algebra.switched_networks import switched_keywords
from tests.oracle import Model


def _law(chance, modes, density):
    weights = [chance.randint(1, 3) if chance.random() < density else 0 for _ in range(modes)]
    weights[chance.randrange(modes)] += not any(weights)
    return [Fraction(weight, sum(weights)) for weight in weights]


def _failing_links(chance):
    """Each agent copies or mixes its neighbours' values, or holds its own."""
    q, n = chance.choice([(2, 3), (2, 4), (2, 5), (3, 3), (3, 4), (5, 2)])
    modes = []
    for _ in range(chance.randint(2, 4)):
        mode = [[0] * n for _ in range(n)]
        for i, row in enumerate(mode):
            weight = chance.choice([0, 1, 1, chance.randrange(q)])
            row[chance.choice([max(i - 1, 0), chance.randrange(n)])] = weight
            row[i] = (row[i] + 1 - weight) % q
        modes.append(mode)
    keywords = {"modes": modes, "field": q}
    if chance.random() < 0.2:
        keywords["offset"] = [chance.randrange(q)] * n
    return keywords


def random_network(seed):
    """A network of at most 81 states, with a list or a table in which zeros are common."""
    chance = random.Random(seed)
    while True:
        structured = switched_keywords(chance.randrange(10**9))
        keywords = _failing_links(chance) if chance.random() < 0.3 else structured
        modes, density = len(keywords["modes"]), chance.choice([0.3, 0.6, 0.6, 1])
        table = [_law(chance, modes, density) for _ in range(modes)]
        law = table[0] if chance.random() < 0.25 else table
        network = Network(**keywords, probabilities=law)
        if len(list(Model(network).states())) <= 81:
            return network


class Pairs:
    """The Markov chain on the pairs of the mode that is about to act and the state."""

    def __init__(self, network):
        self.model, given = Model(network), network.probabilities
        self.drawn = not isinstance(given[0], tuple)
        self.table = [given] * len(given) if self.drawn else given
        self.modes = [k for k in range(len(given)) if given[k]]
        self.states = sorted(self.model.states())
        self.graph = nx.DiGraph()
        for k in self.modes:
            for x in self.states:
                y = self.model.step(x, k)
                steps = (((k, x), (m, y), p) for m, p in enumerate(self.table[k]) if p)
                self.graph.add_weighted_edges_from(steps)
        self.outside = {pair for pair in self.graph if not self.model.agrees(pair[1])}
        self.settled = set(self.graph) - self.leading_to(self.outside)
        self.trapped = set(self.graph) - self.leading_to(self.settled)
        self.times = self._solve()

    def leading_to(self, pairs):
        back = self.graph.reverse(copy=False)
        return {pair for layer in nx.bfs_layers(back, list(pairs)) for pair in layer}

    def _solve(self):
        endless = self.leading_to(self.trapped)
        place = {pair: i for i, pair in enumerate(set(self.graph) - self.settled - endless)}
        matrix = flint.fmpq_mat(len(place), len(place))
        for pair, row in place.items():
            matrix[row, row] = 1
            for _, later, p in self.graph.out_edges(pair, data="weight"):
                if later in place:
                    matrix[row, place[later]] -= flint.fmpq(p.numerator, p.denominator)
        values = matrix.solve(flint.fmpq_mat(len(place), 1, [1] * len(place))).entries()
        finite = {pair: Fraction(int(v.p), int(v.q)) for pair, v in zip(place, values, strict=True)}
        return dict.fromkeys(endless, math.inf) | dict.fromkeys(self.settled, 0) | finite

    def first_pairs(self, x, mode):
        if self.drawn:
            return {(k, x): self.table[0][k] for k in self.modes}
        return {(mode, x): 1}

    def mean(self, x, mode):
        return sum(p * self.times[pair] for pair, p in self.first_pairs(x, mode).items())

    def worst(self, states):
        """The greatest mean or None, its state and its first mode, with ties to the least mode."""
        cases = [(x, k) for k in ([None] if self.drawn else self.modes) for x in states]
        x, mode = max(cases, key=lambda case: self.mean(*case))
        return None if self.mean(x, mode) == math.inf else self.mean(x, mode), x, mode

    def distribution(self, x, mode, steps):
        mass, found = self.first_pairs(x, mode), []
        for _ in range(steps + 1):
            found.append(sum(p for pair, p in mass.items() if pair in self.settled))
            before, mass = mass, {}
            for pair, later, p in self.graph.out_edges(before, data="weight"):
                mass[later] = mass.get(later, 0) + before[pair] * p
        return tuple(found)

    def findings(self):
        graph, parts = self.graph, list(nx.strongly_connected_components(self.graph))
        cyclic = [part for part in parts if graph.subgraph(part).number_of_edges()]
        attracting = list(nx.attracting_components(graph))
        possible, time = set(graph), None
        for t in count():
            if time is None and not possible & self.outside:
                time = t
            if (later := {y for x in possible for y in graph[x]}) == possible:
                break
            possible = later

        def agree(parts):
            return not any(part & self.outside for part in parts)

        def rest(parts):
            return agree(parts) and all(len({x for _, x in part}) == 1 for part in parts)

        mean, start, mode = self.worst(self.states) if agree(attracting) else (None, None, None)
        return {
            "synchronization_time": time,
            "synchronizes_with_deadline": time is not None,
            "synchronizes": agree(cyclic),
            "consensus": rest(cyclic),
            "synchronizes_almost_surely": agree(attracting),
            "consensus_almost_surely": rest(attracting),
            "expected_time": mean,
            "worst_start": start,
            "worst_first_mode": mode,
        }

    def is_cycle(self, witness):
        x, modes = witness.state, witness.modes
        for mode, following in zip(modes, modes[1:] + modes[:1], strict=True):
            if not self.table[mode][following]:
                return False
            x = self.model.step(x, mode)
        return x == witness.state
