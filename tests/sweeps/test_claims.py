import numpy as np
import pytest

from gfgraph import InputError, LimitError
from gfgraph.sweeps import batch, sweep
from gfgraph.sweeps.chunks import Chunk, Outcome
from gfgraph.sweeps.claims import parse_claim

APART = Outcome(False, False, None, 0, 3, 10**400)


def holds(text, outcome=APART):
    claim = parse_claim(text, {"agents": 3, "dimension": 1, "q": 2})
    return claim.evaluate(Chunk.of(range(7, 8), [outcome])).outcome(7).claim


@pytest.mark.parametrize(
    "text",
    [
        "2^64 != 0 and 2^64 + 1 > 2^64 and period + 1 > period",
        "period == 10^400 and period < synchronization_time",
        "-2^2 == -4 and 2^3^2 == 512 and 2 ** 3 == 1 + 2 * 4 - 1",
        "0 < q^(d - 1) < 1 and q * q^(d - 1) == 1",
        "not 1 < 3 < 2 and 3 > 2 >= 2",
        "synchronization_time + period > period * period",
        "period - synchronization_time < 0 and -1 * synchronization_time < 0",
        "q^synchronization_time > period and synchronization_time^0 == 1^synchronization_time",
        "not synchronizes or synchronization_time - synchronization_time == 0",
        "synchronizes == consensus and\n cyclic_dimension ≤ agents * dimension",
        "True or False and False",
        "3^-2000000 + 5^-1000000 > 0 and (-1)^period == 1 and 0^period == 0 and 0^0 == 1",
        "(-synchronization_time)^3 < 0 < (-synchronization_time)^2 and consensus + 1 == 1",
    ],
)
def test_true_claims_and_their_negations(text):
    assert (holds(text), holds(f"not ({text})")) == (True, False)


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        ("", InputError, "cannot read"),
        ("d = 1", InputError, "write =="),
        ("d == 0 # or 1", InputError, "cannot read"),
        ("d", InputError, "is a number"),
        ("not d + 1", InputError, "is a number"),
        ("time < 3", InputError, "names 'time'; it may use .*synchronization_time"),
        ("d / 2 > 0", InputError, "cannot read 'd / 2'"),
        ("d > 0.5", InputError, "cannot read '0.5'"),
        ("d in (1, 2)", InputError, "cannot read"),
        ("print(1) or consensus", InputError, "cannot read 'print"),
        ("-" * 900 + "1 > 0", LimitError, "nests"),
        ("d > 0 or " * 300 + "d > 0", LimitError, "2,000 characters"),
        ("9^9^9^9 > 0", LimitError, "2\\^24 bits"),
        ("synchronization_time * d == 0", InputError, "network 7: .* has no value"),
        ("q^(q^(0 - 1)) > 1", InputError, "has no value there. An exponent must be whole"),
        ("2^-9000000 + 2^-9000001 > 0", LimitError, "2\\^24 bits"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(text, error, words):
    with pytest.raises(error, match=words):
        holds(text)


def test_a_column_that_is_not_computed_decides_nothing():
    with pytest.raises(LimitError, match="its period is not computed"):
        holds("period > 1", APART._replace(period=None))
    with pytest.raises(LimitError, match="its synchronization_time is not computed"):
        holds("synchronization_time < 9", APART._replace(synchronizes=True))


def test_a_remembered_verdict_is_for_its_own_size_and_columns():
    results = [sweep(field=q, agents=1, claim="period < q - 1", jobs=1) for q in (2, 3, 5)]
    assert [result.claim_failures for result in results] == [2, 1, 2]


@pytest.mark.parametrize("least", [1, 2**14], ids=["batch", "thorough"])
def test_text_finds_what_a_function_finds(monkeypatch, least):
    monkeypatch.setattr(batch, "_MIN_NETWORKS", least)
    size = {"field": 2, "agents": 3, "jobs": 1}
    every = sweep(**size, claim=lambda _, a: max(a.cycles) != 4, counterexamples=512)
    result = sweep(**size, claim="period != q^2")
    assert (result.claim_failures, result.counterexamples) == (42, every.counterexamples[:10])
    sparsest = min(every.counterexamples, key=lambda case: np.count_nonzero(case.network.matrix))
    assert result.sparsest == every.sparsest == sparsest
