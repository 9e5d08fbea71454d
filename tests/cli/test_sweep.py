import json
from pathlib import Path

import pytest

from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.io import read
from gfgraph.sweeps import family
from tests.oracle import map_findings

SIZE = ("--field", 3, "--agents", 2, "--dimension", 1)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_json(run):
    result = run("sweep", *SIZE, "--all", "--json").json()
    counts = [result[key] for key in ("schema", "systems", "synchronizing", "consensus")]
    assert (counts, result["disagreements"]) == ([1, "81", "15", "12"], "0")
    assert result["d"] == {"0": "54", "1": "27"}
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("extension", "mark"),
    [("pdf", b"%PDF"), ("png", b"PNG"), ("svg", b"<svg"), ("tex", b"tikzpicture")],
)
def test_a_plot(run, extension, mark):
    assert run("sweep", *SIZE, "--all", "--out", "s", "--plot", f"s/chart.{extension}").code == 0
    assert mark in Path(f"s/chart.{extension}").read_bytes()


def test_a_topology_sets_the_agents(run):
    Path("t.edges").write_text("1 2\n")
    result = run("sweep", "--field", 3, "--topology", "t.edges", "--all", "--json").json()
    assert (result["systems"], result["agents"], result["links"]) == ("27", 2, [[1, 2]])


@pytest.mark.parametrize("saving", [(), ("--out", "saved")])
def test_a_broken_route_gives_exit_code_4_and_a_file_for_each(run, monkeypatch, saving):
    monkeypatch.setattr(SingleMap, "synchronization_time", None)
    done = run("sweep", *SIZE, "--all", "--json", *saving)
    assert (done.code, json.loads(done.out)["disagreements"]) == (4, "15")
    files = list(Path(done.err.split(" file in ")[1].strip()).iterdir())
    assert len(files) == 15
    assert all(map_findings(read(file))["synchronizes"] for file in files)
    assert run("analyze", files[0]).code == 4


def test_a_missed_closed_form_gives_exit_code_4(run, monkeypatch):
    monkeypatch.setattr(family, "count_networks", lambda shape, kind: 15)
    assert run("sweep", *SIZE, "--all").code == 4


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ((), 2, "either --all or --samples"),
        (("--all", "--samples", 3), 2, "not both"),
        (("--samples", "many"), 2, "--samples must be a whole number"),
        (("--all", "--plot", "chart.dot"), 2, "end its name with"),
        (("--all", "--plot", "nowhere/chart.pdf"), 2, "no directory nowhere"),
        (("--all", "--dimension", 3), 3, "3^36 = 150,094,635,296,999,121"),
    ],
)
def test_refusals(run, arguments, code, words):
    done = run("sweep", *SIZE, *arguments, "--out", "saved")
    assert done.code == code and words in done.err
    assert not Path("saved").exists()
