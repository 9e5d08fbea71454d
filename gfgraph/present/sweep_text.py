"""The result of one sweep, or of sweeps of several sizes, as text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from gfgraph.build.sampling import KIND_ADJECTIVES
from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import decimal_digits, format_integer, pluralize
from gfgraph.core.results import Note
from gfgraph.present.notes import warning_lines
from gfgraph.present.wording import aligned_columns, join_limited

PLANE_VERDICTS = ("apart", "synchronizes", "consensus", "disagreement")
"""What each byte of `Sweep.plane` stands for."""

_NOT_CROSS_CHECKED = "not checked: past 2^24 states the algebra runs alone"
_CHECKED_ON_ALL = "both verdicts, the time, d, dim C_A and the period, each by both routes"


class SweepScope(NamedTuple):
    """A description of the networks that a sweep goes through."""

    scalars: Scalars
    agents: int
    agent_dimension: int
    networks: int
    """How many networks there are."""
    drawn_from: str = "any"
    """The kind that samples are drawn from: "any", "sync" or "consensus"."""
    seed: int | None = None
    """The seed of the samples; None if every network is taken."""
    links: int | None = None
    """How many links the given topology has; None without a topology."""
    parameters: tuple[str, ...] = ()
    """The names of the parameters whose values are swept, if any."""
    why_no_conditions: str | None = None
    """Why no equations in the parameters are given for the solutions, if none are."""


class SweepSummary(Protocol):
    """The attributes of a `gfgraph.Sweep` that text and figures read. `Sweep` documents each.

    `sweeps` lies in a higher layer, so the class itself cannot be imported here.
    """

    @property
    def scope(self) -> SweepScope: ...
    @property
    def method(self) -> str: ...
    @property
    def systems(self) -> int: ...
    @property
    def synchronizing(self) -> int: ...
    @property
    def consensus(self) -> int: ...
    @property
    def dying_out(self) -> int | None: ...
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


def scope_text(scope: SweepScope) -> str:
    """Return a heading for a sweep, such as `All 81 networks of 2 agents of dimension 1 ...`.

    It gives the number of networks, their size and their field or ring, and any parameters, number
    of links and seed. It is plain text without a full stop.
    """
    size = f"{pluralize(scope.agents, 'agent')} of dimension {scope.agent_dimension}"
    size += f" over {scope.scalars}"
    if scope.parameters:
        return f"All {scope.networks:,} values of {format_tuple(scope.parameters)}, for {size}"
    if scope.links is not None:
        size += f", on {pluralize(scope.links, 'link')}"
    if scope.seed is None:
        return f"All {pluralize(scope.networks, 'network')} of {size}"
    which = pluralize(scope.networks, f"random {KIND_ADJECTIVES[scope.drawn_from]}network")
    return f"{which} of {size}, seed {decimal_digits(scope.seed)}"


def case_name(number: int, failed: Sequence[str]) -> str:
    """Return a name for network `number` of a sweep, which lists the checks that `failed`."""
    return f"Network {number} of a sweep; failed: {', '.join(failed)}"


def counterexample_heading(scope: SweepScope) -> str:
    """Return the TOML comment that introduces a claim's counterexample of fewest nonzero entries.

    It is one line, starting with `#`. It says which networks were swept, since a sparser
    counterexample may exist among others.
    """
    size = f"{pluralize(scope.agents, 'agent')} of dimension {scope.agent_dimension}"
    among = ("" if scope.seed is None else " among the samples") + _on_topology(scope)
    if scope.parameters:
        among = f" among the values of {format_tuple(scope.parameters)}"
    which = f"{among}{',' if among else ''} with {size} over {scope.scalars}"
    return f"# The claim is false. Its sparsest counterexample{which}:"


def _on_topology(scope: SweepScope) -> str:
    """Return the words to append if the sweep keeps to a given topology, and else `""`."""
    return "" if scope.links is None else " on the topology"


def condition_text(terms: Mapping[tuple[int, ...], int], names: Sequence[str], p: int) -> str:
    """Write a polynomial over GF(p) that is to vanish, such as `a*b - 2`, without the `= 0`.

    Terms are ordered by falling total degree, and then by falling exponents. Coefficients are
    written between -p/2 and p/2, and the whole is negated if the first would be negative.

    Args:
        terms: The coefficient of each monomial, by its tuple of exponents. There must be at least
            one, and each must already be reduced to 1..p-1; neither is checked.
        names: The variable for each place in those tuples, which must be as long as `names`. The
            last is the field's generator, even over a prime field, where its exponent is 0. It is
            written first in a term, and does not count in the degree.
        p: The characteristic, a prime.
    """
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


def format_tuple(values: Sequence[Any]) -> str:
    """Write values as `(a, b)`, or a single value without brackets."""
    return f"({', '.join(map(str, values))})" if len(values) > 1 else str(values[0])


def sweep_lines(result: SweepSummary) -> Iterator[str]:
    """Yield the lines that `gfgraph sweep` prints for one size: heading, warnings and counts."""
    yield scope_text(result.scope)
    yield from warning_lines(result.notes)
    yield from (f"  {label:<22}{text}" for label, text in _labelled_rows(result))


def _labelled_rows(result: SweepSummary) -> Iterator[tuple[str, str]]:
    """Yield `(label, text)`, in plain text, for each count and distribution of a sweep.

    The counts are of the networks that synchronize, reach consensus, send every state to 0, refute
    the claim, or on which enumeration and algebra disagree. The distributions, of which 8 values
    are shown, are of the synchronization time, the period and d, the dimension of the states that
    stay in agreement. A sweep of parameters also lists up to 12 tuples of values at which the
    network synchronizes, and their equations. An empty label continues the row before it.
    """
    source = "the closed form" if result.scope.seed is None else "the kind"
    remarks = {
        name: f", as {source} requires"
        if found == expected
        else f", but {source} requires {expected:,}"
        for name, found, expected in result.checks
    }
    yield "synchronize", f"{result.synchronizing:,}{remarks.get('synchronizing', '')}"
    yield "reach consensus", f"{result.consensus:,}{remarks.get('consensus', '')}"
    if result.dying_out:
        others = result.consensus - result.dying_out
        yield (
            "  by dying out",
            f"{result.dying_out:,}; --list shows the other {others:,}" if others else "all of them",
        )
    if result.solutions is not None:
        yield "solutions", _solutions_text(result, 12)
        yield from _condition_rows(result)
    yield (
        "routes disagree",
        _NOT_CROSS_CHECKED if result.method != "both" else _disagreements_text(result),
    )
    if result.sampled:
        yield "checked on all", _CHECKED_ON_ALL
        yield "checked on a sample", _sample_checks_text(result.sampled)
    if result.claim_failures is not None:
        yield "claim fails", f"{result.claim_failures:,}"
    yield "synchronization time", _distribution_text(result.synchronization_times)
    if result.d or not result.scope.parameters:  # under switching there is none
        rest = result.systems - len(result.disagreements) - sum(result.d.values())
        yield "d", _distribution_text(result.d) + (f"; no value ({rest:,})" if rest > 0 else "")
    if result.periods or result.periods_not_computed or not result.scope.parameters:
        yield "period", _distribution_text(result.periods)
    if result.periods_not_computed:
        networks = pluralize(result.periods_not_computed, "network")
        yield "", f"not computed for {networks}: factoring is out of reach"


def _disagreements_text(result: SweepSummary) -> str:
    """Return on how many networks the routes disagree, or `unchecked` if only one route ran."""
    return f"{len(result.disagreements):,}" if result.method == "both" else "unchecked"


def _sample_checks_text(networks: int) -> str:
    return f"all checks of analyze, on {networks:,} networks; --thorough runs them on all"


def _distribution_text(counts: Mapping[int, int]) -> str:
    """Write the first few entries of a map from values to counts, as in `1 (9), 2 (6)`."""
    entries = (f"{format_integer(value)} ({count:,})" for value, count in counts.items())
    return join_limited(entries, len(counts), 8) or "none"


def _solutions_text(result: SweepSummary, most: int) -> str:
    """Return, as in `(0, 1), (1, 0)`, the first `most` parameter values that synchronize a network.

    `result` is a sweep of parameters. If there are more, dots and their total follow. If there are
    none, the text is `none`.
    """
    return (
        join_limited(map(format_tuple, result.solutions or ()), result.synchronizing, most)
        or "none"
    )


def _condition_rows(result: SweepSummary) -> Iterator[tuple[str, str]]:
    """Yield `(label, text)` for each equation that the synchronizing parameter values satisfy.

    `result` is a sweep of parameters. The first label is `conditions`, and the others are empty. If
    the equations were not computed, or none are needed, one row says so.
    """
    if result.conditions is None:
        yield "conditions", f"not computed: {result.scope.why_no_conditions}"
        return
    equations = [f"{condition} = 0" for condition in result.conditions] or ["none are needed"]
    for place, equation in enumerate(equations):
        yield "" if place else "conditions", equation


def count_table(results: Sequence[SweepSummary]) -> dict[str, list[str]]:
    """Return the columns of the table of counts: for each heading, one cell for each sweep.

    The headings are `q`, `n` (agents), `m` (their dimension), `networks`, `synchronize` and
    `consensus`. `by dying out` is added if the first sweep has a topology, and `claim fails` if it
    has a claim. The cells are formatted numbers, and `results` must not be empty.
    """
    table = {
        "q": [format_integer(result.scope.scalars.order) for result in results],
        "n": [f"{result.scope.agents:,}" for result in results],
        "m": [f"{result.scope.agent_dimension:,}" for result in results],
        "networks": [f"{result.systems:,}" for result in results],
        "synchronize": [f"{result.synchronizing:,}" for result in results],
        "consensus": [f"{result.consensus:,}" for result in results],
    }
    if results[0].scope.links is not None:
        table["by dying out"] = [f"{result.dying_out or 0:,}" for result in results]
    if results[0].claim_failures is not None:
        table["claim fails"] = [f"{result.claim_failures:,}" for result in results]
    return table


def agents_vary(results: Sequence[SweepSummary]) -> bool:
    """Return whether the sweeps differ in their number of agents, so that q alone names none."""
    return len({result.scope.agents for result in results}) > 1


def fields_by_conditions(
    results: Sequence[SweepSummary],
) -> dict[tuple[tuple[str, ...] | str, int | None], list[Scalars]]:
    """Group the fields of sweeps of parameters by the conditions that were found over them.

    The conditions are the polynomials in the parameters, as text, that all vanish exactly where the
    network synchronizes.

    Returns:
        A list of fields for each key `(conditions, agents)`. `conditions` is a tuple of
            polynomials, or a string that says why there are none. `agents` is the number of agents,
            or None if all the sweeps have the same.
    """
    groups: dict[tuple[tuple[str, ...] | str, int | None], list[Scalars]] = {}
    vary = agents_vary(results)
    for result in results:
        known = result.conditions
        key = result.scope.why_no_conditions or "" if known is None else tuple(known)
        agents = result.scope.agents if vary else None
        groups.setdefault((key, agents), []).append(result.scope.scalars)
    return groups


def sizes_lines(results: Sequence[SweepSummary]) -> Iterator[str]:
    """Yield the lines that `gfgraph sweep` prints for several sizes, with a row of counts for each.

    `results` must not be empty, and may differ only in the field and the number and dimension of
    the agents, since the heading is taken from the first. A sweep of parameters also lists up to 3
    tuples of values at which the network synchronizes, and the equations that hold exactly there.
    """
    scope, table = results[0].scope, count_table(results)
    table["routes disagree"] = list(map(_disagreements_text, results))
    if scope.parameters:
        yield f"All values of {format_tuple(scope.parameters)}, by field"
    elif scope.seed is None:
        yield f"All networks of each size{_on_topology(scope)}"
    else:
        which = f"{KIND_ADJECTIVES[scope.drawn_from]}networks{_on_topology(scope)}"
        yield f"Random {which}, seed {decimal_digits(scope.seed)}"
    yield from warning_lines(note for result in results for note in result.notes)
    lines = aligned_columns([tuple(table), *zip(*table.values(), strict=True)])
    if scope.parameters:
        solutions = ["solutions", *(_solutions_text(result, 3) for result in results)]
        lines = [f"{line}  {cell}" for line, cell in zip(lines, solutions, strict=True)]
    yield from (f"  {line}" for line in lines)
    if scope.parameters:
        yield from _conditions_by_field(results)
    for remark in _check_remarks(results):
        yield from textwrap.wrap(remark, 100, subsequent_indent="  ", break_long_words=False)


def _conditions_by_field(results: Sequence[SweepSummary]) -> Iterator[str]:
    """Yield lines with the equations that decide synchronization, once for each group of fields.

    `results` are sweeps of parameters. A group whose equations were not computed gets the reason.
    """
    for (conditions, agents), fields in fields_by_conditions(results).items():
        where = f"For n = {agents} and " if agents else "For "
        where += f"q = {', '.join(format_integer(field.order) for field in fields)}"
        if isinstance(conditions, str):
            yield f"{where}, conditions are not computed: {conditions}."
        else:
            yield f"{where}, it synchronizes {'iff' if conditions else 'at all values.'}"
            yield from (f"  {condition} = 0" for condition in conditions)


def _check_remarks(results: Sequence[SweepSummary]) -> Iterator[str]:
    """Yield up to two plain sentences on how one or more sweeps were checked.

    One says whether the counts of synchronizing and consensus networks are as predicted, if a
    closed formula or the way of sampling predicts any. The other names the sweeps, if any, in which
    only a sample of the networks went through all the checks of `analyze`.
    """
    scope, checks = results[0].scope, [check for result in results for check in result.checks]
    if checks:
        hit = all(found == expected for _, found, expected in checks)
        source = "the closed form" if scope.seed is None else "the kind"
        yield f"{'The counts are' if hit else 'Some counts are not'} as {source} requires."
    if batched := [result for result in results if result.sampled]:
        scopes = (result.scope for result in batched)
        sizes = ", ".join(
            format_tuple([s.scalars.order, s.agents, s.agent_dimension]) for s in scopes
        )
        sample = _sample_checks_text(sum(result.sampled or 0 for result in batched))
        on_all = f"checked on all: {_CHECKED_ON_ALL}"
        yield f"For (q, n, m) = {sizes}, {on_all}. Checked on a sample: {sample}."
