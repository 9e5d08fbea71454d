"""What released versions wrote and offered. Add to this file; never change what it holds."""

import gzip
import pickle
import re
from pathlib import Path

import pytest

import gfgraph

SYSTEM_TOML_1 = """\
version = 1
name = "All keys"
field = 9
modulus = "x^2 + 1"
agents = 2
matrix = [
  [3, 1],
  [0, 8],
]
offset = [0, 4]
clusters = [[1], [2]]
delays = [
  [0, 1],
  [0, 0],
]
inputs = [
  [1],
  [0],
]
initial = [1, 2]
"""
SYSTEM_JSON_1 = """\
{
  "version": 1,
  "field": 2,
  "agents": 2,
  "modes": [
    [
      [1, 0],
      [1, 0]
    ],
    [
      [0, 1],
      [0, 1]
    ]
  ],
  "switching": [2, 1]
}
"""
SWEEP_1 = """{"version": 1, "field": 2, "modulus": null, "agents": 2, "agent_dimension": 1,
"links": null, "kind": "any", "samples": "3", "seed": "5", "claim": null, "chunk_size": 256}"""
CHUNK_1 = """\
number,synchronizes,consensus,synchronization_time,d,cyclic_dimension,period,claim,disagreement
0,False,False,,1,2,2,,
1,True,True,1,1,0,1,,
2,True,True,1,1,0,1,,
"""
NAMES = (
    "Analysis CrossCheckError Design FiniteMap GFGraphError InputError LimitError "
    "Network NoDesignError Orbit Sweep TransitionGraph UnionGraph analyze "
    "design_feedback design_topology export families orbit plot random_network read "
    "sweep topology transition_graph write write_report"
)
FLAGS = {
    "analyze": (
        "--agents --budget --expect --field --json --latex --max-memory --method --modulus --pick"
    ),
    "orbit": ("--agents --at --budget --field --from --json --modes --modulus --pick --steps"),
    "draw": (
        "--agents --budget --dpi --field --font-size --from --grayscale --greyscale "
        "--highlight --labels --layout --modes --modulus --no-legend --no-title --output "
        "--pick --steps --time-limit --title --view --width"
    ),
    "report": (
        "--agents --budget --field --from --max-memory --method --modes --modulus --output --pick"
    ),
    "export": ("--agents --around --basin --field --max-memory --modulus --output --pick --radius"),
    "random": ("--agents --cyclic-dimension --dimension --field --kind --modulus --output --seed"),
    "design": ("--agents --dimension --dynamics --field --json --modulus --output"),
    "sweep": (
        "--agents --all --dimension --field --jobs --json --kind --modulus --out --plot "
        "--samples --scheduler --seed --topology"
    ),
}


def test_system_files_of_version_1(tmp_path):
    (tmp_path / "a.toml").write_text(SYSTEM_TOML_1)
    (tmp_path / "b.json").write_text(SYSTEM_JSON_1)
    assert gfgraph.read(tmp_path / "a.toml") == gfgraph.Network(
        [[3, 1], [0, 8]],
        field=9,
        modulus="x^2+1",
        name="All keys",
        initial=[1, 2],
        offset=[0, 4],
        clusters=[[0], [1]],
        delays=[[0, 1], [0, 0]],
        inputs=[[1], [0]],
    )
    assert gfgraph.read(tmp_path / "b.json") == gfgraph.Network(
        modes=[[[1, 0], [1, 0]], [[0, 1], [0, 1]]], switching=[1, 0], field=2
    )


def test_a_saved_sweep_of_version_1(tmp_path, monkeypatch):
    settings = {"field": 2, "agents": 2, "samples": 3, "seed": 5, "jobs": 1}
    fresh = gfgraph.sweep(**settings)
    (tmp_path / "chunks").mkdir()
    (tmp_path / "sweep.json").write_text(SWEEP_1)
    (tmp_path / "chunks" / "0000000000.csv").write_text(CHUNK_1)
    monkeypatch.setattr("gfgraph.sweeps.store.Store.save", None)  # nothing may be computed again
    assert gfgraph.sweep(**settings, out=tmp_path).to_dict() == fresh.to_dict()


def test_public_names():
    assert set(NAMES.split()) <= set(gfgraph.__all__)


@pytest.mark.parametrize("command", FLAGS)
def test_flags(run, command):
    offered = re.findall(r"--[\w-]+", run(command, "--help").out)
    assert set(FLAGS[command].split()) <= set(offered)


def holds(old, new):
    """Keys, checks and notes may be added, and a message may be reworded."""
    if isinstance(old, dict):
        return all(key in new and key_holds(key, value, new[key]) for key, value in old.items())
    if isinstance(old, list) and old and isinstance(old[0], dict):
        return all(any(holds(item, other) for other in new) for item in old)
    return old == new


def key_holds(key, old, new):
    """What is unchecked follows from the checks, of which none may go. A reason is a message."""
    if key in ("skipped_checks", "not_computed"):
        return old.keys() <= new.keys()
    return key in ("message", "unchecked") or (key, old) == ("checks", []) or holds(old, new)


