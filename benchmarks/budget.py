"""Whole runs with `--budget 0`, on systems whose searches would take minutes."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import GFGRAPH, Row, best_process

_TWO_MODES = 'field = 3\nmodes = ["2 2; 2 2", "1 0; 1 0"]\n'
_GENES = [f"g{number}" for number in range(300)]
_SYSTEMS = {
    "Arbitrary switching with a delay of 2,400": (
        "system.toml",
        f"{_TWO_MODES}delays = [[0, 2400], [1, 0]]\n",
    ),
    "A delay of 490 under a sequence of 90 modes": (
        "system.toml",
        f"{_TWO_MODES}delays = [[0, 490], [1, 0]]\nswitching = {[1, 1, 2] * 29 + [1, 2, 2]}\n",
    ),
    "300 genes, each the majority of all": (
        "genes.bnet",
        "".join(f"{gene}, maj({', '.join(_GENES)})\n" for gene in _GENES),
    ),
}


def run() -> Iterator[Row]:
    """Time each system until it is answered, or refused with exit code 3."""
    unit = best_process([*GFGRAPH, "analyze", "example:paper-1"], 5).seconds
    for work, (name, text) in _SYSTEMS.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, name)
            path.write_text(text, encoding="utf-8")
            done = best_process([*GFGRAPH, "analyze", str(path), "--budget", "0"], codes=(0, 3))
        yield Row(work, done.seconds, "`analyze example:paper-1`", unit, target=10)
