"""The result of a sweep, with its JSON and its pickle."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from gfgraph.build.shapes import Shape
from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import check_integer, decimal_digits
from gfgraph.core.results import Note
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.models.network import Network
from gfgraph.models.parametric import matrices_as_lists
from gfgraph.present.notes import notes_json
from gfgraph.present.result_json import SCHEMA
from gfgraph.present.sweep_latex import sweeps_latex
from gfgraph.present.sweep_text import SweepScope, case_name, scope_text, sweep_lines
from gfgraph.present.values import counts_json
from gfgraph.sweeps.chunks import COLUMNS
from gfgraph.sweeps.family import BaseFamily, Family
from gfgraph.sweeps.parameters import ParameterFamily

_CASES = ("disagreements", "counterexamples")


@dataclass(frozen=True)
class Case(StablePickle):
    """A network that a sweep singles out: a counterexample, or one on which the routes differ."""

    number: int
    """The network's number in the sweep's order, from 0."""
    failed: tuple[str, ...]
    """The checks on which the routes disagree, or `("claim",)`."""
    _family: BaseFamily = field(repr=False)

    @property
    def network(self) -> Network:
        """The network itself, with a name that gives its number and what failed."""
        return self._family.network(self.number).replace(name=case_name(self.number, self.failed))

    def _values(self) -> dict[str, Any]:
        return {"number": self.number, "failed": self.failed, "family": self._family.definition()}

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> Case:
        return cls(values["number"], values["failed"], _family_from_definition(values["family"]))


def _family_from_definition(definition: Any) -> BaseFamily:
    """Rebuild a family from what its `definition` method returned."""
    if isinstance(definition, Network):
        return ParameterFamily(definition)
    return Family(Shape(*definition[0]), *definition[1:])


class CountCheck(NamedTuple):
    """A count of a sweep beside the value known for it, by the closed form or the samples' kind."""

    name: str
    """What is counted: "synchronizing" or "consensus"."""
    counted: int
    """How many such networks the sweep found."""
    expected: int
    """How many there must be."""

    @property
    def agree(self) -> bool:
        """Whether the sweep found the expected number."""
        return self.counted == self.expected


