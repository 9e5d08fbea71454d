import json
from contextlib import nullcontext

import networkx as nx
import pandas as pd
import pytest

from gfgraph import InputError
from gfgraph.core.progress import reporting_to
from gfgraph.sweeps import batch, full_analysis, sweep
from gfgraph.sweeps.chunks import Chunk, Outcome
from gfgraph.sweeps.plan import SweepPlan
from gfgraph.sweeps.store import Store

SMALL = {"field": 9, "agents": 2, "samples": 5, "jobs": 1}


def test_pandas_opens_the_chunks(tmp_path):
    result = sweep(field=2, agents=3, jobs=1, out=tmp_path)
    table = pd.concat(map(pd.read_csv, sorted(tmp_path.glob("chunks/*.csv"))))
    assert table["number"].tolist() == list(range(512))
    assert table["synchronizes"].sum() == result.synchronizing
    assert table["period"].value_counts().to_dict() == result.periods
    assert json.loads((tmp_path / "sweep.json").read_text())["version"] == 1


def test_only_missing_chunks_are_computed_and_progress_counts_all(tmp_path, monkeypatch):
    options = {"field": 2, "agents": 3, "jobs": 1, "claim": lambda _, found: found.consensus}
    first = sweep(**options, out=tmp_path)
    (tmp_path / "chunks/0000000000.csv").unlink()
    analyzed, analyze, progress = [], full_analysis.cross_checked, {}
    monkeypatch.setattr(
        full_analysis, "cross_checked", lambda *a, **k: analyzed.append(1) or analyze(*a, **k)
    )

    def listen(label, total, blocking):
        return nullcontext(progress.setdefault((label, total), []).append)

    with reporting_to(listen):
        assert sweep(**options, out=tmp_path) == first
    assert (len(analyzed), progress["Sweep", 512]) == (256, [256, 256])


def test_rows_come_back_exactly(tmp_path):
    outcomes = [
        Outcome(False, False, None, 0, 1, 10**5000, False),
        Outcome(True, True, 0, 1, 1, None, True),
        Outcome(disagreement="cycles depths"),
    ]
    store = Store(tmp_path, {}, SweepPlan(sweep(**SMALL)._family, lambda *_: True, False))
    store.save(Chunk.of(range(7, 11), [*outcomes, outcomes[0]]))
    assert list(map(store.load(range(7, 11)).outcome, range(7, 11))) == [*outcomes, outcomes[0]]


def test_a_sweep_in_the_small_chunks_of_the_first_release_resumes_in_batch(tmp_path):
    options = {"field": 3, "agents": 3, "jobs": 1}
    sweep(**options, out=tmp_path / "new")
    header, *rows = (tmp_path / "new/chunks/0000000000.csv").read_text().splitlines(True)
    (tmp_path / "chunks").mkdir()
    (tmp_path / "sweep.json").write_text(
        '{"version": 1, "field": 3, "modulus": null, "agents": 3, "agent_dimension": 1, "links": '
        'null, "kind": "any", "samples": null, "seed": null, "claim": null, "chunk_size": 256}'
    )
    (tmp_path / "chunks/0000000256.csv").write_text("".join([header, *rows[256:512]]))
    result = sweep(**options, out=tmp_path)
    assert (result.synchronizing, result.consistent, bool(result.sampled)) == (891, True, True)
    assert len(list(tmp_path.glob("chunks/*.csv"))) == 77
    with pytest.raises(InputError, match="ran without --thorough"):
        sweep(**options, out=tmp_path, thorough=True)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"field": 3}, "field"),
        ({"modulus": "x^2 + 1"}, "modulus"),
        ({"agents": 1, "dimension": 2}, "agents"),
        ({"samples": 6}, "samples"),
        ({"seed": 1}, "seed"),
        ({"kind": "sync"}, "kind"),
        ({"topology": nx.DiGraph([(0, 1)])}, "links"),
        ({"claim": lambda *_: True}, "claim"),
        ({"claim": "consensus"}, "claim"),
    ],
)
def test_a_different_sweep_is_refused(tmp_path, changes, key):
    sweep(**SMALL, out=tmp_path)
    with pytest.raises(InputError, match=f"holds a different sweep: its `{key}`"):
        sweep(**SMALL | changes, out=tmp_path)


@pytest.mark.parametrize(
    ("name", "damage", "words"),
    [
        ("sweep.json", lambda text: text[:9], "cannot be read"),
        ("sweep.json", lambda text: text.replace('"version": 1', '"version": 2'), "`version` is 2"),
        ("sweep.json", lambda text: text.replace("256", "0"), "`chunk_size` is 0"),
        ("chunks/0000000000.csv", lambda text: "", "damaged; delete it"),
        ("chunks/0000000000.csv", lambda text: text[:-3], "damaged; delete it"),
        ("chunks/0000000000.csv", lambda text: text.replace("\n4,", "\n3,"), "damaged; delete it"),
        ("chunks/0000000000.csv", lambda text: text[:-2] + "False,\n", "damaged"),
        ("chunks/0000000000.csv", lambda text: text.replace(",False,,", ",True,,"), "damaged"),
    ],
)
def test_damage_is_refused(tmp_path, name, damage, words):
    sweep(**SMALL, out=tmp_path)
    (tmp_path / name).write_text(damage((tmp_path / name).read_text()))
    with pytest.raises(InputError, match=words):
        sweep(**SMALL, out=tmp_path)


def test_a_file_or_foreign_chunks_are_left_alone(tmp_path):
    (tmp_path / "chunks").write_text("mine")
    with pytest.raises(InputError, match=r"without a sweep\.json"):
        sweep(**SMALL, out=tmp_path)
    with pytest.raises(InputError, match="cannot make the directory"):
        sweep(**SMALL, out=tmp_path / "chunks")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_thorough_results_stay_thorough_when_they_are_only_read(tmp_path, monkeypatch):
    monkeypatch.setattr(batch, "_MIN_NETWORKS", 1)
    first = sweep(**SMALL, out=tmp_path, thorough=True)
    assert sweep(**SMALL, out=tmp_path).periods == first.periods
    assert sweep(**SMALL, out=tmp_path, thorough=True) == first
