"""A map's results at each value of its parameters, as text, JSON and LaTeX."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from gfgraph.core.numbers.integers import decimal_digits, pluralize
from gfgraph.core.results import CycleCounts
from gfgraph.models.network import Network, scalars_of
from gfgraph.present.formulas import Step, Table
from gfgraph.present.notes import notes_json, warning_comments, warning_lines
from gfgraph.present.result_json import SCHEMA
from gfgraph.present.result_latex import step_lines
from gfgraph.present.sweep_text import format_tuple
from gfgraph.present.wording import cycle_counts_text

_MISSING = "not computed"


@dataclass(frozen=True)
class ParameterRow:
    """A map at one value of each parameter. A result that is out of reach is None."""

    values: tuple[int, ...]
    """The value of each parameter."""
    cycles: CycleCounts | None
    """The number of cycles of each length."""
    max_depth: int | None
    """The most steps that any state takes to reach a cycle."""
    signature: str | None
    """As in `Analysis.signature`."""
    isomorphism_class: int | None
    """A number from 1, in order of first appearance, shared by rows with isomorphic graphs."""
    synchronizes: bool | None
    """Whether the agents come to agree; None without agents."""
    consensus: bool | None
    """Whether they also come to rest; None without agents."""
    checked: bool
    """Whether both routes found the cycles and the greatest depth."""


def table_lines(network: Network, rows: Sequence[ParameterRow]) -> Iterator[str]:
    """Yield the lines that `gfgraph sweep` prints for the `rows` of a map with parameters."""
    table = _table(network, rows)
    yield table.caption
    yield from warning_lines(network.notes)
    lines = [table.head, *table.rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for *numbers, cycles in lines:
        yield "  ".join(["", *map(str.rjust, numbers, widths), cycles])
    yield from _check_sentences(rows)


def table_latex(network: Network, rows: Sequence[ParameterRow]) -> str:
    """Return the `rows` of a map with parameters as a LaTeX table."""
    comments = ["% A table from gfgraph.", *(f"% {line}" for line in _check_sentences(rows))]
    table = step_lines(Step("", (_table(network, rows),)))
    return "\n".join([*comments, *warning_comments(network.notes), *table])


def table_json(network: Network, rows: Sequence[ParameterRow]) -> dict[str, Any]:
    """Return what `gfgraph sweep --json` prints for the `rows` of a map with parameters."""

    def row_json(row: ParameterRow) -> dict[str, Any]:
        cycles = row.cycles and {
            decimal_digits(k): decimal_digits(n) for k, n in row.cycles.items()
        }
        return vars(row) | {"values": list(row.values), "cycles": cycles}

    return {
        "schema": SCHEMA,
        "field": network.field and network.field.order,
        "ring": network.ring,
        "parameters": list(network.parameters or ()),
        "rows": list(map(row_json, rows)),
        "notes": notes_json(network.notes),
    }


def _table(network: Network, rows: Sequence[ParameterRow]) -> Table:
    """Return the caption, headings and cells for the `rows`. The last column holds the cycles."""
    scalars, names = scalars_of(network), network.parameters or ()
    verdicts = ("synchronizes", "consensus") if network.agents else ()
    words = {True: "yes", False: "no", None: _MISSING}
    cells = tuple(
        (
            *map(str, row.values),
            *(_MISSING if n is None else f"{n:,}" for n in (row.isomorphism_class, row.max_depth)),
            *(words[getattr(row, verdict)] for verdict in verdicts),
            cycle_counts_text(row.cycles, scalars.order, 12) if row.cycles else _MISSING,
        )
        for row in rows
    )
    classes = [row.isomorphism_class or 0 for row in rows]
    caption = f"All {len(rows):,} values of {format_tuple(names)} over {scalars}"
    if all(classes):
        caption += f" give {pluralize(max(classes), 'graph')}, up to isomorphism."
    return Table(caption, (*names, "class", "greatest depth", *verdicts, "cycles"), cells)


def _check_sentences(rows: Sequence[ParameterRow]) -> Iterator[str]:
    """Yield sentences that say what both routes found, and what only one did."""
    checked = sum(row.checked for row in rows)
    if checked == len(rows):
        yield "Two methods agree on the cycles and the greatest depth in every row."
    else:
        yield f"Two methods agree on the cycles and depths of {pluralize(checked, 'row')}."
        yield "Unchecked: the other rows; --thorough tries them all."
    yield "Unchecked: the class of a nonlinear map, which only enumeration finds."
