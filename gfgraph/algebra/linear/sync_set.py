"""The set S in the algebra's terms: the matrix D whose kernel it is, and a basis.

It is derived from the agents, clusters and formation, apart from the S that enumeration tests.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from gfgraph.algebra.backends.arithmetic import RingArithmetic
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.models.system import AgreementGoal


def coordinate_leaders(goal: AgreementGoal) -> Array:
    """Return for each coordinate the one that it must equal when the agents agree.

    That is the same coordinate of the first agent of its cluster, after any formation is
    subtracted. The coordinates after the agents' own, which hold delayed values, get themselves.

    The result is an integer vector of length `goal.dimension`, with coordinates counted from 0.
    """
    first_agents, m = np.zeros(goal.agents, np.intp), goal.agent_dimension
    for cluster in goal.clusters or ():
        first_agents[list(cluster)] = min(cluster)
    present = np.add.outer(first_agents * m, np.arange(m)).ravel()
    return np.concatenate([present, np.arange(len(present), goal.dimension)])


class SyncSet:
    """The set S of the states in which the agents agree, as the kernel of a matrix D.

    Args:
        gf: The arithmetic of the scalars.
        agreement: The agents, with any clusters and formation.
        shift: 1 if vectors have an extra first coordinate, which scales any formation; else 0.
    """

    def __init__(self, gf: RingArithmetic, agreement: AgreementGoal, shift: int) -> None:
        self._gf, self._agreement, self._shift = gf, agreement, shift
        leaders = np.concatenate([np.arange(shift), coordinate_leaders(agreement) + shift])
        self._leaders = leaders
        self.followers = np.flatnonzero(leaders != np.arange(len(leaders)))
        self.followed = leaders[self.followers]
        self.free, self.group = np.unique(leaders, return_inverse=True)
        """Without a formation, α[group] is the state of S whose `free` coordinates are α."""
        self._formation = None
        if (theta := agreement.formation) is not None:
            self._formation = gf.zeros(len(leaders), 1)
            self._formation[shift : shift + len(theta), 0] = theta

    def differences(self, columns: Array) -> Array:
        """Return D · columns: in each column, every follower's difference from its leader."""
        columns = self._less_formation(columns)
        return self._gf.subtract(columns.take(self.followers, 0), columns.take(self.followed, 0))

    def outside(self, columns: Array) -> Array:
        """Return a boolean vector that says which columns lie outside S."""
        return np.logical_or.reduce(self._differs_from_leader(columns), axis=0)

    def holds(self, columns: Array) -> bool:
        """Return whether every column lies in S."""
        return not np.count_nonzero(self._differs_from_leader(columns))

    def _differs_from_leader(self, columns: Array) -> Array:
        columns = self._less_formation(columns)
        return columns != columns.take(self._leaders, 0)

    def _less_formation(self, columns: Array) -> Array:
        if self._formation is None:
            return columns
        return self._gf.subtract(columns, self._gf.multiply(self._formation, columns[:1]))

    def equations(self) -> Array:
        """Return the matrix D."""
        return self.differences(self._gf.identity(len(self.group)))

    def basis_columns(self) -> Array:
        """Return a matrix whose columns are a basis of the vectors in which the agents agree.

        Its rows `self.free`, the coordinates that need not equal an earlier one, form the identity.
        With an offset or a formation, vectors have an extra first coordinate. The first column is
        then a state (1, x), and the others are directions (0, v).
        """
        basis = self._gf.identity(len(self.free)).take(self.group, 0)
        if self._formation is not None:
            basis[self.followers, :1] = self._gf.subtract(
                self._formation[self.followers], self._formation[self.followed]
            )
        return basis

    def embedded(self, rows: Array) -> Array:
        """Return the vector of S for each row of values of the `free` coordinates."""
        if self._formation is None:
            return rows.take(self.group, axis=1)
        return self._gf.multiply(rows, self.basis_columns().T)

    def agreeing_agents(self, columns: Array) -> Partition:
        """Return the classes of agents, counted from 0, that agree in every one of the columns.

        Each column of the matrix is a state's vector, after an extra first coordinate if the system
        has an offset or a formation. The formation, times that coordinate, is subtracted before the
        agents are compared. Each class is a rising tuple, and they come by their first agents.
        """
        m, columns = self._agreement.agent_dimension, self._less_formation(columns)
        classes: dict[Any, list[int]] = {}
        for agent in range(self._agreement.agents):
            block = columns[self._shift + agent * m : self._shift + (agent + 1) * m]
            key = tuple(block.flat) if block.dtype == object else block.tobytes()
            classes.setdefault(key, []).append(agent)
        return tuple(map(tuple, classes.values()))


@lru_cache(maxsize=16)
def sync_set(gf: RingArithmetic, agreement: AgreementGoal, shift: int = 0) -> SyncSet:
    """Return a shared `SyncSet`, whose arguments these are."""
    return SyncSet(gf, agreement, shift)
