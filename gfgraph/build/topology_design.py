"""Design networks on given links: agents that follow a leader, or that reach their average.

If A^T is not zero and all its block rows are equal, some agent reaches all others within T steps.
So no such network is faster than the radius, and copying along a breadth-first tree attains it.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.analysis.topologies import Topology, closed_groups, distances
from gfgraph.build.averaging import average_weights
from gfgraph.build.designs import Design, verify_design
from gfgraph.build.gain_search import gain_for_weights
from gfgraph.build.protocols import deadbeat_gain
from gfgraph.build.shapes import Shape, make_shape
from gfgraph.build.wiring import Wiring, read_weights, wiring_of
from gfgraph.core.errors import InputError, NoDesignError
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS
from gfgraph.core.numbers.integers import format_value, pluralize
from gfgraph.core.results import issue_warnings
from gfgraph.core.typing import FieldLike, GraphLike, MatrixLike, PolynomialLike
from gfgraph.core.values.arguments import check_budget
from gfgraph.core.values.arrays import Array, as_rows
from gfgraph.core.values.elements import ElementReader
from gfgraph.models.network import Network, with_notes
from gfgraph.models.protocol import protocol_lags


def design_topology(
    graph: GraphLike | Topology,
    *,
    field: FieldLike,
    dimension: int | None = None,
    dynamics: MatrixLike | None = None,
    modulus: PolynomialLike | None = None,
    inputs: MatrixLike | None = None,
    leader: Hashable | None = None,
    average: bool = False,
    budget: float = DEFAULT_BUDGET_SECONDS,
    keep_weights: bool = False,
) -> Design:
    """Design a network on a graph's links that synchronizes without dying out.

    To die out is to send every state to 0. By default the agents copy a leader along a
    breadth-first tree, and no such network agrees sooner. Unless `keep_weights` is set, the design
    chooses its own weights: if the edges have any other than 1, it issues a `ReadingWarning` and
    says so in its `notes`.

    Args:
        graph: A NetworkX graph or a `Topology`. An edge j -> i lets agent i hear agent j; an
            undirected edge goes both ways.
        field: The field, such as `5`, `"3^2"` or a `galois` class.
        dimension: m, the number of coordinates that each agent holds. By default the number of rows
            of `dynamics` or `inputs`, or else 1.
        dynamics: The m x m matrix F of the common motion α -> F α. By default the identity, which
            gives consensus.
        modulus: The polynomial that defines GF(p^k); by default the Conway polynomial.
        inputs: B, for a protocol: x_i -> F x_i + B u_i with u_i = K Σ_j a_ij (x_j - x_i).
        leader: The agent to follow: its number from 0, or its node if that is no integer. By
            default a centre of the graph.
        average: Search for weights with which the agents reach the average of their starts.
        budget: The seconds that the search of `average` or of `keep_weights` may take.
        keep_weights: Take each edge's `weight`, by default 1, as the a_ij of a protocol, and try
            every gain K. Without `inputs`, B is the identity.

    Returns:
        A `Design`, whose `network` is the closed loop. A protocol has `gain` and `weights`.

    Raises:
        InputError: An argument is invalid; `average` comes with `dynamics`, `inputs`, `leader` or a
            `dimension` above 1; or `keep_weights` comes with `average` or `leader`.
        NoDesignError: It is proved that none exists. The message gives the reason.
        LimitError: The network is too large, or a search did not end within the budget.

    >>> import networkx as nx
    >>> design = design_topology(nx.path_graph(5), field=3)
    >>> design.leader, design.analysis.synchronization_time
    (2, 2)
    >>> F, B = [[1, 1], [0, 1]], [[0], [1]]
    >>> design_topology(nx.path_graph(4), field=5, dynamics=F, inputs=B, leader=0).gain
    ((1, 2),)
    >>> chain = nx.DiGraph([(1, 2, {"weight": 2}), (2, 3, {"weight": 2})])
    >>> design_topology(chain, field=3, dynamics=F, inputs=B, keep_weights=True).gain
    ((2, 1),)
    """
    for name, flag in {"average": average, "keep_weights": keep_weights}.items():
        if not isinstance(flag, bool | np.bool_):
            raise InputError(f"{name} must be True or False, not {format_value(flag)}")
    if keep_weights and (average or leader is not None):
        other = "average" if average else "leader"
        raise InputError(f"`{other}` chooses weights, so it does not go with keeping them")
    wiring, budget = wiring_of(graph, None if keep_weights else "design"), check_budget(budget)
    shape = make_shape(field, len(wiring.nodes), 1 if dimension is None else dimension, modulus)
    issue_warnings(wiring.notes)
    if average:
        _check_average_options(shape, dynamics=dynamics, inputs=inputs, leader=leader)
        return _design_average(wiring, shape, budget)
    reader = ElementReader(shape.field)
    motion = None if dynamics is None else reader.matrix(dynamics, "dynamics")
    input_matrix = None if inputs is None else reader.matrix(inputs, "inputs")
    if dimension is None and (given := input_matrix if motion is None else motion) is not None:
        shape = make_shape(shape.field, shape.agents, len(given))
    if motion is None:
        motion = np.eye(shape.agent_dimension, dtype=np.int64)
    leader = None if leader is None else _leader_index(wiring, leader)
    weights = read_weights(graph, wiring, reader) if keep_weights else None
    _check_agent_model(shape, motion, input_matrix)
    wiring = wiring._replace(notes=(*wiring.notes, *reader.notes))
    if weights is not None:
        return _design_gain(wiring, shape, motion, input_matrix, weights, budget)
    return _design_leader_following(wiring, shape, motion, input_matrix, leader)


def _check_average_options(shape: Shape, **others: object) -> None:
    """Raise `InputError` if a design for the average is combined with an option that it lacks.

    The agents of `shape` must have dimension 1, and each of `others`, which are keyword arguments
    of `design_topology`, must be None.
    """
    others["dimension"] = None if shape.agent_dimension == 1 else shape.agent_dimension
    for name, value in others.items():
        if value is not None:
            raise InputError(
                f"`average` together with `{name}` is not supported: it is for agents that each "
                "hold one number, and none of them leads"
            )


def _leader_index(wiring: Wiring, leader: Hashable) -> int:
    """Return the index, from 0, of the agent that `leader` names, or raise `InputError`.

    An integer is taken as that index, and anything else as one of `wiring.nodes`.
    """
    if isinstance(leader, int | np.integer):
        if not isinstance(leader, bool) and 0 <= leader < len(wiring.nodes):
            return int(leader)
    elif isinstance(leader, Hashable) and leader in wiring.nodes:
        return wiring.nodes.index(leader)
    raise InputError(
        f"the leader must be an agent from 0 to {len(wiring.nodes) - 1} or the name of a node, "
        f"not {format_value(leader)}"
    )


def _check_agent_model(shape: Shape, motion: Array, inputs: Array | None) -> None:
    """Check the matrices of one agent, x -> F x + B u, against the agent dimension m of `shape`.

    Args:
        shape: The field and the size of the network.
        motion: F, which must be m x m.
        inputs: B, which must have m rows; None if the agents have no inputs.

    Raises:
        InputError: A matrix has the wrong size.
        NoDesignError: F is nilpotent, so that every network which follows it dies out.
    """
    m, gf = shape.agent_dimension, arithmetic_for(shape.field)
    if motion.shape != (m, m):
        rows, columns = motion.shape
        raise InputError(f"dynamics must be {m} x {m}, like an agent, but is {rows} x {columns}")
    if inputs is not None and len(inputs) != m:
        raise InputError(
            f"inputs must have {pluralize(m, 'row')}, like an agent, and a column for each input, "
            f"but is {len(inputs)} x {inputs.shape[1]}"
        )
    if not gf.power(gf.array(motion), m).any():
        raise NoDesignError(
            f"the dynamics are nilpotent over {shape.field}, so any network that follows them "
            "dies out"
        )


def _design_leader_following(
    wiring: Wiring, shape: Shape, motion: Array, inputs: Array | None, leader: int | None
) -> Design:
    """Return the verified design in which each agent follows its parent in a breadth-first tree.

    Agents share the leader's motion x -> F x once they agree. The design has its `leader`, and with
    `inputs` also `gain`, `inputs` and `weights`, which are 1 from each parent to its child.

    Args:
        wiring: The agents and the links that they may use.
        shape: The field and the size of the network.
        motion: The m x m matrix F by which the leader moves.
        inputs: Each agent's matrix B, with m rows, for a protocol with one gain K. With None, a
            follower simply takes F times its parent's state.
        leader: The root of the tree, from 0; None for a centre of the graph.

    Raises:
        NoDesignError: The leader does not reach every agent, or no gain exists.
    """
    gf, agents = arithmetic_for(shape.field), shape.agents
    centre, radius = _centre_and_radius(wiring)
    leader = centre if leader is None else leader
    parents, depth = _breadth_first_tree(wiring, leader)
    followers = np.flatnonzero(np.arange(agents) != leader)
    motion = coupling = gf.array(motion)
    steps = 1
    protocol: dict[str, Any] = {}
    if inputs is not None:
        inputs = gf.array(inputs)
        alone = gf.zeros(*inputs.T.shape), 0  # one agent agrees with itself, whatever B is
        gain, steps = deadbeat_gain(gf, motion, inputs) if agents > 1 else alone
        coupling, weights = gf.multiply(inputs, gain), np.zeros((agents, agents), np.int8)
        weights[followers, parents[followers]] = 1
        protocol = {"gain": as_rows(gain), "weights": as_rows(weights), "inputs": as_rows(inputs)}
    blocks = gf.zeros(agents, len(motion), agents, len(motion))
    blocks[followers, :, followers, :] = gf.subtract(motion, coupling)
    blocks[followers, :, parents[followers], :] = coupling
    blocks[leader, :, leader, :] = motion
    matrix, times = blocks.reshape(shape.size, shape.size), (depth, depth * steps)
    return _verified(matrix, wiring, shape, radius, times, leader=leader, **protocol)


def _design_gain(
    wiring: Wiring, shape: Shape, motion: Array, inputs: Array | None, weights: Array, budget: float
) -> Design:
    """Search for a gain K that synchronizes the agents with given weights, and return the design.

    Each agent is x_i -> F x_i + B K Σ_j a_ij (x_j - x_i). The design is confirmed by
    `verify_design`, and has `gain`, `weights`, `inputs`, and one agent's open loop as `plant`.

    Args:
        wiring: The agents and their links.
        shape: The field and the size of the network.
        motion: Each agent's m x m matrix F, which is not nilpotent.
        inputs: Each agent's matrix B, with m rows; None for the identity.
        weights: The n x n table a_ij, of field elements.
        budget: The seconds that the search for a gain may take.

    Raises:
        NoDesignError: No agent reaches all others, or it is proved that no gain works.
        LimitError: The search did not finish within `budget`.
    """
    gf, radius = arithmetic_for(shape.field), _centre_and_radius(wiring)[1]
    motion = gf.array(motion)
    inputs = gf.identity(len(motion)) if inputs is None else gf.array(inputs)
    gain = gain_for_weights(gf, motion, inputs, weights, budget)
    (matrix,) = protocol_lags(shape.field, motion, inputs, gain, weights)
    protocol: dict[str, Any]
    protocol = {"gain": as_rows(gain), "weights": as_rows(weights), "inputs": as_rows(inputs)}
    plant = Network(motion, field=shape.field, agents=1, inputs=inputs)
    times = radius, shape.size - len(motion)
    return _verified(matrix, wiring, shape, radius, times, plant=plant, **protocol)


def _design_average(wiring: Wiring, shape: Shape, budget: float) -> Design:
    """Return a verified design in which the agents reach the average of their starts.

    Args:
        wiring: The agents and the links that they may use.
        shape: The field and the size of the network; the agents must have dimension 1.
        budget: The seconds that the search for weights may take.

    Raises:
        NoDesignError: It is proved that no weights work.
        LimitError: The search did not finish.
    """
    if len(roots := _roots(wiring)) < shape.agents:
        raise NoDesignError(
            f"the group of agents {wiring.format_agents(roots)} hears nobody else, so it can never "
            "learn the average, in any field"
        )
    weights = average_weights(wiring, shape.field, budget)
    radius = _centre_and_radius(wiring)[1]
    times = radius, shape.agents - 1
    return _verified(weights, wiring, shape, radius, times, average=True, weights=as_rows(weights))


def _verified(
    matrix: Array,
    wiring: Wiring,
    shape: Shape,
    radius: int,
    times: tuple[int, int],
    average: bool = False,
    **details: Any,
) -> Design:
    """Return the `Design` of the network with this matrix, once an analysis has confirmed it.

    The network must synchronize within `times`, use only the links of `wiring`, and not send every
    state to 0; otherwise `CrossCheckError` is raised.

    Args:
        matrix: The network's N x N matrix, with the designed weights or gain in place.
        wiring: The agents and their links. The network takes its names and notes from it.
        shape: The field and the size of the network.
        radius: The fewest steps in which some agent reaches all others. The design is marked as
            `fastest` if it synchronizes in so many.
        times: The least and the greatest synchronization time that the design allows.
        average: Whether the agents must reach the average of their starts.
        **details: Further fields of the `Design`, such as `gain`.
    """
    network = Network(matrix, field=shape.field, agents=shape.agents, names=wiring.names)
    network = with_notes(network, (*wiring.notes, *network.notes))
    analysis = verify_design(network, times=times, hears=wiring.hears, average=average)
    fastest = analysis.synchronization_time == radius
    return Design(network, analysis, alive=True, nodes=wiring.nodes, fastest=fastest, **details)


def _centre_and_radius(wiring: Wiring) -> tuple[int, int]:
    """Return the first agent, from 0, that reaches all others soonest, and the steps that it needs.

    Raise `NoDesignError` if no agent reaches all others.
    """
    _roots(wiring)
    return Topology(wiring.hears)._centre


def _breadth_first_tree(wiring: Wiring, leader: int) -> tuple[Array, int]:
    """Return the parents and the depth of a breadth-first tree from agent `leader`, counted from 0.

    Entry i of the array of parents is the first agent that i hears and that is one step nearer to
    the leader; the leader's own entry means nothing. The depth is the most steps from the leader to
    any agent. Raise `NoDesignError` if some agent is not reached.
    """
    (depths,) = distances(wiring.hears, [leader])
    if np.isinf(depths).any():
        unreached = wiring.format_agents(np.flatnonzero(np.isinf(depths)).tolist())
        roots = _roots(wiring)
        raise NoDesignError(
            f"the leader {format_value(wiring.nodes[leader], 30)} never reaches the agents "
            f"{unreached}; only {wiring.format_agents(roots)} can lead, as with --leader "
            f"{roots[0] + 1} (in Python, leader={roots[0]})"
        )
    return (wiring.hears & (depths == depths[:, None] - 1)).argmax(axis=1), int(depths.max())


def _roots(wiring: Wiring) -> Sequence[int]:
    """Return the agents, from 0, whose state reaches all others along the links.

    If there are none, raise `NoDesignError`, whose `groups` are two groups of agents that each hear
    nobody outside.
    """
    first, *others = closed_groups(wiring.hears)
    if others:
        raise NoDesignError(
            f"the groups of agents {wiring.format_agents(first)} and "
            f"{wiring.format_agents(others[0])} can never hear each other, nor anyone else, so "
            "they could agree only by dying out",
            (first, others[0]),
        )
    return first
