"""The result of a sweep, or of several sizes, in words."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from gfgraph.build.sampling import ADJECTIVES
from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import counted, decimal, readable
from gfgraph.core.results import Note
from gfgraph.present.notes import warning_lines
from gfgraph.present.wording import elided

PLANE_VERDICTS = ("apart", "synchronizes", "consensus", "disagreement")
"""What each byte of `Summary.plane` stands for."""

_ALONE = "not checked: past 2^24 states the algebra runs alone"
_ON_ALL = "both verdicts, the time, d, dim C_A and the period, each by both routes"


class Scope(NamedTuple):
    """Which networks a sweep takes."""

    scalars: Scalars
    agents: int
    agent_dimension: int
    networks: int
    drawn_from: str = "any"
    seed: int | None = None
    """None unless they are samples."""
    links: int | None = None
    parameters: tuple[str, ...] = ()
    why_no_conditions: str | None = None


class Summary(Protocol):
    """What is told of a `Sweep`, which says what each attribute means."""

    @property
    def scope(self) -> Scope: ...
    @property
    def method(self) -> str: ...
    @property
    def systems(self) -> int: ...
    @property
    def synchronizing(self) -> int: ...
    @property
    def consensus(self) -> int: ...
    @property
    def synchronization_times(self) -> Mapping[int, int]: ...
    @property
    def d(self) -> Mapping[int, int]: ...
    @property
    def periods(self) -> Mapping[int, int]: ...
    @property
    def periods_not_computed(self) -> int: ...
    @property
    def disagreements(self) -> Sequence[Any]: ...
    @property
    def checks(self) -> Sequence[tuple[str, int, int]]: ...
    @property
    def claim(self) -> str | None: ...
    @property
    def claim_failures(self) -> int | None: ...
    @property
    def sampled(self) -> int | None: ...
    @property
    def solutions(self) -> Sequence[tuple[int, ...]] | None: ...
    @property
    def conditions(self) -> Sequence[str] | None: ...
    @property
    def plane(self) -> Sequence[bytes] | None: ...
    @property
    def notes(self) -> Sequence[Note]: ...


def description(scope: Scope) -> str:
    size = f"{counted(scope.agents, 'agent')} of dimension {scope.agent_dimension}"
    size += f" over {scope.scalars}"
    if scope.parameters:
        return f"All {scope.networks:,} values of {tupled(scope.parameters)}, for {size}"
    if scope.links is not None:
        size += f", on {counted(scope.links, 'link')}"
    if scope.seed is None:
        return f"All {counted(scope.networks, 'network')} of {size}"
    which = counted(scope.networks, f"random {ADJECTIVES[scope.drawn_from]}network")
    return f"{which} of {size}, seed {decimal(scope.seed)}"


def case_name(number: int, failed: Sequence[str]) -> str:
    return f"Network {number} of a sweep; failed: {', '.join(failed)}"


def counterexample_heading(scope: Scope) -> str:
    """It is the sparsest only of the networks that were swept."""
    size = f"{counted(scope.agents, 'agent')} of dimension {scope.agent_dimension}"
    among = " among the samples" * (scope.seed is not None) + _on_topology(scope)
    if scope.parameters:
        among = f" among the values of {tupled(scope.parameters)}"
    which = f"{among}{',' * bool(among)} with {size} over {scope.scalars}"
    return f"# The claim is false. Its sparsest counterexample{which}:"


def _on_topology(scope: Scope) -> str:
    return " on the topology" * (scope.links is not None)


def condition_text(terms: Mapping[tuple[int, ...], int], names: Sequence[str], p: int) -> str:
    """A polynomial that is to vanish, with small coefficients and a positive first one."""
    ordered = sorted(terms, key=lambda powers: (sum(powers[:-1]), powers), reverse=True)
    sign, text = -1 if 2 * terms[ordered[0]] > p else 1, ""
    for powers in ordered:
        residue = sign * terms[powers] % p
        pairs = list(zip(names, powers, strict=True))
        factors = [f"{name}^{k}" if k > 1 else name for name, k in (pairs[-1], *pairs[:-1]) if k]
        if (size := min(residue, p - residue)) > 1 or not factors:
            factors.insert(0, str(size))
        text += (" + " if size == residue else " - ") + "*".join(factors)
    return text.removeprefix(" + ")


def tupled(values: Sequence[Any]) -> str:
    return f"({', '.join(map(str, values))})" if len(values) > 1 else str(values[0])


def sweep_lines(result: Summary) -> Iterator[str]:
    yield description(result.scope)
    yield from warning_lines(result.notes)
    yield from (f"  {label:<22}{text}" for label, text in _rows(result))


def _rows(result: Summary) -> Iterator[tuple[str, str]]:
    source = "the closed form" if result.scope.seed is None else "the kind"
    remarks = {
        name: f", as {source} requires"
        if found == expected
        else f", but {source} requires {expected:,}"
        for name, found, expected in result.checks
    }
    yield "synchronize", f"{result.synchronizing:,}{remarks.get('synchronizing', '')}"
    yield "reach consensus", f"{result.consensus:,}{remarks.get('consensus', '')}"
    if result.solutions is not None:
        yield "solutions", _solutions(result, 12)
        yield from _condition_rows(result)
    yield "routes disagree", _ALONE if result.method != "both" else disagreeing(result)
    if result.sampled:
        yield "checked on all", _ON_ALL
        yield "checked on a sample", _on_sample(result.sampled)
    if result.claim_failures is not None:
        yield "claim fails", f"{result.claim_failures:,}"
    yield "synchronization time", _distribution(result.synchronization_times)
    if result.d or not result.scope.parameters:  # under switching there is none
        rest = result.systems - len(result.disagreements) - sum(result.d.values())
        yield "d", _distribution(result.d) + f"; no value ({rest:,})" * (rest > 0)
    if result.periods or result.periods_not_computed or not result.scope.parameters:
        yield "period", _distribution(result.periods)
    if result.periods_not_computed:
        networks = counted(result.periods_not_computed, "network")
        yield "", f"not computed for {networks}: factoring is out of reach"


def disagreeing(result: Summary) -> str:
    return f"{len(result.disagreements):,}" if result.method == "both" else "unchecked"


def _on_sample(networks: int) -> str:
    return f"all checks of analyze, on {networks:,} networks; --thorough runs them on all"


def _distribution(counts: Mapping[int, int]) -> str:
    entries = (f"{readable(value)} ({count:,})" for value, count in counts.items())
    return elided(entries, len(counts), 8) or "none"


def _solutions(result: Summary, most: int) -> str:
    return elided(map(tupled, result.solutions or ()), result.synchronizing, most) or "none"


def _condition_rows(result: Summary) -> Iterator[tuple[str, str]]:
    if result.conditions is None:
        yield "conditions", f"not computed: {result.scope.why_no_conditions}"
        return
    equations = [f"{condition} = 0" for condition in result.conditions] or ["none are needed"]
    for place, equation in enumerate(equations):
        yield "" if place else "conditions", equation


def count_table(results: Sequence[Summary]) -> dict[str, list[str]]:
    """Heading -> a cell for each sweep."""
    table = {
        "q": [readable(result.scope.scalars.order) for result in results],
        "n": [f"{result.scope.agents:,}" for result in results],
        "m": [f"{result.scope.agent_dimension:,}" for result in results],
        "networks": [f"{result.systems:,}" for result in results],
        "synchronize": [f"{result.synchronizing:,}" for result in results],
        "consensus": [f"{result.consensus:,}" for result in results],
    }
    if results[0].claim_failures is not None:
        table["claim fails"] = [f"{result.claim_failures:,}" for result in results]
    return table


def agents_vary(results: Sequence[Summary]) -> bool:
    """Then a field alone does not name a sweep."""
    return len({result.scope.agents for result in results}) > 1


def fields_by_conditions(
    results: Sequence[Summary],
) -> dict[tuple[tuple[str, ...] | str, int | None], list[Scalars]]:
    """The fields that share the conditions, or the reason for none, and n if that varies."""
    groups: dict[tuple[tuple[str, ...] | str, int | None], list[Scalars]] = {}
    vary = agents_vary(results)
    for result in results:
        known = result.conditions
        key = result.scope.why_no_conditions or "" if known is None else tuple(known)
        agents = result.scope.agents if vary else None
        groups.setdefault((key, agents), []).append(result.scope.scalars)
    return groups


def sizes_lines(results: Sequence[Summary]) -> Iterator[str]:
    """A table with a row for each size."""
    scope, table = results[0].scope, count_table(results)
    table["routes disagree"] = list(map(disagreeing, results))
    if scope.parameters:
        yield f"All values of {tupled(scope.parameters)}, by field"
    elif scope.seed is None:
        yield f"All networks of each size{_on_topology(scope)}"
    else:
        which = f"{ADJECTIVES[scope.drawn_from]}networks{_on_topology(scope)}"
        yield f"Random {which}, seed {decimal(scope.seed)}"
    yield from warning_lines(note for result in results for note in result.notes)
    columns = [
        [cell.rjust(max(map(len, [heading, *cells]))) for cell in (heading, *cells)]
        for heading, cells in table.items()
    ]
    if scope.parameters:
        columns.append(["solutions", *(_solutions(result, 3) for result in results)])
    yield from ("  " + "  ".join(row) for row in zip(*columns, strict=True))
    if scope.parameters:
        yield from _conditions_by_field(results)
    for remark in _remarks(results):
        yield from textwrap.wrap(remark, 100, subsequent_indent="  ", break_long_words=False)


def _conditions_by_field(results: Sequence[Summary]) -> Iterator[str]:
    for (conditions, agents), fields in fields_by_conditions(results).items():
        where = "For " + f"n = {agents} and " * bool(agents)
        where += f"q = {', '.join(readable(field.order) for field in fields)}"
        if isinstance(conditions, str):
            yield f"{where}, conditions are not computed: {conditions}."
        else:
            yield f"{where}, it synchronizes {'iff' if conditions else 'at all values.'}"
            yield from (f"  {condition} = 0" for condition in conditions)


def _remarks(results: Sequence[Summary]) -> Iterator[str]:
    scope, checks = results[0].scope, [check for result in results for check in result.checks]
    if checks:
        hit = all(found == expected for _, found, expected in checks)
        source = "the closed form" if scope.seed is None else "the kind"
        yield f"{'The counts are' if hit else 'Some counts are not'} as {source} requires."
    if batched := [result for result in results if result.sampled]:
        sizes = ", ".join(
            tupled([result.scope.scalars.order, *result.scope[1:3]]) for result in batched
        )
        sample = _on_sample(sum(result.sampled or 0 for result in batched))
        yield f"For (q, n, m) = {sizes}, checked on all: {_ON_ALL}. Checked on a sample: {sample}."
