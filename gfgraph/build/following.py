"""Weights on given links that synchronize, without dying out, in the fewest steps.

If A^T is not zero and all its block rows are equal, some agent reaches all others within T steps.
So no such network is faster than the radius, and copying along a breadth-first tree attains it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.build.designs import Design, verified
from gfgraph.build.shapes import Shape, make_shape
from gfgraph.build.wiring import Wiring, wiring_of
from gfgraph.core.errors import InputError, NoDesignError
from gfgraph.core.numbers.integers import shown
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.elements import ElementReader
from gfgraph.models.network import Network

if TYPE_CHECKING:
    import networkx as nx

_NAMED_AGENTS = 12


def design_topology(
    graph: nx.Graph,
    *,
    field: Any,
    dimension: int | None = None,
    dynamics: Any = None,
    modulus: Any = None,
) -> Design:
    """The fastest network on the graph's links that synchronizes without dying out.

    Args:
        graph: An edge j -> i lets agent i hear agent j; an undirected edge goes both ways.
        dimension: m. By default the size of `dynamics`, or else 1.
        dynamics: The m x m matrix F of the common motion α -> F α. By default the identity,
            which gives consensus.

    Raises:
        NoDesignError: No agent reaches all others, or F is nilpotent.

    >>> import networkx as nx
    >>> design = design_topology(nx.path_graph(5), field=3)
    >>> design.leader, design.analysis.synchronization_time
    (2, 2)
    """
    wiring = wiring_of(graph)
    agents = len(wiring.nodes)
    shape = make_shape(field, agents, 1 if dimension is None else dimension, modulus)
    if dynamics is None:
        motion = np.eye(shape.agent_dimension, dtype=np.int64)
    else:
        motion = ElementReader(shape.field).matrix(dynamics, "dynamics")
        if dimension is None:
            shape = make_shape(shape.field, agents, len(motion))
        _require_lasting(motion, shape)
    leader, parents, radius = _shallowest_tree(wiring)
    blocks = np.zeros((agents, len(motion)) * 2, dtype=motion.dtype)
    blocks[range(agents), :, parents, :] = motion
    network = Network(blocks.reshape(shape.size, shape.size), field=shape.field, agents=agents)
    analysis = verified(network, time=radius, alive=True)
    return Design(network, analysis, alive=True, leader=leader, nodes=wiring.nodes)


def _require_lasting(motion: Array, shape: Shape) -> None:
    m, gf = shape.agent_dimension, arithmetic_for(shape.field)
    if motion.shape != (m, m):
        rows, columns = motion.shape
        raise InputError(f"dynamics must be {m} x {m}, like an agent, but is {rows} x {columns}")
    if not gf.power(gf.array(motion), m).any():
        raise NoDesignError(
            f"the dynamics are nilpotent over {shape.field}, so any network that follows them "
            "dies out"
        )


def _shallowest_tree(wiring: Wiring) -> tuple[int, Array, int]:
    """The first centre, each agent's first parent one step nearer to it, and the radius."""
    from scipy.sparse import csgraph, csr_matrix

    links = csr_matrix(wiring.hears.T)
    distances = csgraph.dijkstra(links, unweighted=True)
    centre = int(distances.max(axis=1).argmin())
    depths = distances[centre]
    if np.isinf(depths).any():
        raise _no_root(wiring, np.isfinite(distances))
    parents = (wiring.hears & (depths == depths[:, None] - 1)).argmax(axis=1)
    parents[centre] = centre
    return centre, parents, int(depths.max())


def _no_root(wiring: Wiring, reaches: Array) -> NoDesignError:
    """Name two groups that hear nobody outside themselves."""
    in_closed_group = ~(reaches & ~reaches.T).any(axis=0)
    first = reaches[:, in_closed_group.argmax()]
    second = reaches[:, (in_closed_group & ~first).argmax()]
    groups = tuple(tuple(np.flatnonzero(group).tolist()) for group in (first, second))

    def named(group: tuple[int, ...]) -> str:
        names = [shown(wiring.nodes[agent], 30) for agent in group[:_NAMED_AGENTS]]
        more = f", … ({len(group):,} in all)" if len(group) > _NAMED_AGENTS else ""
        return f"{{{', '.join(names)}{more}}}"

    return NoDesignError(
        f"the groups of agents {named(groups[0])} and {named(groups[1])} can never hear each "
        "other, nor anyone else, so they could agree only by dying out",
        groups,
    )
