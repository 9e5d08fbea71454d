"""All 120 million networks of three sizes, on every core, against the closed form."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import Row, best_time, require_same
from gfgraph.sweeps import sweep


def run() -> Iterator[Row]:
    for q, n, m in ((2, 5, 1), (3, 4, 1), (3, 2, 2)):
        seconds, result = best_time(partial(sweep, field=q, agents=n, dimension=m), repeats=1)
        require_same("disagreements", len(result.disagreements), 0)
        for name, counted, expected in result.checks:
            require_same(f"{name} networks, by the closed form", counted, expected)
        yield Row(f"all {result.systems:,} of ({q}, {n}, {m})", seconds, "two minutes", 120)
