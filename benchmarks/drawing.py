"""`gfgraph draw` as a whole process, against the least that any Matplotlib figure costs."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.harness import GFGRAPH, Row, best_process

_EMPTY_FIGURE = "import sys, matplotlib.pyplot as plt; plt.figure().savefig(sys.argv[1])"


def run() -> Iterator[Row]:
    peer = "pyplot, an empty figure"
    with tempfile.TemporaryDirectory() as folder:
        for extension in ("pdf", "svg", "png"):
            path = str(Path(folder, f"figure.{extension}"))
            empty = best_process([sys.executable, "-c", _EMPTY_FIGURE, path]).seconds
            for name in ("paper-1", "paper-2", "paper-3"):
                ours = best_process([*GFGRAPH, "draw", f"example:{name}", "-o", path]).seconds
                yield Row(f"draw {name} as {extension}", ours, peer, empty, target=3)
        for layout in ("dot", "neato", "twopi", "circo"):
            command = [*GFGRAPH, "draw", "example:paper-1", "--layout", layout, "-o", path]
            ours = best_process(command, repeats=2).seconds
            yield Row(f"draw paper-1 by {layout} as png", ours, peer, empty, target=10)
        large, small = (_compact_seconds(Path(folder), size) for size in (60, 6))
        yield Row("compact view of 5^60 states", large, "the same of 5^6 states", small)


def _compact_seconds(folder: Path, size: int) -> float:
    matrix = folder / "matrix.txt"
    np.savetxt(matrix, np.random.default_rng(0).integers(0, 5, (size, size)), fmt="%d")
    options = ["--field", "5", "--agents", "3", "--view", "compact", "-o", str(folder / "c.pdf")]
    return best_process([*GFGRAPH, "draw", str(matrix), *options]).seconds
