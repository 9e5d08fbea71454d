import hashlib
import itertools
from collections import Counter
from fractions import Fraction
from math import prod

import numpy as np
import pytest

from gfgraph import InputError, LimitError, Network
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.analysis import analyze
from gfgraph.build.sampling import (
    draw_cyclic_dimension,
    draw_matrix,
    draw_nilpotent_form,
    random_network,
)
from gfgraph.build.seeded_random import SeededRandom
from gfgraph.build.shapes import count_networks, make_shape
from gfgraph.core.numbers.field import make_field
from tests.oracle import map_findings


class Branches:
    """Stands in for `Draws`, and follows one path through all that it could return."""

    def __init__(self, path, known):
        self.path, self.known = path, known
        self.taken, self.probability, self.siblings = (), Fraction(1), []

    def pick(self, make_options):
        if self.taken not in self.known:
            self.known[self.taken] = [option for option in make_options() if option[1]]
        options, depth = self.known[self.taken], len(self.taken)
        if depth >= len(self.path):
            self.siblings += [(*self.taken, other) for other in range(1, len(options))]
        choice = self.path[depth] if depth < len(self.path) else 0
        self.taken += (choice,)
        self.probability *= options[choice][1]
        return options[choice][0]

    def integer_below(self, bound):
        return self.pick(lambda: [(value, Fraction(1, bound)) for value in range(bound)])

    def bernoulli(self, numerator, denominator):
        assert 0 <= numerator <= denominator
        yes = Fraction(numerator, denominator)
        return self.pick(lambda: [(True, yes), (False, 1 - yes)])

    def field_matrix(self, field, rows, columns):
        entries = [self.integer_below(field.order) for _ in range(rows * columns)]
        return np.array(entries).reshape(rows, columns)

    def sample_until(self, draw, accept):
        def accepted():
            tries = outcomes(lambda source: (value := draw(source), accept(source, value)))
            kept = [(value, chance) for (value, keep), chance in tries if keep]
            total = sum(chance for _, chance in kept)
            return [(value, chance / total) for value, chance in kept]

        return self.pick(accepted)


def outcomes(draw):
    """Each way in which `draw` can end, with its exact probability."""
    paths, known = [()], {}
    while paths:
        source = Branches(paths.pop(), known)
        yield draw(source), source.probability
        paths += source.siblings


def distribution(draw):
    chances = Counter()
    for value, chance in outcomes(draw):
        chances[value] += chance
    return chances


def all_matrices(q, size):
    for entries in itertools.product(range(q), repeat=size * size):
        yield entries, np.array(entries).reshape(size, size)


@pytest.mark.parametrize(
    "size",
    [
        (2, 2, 1),
        (3, 2, 1),
        (4, 2, 1),
        (2, 1, 2),
        (3, 1, 2),
        pytest.param((2, 3, 1), marks=pytest.mark.slow),
    ],
)
def test_each_network_of_a_kind_has_exactly_the_same_chance(size):
    shape = make_shape(*size)
    found = {
        entries: map_findings(Network(matrix, field=shape.field, agents=shape.agents))
        for entries, matrix in all_matrices(size[0], shape.size)
    }
    for kind, name in (("any", "cycles"), ("sync", "synchronizes"), ("consensus", "consensus")):
        members = [entries for entries, findings in found.items() if findings[name]]
        chances = distribution(lambda source, k=kind: tuple(draw_matrix(source, shape, k).flat))
        assert chances == dict.fromkeys(members, Fraction(1, len(members)))
        assert count_networks(shape, kind) == len(members)


def test_nilpotent_forms_have_each_jordan_type_as_often_as_all_nilpotent_matrices():
    """A uniform basis then makes the matrix uniform, as the type fixes the similarity class."""
    gf = arithmetic_for(make_field(2))

    def ranks(matrix):
        return tuple(gf.rank(gf.power(gf.array(matrix), k)) for k in (1, 2, 3))

    every = (np.arange(2**16)[:, None] >> np.arange(16) & 1).reshape(-1, 4, 4)
    nilpotent = every[~(np.linalg.matrix_power(every, 4) % 2).any(axis=(1, 2))]
    types = Counter(map(ranks, nilpotent))
    expected = {key: Fraction(count, len(nilpotent)) for key, count in types.items()}
    assert distribution(lambda source: ranks(draw_nilpotent_form(source, gf, 4))) == expected


