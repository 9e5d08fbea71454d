"""Periodic switching: a sequence of modes is repeated, and a state includes its phase."""

from __future__ import annotations

import numpy as np

from gfgraph.core.values.numbering import format_from_one
from gfgraph.models.linear import LinearModel
from gfgraph.models.links import link_matrix
from gfgraph.models.network import Network


class MultiModeModel(LinearModel):
    """What periodic and arbitrary switching share: several matrices, called modes."""

    uniform_trees = False

    def link_labels(self) -> tuple[str, dict[tuple[int, int], str]] | None:
        """Return ("modes", a label for each link that some acting modes have and others lack).

        A key (i, j) says that agent i uses the state of agent j, both from 0. Its label lists the
        modes that have it, from 1, as in "1,3". If only one mode ever acts, the result is
        ("delays", labels such as "2" for the delayed links), or None if a state holds only x(t).
        """
        used = np.array(self._acting_modes)
        has = np.stack([link_matrix(self.source, mode) for mode in used], axis=-1)
        some = np.argwhere(has.any(axis=-1) & ~has.all(axis=-1)).tolist()
        labels = {(i, j): ",".join(map(str, used[has[i, j]] + 1)) for i, j in some}
        return ("modes", labels) if len(used) > 1 else super().link_labels()


class PeriodicModel(MultiModeModel):
    """A network that repeats a sequence of modes. The phase is the position in that sequence."""

    algebra = "periodic"

    def __init__(self, network: Network, history: int = 0) -> None:
        """Make the model; `history` is how many vectors a state holds, or 0 for the fewest."""
        self._modes = network.switching  # type: ignore[assignment]
        super().__init__(network, len(self._modes), history)

    def mode_at(self, time: int) -> int:
        return self._modes[time % len(self._modes)]

    def _switching_phrases(self) -> tuple[str, ...]:
        return (f"modes {format_from_one(self._modes)} repeated",)
