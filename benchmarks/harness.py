"""Timers, and the row in which every benchmark reports."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

GFGRAPH = (sys.executable, "-m", "gfgraph")
START_UP = (sys.executable, "-c", "import numpy, networkx, matplotlib.pyplot")


@dataclass(frozen=True)
class Row:
    """One comparison. With "at most" the ratio is ours / peer's; with "at least", the inverse."""

    work: str
    ours: float
    peer: str
    peers: float | None
    """None when the peer is not installed."""
    bound: Literal["at most", "at least"] = "at most"
    target: float | None = None
    unit: str = "s"

    @property
    def ratio(self) -> float | None:
        if self.peers is None:
            return None
        return self.ours / self.peers if self.bound == "at most" else self.peers / self.ours

    @property
    def met(self) -> bool | None:
        if self.ratio is None or self.target is None:
            return None
        return self.ratio <= self.target if self.bound == "at most" else self.ratio >= self.target


@dataclass(frozen=True)
class Process:
    seconds: float
    peak_bytes: int
    output: str
    errors: str

    def json(self) -> Any:
        return json.loads(self.output)


def best_time(work: Callable[[], Any], repeats: int = 3) -> tuple[float, Any]:
    """The shortest of several runs, and the last result."""
    times, result = [], None
    for _ in range(repeats):
        del result  # a large result must not be alive while the next is made
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def best_process(
    command: Sequence[str],
    repeats: int = 3,
    env: Mapping[str, str] | None = None,
    codes: Sequence[int] = (0,),
) -> Process:
    """The fastest of several whole runs of a command, which must exit with one of `codes`."""
    runs = (_process(command, env or {}, codes) for _ in range(repeats))
    return min(runs, key=lambda run: run.seconds)


def require_same(what: str, ours: Any, peers: Any) -> None:
    if ours != peers:
        raise SystemExit(f"{what}: gfgraph found {ours}, but the peer found {peers}")


# Linux carries a parent's peak memory over into its child, so a small process does the measuring.
_MEASURE = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[2:]).pid, 0)
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
with open(sys.argv[1], "w") as file:
    print(time.perf_counter() - start, peak, file=file)
sys.exit(os.waitstatus_to_exitcode(status))
"""


def _process(command: Sequence[str], env: Mapping[str, str], codes: Sequence[int]) -> Process:
    with tempfile.NamedTemporaryFile("r") as measures:
        done = subprocess.run(
            [sys.executable, "-S", "-c", _MEASURE, measures.name, *command],
            env={**os.environ, **env},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        if done.returncode not in codes:
            raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
        seconds, peak = measures.read().split()
    return Process(float(seconds), int(peak), done.stdout, done.stderr)