@pytest.mark.parametrize("kind", ["sync", "consensus"])
@pytest.mark.parametrize("size", [(2, 2, 2), (2, 1, 4), (3, 1, 3), (5, 3, 4), (2, 1, 1)])
def test_cyclic_dimensions_follow_the_terms_of_the_closed_form(size, kind):
    (q, n, m), shape = size, make_shape(*size)

    def term(r):
        bases, invertible = (prod(q**k - q**i for i in range(r)) for k in (m, r))
        return (
            bases // (invertible if kind == "consensus" else 1) * q ** ((n * m - r) * (n * m - 1))
        )

    total = count_networks(shape, kind)
    chances = distribution(lambda source: draw_cyclic_dimension(source, shape, kind))
    assert chances == {r: Fraction(term(r), total) for r in range(m + 1)}


@pytest.mark.parametrize("order", [2, 3, 5, 256, 257, 65537, 2**61 - 1, 2**64 + 13])
def test_elements_spread_evenly_over_the_field(order):
    entries = SeededRandom(1).field_matrix(make_field(order), 60, 100).ravel().tolist()
    bins = min(order, 8)
    counts = Counter(entry * bins // order for entry in entries)
    assert sorted(counts) == list(range(bins))
    assert sum((count - 6000 / bins) ** 2 * bins / 6000 for count in counts.values()) < 25


def test_the_stream_is_shake_256_with_rejection():
    nibbles = [byte & 7 for byte in hashlib.shake_256(b"gfgraph 2a/1").digest(34)]
    expected = [value for value in nibbles if value < 5][:9]
    assert random_network(field=5, agents=3, seed=42).matrix.ravel().tolist() == expected


def test_a_seed_keeps_its_network_for_good():
    network = random_network(field=5, agents=3, kind="sync", seed=7, cyclic_dimension=1)
    assert network.matrix.tolist() == [[2, 2, 2], [1, 0, 0], [3, 4, 4]]
    network = random_network(field=4, agents=2, dimension=2, kind="consensus", seed=1)
    assert network.matrix.tolist() == [[3, 2, 0, 1], [0, 3, 1, 2], [3, 0, 1, 2], [2, 3, 0, 1]]


@pytest.mark.parametrize("kind", ["sync", "consensus"])
@pytest.mark.parametrize(
    ("field", "agents"), [(2, 60), (9, 9), (256, 5), (2**31 - 1, 4), (2**127 - 1, 3), ("2^64", 2)]
)
def test_samples_are_of_their_kind_in_any_field(field, agents, kind):
    for rank in range(4):
        network = random_network(
            field=field, agents=agents, dimension=3, kind=kind, seed=rank, cyclic_dimension=rank
        )
        result = analyze(network, method="algebra")
        assert (result.synchronizes, result.cyclic_dimension) == (True, rank)
        assert result.consensus or kind == "sync"


def test_a_drawn_seed_is_in_the_name():
    first, second = (random_network(field=7, agents=6) for _ in range(2))
    assert first != second
    assert random_network(field=7, agents=6, seed=int(first.name.split()[-1])) == first


@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"kind": "stable"}, InputError, "one of any, sync, consensus"),
        ({"seed": -1}, InputError, "seed must be at least 0"),
        ({"agents": 0}, InputError, "agents must be at least 1"),
        ({"dimension": 1.5}, InputError, "dimension must be a whole number"),
        ({"field": 6}, InputError, "no field with 6"),
        ({"cyclic_dimension": 1}, InputError, "needs the kind"),
        ({"cyclic_dimension": 2, "kind": "sync"}, InputError, "at most the dimension"),
        ({"agents": 10**9}, LimitError, "limit is 5,000"),
    ],
)
def test_refusals(changes, error, words):
    with pytest.raises(error, match=words):
        random_network(**{"field": 3, "agents": 2} | changes)
