"""`gfgraph design`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gfgraph.cli import options
from gfgraph.cli.random import NoAgents, Ring
from gfgraph.core.errors import InputError, NoDesignError
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS

if TYPE_CHECKING:
    from gfgraph.build.designs import Design

File = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help="A system file with `inputs`, or a topology: .edges, .graphml or .dot."
    ),
]
Output = Annotated[
    str | None,
    typer.Option(
        "--output", "-o", metavar="OUT", help="The closed loop's file; needed unless --latex."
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
Inputs = Annotated[
    str | None,
    typer.Option(
        "--inputs", metavar="FILE", help="An agent's matrix B: find a protocol, with one gain K."
    ),
]
Leader = Annotated[
    str | None,
    typer.Option(
        "--leader", metavar="AGENT", help="The agent to follow: its number from 1, or its name."
    ),
]
Average = Annotated[
    bool, typer.Option("--average", help="Search for weights that reach the average of the starts.")
]
Budget = Annotated[
    float, typer.Option("--budget", metavar="SECONDS", help="The time for the search of --average.")
]
Latex = Annotated[bool, typer.Option("--latex", help="Print the design as LaTeX.")]


def command(
    file: File,
    output: Output = None,
    field: options.FieldSize = None,
    agents: options.Agents = None,
    dimension: Dimension = None,
    dynamics: Dynamics = None,
    inputs: Inputs = None,
    leader: Leader = None,
    average: Average = False,
    budget: Budget = DEFAULT_BUDGET_SECONDS,
    modulus: options.Modulus = None,
    values: options.Values = None,
    pick: options.Pick = None,
    as_json: options.Json = False,
    latex: Latex = False,
    ring: Ring = None,
    no_agents: NoAgents = False,
) -> None:
    """Find weights, a protocol or a feedback gain with which the agents synchronize."""
    from gfgraph.io import write
    from gfgraph.io.readers.topology_files import is_topology_file
    from gfgraph.present import designs

    options.check_one_format(as_json, latex)
    _check_output(output, latex, (file, dynamics, inputs))
    reading = {"field": field, "modulus": modulus, "pick": pick, "values": values}
    wishes = {"dynamics": dynamics, "inputs": inputs, "leader": leader, "average": average}
    try:
        if is_topology_file(file):
            design = _from_topology(file, agents, reading, wishes, dimension, budget)
        else:
            design = _from_plant(file, agents, reading, wishes, dimension)
    except NoDesignError as error:
        if as_json:
            options.print_json(designs.refusal_json(error))
        options.tell(f"gfgraph: no design exists: {error}")
        raise typer.Exit(1) from None
    if output is not None:
        write(design.network, output)
    if as_json:
        options.print_json(designs.design_json(design))
    else:
        options.print_lines(
            [designs.design_latex(design)] if latex else designs.design_lines(design)
        )


def _check_output(output: str | None, latex: bool, sources: tuple[str | None, ...]) -> None:
    from gfgraph.core.files import output_format

    if output is not None:
        output_format(output, ("toml", "json"))
        for source in sources:
            options.protect_input(source, output)
    elif not latex:
        raise InputError("give --output (-o), the file for the closed loop, such as -o loop.toml")


def _from_topology(
    file: str,
    agents: int | None,
    reading: dict[str, Any],
    wishes: dict[str, Any],
    dimension: int | None,
    budget: float,
) -> Design:
    from gfgraph.build.following import design_topology
    from gfgraph.core.numbers.field import make_field
    from gfgraph.io.readers.agent_files import read_dynamics, read_inputs
    from gfgraph.io.readers.topology_files import read_topology

    graph, given = read_topology(file, agents=agents), dict(wishes)
    if wishes["dynamics"] is not None:
        target = read_dynamics(wishes["dynamics"], wishes["inputs"], **reading)
        options.tell_notes(target, but="agents_assumed")
        field, given["dynamics"], told = target.field, target.matrix, target.notes
    elif reading["pick"] is not None or reading["values"] is not None:
        raise InputError("for a topology, --pick and --set concern the file of --dynamics")
    else:
        field, told = make_field(reading["field"], reading["modulus"]), ()
    if wishes["inputs"] is not None:
        given["inputs"], notes = read_inputs(wishes["inputs"], make_field(field))
        for note in notes:
            options.tell(note.message)
    if wishes["leader"] is not None:
        given["leader"] = _leader(wishes["leader"], graph)
    design = design_topology(graph, field=field, dimension=dimension, budget=budget, **given)
    for note in design.network.notes:
        if note not in told:
            options.tell(note.message)
    return design


def _leader(text: str, graph: Any) -> int | str:
    """As Python takes it."""
    from gfgraph.core.numbers.integers import shown

    if re.fullmatch("[0-9]{1,18}", text) and 1 <= int(text) <= len(graph):
        return int(text) - 1
    if text not in graph:
        raise InputError(
            f"--leader must be an agent from 1 to {len(graph)}, or the name of a node that is no "
            f"number, not {shown(text)}"
        )
    return text


def _from_plant(
    file: str,
    agents: int | None,
    reading: dict[str, Any],
    wishes: dict[str, Any],
    dimension: int | None,
) -> Design:
    from gfgraph.build.feedback import design_feedback

    for flag, value in wishes.items():
        if value not in (None, False):
            raise InputError(
                f"--{flag} is for a topology (.edges, .graphml or .dot); with feedback it is not "
                "supported"
            )
    plant = options.Source(file, agents=agents, **reading).network()
    if dimension not in (None, plant.agent_dimension):
        raise InputError(
            f"--dimension is {dimension}, but the agents of {file} have dimension "
            f"{plant.agent_dimension}; set their number with --agents"
        )
    options.tell_notes(plant)
    return design_feedback(plant)
