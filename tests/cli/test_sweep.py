import json
import subprocess
from pathlib import Path

import pytest
from pypdf import PdfReader

from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.core.results import Note
from gfgraph.io import read
from gfgraph.models.network import with_notes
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


CLAIM = ("--claim", "not synchronizes or synchronization_time < agents")


def test_a_false_claim_shows_its_sparsest_counterexample_of_the_smallest_size(run):
    done = run("sweep", "--field", "3,2", "--agents", "1..2", "--all", *CLAIM)
    Path("found.toml").write_text(done.out[done.out.index("#") :])
    network = read("found.toml")
    assert (done.code, network.field.order, network.matrix.tolist()) == (1, 2, [[0, 0], [1, 0]])
    assert run("sweep", *SIZE, "--all", "--claim", "d <= dimension").code == 0


def test_ranges_in_json_and_in_folders(run):
    done = run("sweep", "--field=2..6", "--agents=2,1", "--all", "--json", "--out=s", "-j1", *CLAIM)
    sweeps = json.loads(done.out)["sweeps"]
    assert [int(found["systems"]) for found in sweeps] == [2, 3, 4, 5, 16, 81, 256, 625]
    assert (sweeps[0]["claim_failures"], sweeps[0]["sparsest"]) == ("0", None)
    assert sweeps[4]["sparsest"] == {"number": 2, "matrix": [[0, 0], [1, 0]]}
    assert len(sweeps[-1]["counterexamples"]) == 10 and Path("s/q5-n2-m1/sweep.json").exists()


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (("--field", "14..15"), 2, "holds no prime power"),
        (("--field", "2,6"), 2, "no field with 6"),
        (("--field", "5..2"), 2, "smaller end first"),
        (("--field", "2.."), 2, "cannot read the field"),
        (("--agents", "two"), 2, "--agents must be a whole number"),
        (("--agents", "1..10^30"), 3, "at most 1,000 sizes"),
        (("--field", "2..10^9"), 3, "at most 1,000 sizes"),
        (("--agents", "2..5"), 3, "too many to finish"),
        (("--agents", "1,2", "--plot", "a.pdf"), 2, "one size"),
        (("--claim", "d ="), 2, "cannot read the claim"),
        (("--json", "--latex"), 2, "not both"),
    ],
)
def test_a_bad_range_or_claim_is_refused_before_any_work(run, arguments, code, words):
    done = run("sweep", *SIZE, "--all", *arguments, "--out", "saved")
    assert done.code == code and words in done.err
    assert not Path("saved").exists()


@pytest.fixture
def path_of_three():
    Path("path.toml").write_text(
        'field = 7\nparameters = ["a", "w_2"]\n'
        'matrix = "[1-a, a, 0; a, 1-a-w_2, w_2; 0, w_2, 1-w_2]"\n'
    )
    return "path.toml"


def test_parameters_over_a_range_of_fields(run, path_of_three):
    sweeps = run("sweep", path_of_three, "--field", "2..7", "--json").json()["sweeps"]
    assert [(found["field"], len(found["solutions"])) for found in sweeps] == [
        *((2, 1), (3, 0), (4, 3), (5, 0), (7, 2))
    ]
    text = run("sweep", path_of_three, "--field", "2,4,7").out
    assert "(2, 6), (6, 2)" in text and "For q = 2, 4, it synchronizes iff\n  a*w_2 + 1 = 0" in text


@pytest.mark.slow
def test_the_primes_up_to_43_over_which_a_path_can_synchronize(run, path_of_three):
    sweeps = run("sweep", path_of_three, "--field", "2..43", "--json", "-j1").json()["sweeps"]
    primes = [found["field"] for found in sweeps if found["solutions"] and not found["modulus"]]
    assert primes == [2, 7, 13, 19, 31, 37, 43]


@pytest.mark.parametrize(("fields", "words"), [("7", "over GF(7)"), ("2..5", "GF(4): 3")])
def test_the_plane_is_drawn(run, path_of_three, fields, words):
    assert run("sweep", path_of_three, "--field", fields, "--plot", "plane.pdf").code == 0
    text = PdfReader("plane.pdf").pages[0].extract_text()
    assert words in text and "Without a mark" in text


def test_the_tables_compile(run, needs, path_of_three):
    tables = [
        run("sweep", *SIZE, "--all", "--latex", *CLAIM).out,
        run("sweep", "--field=2^16,3", "--agents=1,2", "--samples=2", "--latex").out,
        run("sweep", path_of_three, "--field=2..8", "--latex").out,
    ]
    preamble = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    Path("paper.tex").write_text("\n\n".join([preamble, *tables, r"\end{document}"]))
    command = [needs("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    text = "".join(PdfReader("paper.pdf").pages[0].extract_text().split())
    assert "3218115126" in text and "(2,6),(6,2)" in text
    assert "Overfull" not in Path("paper.log").read_text()


def test_a_ring_is_refused_by_name(run):
    outcome = run("sweep", "--ring", 6, "--agents", 2, "--all")
    assert (outcome.code, "`sweep` does not support --ring" in outcome.err) == (2, True)


@pytest.mark.parametrize("own", ["", "field = 7\n", "ring = 9\n"])
def test_a_ring_may_be_given_for_a_file_with_parameters(run, own):
    law = 'parameters = ["a", "b"]\nmatrix = "[1-a, a; b, 1-b]"\n'
    Path("stated.toml").write_text("ring = 4\n" + law)
    Path("other.toml").write_text(own + law)
    result = run("sweep", "other.toml", "--ring", 4, "--json").json()
    assert result == run("sweep", "stated.toml", "--json").json()
    assert result["solutions"] == [[a, b] for a in range(4) for b in range(4) if (a + b) % 2]


def test_the_warnings_of_a_file_are_in_every_output(run, path_of_three, monkeypatch):
    def doubtful_read(*given, **flags):
        return with_notes(read(*given, **flags), [Note("doubt", "In doubt.", warning=True)])

    monkeypatch.setattr("gfgraph.io.read", doubtful_read)
    for fields in ("2", "2,3"):
        text = run("sweep", path_of_three, "--field", fields)
        assert text.out.splitlines()[1] == "Warning: In doubt."
        assert (text.out + text.err).count("In doubt.") == 1
    assert "% Warning: In doubt." in run("sweep", path_of_three, "--field=2", "--latex").out
    notes = run("sweep", path_of_three, "--field=2", "--json").json()["notes"]
    assert notes == [{"code": "doubt", "message": "In doubt.", "warning": True}]


def test_the_weights_of_a_topology_get_a_warning(run):
    Path("t.edges").write_text("1 2 2\n")
    result = run("sweep", "--field", 3, "--topology", "t.edges", "--all", "--json").json()
    assert (result["systems"], result["notes"][0]["code"]) == ("27", "weights_ignored")
