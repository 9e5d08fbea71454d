"""Choose how to enumerate, and refuse what does not fit."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gfgraph.core.errors import LimitError
from gfgraph.core.numbers.integers import check_integer, format_integer
from gfgraph.graph import memory
from gfgraph.graph.peeled.memory_use import peeled_bytes
from gfgraph.graph.transition import TransitionGraph
from gfgraph.graph.union import UnionGraph
from gfgraph.models import Model, SystemLike, model_of
from gfgraph.models.base import Dynamics
from gfgraph.models.markov_chain import ModeChain
from gfgraph.models.stepping import programs

Graph = TransitionGraph | UnionGraph
Engine = Callable[[Model, int | None, Dynamics], Graph]

MAX_STATES = 2**40
MAX_UNION_EDGES = 2**31 - 1
PLAIN_STATES = 2**21
"""Up to this many states, NumPy is done before Numba has started."""
_MAX_COMPILED_DEPTH = 255


def transition_graph(
    network_or_map: SystemLike, *, max_memory: int | None = None
) -> TransitionGraph | Any:
    """Return the graph of all states, with an edge from each to its successor.

    Args:
        network_or_map: A `Network` or a `FiniteMap`, or any result that came from one.
        max_memory: The bytes that the graph may take; by default a safe share of what is free.

    Returns:
        A `TransitionGraph`; under arbitrary switching, a `UnionGraph`. A type checker assumes the
            first, until `isinstance` tells it otherwise.

    Raises:
        LimitError: The graph does not fit in memory, or has over 2^40 states, or as a union graph
            2^31 edges or more. This is raised before any memory is taken.

    >>> graph = transition_graph(gfgraph.Network([[0, 1], [0, 1]], field=2))
    >>> graph.cycle_set, graph.depths
    ({(0, 0), (1, 1)}, (2, 2))
    """
    model = model_of(network_or_map)
    if max_memory is not None:
        max_memory = check_integer(max_memory, "max_memory (in bytes)")
    dynamics = model.dynamics()
    return _choose_engine(model, dynamics, max_memory)(model, max_memory, dynamics)


def can_enumerate(model: Model) -> bool:
    """Return whether `transition_graph` would accept the model, with the default limit on memory.

    The graph must fit in a safe share of the memory that is free now, and within the limits on
    states and edges. Nothing is enumerated.
    """
    try:
        _choose_engine(model, model.dynamics(), None)
    except LimitError:
        return False
    return True


def _choose_engine(model: Model, dynamics: Dynamics, max_memory: int | None) -> Engine:
    """Return a function that builds the model's graph in the way that suits its size and depth.

    Call it with `(model, max_memory, dynamics)`, in that order.

    Args:
        model: The system.
        dynamics: The result of `model.dynamics()`.
        max_memory: The bytes that the graph may take; None for a safe share of what is free.

    Raises:
        LimitError: The graph does not fit in memory, or has too many states or edges.
    """
    states, bound = model.space.size, dynamics.depth_bound
    way = "use a smaller map, or follow one start with `orbit`"
    if model.second_route_can_answer:
        way = "use --method algebra, which does not enumerate"
    if states > MAX_STATES:
        raise LimitError(
            f"{format_integer(states, model.space.base)} states are too many to enumerate, "
            f"whatever --max-memory allows (the limit is 2^40); {way}"
        )
    engine: Engine = TransitionGraph
    needed, shallow = memory.PLAIN_BYTES * states, 0 < (bound or 0) <= _MAX_COMPILED_DEPTH
    if model.branching:
        nodes = states * len(ModeChain(model).acting)
        if (edges := nodes * model.choices) > MAX_UNION_EDGES:
            raise LimitError(
                f"the union graph has {edges:,} edges and the limit is {MAX_UNION_EDGES:,}; {way}"
            )
        engine, needed = UnionGraph, memory.union_bytes(nodes, model.choices)
    elif bound is None:
        if states > programs.PLAIN_STATES or memory.shortfall(needed, max_memory):
            engine, needed = _peeled, min(needed, peeled_bytes(states))
    elif (states > PLAIN_STATES or memory.shortfall(needed, max_memory)) and shallow:
        engine, needed = _compiled, min(needed, memory.compiled_bytes(states))
    if reason := memory.shortfall(needed, max_memory):
        if needed <= memory.free_memory():
            way += ", or raise --max-memory"
        raise LimitError(f"enumerating {states:,} states {reason}; {way}")
    return engine


def _compiled(model: Model, max_memory: int | None, dynamics: Dynamics) -> Graph:
    from gfgraph.graph.compiled.graph import CompiledGraph

    return CompiledGraph(model, max_memory, dynamics)


def _peeled(model: Model, max_memory: int | None, dynamics: Dynamics) -> Graph:
    from gfgraph.graph.peeled.graph import PeeledGraph

    return PeeledGraph(model, max_memory, dynamics)
