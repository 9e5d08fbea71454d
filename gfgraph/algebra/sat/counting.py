"""Count fixed points without listing them, by summing out one signal at a time.

A network has about one for each setting of its inputs, which soon are too many to list.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from gfgraph.algebra.sat.circuit import Circuit, LookupTable

_LARGEST_TABLE = 2**22


def fixed_point_count(circuit: Circuit, check_time: Callable[[], None]) -> int | None:
    """Return the number of fixed points of the circuit, by variable elimination.

    It is None if that needs a table of more than 2^22 entries. `check_time()` raises NotComputed
    once the time is up.
    """
    q, identity = circuit.order, np.arange(circuit.order)
    conditions = [
        LookupTable((*table.inputs, signal), (table.values[..., None] == identity).astype(np.int64))
        for signal, table in enumerate(circuit.tables, circuit.width)
    ]
    for pair in enumerate(circuit.outputs):
        if pair[0] != pair[1]:
            conditions.append(LookupTable(tuple(sorted(pair)), np.eye(q, dtype=np.int64)))
    near = {signal: {signal} for signal in range(circuit.width + len(circuit.tables))}
    for condition in conditions:
        for signal in condition.inputs:
            near[signal].update(condition.inputs)
    while near:
        check_time()
        signal = min(near, key=lambda signal: len(near[signal]))
        if q ** len(joined := near.pop(signal)) > _LARGEST_TABLE:
            return None
        for other in joined - {signal}:
            near[other] = (near[other] | joined) - {signal}
        involved = [condition for condition in conditions if signal in condition.inputs]
        conditions = [condition for condition in conditions if signal not in condition.inputs]
        conditions.append(_sum_out(involved, sorted(joined), signal, q))
    return math.prod(int(condition.values) for condition in conditions)


def _sum_out(tables: list[LookupTable], signals: list[int], signal: int, order: int) -> LookupTable:
    """Return the product of tables of counts, summed over the `order` values of `signal`.

    A signal is the number of an input of a table. `signals` is the sorted list of all that the
    tables read, with `signal` among them. The result reads the others, and holds exact integers.
    """
    bound = order * math.prod(max(1, int(table.values.max())) for table in tables)
    product = np.ones([order] * len(signals), np.int64 if bound < 2**63 else object)
    for table in tables:
        product *= table.broadcast_to(signals, order).astype(product.dtype)
    rest = tuple(other for other in signals if other != signal)
    return LookupTable(rest, np.asarray(product.sum(axis=signals.index(signal)), product.dtype))
