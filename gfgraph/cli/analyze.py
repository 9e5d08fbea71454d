"""The command `gfgraph analyze`, which prints the verdict and the shape of the graph."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from gfgraph.cli import options
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS

if TYPE_CHECKING:
    from gfgraph.analysis import Analysis

Expect = Annotated[
    Literal["sync", "consensus"] | None,
    typer.Option(
        "--expect",
        help="Exit with code 1 unless the network synchronizes (sync) or reaches consensus.",
    ),
]
Attractors = Annotated[
    int | None,
    typer.Option(
        "--attractors",
        metavar="K",
        help="List up to K cycles with their basins; by default 20 for a nonlinear map.",
    ),
]
Latex = Annotated[
    bool, typer.Option("--latex", help="Print the derivation as LaTeX, to paste into a paper.")
]
Certificate = Annotated[
    bool,
    typer.Option(
        "--certificate", help="With --json, add the system and a proof that a referee can check."
    ),
]


@options.with_source
def command(
    source: options.Source,
    method: options.Method = "auto",
    expect: Expect = None,
    max_memory: options.MaxMemory = None,
    budget: options.Budget = DEFAULT_BUDGET_SECONDS,
    attractors: Attractors = None,
    as_json: options.Json = False,
    latex: Latex = False,
    certificate: Certificate = False,
) -> None:
    """Find the cycles and transients, and decide synchronization and consensus.

    This is `gfgraph analyze`. It prints the analysis of the system in `source` as text, JSON or
    LaTeX. `method`, `budget` (seconds) and `attractors` are as for `gfgraph.analyze`, and
    `max_memory` is text such as "12GB". `certificate` adds the system and a proof to the JSON.
    `expect` is "sync" or "consensus": if that fails, `typer.Exit(1)` is raised after printing, and
    if it is undecided, `LimitError`. Bad input or conflicting flags raise `InputError`.
    """
    from gfgraph.analysis import analyze
    from gfgraph.analysis.quantities import QUANTITIES
    from gfgraph.models import model_of

    options.check_one_format(as_json, latex)
    if certificate and not as_json:
        raise InputError("--certificate adds to the JSON, so it needs --json")
    if certificate and method == "graph":
        raise InputError("the algebra finds the certificate, so it cannot go with --method graph")
    memory = options.parse_memory(max_memory)
    network = source.network()
    name = {"sync": "synchronizes"}.get(expect or "", expect)
    if name and not QUANTITIES[name].applies(model_of(network)):
        advice = "give --agents in place of --no-agents" if source.no_agents else "give --agents"
        raise InputError(f"--expect {expect} has no meaning here: the map has no agents; {advice}")
    options.print_notes(
        network.notes, network, skip_code="agents_assumed", with_warnings=as_json or latex
    )
    result = analyze(
        network, method=method, max_memory=memory, budget=budget, attractors=attractors
    )
    if certificate:
        options.print_json(_with_certificate(result))
    elif as_json:
        options.print_json(result.to_dict())
    elif latex:
        print(result.to_latex())
    else:
        from gfgraph.present.result_text import analysis_lines

        options.print_lines(analysis_lines(result))
    verdict = True if name is None else getattr(result, name)
    if verdict is None:
        raise LimitError(f"--expect {expect} is undecided: {result.why_not(str(name))}")
    if not verdict:
        options.print_to_stderr(f"gfgraph: --expect {expect} is not met")
        raise typer.Exit(1)


def _with_certificate(result: Analysis) -> dict[str, Any]:
    """Return `result.to_dict()` with two more keys, so that a referee can check it by stepping.

    `system` holds the contents of the system's file, as a dictionary. `certificate` lists objects
    with a `start` v and a `polynomial` g, highest degree first, such that g(A) v = 0. If the result
    has no certificate, that key holds None, and `not_computed` gives the reason.
    """
    from gfgraph.io.writers.writing import system_file_keys

    document, chains = result.to_dict(), result.certificate
    if chains is None:
        none = "only one matrix or periodic switching, over a field, has a certificate"
        document["not_computed"]["certificate"] = result.why_not("certificate") or none
    system = json.dumps(system_file_keys(result.model), default=lambda array: array.tolist())
    return document | {
        "system": json.loads(system),
        "certificate": chains and [{"start": start, "polynomial": g} for start, g in chains],
    }
