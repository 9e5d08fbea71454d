"""Run a chunk through the compiled graph and algebra routes, and check both against `analyze`.

Each route returns columns: for each name in `COLUMNS`, an array with one value for each network.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from gfgraph.algebra.batch.route import AlgebraBatch, fits_in_16_bits
from gfgraph.build.seeded_random import SeededRandom
from gfgraph.build.shapes import Shape
from gfgraph.core.values.arrays import Array
from gfgraph.graph.batch.route import GraphBatch
from gfgraph.sweeps.chunks import COLUMNS, Chunk, Outcome
from gfgraph.sweeps.family import BaseFamily
from gfgraph.sweeps.full_analysis import analyze_networks

ANALYZED_PER_CHUNK = 4
"""How many networks of each chunk also go through `analyze`."""

_MAX_STATES, _MAX_FIELD_ORDER = 2**18, 2**9
"""Past these a graph leaves the processor's cache, and `analyze` is about as quick."""
# Below both of these, `analyze` finishes before the kernels would be compiled.
_MIN_NETWORKS, _MIN_TOTAL_STATES = 2**14, 2**24
_MIN_LARGE_NETWORKS = 256
_NETWORKS_PER_CALL = 8_000
"""This many networks fit the cache. It is no power of two, as such rows would evict each other."""

Columns = dict[str, Array]


