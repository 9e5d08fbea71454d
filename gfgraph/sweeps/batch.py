"""Compare the compiled routes on whole columns, and hold both to `analyze`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from gfgraph.algebra.batch.route import AlgebraBatch, fits
from gfgraph.build.draws import Draws
from gfgraph.build.shapes import Shape
from gfgraph.core.values.arrays import Array
from gfgraph.graph.batch.route import GraphBatch
from gfgraph.sweeps.chunks import COLUMNS, Chunk, Outcome
from gfgraph.sweeps.family import Numbered
from gfgraph.sweeps.thorough import analyzed

SAMPLE = 4
"""The networks of each chunk that also go through `analyze`."""

_MOST_STATES, _LARGEST_FIELD = 2**18, 2**9
"""A larger graph leaves the cache, and `analyze` is about as quick."""
# Below both of these, `analyze` finishes before the kernels would be compiled.
_LEAST_NETWORKS, _LEAST_STATES_IN_ALL = 2**14, 2**24
_FEWEST = 256
_SLICE = 8_000
"""Networks whose entries fit the cache. Rows a power of two apart would evict each other."""

Columns = dict[str, Array]


def serves(family: Numbered) -> bool:
    """It depends on the family alone, so a sweep reports the same checks on every machine."""
    shape = family.batch_shape
    if shape is None or family.states > _MOST_STATES or shape.field.order > _LARGEST_FIELD:
        return False
    least = min(_LEAST_NETWORKS, max(_FEWEST, _LEAST_STATES_IN_ALL // family.states))
    return family.count >= least and fits(shape.field, shape.size)


def run_batch(family: Numbered, numbers: range) -> Chunk:
    graph, algebra = _columns(family, numbers)
    differs = np.logical_or.reduce([graph[name] != algebra[name] for name in COLUMNS])
    chunk = _encoded(numbers, algebra)
    suspects = (np.flatnonzero(differs) + numbers.start).tolist()
    chosen, failed = sorted({*suspects, *_sample(numbers, graph["synchronizes"])}), {}
    for number, reference in zip(chosen, analyzed(family, chosen), strict=True):
        place = number - numbers.start
        names = [
            *mismatches("batch_graph", _outcome(graph, place), reference),
            *mismatches("batch_algebra", _outcome(algebra, place), reference),
        ]
        if names:
            failed[number] = " ".join(dict.fromkeys(names))
    return chunk.with_disagreements(failed)


def mismatches(source: str, found: Outcome, reference: Outcome) -> Iterator[str]:
    """The checks that fail in `analyze`, else the columns in which `found` departs from it."""
    if reference.disagreement:
        yield reference.disagreement
    else:
        yield from (f"{source}_{n}" for n in COLUMNS if getattr(found, n) != getattr(reference, n))


@lru_cache(maxsize=2)
def _routes(shape: Shape) -> tuple[GraphBatch, AlgebraBatch]:
    size = shape.field, shape.agents, shape.agent_dimension
    return GraphBatch(*size), AlgebraBatch(*size)


def _columns(family: Numbered, numbers: range) -> list[Columns]:
    graph, algebra = _routes(family.batch_shape)
    parts = []
    for start in numbers[::_SLICE]:
        entries = family.entries(np.arange(start, min(start + _SLICE, numbers.stop)))
        parts.append((graph.columns(entries), algebra.columns(entries)))
    return [
        {name: np.concatenate([part[name] for part in found]) for name in COLUMNS}
        for found in zip(*parts, strict=True)
    ]


def _sample(numbers: range, synchronizes: Array) -> list[int]:
    """Half are taken from the networks that synchronize, which are rare."""
    draws, rare = Draws(numbers.start), np.flatnonzero(synchronizes)
    places: set[int] = set()
    while len(places) < min(SAMPLE // 2, len(rare)):
        places.add(int(rare[draws.below(len(rare))]))
    while len(places) < min(SAMPLE, len(numbers)):
        places.add(draws.below(len(numbers)))
    return [numbers[place] for place in places]


def _outcome(columns: Columns, place: int) -> Outcome:
    outcome = Outcome(*(columns[name][place].item() for name in COLUMNS))
    never = outcome.synchronization_time == -1
    return outcome._replace(synchronization_time=None) if never else outcome


def _encoded(numbers: range, columns: Columns) -> Chunk:
    """Number the distinct rows, without sorting."""
    codes = np.zeros(len(numbers), np.int32)
    for group in (COLUMNS[:-1], COLUMNS[-1:]):  # the small columns together, then the period
        key = np.zeros(len(numbers), np.int32)
        for name in group:
            column = columns[name].astype(np.int32, copy=False)
            key *= column.max() - column.min() + 1
            key += column - column.min()
        key = _ranks(key)
        codes = codes * (key.max() + 1) + key
    codes = _ranks(codes)
    examples = np.empty(codes.max() + 1, np.intp)
    examples[codes] = np.arange(len(codes))
    outcomes = [_outcome(columns, place) for place in examples.tolist()]
    return Chunk(numbers, outcomes, codes.astype(np.uint32))


def _ranks(keys: Array) -> Array:
    """Each key's place among the distinct ones."""
    return (np.cumsum(np.bincount(keys) > 0, dtype=np.int32) - 1).take(keys)
