import re

from gfgraph.io import read

SIZE = ("--field", "3^2", "--agents", 2, "--dimension", 2)


def test_it_writes_a_network_of_the_kind(run, tmp_path):
    path = tmp_path / "net.toml"
    done = run("random", *SIZE, "--kind", "sync", "--cyclic-dimension", 2, "--seed", 3, "-o", path)
    assert (done.code, done.out) == (0, "")
    result = run("analyze", path, "--json").json()
    assert (result["synchronizes"], result["cyclic_dimension"], result["agents"]) == (True, 2, 2)
    assert read(path).name == "Random synchronizing network, seed 3"


def test_without_a_seed_it_says_which_it_drew(run):
    first = run("random", *SIZE)
    assert run("random", *SIZE, "--seed", re.search(r"--seed (\d+)", first.err)[1]).out == first.out
    assert run("random", *SIZE).out != first.out


def test_it_says_when_the_network_dies_out(run):
    done = run("random", "--field", 5, "--agents", 9, "--kind", "sync", "--seed", 1)
    assert "dies out" in done.err
    assert run("analyze", "-", "--json", stdin=done.out.encode()).json()["cyclic_dimension"] == 0


def test_it_does_not_claim_that_most_single_agents_die_out(run):
    done = run("random", "--field", 4, "--agents", 1, "--kind", "consensus", "--seed", 1)
    assert "[0]" in done.out and "most" not in done.err


def test_rings_and_maps_without_agents_are_refused_by_name(run):
    for flags in (["--ring", 12, "--agents", 2], ["--field", 2, "--no-agents"]):
        done = run("random", *flags)
        assert done.code == 2 and "`random` does not support --" in done.err
