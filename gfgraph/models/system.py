"""A linear model as the algebra reads it. Making one moves entries, and does no arithmetic."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from gfgraph.core.lazy import cached_property
from gfgraph.core.states import Agreement, State
from gfgraph.core.values.arrays import Array


@dataclass(frozen=True, eq=False)
class System:
    """x -> matrices[k] x + offset.

    With one matrix, that is the map. With `periodic`, step t uses matrix t mod their number, and
    a state is its phase followed by its vector. Otherwise any matrix may act at any step.
    """

    field: Any
    """A `Field`, or for the algebra of rings a `Ring`."""
    matrices: tuple[Array, ...]
    offset: Array | None
    agreement: Agreement
    periodic: bool = False

    @property
    def dimension(self) -> int:
        """The length of a state's vector; with delays, of the whole history."""
        return len(self.matrices[0])

    @property
    def phases(self) -> int:
        return len(self.matrices) if self.periodic else 1

    @cached_property
    def states(self) -> int:
        return self.phases * self.field.order**self.dimension

    def split(self, state: State) -> tuple[int, State]:
        """A state's phase and vector."""
        return (state[0], state[1:]) if self.periodic else (0, state)

    def join(self, phase: int, vector: State) -> State:
        return (phase, *vector) if self.periodic else vector
