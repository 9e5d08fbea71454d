"""Periodic switching: a sequence of modes is repeated, and a state knows its phase."""

from __future__ import annotations

import numpy as np

from gfgraph.core.values.numbering import numbered
from gfgraph.models.linear import Linear
from gfgraph.models.network import Network, heard


class Moded(Linear):
    uniform_trees = False

    def link_labels(self) -> tuple[str, dict[tuple[int, int], str]] | None:
        """The modes of each link that some mode lacks."""
        used = np.array(sorted(set(self._modes)))
        has = np.stack([heard(self.source, mode) for mode in used], axis=-1)
        some = np.argwhere(has.any(axis=-1) & ~has.all(axis=-1)).tolist()
        labels = {(i, j): ",".join(map(str, used[has[i, j]] + 1)) for i, j in some}
        return ("modes", labels) if len(used) > 1 else super().link_labels()


class Periodic(Moded):
    algebra = "periodic"

    def __init__(self, network: Network, history: int = 0) -> None:
        """`history` may ask for more of the past than these modes use."""
        self._modes = network.switching  # type: ignore[assignment]
        super().__init__(network, len(self._modes), history)

    def mode_at(self, time: int) -> int:
        return self._modes[time % len(self._modes)]

    def _order_of_modes(self) -> tuple[str, ...]:
        return (f"modes {numbered(self._modes)} repeated",)
