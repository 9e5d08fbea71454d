"""Judge whole stacks of matrices over GF(p) from the definitions alone."""

import itertools

import networkx as nx
import numpy as np


def digraphs(agents):
    """One of each isomorphism class."""
    pairs, seen = list(itertools.permutations(range(agents), 2)), set()
    orders = list(itertools.permutations(range(agents)))
    for chosen in itertools.product((False, True), repeat=len(pairs)):
        edges = frozenset(itertools.compress(pairs, chosen))
        if edges not in seen:
            seen.update(frozenset((to[j], to[i]) for j, i in edges) for to in orders)
            graph = nx.empty_graph(agents, nx.DiGraph)
            graph.add_edges_from(edges)
            yield graph


def all_matrices(p, rows, columns):
    digits = np.arange(p ** (rows * columns))[:, None] // p ** np.arange(rows * columns) % p
    return digits.reshape(-1, rows, columns)


def times_and_lives(matrices, p, leaders):
    """Each one's synchronization time (or inf), and whether it does not die out.

    Agreement means that each coordinate c equals coordinate `leaders[c]`.
    """
    size = matrices.shape[1]
    power = np.broadcast_to(np.eye(size, dtype=int), matrices.shape)
    times = np.full(len(matrices), np.inf)
    for time in range(size + 1):
        times[(power == power[:, leaders]).all(axis=(1, 2)) & np.isinf(times)] = time
        power = power @ matrices % p
    return times, power.any(axis=(1, 2))


def allowed_links(graph):
    return (nx.to_numpy_array(graph).T + np.eye(len(graph))) != 0
