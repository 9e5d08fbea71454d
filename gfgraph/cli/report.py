"""The command `gfgraph report`, which writes the HTML page."""

from __future__ import annotations

from gfgraph.cli import options
from gfgraph.cli.analyze import Attractors
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS


@options.with_source
def command(
    source: options.Source,
    output: options.Output,
    start: options.Start = None,
    modes: options.Modes = None,
    method: options.Method = "auto",
    max_memory: options.MaxMemory = None,
    budget: options.Budget = DEFAULT_BUDGET_SECONDS,
    attractors: Attractors = None,
) -> None:
    """Write one HTML page to explore: verdict, graph, derivation, checks and figures.

    This is `gfgraph report`. It analyses the system in `source`, writes the page to the path
    `output`, and prints the verdict. `start`, typed like "2,2,4", and `modes`, like "1,2,2" and
    counted from 1, choose the orbit that is shown. `method`, `budget` (seconds) and `attractors`
    are as for `gfgraph.analyze`, and `max_memory` is text such as "12GB". Bad input raises
    `InputError`.
    """
    from gfgraph.analysis import analyze
    from gfgraph.present.verdicts import verdict_sentence
    from gfgraph.report import require_html, write_report

    require_html(output)
    memory = options.parse_memory(max_memory)
    options.protect_input(source.file, output)
    network = source.network()
    state, sequence = options.parse_state(start, network), options.parse_mode_list(modes, network)
    result = analyze(
        network, method=method, max_memory=memory, budget=budget, attractors=attractors
    )
    write_report(result, output, start=state, modes=sequence, budget=budget)
    options.print_notes(result.notes, network)
    print(f"{verdict_sentence(result)} The report is in {output}.")
