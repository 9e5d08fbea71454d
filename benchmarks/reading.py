"""Reading a large matrix in each spelling, against `numpy.loadtxt` on the same matrix as CSV."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.harness import Row, best_time, require_same
from gfgraph.io import read, write
from gfgraph.models.network import Network

SIZE = 2_000
_TARGETS = {"csv": 3, "tex": 10, "toml": 10, "json": 10}


def run() -> Iterator[Row]:
    for field in (5, 2**31 - 1):
        matrix = np.random.default_rng(0).integers(field, size=(SIZE, SIZE))
        with tempfile.TemporaryDirectory() as folder:
            paths = {kind: Path(folder, f"matrix.{kind}") for kind in _TARGETS}
            _write(matrix, field, paths)
            peers, _ = best_time(partial(np.loadtxt, paths["csv"], delimiter=",", dtype=np.int64))
            for kind, target in _TARGETS.items():
                ours, network = best_time(partial(read, paths[kind], field=field))
                require_same(f"the .{kind} file", np.array_equal(network.matrix, matrix), True)
                work = f"Read {SIZE:,} x {SIZE:,} over GF({field}) from .{kind}"
                yield Row(work, ours, "numpy.loadtxt", peers, "at most", target)


def _write(matrix: np.ndarray, field: int, paths: dict[str, Path]) -> None:
    np.savetxt(paths["csv"], matrix, fmt="%d", delimiter=",")
    rows = paths["csv"].read_text().replace(",", " & ").replace("\n", " \\\\\n")
    paths["tex"].write_text(f"A = \\begin{{bmatrix}}\n{rows}\\end{{bmatrix}}\n")
    for kind in ("toml", "json"):
        write(Network(matrix, field=field), paths[kind])
