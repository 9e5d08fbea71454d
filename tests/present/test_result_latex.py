"""The worked example: what it says, and that TeX sets it within a journal's column."""

import re
import subprocess
from functools import cache

import pytest
from pypdf import PdfReader

from gfgraph import Network, analyze, orbit
from gfgraph.build.examples import example
from gfgraph.present.result_latex import analysis_latex
from tests.report.cases import AWKWARD_NAME, CASES, HUGE_PRIME, uniform

NETWORKS = CASES | {
    "long-factors": Network(uniform(200, 5), field=5, agents=2),
    "many-factors": Network([[i * (i == j) for j in range(200)] for i in range(200)], field=211),
    "large-extension": Network(uniform(2, 2**100), field="2^100"),
    "ring": Network([[2, 1], [1, 1]], ring=2**70, agents=False),
    "formation": Network([[1, 0], [1, 0]], ring=6, offset=[0, 2], formation=[0, 2]),
    "genes": example("genes"),
    "rules": Network(rules=["u_1 = v^2 + 1", "v = u_1*v"], field=5, agents=2),
    "restless": Network(modes=[[[1, 0], [1, 0]], [[0, 2], [0, 2]]], field=3),
    "late-modes": Network(
        modes=[[[1, 0], [1, 0]]] * 2, field=2, delays=[[[0, 0], [k, 0]] for k in (0, 1)]
    ),
    "many-modes": Network(modes=[uniform(2, 3, seed) for seed in range(14)], field=3),
}


@cache
def latex(name):
    """On one line."""
    return re.sub(r"\s+", " ", source(name))


@cache
def source(name):
    return analysis_latex(analyze(NETWORKS[name], budget=0))


def matrix_in(tex, name):
    body = re.search(rf"{re.escape(name)} = \\left\[\\begin\S+ (.*?) \\end", tex)[1]
    return [[int(entry) for entry in re.findall(r"\d+", row)] for row in body.split(r"\\")]


def test_the_second_example_is_worked_as_in_the_paper():
    tex = latex("paper-2")
    assert matrix_in(tex, "A") == CASES["paper-2"].matrix.tolist()
    assert matrix_in(tex, "A_{1}") == [[2, 0, 1], [1, 2, 1], [1, 0, 1]]
    assert matrix_in(tex, "A_{3}") == [[0, 1, 0], [0, 1, 2], [2, 1, 0]]
    assert matrix_in(tex, "V") == [[1, 0], [0, 1], [1, 1]]
    assert matrix_in(tex, "Q") == [[0, 1], [2, 0]]
    assert r"P_A(\lambda) = \lambda^{7} (\lambda^{2} + 1)" in tex
    assert r"By Theorem~3.2 of~\gfgraphcite{}, the" in tex
    assert "in print" not in tex
    assert r"$P_A = \lambda^{7} P_Q$" in tex
    assert "synchronizes, but does not reach consensus" in tex


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("paper-1", "By Theorem~3.1 of"),
        ("paper-1", r"P_{A_1}(\lambda) = \lambda^{2} + \lambda + 1"),
        ("paper-3", r"$Q$ divides $\lambda^s (\lambda - 1)$"),
        ("apart", r"$P_A \neq \lambda^{3} P_Q$"),
        ("apart", r"x = (1, 0, 1)^\top"),
        ("dies-out", r"$W_1 = \{0\}$"),
        ("dies-out", "the network dies out"),
        ("average", "the average of the agents' starts"),
        ("one-agent", "$P_A = P_{A_1}$"),
        ("extension", "not the integers mod 4"),
        ("extension", "$z^{2} + z + 1$"),
        ("large-extension", "q = 2^{100}"),
        ("sixty", r"A \in \mathrm{GF}(5)^{60 \times 60}"),
        ("long-factors", r"+ \cdots +"),
        ("many-factors", r"\cdots (\lambda - 1)"),
        ("clusters", "By the argument of Theorem~3.2"),
        ("affine", "They keep moving on some cycle."),
        ("affine-apart", "Every trajectory leaves $S$"),
        ("delayed", "the history $(x(t), x(t - 1))$"),
        ("periodic", "By Lemma~3.1 of"),
        ("periodic-apart", "this state, at phase~0, is outside $S$"),
        ("switched", "The sequence of modes 1, 1 maps the whole space into $W$"),
        ("switched", "sequence of modes 1, 2 gives this path, which starts outside $S$"),
        ("switched-large", "every cycle lies in $S$. This fails"),
        ("many-modes", "the first 12 modes"),
    ],
)
def test_each_kind_is_argued_in_its_own_terms(name, phrase):
    assert phrase in latex(name)