def can_run_in_batch(family: BaseFamily) -> bool:
    """Return whether the compiled kernels can take this family, and it is large enough to gain.

    Each network must be one matrix over a field of at most 512 elements, have at most 2^18 states,
    and pass `fits_in_16_bits`. The family must have at least 2^24 // `family.states` networks, but
    256 are always needed and 16,384 always suffice. The answer depends on the family alone, so a
    sweep reports the same checks on every machine.
    """
    shape = family.batch_shape
    if shape is None or family.states > _MAX_STATES or shape.field.order > _MAX_FIELD_ORDER:
        return False
    least = min(_MIN_NETWORKS, max(_MIN_LARGE_NETWORKS, _MIN_TOTAL_STATES // family.states))
    return family.count >= least and fits_in_16_bits(shape.field, shape.size)


def run_batch(family: BaseFamily, numbers: range) -> Chunk:
    """Return the outcomes of many networks, found by compiled enumeration and compiled algebra.

    `family` must pass `can_run_in_batch`, and `numbers` is a nonempty range, with step 1, of its
    networks. A sample of at most 4, and every network on which the two methods differ, also goes
    through `analyze`. If any of the three differ, the network's outcome has only `disagreement`
    set. No claim is tested here.
    """
    graph, algebra = _compute_columns(family, numbers)
    differs = np.logical_or.reduce([graph[name] != algebra[name] for name in COLUMNS])
    chunk = _chunk_from_columns(numbers, algebra)
    suspects = (np.flatnonzero(differs) + numbers.start).tolist()
    chosen, failed = sorted({*suspects, *_choose_sample(numbers, graph["synchronizes"])}), {}
    for number, reference in zip(chosen, analyze_networks(family, chosen), strict=True):
        index = number - numbers.start
        names = [
            *failed_checks("batch_graph", _outcome_at(graph, index), reference),
            *failed_checks("batch_algebra", _outcome_at(algebra, index), reference),
        ]
        if names:
            failed[number] = " ".join(dict.fromkeys(names))
    return chunk.with_disagreements(failed)


def failed_checks(source: str, found: Outcome, reference: Outcome) -> Iterator[str]:
    """Yield the names of the checks that fail when two outcomes of one network are compared.

    Args:
        source: The prefix for the names, such as "batch_graph", which gives "batch_graph_period".
        found: The outcome to test. Each field that differs from `reference` is named, apart from
            `claim` and `disagreement`.
        reference: The outcome from `analyze`. If its `disagreement` is set, only that string is
            yielded.
    """
    if reference.disagreement:
        yield reference.disagreement
    else:
        yield from (f"{source}_{n}" for n in COLUMNS if getattr(found, n) != getattr(reference, n))


@lru_cache(maxsize=2)
def _batch_routes(shape: Shape) -> tuple[GraphBatch, AlgebraBatch]:
    """Return the two compiled routes for a shape, whose tables are built once in a process."""
    size = shape.field, shape.agents, shape.agent_dimension
    return GraphBatch(*size), AlgebraBatch(*size)


def _compute_columns(family: BaseFamily, numbers: range) -> list[Columns]:
    """Return two dicts of results for many networks: by compiled enumeration, then by algebra.

    `family` must pass `can_run_in_batch`, and `numbers` is a nonempty range, with step 1, of its
    networks. Each dict maps "synchronizes", "consensus", "synchronization_time" (-1 for never),
    "d", "cyclic_dimension" and "period" to an array with one value for each network, in order.
    """
    graph, algebra = _batch_routes(family.batch_shape)
    parts = []
    for start in numbers[::_NETWORKS_PER_CALL]:
        entries = family.entries(np.arange(start, min(start + _NETWORKS_PER_CALL, numbers.stop)))
        parts.append((graph.columns(entries), algebra.columns(entries)))
    return [
        {name: np.concatenate([part[name] for part in found]) for name in COLUMNS}
        for found in zip(*parts, strict=True)
    ]


def _choose_sample(numbers: range, synchronizes: Array) -> list[int]:
    """Return 4 distinct members of `numbers`, or all if there are fewer, in no particular order.

    They are the networks that `analyze` is to check. `synchronizes` has a boolean for each of
    `numbers`. Up to 2 are drawn from those for which it is true, since these are rare, and the rest
    from all. The same arguments always give the same sample.
    """
    rng, rare = SeededRandom(numbers.start), np.flatnonzero(synchronizes)
    indices: set[int] = set()
    while len(indices) < min(ANALYZED_PER_CHUNK // 2, len(rare)):
        indices.add(int(rare[rng.integer_below(len(rare))]))
    while len(indices) < min(ANALYZED_PER_CHUNK, len(numbers)):
        indices.add(rng.integer_below(len(numbers)))
    return [numbers[index] for index in indices]


def _outcome_at(columns: Columns, index: int) -> Outcome:
    """Return row `index` of the columns as an outcome; a time of -1, for never, becomes None."""
    outcome = Outcome(*(columns[name][index].item() for name in COLUMNS))
    never = outcome.synchronization_time == -1
    return outcome._replace(synchronization_time=None) if never else outcome


def _chunk_from_columns(numbers: range, columns: Columns) -> Chunk:
    """Return the chunk of the networks `numbers`, a nonempty range, from arrays of their results.

    `columns` maps each field of `Outcome`, apart from `claim` and `disagreement`, to an array with
    a boolean or a small integer for each network. A synchronization time of -1, for never, becomes
    None. Networks with equal results share one `Outcome`; they are found by counting, which is
    quicker than sorting.
    """
    codes = np.zeros(len(numbers), np.int32)
    for group in (COLUMNS[:-1], COLUMNS[-1:]):  # the small columns together, then the period
        key = np.zeros(len(numbers), np.int32)
        for name in group:
            column = columns[name].astype(np.int32, copy=False)
            key *= column.max() - column.min() + 1
            key += column - column.min()
        key = _dense_ranks(key)
        codes = codes * (key.max() + 1) + key
    codes = _dense_ranks(codes)
    examples = np.empty(codes.max() + 1, np.intp)
    examples[codes] = np.arange(len(codes))
    outcomes = [_outcome_at(columns, index) for index in examples.tolist()]
    return Chunk(numbers, outcomes, codes.astype(np.uint32))


def _dense_ranks(keys: Array) -> Array:
    """Replace each small non-negative integer by its rank, from 0, among the distinct ones."""
    return (np.cumsum(np.bincount(keys) > 0, dtype=np.int32) - 1).take(keys)
