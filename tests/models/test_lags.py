import pickle
import random
from collections import Counter
from itertools import product

import pytest

import gfgraph
from gfgraph import InputError, LimitError, Network
from gfgraph.models import model_of
from tests.models.definitions import add, all_agree, apply, cyclic_states, few_and_many, sparse

EYE, ZERO = [[1, 0], [0, 1]], [[0, 0], [0, 0]]


@few_and_many
def test_lags_are_their_definition(trials):
    chance, verdicts = random.Random(trials), Counter()
    for _ in range(trials):
        q, n, m, count = chance.choice(
            [(2, 2, 1, 4), (2, 3, 1, 3), (2, 2, 2, 2), (3, 2, 1, 3), (4, 2, 1, 2), (5, 2, 1, 2)]
        )
        size = n * m
        lags = [sparse(chance, q, size, size, chance.choice([0, 0.2, 0.6])) for _ in range(count)]
        if chance.random() < 0.3:
            lags = [lag[:m] * n for lag in lags]
        offset = sparse(chance, q, 1, size, chance.choice([0, 0.5]))[0]
        network = Network(lags=lags, field=q, agents=n, offset=offset if any(offset) else None)
        history = 1 + max(k for k, lag in enumerate(lags) if k == 0 or any(map(any, lag)))

        def step(state, q=q, size=size, lags=lags[:history], newest=offset):
            for k, lag in enumerate(lags):
                newest = add(q, newest, apply(q, lag, state[k * size : (k + 1) * size]))
            return (*newest, *state[:-size])

        states = list(product(range(q), repeat=size * history))
        successors = gfgraph.transition_graph(network).successor
        assert [states[index] for index in successors] == [*map(step, states)]
        cyclic, result = cyclic_states(q, size * history, step), gfgraph.analyze(network)
        assert (result.method, result.cyclic_states) == ("both", len(cyclic))
        assert result.synchronizes == all_agree(cyclic, n, m)
        verdicts[result.synchronizes] += 1
    assert min(verdicts[True], verdicts[False]) > trials // 10


def test_a_follower_that_compares_old_states():
    """x_2(t+1) = x_2(t) + k (x_1(t-1) - x_2(t-1)) leaves e(t+1) = e(t) - k e(t-1)."""
    gains = Network(lags=["1, 0; 0, 1", "0, 0; k, -k"], parameters=["k"], field=5)
    network = gains.substitute(k=2)
    assert network == Network(lags=[EYE, [[0, 0], [2, 3]]], field=5)
    assert network.step([1, 2, 4, 3]) == (1, 4, 1, 2)
    assert not any(gfgraph.analyze(gains.substitute(k=k)).synchronizes for k in range(5))
    assert gfgraph.sweep(gains, jobs=1).synchronizing == 0
    assert model_of(network).link_labels() == ("delays", {(1, 0): "1", (1, 1): "0,1"})


def test_one_lag_for_each_link_is_a_delay():
    late = Network([[1, 0], [2, 2]], field=3, delays=[[0, 0], [2, 0]])
    lags = Network(lags=["1 0; 0 2", ZERO, "0 0; 2 0", ZERO], field=3)
    graphs = [gfgraph.transition_graph(network) for network in (late, lags)]
    assert graphs[0].successor.tolist() == graphs[1].successor.tolist()


@pytest.mark.parametrize(
    "network",
    [
        Network(lags=["a, 0; 0, 1", "0, 0; 1-a, a"], parameters=["a"], field=5),
        Network(lags=[EYE, [[0, 2**63], [1, 0]]], field=2**64 - 59),
        Network(modes=[[EYE, [[0, 2**63], [1, 0]]], [ZERO, EYE]], field=2**64 - 59),
        Network(lags=[EYE, [[0, 3], [1, 0]]], ring=6, inputs=[[1], [0]], outputs="0 1"),
    ],
)
def test_lags_are_stored(network, tmp_path):
    assert pickle.loads(pickle.dumps(network)) == network
    for name in ("a.toml", "a.json"):
        gfgraph.write(network, tmp_path / name)
        assert gfgraph.read(tmp_path / name) == network


def test_large_entries_stay_exact():
    p = 2**31 - 1
    network = Network(lags=[[[p - 1]]] * 4, field=p)
    assert network.step(p - 1) == (4, p - 1, p - 1, p - 1)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"lags": []}, "lags must be a non-empty list of matrices"),
        ({"lags": "1 0; 0 1"}, "lags must be a non-empty list of matrices"),
        ({"lags": EYE}, "lag 0, row 1 must be a list"),
        ({"lags": [EYE, [[1]]]}, "lag 1 is 1 x 1, but lag 0 is 2 x 2"),
        ({"lags": [EYE], "matrix": EYE}, "`matrix` or `lags`, not both"),
        ({"lags": [EYE], "delays": ZERO}, "together with `delays`"),
        ({"modes": [[EYE, EYE], EYE]}, "equally many"),
        ({"modes": [[EYE, EYE]], "delays": ZERO}, "together with `delays`"),
    ],
)
def test_bad_lags_are_refused(keys, words):
    with pytest.raises(InputError, match=words):
        Network(field=3, **keys)


def test_too_long_a_history_is_refused():
    with pytest.raises(LimitError, match="coordinates"):
        Network(lags=[EYE] * 3000, field=2)
