"""`gfgraph design`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gfgraph.cli import options
from gfgraph.core.errors import InputError, NoDesignError

if TYPE_CHECKING:
    from gfgraph.build.designs import Design

File = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help="A system file with `inputs`, or a topology: .edges, .graphml or .dot."
    ),
]
Dimension = Annotated[
    int | None,
    typer.Option(
        "--dimension",
        metavar="M",
        help="For a topology, the coordinates of each agent; by default 1, or the size of F.",
    ),
]
Dynamics = Annotated[
    str | None,
    typer.Option(
        "--dynamics",
        metavar="FILE",
        help="For a topology, the matrix F that the agents follow; by default the identity.",
    ),
]

_METHODS = {"both": "both routes", "algebra": "the algebra"}


def command(
    file: File,
    output: options.Output,
    field: options.FieldSize = None,
    agents: options.Agents = None,
    dimension: Dimension = None,
    dynamics: Dynamics = None,
    modulus: options.Modulus = None,
    as_json: options.Json = False,
) -> None:
    """Find weights for a topology, or a feedback gain, with which the agents synchronize."""
    from gfgraph.core.files import output_format
    from gfgraph.io import write
    from gfgraph.io.readers.topology_files import is_topology_file
    from gfgraph.present.result_json import SCHEMA

    output_format(output, ("toml", "json"))
    for source in (file, dynamics):
        options.protect_input(source, output)
    make = _from_topology if is_topology_file(file) else _from_plant
    try:
        design = make(file, field, agents, modulus, dimension, dynamics)
    except NoDesignError as error:
        if as_json:
            groups = error.groups and [[agent + 1 for agent in group] for group in error.groups]
            options.print_json(
                {"schema": SCHEMA, "exists": False, "reason": str(error), "groups": groups}
            )
        options.tell(f"gfgraph: no design exists: {error}")
        raise typer.Exit(1) from None
    write(design.network, output)
    if as_json:
        options.print_json({"schema": SCHEMA, "exists": True, **_document(design)})
    else:
        options.print_lines(_lines(design))


def _from_topology(
    file: str,
    field: Any,
    agents: int | None,
    modulus: str | None,
    dimension: int | None,
    dynamics: str | None,
) -> Design:
    from gfgraph.build.following import design_topology
    from gfgraph.io.readers.topology_files import read_topology

    graph, motion = read_topology(file, agents=agents), None
    if dynamics is not None:
        target = options.load_network(dynamics, field, None, modulus, None)
        if target.kind != "linear":
            raise InputError(f"--dynamics needs one plain matrix, but {dynamics} is {target.kind}")
        for key in ("clusters", "inputs"):
            if getattr(target, key) is not None:
                raise InputError(f"--dynamics needs one plain matrix, but {dynamics} has `{key}`")
        field, modulus, motion = target.field, None, target.matrix
    design = design_topology(
        graph, field=field, dimension=dimension, dynamics=motion, modulus=modulus
    )
    options.tell_notes(design.network)
    return design


def _from_plant(
    file: str,
    field: Any,
    agents: int | None,
    modulus: str | None,
    dimension: int | None,
    dynamics: str | None,
) -> Design:
    from gfgraph.build.feedback import design_feedback

    if dynamics is not None:
        raise InputError("--dynamics is for a topology; with feedback it is not supported")
    plant = options.load_network(file, field, agents, modulus, None)
    if dimension not in (None, plant.agent_dimension):
        raise InputError(
            f"--dimension is {dimension}, but the agents of {file} have dimension "
            f"{plant.agent_dimension}; set their number with --agents"
        )
    options.tell_notes(plant)
    return design_feedback(plant)


def _document(design: Design) -> dict[str, Any]:
    analysis = design.analysis
    return {
        "gain": design.gain,
        "leader": None if design.leader is None else design.leader + 1,
        "nodes": design.nodes,
        "alive": design.alive,
        "synchronizes": analysis.synchronizes,
        "consensus": analysis.consensus,
        "synchronization_time": analysis.synchronization_time,
        "cyclic_dimension": analysis.cyclic_dimension,
        "method": analysis.method,
    }


def _lines(design: Design) -> Iterator[str]:
    from gfgraph.core.numbers.integers import shown
    from gfgraph.present import verdicts, wording

    analysis, nodes = design.analysis, design.nodes or ()
    yield verdicts.verdict_sentence(analysis)
    rivals = "design that stays alive" if design.alive else "design"
    yield f"{verdicts.agreement_sentence(analysis)} No {rivals} is faster."
    if design.alive:
        yield f"The common motion stays alive, with dim C_A = {analysis.cyclic_dimension}."
    else:
        yield "All agents go to 0: no synchronizing gain keeps a common motion alive."
    if design.gain is not None:
        yield f"K = {wording.matrix_text(design.gain)}"
    if design.leader is not None:
        yield f"All follow agent {design.leader + 1}."
    if nodes != tuple(range(1, len(nodes) + 1)):
        names = wording.elided((shown(node, 30) for node in nodes), len(nodes), 12)
        yield f"Agents 1 to {len(nodes)} are the nodes {names}."
    yield f"Verified by {_METHODS[analysis.method]}."
