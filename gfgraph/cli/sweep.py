"""The command `gfgraph sweep` analyzes a whole family of networks, for one size or several."""

from __future__ import annotations

import logging
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gfgraph.cli import options
from gfgraph.cli.random import Population, Seed
from gfgraph.core.errors import CrossCheckError, InputError

if TYPE_CHECKING:
    from gfgraph.sweeps import Sweep
    from gfgraph.sweeps.parameter_table import ParameterTable

File = Annotated[
    str | None,
    typer.Argument(
        metavar="[FILE]", help="A system file or rules with parameters, to try all their values."
    ),
]
Fields = Annotated[
    str | None,
    typer.Option(
        "--field", metavar="Q", help="A field such as 5 or 3^2, a list, or a range 2..43."
    ),
]
Agents = Annotated[
    str | None,
    typer.Option("--agents", metavar="N", help="The number of agents, a list 2,3 or a range 2..4."),
]
Dimensions = Annotated[
    str | None,
    typer.Option("--dimension", metavar="M", help="The coordinates of an agent; by default 1."),
]
Ring = Annotated[
    str | None,
    typer.Option("--ring", metavar="N", help="With FILE, the integers mod N in place of a field."),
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
Claim = Annotated[
    str | None,
    typer.Option(
        "--claim", metavar="EXPR", help="Test this, like 'not synchronizes or period < q'."
    ),
]
Thorough = Annotated[
    bool, typer.Option("--thorough", help="Run all checks of analyze on every network; slow.")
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
        "--plot",
        metavar="OUT",
        help="Draw the distributions, or the plane of two parameters, as .pdf, .svg, .png or .tex.",
    ),
]
Listing = Annotated[
    bool, typer.Option("--list", help="List the networks that reach consensus without dying out.")
]
Latex = Annotated[bool, typer.Option("--latex", help="Print the counts as a LaTeX table.")]


def command(
    file: File = None,
    field: Fields = None,
    agents: Agents = None,
    dimension: Dimensions = None,
    every: All = False,
    samples: Samples = None,
    kind: Population = "any",
    seed: Seed = None,
    topology: Topology = None,
    modulus: options.Modulus = None,
    ring: Ring = None,
    values: options.Values = None,
    claim: Claim = None,
    thorough: Thorough = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    out: Out = None,
    plot: Plot = None,
    listing: Listing = False,
    as_json: options.Json = False,
    latex: Latex = False,
) -> None:
    """Check all networks of a size, samples, or all values of parameters.

    This is `gfgraph sweep`, which prints counts as text, JSON or LaTeX. Without `file`, it takes
    either `every` matrix of a size, or so many random `samples` of the `kind`. With `file`, it
    takes each value of that system's parameters. `field`, `agents` and `dimension` are text, each
    one value, a list like "2,3" or a range like "2..4", and each size gets its own sweep.
    `topology` and `plot` are paths, and `out` is a directory to save to and resume from.

    Raises `typer.Exit(1)` after printing a counterexample to the expression `claim`, `InputError`
    for bad input, and `CrossCheckError` if enumeration and algebra disagree.
    """
    from gfgraph.core.numbers.integers import parse_integer
    from gfgraph.io import read
    from gfgraph.io.readers.topology_files import read_topology
    from gfgraph.sweeps import size_ranges
    from gfgraph.sweeps.executors import ChunkExecutor
    from gfgraph.sweeps.family import BaseFamily, make_family
    from gfgraph.sweeps.parameter_table import gets_table, sweep_table
    from gfgraph.sweeps.parameters import make_parameter_family, reject_matrix_family_options
    from gfgraph.sweeps.run import plan_sweep, run_sweep

    options.check_one_format(as_json, latex)
    several = any(map(size_ranges.is_list_or_range, (field, agents, dimension)))
    families: list[BaseFamily] = []
    if file is None:
        _check_flags_without_file(ring, values, every, samples)
        for q, n, m in size_ranges.parse_sizes(field, agents, dimension):
            families.append(
                make_family(
                    field=q,
                    agents=n,
                    dimension=1 if m is None else m,
                    modulus=modulus,
                    topology=None if topology is None else read_topology(topology, agents=n),
                    samples=None if samples is None else parse_integer(samples, "--samples"),
                    kind=kind,
                    seed=seed,
                )
            )
        networks = [family.network(0) for family in families]
    else:
        if several and file == "-":
            raise InputError("each size reads the file afresh; give its name in place of -")
        networks = [
            read(file, field=q, agents=n, modulus=modulus, ring=ring, values=values or {})
            for q, n, _ in size_ranges.parse_sizes(field, agents, None)
        ]
        choices = {"topology": topology, "samples": samples, "seed": seed, "list": listing or None}
        if gets_table(networks[0]):
            reject_matrix_family_options(dimension=dimension, kind=kind, **choices)
            unsupported = {"claim": claim, "scheduler": scheduler, "out": out, "plot": plot}
            tables = [sweep_table(network, thorough, **unsupported) for network in networks]
            options.print_notes(networks[0].notes, with_warnings=as_json or latex)
            _print_tables(tables, several, as_json, latex)
            return
        families += map(make_parameter_family, networks)
        reject_matrix_family_options(dimension=dimension, kind=kind, **choices)
    plans = [plan_sweep(family, claim, thorough) for family in size_ranges.smallest_first(families)]
    if plot is not None:
        options.protect_input(file, plot)
        _check_plot_path(plot, out, len(families) > 1 and not all(f.has_plane for f in families))
    if scheduler is not None:
        logging.disable(logging.ERROR)  # Dask logs tracebacks for faults that get a message here
    executor = ChunkExecutor(jobs, None, scheduler)
    results, folders = [], []
    for number, plan in enumerate(plans, 1):
        folders.append(size_ranges.size_directory(plan.family, out) if several and out else out)
        label = f"Sweep {number} of {len(plans)}" if several else "Sweep"
        results.append(run_sweep(plan, executor, folders[-1], label=label))
    notes = [note for each in networks for note in each.notes]
    options.print_notes(notes, families[0].network(0), with_warnings=False)
    if as_json or latex:
        options.print_notes([note for result in results for note in result.notes])
    _print_results(results, several, as_json, latex)
    if listing:
        _list_nontrivial(results, to_stderr=as_json or latex)
    if plot is not None:
        _save_plot(results, plot)
    for result, folder in zip(results, folders, strict=True):
        _require_consistent(result, folder)
    _exit_on_counterexample(results, to_stderr=as_json or latex)


