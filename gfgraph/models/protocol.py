"""The closed loop of x_i(t+1) = F x_i + B u_i under the protocol u_i = K Σ_j a_ij (x_j - x_i).

With the Laplacian L of the weights a_ij, its matrix is I ⊗ F - L ⊗ B K.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np

from gfgraph.core.numbers.field import Scalars, element_dtype
from gfgraph.core.numbers.scalars import negative, plus, times
from gfgraph.core.values.arrays import Array


def with_default_weights(graph: Any, nodes: Sequence[Hashable]) -> Any:
    """Return a directed copy of a NetworkX graph on these nodes, with weight 1 by default.

    An undirected edge becomes one in each direction, and parallel edges stay apart. Of the
    attributes only `weight` is kept. `nodes` come first, in order; any other end of an edge is
    added after them.
    """
    import networkx as nx

    copy = nx.MultiDiGraph() if graph.is_multigraph() else nx.DiGraph()
    copy.add_nodes_from(nodes)
    copy.add_weighted_edges_from(graph.to_directed(as_view=True).edges(data="weight", default=1))
    return copy


def laplacian(scalars: Scalars, weights: Array) -> Array:
    """Return L, with (L x)_i = Σ_j a_ij (x_i - x_j), for the n x n weights a_ij.

    Both are arrays of elements of `scalars`. The diagonal of `weights` has no effect.
    """
    result: Array = np.zeros(weights.shape, element_dtype(scalars))
    for i, j in np.argwhere(weights).tolist():
        weight = int(weights[i, j])
        result[i, i] = plus(scalars, int(result[i, i]), weight)
        result[i, j] = plus(scalars, int(result[i, j]), weight, -1)
    return result


def kronecker_product(scalars: Scalars, left: Array, right: Array) -> Array:
    """Return `left` ⊗ `right`, whose block (i, j) is left[i, j] times `right`.

    Both are 2-dimensional arrays of elements, and the products are taken in the field or ring
    `scalars`.
    """
    factors, places = np.unique(left, return_inverse=True)
    multiply = np.frompyfunc(partial(times, scalars), 2, 1)
    blocks = multiply.outer(factors, right).astype(element_dtype(scalars))
    grid = blocks[places.reshape(left.shape)].swapaxes(1, 2)
    return np.asarray(grid.reshape(len(left) * len(right), -1))


def protocol_lags(
    scalars: Scalars, dynamics: Array, inputs: Array, gain: Array, weights: Array, delay: int = 0
) -> Array:
    """Return the stack of A_0, ..., A_delay with which the closed loop is Σ_k A_k x(t - k).

    The loop is x_i(t+1) = F x_i(t) + B K Σ_j a_ij (x_j - x_i)(t - delay). All matrices hold
    elements 0..q-1, and the result has the shape (delay + 1, n m, n m).

    Args:
        scalars: The field or ring.
        dynamics: F, of size m x m.
        inputs: B, of size m x r.
        gain: K, of size r x m.
        weights: The n x n table a_ij.
        delay: The age, in steps, of the differences x_j - x_i from which u_i is made.
    """
    add, multiply = partial(plus, scalars), partial(times, scalars)
    products = [
        [reduce(add, map(multiply, row, column)) for column in gain.T.tolist()]
        for row in inputs.tolist()
    ]
    coupling = np.array([[negative(scalars, entry) for entry in row] for row in products], object)
    m, size = len(dynamics), len(weights) * len(dynamics)
    lags: Array = np.zeros((delay + 1, size, size), element_dtype(scalars))
    lags[delay] = kronecker_product(scalars, laplacian(scalars, weights), coupling)
    for start in range(0, size, m):
        own = lags[0, start : start + m, start : start + m]
        own[:] = np.frompyfunc(add, 2, 1)(own, dynamics)
    return lags
