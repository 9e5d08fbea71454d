"""The interfaces that every kind of system implements: `Model`, `Dynamics` and `Description`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.progress import progress_task
from gfgraph.core.results import NotComputed, Note
from gfgraph.core.states import State, StateSpace
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.models.law_data import LawData
from gfgraph.models.stepping.affine import AffineMap, agreement_table, index_blocks
from gfgraph.models.system import MatrixSystem


class Dynamics(ABC):
    """The successor of every state, which is all that enumeration may learn about a system.

    States are given by their indices in `space`, in int64 arrays. An argument `choice` is the mode
    that acts under arbitrary switching, from 0, and is 0 in all other systems.
    """

    space: StateSpace
    """The states, and how they are numbered."""
    choices = 1
    """How many modes may act at a step: 1, except under arbitrary switching."""
    depth_bound: int | None = None
    """A bound on the steps from any state to its cycle, or None if none is known beforehand."""
    affine_maps: Sequence[AffineMap] = ()
    """For compiled kernels, the map on vector indices of each phase or choice, if it is affine."""

    @abstractmethod
    def successors(self, indices: Array, choice: int = 0) -> Array:
        """Return the index of the successor of each state index, when mode `choice` acts."""

    def in_sync_set(self, indices: Array) -> Array:
        """Return whether each state index lies in S, or raise NotComputed if there is no S."""
        raise NotComputed("the map has no set S")

    def successor_table(self, choice: int = 0) -> Array:
        """Return an int64 array whose entry i is the index of the successor of state index i.

        `choice` is the mode that acts under arbitrary switching, from 0, and is 0 in all other
        systems. The array has `space.size` entries, and no limit on that size is checked here.
        """
        table = np.empty(self.space.size, np.int64)
        with progress_task("Finding successors", len(table)) as advance:
            for block in index_blocks(len(table)):
                table[block] = self.successors(block, choice)
                advance(len(block))
        return table

    def sync_table(self) -> Array:
        """Return a boolean array whose entry i says whether the state with index i is synchronized.

        That is, its agents agree, or it lies in the set that the user gave for a map. Raise
        `NotComputed` if the system has neither agents nor such a set.
        """
        if self.space.agreement is not None:
            return agreement_table(self.space)
        return np.concatenate([*map(self.in_sync_set, index_blocks(self.space.size))])


class Description(NamedTuple):
    """A system's law and data, for printing. Formulas stand between dollar signs."""

    law: str
    """The update formula, such as "$x(t+1) = A x(t)$"."""
    features: tuple[str, ...] = ()
    """Phrases that set it apart from one plain matrix, such as "with an offset"."""
    matrices: Mapping[str, Array] = {}
    """The matrices of field elements that the law mentions, by their symbols."""
    tables: Mapping[str, Array] = {}
    """The tables of ordinary integers, such as delays, by their symbols."""
    vectors: Mapping[str, Sequence[int]] = {}
    """The offset b and the formation θ, where there are any, by their symbols."""
    rules: tuple[str, ...] = ()
    """The rules as the user wrote them. They are plain text, not formulas."""
    probabilities: Mapping[str, Sequence[Sequence[Fraction]]] = {}
    """The rows of the modes' probabilities: one row under "p", or a Markov chain's under "P"."""


