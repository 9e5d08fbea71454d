"""The command `gfgraph compare`, which says whether two transition graphs are isomorphic."""

from __future__ import annotations

import textwrap
from dataclasses import replace
from typing import Annotated

import typer

from gfgraph.cli import options
from gfgraph.core.errors import InputError
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS

Other = Annotated[
    str, typer.Argument(metavar="OTHER", help="The second system. The flags apply to both files.")
]


@options.with_source
def command(
    source: options.Source,
    other: Other,
    budget: options.Budget = DEFAULT_BUDGET_SECONDS,
    as_json: options.Json = False,
) -> None:
    """Say whether two systems have isomorphic transition graphs.

    This is `gfgraph compare`. `other` is the path of the second system, which is read with the
    flags of `source`. The answer is printed as text or JSON; if it is no, a difference is printed
    too, and `typer.Exit(1)` is raised. Each open-ended search may take `budget` seconds. Raises
    `InputError` for bad input or arbitrary switching, and `LimitError` if it cannot decide.
    """
    from gfgraph.analysis import analyze
    from gfgraph.analysis.isomorphism import are_isomorphic, check_comparable, find_difference
    from gfgraph.present.comparison import comparison_json, comparison_sentences

    if source.file == other == "-":
        raise InputError("standard input can hold only one of the two systems")
    networks = source.network(), replace(source, file=other).network()
    check_comparable(*networks)
    for network in networks:
        options.print_notes(network.notes, network, skip_code="agents_assumed")
    results = [analyze(network, budget=budget, attractors=0) for network in networks]
    difference = None if are_isomorphic(*results) else find_difference(*results)
    if as_json:
        options.print_json(comparison_json(results, difference))
    else:
        sentences = comparison_sentences(results, difference)
        options.print_lines(textwrap.fill(sentence, 88) for sentence in sentences)
    if difference is not None:
        raise typer.Exit(1)
