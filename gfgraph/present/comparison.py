"""The result of `compare`, as text and as JSON."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from gfgraph.analysis import Analysis
from gfgraph.analysis.isomorphism import Difference
from gfgraph.core.numbers.integers import decimal_digits, format_integer, pluralize
from gfgraph.core.values.numbering import join_limited
from gfgraph.present.notes import notes_json
from gfgraph.present.result_json import SCHEMA
from gfgraph.present.wording import state_text

_PLACES = ("first", "second")


def comparison_sentences(
    results: Sequence[Analysis], difference: Difference | None
) -> Iterator[str]:
    """Yield the answer for two analysed systems. `difference` is None if they are isomorphic."""
    if difference is None:
        yield "The two transition graphs are isomorphic."
        yield f"Their signature is {results[0].signature}."
    else:
        yield "The two transition graphs are not isomorphic."
        yield difference_sentence(results, difference)
    if places := [_PLACES[k] for k in _unchecked_systems(results, difference)]:
        yield f"Unchecked: for the {' and the '.join(places)} system, found in only one way."


def difference_sentence(results: Sequence[Analysis], difference: Difference) -> str:
    """Say what the two analysed systems have different numbers of, so that a person can count."""
    mine, theirs = difference.counts
    if (basin := difference.basin) is not None:
        state, sizes = state_text(results[basin.system].model, basin.state), basin.tree_sizes
        listed = join_limited(map(format_integer, sizes), len(sizes), 20)
        return (
            f"In the {_PLACES[basin.system]}, the basin of {state} has a cycle of length "
            f"{len(sizes):,}. From that state on, its trees have {listed} states. The first has "
            f"{pluralize(mine, 'basin')} of exactly this shape, and the second has {theirs:,}."
        )
    value = format_integer(difference.value or 0)
    things = {
        "states": pluralize(mine, "state"),
        "cycles": f"{pluralize(mine, 'cycle')} of length {value}",
        "depths": f"{pluralize(mine, 'state')} at depth {value}",
    }[difference.counted]
    return f"The first has {things}, and the second has {format_integer(theirs)}."


def comparison_json(results: Sequence[Analysis], difference: Difference | None) -> dict[str, Any]:
    """Return what `gfgraph compare --json` prints. `difference` is None for isomorphic graphs."""
    return {
        "schema": SCHEMA,
        "isomorphic": difference is None,
        "signatures": [result.signature for result in results],
        "difference": difference and difference_sentence(results, difference),
        "states": [decimal_digits(result.states) for result in results],
        "unchecked": [k + 1 for k in _unchecked_systems(results, difference)],
        "not_computed": [result.why_not("signature") for result in results],
        "notes": [notes_json(result.model.notes) for result in results],
    }


def _unchecked_systems(results: Sequence[Analysis], difference: Difference | None) -> list[int]:
    """Return the places, from 0, of the systems for which no check covers the answer."""
    covering = {
        "states": set(),
        "cycles": {"cycles"},
        "depths": {"depths"},
        "basins": {"cycles", "trees"},
    }["basins" if difference is None else difference.counted]
    return [
        place
        for place, result in enumerate(results)
        if not covering <= {check.name for check in result.checks}
    ]
