"""The types in which both routes answer for x(t+1) = A x(t) + B u(t) and y(t) = C x(t).

Each field is the attribute of `Analysis` of that name.
"""

from __future__ import annotations

from typing import NamedTuple

from gfgraph.core.states import State

Basis = tuple[State, ...]
"""The basis of a subspace in reduced row echelon form, which is unique."""


class Reachability(NamedTuple):
    """What the inputs can do from the state 0."""

    controllable: bool
    reachable_states: int
    controllability_index: int
    reachable_basis: Basis


class Observability(NamedTuple):
    """What the outputs tell of the start."""

    observable: bool
    unobservable_states: int
    observability_index: int
    unobservable_basis: Basis
    observable_agents: tuple[int, ...]
