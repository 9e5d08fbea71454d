"""The command `gfgraph design` finds weights, a protocol or a feedback gain."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gfgraph.cli import options
from gfgraph.cli.random import NoAgents, Ring
from gfgraph.core.errors import InputError, NoDesignError
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS

if TYPE_CHECKING:
    from gfgraph.build.designs import Design
    from gfgraph.core.results import Note

File = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help="A system file with `inputs`, or a topology: .edges, .graphml or .dot."
    ),
]
Output = Annotated[
    str | None,
    typer.Option(
        "--output",
        "-o",
        metavar="OUT",
        help="The file for the designed network; needed unless --latex.",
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
KeepWeights = Annotated[
    bool,
    typer.Option("--keep-weights", help="Search for a protocol's gain K, for the file's weights."),
]
Budget = Annotated[
    float,
    typer.Option(
        "--budget", metavar="SECONDS", help="The time for --average or --keep-weights to search."
    ),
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
    keep_weights: KeepWeights = False,
    budget: Budget = DEFAULT_BUDGET_SECONDS,
    modulus: options.Modulus = None,
    values: options.Values = None,
    pick: options.Pick = None,
    as_json: options.Json = False,
    latex: Latex = False,
    ring: Ring = None,
    no_agents: NoAgents = False,
) -> None:
    """Find weights, a protocol or a feedback gain with which the agents synchronize.

    This is `gfgraph design`. If `file` is a graph (.edges, .graphml or .dot), the options are those
    of `design_topology`, but `dynamics` and `inputs` are paths, and `leader` is a name or a number
    from 1. Otherwise `file` is a system with inputs, for `design_feedback`. The design is printed,
    and its network is written to `output`, a .toml or .json path that only `latex` makes optional.
    `ring` and `no_agents` exist only for Typer to refuse. Raises `typer.Exit(1)` if no design
    exists, `InputError` for bad input, and `LimitError` if a search outlasts `budget` seconds.
    """
    from gfgraph.io import write
    from gfgraph.io.readers.topology_files import is_topology_file
    from gfgraph.present.designs import design_json, design_latex, design_lines

    options.check_one_format(as_json, latex)
    _check_output(output, latex, (file, dynamics, inputs))
    source = options.Source(file, field, agents, modulus, pick, values=values)
    flags = {"dynamics": dynamics, "inputs": inputs, "leader": leader, "average": average}
    flags["keep_weights"] = keep_weights
    if is_topology_file(file):
        solve, notes = _read_topology_problem(source, flags, dimension, budget)
    else:
        solve, notes = _read_feedback_problem(source, flags, dimension)
    design = _solve_or_exit(solve, notes, as_json)
    unseen = [note for note in design.notes if note.warning or note not in notes]
    options.print_notes(unseen, with_warnings=as_json or latex)
    if output is not None:
        write(design.network, output)
    if as_json:
        options.print_json(design_json(design))
    elif latex:
        options.print_lines([design_latex(design)])
    else:
        options.print_lines([*design_lines(design), f"The designed network is in {output}."])


def _solve_or_exit(solve: Callable[[], Design], notes: list[Note], as_json: bool) -> Design:
    """Return the design that `solve` finds; if none exists, say why and raise `typer.Exit(1)`.

    Args:
        solve: Searches for the design, or raises `NoDesignError`.
        notes: The notes on how the input files were read. The warnings among them are added to the
            design's notes, or printed if there is no design. The others are printed on standard
            error before the search.
        as_json: Whether the reason that there is no design also goes to standard output as JSON.
    """
    from gfgraph.models.network import with_notes
    from gfgraph.present.designs import refusal_json
    from gfgraph.present.notes import notes_json

    options.print_notes(notes, with_warnings=False)
    warnings = [note for note in dict.fromkeys(notes) if note.warning]
    try:
        design = solve()
    except NoDesignError as error:
        if as_json:
            options.print_json(refusal_json(error) | {"notes": notes_json(warnings)})
        options.print_to_stderr(f"gfgraph: no design exists: {error}")
        options.print_notes(warnings)
        raise typer.Exit(1) from None
    merged = dict.fromkeys([*warnings, *design.notes])
    return replace(design, network=with_notes(design.network, merged))


def _check_output(output: str | None, latex: bool, sources: tuple[str | None, ...]) -> None:
    """Raise `InputError` unless the path given with --output can take the designed network.

    It must end in .toml or .json and be none of the input paths in `sources`, where None stands for
    a file that was not given. `output` may be None only if `latex` is set.
    """
    from gfgraph.core.files import output_format

    if output is not None:
        output_format(output, ("toml", "json"))
        for source in sources:
            options.protect_input(source, output)
    elif not latex:
        raise InputError("give --output (-o), the file for the closed loop, such as -o loop.toml")


def _read_topology_problem(
    source: options.Source, flags: dict[str, Any], dimension: int | None, budget: float
) -> tuple[Callable[[], Design], list[Note]]:
    """Read the files for a design on a communication graph, without searching for it yet.

    Args:
        source: Its `file` holds the graph, on `agents` agents if that is given. Its `field` and
            `modulus` name the field, which the file of --dynamics may also state. Its `pick` and
            `values` apply to that file alone.
        flags: Must have the keys `dynamics` and `inputs` (paths or None), `leader` (a name or a
            number from 1 as text, or None), and `average` and `keep_weights` (Booleans).
        dimension: The coordinates of each agent; None takes them from the matrices, or else 1.
        budget: The seconds that a search may take.

    Returns:
        A function that calls `design_topology` with all this, and the notes on reading the files.

    Raises:
        InputError: A file or the field cannot be read, --leader names no agent, or --pick or --set
            is given without --dynamics.
    """
    from gfgraph.build.topology_design import design_topology
    from gfgraph.core.numbers.field import make_field
    from gfgraph.io.readers.agent_files import read_dynamics, read_inputs
    from gfgraph.io.readers.topology_files import read_topology

    graph, given = read_topology(source.file, agents=source.agents), dict(flags)
    notes = list(graph.graph.get("notes", ()))
    if flags["dynamics"] is not None:
        reading = {key: getattr(source, key) for key in ("field", "modulus", "pick", "values")}
        agent = read_dynamics(flags["dynamics"], flags["inputs"], **reading)
        notes += [note for note in agent.notes if note.code != "agents_assumed"]
        field, given["dynamics"] = make_field(agent.field), agent.matrix
    elif source.pick is not None or source.values is not None:
        raise InputError("for a topology, --pick and --set concern the file of --dynamics")
    else:
        field = make_field(source.field, source.modulus)
    if flags["inputs"] is not None:
        given["inputs"], input_notes = read_inputs(flags["inputs"], field)
        notes += input_notes
    if flags["leader"] is not None:
        given["leader"] = _parse_leader(flags["leader"], graph)
    solve = partial(design_topology, graph, field=field, dimension=dimension, budget=budget)
    return partial(solve, **given), notes


def _parse_leader(text: str, graph: Any) -> int | str:
    """Return the text of --leader as `design_topology` takes it, or raise `InputError`.

    A number from 1 to the count of nodes of the NetworkX `graph` becomes an index from 0, even if a
    node has that name. Any other text must be the name of a node, and is returned as it is.
    """
    from gfgraph.core.numbers.integers import format_value

    if re.fullmatch("[0-9]{1,18}", text) and 1 <= int(text) <= len(graph):
        return int(text) - 1
    if text not in graph:
        raise InputError(
            f"--leader must be an agent from 1 to {len(graph)}, or the name of a node that is no "
            f"number, not {format_value(text)}"
        )
    return text


def _read_feedback_problem(
    source: options.Source, flags: dict[str, Any], dimension: int | None
) -> tuple[Callable[[], Design], list[Note]]:
    """Read the system file for a feedback design.

    Args:
        source: The file that holds A and B, with the flags that say how to read it.
        flags: The flags that only a topology takes, by name. Any that is set is refused.
        dimension: The value of --dimension, which must match the file unless it is None.

    Returns:
        A function that finds the design, and the notes on how the file was read.

    Raises:
        InputError: One of `flags` is set, the file cannot be read, or `dimension` does not match
            it.
    """
    from gfgraph.build.feedback import design_feedback
    from gfgraph.models import model_of

    for flag, value in flags.items():
        if value not in (None, False):
            raise InputError(
                f"--{flag.replace('_', '-')} is for a topology (.edges, .graphml or .dot); with "
                "feedback it is not supported"
            )
    plant = source.network()
    if dimension not in (None, plant.agent_dimension):
        raise InputError(
            f"--dimension is {dimension}, but the agents of {source.file} have dimension "
            f"{plant.agent_dimension}; set their number with --agents"
        )
    is_in_doubt = model_of(plant).could_have_other_agents
    notes = [note for note in plant.notes if is_in_doubt or note.code != "agents_assumed"]
    return partial(design_feedback, plant), notes
