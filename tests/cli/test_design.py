import json
import re
import subprocess
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

from gfgraph.core.results import Note
from gfgraph.io import read
from gfgraph.models.network import with_notes

FILES = {
    "path.edges": "1 2\n2 3\n",
    "apart.edges": "1 2\n2 1\n2 3\n4 3\n",
    "named.dot": "graph { west -- hub -- east }",
    "chain.edges": "1 2\n2 3\n3 4\n",
    "three.edges": "1 2\n2 1\n2 3\n3 2\n",
    "long.edges": "".join(f"{i} {i + 1}\n{i + 1} {i}\n" for i in range(1, 30)),
    "odd.dot": 'graph { "a_1 & $x" -- "50% #2" -- "é" }',
    "double.txt": "1 1\n0 1\n",
    "b.txt": "0\n1\n",
    "weak.txt": "1\n0\n",
    "agent.m": "F = [1 1; 0 1];\nB = [0; 1];\n",
    "agent.toml": "field = 5\nmatrix = [[1, 1], [0, 1]]\ninputs = [[0], [1]]\n",
    "ring.toml": "ring = 4\nmatrix = [[1, 0], [0, 1]]\ninputs = [[0], [1]]\n",
    "rules.toml": 'field = 3\nrules = ["x = x*y", "y = x"]\n',
    "map.toml": "field = 3\nagents = false\nmatrix = [[1]]\ninputs = [[1]]\n",
    "f.txt": "0 1\n1 1\n",
    "plant.toml": "field = 3\nagents = 2\nmatrix = [[1, 0], [0, 1]]\ninputs = [[0], [1]]\n",
    "doomed.toml": "field = 3\nagents = 2\nmatrix = [[0, 0], [0, 1]]\ninputs = [[0], [1]]\n",
    "stuck.toml": "field = 3\nagents = 2\nmatrix = [[1, 0], [0, 1]]\ninputs = [[1], [1]]\n",
}


@pytest.fixture
def design(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text, "utf-8")
    return lambda *arguments: run("design", *arguments, "-o", "out.toml")


def test_a_topology_with_dynamics(design):
    result = design("path.edges", "--field", 2, "--dynamics", "f.txt", "--json").json()
    assert (result["leader"], result["synchronization_time"], result["alive"]) == (1, 2, True)
    assert read("out.toml").matrix[4:].tolist() == [[0, 0, 0, 1, 0, 0], [0, 0, 1, 1, 0, 0]]


def test_named_nodes_are_matched_to_agents(design):
    text = design("named.dot", "--field", 5, "--dimension", 2).out
    assert "All follow agent 2." in text and "'west', 'hub', 'east'" in text
    assert "All follow agent 3." in design("named.dot", "--field", 5, "--leader", "east").out
    assert read("out.toml").names == ("west", "hub", "east")


