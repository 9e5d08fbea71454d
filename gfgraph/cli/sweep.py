"""`gfgraph sweep`."""

from __future__ import annotations

import logging
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gfgraph.cli import options
from gfgraph.cli.random import Dimension, Kind, Seed
from gfgraph.core.errors import CrossCheckError, InputError

if TYPE_CHECKING:
    from gfgraph.sweeps import Sweep

Agents = Annotated[
    int | None,
    typer.Option("--agents", metavar="N", help="The number of agents, unless a topology sets it."),
]
All = Annotated[bool, typer.Option("--all", help="Take every network.")]
Samples = Annotated[
    str | None,
    typer.Option("--samples", metavar="K", help="Take K uniform samples, by default with seed 0."),
]
Topology = Annotated[
    str | None,
    typer.Option(
        "--topology", metavar="FILE", help="Only weights on these links: .edges, .graphml or .dot."
    ),
]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="J", help="Local workers; by default one for each core."),
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")
]
Out = Annotated[
    str | None,
    typer.Option("--out", metavar="DIR", help="Save finished chunks here, and resume from them."),
]
Plot = Annotated[
    str | None,
    typer.Option(
        "--plot", metavar="OUT", help="Draw the distributions as .pdf, .svg, .png or .tex."
    ),
]


def command(
    field: options.FieldSize,
    agents: Agents = None,
    dimension: Dimension = 1,
    every: All = False,
    samples: Samples = None,
    kind: Kind = "any",
    seed: Seed = None,
    topology: Topology = None,
    modulus: options.Modulus = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    out: Out = None,
    plot: Plot = None,
    as_json: options.Json = False,
) -> None:
    """Check every network of a size, or a sample of them, by both routes."""
    from gfgraph.core.numbers.integers import parse_integer
    from gfgraph.io.readers.topology_files import read_topology
    from gfgraph.sweeps import sweep

    if every == (samples is not None):
        raise InputError("give either --all or --samples K" + ", not both" * every)
    if plot is not None:
        _require_drawable(plot, out)
    if scheduler is not None:
        logging.disable(logging.ERROR)  # Dask logs tracebacks for faults that get a message here
    result = sweep(
        field=field,
        agents=agents,
        dimension=dimension,
        modulus=modulus,
        topology=None if topology is None else read_topology(topology, agents=agents),
        samples=None if samples is None else parse_integer(samples, "--samples"),
        kind=kind,
        seed=seed,
        jobs=jobs,
        scheduler=scheduler,
        out=out,
    )
    options.tell_notes(result.network(0))
    if as_json:
        options.print_json(result.to_dict())
    else:
        print(result, flush=True)
    if plot is not None:
        from gfgraph.plot.writers.sweep_output import write_sweep

        write_sweep(result, plot)
    _require_consistent(result, out)


def _require_drawable(plot: str, out: str | None) -> None:
    """Refuse a bad name now, not after hours of work."""
    from gfgraph.core.files import output_format
    from gfgraph.plot.writers.sweep_output import FORMATS

    output_format(plot, FORMATS)
    folder = Path(plot).parent
    if not folder.is_dir() and (out is None or folder != Path(out)):
        raise InputError(f"cannot write {plot}: there is no directory {folder}")


def _require_consistent(result: Sweep, out: str | None) -> None:
    from gfgraph.core.numbers.integers import counted
    from gfgraph.sweeps.store import write_cases

    if result.disagreements:
        if out is None:
            folder = Path(tempfile.mkdtemp(prefix="disagreements-", dir="."))
            write_cases(result.disagreements, folder)
        else:
            folder = Path(out, "disagreements")
        raise CrossCheckError(
            f"the two routes disagree on {counted(len(result.disagreements), 'network')}. "
            f"This is a bug. Each is a system file in {folder}"
        )
    if not result.consistent:
        raise CrossCheckError("a count misses the value that is known for it. This is a bug.")
