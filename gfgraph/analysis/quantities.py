"""Each quantity, declared once. The checks, the JSON, the text and the report follow from this.

A route answers with an attribute of the same name, or raises `NotComputed`.
"""

from __future__ import annotations

from dataclasses import dataclass
from operator import attrgetter
from typing import Any, Generic, Literal, Self, TypeVar, overload

from gfgraph.core.results import Attractor, Census, Forest, Witness
from gfgraph.core.values.numbering import Partition
from gfgraph.models import Model

T = TypeVar("T")
Form = Literal[
    "plain",
    "count",
    "census",
    "depths",
    "agents",
    "trees",
    "overlap",
    "states",
    "polynomial",
    "list",
    "attractors",
    "witness",
]
"""How a value is written; `present.values` has each."""

S, AGENTS = "space.has_sync_set", "agents"


@dataclass
class Item:
    """Anything that a result prints under a name."""

    label: str
    form: Form = "plain"
    brief: str | None = None
    """Its row in the text's short table of checks, if it has one."""


ITEMS: dict[str, Item] = {}


@dataclass
class Quantity(Item, Generic[T]):
    """An attribute that asks the routes when it is first read; None if neither can answer."""

    needs: str | None = None
    """An attribute of the model that must be true."""
    branching: bool | None = False
    """Whether it is one of arbitrary switching, or of a single map; None for both."""
    in_json: bool = True
    covered_by: str | None = None
    """A quantity from which it follows, so that it needs no check once that one has passed."""

    @property
    def compared(self) -> bool:
        """Whether two routes must give the very same value."""
        return self.covered_by is None and self.form not in ("witness", "attractors")

    def fits(self, model: Model) -> bool:
        return self.branching in (None, model.branching)

    def applies(self, model: Model) -> bool:
        return self.fits(model) and (self.needs is None or bool(attrgetter(self.needs)(model)))

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name
        ITEMS[name] = QUANTITIES[name] = self

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...
    @overload
    def __get__(self, result: Quantities, owner: type) -> T | None: ...
    def __get__(self, result: Any, owner: type) -> Any:
        if result is not None:
            vars(result)[self.name] = result._ask(self)
        return self if result is None else vars(result)[self.name]


QUANTITIES: dict[str, Quantity[Any]] = {}


class Quantities:
    synchronizes = Quantity[bool]("Synchronizes", brief="synchronizes", needs=S, branching=None)
    """Every cyclic state lies in S; under switching, for every sequence of modes."""
    synchronizes_with_deadline = Quantity[bool](
        "Synchronizes by a deadline", brief="with a deadline", needs=S, branching=True
    )
    synchronizes_almost_surely = Quantity[bool](
        "Synchronizes almost surely", brief="almost surely", needs=S, branching=True
    )
    consensus = Quantity[bool]("Reaches consensus", brief="consensus", needs=S, branching=None)
    """It synchronizes, and no step changes the vector of a cyclic state."""
    synchronization_time = Quantity[int](
        "Synchronization time", brief="synchronization time", needs=S, branching=None
    )
    """The least T from which every trajectory that starts at phase 0 stays in S."""
    cyclic_dimension = Quantity[int](
        "$dim C_A$ against $deg f_A$", brief="dim C_A against deg f_A", needs="over_field",
        covered_by="cyclic_states",
    )  # fmt: skip
    """dim C_A; under periodic switching, at each phase."""
    cyclic_states = Quantity[int]("Cyclic states", "count")
    cycles = Quantity[Census]("Cycles", "census", "cycles")
    period = Quantity[int]("Period of the whole map", "count")
    """The least common multiple of all cycle lengths; for an invertible A, its order."""
    max_depth = Quantity[int]("Greatest depth", covered_by="depths")
    depths = Quantity[tuple[int, ...]]("States by depth", "depths", "greatest depth")
    """Entry k counts the states exactly k steps from a cycle."""
    trees = Quantity[Forest]("Trees: children of a cyclic state", "trees", in_json=False)
    sync_set_invariant = Quantity[bool]("$S$ is invariant", needs=S, in_json=False)
    staying_states = Quantity[int]("States that stay in $S$", "count", needs=S, in_json=False)
    """The size of W, the set of states that never leave S."""
    sync_set_depths = Quantity[tuple[int, ...]](
        "States of $S$ by depth", "depths", needs=S, in_json=False
    )
    synchronized_cycles = Quantity[Census]("Cycles inside $S$", "census", needs=S, in_json=False)
    final_clusters = Quantity[Partition]("Final clusters", "agents", needs=AGENTS, branching=None)
    """The classes of agents that agree in the end; under switching, by a common deadline."""
    dimensions = Quantity[tuple[int, ...]]("Dimensions of $V_0, V_1, …$", "list", branching=True)
    """Of the least flat V_t that holds every possible x(t), until they stop falling."""
    witness = Quantity[Witness](
        "The witness is cyclic and outside $S$", "witness", needs=S, branching=None
    )
    restless_witness = Quantity[Witness](
        "The restless state moves and returns", "witness", needs=S, branching=True
    )
    """If it synchronizes but does not rest: a cycle whose first step moves its state."""
    trapped_state = Quantity[tuple[int, ...]](
        "The trapped state never agrees for good", "list", needs=S, branching=True
    )
    """Unless it synchronizes almost surely: a state from which agreement never lasts."""
    attractors = Quantity[tuple[Attractor, ...]]("The listed cycles", "attractors")
    """As many cycles as `analyze` was asked to list, by falling basin and then rising length."""
