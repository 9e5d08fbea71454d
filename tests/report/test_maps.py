"""The report of a gene network or a table: attractors, names, shades, labels and long periods."""

import re
from itertools import product

import pytest

import gfgraph
from gfgraph.core.numbers.integers import format_integer
from tests.report.cases import GENE_NAMES, SOURCES, slow_except

_PAINT = """shapes => shapes.map(shape => {
  const style = getComputedStyle(shape);
  return [style.fill, Number(style.fillOpacity)];
})"""


def marked_states(reader):
    rows = reader.page.locator("#attractors [aria-current] tr").all()
    return [tuple(map(int, row.locator("td").all_text_contents())) for row in rows]


@pytest.mark.parametrize("scheme", slow_except(["light", "dark"], "dark"))
def test_the_key_has_the_shades_that_the_plot_has(open_report, scheme):
    page = open_report("ten-genes", color_scheme=scheme).page
    assert page.locator("#response-key li:has(.shade)").all_text_contents() == ["0", "1"]
    swatches = page.eval_on_selector_all("#response-key .shade", _PAINT)
    assert swatches == page.eval_on_selector_all('#response .shade:not([d=""])', _PAINT)
    assert swatches[0][1] == 0 < swatches[1][1]


@pytest.mark.parametrize("name", slow_except(GENE_NAMES, "interleukins", "long-names"))
@pytest.mark.parametrize("phone", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_every_row_of_the_plot_can_be_told_apart(open_report, name, phone):
    page = open_report(name, phone=phone).page
    texts = [text for text in page.locator("#response text").all() if text.text_content()]
    rows = [text for text in texts if re.search("[GIV]", text.text_content())]
    names = [row.text_content() for row in rows]
    assert len(set(names)) == len(GENE_NAMES[name])
    assert names == GENE_NAMES[name] or name == "long-names"
    assert (
        min(row.bounding_box()["x"] for row in rows)
        >= page.locator("#response").bounding_box()["x"]
    )


@pytest.mark.parametrize("name", slow_except(["ten-genes", "many-genes"], "ten-genes"))
def test_the_attractors_come_first_with_a_column_for_each_gene(open_report, name):
    page = open_report(name, budget=10).page
    assert page.locator("h2").first.text_content() == "Attractors"
    heads = page.locator("#attractors thead th").all_text_contents()
    assert heads == ["Attractor", "Length", "Basin", *GENE_NAMES[name]]
    assert page.locator("#derivation table").count() == 0


def test_following_a_start_marks_the_attractor_that_it_reaches(open_report):
    reader, network = open_report("genes"), SOURCES["genes"]
    orbits = [gfgraph.orbit(network, state) for state in product((0, 1), repeat=len(network.names))]
    for number, cycle in enumerate(gfgraph.analyze(network).attractors, 1):
        ending_here = (path for path in orbits if path.at(path.depth) in cycle.states)
        reader.follow(",".join(map(str, max(ending_here, key=lambda path: path.depth).at(0))))
        assert marked_states(reader) == list(cycle.states)
        assert reader.text("#reached") == f"It reaches attractor {number}."
    reader.page.focus("#graph")
    reader.press("Escape")
    assert (marked_states(reader), reader.text("#reached")) == ([], "")


def test_an_attractor_that_is_not_listed_is_said_not_to_be(open_report):
    reader = open_report("forty")
    assert "20 of the 40 attractors" in reader.text("#attractors p")
    assert "--attractors 40" in reader.text("#attractors p")
    reader.follow("79")
    assert marked_states(reader) == []
    assert reader.text("#reached") == "Its attractor is not among those listed."


@pytest.mark.usefixtures("without_figures")
def test_all_attractors_can_be_listed(run, tmp_path):
    network, path = SOURCES["forty"], tmp_path / "out.html"
    (tmp_path / "forty.toml").write_text(f"table = {[x % 40 for x in range(80)]}")
    assert run("report", tmp_path / "forty.toml", "-o", path, "--attractors", "40").code == 0
    assert path.read_text(encoding="utf-8").count("<tbody data-") == 40
    for source, count in ((network, 33), (gfgraph.analyze(network), 25), (network, 0)):
        gfgraph.write_report(source, path, attractors=count)
        assert path.read_text(encoding="utf-8").count("<tbody data-") == count


@pytest.mark.parametrize("name", ["long-period", "many-squares"])
@pytest.mark.slow
def test_a_period_that_the_page_cannot_walk_is_stated_once(open_report, name):
    reader, path = open_report(name, budget=10), gfgraph.orbit(SOURCES[name])
    assert reader.text("#news") == f"Depth {path.depth:,}, period {format_integer(path.period)}."
    assert not re.search("period|length|depth", reader.text("#caption"))


def test_labelled_states_are_shown_and_typed_by_their_labels(open_report):
    reader = open_report("labelled")
    page = reader.page
    assert set(page.locator("#canvas text").all_text_contents()) == {"<b>&", "1", "a b", "0", "z"}
    reader.follow("1")
    assert page.locator("#orbit b").all_text_contents() == ["1", "a b", "0", "a b"]
    assert page.locator("#attractors [aria-current] td").all_text_contents() == ["a b", "0"]
    reader.follow("2")
    assert reader.text("#problem") == "No state has the label “2”."
    reader.follow("<b>&")
    page.reload()
    reader.wait()
    assert page.input_value("#wanted") == reader.text("#state b") == "<b>&"
    page.focus("#graph")
    for _ in range(5):
        reader.press("j", "Enter")
        assert reader.text("#problem") == ""
        assert page.input_value("#wanted") == reader.text("#orbit li:first-child b")


@pytest.mark.parametrize("name", ["periodic-apart", "delayed", "long-period"])
@pytest.mark.usefixtures("without_figures")
@pytest.mark.slow
def test_a_linear_system_lists_attractors_only_if_asked(report_file, tmp_path, name):
    assert 'id="attractors"' not in report_file(name, False).read_text(encoding="utf-8")
    result = gfgraph.analyze(SOURCES[name], attractors=3)
    gfgraph.write_report(result, tmp_path / "out.html")
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    least = [",".join(map(str, cycle.states[0])) for cycle in result.attractors or ()]
    assert re.findall('<tbody data-state="(.*?)"', page) == least
    assert least or "<h2>Attractors</h2>\n<p>Not computed: " in page
