"""The command `gfgraph orbit`, which follows one start."""

from __future__ import annotations

from typing import Annotated

import typer

from gfgraph.cli import options
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS

Steps = Annotated[str | None, typer.Option("--steps", metavar="T", help="List x(0) to x(T).")]
Target = Annotated[
    str | None,
    typer.Option(
        "--to",
        metavar="STATE",
        help="Find the fewest steps to this state, and the inputs if the file has any.",
    ),
]
Latex = Annotated[bool, typer.Option("--latex", help="Print the orbit as a LaTeX table.")]
At = Annotated[
    str | None,
    typer.Option("--at", metavar="T", help="Jump to x(T), however large T is, like 2^128."),
]


@options.with_source
def command(
    source: options.Source,
    start: options.Start = None,
    target: Target = None,
    steps: Steps = None,
    at: At = None,
    modes: options.Modes = None,
    budget: options.Budget = DEFAULT_BUDGET_SECONDS,
    as_json: options.Json = False,
    latex: Latex = False,
) -> None:
    """Follow one start: its states, the cycle that it ends in, or its way to a target.

    This is `gfgraph orbit`. It prints the result of `gfgraph.orbit` as text, JSON or LaTeX. `start`
    and `target` are typed like "2,2,4", and `modes` like "1,2,2", counted from 1. `steps`, the last
    time to list, and `at`, one far time to show, are typed like "100" or "2^64". `budget` is in
    seconds. With a target, it ends by raising `typer.Exit`: with 0 if that is reached, 1 if it
    never is, and 3 if that is undecided. Bad input raises `InputError`.
    """
    from gfgraph.analysis import orbit
    from gfgraph.analysis.steering import Steering
    from gfgraph.core.numbers.integers import check_integer, parse_integer
    from gfgraph.present.orbit_text import orbit_lines
    from gfgraph.present.result_json import orbit_json
    from gfgraph.present.result_latex import orbit_latex

    options.check_one_format(as_json, latex)
    far_time = None if at is None else check_integer(parse_integer(at, "--at"), "--at")
    listed = None if steps is None else parse_integer(steps, "--steps")
    network = source.network()
    path = orbit(
        network,
        options.parse_state(start, network),
        to=options.parse_state(target, network),
        steps=0 if listed is None and far_time is not None else listed,
        modes=options.parse_mode_list(modes, network),
        budget=budget,
    )
    if not as_json:
        options.print_notes(network.notes, network, with_warnings=latex)
    if isinstance(path, Steering):
        if as_json:
            options.print_json(path.to_dict())
        else:
            options.print_lines([path.to_latex() if latex else str(path)])
        raise typer.Exit({True: 0, False: 1, None: 3}[path.reached])
    if as_json:
        options.print_json(orbit_json(path, far_time))
        return
    options.print_lines([orbit_latex(path, far_time)] if latex else orbit_lines(path, far_time))
