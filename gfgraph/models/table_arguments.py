"""Check the argument `table` of `Network`, and the arguments that go with it."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.values.arrays import Array, integer_vector
from gfgraph.core.values.other_libraries import is_instance_of


def read_table(value: Any) -> Array:
    """Return the user's list of successors as a read-only int64 array, each checked.

    Entry i is the successor of state i, from 0. Raise `InputError` if the list is empty, an entry
    is not an integer from 0 to its length - 1, or it is a pandas Series whose index is not 0, 1, 2,
    ...
    """
    if is_instance_of(value, "pandas", "Series") and list(value.index) != list(range(len(value))):
        raise InputError(
            "the table's index does not count from 0; pass `table.to_dict()` to "
            "FiniteMap.from_table"
        )
    entries = integer_vector(np.array(value) if isinstance(value, range) else value, "table")
    if len(entries) == 0:
        raise InputError("table is empty; give the successor of each state, as in [3, 0, 2, 2]")
    for state in np.flatnonzero((entries < 0) | (entries >= len(entries)))[:1]:
        raise InputError(
            f"table sends state {state} to {format_value(int(entries[state]))}, but it has the "
            f"states 0 to {len(entries) - 1}"
        )
    table = np.array(entries, np.int64)
    table.flags.writeable = False
    return table


def coordinate_count(table: Array, scalars: Scalars) -> int:
    """Return the N for which a table has q^N entries, where the field or ring has q elements.

    Raise `InputError` if its length is not q^N for any N of at least 1.
    """
    count = 1
    while scalars.order**count < len(table):
        count += 1
    if scalars.order**count != len(table):
        raise InputError(
            f"table has length {len(table):,}, but over {scalars} the number of states is a power "
            f"of {format_value(scalars.order)}; leave out `field` and `ring` to number the states "
            "only"
        )
    return count


def read_labels(value: Any, states: int) -> tuple[str, ...]:
    """Return the `names` of a table without a field, which label each of its `states` once.

    Raise `InputError` unless `value` is a list or tuple of exactly `states` different strings.
    """
    if not isinstance(value, list | tuple) or not all(isinstance(name, str) for name in value):
        raise InputError(f"names must be a list of texts, not {format_value(value)}")
    if len(value) != states:
        raise InputError(
            f"names has length {len(value):,}, but needs a label for each of the table's "
            f"{states:,} states; to name coordinates, give `field` or `ring`"
        )
    ((label, count),) = Counter(value).most_common(1)
    if count > 1:
        raise InputError(f"{count} states have the label {format_value(label)}; make them differ")
    return tuple(map(str, value))
