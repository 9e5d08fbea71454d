"""The model of x(t+1) = A x(t), perhaps with an offset, and with delays or lags."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gfgraph.core.errors import LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.models.base import Description, Dynamics
from gfgraph.models.law_data import LawData, weighted_sums
from gfgraph.models.links import delays_of, link_matrix, links_by_lag
from gfgraph.models.network import Network
from gfgraph.models.network_model import NetworkModel
from gfgraph.models.stated_system import has_lags, matrices_of
from gfgraph.models.stepping.linear import LinearDynamics, LinearLaw
from gfgraph.models.system import AgreementGoal, MatrixSystem

_MOST_HISTORY_ENTRIES = 5 * 10**8
"""The most entries of the dense matrices that step a history, in all modes together: 4 GB."""


class LinearModel(NetworkModel):
    """A network with one matrix, over a field or a ring. The models with modes extend it."""

    uniform_trees = has_limit_map = True
    solved_by_algebra = has_predecessors = has_even_basins = depth_bounded_by_dimension = True
    algebra = "linear"
    _modes: Sequence[int] = (0,)
    """The mode, from 0, of each phase, or of each choice under arbitrary switching."""

    def __init__(self, network: Network, phases: int | None = None, history: int = 0) -> None:
        """Make the model of a network with matrices; the arguments are as for `NetworkModel`."""
        super().__init__(network, phases, history)
        self.over_field = network.ring is None
        self.algebra = self.algebra if self.over_field else "ring"
        extended = self.clusters or network.formation or not self.agents
        self.homogeneous = self.kind == "linear"
        self.is_paper_setting = self.homogeneous and self.over_field and not extended
        self.is_linear_about_zero = network.offset is None and not network.formation

    def obstacle_to_one_matrix(self) -> str | None:
        """Name what keeps this system from being x -> A x over a field, or return None.

        It is the first that it has of a ring, modes, an offset, a formation, lags and delays, as a
        phrase for an error message, such as "`delays`".
        """
        if not self.over_field:
            return f"a `ring` ({self.space.scalars})"
        if not self.is_time_invariant:
            return "`modes`"
        if self.source.offset is not None:
            return "`offset`"
        if self.has_formation:
            return "a `formation`"
        if has_lags(self.source):
            return "`lags`"
        return None if self.source.delays is None else "`delays`"

    @cached_property
    def system(self) -> MatrixSystem:  # type: ignore[override]
        """The system as matrices on whole states, with its offset and its goal of agreement.

        There is one matrix for each phase under periodic switching, for each mode under arbitrary
        switching, and else just one. It acts on the column (x(t), x(t-1), ...), and the offset is
        padded with zeros to that length. A system without agents counts as one agent. With delays
        or lags, raise `LimitError` if the matrices of the distinct modes would have more than 5 *
        10^8 entries together.
        """
        space, offset = self.space, self.source.offset
        if offset is not None:
            offset = np.concatenate([offset, np.zeros(space.dimension - len(offset), offset.dtype)])
        modes, most = len(set(self._modes)), _MOST_HISTORY_ENTRIES // space.dimension**2
        if space.history > 1 and modes > most:
            raise LimitError(
                f"the network has {modes:,} modes, and the limit with delays this long is "
                f"{most:,}; use fewer modes, fewer agents or shorter delays"
            )
        lifted = {mode: self._history_matrix(mode) for mode in set(self._modes)}
        matrices = tuple(lifted[mode] for mode in self._modes)
        # Without agents the algebra gets one, so that S is everything.
        agreement = self.agreement_goal or AgreementGoal(1, space.width, space.dimension)
        return MatrixSystem(space.scalars, matrices, offset, agreement, space.phased)

    def dynamics(self) -> Dynamics:
        return LinearDynamics(self.space, [self._laws[mode] for mode in self._modes])

    def step(self, state: State, choice: int = 0) -> State:
        phase, vector = self.space.split(state)
        law = self._laws[self._modes[phase + choice]]
        return self.space.join((phase + 1) % self.space.phases, law.step(vector))

    @property
    def step_cost(self) -> int:  # type: ignore[override]
        """About how many microseconds `step` takes."""
        return self._laws[0].cost

    def law(self) -> LawData:
        """Return the update rule as plain data, from which an HTML report computes successors.

        Its `maps[k][i]` is the `WeightedSum` that gives coordinate i of x(t+1) in mode k. Its
        `modes` is the repeated sequence under periodic switching, and else every mode in order,
        from 0.
        """
        network = self.source
        modes = enumerate(self._wide_matrices)
        maps = [weighted_sums(a, delays_of(network, k), network.offset) for k, a in modes]
        return LawData(maps, self._modes)

    def links(self) -> Array:
        return np.logical_or.reduce([link_matrix(self.source, mode) for mode in self._acting_modes])

    def link_weights(self) -> Array | None:
        return self.source.matrix if self.agent_dimension == 1 else None

    def link_labels(self) -> tuple[str, dict[tuple[int, int], str]] | None:
        """Return ("delays", a label for each delayed link), or None if a state holds only x(t).

        A key (i, j) says that agent i uses an earlier state of agent j, both from 0. Its label is
        the delay, such as "2", or all the lags at which i uses j, such as "0,2". With several
        modes, the delays are those of the lowest-numbered one that acts.
        """
        if self.space.history == 1:
            return None
        if has_lags(self.source):
            heard = links_by_lag(self.source, self._acting_modes[0])
            pairs = np.argwhere(heard[1:].any(axis=0)).tolist()
            lags = {(i, j): np.flatnonzero(heard[:, i, j]) for i, j in pairs}
            return "delays", {link: ",".join(map(str, used)) for link, used in lags.items()}
        late = delays_of(self.source, self._acting_modes[0]) * self.links()
        return "delays", {(i, j): str(late[i, j]) for i, j in np.argwhere(late).tolist()}

    def describe(self) -> Description:
        """Return the formula of the law, with its matrices, delays, offset and formation."""
        network = self.source
        a = "A" if network.modes is None else "A^{(k)}"
        law, offset_term = f"x(t+1) = {a} x(t)", " + b"
        features, tables, vectors = [], {}, {}
        matrices = {a.replace("k", str(k)): mode for k, mode in enumerate(matrices_of(network), 1)}
        if has_lags(network):
            longest = self.space.history - 1
            law = f"x(t+1) = ∑_{{τ=0}}^{{{longest}}} {a}_τ x(t - τ)"
            features.append(f"lags up to {longest}")
            stacks = matrices.items()
            matrices = {f"{s}_{{{d}}}": lags[d] for s, lags in stacks for d in range(longest + 1)}
        if network.offset is not None:
            features.append("with an offset")
            vectors["b"] = network.offset.tolist()
        if network.delays is not None:
            tau, stack = "τ", network.delays[None]
            if network.delays.ndim == 3:
                tau, stack = "τ^{(k)}", network.delays
            tables = {tau.replace("k", str(k)): table for k, table in enumerate(stack, 1)}
            law, offset_term = f"x_i(t+1) = ∑_j {a}_{{ij}} x_j(t - {tau}_{{ij}})", " + b_i"
            features.append(f"delays up to {self.space.history - 1}")
        law = f"${law}$" if network.offset is None else f"${law}{offset_term}$"
        if network.modes is not None:
            law += " when step $t$ takes mode $k$"
        return Description(
            law,
            (*features, *self._switching_phrases()),
            matrices,
            tables,
            vectors | self._formation_vectors(),
        )

    @property
    def _acting_modes(self) -> Sequence[int]:
        """The modes, from 0 and in order, that act at some time."""
        return sorted(set(self._modes))

    def _switching_phrases(self) -> tuple[str, ...]:
        """Return the phrases that say in which order the modes act; none for one matrix."""
        return ()

    @cached_property
    def _laws(self) -> list[LinearLaw]:
        """The law that steps single states, for each mode."""
        network = self.source
        modes = enumerate(self._wide_matrices)
        return [LinearLaw(self.space, a, delays_of(network, k), network.offset) for k, a in modes]

    @property
    def _wide_matrices(self) -> Sequence[Array]:
        """The matrix of each mode; with lags, A_0, A_1, ... side by side, as long as a history."""
        if not has_lags(self.source):
            return matrices_of(self.source)
        return [np.hstack(list(lags[: self.space.history])) for lags in matrices_of(self.source)]

    def _history_matrix(self, mode: int) -> Array:
        """Return the square matrix by which a mode, from 0, steps the column (x(t), x(t-1), ...).

        It has `space.dimension` rows, and leaves out the offset. Its first block of rows gives
        x(t+1), and the others shift the history by one step. Without delays or lags it is the
        mode's own matrix, not a copy.

        Only the algebra uses it. Enumeration applies the delays themselves, so each checks the
        other.
        """
        matrix, n, m = matrices_of(self.source)[mode], self.space.width, self.agent_dimension
        if has_lags(self.source):
            lifted = np.eye(self.space.dimension, k=-n, dtype=matrix.dtype)
            for lag in range(self.space.history):
                lifted[:n, lag * n : (lag + 1) * n] = matrix[lag]
            return lifted
        if self.space.history == 1:
            return matrix
        delays = np.asarray(delays_of(self.source, mode)).repeat(m, axis=0).repeat(m, axis=1)
        lifted = np.eye(self.space.dimension, k=-n, dtype=matrix.dtype)
        rows, columns = np.nonzero(matrix)
        lifted[rows, delays[rows, columns].astype(np.int64) * n + columns] = matrix[rows, columns]
        return lifted
