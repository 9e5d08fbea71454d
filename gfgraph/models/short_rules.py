"""Write the law of a small map as one line of plain text."""

from __future__ import annotations

from gfgraph.models.stated_system import StatedSystem, scalars_of
from gfgraph.notation.rules.doubts import format_element

_LONGEST_SHORT_RULE = 60


def short_rule(network: StatedSystem) -> str | None:
    """Return a map's update rule as text of at most 60 characters, such as "x = 5*x + 3", or None.

    Several rules are joined by "; ", and a table is written like "table [3, 0, 2, 2]". The result
    is None if the text is longer, and also with agents, modes, lags or delays, for a matrix with
    parameters, and for a table with names.
    """
    if network.agents or network.total_dimension > _LONGEST_SHORT_RULE:
        return None
    if network.rules is not None:
        text = "; ".join(network.rules)
    elif network.table is not None and not network.names:
        text = f"table {network.table[:_LONGEST_SHORT_RULE].tolist()}"
    elif network.matrix is not None and network.delays is network.parameters is None:
        text = _affine_text(network, network.matrix.tolist())
    else:
        return None
    return text if len(text) <= _LONGEST_SHORT_RULE else None


def _affine_text(network: StatedSystem, rows: list[list[int]]) -> str:
    """Return x -> A x + b as rules such as "x = 5*x + 3", given the `rows` of the network's A.

    The rules are joined by "; ", and leave out terms that are 0. The variables have the network's
    `names`, which must be one for each coordinate; by default x, or x1, x2, ...
    """
    size, offset, scalars, rules = len(rows), network.offset, scalars_of(network), []
    names = network.names or (("x",) if size == 1 else tuple(f"x{i + 1}" for i in range(size)))
    for i, row in enumerate(rows):
        terms = [
            name if weight == 1 else f"{format_element(weight, scalars)}*{name}"
            for name, weight in zip(names, row, strict=True)
            if weight
        ]
        if offset is not None and offset[i]:
            terms.append(format_element(int(offset[i]), scalars))
        rules.append(f"{names[i]} = {' + '.join(terms) or 0}")
    return "; ".join(rules)
