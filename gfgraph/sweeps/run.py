"""Run a sweep: take what is saved, compute the rest, and sum it all."""

from __future__ import annotations

from concurrent.futures import Executor
from typing import Any

from gfgraph.analysis import Topology
from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike
from gfgraph.core.numbers.integers import shown, whole_number
from gfgraph.core.progress import task
from gfgraph.core.results import issue_warnings
from gfgraph.core.typing import FieldLike, GraphLike, PolynomialLike
from gfgraph.models.network import Network
from gfgraph.sweeps import batch
from gfgraph.sweeps.accumulator import ResultAccumulator
from gfgraph.sweeps.chunks import Chunk
from gfgraph.sweeps.claims import Claim, parse_claim
from gfgraph.sweeps.executors import ChunkExecutor
from gfgraph.sweeps.family import BaseFamily, Population, make_family
from gfgraph.sweeps.fingerprint import fingerprint
from gfgraph.sweeps.full_analysis import ClaimFunction
from gfgraph.sweeps.parameters import make_parameter_family, reject_matrix_family_options
from gfgraph.sweeps.plan import SweepPlan
from gfgraph.sweeps.result import Sweep
from gfgraph.sweeps.store import Store


def sweep(
    network: Network | None = None,
    *,
    field: FieldLike | None = None,
    agents: int | None = None,
    dimension: int = 1,
    modulus: PolynomialLike | None = None,
    topology: GraphLike | Topology | None = None,
    samples: int | None = None,
    kind: Population = "any",
    seed: int | None = None,
    claim: str | ClaimFunction | None = None,
    counterexamples: int = 10,
    thorough: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    out: PathLike | None = None,
) -> Sweep:
    """Analyze every network of a size, a sample of them, or one at all values of its parameters.

    The engine never changes the result.

    Args:
        network: One with `parameters`. With `field`, its entries are read afresh in that field.
        dimension: m, the number of coordinates that each agent holds.
        topology: Vary only the weights on these links, and each agent's own.
        samples: Draw this many, uniformly from `kind` and by `seed` (by default 0).
        claim: Text such as `"not synchronizes or period < q"`, or, far slower, a function that is
            called as `claim(network, analysis)` and returns whether it holds.
        counterexamples: How many of the first networks that refute the claim to keep.
        thorough: Run all checks of `analyze` on every network, however many there are.
        jobs: The number of local workers; by default one for each core. 1 works in this process.
            With `executor`, the number of workers to keep busy.
        executor: Run on this, and leave it open.
        scheduler: The address of a Dask scheduler to run on.
        out: A directory in which to save finished chunks, and from which to resume.

    Returns:
        A `Sweep`: the counts, the distributions, and the networks that refute the claim.

    Raises:
        LimitError: The family is too large to finish, or a worker was lost.

    >>> result = sweep(field=3, agents=2)
    >>> result.systems, result.synchronizing, result.consensus, result.consistent
    (81, 15, 12, True)
    >>> weights = gfgraph.Network("[1-a, a; b, 1-b]", parameters=["a", "b"], field=3)
    >>> sweep(weights).conditions
    ('a + b - 1',)
    """
    size: dict[str, Any] = {"field": field, "modulus": modulus, "agents": agents}
    choice: dict[str, Any] = {"topology": topology, "samples": samples, "seed": seed}
    if network is None:
        family: BaseFamily = make_family(**size, **choice, dimension=dimension, kind=kind)
        issue_warnings(family.warnings)
    else:
        reject_matrix_family_options(dimension=dimension, **choice, kind=kind)
        family = make_parameter_family(network, **size)
    plan = plan_sweep(family, claim, thorough)
    counterexamples = whole_number(counterexamples, "counterexamples")
    return run_sweep(plan, ChunkExecutor(jobs, executor, scheduler), out, counterexamples)


def plan_sweep(family: BaseFamily, claim: str | ClaimFunction | None, thorough: bool) -> SweepPlan:
    if isinstance(claim, str):
        scope = family.scope
        constants = {"agents": scope.agents, "dimension": scope.agent_dimension}
        parsed = parse_claim(claim, constants | {"q": scope.scalars.order})
        return SweepPlan(family, parsed, not thorough and batch.can_run_in_batch(family))
    if claim is not None and not callable(claim):
        raise InputError(
            f"the claim must be a function of (network, analysis), or text, not {shown(claim)}"
        )
    return SweepPlan(
        family, claim, claim is None and not thorough and batch.can_run_in_batch(family)
    )


def run_sweep(
    plan: SweepPlan,
    executor: ChunkExecutor,
    out: PathLike | None,
    counterexamples: int = 10,
    label: str = "Sweep",
) -> Sweep:
    count, accumulator = plan.family.count, ResultAccumulator(plan, counterexamples)
    store = None if out is None else Store(out, _settings(plan), plan)
    size = plan.chunk_size if store is None else store.chunk_size
    chunks = [range(count)[start : start + size] for start in range(0, count, size)]
    if store is not None:
        chunks = _load_saved_chunks(chunks, store, plan, accumulator)
    with task(label, count) as advance:
        advance(count - sum(map(len, chunks)))

        def record(chunk: Chunk) -> None:
            if store is not None:
                store.save(chunk)
            accumulator.add(chunk)
            advance(len(chunk.numbers))

        executor.run(plan.run, chunks, record)
    result = accumulator.result()
    if store is not None:
        store.save_disagreements(result.disagreements)
    return result


def _settings(plan: SweepPlan) -> dict[str, Any]:
    claim = plan.claim
    identity = claim.text if isinstance(claim, Claim) else claim and fingerprint(claim)
    return plan.family.settings() | {"claim": identity}


def _load_saved_chunks(
    chunks: list[range], store: Store, plan: SweepPlan, accumulator: ResultAccumulator
) -> list[range]:
    """Add the saved chunks to the tally, and return the others."""
    missing = []
    with task("Reading saved chunks", len(chunks)) as advance:
        for numbers in chunks:
            if (chunk := store.load(numbers)) is None:
                missing.append(numbers)
            else:
                accumulator.add(plan.with_sparsest(chunk))
            advance(1)
    return missing