def _check_flags_without_file(
    ring: str | None, values: str | None, every: bool, samples: str | None
) -> None:
    """Raise `InputError` unless --ring, --set, --all and --samples suit a sweep without FILE.

    `ring` and `values` (--set) must be None, and exactly one of `every` (--all) and `samples` must
    be given.
    """
    if ring is not None:
        raise InputError(
            "`sweep` does not support --ring without a FILE: it counts and draws all the "
            "matrices of a size only over a field; give --field in its place"
        )
    if values is not None:
        raise InputError("--set needs a FILE whose variables it can hold")
    if every == (samples is not None):
        advice = "give either --all or --samples K"
        raise InputError(f"{advice}, not both" if every else advice)


def _print_tables(tables: list[ParameterTable], several: bool, as_json: bool, latex: bool) -> None:
    """Print tables of results by parameter value on standard output: as JSON, LaTeX or else text.

    There is one table for each size that was swept. `several` says that the user gave a list or
    range of sizes. The JSON then lists the tables under the key `sweeps`, and is otherwise that of
    the first table.
    """
    from gfgraph.present.result_json import SCHEMA

    if as_json:
        found = [table.to_dict() for table in tables]
        options.print_json({"schema": SCHEMA, "sweeps": found} if several else found[0])
    else:
        print("\n\n".join(table.to_latex() if latex else str(table) for table in tables))


def _list_nontrivial(results: list[Sweep], to_stderr: bool) -> None:
    """Print for each sweep the networks that reach consensus without sending every state to 0.

    A heading gives their count. Then the first 1,000 each get a line with their index in the sweep
    and their matrix. It all goes to standard error if `to_stderr`, and else to standard output.
    """
    import numpy as np

    show = options.print_to_stderr if to_stderr else print
    for result in results:
        numbers, count = result.nontrivial or (), result.consensus - (result.dying_out or 0)
        show(f"\n{result.description}: {count:,} reach consensus without dying out")
        for number in numbers:
            rows = np.asarray(result.network(number).matrix).tolist()
            show(f"  {number:>8}  [{'; '.join(' '.join(map(str, row)) for row in rows)}]")
        if count > len(numbers):
            show(f"  These are the first {len(numbers):,}; --out saves a row for every network.")


