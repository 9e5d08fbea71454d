import hashlib

import networkx as nx
import numpy as np
import pytest

from gfgraph.algebra.batch import route as algebra_route
from gfgraph.graph.batch import route as graph_route
from gfgraph.sweeps import batch, sweep
from gfgraph.sweeps.compiled_random import draw_entries
from gfgraph.sweeps.family import make_family
from gfgraph.sweeps.full_analysis import analyze_networks
from tests.sweeps.processes import python


def family_of(field, agents, dimension=1, **options):
    return make_family(field=field, agents=agents, dimension=dimension, **options)


@pytest.fixture
def always(monkeypatch):
    """Even small sweeps go in batch, on tables that are made afresh."""
    monkeypatch.setattr(batch, "_MIN_NETWORKS", 1)
    batch._batch_routes.cache_clear()
    yield
    batch._batch_routes.cache_clear()


@pytest.mark.parametrize(
    "family",
    [
        family_of(2, 3),
        family_of(4, 2),
        family_of(3, 1, 2),
        family_of(7, 1),
        family_of(3, None, topology=nx.DiGraph([(0, 1), (1, 2)])),
        family_of(17, None, topology=nx.DiGraph([(0, 1)]), samples=100),
        family_of(9, 2, modulus="x^2 + 1", samples=150),
        family_of(2, 3, 3, samples=100),
        family_of(181, 2, samples=20),
        family_of(512, 2, samples=3),
        family_of(3, 2, 2, samples=200, seed=16**200),
        *(
            family_of(*size, samples=60, kind=kind)
            for size in [(2, 3, 2), (3, 2, 3), (4, 2, 2), (5, 4), (27, 2)]
            for kind in ("sync", "consensus")
        ),
    ],
    ids=lambda family: f"{family.shape.field}, {family.shape.size} rows, {family.kind}",
)
def test_each_network_gets_what_analyze_finds(family):
    numbers = range(family.count)
    assert list(map(batch.run_batch(family, numbers).outcome, numbers)) == analyze_networks(
        family, numbers
    )


@pytest.mark.parametrize(
    ("order", "count"), [(2, 36), (3, 16), (5, 9), (17, 9), (3, 144), (256, 4)]
)
@pytest.mark.parametrize("seed", [0, 0xABCDEF12, 16**115 - 1])
def test_the_compiled_draws_are_those_of_hashlib(seed, order, count):
    numbers = [*range(300), 0xFFF, 0x1000, 0xA0B0C0, 2**32 - 1]
    entries, short = draw_entries(seed, np.array(numbers), order, count)
    for number, column, is_short in zip(numbers, entries.T, short, strict=True):
        data = hashlib.shake_256(f"gfgraph {seed:x} {number:x}/1".encode()).digest(2 * count + 16)
        values = [byte % 2 ** (order - 1).bit_length() for byte in data]
        accepted = [value for value in values if value < order][:count]
        assert is_short == (len(accepted) < count)
        assert is_short or column.tolist() == accepted


def test_a_draw_that_needs_a_second_request_gets_it():
    family, numbers = family_of(17, 3, samples=9_000), np.arange(9_000)
    short = np.flatnonzero(draw_entries(0, numbers, 17, 9)[1])
    expected = [family.network(int(number)).matrix.ravel().tolist() for number in short]
    assert len(short) and family.entries(numbers)[:, short].T.tolist() == expected


def test_samples_are_those_of_the_first_release():
    entries = family_of(3, 2, 2, samples=10**6, seed=9).entries(np.array([999_999]))
    assert "".join(map(str, entries.ravel())) == "2100201102012011"


def test_the_output_says_what_ran_on_all(always):
    quick, thorough = (sweep(field=3, agents=2, thorough=flag) for flag in (False, True))
    assert "analyze, on 4 networks" in str(quick) and "sample" not in str(thorough)
    changed = {key for key, value in quick.to_dict().items() if value != thorough.to_dict()[key]}
    assert changed == {"checked_on_all", "checked_on_sample", "sampled"}
    assert sweep(field=3, agents=2, claim=lambda *_: True).sampled is None


@pytest.mark.parametrize(
    ("size", "served"),
    [((181, 2), True), ((191, 2), False), ((2, 18), True), ((2, 19), False), ((2**17, 1), False)],
)
def test_what_would_overflow_the_kernels_is_left_to_analyze(size, served):
    assert batch.can_run_in_batch(family_of(*size, samples=10**6)) == served


def test_a_small_sweep_loads_no_compiler():
    program = "import gfgraph, sys; gfgraph.sweep(field=2, agents=3, samples=99, claim='d > 0')"
    with python("-c", f"{program}; print('numba' in sys.modules)") as process:
        assert process.communicate(timeout=120) == ("False\n", "")


@pytest.mark.parametrize(
    ("field", "route", "table", "place"),
    [
        (3, 0, "_folded", (0, 4)),  # 2 + 2 = 0
        (3, 0, "_apart", 1),
        (4, 0, "_multiples", (0, 3)),
        (5, 1, "_inverses", 2),
        (4, 1, "_blocks", (1, 1, 2)),
    ],
)
def test_a_fault_in_either_route_is_caught_and_named(always, field, route, table, place):
    sound = sweep(field=field, agents=2)
    getattr(batch._batch_routes(sound._family.shape)[route], table)[place] ^= 1
    broken = sweep(field=field, agents=2)
    blamed = {name.split("_")[1] for case in broken.disagreements for name in case.failed}
    assert sound.consistent and blamed == {("graph", "algebra")[route]}
    assert broken.systems == sound.systems == sum(broken.d.values()) + len(broken.disagreements)


def test_a_wrong_order_is_caught(always, monkeypatch):
    order = algebra_route.polynomial_order
    monkeypatch.setattr(algebra_route, "polynomial_order", lambda *given: min(order(*given), 7))
    failed = [case.failed for case in sweep(field=3, agents=2).disagreements]
    assert failed == [("batch_algebra_period",)] * 12  # the elements of order 8 in GL_2(3)


def test_the_sample_catches_a_fault_that_both_routes_share(always, monkeypatch):
    for route in (graph_route.GraphBatch, algebra_route.AlgebraBatch):
        monkeypatch.setattr(route, "columns", lambda s, e, sound=route.columns: sound(s, e // 2))
    assert sweep(field=5, agents=2, samples=300).disagreements


def test_a_listed_counterexample_must_survive_analyze(always, tmp_path):
    options = {"field": 3, "agents": 2, "claim": "period < 9", "out": tmp_path}
    assert sweep(**options).claim_failures == 0
    chunk = tmp_path / "chunks/0000000000.csv"
    chunk.write_text(
        chunk.read_text().replace("\n0,True,True,1,1,0,1,True", "\n0,True,True,1,1,0,9,False")
    )
    result = sweep(**options)
    assert [(case.number, case.failed) for case in result.disagreements] == [(0, ("batch_period",))]
    assert (result.claim_failures, result.counterexamples, result.sparsest) == (0, (), None)


def test_two_of_each_sample_synchronize():
    for start in range(20):
        chosen = batch._choose_sample(range(start, start + 1000), np.arange(1000) < 2)
        assert {start, start + 1} < set(chosen)
