"""The result of a sweep, summed from its rows in whatever order they arrive."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from gfgraph.core.numbers.integers import counted, decimal, readable
from gfgraph.core.results import FrozenDict
from gfgraph.models.network import Network
from gfgraph.present.result_json import SCHEMA
from gfgraph.present.wording import elided
from gfgraph.sweeps.chunks import Row
from gfgraph.sweeps.family import Family


@dataclass(frozen=True)
class Case:
    """One network of a sweep."""

    number: int
    """Its place in the sweep's order, from 0."""
    failed: tuple[str, ...]
    """The checks on which the routes disagree, or `("claim",)`."""
    _family: Family = field(repr=False)

    @property
    def network(self) -> Network:
        name = f"Network {self.number} of a sweep; failed: {', '.join(self.failed)}"
        return self._family.network(self.number).replace(name=name)


class CountCheck(NamedTuple):
    """A count that is known beforehand: by the closed form, or by the kind of the samples."""

    name: str
    counted: int
    expected: int

    @property
    def agree(self) -> bool:
        return self.counted == self.expected


@dataclass(frozen=True, repr=False)
class Sweep:
    """What a sweep found. A network on which the routes disagree counts only in `systems`."""

    systems: int
    synchronizing: int
    consensus: int
    synchronization_times: Mapping[int, int]
    """Time -> how many networks synchronize in exactly that many steps."""
    d: Mapping[int, int]
    """dim W -> how many networks have it."""
    periods: Mapping[int, int]
    """Length of the longest cycle -> how many networks have it."""
    periods_not_computed: int
    disagreements: tuple[Case, ...]
    checks: tuple[CountCheck, ...]
    claim_failures: int | None
    """On how many networks the claim fails; None without a claim."""
    counterexamples: tuple[Case, ...]
    """The first of those."""
    _family: Family

    @property
    def method(self) -> Literal["both", "algebra"]:
        return self._family.method

    @property
    def description(self) -> str:
        """Which networks were swept."""
        return str(self._family)

    @property
    def consistent(self) -> bool:
        """The routes agree on every network, and each count that was known beforehand is hit."""
        return not self.disagreements and all(check.agree for check in self.checks)

    def network(self, number: int) -> Network:
        """The network with this number, as in the saved rows."""
        return self._family.network(self._family.checked_number(number))

    def to_dict(self) -> dict[str, Any]:
        """What `gfgraph sweep --json` prints."""
        counts = ("systems", "synchronizing", "consensus", "periods_not_computed")
        return {
            "schema": SCHEMA,
            **self._family.settings(),
            "method": self.method,
            **{name: decimal(getattr(self, name)) for name in counts},
            "disagreements": decimal(len(self.disagreements)),
            "claim_failures": None if self.claim_failures is None else decimal(self.claim_failures),
            **{
                name: {decimal(key): decimal(count) for key, count in getattr(self, name).items()}
                for name in ("synchronization_times", "d", "periods")
            },
            "checks": [
                {
                    "name": check.name,
                    "counted": decimal(check.counted),
                    "expected": decimal(check.expected),
                    "agree": check.agree,
                }
                for check in self.checks
            ],
        }

    def __str__(self) -> str:
        rows = (f"  {label:<22}{text}" for label, text in self._table())
        return "\n".join([self.description, *rows])

    def __repr__(self) -> str:
        return f"<Sweep: {self.description}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _table(self) -> Iterator[tuple[str, str]]:
        source = "the closed form" if self._family.samples is None else "the kind"
        remarks = {
            check.name: f", as {source} requires"
            if check.agree
            else f", but {source} requires {check.expected:,}"
            for check in self.checks
        }
        yield "synchronize", f"{self.synchronizing:,}{remarks.get('synchronizing', '')}"
        yield "reach consensus", f"{self.consensus:,}{remarks.get('consensus', '')}"
        if self.method == "both":
            yield "routes disagree", f"{len(self.disagreements):,}"
        else:
            yield "routes disagree", "not checked: past 2^24 states the algebra runs alone"
        if self.claim_failures is not None:
            yield "claim fails", f"{self.claim_failures:,}"
        yield "synchronization time", _distribution(self.synchronization_times)
        yield "d", _distribution(self.d)
        yield "period", _distribution(self.periods)
        if self.periods_not_computed:
            networks = counted(self.periods_not_computed, "network")
            yield "", f"not computed for {networks}: factoring is out of reach"


def _distribution(counts: Mapping[int, int]) -> str:
    entries = (f"{readable(value)} ({count:,})" for value, count in counts.items())
    return elided(entries, len(counts), 8) or "none"


class Tally:
    """Its size depends on the distinct values and the disagreements, not on the rows."""

    def __init__(self, family: Family, counterexamples: int | None) -> None:
        """`counterexamples` is how many to keep, or None without a claim."""
        self._family, self._kept = family, counterexamples
        self._counts: dict[str, Counter[Any]] = {name: Counter() for name in Row._fields[1:-1]}
        self._disagreements: list[Case] = []
        self._refuting: list[int] = []

    def add(self, rows: list[Row]) -> None:
        self._disagreements += [
            Case(row.number, tuple(row.disagreement.split()), self._family)
            for row in rows
            if row.disagreement
        ]
        sound = [row for row in rows if not row.disagreement]
        for name, column in zip(Row._fields, zip(*sound, strict=True), strict=False):
            if name in self._counts:
                self._counts[name].update(column)
        refuting = [row.number for row in sound if row.claim is False]
        self._refuting = heapq.nsmallest(self._kept or 0, self._refuting + refuting)

    def result(self) -> Sweep:
        counts, family = self._counts, self._family
        found = {
            "synchronizing": counts["synchronizes"][True],
            "consensus": counts["consensus"][True],
        }

        def distribution(name: str) -> Mapping[int, int]:
            return FrozenDict(sorted(pair for pair in counts[name].items() if pair[0] is not None))

        return Sweep(
            systems=counts["synchronizes"].total() + len(self._disagreements),
            synchronizing=found["synchronizing"],
            consensus=found["consensus"],
            synchronization_times=distribution("synchronization_time"),
            d=distribution("d"),
            periods=distribution("period"),
            periods_not_computed=counts["period"][None],
            disagreements=tuple(sorted(self._disagreements, key=lambda case: case.number)),
            checks=tuple(
                CountCheck(name, found[name], expected)
                for name, expected in family.expected_counts().items()
            ),
            claim_failures=None if self._kept is None else counts["claim"][False],
            counterexamples=tuple(Case(number, ("claim",), family) for number in self._refuting),
            _family=family,
        )