def _print_results(results: list[Sweep], several: bool, as_json: bool, latex: bool) -> None:
    """Print the sweeps on standard output: as JSON, as a LaTeX table, or else as text.

    There is one result for each size. `several` says that the user gave a list or range of sizes,
    which gets the format for many even if it held only one.
    """
    from gfgraph.present.result_json import SCHEMA
    from gfgraph.present.sweep_latex import sweeps_latex
    from gfgraph.present.sweep_text import sizes_lines

    if as_json:
        found = [result.to_dict() for result in results]
        options.print_json({"schema": SCHEMA, "sweeps": found} if several else found[0])
    elif latex:
        options.print_lines([sweeps_latex(results)])
    else:
        options.print_lines(sizes_lines(results) if several else [str(results[0])])


def _save_plot(results: list[Sweep], plot: str) -> None:
    """Draw one or more sweeps into the file `plot`, whose extension gives the format.

    A sweep of two parameters, each with at most 512 values, is drawn as a grid of the verdict at
    each pair of values. Any other is drawn as its distributions, and must be the only result.
    """
    from gfgraph.plot import save
    from gfgraph.plot.views.parameter_plane import ParameterPlanes

    if len(results) > 1:
        save(ParameterPlanes(results), plot, width="double")
    else:
        save(results[0], plot, width="column" if results[0].plane else "double")


def _check_plot_path(plot: str, out: str | None, needs_many_figures: bool) -> None:
    """Raise `InputError` now, and not after hours of work, if --plot cannot be carried out.

    Args:
        plot: The path of the figure. It must end in .pdf, .svg, .png, .eps, .gif or .tex, and its
            directory must exist or be `out`.
        out: The directory of --out, which the sweep will create; None if it was not given.
        needs_many_figures: Whether there are several sweeps that cannot share a figure, which is
            always refused.
    """
    from gfgraph.core.files import output_format
    from gfgraph.plot.option_types import PICTURES

    if needs_many_figures:
        raise InputError(
            "--plot draws the distributions of one size; several need two parameters and q ≤ 512"
        )
    output_format(plot, PICTURES)
    folder = Path(plot).parent
    if not folder.is_dir() and (out is None or folder != Path(out)):
        raise InputError(f"cannot write {plot}: there is no directory {folder}")


def _require_consistent(result: Sweep, out: str | None) -> None:
    """Raise `CrossCheckError` if enumeration and algebra disagreed on some network of a sweep.

    The message names a directory with a system file for each such network. That lies in `out`,
    where the sweep was saved; if `out` is None, it is written now, in the working directory. The
    error is also raised if a total, such as that of the networks that synchronize, differs from
    what a formula or the kind of sample demands.
    """
    from gfgraph.core.numbers.integers import pluralize
    from gfgraph.sweeps.store import write_cases

    if result.disagreements:
        if out is None:
            folder = Path(tempfile.mkdtemp(prefix="disagreements-", dir="."))
            write_cases(result.disagreements, folder)
        else:
            folder = Path(out, "disagreements")
        raise CrossCheckError(
            f"the two routes disagree on {pluralize(len(result.disagreements), 'network')}. "
            f"This is a bug. Each is a system file in {folder}"
        )
    if not result.consistent:
        raise CrossCheckError("a count misses the value that is known for it. This is a bug.")


def _exit_on_counterexample(results: list[Sweep], to_stderr: bool) -> None:
    """If a sweep refuted the user's --claim, print a counterexample and raise `typer.Exit(1)`.

    It comes from the first of `results` that has any, so list the smallest size first. The one with
    the fewest nonzero entries is printed as a system file: on standard error if `to_stderr`, and
    else on standard output. Without a counterexample, nothing happens.
    """
    from gfgraph.io import system_text
    from gfgraph.present.sweep_text import counterexample_heading

    for result in results:
        if result.sparsest is not None:
            heading = counterexample_heading(result.scope)
            text = system_text(result.sparsest.network)
            (options.print_to_stderr if to_stderr else print)(f"\n{heading}\n{text}".rstrip())
            raise typer.Exit(1)
