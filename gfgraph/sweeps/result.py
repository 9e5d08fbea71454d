"""The result of a sweep."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from gfgraph.build.shapes import Shape
from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import decimal, whole_number
from gfgraph.core.portable import Portable
from gfgraph.core.results import Note
from gfgraph.models.network import Network
from gfgraph.models.parametric import matrices_as_lists
from gfgraph.present.notes import notes_json
from gfgraph.present.result_json import SCHEMA
from gfgraph.present.sweep_latex import sweeps_latex
from gfgraph.present.sweep_text import Scope, case_name, description, sweep_lines
from gfgraph.sweeps.chunks import COLUMNS
from gfgraph.sweeps.family import BaseFamily, Family
from gfgraph.sweeps.parameters import ParameterFamily

_CASES = ("disagreements", "counterexamples")


@dataclass(frozen=True)
class Case(Portable):
    """One network of a sweep."""

    number: int
    """Its place in the sweep's order, from 0."""
    failed: tuple[str, ...]
    """The checks on which the routes disagree, or `("claim",)`."""
    _family: BaseFamily = field(repr=False)

    @property
    def network(self) -> Network:
        return self._family.network(self.number).replace(name=case_name(self.number, self.failed))

    def _values(self) -> dict[str, Any]:
        return {"number": self.number, "failed": self.failed, "family": self._family.definition()}

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> Case:
        return cls(values["number"], values["failed"], _family_from_definition(values["family"]))


def _family_from_definition(definition: Any) -> BaseFamily:
    return (
        ParameterFamily(definition)
        if isinstance(definition, Network)
        else Family(Shape(*definition[0]), *definition[1:])
    )


class CountCheck(NamedTuple):
    """A count that is known beforehand: by the closed form, or by the kind of the samples."""

    name: str
    counted: int
    expected: int

    @property
    def agree(self) -> bool:
        return self.counted == self.expected


@dataclass(frozen=True, repr=False)
class Sweep(Portable):
    """What a sweep found. A network on which the routes disagree counts only in `systems`.

    >>> gfgraph.sweep(field=3, agents=2).synchronization_times
    {1: 9, 2: 6}
    """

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
    _family: BaseFamily
    # Older pickles lack the rest, and take these defaults.
    claim: str | None = None
    """The claim, if it was given as text."""
    sparsest: Case | None = None
    """The first of the counterexamples with the fewest nonzero entries."""
    sampled: int | None = None
    """How many networks went through `analyze` as the fixed sample; None if all did."""
    solutions: tuple[tuple[int, ...], ...] | None = None
    """The first 1,000 values of the parameters at which the network synchronizes."""
    conditions: tuple[str, ...] | None = None
    """Polynomials in the parameters that all vanish exactly at the solutions, if any are known."""
    plane: tuple[bytes, ...] | None = None
    """For two parameters, `plane[a][b]`: 0 apart, 1 synchronizes, 2 consensus, 3 disagreement."""
    notes: tuple[Note, ...] = field(default=(), compare=False)
    """The warnings on how the network or the topology was read. Equality ignores them."""

    @property
    def method(self) -> Literal["both", "algebra"]:
        return self._family.method

    @property
    def scope(self) -> Scope:
        """The field, the size and the parameters of the networks, as plain values."""
        return self._family.scope

    @property
    def description(self) -> str:
        """Which networks were swept."""
        return description(self.scope)

    @property
    def consistent(self) -> bool:
        """The routes agree on every network, and each count that was known beforehand is hit."""
        return not self.disagreements and all(check.agree for check in self.checks)

    def network(self, number: int) -> Network:
        """Any network of the sweep.

        Returns:
            The network with this number, as in the saved rows.

        >>> import gfgraph
        >>> gfgraph.sweep(field=3, agents=2).network(5).matrix.tolist()
        [[0, 0], [1, 2]]
        """
        number = whole_number(number, "the number of a network")
        if number >= self.systems:
            raise InputError(f"the networks of this sweep are numbered 0 to {self.systems - 1:,}")
        return self._family.network(number)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values.

        Returns:
            What `gfgraph sweep --json` prints.

        >>> import gfgraph
        >>> gfgraph.sweep(field=3, agents=2).to_dict()["consensus"]
        '12'
        """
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
            **self._coverage_json(),
            **self._claim_json(),
            **self._parameters_json(),
            **({"notes": notes_json(self.notes)} if self.notes else {}),
        }

    def to_latex(self) -> str:
        r"""The counts as a table to paste.

        Returns:
            What `gfgraph sweep --latex` prints.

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
        return super()._values() | {
            "_family": self._family.definition(),
            "checks": list(map(tuple, self.checks)),
            "sparsest": self.sparsest and self.sparsest.number,
            **{name: [(c.number, c.failed) for c in getattr(self, name)] for name in _CASES},
        }

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> Sweep:
        family, sparsest = _family_from_definition(values["_family"]), values["sparsest"]
        rebuilt: dict[str, Any] = {
            "_family": family,
            "checks": tuple(map(CountCheck._make, values["checks"])),
            "sparsest": None if sparsest is None else Case(sparsest, ("claim",), family),
            **{name: tuple(Case(n, why, family) for n, why in values[name]) for name in _CASES},
        }
        return cls(**values | rebuilt)

    def _coverage_json(self) -> dict[str, Any]:
        everywhere = list(COLUMNS) if self.sampled else []
        if not self.sampled and self.method == "both":
            everywhere.append("analyze")
        if self.conditions is not None:
            everywhere.append("conditions")
        return {
            "checked_on_all": everywhere,
            "checked_on_sample": ["analyze"] if self.sampled else [],
            "sampled": self.sampled and decimal(self.sampled),
        }

    def _claim_json(self) -> dict[str, Any]:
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
        if self.solutions is None:
            return {}
        conditions = None if self.conditions is None else list(self.conditions)
        return {"solutions": list(map(list, self.solutions)), "conditions": conditions}
