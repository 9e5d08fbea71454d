"""Choose how to enumerate, and refuse what does not fit."""

from __future__ import annotations

from typing import Literal, overload

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import readable, shown, whole_number
from gfgraph.graph import memory
from gfgraph.graph.maps import FiniteMap, SystemStates, UserStates
from gfgraph.graph.transition import TransitionGraph
from gfgraph.graph.union import UnionGraph
from gfgraph.models.network import Network
from gfgraph.models.system import System, system_of

MAX_STATES = 2**40
MAX_UNION_EDGES = 2**31 - 1
PLAIN_STATES = 2**21
"""Up to here NumPy is done before Numba has started."""
_MAX_COMPILED_DEPTH = 255


def transition_graph(
    network_or_map: Network | FiniteMap, *, max_memory: int | None = None
) -> TransitionGraph | UnionGraph:
    """The graph of all states, with an edge from each to its successor.

    Args:
        network_or_map: A network, or any `FiniteMap`. Arbitrary switching gives a `UnionGraph`.
        max_memory: In bytes. By default, a safe share of what is free.

    Raises:
        LimitError: At once, if the graph does not fit.

    >>> graph = transition_graph(Network([[0, 1], [0, 1]], field=2))
    >>> graph.cycle_set, graph.depths
    ({(0, 0), (1, 1)}, (2, 2))
    """
    if isinstance(network_or_map, Network):
        network, switched = network_or_map, network_or_map.kind == "switched"
        return graph_of(
            system_of(network), max_memory=max_memory, switched=switched, network=network
        )
    if not isinstance(network_or_map, FiniteMap):
        raise InputError(
            f"transition_graph needs a Network or a FiniteMap, not {shown(network_or_map)}"
        )
    size = network_or_map.size
    _require_room(size, None, memory.PLAIN_BYTES * size, max_memory, "use a smaller map")
    return TransitionGraph(UserStates(network_or_map), None)


@overload
def graph_of(
    system: System,
    *,
    max_memory: int | None = None,
    switched: Literal[False] = False,
    network: Network | None = None,
) -> TransitionGraph: ...
@overload
def graph_of(
    system: System, *, max_memory: int | None = None, switched: bool, network: Network | None = None
) -> TransitionGraph | UnionGraph: ...
def graph_of(
    system: System,
    *,
    max_memory: int | None = None,
    switched: bool = False,
    network: Network | None = None,
) -> TransitionGraph | UnionGraph:
    """`transition_graph`, for a network that is already reduced to a system."""
    require_enumerable(system, max_memory, switched=switched)
    if switched:
        return UnionGraph(system, network)
    if _is_for_compiling(system, max_memory):
        from gfgraph.graph.compiled.graph import CompiledGraph

        return CompiledGraph(system, network, max_memory)
    return TransitionGraph(SystemStates(system), network)


def require_enumerable(
    system: System, max_memory: int | None = None, *, switched: bool = False
) -> None:
    """Raise LimitError, with the way forward, unless the graph fits in memory."""
    states, modes = system.states, len(system.matrices)
    way_forward = "use --method algebra, which does not enumerate"
    if switched and states <= MAX_STATES and states * modes > MAX_UNION_EDGES:
        raise LimitError(
            f"the union graph has {states * modes:,} edges and the limit is "
            f"{MAX_UNION_EDGES:,}; {way_forward}"
        )
    needed = memory.union_bytes(states, modes) if switched else memory.PLAIN_BYTES * states
    if not switched and states <= MAX_STATES and _depth_fits_a_byte(system):
        needed = min(needed, memory.compiled_bytes(states))
    _require_room(states, system.field.order, needed, max_memory, way_forward)


def _is_for_compiling(system: System, max_memory: int | None) -> bool:
    return _depth_fits_a_byte(system) and (
        system.states > PLAIN_STATES
        or memory.shortfall(memory.PLAIN_BYTES * system.states, max_memory) is not None
    )


def _depth_fits_a_byte(system: System) -> bool:
    return system.phases * system.dimension <= _MAX_COMPILED_DEPTH


def _require_room(
    states: int, base: int | None, needed: int, max_memory: int | None, way_forward: str
) -> None:
    if max_memory is not None:
        max_memory = whole_number(max_memory, "max_memory (in bytes)")
    if states > MAX_STATES:
        raise LimitError(
            f"{readable(states, base)} states are too many to enumerate, whatever --max-memory "
            f"allows (the limit is 2^40); {way_forward}"
        )
    if reason := memory.shortfall(needed, max_memory):
        raise LimitError(
            f"enumerating {states:,} states {reason}; {way_forward}, or raise --max-memory"
        )
