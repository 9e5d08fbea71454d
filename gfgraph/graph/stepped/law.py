"""The law of a linear model, applied to many vectors at once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from gfgraph.core.lazy import cached_attempt
from gfgraph.core.results import NotComputed
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.graph.clusters import classes_of_agents
from gfgraph.graph.stepped.arithmetic import ModularArrays, RowMap
from gfgraph.models import Model
from gfgraph.models.law_data import LawData, WeightedSum

_MOST_WEIGHTS = 10**7
"""The law is handed over in Python lists, which take about 50 bytes for each weight."""
_SPARSE_SHARE = 1 / 32
_SPARSE_WORK = 200
"""How many products of a dense matrix multiplication take as long as one sparse product."""


def law_of(model: Model) -> LawData:
    """Return a model's update as plain data: `maps` for each mode, and their order in `modes`.

    The model must have matrices or rules. A map is then a list with a `WeightedSum` for each
    coordinate, or the `Program` of the rules. Raises `NotComputed` if the links between agents,
    each counted as a full block of m x m weights for agents of dimension m, have over 10^7 weights.
    """
    if model.space.width**2 > _MOST_WEIGHTS:
        links: Any = model.links()
        if np.count_nonzero(links) * model.agent_dimension**2 > _MOST_WEIGHTS:
            raise NotComputed(f"a law is checked only if it has at most {_MOST_WEIGHTS:,} weights")
    law = model.law()
    assert law is not None
    return law


class BatchLaw:
    """The step of a linear model, and its set S, on the rows of a matrix.

    A row (c, x) is a number c and then a history x. It steps to (c, A x + c b), and lies in S if
    the agents agree in x - c θ. So the states are the rows with c = 1, their differences have
    c = 0, and both the step and S are linear. A round is one step, or one period of switching.

    Args:
        model: The system, which must have matrices.
        seconds: The budget of `gf`.
    """

    def __init__(self, model: Model, seconds: float) -> None:
        """Prepare to step a model with matrices, and start the budget of `seconds` for `gf`.

        `size` is set to the length of a row, which is one more than the dimension. The matrices are
        not read until the first step.
        """
        space = model.space
        assert space.scalars is not None
        self._model, self.space, self.size = model, space, space.dimension + 1
        self.gf = ModularArrays(space.scalars, seconds)
        leaders = space.agreement.leaders if space.agreement else range(space.dimension)
        self._leaders = np.array([-1, *leaders]) + 1
        theta = space.agreement and space.agreement.formation
        self._theta = self.gf.array([0, *theta]) if theta else None

    def units(self) -> Array:
        """Return the state 0 and then each unit vector, as a difference. They span all rows."""
        return np.eye(self.size, dtype=self.gf.dtype)

    def step(self, rows: Array, turn: int = 0) -> Array:
        """Return the successors of rows at the phase `turn`, or under the choice `turn`."""
        newest = self._newest[turn % len(self._newest)](rows)
        return np.concatenate([rows[:, :1], newest, rows[:, 1 : -self.space.width]], axis=1)

    def through_round(self, rows: Array, phase: int = 0) -> Iterator[Array]:
        """Yield rows that are at `phase`, and then their successors at each other phase in turn."""
        yield rows
        for turn in range(phase, phase + self.space.phases - 1):
            yield (rows := self.step(rows, turn))

    def round(self, rows: Array, phase: int = 0) -> Array:
        """Return where rows that are at `phase` stand one round later."""
        for turn in range(phase, phase + self.space.phases):
            rows = self.step(rows, turn)
        return rows

    def differences(self, rows: Array) -> Array:
        """Return rows that are linear in the given ones, and zero just for those that lie in S."""
        rows = self._less_formation(rows)
        return self.gf.add(rows, rows.take(self._leaders, axis=1), -1)

    def outside(self, rows: Array) -> Array:
        """Return for each row whether it lies outside S."""
        return (self.differences(rows) != 0).any(axis=1)

    def sync_basis(self) -> Array:
        """Return a matrix whose rows (c, x) are a basis of the states in which the agents agree.

        Row 0 is (1, θ), where θ is the formation's offsets, or 0 without one. Each other row is
        (0, v), and the agreeing states are θ plus the combinations of those v.
        """
        basis = self.gf.array(np.equal.outer(np.unique(self._leaders), self._leaders).view(np.int8))
        if self._theta is not None:
            basis[0, 1:] = self._theta[1:]
        return basis

    def agreeing_agents(self, matrices: Iterable[Array]) -> Partition:
        """Return the classes of agents, from 0, that agree in every row of all the matrices."""
        agents, newest = self._model.agents or 0, slice(1, self.space.width + 1)
        tables = (self._less_formation(rows)[:, newest].T.reshape(agents, -1) for rows in matrices)
        return classes_of_agents(agents, tables)

    def _less_formation(self, rows: Array) -> Array:
        if self._theta is None:
            return rows
        return self.gf.add(rows, self.gf.outer(rows[:, 0], self._theta), -1)

    @cached_attempt
    def _newest(self) -> list[RowMap]:
        """For each phase or choice, the function that takes rows to their x(t+1)."""
        law: Any = law_of(self._model)
        maps = {mode: self._row_map(law.maps[mode]) for mode in set(law.modes)}
        return [maps[mode] for mode in law.modes]

    def _row_map(self, sums: Sequence[WeightedSum]) -> RowMap:
        """Return a function from rows (c, x) to a matrix with a column for each of the `sums`.

        The function takes a matrix of `size` columns, each row a number c and then the coordinates
        x. An entry of its result is the sum's weights applied to x, plus c times its constant, over
        the scalars. It raises `NotComputed` past the budget. The products are sparse if that pays.
        """
        gf, lengths = self.gf, [len(one.entries) + 1 for one in sums]
        places = np.concatenate([np.array([-1, *one.entries]) + 1 for one in sums])
        weights = np.concatenate([gf.array([one.constant, *one.weights]) for one in sums])
        if len(places) > _SPARSE_SHARE * self.size * len(sums):
            matrix = np.zeros((self.size, len(sums)), gf.dtype)
            matrix[places, np.repeat(np.arange(len(sums)), lengths)] = weights
            return gf.row_map(np.matmul, matrix, self.size)
        starts = np.cumsum([0, *lengths[:-1]])

        def sparse_product(rows: Array, weights: Array) -> Array:
            return np.add.reduceat(rows.take(places, axis=-1) * weights, starts, axis=-1)

        return gf.row_map(sparse_product, weights, max(lengths), _SPARSE_WORK * len(places))
