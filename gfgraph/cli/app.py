"""The Typer application, which has one module of this package for each command."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from gfgraph.cli.meter import ProgressMeter
from gfgraph.core.progress import reporting_to

COMMANDS = ("analyze", "orbit", "draw", "report", "export", "compare", "random", "design", "sweep")

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _name in COMMANDS:
    _command = import_module(f"gfgraph.cli.{_name}").command
    _summary = (_command.__doc__ or "").partition("\n")[0]  # the rest is for programmers
    app.command(_name, help=_summary, short_help=_summary)(_command)


def _print_version(asked: bool) -> None:
    """Print the version and end the program, if `--version` was `asked` for.

    It ends the program by raising `typer.Exit`, with code 0. Otherwise it does nothing.
    """
    if asked:
        from gfgraph import __version__

        print(f"gfgraph {__version__}")
        raise typer.Exit


@app.callback()
def _gfgraph(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Study any finite dynamical system: its cycles, its transients, and whether agents agree.

    It may be a linear network x(t+1) = A x(t) over a finite field or the integers mod n, a gene
    network, an automaton, a shift register, or any map given by rules or by a table.

    Try: gfgraph analyze example:paper-1
    """


def run(arguments: Sequence[str] | None) -> None:
    """Run one command, showing its progress on standard error. It ends by raising `SystemExit`.

    `arguments` are the words after the program's name, or None for those of `sys.argv`. If the
    reader of the output has gone, it raises `BrokenPipeError` instead. The command's own errors
    pass through to the caller.
    """
    with ProgressMeter() as meter, reporting_to(meter.task):
        try:
            app(args=arguments, prog_name="gfgraph")
        except SystemExit as stop:
            # Typer gives a closed pipe exit code 1, which here would be a statement on the network.
            if isinstance(stop.__context__, BrokenPipeError):
                raise stop.__context__ from None
            raise
