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

    The answer depends on the family alone, so a sweep reports the same checks on every machine.

    Each network must be one matrix over a field of at most 512 elements, have at most 2^18 states,
    and pass `fits_in_16_bits`. There must be at least 256 to 16,384 networks: the fewer states they
    have, the more.
    """
    shape = family.batch_shape
    if shape is None or family.states > _MAX_STATES or shape.field.order > _MAX_FIELD_ORDER:
        return False
    least = min(_MIN_NETWORKS, max(_MIN_LARGE_NETWORKS, _MIN_TOTAL_STATES // family.states))
    return family.count >= least and fits_in_16_bits(shape.field, shape.size)


def run_batch(family: BaseFamily, numbers: range) -> Chunk:
    """Return the outcomes of the networks `numbers`, found by both compiled routes.

    A small sample, and every network on which the routes differ, also goes through `analyze`. A
    mismatch becomes a disagreement in the chunk. The family must pass `can_run_in_batch`.

    `numbers` is a nonempty range, with step 1, of the family's network numbers. The routes are
    enumeration and algebra, and the sample has at most `ANALYZED_PER_CHUNK` networks. No claim is
    tested here.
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
    """Yield the names of the checks that one network fails; none if its outcomes agree.

    Args:
        source: The prefix for the names, such as "batch_graph", which gives "batch_graph_period".
        found: The outcome to test. Each column in which it differs from `reference` is named.
        reference: The outcome from `analyze`. If that is itself a disagreement, only its text is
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
    """Return the columns of the graph route, then those of the algebra, for the networks `numbers`.

    Each is a dict from a name in `COLUMNS` to an array with one value for each network.

    `numbers` is a nonempty range with step 1, and the family must pass `can_run_in_batch`. The
    graph route enumerates the states. A synchronization time of -1 means never.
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
    """Return the numbers of the few networks of a chunk that are to go through `analyze`.

    `synchronizes` has a boolean for each of `numbers`. Half of the sample is taken from the
    networks that synchronize, which are rare. The same chunk always gets the same sample.

    They are `ANALYZED_PER_CHUNK` distinct members of `numbers`, or all if there are fewer, and are
    not sorted.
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
    """Return the chunk for the networks `numbers`, given one route's columns for them.

    `columns` maps each name in `COLUMNS` to an array as long as `numbers`. Equal rows get one code,
    and are found by counting, which is quicker than sorting.

    A row is one network's values in all the columns, and its code is the index of that outcome in
    the chunk's `outcomes`. The values must be booleans or small integers, with a time of -1 for
    never, and `numbers` must not be empty.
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