class Model(ABC):
    """A system as the rest of gfgraph sees it: its states, its step, and what is true of it.

    Code outside this package asks the questions below, and never which kind it has before it. The
    defaults are those of an arbitrary map without agents.
    """

    source: Any
    """The `Network` or `FiniteMap` that the model was made from."""
    kind: str
    """The name of the kind, such as "delayed". It is for printing only."""
    space: StateSpace
    """The states, and how they are numbered."""
    name: str | None = None
    """The user's title for the system, if there is one."""
    notes: tuple[Note, ...] = ()
    """What was assumed in reading the system, including the warnings."""
    initial: State | None = None
    """The user's default start of orbits, if there is one."""

    agents: int | None = None
    """The number of agents, or None for a map without agents."""
    agent_dimension = 1
    """The number of coordinates that each agent holds; 1 without agents."""
    agent_names: tuple[str, ...] | None = None
    """A name for each agent, or None if the user gave none."""
    clusters: Partition | None = None
    """The groups of agents, from 0, that are each to agree; None if all are to agree."""

    inputs: Array | None = None
    """B in x -> A x + B u, with N rows, or None. `step` takes u = 0."""
    outputs: Array | None = None
    """C in y = C x, with N columns, or None."""
    mode_probabilities: tuple[tuple[Fraction, ...], ...] | None = None
    """Under random switching, row k has the probabilities of the mode that follows mode k."""
    first_mode_probabilities: tuple[Fraction, ...] | None = None
    """Those of the first mode, if the modes are drawn independently; else any may be first."""

    branching = False
    """Any of the modes may act at any step, so that a state can have several successors."""
    choices = 1
    """How many modes may act at a step: 1, except under arbitrary switching."""
    uniform_trees = False
    """The transient states form the same tree at every cyclic state."""
    over_field = False
    """It is given by matrices over a field, not a ring, so that its sets have dimensions."""
    has_limit_map = False
    """At consensus, the common value is an affine function of the start."""
    homogeneous = False
    """It is x -> A x with one matrix, and without an offset or delays."""
    is_paper_setting = False
    """It is x -> A x over a field, with agents that are all to become equal."""
    solved_by_algebra = False
    """The second route computes its results from matrices, for any number of states.

    If not, they come from enumeration, or from a search that may give up.
    """
    has_predecessors = False
    """The states that step to a given state can be listed without enumerating."""
    has_even_basins = False
    """The basin of a cycle holds period * states / cyclic states, so it need not be counted."""
    depth_bounded_by_dimension = False
    """Every orbit is on its cycle after N rounds of the modes, or N log2(n) of them mod n."""
    is_linear_about_zero = False
    """Each step is linear and S is a subspace: there are matrices, and no offset or formation."""
    algebra: str | None = None
    """The key of its second route in `analysis.algebras`, or None if it has none."""
    system: MatrixSystem | None = None
    """Its matrices, which are for the algebra alone; None if it is nonlinear."""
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
    def could_have_other_agents(self) -> bool:
        """Whether the coordinates could also be shared by several agents of dimension 2 or more."""
        return any(self.space.width % m == 0 for m in range(2, self.space.width))

    @property
    def short_rule(self) -> str | None:
        """The law of a map without agents as a line of plain text, or None if none is short."""
        return None

    @property
    def is_random(self) -> bool:
        """Whether the modes are drawn with given probabilities."""
        return self.mode_probabilities is not None

    @property
    def first_modes(self) -> tuple[int, ...]:
        """The choices, from 0, that may act at the first step."""
        return self._possible(self.first_mode_probabilities)

    def modes_after(self, choice: int) -> tuple[int, ...]:
        """Return the choices, from 0, that may follow this one: all, unless they are random."""
        return self._possible(self.mode_probabilities[choice] if self.mode_probabilities else None)

    def _possible(self, probabilities: Sequence[Fraction] | None) -> tuple[int, ...]:
        return tuple(k for k in range(self.choices) if probabilities is None or probabilities[k])

    @property
    def has_formation(self) -> bool:
        """Whether the agents are to keep given differences θ, and not to become equal."""
        return self.space.agreement is not None and self.space.agreement.formation is not None

    @property
    def second_route_can_answer(self) -> bool:
        """Whether algebra or a SAT solver takes this system without enumerating its states."""
        return self.algebra is not None

    @property
    def is_time_invariant(self) -> bool:
        """Whether one and the same map acts at every step, so that nothing switches."""
        return not (self.branching or self.space.phased)

    def obstacle_to_one_matrix(self) -> str | None:
        """Name the feature that keeps this system from being x -> A x over a field, or give None.

        The phrase, such as "`delays`", completes an error message like "a system with ...".
        Clusters and inputs are no obstacle. This default is for nonlinear systems, and never
        returns None.
        """
        return "`rules` or a function"

    @abstractmethod
    def dynamics(self) -> Dynamics:
        """Return the successors on arrays of state indices, for enumeration."""

    @abstractmethod
    def step(self, state: State, choice: int = 0) -> State:
        """Return the successor of one state, exactly, however many states there are.

        `choice` is the mode that acts under arbitrary switching, from 0.
        """

    @abstractmethod
    def describe(self) -> Description:
        """Return the law and its data, for printing."""

    def law(self) -> LawData | None:
        """Return the law as data that a report can step, or None if it is a Python function."""
        return None

    def links(self) -> Array | None:
        """Return the square boolean matrix of who depends on whom, or None if that is unknown.

        Entry (i, j) says that the update of agent i uses the state of agent j. Without agents, i
        and j are coordinates.
        """
        return None

    def link_weights(self) -> Array | None:
        """Return the matrix of the weight of each link, or None unless each has one number."""
        return None

    def link_labels(self) -> tuple[str, dict[tuple[int, int], str]] | None:
        """Return "delays" or "modes" and a label for links (i, j), or None if none needs one."""
        return None

    def mode_at(self, time: int) -> int | None:
        """Return the mode, from 0, that step `time` takes; None unless switching is periodic."""
        return None

    def with_mode_sequence(self, modes: Sequence[int]) -> Model:
        """Return the periodic model that takes these modes, counted from 0, in turn.

        Its states keep this model's length of history, and it has no `initial`. Only models with
        arbitrary or random switching override this method, which otherwise always raises.

        Raises:
            InputError: The system does not switch arbitrarily.
        """
        raise InputError(f"modes can be chosen only under arbitrary switching, not {self.kind}")
