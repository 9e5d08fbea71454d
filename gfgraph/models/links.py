"""Who hears whom in a network with matrices, and how many steps late."""

from __future__ import annotations

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.models.stated_system import StatedSystem, has_lags, matrices_of, parametric_of


def links_by_lag(network: StatedSystem, mode: int) -> Array:
    """Return a boolean array whose entry (k, i, j) says that agent i uses x_j(t - k) in this mode.

    That is, block (i, j) is nonzero in A_k, where x(t+1) = Σ_k A_k x(t - k). The shape is
    (lags, n, n) for n agents, or for n coordinates if there are no agents. Without lags k is only
    0, and `delays` are ignored. Agents and `mode` count from 0, and a network without modes has
    mode 0. An expression in parameters counts as nonzero. The network must have matrices.
    """
    n, m = network.agents or network.total_dimension, network.agent_dimension
    matrices = parametric_of(network).with_all_links if network.parameters else matrices_of(network)
    stack = matrices[mode] if network.lags is None else np.array(matrices)
    return np.asarray((stack != 0).reshape(-1, n, m, n, m).any(axis=(2, 4)))


def link_matrix(network: StatedSystem, mode: int) -> Array:
    """Return n x n booleans: entry (i, j) says that i hears j in this mode, counted from 0."""
    return np.asarray(links_by_lag(network, mode).any(axis=0))


def delays_of(network: StatedSystem, mode: int) -> Array | None:
    """Return the n x n delays of a mode, counted from 0, or None if there are no delays."""
    delays = network.delays
    return delays if delays is None or delays.ndim == 2 else delays[mode]


def history_of(network: StatedSystem) -> int:
    """Return how many vectors x(t), x(t-1), ... a state holds: 1 plus the longest delay or lag.

    A delay or lag does not count where the matrix is zero, nor in a mode that a periodic sequence
    leaves out.
    """
    if network.delays is None and not has_lags(network):
        return 1
    order = network.switching
    modes = set(order) if isinstance(order, tuple) else range(len(matrices_of(network)))
    if has_lags(network):
        tables = (np.nonzero(links_by_lag(network, k))[0] for k in modes)
    else:
        tables = (np.asarray(delays_of(network, k))[link_matrix(network, k)] for k in modes)
    return 1 + max(int(table.max(initial=0)) for table in tables)
