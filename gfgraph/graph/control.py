"""What inputs reach and what outputs tell, by searching the states of x(t+1) = A x(t) + B u(t).

A set of states is an array with a Boolean for each state index.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from gfgraph.core.control import Basis, Observability, Reachability
from gfgraph.core.limits import AUTO_ENUMERATION_STATES
from gfgraph.core.results import NotComputed
from gfgraph.core.states import State, StateSpace
from gfgraph.core.values.arrays import Array
from gfgraph.graph.large import LargeGraph
from gfgraph.graph.transition import TransitionGraph
from gfgraph.models.stepping.affine import BLOCK_SIZE, AffineMap

_BYTES_PER_STATE = 6
_MOST_SEARCH_WORK = 2**28
_WORK_PER_STEP = 2**14
"""What one step of a search costs besides its states, counted in states."""


def reachability(graph: TransitionGraph, inputs: Array) -> Reachability:
    """Return the states to which inputs can steer 0, by searching until no new state is found.

    A step is x -> A x + B u for any u. `graph` is that of x -> A x over a field, and `inputs` is
    the matrix B, with a row for each coordinate and a column for each input. Raises `NotComputed`
    past 2^24 states, or if memory is short.

    The result has, in order: whether those are all states; how many they are; the least number of
    steps within which each can be reached; and their basis, as rows in reduced echelon form.
    """
    _check_size(graph)
    count, depth = 0, -1
    for possible in _possible_states(graph, inputs, 0):
        if (larger := int(np.count_nonzero(possible))) == count:
            break
        count, depth = larger, depth + 1
        if count == graph.size:
            break
    return Reachability(count == graph.size, count, depth, _basis_of(graph.model.space, possible))


def fewest_steps(graph: TransitionGraph, inputs: Array, start: State, target: State) -> int | None:
    """Return the fewest steps in which inputs can steer `start` to `target`; None if they cannot.

    A step is x -> A x + B u for any u, and equal states need 0. `graph` is that of x -> A x over a
    field, and `inputs` is the matrix B, with a row for each coordinate and a column for each input.
    Raises `NotComputed` if the search has not ended after 2^28 / (`graph.size` + 2^14) steps.
    """
    space, seen = graph.model.space, np.zeros(graph.size, bool)
    most = _MOST_SEARCH_WORK // (graph.size + _WORK_PER_STEP)
    search = _possible_states(graph, inputs, space.index_of(start))
    for steps, possible in zip(range(most), search, strict=False):
        if possible[space.index_of(target)]:
            return steps
        if not (possible > seen).any():
            return None
        seen |= possible
    raise NotComputed(f"the search of the states does not end within {most:,} steps")


def observability(graph: TransitionGraph, outputs: Array) -> Observability:
    """Return the states whose outputs y(t) = C x(t) are all 0, by adding one time t after another.

    `graph` is that of x -> A x over a field, and `outputs` is the matrix C, with a row for each
    output and a column for each coordinate. Raises `NotComputed` past 2^24 states, or if memory is
    short.

    The result has, in order: whether 0 is the only such state; how many there are; how many of
    y(0), y(1), ... tell as much as all; their basis, as rows in reduced echelon form; and the
    agents, counted from 0, whose coordinates are 0 in all of them.
    """
    _check_size(graph)
    space: Any = graph.model.space
    silent = np.ones(graph.size, bool)
    for first in range(0, len(outputs), space.width):  # so that an output has an index, as a state
        output = AffineMap.over(space.scalars, outputs[first : first + space.width].T)
        silent &= np.concatenate([block == 0 for block in output.blocks()])
    count, index = graph.size, 0
    while (smaller := int(np.count_nonzero(silent))) < count:
        count, index, before = smaller, index + 1, silent.copy()
        for members in _members(before):
            silent[members] = before[graph._step(members)]
    values = space.base**graph.model.agent_dimension
    agents = range(graph.model.agents or 0)
    known = [i for i in agents if not silent.reshape(values**i, values, -1)[:, 1:].any()]
    return Observability(count == 1, count, index, _basis_of(space, silent), tuple(known))


def _check_size(graph: TransitionGraph) -> None:
    """Raise `NotComputed` if the graph is too large for a search with inputs or outputs.

    That is so past 2^24 states, or for a `LargeGraph` if 6 more bytes a state do not fit in memory.
    """
    if graph.size > AUTO_ENUMERATION_STATES:
        raise NotComputed("inputs and outputs are followed through at most 2^24 states")
    if isinstance(graph, LargeGraph):
        graph._reserve("following inputs and outputs", passing=_BYTES_PER_STATE * graph.size)


def _possible_states(graph: TransitionGraph, inputs: Array, start: int) -> Iterator[Array]:
    """Yield without end the sets of all possible x(0), x(1), ..., from the state index `start`.

    A step is x -> A x + B u for any u. `graph` is that of x -> A x over a field, and `inputs` is
    the matrix B, with a row for each coordinate and a column for each input. Each set is a new
    array with a Boolean for each state index. Do not change it: the next is computed from it.
    """
    scalars: Any = graph.model.space.scalars
    p, pushes = scalars.characteristic, AffineMap.over(scalars, inputs.T).rows
    possible = np.zeros(graph.size, bool)
    possible[start] = True
    while True:
        yield possible
        before, possible = possible, np.zeros(graph.size, bool)
        for members in _members(before):
            possible[graph._step(members)] = True
        for push in pushes:
            _add_multiples(possible, push, p)


def _add_multiples(states: Array, push: Array, p: int) -> None:
    """Add to the set `states`, in place, each sum of a member and a multiple of the vector `push`.

    `states` has a Boolean for each state index. `push` holds all base-p digits of an index, the
    most significant first, and sums are taken digit by digit mod p.

    The set is taken as a table, whose row and column are the two halves of a state's digits. Adding
    a vector then permutes the rows and the columns.
    """
    half = len(push) // 2
    table = states.reshape(p**half, -1)
    for _ in range((p - 1).bit_length()):
        rows, columns = (_translation(part, p) for part in (push[:half], -push[half:] % p))
        used = np.flatnonzero(table.any(axis=1))
        table[rows[used]] |= table[used].take(columns, axis=1)
        push = 2 * push % p


def _translation(digits: Array, p: int) -> Array:
    """Return the table of x -> x + v, where vectors over GF(p) are numbered in base p.

    `digits` holds the entries of v, most significant first. Entry i of the result is the number
    whose digits are those of i plus those of v, each modulo p.
    """
    sums = np.zeros(1, np.int64)
    for digit in digits:
        sums = np.add.outer(sums * p, np.roll(np.arange(p), -digit)).ravel()
    return sums


def _members(states: Array) -> Iterator[Array]:
    for first in range(0, len(states), BLOCK_SIZE):
        if len(members := np.flatnonzero(states[first : first + BLOCK_SIZE])):
            yield first + members


def _basis_of(space: StateSpace, subspace: Array) -> Basis:
    """Return the reduced echelon basis of a subspace, as a tuple of states; empty for {0}.

    `subspace` has a Boolean for each state index, and must mark a linear subspace. The row that
    starts at some coordinate is the least member that starts there with a 1.
    """
    units = (space.base**place for place in reversed(range(space.dimension)))
    least = (unit + int(subspace[unit : 2 * unit].argmax()) for unit in units)
    return tuple(space.state_at(index) for index in least if subspace[index])
