"""The report as a file, its command, and the notebook display."""

import html
import os
import re
import subprocess
import sys

import pytest
from hypothesis import given, settings

from gfgraph import InputError, analyze, orbit
from gfgraph.analysis.checks import ITEMS
from gfgraph.report import write_report
from gfgraph.report.checks import checks_html
from tests.networks import MAP_KINDS, networks
from tests.report.cases import AWKWARD_NAME, CASES, MAPS, slow_except


def text_of(markup):
    return " ".join(html.unescape(re.sub(r"</?(?:i|span|su[bp])\b[^>]*>", "", markup)).split())


def test_the_page_has_each_part(report_file):
    page = report_file("paper-3").read_text(encoding="utf-8")
    text = text_of(page)
    assert "The network synchronizes and reaches consensus." in text
    assert "P_A(λ) = λ^7 (λ − 1)^2" in text
    assert "<dt>Final clusters</dt><dd>{1, 2, 3}</dd>" in text
    assert "every agent reaches all others; radius 1" in text
    assert "dim C_A against deg f_A</th><td>2</td><td>2</td><td>✓" in text
    views = re.findall(r'<figure id="view-(\w+)"', page)
    assert views == ["compact", "response", "topology", "depths", "basin"]
    assert "No full view: " in text


@pytest.mark.slow
def test_the_first_example_stays_under_three_megabytes(report_file):
    assert report_file("paper-1").stat().st_size < 3_000_000


@pytest.mark.parametrize("name", slow_except(["paper-3", "switched"], "paper-3"))
def test_ids_are_unique_and_nothing_points_outside(report_file, name):
    page = report_file(name).read_text(encoding="utf-8")
    ids = re.findall(r'\sid="([^"]*)"', page)
    assert len(ids) == len(set(ids))
    page = re.sub(r"<script.*?</script>", "", page, flags=re.S)
    targets = re.findall(r"""(?:\bsrc=|\bhref=|url\()["']?([^"')]*)""", page)
    assert all(target.startswith("data:") or target[1:] in ids for target in targets)
    assert "default-src 'none'" in page


@pytest.mark.slow
def test_the_same_input_gives_the_same_bytes(report_file, tmp_path):
    path = tmp_path / "again.html"
    command = [sys.executable, "-m", "gfgraph", "report", "example:small-apart", "-o", path]
    subprocess.run(command, check=True, env={**os.environ, "PYTHONHASHSEED": "7"})
    assert path.read_bytes() == report_file("apart").read_bytes()


@pytest.mark.usefixtures("without_figures")
def test_the_command_takes_a_start_and_a_method(run, tmp_path):
    path = tmp_path / "out.html"
    done = run("report", "example:small-apart", "-o", path, "--from", "2,1,0", "--method", "graph")
    assert done == (0, f"The network does not synchronize. The report is in {path}.\n", "")
    text = text_of(path.read_text(encoding="utf-8"))
    assert "The start is the given state." in text
    assert "The graph route ran alone" in text
    assert "By Lemma 2" in text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "out.pdf"], "end its name with one of .html"),
        (["-o", "out.html", "--from", "1,2"], "has length 2"),
        (["-o", "out.html", "--modes", "1"], "--modes needs arbitrary switching"),
        (["-o", "missing/out.html"], "cannot write"),
    ],
)
@pytest.mark.usefixtures("without_figures")
def test_bad_input_is_refused_and_writes_nothing(run, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    done = run("report", "example:small-apart", *arguments)
    assert (done.code, message in done.err, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.parametrize("name", slow_except(MAPS, "genes"))
def test_a_map_has_no_verdict_and_no_word_of_agents(report_file, name):
    page = report_file(name).read_text(encoding="utf-8")
    shown = re.sub(r"<(script|style|textarea)\b.*?</\1>|<[^>]*>", "", page, flags=re.S)
    assert not re.findall("agent|synchroniz|consensus", shown, re.I)
    assert 'class="sync"' not in page[: page.index("<script")]


def test_the_attractors_go_by_the_names_of_the_coordinates(report_file):
    page = report_file("genes").read_text(encoding="utf-8")
    assert re.findall('<th scope="col"><span>(.*?)<', page)[1:5] == [
        "Length",
        "Basin",
        "Grow",
        "Rest",
    ]
    assert "Start = Grow &amp; !Stop" in page


def test_the_header_has_the_witness_the_reason_and_what_is_unchecked():
    text = text_of(analyze(CASES["apart"])._repr_html_())
    assert re.search(r"Witness</dt><dd>\(\d \d \d\) lies on a cycle, and agents 1 and", text)
    assert "Reason</dt><dd>By Theorem 2" in text
    assert "Unchecked" not in text
    assert "Unchecked</dt><dd>depths, " in analyze(MAPS["genes"])._repr_html_()
    text = text_of(analyze(CASES["switched"])._repr_html_())
    assert "returns along the modes" in text
    assert "<dd>no two agents are sure to agree by a common deadline" in text


@pytest.mark.usefixtures("without_figures")
def test_an_orbit_gives_its_start(tmp_path):
    write_report(orbit(CASES["apart"], [2, 1, 0]), tmp_path / "out.html")
    assert "The start is the given state." in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_checks_that_come_from_a_few_orbits_say_so():
    section = checks_html(analyze(CASES["twenty-four"]))
    assert "a few orbits (a certificate), not every state" in section
    assert re.findall('"col">(.*?)<', section) == ["Check", "Stepping", "Algebra", "Agree"]


def test_a_bare_matrix_is_refused(tmp_path):
    with pytest.raises(InputError, match="expected a Network"):
        write_report([[1]], tmp_path / "out.html")


@settings(max_examples=40)
@given(networks(*MAP_KINDS, "switched"))
def test_every_check_has_a_row_and_a_label(network):
    result = analyze(network)
    assert checks_html(result).count("✓") == len(result.checks)
    assert checks_html(result).count("skipped: ") == len(result.skipped_checks)
    assert {check.name for check in result.checks} <= ITEMS.keys()
    assert not re.search(r"[$\\]", result._repr_html_())


def test_a_notebook_gets_a_fragment_that_keeps_to_itself():
    fragment = analyze(CASES["named"])._repr_html_()
    assert html.escape(AWKWARD_NAME) in fragment
    assert not re.search(r"<script|\sid=|<html", fragment)
    styles = re.sub(r"/\*.*?\*/", "", re.search("<style>(.*)</style>", fragment, re.S)[1])
    assert all(rule.startswith(".gfgraph") for rule in styles.splitlines() if rule)
    assert "all follow agent 1" in fragment
