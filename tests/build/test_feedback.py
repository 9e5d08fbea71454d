import itertools
import re
from collections import Counter

import numpy as np
import pytest

from gfgraph import InputError, Network, analyze
from gfgraph.build.feedback import design_feedback
from gfgraph.build.sampling import random_network
from gfgraph.core.errors import NoDesignError
from gfgraph.models import model_of
from tests.build.exhaustive import all_matrices, times_and_lives
from tests.oracle import map_findings, scalars


def outcome_against_every_gain(plant):
    p, a, b = plant.field.order, plant.matrix, plant.inputs
    leaders = list(model_of(plant).space.agreement.leaders)
    loops = (a + b @ all_matrices(p, *b.T.shape)) % p
    times, lives = times_and_lives(loops, p, leaders)
    if np.isinf(times).all():
        with pytest.raises(NoDesignError) as refusal:
            design_feedback(plant)
        start = int(re.search(r"coordinate (\d+)", str(refusal.value))[1]) - 1
        states = np.linalg.matrix_power(loops, len(a))[:, :, start] % p
        later = [states := (loops @ states[..., None])[..., 0] % p for _ in range(len(a))]
        assert np.any([(x != x[:, leaders]).any(axis=1) for x in later], axis=0).all()
        return "none"
    design = design_feedback(plant)
    closed = (a + b @ np.array(design.gain)) % p
    assert np.array_equal(design.network.matrix, closed)
    time, alive = times_and_lives(closed[None], p, leaders)
    assert time[0] == times.min()
    assert design.alive == alive[0] == lives[np.isfinite(times)].any()
    return "alive" if design.alive else "dead"


@pytest.mark.parametrize(
    ("p", "size", "inputs"),
    [(2, 2, 1), (2, 2, 2), (3, 2, 1), pytest.param(2, 3, 1, marks=pytest.mark.slow)],
)
def test_every_tiny_plant_against_every_gain(p, size, inputs):
    pairs = itertools.product(all_matrices(p, size, size), all_matrices(p, size, inputs))
    seen = Counter(outcome_against_every_gain(Network(a, field=p, inputs=b)) for a, b in pairs)
    assert set(seen) == {"none", "alive", "dead"}


@pytest.mark.parametrize(
    ("p", "size", "inputs", "options"),
    [
        (2, 4, 1, {"agents": 2}),
        (2, 4, 2, {"agents": 2}),
        pytest.param(3, 4, 1, {"agents": 2}, marks=pytest.mark.slow),
        pytest.param(2, 6, 1, {"agents": 2}, marks=pytest.mark.slow),
        pytest.param(2, 5, 2, {"clusters": [[0, 3], [1, 2], [4]]}, marks=pytest.mark.slow),
        (3, 3, 2, {"clusters": [[0, 2], [1]]}),
    ],
)
def test_sparse_plants_against_every_gain(p, size, inputs, options):
    chance, seen = np.random.default_rng(size), set()
    for _ in range(250):
        a, b = (
            chance.integers(1, p, shape) * (chance.random(shape) < 0.3)
            for shape in ((size, size), (size, inputs))
        )
        seen.add(outcome_against_every_gain(Network(a, field=p, inputs=b, **options)))
    assert seen == {"none", "alive", "dead"}


def test_plants_over_gf4_against_every_gain():
    chance, seen = np.random.default_rng(4), set()
    for _ in range(60):
        plant = Network(
            chance.integers(4, size=(2, 2)), field=4, inputs=chance.integers(4, size=(2, 1))
        )
        gf, lives = scalars(plant.field), set()
        for gain in itertools.product(range(4), repeat=2):
            closed = plant.matrix ^ np.array(gf.product(plant.inputs.tolist(), [gain]))
            if (found := map_findings(Network(closed, field=4)))["synchronizes"]:
                lives.add(found["cyclic_states"] > 1)
        seen.add(max(lives, default=None))
        if lives:
            assert design_feedback(plant).alive == max(lives)
        else:
            with pytest.raises(NoDesignError):
                design_feedback(plant)
    assert seen == {None, False, True}


@pytest.mark.parametrize(("field", "size"), [(5, 120), (9, 20), (2**127 - 1, 8)])
def test_one_input_steers_a_chain_one_coordinate_a_step(field, size):
    matrix = np.eye(size, k=1, dtype=object)
    matrix[-1] = random_network(field=field, agents=size, seed=1).matrix[0]
    design = design_feedback(Network(matrix, field=field, inputs=np.eye(size, dtype=int)[:, -1:]))
    assert (design.analysis.synchronization_time, design.alive) == (size - 1, True)


def test_a_single_agent_needs_no_gain_unless_it_dies_out():
    assert design_feedback(Network([[2]], field=3, inputs=[[1]])).gain == ((0,),)
    assert design_feedback(Network([[0]], field=3, inputs=[[1]])).gain == ((1,),)


def test_a_result_stands_for_its_network():
    plant = Network([[1, 0], [0, 1]], field=3, inputs=[[0], [1]])
    assert design_feedback(analyze(plant)).gain == ((1, 2),)


def test_the_closed_loop_keeps_all_but_the_inputs():
    kept = {"field": 3, "name": "Plant", "initial": [1, 2], "clusters": [[0, 1]]}
    design = design_feedback(Network([[1, 0], [0, 1]], inputs=[[0, 0, 0], [0, 1, 2]], **kept))
    assert design.network == Network([[1, 0], [1, 0]], **kept)
    assert design.gain == ((0, 0), (1, 2), (0, 0))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"matrix": [[1]], "inputs": [[1]], "offset": [1]}, "`offset` is not supported"),
        ({"matrix": [[1]], "inputs": [[1]], "delays": [[1]]}, "`delays` is not supported"),
        ({"modes": [[[1]]]}, "`modes` is not supported"),
        ({"matrix": [[1]], "inputs": [[1]], "formation": [1]}, "`formation` is not supported"),
        ({"matrix": [[1]], "inputs": [[1]], "agents": False}, "map without agents"),
        ({"matrix": [[1]], "inputs": [[1]], "field": None, "ring": 4}, r"`ring` \(Z/4\)"),
        ({"rules": ["x = x*x"], "agents": 1}, "`rules`"),
        ({"matrix": [[1]]}, "needs `inputs`"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(InputError, match=words):
        design_feedback(Network(**{"field": 3} | options))
