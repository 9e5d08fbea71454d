"""The result of `compare`, as text and as JSON."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gfgraph.analysis import Analysis
from gfgraph.analysis.isomorphism import Difference
from gfgraph.core.numbers.integers import decimal_digits, format_integer, pluralize
from gfgraph.core.values.numbering import join_limited
from gfgraph.present.notes import notes_json
from gfgraph.present.result_json import SCHEMA
from gfgraph.present.wording import state_text

_PLACES = ("first", "second")


def comparison_sentences(results: Sequence[Analysis], difference: Difference | None) -> list[str]:
    """Return plain sentences that say whether two systems have isomorphic transition graphs.

    `results` are exactly two analyses. `difference` is what `find_difference` gave for them, or
    None if they are isomorphic. The second sentence gives that difference, or their common
    signature. If this was computed in only one way for either system, a third says so.
    """
    if difference is None:
        sentences = [
            "The two transition graphs are isomorphic.",
            f"Their signature is {results[0].signature}.",
        ]
    else:
        sentences = [
            "The two transition graphs are not isomorphic.",
            difference_sentence(results, difference),
        ]
    counted = "signature" if difference is None else difference.counted
    places = [
        place
        for place, result in zip(_PLACES, results, strict=True)
        if not _is_checked(result, counted)
    ]
    if places:
        systems = " and the ".join(places)
        sentences.append(
            f"Unchecked: the {counted} for the {systems} system (found in only one way)."
        )
    return sentences


def difference_sentence(results: Sequence[Analysis], difference: Difference) -> str:
    """Return text that names something of which two transition graphs have different numbers.

    `results` are the two analyses, in the order of `difference.counts`. The thing is states, cycles
    of one length, states at one depth, or basins of one shape. Of such a basin, the sizes of at
    most 20 trees are listed.
    """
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
    """Return the JSON object that `gfgraph compare --json` prints for the two analyses `results`.

    `difference` is None for isomorphic graphs. The keys are `schema`, `isomorphic`, `difference` (a
    sentence, or None) and `unchecked`, which lists the systems, as 1 or 2, whose printed values
    were computed in only one way. Four more have an entry for each system: `signatures`, `states`
    (a decimal string), `not_computed` (why it has no signature, or None) and `notes`.
    """

    def is_checked(result: Analysis) -> bool:
        """Return whether checks cover both the signature and the count that are printed."""
        if result.signature is not None and not _is_checked(result, "signature"):
            return False
        return difference is None or _is_checked(result, difference.counted)

    return {
        "schema": SCHEMA,
        "isomorphic": difference is None,
        "signatures": [result.signature for result in results],
        "difference": difference and difference_sentence(results, difference),
        "states": [decimal_digits(result.states) for result in results],
        "unchecked": [place for place, result in enumerate(results, 1) if not is_checked(result)],
        "not_computed": [result.why_not("signature") for result in results],
        "notes": [notes_json(result.model.notes) for result in results],
    }


def _is_checked(result: Analysis, name: str) -> bool:
    """Return whether the analysis compared a quantity with a second, independent computation.

    `name` is "states", which always gives True, "cycles" or "depths". Any other, such as
    "signature" or "basins", means the shape of the whole graph. That counts as checked if the
    cycles and the trees both are, and every cyclic state carries the same tree.
    """
    if name == "states":  # their number is given, not found
        return True
    made = {check.name for check in result.checks}
    if name in ("cycles", "depths"):
        return name in made
    # Cycles and trees determine the basins only if every cyclic state carries the same tree.
    return result.model.uniform_trees and {"cycles", "trees"} <= made
