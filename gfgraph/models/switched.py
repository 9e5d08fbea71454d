"""Arbitrary and random switching, under which a state has a successor for each mode."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import pluralize
from gfgraph.core.values.numbering import format_from_one
from gfgraph.models.base import Description, Model
from gfgraph.models.markov_chain import ModeChain
from gfgraph.models.network import Network
from gfgraph.models.periodic import MultiModeModel, PeriodicModel
from gfgraph.models.stated_system import matrices_of


class SwitchedModel(MultiModeModel):
    """A network in which any mode may act at any step, so a state has a successor for each."""

    algebra, branching, has_limit_map = "switched", True, False

    def __init__(self, network: Network) -> None:
        self._modes = range(len(matrices_of(network)))
        self.choices = len(self._modes)
        super().__init__(network)

    def with_mode_sequence(self, modes: Sequence[int]) -> Model:
        periodic = self.source.replace(switching=modes, initial=None, probabilities=None)
        return PeriodicModel(periodic, self.space.history)

    def _switching_phrases(self) -> tuple[str, ...]:
        return (f"{pluralize(self.choices, 'mode')} in any order",)


class MarkovModel(SwitchedModel):
    """A network whose modes are drawn independently, or by a Markov chain.

    Its states and their successors are those of arbitrary switching: no state includes a mode.
    """

    def __init__(self, network: Network) -> None:
        """Make the model of a network with `probabilities`, and set `mode_probabilities`.

        Its row k has the probabilities of the mode after mode k. A table is taken as it is. A
        single list becomes every row, and also `first_mode_probabilities`.
        """
        super().__init__(network)
        given: Any = network.probabilities
        if isinstance(given[0], tuple):
            self.mode_probabilities = given
        else:
            self.mode_probabilities = tuple(given for _ in range(self.choices))
            self.first_mode_probabilities = given

    @property
    def _acting_modes(self) -> Sequence[int]:
        return self.first_modes

    def with_mode_sequence(self, modes: Sequence[int]) -> Model:
        """Return the periodic model that takes these modes, counted from 0, in turn.

        Raise `InputError` if one of them follows its predecessor, or the first follows the last,
        with probability 0. The model has no `initial` and no probabilities.
        """
        if step := ModeChain(self).forbidden_step(modes):
            raise InputError(
                f"the modes {format_from_one(modes)} cannot be repeated: the probability that mode "
                f"{step[1] + 1} follows mode {step[0] + 1} is 0"
            )
        return super().with_mode_sequence(modes)

    def describe(self) -> Description:
        """Return the description of the modes, with their probabilities."""
        first = self.first_mode_probabilities
        rows = {"p": (first,)} if first else {"P": self.mode_probabilities or ()}
        return super().describe()._replace(probabilities=rows)

    def _switching_phrases(self) -> tuple[str, ...]:
        manner = "independently" if self.first_mode_probabilities else "by a Markov chain"
        return (f"{pluralize(self.choices, 'mode')} drawn {manner}",)
