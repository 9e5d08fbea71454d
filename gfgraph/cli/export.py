"""The command `gfgraph export`, which writes the transition graph for other programs."""

from __future__ import annotations

from typing import Annotated

import typer

from gfgraph.cli import options
from gfgraph.core.errors import InputError

Basin = Annotated[
    str | None, typer.Option("--basin", metavar="STATE", help="Only the basin of this state.")
]
Around = Annotated[
    list[str] | None,
    typer.Option("--around", metavar="STATE", help="Only states near this one; may be repeated."),
]
Radius = Annotated[
    int | None,
    typer.Option("--radius", metavar="R", help="With --around, the most edges away; by default 1."),
]


@options.with_source
def command(
    source: options.Source,
    output: options.Output,
    basin: Basin = None,
    around: Around = None,
    radius: Radius = None,
    max_memory: options.MaxMemory = None,
) -> None:
    """Write the transition graph as .graphml, .gexf, .dot, .csv or .npz.

    This is `gfgraph export`. The extension of the path `output` gives the format. `basin`, a state
    typed like "2,2,4", keeps only the states that end in the same cycle. `around` keeps those
    within `radius` edges (by default 1) of its states. `max_memory` is text such as "12GB". Raises
    `InputError` for bad input, and `LimitError` if the graph is too large.
    """
    from gfgraph.io.writers.exporting import export, export_format
    from gfgraph.models import model_of
    from gfgraph.models.markov_chain import ModeChain

    export_format(output)
    if radius is not None and not around:
        raise InputError("--radius needs --around, the state to measure from")
    options.protect_input(source.file, output)
    network = source.network()
    export(
        network,
        output,
        basin=options.parse_state(basin, network),
        around=[options.parse_state(text, network) or [] for text in around] if around else None,
        radius=1 if radius is None else radius,
        max_memory=options.parse_memory(max_memory),
    )
    options.print_notes(network.notes, network)
    model = model_of(network)
    if model.branching and (caution := ModeChain(model).caution):
        options.print_to_stderr(caution)
    part = "the basin" if basin else "the neighbourhood" if around else "the transition graph"
    print(f"Wrote {part} to {output}.")
