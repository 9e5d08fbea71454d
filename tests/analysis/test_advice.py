"""A refusal gives a way forward, and that way must work. Each case here follows the advice."""

import json

import pytest

import gfgraph
from gfgraph import Network, analyze, orbit
from gfgraph.graph import memory


def shifting_genes(count):
    rules = [f"g{i} = g{i + 1} * g{(i + 2) % count}" for i in range(count - 1)]
    return Network(rules=[*rules, f"g{count - 1} = 0"], field=2)


def shift(size, **keys):
    return Network([[int(j == i + 1) for j in range(size)] for i in range(size)], field=2, **keys)


SYSTEMS = {
    "genes40": shifting_genes(40),
    "genes8": shifting_genes(8),
    "linear50": shift(50),
    "linear18": shift(18),
    "linear3": shift(3),
    "map": shift(3, agents=False),
    "switched": Network(
        modes=[shift(28).matrix, shift(28).matrix.T] * 4 + [shift(28).matrix], field=2
    ),
    "open": Network([["a", 1], [0, 1]], field=3, parameters=["a"]),
    "many_values": Network(rules="a = b*c\nb = c\nc = d\nd = e\ne = 0", field=1009),
    "wide": Network(rules="x = x^3", field=2**25),
}
# The refused command, words of its advice, and the command that follows the advice.
CASES = [
    ("export genes40.toml -o a.npz", "`orbit`", "orbit genes40.toml"),
    ("export linear50.toml -o a.npz", "`orbit`", "orbit linear50.toml"),
    ("export linear50.toml -o a.npz", "compact view", "draw linear50.toml --view compact -o a.svg"),
    ("export wide.toml -o a.npz", "`orbit`", "orbit wide.toml --steps 3 --budget 0"),
    ("analyze genes40.toml --method both", "--method algebra", "+ --method algebra"),
    ("analyze many_values.toml --method both", "`orbit`", "orbit many_values.toml"),
    ("analyze linear50.toml --method graph", "--method algebra", "+ --method algebra"),
    ("analyze switched.toml --method both", "--method algebra", "+ --method algebra --budget 0"),
    ("report linear3.toml --method both --max-memory 1 -o a.html", "algebra", "+ --method algebra"),
    ("analyze linear18.toml --method both --max-memory 1MB", "raise --max", "+ --max-memory 99MB"),
    ("analyze linear3.toml --latex --method graph", "--method auto", "+ --method auto"),
    ("analyze linear3.toml --attractors 10001", "`export`", "export linear3.toml -o a.csv"),
    ("analyze linear50.toml --attractors 10001", "fewer", "+ --attractors 5"),
    ("analyze map.toml --expect sync", "--agents", "+ --agents 3"),
    ("orbit linear3.toml --steps 2000000", "--at", "orbit linear3.toml --at 2000000"),
    ("draw linear50.toml --view full -o a.svg", "compact view", "+ --view compact"),
    ("draw linear3.toml --view depths -o a.dot", "another format", "+ -o a.svg"),
    ("export linear3.toml --radius 2 -o a.csv", "--around", "+ --around 0,0,0"),
    ("analyze bare.txt", "--field", "+ --field 5"),
    ("analyze bare.txt --field 6", "--ring", "analyze bare.txt --ring 6"),
    ("analyze open.toml", "`gfgraph sweep`", "sweep open.toml"),
    ("analyze open.toml", "--set", "+ --set a=1"),
    ("sweep --field 2 --agents 2", "--all", "+ --all"),
    ("sweep --field 2 --all", "--agents", "+ --agents 2"),
    ("sweep --field 7 --agents 9 --all", "--samples", "sweep --field 7 --agents 9 --samples 2"),
]


@pytest.fixture
def command(run, tmp_path, monkeypatch):
    """Run a command line among the files of `SYSTEMS`, on a machine with 2 GB free."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(memory, "free_memory", lambda: 2 * 10**9)
    (tmp_path / "bare.txt").write_text("1 2\n3 4\n")

    def run_line(line):
        for name, system in SYSTEMS.items():
            if f"{name}.toml" in line:
                gfgraph.write(system, tmp_path / f"{name}.toml")
        return run(*line.split())

    return run_line


@pytest.mark.parametrize(("refused", "advice", "follower"), CASES)
def test_following_the_advice_succeeds(command, refused, advice, follower):
    refusal = command(refused)
    assert refusal.code in (2, 3)
    assert advice in " ".join(refusal.err.split())
    followed = command(follower.replace("+", refused))  # a later flag overrides an earlier one
    assert followed.code == 0, followed.err


@pytest.mark.parametrize(
    ("line", "dead_ends"),
    [
        ("export genes40.toml -o a.npz", ["compact", "--method", "--max-memory"]),
        ("draw genes40.toml --view compact -o a.svg", ["--method", "width"]),
        ("analyze genes40.toml --method both", ["--max-memory"]),
        ("analyze genes40.toml --json", ["--method both"]),
        ("analyze genes40.toml", ["--method both"]),
        ("analyze genes8.toml --max-memory 1kB --json", ["--method both"]),
    ],
)
def test_no_advice_leads_to_another_refusal(command, line, dead_ends):
    outcome = command(line)
    said = " ".join((outcome.out + outcome.err).split())
    assert said
    assert [words for words in dead_ends if words in said] == []


def test_enumeration_gives_what_it_is_advised_for(command):
    alone = json.loads(command("analyze genes8.toml --json --method algebra").out)
    both = json.loads(command("analyze genes8.toml --json --method both").out)
    advised = [name for name, why in alone["not_computed"].items() if "--method both" in why]
    assert "depths" in advised
    assert [name for name in advised if name in both["not_computed"]] == []


def test_enumeration_alone_never_advises_enumeration():
    network = Network(modes=[[[0, 1], [0, 0]], [[0, 0], [1, 0]]], field=2)
    assert analyze(network, method="graph").not_computed == {}


def test_the_trees_of_a_large_map_come_from_its_graph():
    halving = gfgraph.FiniteMap(2**18 + 1, lambda x: x // 2)
    assert "`transition_graph`" in analyze(halving).why_not("trees")
    assert gfgraph.transition_graph(halving).trees.roots


def test_a_start_on_a_cycle_is_not_called_far_from_the_cycles():
    turning = orbit(Network(modes=[[[2]], [[3]]], switching=[0, 1], field=5))
    assert (turning.depth, turning.start_reason) == (0, "a deepest state")
    dying = orbit(Network(modes=[[[2]], [[0]]], switching=[0, 1], field=5))
    assert (dying.depth, dying.start_reason) == (2, "a state far from the cycles")
