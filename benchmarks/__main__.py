"""Run the benchmarks, or those named, and print one Markdown table for each."""

from __future__ import annotations

import argparse
import sys
from importlib import import_module

from benchmarks.harness import Row

NAMES = (
    *("enumeration", "enumeration_billions", "algebra", "whole_runs", "models", "design"),
    *("rules", "rules_billion", "rings", "sweeps", "sweeps_millions", "reading", "drawing"),
    *("budget", "isomorphism", "certificates", "control", "markov"),
)


def _amount(value: float | None, unit: str) -> str:
    if value is None:
        return "missing"
    return f"{value:,.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"


def _line(row: Row) -> str:
    ratio = "" if row.ratio is None else _amount(row.ratio, "×")
    if row.ratio is not None and row.bound == "at least":
        ratio += " faster"
    target = "" if row.target is None else f"{row.bound} {row.target:g}"
    if row.met is False:
        target += ": **missed**"
    peer = f"{row.peer}: {_amount(row.peers, row.unit)}"
    return f"| {row.work} | {_amount(row.ours, row.unit)} | {peer} | {ratio} | {target} |"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    names = parser.parse_args().names or NAMES
    if unknown := [name for name in names if name not in NAMES]:
        parser.error(f"no benchmark is named {unknown[0]}; choose from {', '.join(NAMES)}")
    missed = 0
    for name in names:
        print(f"\n### {name}\n\n| Work | gfgraph | Peer | Ratio | Target |\n|---|---|---|---|---|")
        for row in import_module(f"benchmarks.{name}").run():
            print(_line(row), flush=True)
            missed += row.met is False
    if missed:
        sys.exit(f"\nTargets missed: {missed}")


if __name__ == "__main__":
    main()
