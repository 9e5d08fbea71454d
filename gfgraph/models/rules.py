"""The model of a map that is given by a rule for each coordinate, of which some are nonlinear."""

from __future__ import annotations

import numpy as np

from gfgraph.core.errors import LimitError
from gfgraph.core.states import State, StateSpace
from gfgraph.core.values.arrays import Array
from gfgraph.models.base import Description, Dynamics
from gfgraph.models.law_data import LawData
from gfgraph.models.network import Network
from gfgraph.models.network_model import NetworkModel
from gfgraph.models.stepping.elementwise import LARGEST_EXTENSION
from gfgraph.models.stepping.programs import RuleSuccessors, evaluate
from gfgraph.models.system import LARGEST_SAT_ORDER
from gfgraph.notation.rules import Program


class RuleModel(NetworkModel):
    """A network with nonlinear rules. Its second route is the SAT solver."""

    algebra = "sat"
    program: Program
    """The parsed rules."""

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self.program = vars(network)["_program"]
        degree = self.program.scalars.degree
        self.step_cost = 2 + len(self.program.operations) * degree**2 // 4

    @property
    def second_route_can_answer(self) -> bool:
        return self.space.base <= LARGEST_SAT_ORDER

    def dynamics(self) -> Dynamics:
        """Return the object that steps arrays of state indices by the rules, for enumeration.

        Raise `LimitError` over GF(p^k) with k > 1 and more than 2^24 elements.
        """
        if self.program.scalars.degree > 1 and self.space.base > LARGEST_EXTENSION:
            raise LimitError(
                f"rules are enumerated over GF(p^k) only up to 2^24 elements, and "
                f"{self.space.scalars} has more; `orbit` follows single states in any field"
            )
        return _RuleDynamics(self.space, self.program)

    def step(self, state: State, choice: int = 0) -> State:
        return evaluate(self.program, state)

    def law(self) -> LawData:
        return LawData([self.program])

    def links(self) -> Array:
        """Return a boolean matrix whose entry (i, j) says that a rule of agent i mentions agent j.

        Without agents, i and j are coordinates. A variable counts even if it has no effect on the
        rule's value.
        """
        width, m = self.space.width, self.agent_dimension
        reads = np.zeros((width, width), bool)
        for rule, variables in enumerate(self.program.mentioned_variables()):
            reads[rule, variables] = True
        return np.asarray(reads.reshape(width // m, m, width // m, m).any(axis=(1, 3)))

    def describe(self) -> Description:
        return Description(
            "$x(t+1) = f(x(t))$", vectors=self._formation_vectors(), rules=self.program.rules
        )


class _RuleDynamics(Dynamics):
    """The successors of state indices under the rules of a program."""

    def __init__(self, space: StateSpace, program: Program) -> None:
        self.space, self._map = space, RuleSuccessors(program)

    def successors(self, indices: Array, choice: int = 0) -> Array:
        return self._map.at(indices)
