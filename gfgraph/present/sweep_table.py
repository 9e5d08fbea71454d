"""A map's results at each value of its parameters, as text, JSON and LaTeX."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from gfgraph.core.limits import AUTO_ENUMERATION_STATES
from gfgraph.core.numbers.integers import format_integer, pluralize
from gfgraph.core.results import CycleCounts
from gfgraph.models.network import Network, scalars_of
from gfgraph.models.parametric import densest_model, has_parametric_rules
from gfgraph.present.formulas import Table
from gfgraph.present.notes import notes_json, warning_lines
from gfgraph.present.result_json import SCHEMA
from gfgraph.present.result_latex import latex_fragment
from gfgraph.present.sweep_text import format_tuple
from gfgraph.present.values import counts_json
from gfgraph.present.wording import aligned_columns, cycle_counts_text

_MISSING = "not computed"
_MOST_LENGTHS = 12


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
    """Whether both routes found the cycles, the greatest depth and any verdicts."""


def table_lines(network: Network, rows: Sequence[ParameterRow]) -> Iterator[str]:
    """Yield the lines that `gfgraph sweep` prints for a map at each value of its parameters.

    `rows` are the results of `network`, one for each tuple of values. The lines are a caption, the
    warnings, a table with a line for each row, and what was checked. Of more than 12 cycle lengths
    in a row, the first 9 and the last are shown.
    """
    table = _table(network, rows)
    yield table.caption
    yield from warning_lines(network.notes)
    lines = [table.head, *table.rows]
    for numbers, line in zip(aligned_columns([line[:-1] for line in lines]), lines, strict=True):
        yield f"  {numbers}  {line[-1]}"
    yield from _check_sentences(network, rows)


def table_latex(network: Network, rows: Sequence[ParameterRow]) -> str:
    """Return a LaTeX table of a map's results at each value of its parameters.

    `rows` are the results of `network`, one for each tuple of values. Each cycle length gets a
    line; of more than 12 in a row, the first 9 and the last are shown. Comments above the table say
    what was checked. There is no preamble.
    """
    comments = ["A table from gfgraph.", *_check_sentences(network, rows)]
    table, lines = _table(network, rows), []
    for row, (*cells, _) in zip(rows, table.rows, strict=True):
        # Each cycle length gets a line, since a list of them would run off the page.
        counts = [tuple(map(format_integer, pair)) for pair in (row.cycles or {}).items()]
        if len(counts) > _MOST_LENGTHS:
            counts[_MOST_LENGTHS - 3 : -1] = [("…", "")]
        first, *others = counts or [("", _MISSING)]
        lines += [(*cells, *first), *((*[""] * len(cells), *pair) for pair in others)]
    table = Table(table.caption, (*table.head[:-1], "length", "cycles"), tuple(lines))
    return latex_fragment(comments, network.notes, [table])


def table_json(network: Network, rows: Sequence[ParameterRow]) -> dict[str, Any]:
    """Return what `gfgraph sweep --json` prints for a map at each value of its parameters.

    The keys are `schema`, `field` and `ring` (a size or None), `parameters`, `rows`, `unchecked`
    and `notes`. Each row is an object with the fields of `ParameterRow`, whose `cycles` maps each
    length to a count, both as decimal strings. `unchecked` lists `signature` and
    `isomorphism_class`, or is empty if both enumeration and algebra confirm them.
    """

    def row_json(row: ParameterRow) -> dict[str, Any]:
        cycles = row.cycles and counts_json(row.cycles)
        return vars(row) | {"values": list(row.values), "cycles": cycles}

    return {
        "schema": SCHEMA,
        "field": network.field and network.field.order,
        "ring": network.ring,
        "parameters": list(network.parameters or ()),
        "rows": list(map(row_json, rows)),
        "unchecked": [] if _classes_checked(network, rows) else ["signature", "isomorphism_class"],
        "notes": notes_json(network.notes),
    }


def _table(network: Network, rows: Sequence[ParameterRow]) -> Table:
    """Return the table of `rows`, the results of `network` at each value of its parameters.

    The columns are the parameters, `class` (of isomorphism), `greatest depth`, `synchronizes` and
    `consensus` if there are agents, `checked` if the rows differ in it, and last `cycles`. A result
    that is None reads `not computed`. Of more than 12 cycle lengths, the first 9 and the last are
    shown.
    """
    scalars, names = scalars_of(network), network.parameters or ()
    verdicts = ["synchronizes", "consensus"] if network.agents else []
    if len({row.checked for row in rows}) > 1:
        verdicts.append("checked")
    words = {True: "yes", False: "no", None: _MISSING}
    cells = tuple(
        (
            *map(str, row.values),
            *(_MISSING if n is None else f"{n:,}" for n in (row.isomorphism_class, row.max_depth)),
            *(words[getattr(row, verdict)] for verdict in verdicts),
            cycle_counts_text(row.cycles, scalars.order, _MOST_LENGTHS) if row.cycles else _MISSING,
        )
        for row in rows
    )
    classes = [row.isomorphism_class or 0 for row in rows]
    caption = f"All {len(rows):,} values of {format_tuple(names)} over {scalars}"
    if all(classes):
        caption += f" give {pluralize(max(classes), 'graph')}, up to isomorphism."
    return Table(caption, (*names, "class", "greatest depth", *verdicts, "cycles"), cells)


def _classes_checked(network: Network, rows: Sequence[ParameterRow]) -> bool:
    """Return whether both enumeration and algebra found the isomorphism class of each row's graph.

    `rows` are the results of `network` at each value of its parameters. It is true if every row is
    `checked`, and the map is not given by rules, has the same tree of transient states on every
    cyclic state, and has at most `AUTO_ENUMERATION_STATES` states.
    """
    if has_parametric_rules(network) or not all(row.checked for row in rows):
        return False
    model = densest_model(network)
    return model.uniform_trees and model.space.size <= AUTO_ENUMERATION_STATES


def _check_sentences(network: Network, rows: Sequence[ParameterRow]) -> Iterator[str]:
    """Yield plain sentences that say which results two independent methods confirmed.

    `rows` are the results of `network` at each value of its parameters. The sentences cover their
    cycles, greatest depths and isomorphism classes. The methods are enumeration, and algebra or the
    SAT solver.
    """
    checked = sum(row.checked for row in rows)
    if not checked:
        yield "Unchecked: every row (found in only one way)."
        return
    where = "every row" if checked == len(rows) else f"{pluralize(checked, 'checked row')}"
    yield f"Two methods agree on the cycles and the greatest depth in {where}."
    if checked < len(rows):
        advice = (
            " (only --thorough tries the SAT solver on all)"
            if has_parametric_rules(network)
            else ""
        )
        yield f"Unchecked: the other rows{advice}."
    if has_parametric_rules(network):
        yield "Unchecked: the class of a nonlinear map, which only enumeration finds."
    elif not _classes_checked(network, rows):
        yield "Unchecked: the class."
