"""Sweep rules, or a matrix without agents, over all values of their parameters."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

from gfgraph.analysis import analyze
from gfgraph.analysis.run import Method
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import AUTO_ENUMERATION_STATES, DEFAULT_BUDGET_SECONDS
from gfgraph.core.numbers.integers import format_integer
from gfgraph.core.progress import progress_task
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.models import Model, model_of
from gfgraph.models.network import Network
from gfgraph.models.parametric import densest_model, has_parametric_rules
from gfgraph.models.stated_system import scalars_of
from gfgraph.present.sweep_table import ParameterRow, table_json, table_latex, table_lines
from gfgraph.sweeps.parameters import format_option

MAX_ROWS = 20_000
MAX_TOTAL_STATES = 2**28


@dataclass(frozen=True, repr=False)
class ParameterTable(StablePickle):
    """The cycles, greatest depth and isomorphism class of a map at each value of its parameters."""

    network: Network
    """The map, with its parameters left open."""
    rows: tuple[ParameterRow, ...]
    """One row for each tuple of values, in rising order."""

    @property
    def classes(self) -> int:
        """How many different transition graphs there are, up to isomorphism."""
        return len({row.signature for row in self.rows} - {None})

    def to_dict(self) -> dict[str, Any]:
        """Return the dictionary that `gfgraph sweep --json` prints."""
        return table_json(self.network, self.rows)

    def to_latex(self) -> str:
        """Return the LaTeX table that `gfgraph sweep --latex` prints."""
        return table_latex(self.network, self.rows)

    def __str__(self) -> str:
        return "\n".join(table_lines(self.network, self.rows))

    def __repr__(self) -> str:
        return f"<ParameterTable of {self.network!r}: {len(self.rows):,} rows>"

    def _values(self) -> dict[str, Any]:
        return {"network": self.network, "rows": [(*vars(row).values(),) for row in self.rows]}

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> ParameterTable:
        return cls(values["network"], tuple(ParameterRow(*row) for row in values["rows"]))


def gets_table(network: object) -> bool:
    """Return whether `sweep` gives a `ParameterTable` for this object, and not a `Sweep` of counts.

    That is so for a `Network` with parameters that is given by rules or has no agents.
    """
    if not isinstance(network, Network) or network.parameters is None:
        return False
    return has_parametric_rules(network) or not network.agents


def sweep_table(network: Network, thorough: bool, **unsupported: Any) -> ParameterTable:
    """Analyze a network at every value of its parameters, and return the table of results.

    The table has a row for each tuple of values, in rising order, with its cycles, greatest depth
    and isomorphism class.

    Args:
        network: Rules with parameters, or a matrix with parameters and no agents.
        thorough: Whether to cross-check every row of a map given by rules with the SAT solver. If
            false, that check stops once `DEFAULT_BUDGET_SECONDS` have passed.
        **unsupported: The other arguments of `sweep` by name, each of which must be None.

    Raises:
        InputError: One of `unsupported` is given, or the switching is arbitrary.
        LimitError: There would be more than 20,000 rows, or 2^28 states to enumerate in all.
    """
    for name, value in unsupported.items():
        if value is not None:
            raise InputError(
                f"the sweep of a map lists every value of its parameters in one table, and takes "
                f"no {format_option(name)}"
            )
    names, order = network.parameters or (), scalars_of(network).order
    count, example = order ** len(names), densest_model(network)
    if example.branching:
        raise InputError("under arbitrary switching there are no cycles to list; give it agents")
    if (
        count > MAX_ROWS
        or count * min(example.space.size, AUTO_ENUMERATION_STATES) > MAX_TOTAL_STATES
    ):
        raise LimitError(
            f"the table would have {format_integer(count)} rows of "
            f"{format_integer(example.space.size)} states, and the limits are {MAX_ROWS:,} rows "
            "and 2^28 states in all; use a smaller field or fewer parameters"
        )
    return ParameterTable(network, tuple(_rows(network, count, thorough)))


def _rows(network: Network, count: int, thorough: bool) -> Iterator[ParameterRow]:
    """Analyze the network at each tuple of values of its parameters, and yield the rows in order.

    `count` is the number of tuples, for the progress bar. Isomorphism classes are numbered from 1
    as they appear. Unless `thorough` is true, maps small enough to enumerate get no SAT check once
    `DEFAULT_BUDGET_SECONDS` have passed.
    """
    names, order = network.parameters or (), scalars_of(network).order
    classes: dict[str, int] = {}
    deadline = time.monotonic() + DEFAULT_BUDGET_SECONDS
    with progress_task("Sweep", count) as advance:
        for values in product(range(order), repeat=len(names)):
            model = model_of(network.substitute(**dict(zip(names, values, strict=True))))
            method = _method_for(model, skip_sat_check=not thorough and time.monotonic() > deadline)
            result = analyze(model, method=method, attractors=0)
            verdicts = {"synchronizes", "consensus"} if model.has_agents else set()
            signature, made = result.signature, {check.name for check in result.checks}
            yield ParameterRow(
                values,
                result.cycles,
                result.max_depth,
                signature,
                None if signature is None else classes.setdefault(signature, len(classes) + 1),
                result.synchronizes,
                result.consensus,
                checked=made >= {"cycles", *verdicts} and bool(made & {"depths", "max_depth"}),
            )
            advance(1)


def _method_for(model: Model, skip_sat_check: bool) -> Method:
    """Return the `method` with which `analyze` is to treat a map at one value of its parameters.

    It is "auto" for a system that algebra solves. Any other gets "algebra", which for it means the
    SAT solver alone, if it has over `AUTO_ENUMERATION_STATES` states. A smaller one gets "graph",
    which is enumeration alone, if `skip_sat_check` is true, and else "auto".
    """
    if model.solved_by_algebra:
        return "auto"
    if model.space.size > AUTO_ENUMERATION_STATES:
        return "algebra"  # "auto" could fall back on enumerating, far past the table's limit
    return "graph" if skip_sat_check else "auto"
