"""What every kind of system says about itself. The defaults are those of a plain map."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.progress import task
from gfgraph.core.results import NotComputed, Note
from gfgraph.core.states import State, StateSpace
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.models.law import StatedLaw
from gfgraph.models.stepping.affine import AffineMap, index_blocks
from gfgraph.models.system import System


class Dynamics(ABC):
    """All that the graph route sees. States go by their indices, in int64 arrays."""

    space: StateSpace
    choices = 1
    depth_bound: int | None = None
    """No state lies deeper, if that is known beforehand."""
    affine_maps: Sequence[AffineMap] = ()
    """The same successors, for each phase or choice, in the form that compiled kernels take."""

    @abstractmethod
    def successors(self, indices: Array, choice: int = 0) -> Array: ...

    def in_sync_set(self, indices: Array) -> Array:
        raise NotComputed("the map has no set S")

    def successor_table(self, choice: int = 0) -> Array:
        table = np.empty(self.space.size, np.int64)
        with task("Finding successors", len(table)) as advance:
            for block in index_blocks(len(table)):
                table[block] = self.successors(block, choice)
                advance(len(block))
        return table

    def sync_table(self) -> Array:
        return np.concatenate([*map(self.in_sync_set, index_blocks(self.space.size))])


class Description(NamedTuple):
    """A law and its nouns. Formulas stand between dollar signs, as `present` takes them."""

    law: str
    features: tuple[str, ...] = ()
    """Such as "with an offset"."""
    matrices: Mapping[str, Array] = {}
    tables: Mapping[str, Array] = {}
    """Of whole numbers, such as delays."""
    vectors: Mapping[str, Sequence[int]] = {}
    rules: tuple[str, ...] = ()
    """As the user wrote them, and so no formulas."""


class Model(ABC):
    source: Any
    """The `Network` or `FiniteMap`."""
    kind: str
    """For printing. Decide by the other attributes."""
    space: StateSpace
    name: str | None = None
    notes: tuple[Note, ...] = ()
    initial: State | None = None

    agents: int | None = None
    agent_dimension = 1
    agent_names: tuple[str, ...] | None = None
    clusters: Partition | None = None

    branching = False
    """Any of the `choices` modes may act at any step."""
    choices = 1
    uniform_trees = False
    """Every cyclic state carries the same tree."""
    over_field = False
    """It is given by matrices over a field, so that its sets have dimensions."""
    has_limit_map = False
    """At consensus, the common value is an affine function of the start."""
    homogeneous = False
    """It is x -> A x, and no more."""
    plain = False
    """It is the paper's own setting: one matrix over a field, and all agents are to agree."""
    solved_by_algebra = False
    """The second route computes its results from matrices, for any number of states. If not, they
    come from enumeration, or from a search that may give up."""
    has_predecessors = False
    """The states that step to a given state can be listed without enumerating."""
    has_even_basins = False
    """The basin of a cycle holds period * states / cyclic states, so it need not be counted."""
    depth_bounded_by_dimension = False
    """An orbit is on its cycle after as many rounds as the longest chain of subspaces is long."""
    is_linear_about_zero = False
    """Each step is linear and S is a subspace: there are matrices, and no offset or formation."""
    algebra: str | None = None
    """The name of its second route, in `analysis.algebras`."""
    system: System | None = None
    """Its matrices, for the algebra."""
    step_cost = 1
    """About how many microseconds `step` takes."""

    @property
    def has_agents(self) -> bool:
        """Whether the coordinates belong to agents, who are to agree."""
        return self.agents is not None

    @property
    def noun(self) -> str:
        """The word for this system in a sentence: "network" with agents, and "map" without."""
        return "network" if self.has_agents else "map"

    @property
    def has_formation(self) -> bool:
        """Whether the agents are to keep given differences θ, and not to become equal."""
        return self.space.agreement is not None and self.space.agreement.formation is not None

    @property
    def has_second_route(self) -> bool:
        """Whether algebra or a SAT solver can answer without enumerating the states."""
        return self.algebra is not None

    @property
    def is_time_invariant(self) -> bool:
        """Whether one and the same map acts at every step, so that nothing switches."""
        return not (self.branching or self.space.phased)

    def obstacle_to_one_matrix(self) -> str | None:
        """Name what keeps this system from being x -> A x over a field, or return None.

        The name fits an error message, as in "`delays`". Clusters and inputs are no obstacle.
        """
        return "`rules` or a function"

    @abstractmethod
    def dynamics(self) -> Dynamics: ...

    @abstractmethod
    def step(self, state: State, choice: int = 0) -> State:
        """One successor, in plain integers, however many states there are."""

    @abstractmethod
    def describe(self) -> Description: ...

    def law(self) -> StatedLaw | None:
        """None if the successors come from a function."""
        return None

    def links(self) -> Array | None:
        """Entry (i, j) says that agent i hears j; without agents, that i depends on j."""
        return None

    def link_weights(self) -> Array | None:
        """The weight of each link, where that is one number."""
        return None

    def link_labels(self) -> tuple[str, dict[tuple[int, int], str]] | None:
        """ "delays" or "modes", and the text for each link (i, j) that has any."""
        return None

    def mode_at(self, time: int) -> int | None:
        """The mode that a periodic law takes."""
        return None

    def repeating(self, modes: Sequence[int]) -> Model:
        """The periodic model that takes these choices in turn."""
        raise InputError(f"modes can be chosen only under arbitrary switching, not {self.kind}")