@dataclass(frozen=True, repr=False)
class Sweep(StablePickle):
    """What a sweep found. A network on which the routes disagree counts only in `systems`.

    >>> gfgraph.sweep(field=3, agents=2).synchronization_times
    {1: 9, 2: 6}
    """

    systems: int
    """How many networks were analyzed."""
    synchronizing: int
    """How many of the networks synchronize."""
    consensus: int
    """How many of the networks reach consensus."""
    synchronization_times: Mapping[int, int]
    """For each time t, how many networks synchronize in exactly t steps."""
    d: Mapping[int, int]
    """For each dimension of W, the states that stay in agreement, how many networks have it."""
    periods: Mapping[int, int]
    """For each length, how many networks have a longest cycle of that length."""
    periods_not_computed: int
    """How many networks are missing from `periods` because their period was out of reach."""
    disagreements: tuple[Case, ...]
    """The networks on which the two routes disagree. Any is a bug in gfgraph."""
    checks: tuple[CountCheck, ...]
    """The counts that were known beforehand, each beside the count that was found."""
    claim_failures: int | None
    """On how many networks the claim fails; None without a claim."""
    counterexamples: tuple[Case, ...]
    """The first networks on which the claim fails, as many as were asked for."""
    _family: BaseFamily
    # Older pickles lack the rest, and take these defaults.
    claim: str | None = None
    """The claim, if it was given as text; else None."""
    sparsest: Case | None = None
    """Of all counterexamples with the fewest nonzero entries, the first; None if there is none."""
    sampled: int | None = None
    """How many networks went through `analyze` as the fixed sample; None if all did."""
    solutions: tuple[tuple[int, ...], ...] | None = None
    """The first 1,000 values of the parameters, if there are any, at which it synchronizes."""
    conditions: tuple[str, ...] | None = None
    """Polynomials in the parameters that all vanish exactly at the solutions, if any are known."""
    plane: tuple[bytes, ...] | None = None
    """For two parameters with at most 512 values each, the verdict at each pair; else None.

    `plane[a][b]` is 0 if the agents stay apart, 1 if they synchronize, 2 for consensus, and 3 if
    the routes disagree.
    """
    notes: tuple[Note, ...] = field(default=(), compare=False)
    """The warnings on how the network or the topology was read. Equality ignores them."""
    dying_out: int | None = None
    """How many of the networks that reach consensus send every state to 0; None with parameters."""
    nontrivial: tuple[int, ...] | None = None
    """The numbers of the first 1,000 that reach consensus without dying out; see `network`."""

    @property
    def method(self) -> Literal["both", "algebra"]:
        """The routes that ran: "both", or "algebra" if the networks were too large to enumerate."""
        return self._family.method

    @property
    def scope(self) -> SweepScope:
        """The field, the size and the parameters of the networks, as plain values."""
        return self._family.scope

    @property
    def description(self) -> str:
        """A phrase that says which networks were swept."""
        return scope_text(self.scope)

    @property
    def consistent(self) -> bool:
        """Whether the routes agree on every network, and every count in `checks` is as expected."""
        return not self.disagreements and all(check.agree for check in self.checks)

    def network(self, number: int) -> Network:
        """Return any one network of the sweep.

        Args:
            number: Its number, from 0 to `systems` - 1, as in the saved rows.

        Returns:
            The `Network` with this number.

        Raises:
            InputError: The sweep has no network with this number.

        >>> import gfgraph
        >>> gfgraph.sweep(field=3, agents=2).network(5).matrix.tolist()
        [[0, 0], [1, 2]]
        """
        number = check_integer(number, "the number of a network")
        if number >= self.systems:
            raise InputError(f"the networks of this sweep are numbered 0 to {self.systems - 1:,}")
        return self._family.network(number)

    def to_dict(self) -> dict[str, Any]:
        """Return the result as plain values that JSON can hold.

        Returns:
            The dict that `gfgraph sweep --json` prints. Counts are decimal strings.

        >>> import gfgraph
        >>> gfgraph.sweep(field=3, agents=2).to_dict()["consensus"]
        '12'
        """
        counts = ("systems", "synchronizing", "consensus", "periods_not_computed")
        return {
            "schema": SCHEMA,
            **self._family.settings(),
            "method": self.method,
            **{name: decimal_digits(getattr(self, name)) for name in counts},
            "disagreements": decimal_digits(len(self.disagreements)),
            "claim_failures": _count_json(self.claim_failures),
            "synchronization_times": counts_json(self.synchronization_times),
            "d": counts_json(self.d),
            "periods": counts_json(self.periods),
            "checks": [
                {
                    "name": check.name,
                    "counted": decimal_digits(check.counted),
                    "expected": decimal_digits(check.expected),
                    "agree": check.agree,
                }
                for check in self.checks
            ],
            "dying_out": _count_json(self.dying_out),
            "nontrivial": None if self.nontrivial is None else list(self.nontrivial),
            **self._coverage_json(),
            **self._claim_json(),
            **self._parameters_json(),
            **({"notes": notes_json(self.notes)} if self.notes else {}),
        }

    def to_latex(self) -> str:
        r"""Return the counts as a LaTeX table, to paste into a document that loads amsmath.

        Returns:
            The text that `gfgraph sweep --latex` prints, which has no preamble.

        >>> import gfgraph
        >>> r"\begin{tabular}" in gfgraph.sweep(field=3, agents=2).to_latex()
        True
        """
        return sweeps_latex([self])

    def __str__(self) -> str:
        return "\n".join(sweep_lines(self))

    def __repr__(self) -> str:
        return f"<Sweep: {self.description}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _values(self) -> dict[str, Any]:
        """Return the fields for a pickle, with the family, checks and cases as plain values.

        The family is its `definition`, a check is a plain tuple, a disagreement or counterexample
        is the pair (number, failed checks), and `sparsest` is its network's number or None.
        """
        return super()._values() | {
            "_family": self._family.definition(),
            "checks": list(map(tuple, self.checks)),
            "sparsest": self.sparsest and self.sparsest.number,
            **{name: [(c.number, c.failed) for c in getattr(self, name)] for name in _CASES},
        }

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> Sweep:
        """Rebuild a sweep from the dict that `_values` returned, in this or an earlier release."""
        family, sparsest = _family_from_definition(values["_family"]), values["sparsest"]
        rebuilt: dict[str, Any] = {
            "_family": family,
            "checks": tuple(map(CountCheck._make, values["checks"])),
            "sparsest": None if sparsest is None else Case(sparsest, ("claim",), family),
            **{name: tuple(Case(n, why, family) for n, why in values[name]) for name in _CASES},
        }
        return cls(**values | rebuilt)

    def _coverage_json(self) -> dict[str, Any]:
        """Return the JSON keys that say which checks ran on all networks, and which on a sample.

        `checked_on_all` and `checked_on_sample` list names of checks, where "analyze" stands for
        all those of that function. `sampled` is the size of the sample as a decimal string, or None
        if there was none.
        """
        everywhere = list(COLUMNS) if self.sampled else []
        if not self.sampled and self.method == "both":
            everywhere.append("analyze")
        if self.conditions is not None:
            everywhere.append("conditions")
        return {
            "checked_on_all": everywhere,
            "checked_on_sample": ["analyze"] if self.sampled else [],
            "sampled": self.sampled and decimal_digits(self.sampled),
        }

    def _claim_json(self) -> dict[str, Any]:
        """Return the JSON keys for the claim and its counterexamples; none without a claim.

        They are `claim`, its text or None for a function; `counterexamples`; and `sparsest`, the
        one with the fewest nonzero entries, or None. A counterexample is an object with its
        `number` and its matrices as lists.
        """

        def listed(case: Case) -> dict[str, Any]:
            return {"number": case.number, **matrices_as_lists(case.network)}

        if self.claim_failures is None:
            return {}
        return {
            "claim": self.claim,
            "counterexamples": [listed(case) for case in self.counterexamples],
            "sparsest": self.sparsest and listed(self.sparsest),
        }

    def _parameters_json(self) -> dict[str, Any]:
        """Return the JSON keys `solutions` and `conditions`, or an empty dict without parameters.

        `solutions` lists the first 1,000 tuples of values at which the network synchronizes, each
        as a list. `conditions` lists, as text, the polynomials that all vanish exactly at such
        values, or is None if they are unknown.
        """
        if self.solutions is None:
            return {}
        conditions = None if self.conditions is None else list(self.conditions)
        return {"solutions": list(map(list, self.solutions)), "conditions": conditions}


def _count_json(count: int | None) -> str | None:
    return None if count is None else decimal_digits(count)
