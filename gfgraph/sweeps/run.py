"""Run a sweep: load the chunks that are saved, compute the rest, and sum them all."""

from __future__ import annotations

from concurrent.futures import Executor
from typing import Any

from gfgraph.analysis import Topology
from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike
from gfgraph.core.numbers.integers import check_integer, format_value
from gfgraph.core.progress import progress_task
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
from gfgraph.sweeps.parameter_table import gets_table, sweep_table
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
) -> Sweep | Any:
    """Analyze every network of a size, a sample of them, or one at all values of its parameters.

    The result does not depend on where the work runs.

    Args:
        network: One with `parameters`. With `field`, its entries are read afresh in that field.
            Leave it out to sweep the matrices of a size; only then may `dimension`, `topology`,
            `samples`, `kind` and `seed` be given.
        field: The field, such as `5`, `"3^2"` or a `galois` class.
        agents: n, the number of agents; by default that of `network` or `topology`.
        dimension: m, the number of coordinates that each agent holds.
        modulus: The polynomial that defines GF(p^k); by default the Conway polynomial.
        topology: A NetworkX graph. Vary only the weights on its links, and each agent's own. If its
            edges have weights other than 1, a `ReadingWarning` says that they are not used.
        samples: Draw this many networks uniformly; by default take them all.
        kind: Draw the samples from `"any"` network, those that `"sync"`, or those with
            `"consensus"`.
        seed: The seed of the samples; by default 0.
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
        A `Sweep`: the counts, the distributions, and the networks that refute the claim. For
            rules with parameters, or a matrix without agents, it is a `ParameterTable` instead,
            and `claim`, `executor`, `scheduler` and `out` must be left out.

    Raises:
        InputError: An argument is invalid, two do not go together, or `out` holds another sweep.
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
        changes = {key: value for key, value in size.items() if value is not None}
        if changes and isinstance(network, Network):
            network = network.replace(**changes)
        if gets_table(network):
            elsewhere = {"executor": executor, "scheduler": scheduler, "out": out}
            return sweep_table(network, thorough, claim=claim, **elsewhere)
        family = make_parameter_family(network)
    plan = plan_sweep(family, claim, thorough)
    counterexamples = check_integer(counterexamples, "counterexamples")
    return run_sweep(plan, ChunkExecutor(jobs, executor, scheduler), out, counterexamples)


def plan_sweep(family: BaseFamily, claim: str | ClaimFunction | None, thorough: bool) -> SweepPlan:
    """Check the claim, and return the plan of a sweep. No network is analyzed yet.

    The plan uses the compiled kernels if `can_run_in_batch` allows it, `thorough` is false and the
    claim is no function. Otherwise every network is to go through `analyze`.

    Args:
        family: The networks to sweep.
        claim: A function of (network, analysis), None for no claim, or text for `parse_claim`,
            which may use the constants `agents`, `dimension` and `q`.
        thorough: Whether every network must go through `analyze`.

    Raises:
        InputError: The claim is neither a function nor valid text.
        LimitError: Its text has over 2,000 characters, or is nested over 200 deep.
    """
    in_batch = not (thorough or callable(claim)) and batch.can_run_in_batch(family)
    if isinstance(claim, str):
        scope = family.scope
        constants = {"agents": scope.agents, "dimension": scope.agent_dimension}
        parsed = parse_claim(claim, constants | {"q": scope.scalars.order})
        return SweepPlan(family, parsed, in_batch)
    if claim is not None and not callable(claim):
        raise InputError(
            "the claim must be a function of (network, analysis), or text, not "
            f"{format_value(claim)}"
        )
    return SweepPlan(family, claim, in_batch)


def run_sweep(
    plan: SweepPlan,
    executor: ChunkExecutor,
    out: PathLike | None,
    counterexamples: int = 10,
    label: str = "Sweep",
) -> Sweep:
    """Carry out a planned sweep, in chunks of consecutive networks, and return its result.

    Args:
        plan: The networks, the claim, and how they are to be analyzed.
        executor: Where the chunks are computed.
        out: The directory in which to save finished chunks, or None to save nothing. Chunks that it
            holds already are not computed again. Each network that fails a cross-check is written
            to its subdirectory `disagreements`.
        counterexamples: How many of the first networks that refute the claim to keep.
        label: The title of the progress bar.

    Raises:
        InputError: `out` holds another sweep or a damaged chunk, or the claim is undefined.
        LimitError: A worker was lost, or a verdict or the claim is out of reach on some network.
    """
    count, accumulator = plan.family.count, ResultAccumulator(plan, counterexamples)
    store = None if out is None else Store(out, _settings(plan), plan)
    size = plan.chunk_size if store is None else store.chunk_size
    chunks = [range(count)[start : start + size] for start in range(0, count, size)]
    if store is not None:
        chunks = _load_saved_chunks(chunks, store, plan, accumulator)
    with progress_task(label, count) as advance:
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
    """Return the JSON values that identify a saved sweep: its family and its claim."""
    claim = plan.claim
    identity = claim.text if isinstance(claim, Claim) else claim and fingerprint(claim)
    return plan.family.settings() | {"claim": identity}


def _load_saved_chunks(
    chunks: list[range], store: Store, plan: SweepPlan, accumulator: ResultAccumulator
) -> list[range]:
    """Add the chunks that `store` holds to `accumulator`, and return the ranges still to compute.

    `chunks` lists every range of network numbers in the sweep that `plan` describes.
    """
    missing = []
    with progress_task("Reading saved chunks", len(chunks)) as advance:
        for numbers in chunks:
            if (chunk := store.load(numbers)) is None:
                missing.append(numbers)
            else:
                accumulator.add(plan.with_sparsest(chunk))
            advance(1)
    return missing
