"""The compiled path is held to the plain one."""

import os
import subprocess
import sys
from contextlib import contextmanager

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.core.progress import reporting_to
from gfgraph.core.results import NotComputed
from gfgraph.graph import TransitionGraph, transition_graph
from gfgraph.graph.compiled import bitsets, cycles, depths, kernels
from gfgraph.graph.compiled import threads as worker_threads
from gfgraph.graph.compiled.graph import CompiledGraph
from gfgraph.graph.compiled.tables import successor_tables
from gfgraph.graph.memory import compiled_bytes
from gfgraph.models import model_of
from gfgraph.models.network import Network
from gfgraph.models.stepping.affine import AffineMap
from tests.networks import MAP_KINDS, networks

FINDINGS = [name for name, q in QUANTITIES.items() if q.compared and not q.branching] + ["witness"]
ARRAYS = ["successor", "depth", "basin", "in_sync_set", "stays_synchronized"]


def assert_paths_agree(network):
    model = model_of(network)
    plain, fast = TransitionGraph(model), CompiledGraph(model, None)
    for name in FINDINGS:
        assert getattr(fast, name) == getattr(plain, name), name
    for name in ARRAYS:
        np.testing.assert_array_equal(getattr(fast, name), getattr(plain, name), name, strict=True)
    everything = np.arange(plain.size)
    np.testing.assert_array_equal(fast.is_cyclic(everything), plain.depth == 0)
    np.testing.assert_array_equal(fast.stays(everything), plain.stays_synchronized)
    assert list(fast.cycles) == sorted(plain.cycles)
    assert fast.follow(plain.size - 1, 40) == plain.follow(plain.size - 1, 40)
    if plain.size < 1000:
        assert list(fast.cycle_set) == list(plain.cycle_set)


@settings(max_examples=60)
@given(networks(*MAP_KINDS, "combined", "combined", most_states=5000))
def test_structured_networks(network):
    assert_paths_agree(network)


@settings(max_examples=30)
@given(
    networks(most_states=5000),
    st.sampled_from([1, 2, 7]),
    st.sampled_from([3, 17, 2**16]),
    st.sampled_from([1, 3, 128]),
    st.sampled_from([50, 2**20]),
)
def test_any_threads_slices_walkers_and_buffers(network, threads, words, walkers, steps):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(worker_threads, "thread_count", lambda: threads)
        patch.setattr(worker_threads, "SLICE_WORDS", words)
        patch.setattr(depths, "SPARSE", 3 if words == 17 else 2**20)
        patch.setattr(cycles, "WALKERS", walkers)
        patch.setattr(cycles, "STEPS_A_CALL", steps)
        patch.setattr(cycles, "SHORT_CYCLE", 3)
        patch.setattr(cycles, "PATHS_A_CALL", 3 * walkers)
        assert_paths_agree(network)


@pytest.mark.parametrize("p", [61, 67, 127, 131, 1979, 1987, 2039, 2053, 4093, 4099, 65537])
@pytest.mark.parametrize(("factor", "offset"), [(0, 5), (1, 0), (1, 1), (1, 64), (3, 7), (-1, 0)])
def test_sizes_around_words_and_batches(p, factor, offset):
    assert_paths_agree(Network([[factor]], field=p, offset=[offset]))


@pytest.mark.parametrize(("q", "size"), [(2, 6), (2, 10), (2, 18), (3, 11), (4, 8), (257, 2)])
@pytest.mark.parametrize("shape", ["uniform", "nilpotent", "rotation"])
def test_larger_networks(q, size, shape):
    uniform = np.random.default_rng(size).integers(q, size=(size, size))
    rotation = np.roll(np.eye(size, dtype=int), 1, axis=0)
    matrix = {"uniform": uniform, "nilpotent": np.triu(uniform, 1), "rotation": rotation}[shape]
    assert_paths_agree(Network(matrix, field=q))


@pytest.mark.parametrize("threads", [1, 2, 7])
@pytest.mark.parametrize("size", [5, 6, 7, 13, 16])
def test_near_and_scattered_successors_over_gf2(size, threads, monkeypatch):
    monkeypatch.setattr(worker_threads, "thread_count", lambda: threads)
    shift, chance = np.eye(size, k=1, dtype=int), np.random.default_rng(size)
    scattered = np.triu(chance.integers(2, size=(size, size)), 1)
    for matrix, near in ((shift, True), (shift + shift.T, True), (scattered, size < 13)):
        network = Network(matrix, field=2, offset=chance.integers(2, size=size))
        assert successor_tables(model_of(network).dynamics().affine_maps).near == near
        assert_paths_agree(network)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(("q", "size"), [(2, 16), (3, 3), (3, 10), (257, 2)])
def test_images_written_through_queues(q, size, threads, monkeypatch):
    monkeypatch.setattr(worker_threads, "thread_count", lambda: threads)
    monkeypatch.setattr(worker_threads, "QUEUED_STATES", 1)
    monkeypatch.setattr(kernels, "add_image", None)
    matrix = np.random.default_rng(size).integers(q, size=(size, size))
    matrix[0] = matrix[1]
    assert_paths_agree(Network(matrix, field=q))