@pytest.mark.parametrize("name", ["twelve", "twenty-four"])
def test_a_matrix_of_over_ten_columns_is_printed_whole(name):
    assert matrix_in(latex(name), "A") == CASES[name].matrix.tolist()


def test_a_huge_prime_is_written_once_with_all_its_digits():
    unbroken = re.sub(r"\\hspace\{.*?\}\\allowbreak ", "", latex("huge-prime"))
    assert unbroken.count(str(HUGE_PRIME)) == 1
    assert f"q = {HUGE_PRIME}" in unbroken


def test_a_grouped_number_breaks_only_after_its_commas():
    tex = analysis_latex(analyze(Network([[3]], field=2**89 - 1)))
    before_breaks = re.findall(r"(.)\\hspace", tex[tex.index("fixed point") :])
    assert set(before_breaks) == {","}


def test_the_graph_route_alone_is_refused_by_name(run):
    done = run("analyze", "example:small-sync", "--latex", "--method", "graph")
    assert (done.code, done.out) == (2, "")
    assert "--method graph" in done.err


def test_the_command_prints_it(run):
    assert run("analyze", "example:small-sync", "--latex").out == source("small") + "\n"


def test_every_case_compiles_and_fits_one_of_two_columns(needs, tmp_path):
    orbits = (orbit(NETWORKS[name]).to_latex() for name in ("paper-2", "periodic", "rules"))
    body = "\n\n".join([*map(source, NETWORKS), *orbits])
    assert body.isascii()
    (tmp_path / "paper.tex").write_text(
        "\\documentclass[twocolumn]{article}\\usepackage{amsmath,amssymb}\n"
        f"\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )
    command = [needs("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:]
    assert not re.search(r"Overfull \\hbox.* detected at", done.stdout)
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "paper.pdf").pages)
    assert AWKWARD_NAME.replace(" ", "") in "".join(text.split())


def test_the_dimension_and_the_first_phase_are_stated():
    assert "with $t < m = 3$" in latex("paper-2")
    assert "$t = 0$ is at phase~0" in latex("periodic")


def test_an_orbit_is_a_table(run):
    tex = run("orbit", "example:paper-1", "--latex", "--steps", 1, "--at", "2^128").out
    assert r"$t$ & $x_{1,1}$ & $x_{1,2}$ & $x_{2,1}$" in tex
    assert r"1 & 4 & 0 & 0 & 1 & 0 & 1 & no \\" in tex
    assert r"128 & 2 & 3 & 2 & 3 & 2 & 3 & yes \\" in tex


def test_the_preamble_can_choose_the_citation(needs, tmp_path):
    (tmp_path / "paper.tex").write_text(
        "\\documentclass{article}\\usepackage{amsmath,amssymb}\\newcommand{\\gfgraphcite}{[42]}\n"
        f"\\begin{{document}}\n{source('small')}\n\n{source('apart')}\n\\end{{document}}\n"
    )
    command = [needs("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "paper.pdf").pages)
    assert (text.count("[42]"), "Zou" in text) == (2, False)


def test_latex_says_what_was_not_checked():
    alone = analyze(example("paper-1"), method="algebra").to_latex()
    assert alone.endswith("No result here was cross-checked.")
    assert "\n% Stepping and algebra agree on the states" in orbit(example("paper-1")).to_latex()
    way = orbit(Network(table=[1, 2, 2]), [0], to=[2]).to_latex()
    assert "\n% Unchecked: fewest steps" in way
    assert "The orbit of (0) first meets (2)" in way
