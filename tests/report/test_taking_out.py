"""What leaves the page: downloads, copied text and paper."""

import json
import re
import subprocess
from xml.etree import ElementTree

import pytest

import gfgraph
from tests.report.cases import CASES, SOURCES, slow_except


def pdf_text(needs, path):
    command = [needs("pdftotext"), "-layout", path, "-"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def printed_pages(needs, reader, folder, **layout):
    reader.page.pdf(path=folder / "page.pdf", format="A4", **layout)
    return pdf_text(needs, folder / "page.pdf").split("\f")


def downloaded(page, link, folder):
    with page.expect_download() as download:
        link.click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


@pytest.mark.slow
def test_each_download_opens(open_report, needs, tmp_path):
    page, network = open_report("apart", figures=True).page, CASES["apart"]
    links = page.locator("a[download]").all()
    files = {path.name: path for link in links for path in [downloaded(page, link, tmp_path)]}
    stem, result = "three-agents-that-stay-apart", gfgraph.analyze(network)
    assert gfgraph.read(files.pop(f"{stem}.toml")) == network
    assert json.loads(files.pop(f"{stem}-results.json").read_text()) == result.to_dict()
    assert files.pop(f"{stem}-derivation.tex").read_text().strip() == result.to_latex()
    inputs = ""
    for figure in page.locator("figure").all():
        name = f"{stem}-{figure.get_attribute('id').removeprefix('view-')}"
        assert "stay apart" in "".join(
            ElementTree.parse(files.pop(f"{name}.svg")).getroot().itertext()
        )
        assert "stay apart" in pdf_text(needs, files.pop(f"{name}.pdf"))
        inputs += rf"\input{{{files.pop(f'{name}.tex').name}}}\par"
    assert not files
    preamble = r"\documentclass{article}\usepackage{tikz,amssymb}"
    (tmp_path / "all.tex").write_text(rf"{preamble}\begin{{document}}{inputs}\end{{document}}")
    command = [needs("pdflatex"), "-halt-on-error", "all.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, stdin=subprocess.DEVNULL, timeout=120)
    assert pdf_text(needs, tmp_path / "all.pdf").count("stay apart") == inputs.count("input") >= 4


@pytest.mark.slow
def test_a_long_download_is_unpacked_and_is_the_file_that_draw_writes(open_report, run, tmp_path):
    page = open_report("paper-1", figures=True).page
    path = downloaded(page, page.locator('#view-full a[download$=".svg"][href^="blob:"]'), tmp_path)
    run("draw", "example:paper-1", "--view", "full", "-o", tmp_path / "drawn.svg")
    assert path.read_bytes() == (tmp_path / "drawn.svg").read_bytes()


def test_copying_keeps_exponents_and_gives_the_latex(open_report):
    page = open_report("paper-1", permissions=["clipboard-read", "clipboard-write"]).page
    page.evaluate("getSelection().selectAllChildren(document.getElementById('derivation'))")
    page.keyboard.press("Control+c")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert "P_A(λ) = λ^4 (λ^2 + λ + 1)" in copied
    assert "λ^(N−m)" in copied
    page.click("#copy")
    page.get_by_text("Copied.").wait_for()
    latex = page.evaluate("navigator.clipboard.readText()")
    assert latex.strip() == gfgraph.analyze(CASES["paper-1"]).to_latex()


@pytest.mark.parametrize(("phone", "landscape"), [(False, False), (True, False), (False, True)])
@pytest.mark.slow
def test_paper_has_every_state_however_the_screen_was_left(
    open_report, needs, tmp_path, phone, landscape
):
    reader = open_report("apart", phone=phone)
    reader.page.focus("#graph")
    reader.press("+", "+", "ArrowLeft")
    pages = printed_pages(needs, reader, tmp_path, landscape=landscape)
    (graph,) = (page for page in pages if "All 27 states" in page)
    assert len(set(re.findall(r"\b[012]{3}\b", graph))) == 27
    assert reader.magnification() == 2.6


@pytest.mark.parametrize("name", slow_except(["apart", "twenty-four", "widest"], "apart"))
def test_paper_has_every_column_of_a_matrix_on_one_page(open_report, needs, tmp_path, name):
    pages = printed_pages(needs, open_report(name), tmp_path)
    rows = [" ".join(map(str, row)) for row in SOURCES[name].matrix.tolist()]
    lines = [{" ".join(re.findall(r"\d+", line)) for line in page.split("\n")} for page in pages]
    assert any(found.issuperset(rows) for found in lines)


def test_paper_has_the_whole_orbit_before_the_worker_answers(open_report, needs, tmp_path):
    reader, path = open_report("apart"), gfgraph.orbit(CASES["apart"], [1, 1, 1])
    reader.page.evaluate("Worker.prototype.postMessage = () => {}; null")
    reader.page.fill("#wanted", "111")
    reader.page.keyboard.press("Enter")
    assert reader.text("#news") == "Walking…"
    paper = "".join(printed_pages(needs, reader, tmp_path))
    assert "Walking" not in paper
    assert f"Depth {path.depth}, period {path.period}." in paper
    assert reader.listed_orbit() == [(1, 1, 1), (1, 1, 2), (1, 1, 2)]