@pytest.fixture(scope="module")
def released():
    """What the first release pickled, each with the JSON that it gave."""
    folder = Path(__file__).with_name("released")
    with gzip.open(folder / "649194d.pickle.gz") as file:
        return pickle.load(file)


def test_pickles_of_version_1_give_what_they_gave_and_so_does_a_new_run(released):
    assert len(released["results"]) == 12
    for network, analysis, orbit, *documents in released["results"]:
        method = analysis.method if analysis.states < 2**24 else "auto"
        fresh = gfgraph.analyze(network, method=method), gfgraph.orbit(network)
        for results in ((analysis, orbit), fresh, pickle.loads(pickle.dumps((analysis, orbit)))):
            assert all(map(holds, documents, (result.to_dict() for result in results)))
            assert all(map(str, results))
        assert analysis.network == network == network.replace()


def test_the_other_pickles_of_version_1(released):
    assert released["design"].gain == ((1, 2),)
    assert released["design"].analysis.synchronization_time == 1
    assert [graph.cycles for graph in released["graphs"]] == [{1: 3, 2: 3}, {1: 1, 2: 2}]
    assert released["union"].synchronizes is False
    assert released["topology"].roots == (0, 1)
    assert released["derivation"].characteristic_polynomial == (1, 0, 2, 0)
    assert holds(released["sweep"][1], released["sweep"][0].to_dict())
    assert b"gfgraph." not in pickle.dumps(released)


def test_pickles_of_version_2_give_what_they_gave_and_so_does_a_new_run():
    with gzip.open(Path(__file__).with_name("released") / "df8f1bc.pickle.gz") as file:
        stored = pickle.load(file)
    assert len(stored) == 9
    for network, analysis, orbit, *documents in stored:
        for results in ((analysis, orbit), (gfgraph.analyze(network), gfgraph.orbit(network))):
            assert all(map(holds, documents, (result.to_dict() for result in results)))
            assert all(map(str, results))
        assert not any(note.warning for note in network.notes)


def test_a_pickle_of_a_later_version_is_refused():
    with pytest.raises(gfgraph.InputError, match="upgrade"):
        gfgraph._restored(3, "Network", {})


def test_a_counterexample_pickles_on_its_own():
    case = gfgraph.sweep(field=2, agents=2, claim="not synchronizes", jobs=1).sparsest
    data = pickle.dumps(case)
    assert (b"gfgraph." in data, pickle.loads(data).network) == (False, case.network)


ADDED_KEYS_TOML_1 = """\
version = 1
ring = 6
agents = 2
names = [
  "lead",
  "follow",
]
rules = [
  "x = x*y + 1",
  "y = max(x, y)",
]
formation = [0, 5]
"""


def test_the_keys_that_were_added_to_version_1(tmp_path):
    (tmp_path / "a.toml").write_text(ADDED_KEYS_TOML_1)
    network = gfgraph.read(tmp_path / "a.toml")
    rules = ["x = x*y + 1", "y = max(x, y)"]
    assert network == gfgraph.Network(rules=rules, ring=6, agents=2, formation=[0, 5])
    assert network.names == ("lead", "follow")
    gfgraph.write(network, tmp_path / "b.toml")
    assert (tmp_path / "b.toml").read_text() == ADDED_KEYS_TOML_1


def test_the_names_and_flags_that_were_added_later(run):
    assert {"ReadingWarning", "isomorphic"} <= set(gfgraph.__all__)
    for command, flags in {
        "analyze": "--certificate --set",
        "orbit": "--to",
        "compare": "--budget --json",
        "report": "--attractors",
        "design": "--keep-weights",
        "sweep": "--list --set",
    }.items():
        assert set(flags.split()) <= set(re.findall(r"--[\w-]+", run(command, "--help").out))


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("table = [3, 0, 2, 2]", {"table": [3, 0, 2, 2]}),
        ("field = 3\nlags = [[[1]], [[2]]]", {"field": 3, "lags": [[[1]], [[2]]]}),
        (
            "field = 3\nmatrix = [[1]]\noutputs = [[2]]",
            {"field": 3, "matrix": [[1]], "outputs": [[2]]},
        ),
        (
            'field = 2\nmodes = [[[1]], [[0]]]\nprobabilities = ["3/4", 0.25]',
            {"field": 2, "modes": [[[1]], [[0]]], "probabilities": ["3/4", "1/4"]},
        ),
    ],
)
def test_more_keys_that_were_added_to_version_1(tmp_path, text, keys):
    (tmp_path / "a.toml").write_text(f"version = 1\n{text}\n")
    network = gfgraph.read(tmp_path / "a.toml")
    gfgraph.write(network, tmp_path / "b.json")
    assert network == gfgraph.Network(**keys) == gfgraph.read(tmp_path / "b.json")
    assert pickle.loads(pickle.dumps(network)) == network
