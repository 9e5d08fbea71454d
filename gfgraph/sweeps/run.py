"""Run a sweep: take what is saved, compute the rest, and sum it all."""

from __future__ import annotations

from concurrent.futures import Executor
from functools import partial
from typing import TYPE_CHECKING, Any

from gfgraph.build.shapes import Kind
from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike
from gfgraph.core.numbers.integers import shown, whole_number
from gfgraph.core.progress import task
from gfgraph.sweeps.chunks import Claim, Row, chunk_size, run_chunk
from gfgraph.sweeps.engines import Engine
from gfgraph.sweeps.family import make_family
from gfgraph.sweeps.fingerprint import fingerprint
from gfgraph.sweeps.result import Sweep, Tally
from gfgraph.sweeps.store import Store

if TYPE_CHECKING:
    import networkx as nx


def sweep(
    *,
    field: Any,
    agents: int | None = None,
    dimension: int = 1,
    modulus: Any = None,
    topology: nx.Graph | None = None,
    samples: int | None = None,
    kind: Kind = "any",
    seed: int | None = None,
    claim: Claim | None = None,
    counterexamples: int = 10,
    jobs: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    out: PathLike | None = None,
) -> Sweep:
    """Analyze every network of a size, or a sample of them. The engine never changes the result.

    Args:
        dimension: m, the number of coordinates that each agent holds.
        topology: Vary only the weights on these links, and each agent's own.
        samples: Draw this many, uniformly from `kind` and by `seed` (by default 0).
        claim: Called as `claim(network, analysis)`; it returns whether it holds.
        counterexamples: How many of the first networks that refute the claim to keep.
        jobs: The number of local workers; by default one for each core. 1 works in this process.
            With `executor`, the number of workers to keep busy.
        executor: Run on this, and leave it open.
        scheduler: The address of a Dask scheduler to run on.
        out: A directory in which to save finished chunks, and from which to resume.

    Raises:
        LimitError: The family is too large to finish, or a worker was lost.

    >>> result = sweep(field=3, agents=2)
    >>> result.systems, result.synchronizing, result.consensus, result.consistent
    (81, 15, 12, True)
    """
    family = make_family(
        field=field,
        modulus=modulus,
        agents=agents,
        dimension=dimension,
        topology=topology,
        samples=samples,
        kind=kind,
        seed=seed,
    )
    if claim is not None and not callable(claim):
        raise InputError(f"the claim must be a function of (network, analysis), not {shown(claim)}")
    kept = whole_number(counterexamples, "counterexamples")
    engine, size = Engine(jobs, executor, scheduler), chunk_size(family)
    tally, store = Tally(family, None if claim is None else kept), None
    chunks = [range(family.count)[start : start + size] for start in range(0, family.count, size)]
    if out is not None:
        identity = None if claim is None else fingerprint(claim)
        store = Store(out, family.settings() | {"claim": identity, "chunk_size": size})
        chunks = _unsaved(chunks, store, tally)
    with task("Sweep", family.count) as advance:
        advance(family.count - sum(map(len, chunks)))

        def finish(rows: list[Row]) -> None:
            if store is not None:
                store.save(rows)
            tally.add(rows)
            advance(len(rows))

        engine.run(partial(run_chunk, family, claim=claim), chunks, finish)
    result = tally.result()
    if store is not None:
        store.save_disagreements(result.disagreements)
    return result


def _unsaved(chunks: list[range], store: Store, tally: Tally) -> list[range]:
    """Add the saved chunks to the tally, and return the others."""
    missing = []
    with task("Reading saved chunks", len(chunks)) as advance:
        for chunk in chunks:
            if (rows := store.load(chunk)) is None:
                missing.append(chunk)
            else:
                tally.add(rows)
            advance(1)
    return missing
