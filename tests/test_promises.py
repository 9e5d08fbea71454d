"""What released versions wrote and offered. Add to this file; never change what it holds."""

import re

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