@pytest.mark.parametrize(
    ("dynamics", "inputs"),
    [("double.txt", "b.txt"), ("agent.m", "agent.m"), ("agent.toml", "agent.toml")],
)
def test_four_double_integrators_on_a_chain(design, dynamics, inputs):
    arguments = "chain.edges", "--field", 5, "--dynamics", dynamics, "--inputs", inputs
    result = design(*arguments, "--json").json()
    assert (result["gain"], result["synchronization_time"]) == ([[1, 2]], 6)
    assert result["weights"] == [[0, 0, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]
    assert read("out.toml").matrix[2:4, :4].tolist() == [[0, 0, 1, 1], [1, 2, 4, 4]]
    assert result["fastest"] is None and "fast" not in design(*arguments).out


def test_an_input_that_misses_a_mode(design):
    done = design("chain.edges", "--field", 5, "--dynamics", "double.txt", "--inputs", "weak.txt")
    assert done.code == 1 and "cannot reach a mode of F" in done.err and "eigenvalue 1" in done.err


def test_only_a_proved_design_is_called_fastest(design):
    assert "No design is faster, except one that sends" in design("three.edges", "--field", 7).out
    for flags in (["--leader", 1], ["--average"]):
        done = design("three.edges", "--field", 7, *flags)
        assert "from t = 2" in done.out and "fast" not in done.out


def test_an_average_is_found_refuted_or_undecided(design):
    undecided = design("long.edges", "--field", 7, "--average", "--budget", 0.05)
    assert undecided.code == 3 and "--budget" in undecided.err
    none = design("three.edges", "--field", 5, "--average")
    assert none.code == 1 and "the least prime that works is 2" in none.err
    assert not Path("out.toml").exists()
    found = design("three.edges", "--field", 7, "--average", "--json").json()
    assert found["weights"] == read("out.toml").matrix.tolist()
    assert found["weights"] in (
        [[6, 2, 0], [2, 0, 6], [0, 6, 2]],
        [[2, 6, 0], [6, 0, 2], [0, 2, 6]],
    )


def test_each_kind_of_design_compiles_as_latex(design, run, needs):
    protocol = "--dynamics", "double.txt", "--inputs", "b.txt"
    outcomes = [
        run("design", "odd.dot", "--field", 5, *protocol, "--latex"),
        design("long.edges", "--field", "2^127-1", *protocol, "--latex"),
        design("three.edges", "--field", 7, "--average", "--latex"),
        design("path.edges", "--field", 4, "--latex"),
        design("plant.toml", "--latex"),
        design("doomed.toml", "--latex"),
    ]
    assert [done.code for done in outcomes] == [0] * 6
    assert re.search(r"F = [^&]*1 & 1 \\\\\s+0 & 1\s", outcomes[0].out)
    body = "\n".join(done.out for done in outcomes)
    Path("paper.tex").write_text(
        "\\documentclass[twocolumn]{article}\\usepackage{amsmath,amssymb}\n"
        f"\\begin{{document}}\n{body}\\end{{document}}\n",
        "ascii",
    )
    command = [needs("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:]
    text = "".join("".join(page.extract_text().split()) for page in PdfReader("paper.pdf").pages)
    assert "50%#2" in text and "averageoftheirstarts" in text


def test_only_latex_needs_no_output_file(design, run):
    done = run("design", "plant.toml")
    assert done.code == 2 and "--output" in done.err


def test_a_gain(design):
    assert design("plant.toml", "--json").json()["gain"] == [[1, 2]]
    assert read("out.toml").matrix.tolist() == [[1, 0], [1, 0]]
    assert "is nontrivial" in design("plant.toml").out
    assert "Every state goes to 0" in design("doomed.toml").out


@pytest.mark.parametrize(
    ("file", "groups", "words"),
    [("apart.edges", [[1, 2], [4]], "{1, 2} and {4}"), ("stuck.toml", None, "coordinate 1")],
)
def test_no_design_is_exit_code_1_with_the_reason(design, file, groups, words):
    plain, as_json = design(file, "--field", 3), design(file, "--field", 3, "--json")
    assert (plain.code, plain.out, as_json.code) == (1, "", 1)
    result = json.loads(as_json.out)
    assert (result["exists"], result["groups"]) == (False, groups)
    assert words in plain.err and words in result["reason"]
    assert not Path("out.toml").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["path.edges"], "field is missing"),
        (["example:paper-1"], "needs `inputs`"),
        (["plant.toml", "--dynamics", "f.txt"], "--dynamics is for a topology"),
        (["path.edges", "--dynamics", "plant.toml"], "has `inputs`"),
        (["plant.toml", "--dimension", 2], "have dimension 1"),
        (["plant.toml", "--average"], "--average is for a topology"),
        (["path.edges", "--field", 5, "--leader", 0], "from 1 to 3"),
        (["path.edges", "--field", 3, "--inputs", "agent.toml"], "inputs are over GF(5)"),
        (["path.edges", "--field", 5, "--latex", "--json"], "not both"),
        (["path.edges", "--ring", 4], "`design` does not support --ring"),
        (["path.edges", "--dynamics", "ring.toml"], "`ring` (Z/4)"),
        (["ring.toml"], "`ring` (Z/4)"),
        (["rules.toml"], "`rules`"),
        (["map.toml"], "map without agents"),
        (["missing.dot", "--field", 2], "cannot read"),
    ],
)
def test_refusals(design, arguments, words):
    done = design(*arguments)
    assert done.code == 2 and words in done.err


def test_a_column_of_inputs_may_come_from_a_spreadsheet(design):
    book = openpyxl.Workbook()
    for row in ([0], [1]):
        book.active.append(row)
    book.save("B.xlsx")
    arguments = "chain.edges", "--field", 5, "--dynamics", "double.txt", "--inputs", "B.xlsx"
    assert design(*arguments, "--json").json()["gain"] == [[1, 2]]


