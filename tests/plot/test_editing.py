"""What an author changes in TikZ and SVG takes one line."""

import re
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from pypdf.generic import ContentStream

from gfgraph import plot
from gfgraph.plot.layout.graphviz_process import run_graphviz
from gfgraph.plot.theme import PAPER
from gfgraph.plot.writers.canvas import render_bytes
from gfgraph.present.tex import SYMBOLS
from tests.oracle import Model
from tests.plot.cases import CASES, arrows, drawing, nodes
from tests.plot.reading import pdf_words, svg_words

NETWORK = CASES["small-apart"]


def painted(pdf):
    """The points of each stroked or filled path, and the colour of the fill."""
    (page,) = PdfReader(pdf).pages
    paths, points, fill = [], [], None
    for operands, operator in ContentStream(page.get_contents(), page.pdf).operations:
        if operator in (b"m", b"l", b"c"):
            points.append(complex(*map(float, operands[-2:])))
        elif operator == b"rg":
            fill = tuple(map(float, operands))
        elif operator in (b"S", b"B", b"f", b"n"):
            paths.append((operator, np.array(points), fill))
            points = []
    return paths


@pytest.mark.parametrize("labels", ["auto", "none"])
def test_moving_a_tikz_node_moves_its_edges_and_no_others(tmp_path, pdflatex, labels):
    path = tmp_path / "f.tex"
    plot.save(NETWORK, path, labels=labels)

    def lines():
        return [points for operator, points, _ in painted(pdflatex(path)) if operator == b"S"]

    before, source = lines(), path.read_text()
    x, y = map(float, re.search(r"\(x0-1-1\) at \((.*?),(.*?)\)", source).groups())
    path.write_text(re.sub(r"(\(x0-1-1\) at )\(.*?\)", rf"\1({x - 30},{y + 40})", source))
    moved = [b for a, b in zip(before, lines(), strict=True) if abs(a - b).max() > 0.01]
    graph = Model(NETWORK).graph()
    assert len(moved) == graph.degree((0, 1, 1)) == 4
    place = complex(x - 30, -(y + 40))
    assert all(abs(points[[0, -1]] - place).min() < 14 for points in moved)


def test_one_line_restyles_every_cyclic_state(tmp_path, pdflatex):
    path = tmp_path / "f.tex"
    plot.save(NETWORK, path)
    path.write_text(path.read_text().replace("cyclic/.style={}", "cyclic/.style={fill=red}"))
    fills = [fill for operator, _, fill in painted(pdflatex(path)) if operator == b"B"]
    assert fills.count((1, 0, 0)) == 9


@pytest.mark.parametrize(
    ("name", "view"), [("small-apart", "full"), ("switched", "full"), ("delayed", "topology")]
)
def test_every_tikz_edge_runs_between_names(tmp_path, name, view):
    plot.save(CASES[name], tmp_path / "f.tex", view=view)
    source, scene = (tmp_path / "f.tex").read_text(), drawing(name, view).scene
    assert len(re.findall(r"\\node\[.*?\] \(x[\d-]+\) at", source)) == len(nodes(scene))
    bands = [s for s in scene.shapes if s.style.role == "witness" and s.about]
    paths = re.findall(r"\\path\[.*x[\d-]+(\.center)?\);", source)
    assert len(paths) == len(arrows(scene)) + len(bands)


def test_tikz_sets_every_symbol_of_a_formula(tmp_path, pdflatex):
    title = " ".join(f"$\\{command}$" for command in SYMBOLS).replace("$ $", " ")
    for half in (title[: title.index(" \\cap")] + "$", "$x'" + title[title.index(" \\cap") :]):
        plot.save(NETWORK, tmp_path / "f.tex", view="depths", title=half, math=True, theme="dark")
        assert "U+" not in pdf_words(pdflatex(tmp_path / "f.tex"))


def test_svg_names_each_state_and_edge_and_classes_them(tmp_path):
    plot.save(NETWORK, tmp_path / "f.svg")
    named = [e for e in ElementTree.parse(tmp_path / "f.svg").iter() if e.get("id")]
    by_id = {element.get("id"): element for element in named}
    assert len(by_id) == len(named) == 54
    for edge in Model(NETWORK).graph().edges:
        source, target = ("-".join(map(str, state)) for state in edge)
        assert "edge" in by_id[f"edge-{source}-to-{target}"].get("class").split()
        assert "".join(by_id[f"node-{source}"].itertext()) == source.replace("-", "")
    assert by_id["node-0-0-0"].get("class") == "node cyclic depth-0 in-S"
    assert sum("cyclic" in element.get("class").split() for element in named) == 9


def test_dots_get_no_labels_from_graphviz(tmp_path):
    plot.save(CASES["paper-1"], tmp_path / "f.dot")
    words = svg_words(run_graphviz((tmp_path / "f.dot").read_text("utf-8"), "nop2", "svg"))
    assert words == drawing("paper-1", "full").scene.caption.splitlines()


@pytest.mark.slow
def test_eps_has_its_size_and_truetype_and_renders(tmp_path, needs):
    plot.save(NETWORK, tmp_path / "f.eps", width="column")
    eps = (tmp_path / "f.eps").read_bytes()
    assert re.search(rb"%%BoundingBox: 0 0 241 ", eps)
    assert b"/FontType 42" in eps and b"/FontType 3" not in eps
    flags = ["-q", "-dBATCH", "-dNOPAUSE", "-dEPSCrop", "-sDEVICE=png16m", "-sOutputFile=f.png"]
    subprocess.run([needs("gs"), *flags, "f.eps"], cwd=tmp_path, check=True, timeout=60)
    assert (0, 0x5A, 0x8F) in {c for _, c in Image.open(tmp_path / "f.png").getcolors(2**20)}


def test_a_film_has_a_page_or_an_image_for_each_frame(tmp_path):
    frames = [drawing(NETWORK, "full", title=f"step {k}").scene for k in range(3)]
    for end in ("pdf", "gif"):
        (tmp_path / f"f.{end}").write_bytes(render_bytes(frames, PAPER, end, 60))
    pages = PdfReader(tmp_path / "f.pdf").pages
    assert [page.extract_text()[:6] for page in pages] == ["step 0", "step 1", "step 2"]
    with Image.open(tmp_path / "f.gif") as film:
        assert (film.n_frames, film.convert("RGB").getpixel((0, 0))) == (3, (255, 255, 255))
