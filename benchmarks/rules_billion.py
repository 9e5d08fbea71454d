"""Rule 30 on 30 cells, whose longest cycle is in OEIS A334497."""

from __future__ import annotations

from collections.abc import Iterator

from benchmarks.harness import GFGRAPH, Row, best_process, require_same


def run() -> Iterator[Row]:
    command = [*GFGRAPH, "analyze", "rule:30:30", "--method", "graph", "--json"]
    ours = best_process(command, repeats=1)
    require_same("the longest cycle", max(map(int, ours.json()["cycles"])), 374_265)
    work = f"`rule:30:30` in {ours.seconds:.0f} s, peak memory"
    yield Row(work, ours.peak_bytes / 1e6, "the limit", 8_000, "at most", 1, "MB")