WEIGHTED = {
    "w.edges": ("1 2\n2 3 4\n", "w.edges, line 2, the edge from 2 to 3 has the weight 4"),
    "w.dot": ("digraph { a -> b [weight=0]; b -> c [weight=1] }", "'a' to 'b' has the weight 0"),
}


@pytest.mark.parametrize("name", WEIGHTED)
def test_weights_that_are_not_used_get_a_warning_in_every_output(design, run, name):
    content, words = WEIGHTED[name]
    Path(name).write_text(content)
    arguments = name, "--field", 5, "--dynamics", "double.txt", "--inputs", "b.txt"
    text = design(*arguments)
    assert text.code == 0 and words not in text.err
    assert text.out.splitlines()[1].startswith("Warning") and words in text.out
    (note,) = design(*arguments, "--json").json()["notes"]
    assert (note["code"], note["warning"], words in note["message"]) == (
        "weights_ignored",
        True,
        True,
    )
    comments = [line for line in design(*arguments, "--latex").out.split("\n") if line[:1] == "%"]
    assert "Warning" in "".join(comments)
    assert "gfgraph analyze" in note["message"] and run("analyze", name, "--field", 5).code == 0


def test_a_graph_without_weights_or_with_ones_gets_no_warning(design):
    Path("ones.edges").write_text("1 2 1\n2 3 1\n")
    for name in ("ones.edges", "path.edges"):
        assert design(name, "--field", 5, "--json").json()["notes"] == []


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["plant.toml"], 0),
        (["stuck.toml"], 1),
        (["path.edges", "--field", 5, "--dynamics", "double.txt"], 0),
        (["apart.edges", "--field", 5, "--dynamics", "double.txt"], 1),
    ],
)
def test_the_warnings_of_a_file_reach_the_design_or_the_refusal(
    design, monkeypatch, arguments, code
):
    def doubtful_read(*given, **flags):
        return with_notes(read(*given, **flags), [Note("doubt", "In doubt.", warning=True)])

    for place in ("gfgraph.io.read", "gfgraph.io.readers.agent_files.read"):
        monkeypatch.setattr(place, doubtful_read)
    text, as_json = design(*arguments), design(*arguments, "--json")
    assert text.code == code and (text.out + text.err).count("In doubt.") == 1
    assert [note["code"] for note in json.loads(as_json.out)["notes"]] == ["doubt"]


def test_the_advised_leader_works_when_nodes_are_not_numbered_as_agents(design):
    Path("tens.dot").write_text("digraph { 30 -> 10 -> 20 }")
    refusal = design("tens.dot", "--field", 3, "--leader", 1)
    assert refusal.code == 1 and "only {30} can lead, as with --leader 3" in refusal.err
    assert design("tens.dot", "--field", 3, "--leader", 3).code == 0


def test_agents_given_on_advice_replace_those_of_the_file(design):
    assert "--agents" in design("map.toml").err and design("map.toml", "--agents", 1).code == 0
    assert design("plant.toml", "--dimension", 2, "--agents", 1).code == 0


def test_the_weights_are_kept_on_request(design):
    agent = ("--field", 3, "--dynamics", "agent.m", "--inputs", "agent.m")
    for name, weights in {"equal": (2, 2), "unequal": (1, 2), "half": (1, 0.5)}.items():
        Path(f"{name}.edges").write_text("1 2 {}\n2 3 {}\n".format(*weights))
    assert "add --keep-weights" in " ".join(design("equal.edges", *agent).out.split())
    kept = design("equal.edges", *agent, "--keep-weights", "--json").json()
    assert (kept["gain"], kept["weights"][1], kept["notes"][-1:]) == ([[2, 1]], [2, 0, 0], [])
    latex = design("equal.edges", *agent, "--keep-weights", "--latex").out
    assert all(f"{name} =" in latex for name in "FBK") and "leads" not in latex
    assert design("unequal.edges", *agent, "--keep-weights").code == 1
    large = ("--field", 10007, *agent[2:], "--keep-weights", "--budget", 0)
    assert design("unequal.edges", *large).code == 3
    refused = design("half.edges", *agent, "--keep-weights")
    assert refused.code == 2 and "line 2" in refused.err
    assert "--keep-weights is for a topology" in design("plant.toml", "--keep-weights").err


def test_the_latex_of_a_gain_has_the_plant(design):
    latex = design("plant.toml", "--latex").out
    assert all(f"{name} =" in latex for name in ("A_0", "B", "K"))
