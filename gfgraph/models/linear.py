"""x(t+1) = A x(t), perhaps with an offset and delays. The switched kinds build on it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.states import State, agreement_of
from gfgraph.core.values.arrays import Array
from gfgraph.models.base import Description, Dynamics
from gfgraph.models.law import StatedLaw, sums_of
from gfgraph.models.network import Network, delays_of, heard, matrices_of
from gfgraph.models.stated import Stated
from gfgraph.models.stepping.linear import Law, LinearDynamics
from gfgraph.models.system import System


class Linear(Stated):
    uniform_trees = has_limit_map = True
    solved_by_algebra = has_predecessors = has_even_basins = depth_bounded_by_dimension = True
    algebra = "linear"
    _modes: Sequence[int] = (0,)
    """The mode of each phase, or of each choice."""

    def __init__(self, network: Network, phases: int | None = None, history: int = 0) -> None:
        super().__init__(network, phases, history)
        self.over_field = network.ring is None
        self.algebra = self.algebra if self.over_field else "ring"
        extended = self.clusters or network.formation or not self.agents
        self.homogeneous = self.kind == "linear"
        self.plain = self.homogeneous and self.over_field and not extended
        self.is_linear_about_zero = network.offset is None and not network.formation

    def obstacle_to_one_matrix(self) -> str | None:
        """Name the first of a ring, modes, an offset, a formation and delays that is present."""
        if not self.over_field:
            return f"a `ring` ({self.space.scalars})"
        if not self.is_time_invariant:
            return "`modes`"
        if self.source.offset is not None:
            return "`offset`"
        if self.has_formation:
            return "a `formation`"
        return None if self.source.delays is None else "`delays`"

    @cached_property
    def system(self) -> System:  # type: ignore[override]
        space, offset = self.space, self.source.offset
        if offset is not None:
            offset = np.concatenate([offset, np.zeros(space.dimension - len(offset), offset.dtype)])
        lifted = {mode: self._history_matrix(mode) for mode in set(self._modes)}
        matrices = tuple(lifted[mode] for mode in self._modes)
        # Without agents the algebra gets one, so that S is everything.
        agreement = space.agreement or agreement_of(1, space.width, None, space.dimension)
        return System(space.scalars, matrices, offset, agreement, space.phased)

    def dynamics(self) -> Dynamics:
        return LinearDynamics(self.space, [self._laws[mode] for mode in self._modes])

    def step(self, state: State, choice: int = 0) -> State:
        phase, vector = self.space.split(state)
        law = self._laws[self._modes[phase + choice]]
        return self.space.join((phase + 1) % self.space.phases, law.step(vector))

    @property
    def step_cost(self) -> int:  # type: ignore[override]
        return self._laws[0].cost

    def law(self) -> StatedLaw:
        network = self.source
        modes = enumerate(matrices_of(network))
        maps = [sums_of(a, delays_of(network, k), network.offset) for k, a in modes]
        return StatedLaw(maps, self._modes)

    def links(self) -> Array:
        return np.logical_or.reduce([heard(self.source, mode) for mode in set(self._modes)])

    def link_weights(self) -> Array | None:
        return self.source.matrix if self.agent_dimension == 1 else None

    def link_labels(self) -> tuple[str, dict[tuple[int, int], str]] | None:
        if self.space.history == 1:
            return None
        late = delays_of(self.source, self._modes[0]) * self.links()
        return "delays", {(i, j): str(late[i, j]) for i, j in np.argwhere(late).tolist()}

    def describe(self) -> Description:
        network, many = self.source, self.source.modes is not None
        a, b = "A^{(k)}" if many else "A", network.offset is not None
        law, features = f"$x(t+1) = {a} x(t){' + b' * b}$", ["with an offset"] * b
        tables = {}
        if network.delays is not None:
            late, stack = "τ", network.delays[None]
            if network.delays.ndim == 3:
                late, stack = "τ^{(k)}", network.delays
            tables = {late.replace("k", str(k)): table for k, table in enumerate(stack, 1)}
            law = f"$x_i(t+1) = ∑_j {a}_{{ij}} x_j(t - {late}_{{ij}}){' + b_i' * b}$"
            features.append(f"delays up to {self.space.history - 1}")
        return Description(
            law + " when step $t$ takes mode $k$" * many,
            (*features, *self._order_of_modes()),
            {a.replace("k", str(k)): mode for k, mode in enumerate(matrices_of(network), 1)},
            tables,
            ({} if network.offset is None else {"b": network.offset.tolist()}) | self._formation(),
        )

    def _order_of_modes(self) -> tuple[str, ...]:
        return ()

    @cached_property
    def _laws(self) -> list[Law]:
        network = self.source
        modes = enumerate(matrices_of(network))
        return [Law(self.space, a, delays_of(network, k), network.offset) for k, a in modes]

    def _history_matrix(self, mode: int) -> Array:
        """The matrix that steps (x(t), ..., x(t - max τ)), newest first. It is the algebra's."""
        matrix, n, m = matrices_of(self.source)[mode], self.space.width, self.agent_dimension
        if self.space.history == 1:
            return matrix
        delays = np.asarray(delays_of(self.source, mode)).repeat(m, axis=0).repeat(m, axis=1)
        lifted = np.eye(self.space.dimension, k=-n, dtype=matrix.dtype)
        rows, columns = np.nonzero(matrix)
        lifted[rows, delays[rows, columns].astype(np.int64) * n + columns] = matrix[rows, columns]
        return lifted
