"""Arbitrary switching: any mode may act at any step."""

from __future__ import annotations

from collections.abc import Sequence

from gfgraph.core.numbers.integers import pluralize
from gfgraph.models.base import Model
from gfgraph.models.network import Network, matrices_of
from gfgraph.models.periodic import MultiModeModel, PeriodicModel


class SwitchedModel(MultiModeModel):
    """A network in which any mode may act at any step, so a state has a successor for each."""

    algebra, branching, has_limit_map = "switched", True, False

    def __init__(self, network: Network) -> None:
        self._modes = range(len(matrices_of(network)))
        self.choices = len(self._modes)
        super().__init__(network)

    def with_mode_sequence(self, modes: Sequence[int]) -> Model:
        return PeriodicModel(self.source.replace(switching=modes, initial=None), self.space.history)

    def _switching_phrases(self) -> tuple[str, ...]:
        return (f"{pluralize(self.choices, 'mode')} in any order",)
