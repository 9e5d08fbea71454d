"""The successors of a linear model, computed from its law as the user stated it."""

from __future__ import annotations

from functools import lru_cache, partial, reduce

import numpy as np

from gfgraph.core.errors import CrossCheckError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.field import Ring
from gfgraph.core.numbers.scalars import plus, times
from gfgraph.core.states import State, StateSpace
from gfgraph.core.values.arrays import Array
from gfgraph.models.base import Dynamics
from gfgraph.models.stepping.affine import BLOCK_SIZE, AffineMap, agreement_table


class LinearLaw:
    """The step x_i(t+1) = Σ_j A_ij x_j(t - τ_ij) + b_i of one mode.

    Args:
        space: The states, which give the field or ring and the length of the history.
        matrix: A, of size N x N. For x(t+1) = Σ_k A_k x(t - k) + b it is A_0, A_1, ... side by
            side, with a column for each entry of a history.
        delays: τ, of size n x n for n agents, or None if there are none.
        offset: b, or None for zero.
    """

    def __init__(
        self, space: StateSpace, matrix: Array, delays: Array | None, offset: Array | None
    ) -> None:
        assert space.scalars is not None
        self._space, self._scalars = space, space.scalars
        self._matrix, self._delays, self._offset = matrix, delays, offset
        self._dtype = np.int64 if (matrix.shape[1] + 1) * space.base**2 < 2**63 else object

    @property
    def cost(self) -> int:
        """About how many microseconds `step` takes."""
        terms, degree = self._matrix.size, self._scalars.degree
        if degree > 1:
            return 10 + terms * (2 + degree * (1 if self._scalars.characteristic == 2 else degree))
        return 10 + terms // (3 if self._dtype is object else 200)

    def step(self, history: State) -> State:
        """Return the history (x(t+1), x(t), ...) that follows the history (x(t), x(t-1), ...).

        Both are flat tuples of `space.dimension` elements 0..q-1, without a phase, so the oldest
        vector drops out. Without delays or lags, a history is x(t) alone.
        """
        scalars, width = self._scalars, self._space.width
        past = np.array(history, self._dtype)
        if self._delays is None:
            seen = past[: self._matrix.shape[1]]
        else:
            seen = past.reshape(-1, width)[self._entry_delays, np.arange(width)]
        offset = np.zeros(width, np.int64) if self._offset is None else self._offset
        if scalars.degree == 1:
            newest = (((self._matrix * seen).sum(axis=1) + offset) % scalars.order).tolist()
        else:
            terms = np.frompyfunc(partial(times, scalars), 2, 1)(self._matrix, seen).tolist()
            sums = zip(terms, offset.tolist(), strict=True)
            newest = [reduce(partial(plus, scalars), row, start) for row, start in sums]
        return (*newest, *history[:-width])

    def as_affine_map(self) -> AffineMap:
        """Return this law's step as a map from the index of a state to that of its successor.

        An index is the elements of x(t), x(t-1), ... read in base q, most significant first and
        without a phase, and must fit in int64. With delays or lags, the map is learnt from the
        successors of zero and of each unit vector.
        """
        scalars, size = self._scalars, self._space.dimension
        if self._delays is None and self._space.history == 1:
            return AffineMap.over(scalars, self._matrix.T, self._offset)
        origin = np.array(self.step((0,) * size))
        linear = LinearLaw(self._space, self._matrix, self._delays, None)
        rows = [linear.step(tuple(unit)) for unit in np.eye(size, dtype=int).tolist()]
        return AffineMap.over(scalars, np.array(rows), origin)

    @cached_property
    def _entry_delays(self) -> Array:
        """The int64 array whose entry (r, c) is how many steps late row r of the matrix reads x_c.

        It is the table of delays between agents, spread over their coordinates, and 0 where the
        matrix is 0. The law must have delays. Raise `CrossCheckError` if one reaches back past the
        history that a state holds.
        """
        delays = np.asarray(self._delays)
        agent = np.arange(self._space.width) // (self._space.width // len(delays))
        ages = np.where(self._matrix != 0, delays[np.ix_(agent, agent)], 0)
        if ages.max() >= self._space.history:
            raise CrossCheckError("a delay reaches back past the states' history. This is a bug.")
        return ages.astype(np.int64)


class LinearDynamics(Dynamics):
    """The successors of state indices, given the law of each phase, or else of each choice."""

    def __init__(self, space: StateSpace, laws: list[LinearLaw]) -> None:
        self.space, self._laws, self.choices = space, laws, len(laws) // space.phases
        chain = space.base.bit_length() if isinstance(space.scalars, Ring) else 1
        self.depth_bound = space.phases * space.dimension * chain

    @cached_property
    def affine_maps(self) -> list[AffineMap]:  # type: ignore[override]
        """The map between vector indices of each phase or choice."""
        maps = {law: law.as_affine_map() for law in set(self._laws)}
        return [maps[law] for law in self._laws]

    def successors(self, indices: Array, choice: int = 0) -> Array:
        """Return the index of the successor of each state index in the int64 array `indices`.

        An index is phase * `space.vectors` + the state's coordinates read in base q, most
        significant first. The phase is the position in a periodic sequence of modes, and else 0.
        `choice` is the mode that acts under arbitrary switching, from 0, and must else be 0.
        """
        phases, vectors = np.divmod(indices, self.space.vectors)
        for phase in np.unique(phases):
            vectors[phases == phase] = self.affine_maps[phase + choice].at(vectors[phases == phase])
        return vectors + (phases + 1) % self.space.phases * self.space.vectors

    def successor_table(self, choice: int = 0) -> Array:
        """Return an int64 array whose entry i is the index of the successor of state index i.

        An index is phase * `space.vectors` + the state's coordinates read in base q, most
        significant first. The phase is the position in a periodic sequence of modes, and else 0.
        `choice` is the mode that acts under arbitrary switching, from 0, and must else be 0. No
        limit on the number of states is checked here.
        """
        phases, vectors = self.space.phases, self.space.vectors
        if phases == 1:
            return self.affine_maps[choice].table()
        table = np.empty((phases, vectors), np.int64)
        for phase, step in enumerate(self.affine_maps):
            np.add(step.table(), (phase + 1) % phases * vectors, out=table[phase])
        return table.ravel()

    def sync_table(self) -> Array:
        """Return a boolean array whose entry i says whether the agents agree in state index i.

        The array may be shared, so do not change it. Raise `NotComputed` if there are no agents.
        """
        if self.space.has_sync_set and self.space.size <= BLOCK_SIZE:
            return _cached_sync_table(self.space)
        return super().sync_table()


_cached_sync_table = lru_cache(maxsize=16)(agreement_table)