@pytest.mark.parametrize(("q", "size"), [(2, 13), (3, 8)])
def test_the_identity_and_a_map_that_moves_only_late_states(q, size):
    matrix = np.eye(size, dtype=int)
    assert_paths_agree(Network(matrix, field=q))
    matrix[-1, 0] = 1
    assert_paths_agree(Network(matrix, field=q))


def test_the_deepest_graph_that_fits_a_byte():
    modes = [np.eye(5, k=1, dtype=int), np.eye(5, dtype=int)]
    network = Network(modes=modes, switching=[0] + [1] * 50, field=2)
    assert len(transition_graph(network).depths) == 256
    assert_paths_agree(network)


def test_clusters_that_the_sample_misses(monkeypatch):
    monkeypatch.setattr(bitsets, "sample", lambda bits: np.array([0]))
    matrix = [[1, 0, 0, 0], [0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 0, 1]]
    graph = CompiledGraph(model_of(Network(matrix, field=3)), None)
    assert graph.final_clusters == ((0, 2), (1,), (3,))


@pytest.mark.parametrize(
    ("p", "size", "phases"),
    [
        *((2, 40, 1), (2, 33, 3), (3, 21, 1), (3, 25, 1), (5, 17, 1), (7, 13, 2), (131, 5, 1)),
        *((509, 3, 1), (1048573, 2, 1), (4294967311, 1, 5), (2**40 - 87, 1, 1)),
    ],
)
def test_successors_at_the_largest_sizes(p, size, phases):
    chance, vectors = np.random.default_rng(p), p**size
    maps = [
        AffineMap(p, chance.integers(p, size=(size, size)), chance.integers(p, size=size))
        for _ in range(phases)
    ]
    tables = successor_tables(maps)
    edges = [0, tables.low_size - 1, tables.low_size, vectors - tables.low_size, vectors - 1]
    states = np.concatenate([edges, chance.integers(vectors, size=100)])
    for phase, step in enumerate(maps):
        found = kernels.successors_of(tables, states + phase * vectors)
        places = np.array([p**k for k in reversed(range(size))], object)
        digits = states.astype(object)[:, None] // places % p
        expected = (digits @ step.rows.astype(object) + step.origin) % p @ places
        assert found.tolist() == (expected + (phase + 1) % phases * vectors).tolist()


def shift_register(cells):
    return Network(np.eye(cells, k=1, dtype=int), field=2)


def test_a_large_graph_takes_the_compiled_path():
    graph = transition_graph(shift_register(23))
    assert isinstance(graph, CompiledGraph)
    assert graph.depths == (1, *(2**k for k in range(23)))
    assert (graph.consensus, graph.synchronization_time) == (True, 23)
    assert "successor" not in vars(graph)
    assert "basin" not in vars(graph)


def test_little_memory_gives_verdicts_but_no_large_arrays():
    graph = transition_graph(shift_register(20), max_memory=compiled_bytes(2**20) + 12 * 2**20)
    assert graph.cycles == {1: 1}
    assert graph.depth.max() == 20
    for name in ("trees", "basin"):
        with pytest.raises(NotComputed, match="--max-memory"):
            getattr(graph, name)


def test_trees_past_the_limit_are_not_computed(monkeypatch):
    monkeypatch.setattr("gfgraph.graph.large.AUTO_ENUMERATION_STATES", 100)
    with pytest.raises(NotComputed, match="trees"):
        _ = CompiledGraph(model_of(shift_register(7)), None).trees


def test_progress_adds_up():
    tasks = []

    @contextmanager
    def listener(label, total, blocking):
        amounts = []
        yield amounts.append
        tasks.append((label, total, sum(amounts)))

    matrix = np.diag([0, 1, 2, 3, 4, 2])
    with reporting_to(listener):
        assert CompiledGraph(model_of(Network(matrix, field=5)), None).cycles[1] == 5
    assert {"Finding depths", "Counting cycles"} <= {label for label, _, _ in tasks}
    assert all(total == done for _, total, done in tasks)


@pytest.mark.parametrize("stage", ["Finding cyclic", "Finding depths", "Counting cycles"])
def test_an_interrupted_graph_can_be_asked_again(stage):
    def interrupt(amount):
        raise KeyboardInterrupt

    @contextmanager
    def listener(label, total, blocking):
        yield interrupt if label.startswith(stage) else lambda amount: None

    network = Network(np.diag([0, 1, 2, 3, 4, 2]), field=5)
    graph = CompiledGraph(model_of(network), None)
    with reporting_to(listener), pytest.raises(KeyboardInterrupt):
        _ = graph.cycles
    assert graph.cycles == transition_graph(network).cycles


@pytest.mark.slow
def test_kernels_work_where_no_cache_can_be_written(tmp_path):
    (tmp_path / "file").touch()
    nowhere = {
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",
        "NUMBA_CACHE_DIR": str(tmp_path / "file" / "cache"),
    }
    program = (
        "import numpy as np; from gfgraph.graph.compiled import bitsets;"
        "print(bitsets.contains(bitsets.first_states(3, 9), np.array([2, 3])))"
    )
    output = subprocess.check_output([sys.executable, "-c", program], env=os.environ | nowhere)
    assert output.strip() == b"[ True False]"
