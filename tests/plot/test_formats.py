"""Each format holds the same picture, the same way each time, with text as text."""

import base64
import io
import os
import re
import subprocess
import sys

import pytest
from fontTools.ttLib import TTFont
from pypdf import PdfReader

from gfgraph import InputError, plot
from gfgraph.plot.layout.graphviz_process import run_graphviz
from gfgraph.plot.options import CM
from gfgraph.present.tex import escape_tex
from tests.oracle import Model
from tests.plot.cases import CASES, HOSTILE_NAME, drawing, jordan
from tests.plot.reading import dot_edges, pdf_words, svg_words

HOSTILE = CASES["small-apart"].replace(name=HOSTILE_NAME)


def squeezed(text):
    return "".join(text.split())


@pytest.mark.parametrize("layout", ["radial", "dot"])
def test_a_hostile_name_stays_text(tmp_path, layout):
    for extension in ("svg", "pdf", "dot"):
        plot.save(HOSTILE, tmp_path / f"f.{extension}", layout=layout)
    shown_by_graphviz = run_graphviz((tmp_path / "f.dot").read_text("utf-8"), "nop2", "svg")
    for svg in ((tmp_path / "f.svg").read_bytes(), shown_by_graphviz):
        assert any(text.startswith(HOSTILE_NAME) for text in svg_words(svg))
        assert b"<script" not in svg
    assert squeezed(HOSTILE_NAME) in squeezed(pdf_words(tmp_path / "f.pdf"))


def test_markup_in_a_name_is_not_obeyed():
    name = r"$x_{1}^{2}$ *a* \N"
    scene = drawing(HOSTILE, "compact", title=name).scene
    assert scene.labels[0].text == name


def test_a_letter_that_no_font_has_is_reported_and_kept_in_svg(tmp_path):
    title = "a\U0001342f\U00016a40\0"
    with pytest.warns(UserWarning, match="No installed TrueType font has"):
        plot.save(HOSTILE, tmp_path / "f.pdf", title=title)
    plot.save(HOSTILE, tmp_path / "f.svg", title=title)
    assert "\U00016a40" in "".join(svg_words((tmp_path / "f.svg").read_bytes()))


def test_a_pdf_has_its_width_and_embeds_truetype(tmp_path):
    plot.save(CASES["paper-2"], tmp_path / "f.pdf", width="column")
    (page,) = PdfReader(tmp_path / "f.pdf").pages
    assert float(page.mediabox.width) == pytest.approx(8.5 * CM)
    fonts = [
        font.get_object()["/DescendantFonts"][0] for font in page["/Resources"]["/Font"].values()
    ]
    assert fonts
    assert all("/FontFile2" in font.get_object()["/FontDescriptor"] for font in fonts)
    assert "1,458" in page.extract_text()


def test_an_svg_embeds_its_letters_and_has_no_small_text(tmp_path):
    plot.save(CASES["dense-60"], tmp_path / "f.svg", font_size=6)
    svg = (tmp_path / "f.svg").read_text("utf-8")
    fonts = [
        TTFont(io.BytesIO(base64.b64decode(data))) for data in re.findall(r"base64,([^)]*)", svg)
    ]
    embedded = {chr(code) for font in fonts for code in font.getBestCmap()}
    assert set("".join(svg_words(svg))) == embedded
    assert min(float(size) for size in re.findall(r"([\d.]+)px", svg)) == 6


@pytest.mark.slow
def test_the_same_input_gives_the_same_bytes_in_another_process(tmp_path):
    files = [("radial", end) for end in ("pdf", "svg", "png", "eps", "gif", "tex", "dot")]
    files += [("neato", end) for end in ("pdf", "svg", "png", "dot")]
    script = f"""
import gfgraph
for layout, end in {files}:
    gfgraph.plot.save(gfgraph.read("example:small-apart"), f"{{layout}}.{{end}}", layout=layout)
"""
    (tmp_path / "matplotlibrc").write_text("font.family: monospace\nsavefig.bbox: tight\n")
    environment = {**os.environ, "PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, check=True)
    for layout, end in files:
        plot.save(CASES["small-apart"], tmp_path / f"again.{end}", layout=layout)
        first, second = (tmp_path / f"{name}.{end}" for name in (layout, "again"))
        assert first.read_bytes() == second.read_bytes(), first.name


@pytest.mark.parametrize("view", ["full", "compact", "response"])
def test_tikz_compiles_alone_to_one_page_of_its_size(tmp_path, pdflatex, view):
    plot.save(HOSTILE, tmp_path / "f.tex", view=view)
    (page,) = PdfReader(pdflatex(tmp_path / "f.tex")).pages
    size = drawing(HOSTILE, view).scene.size
    assert (page.mediabox.width, page.mediabox.height) == pytest.approx(
        (size.real, size.imag), abs=0.2
    )
    assert squeezed(HOSTILE_NAME) in squeezed(page.extract_text())


def test_a_paper_can_include_tikz_figures(tmp_path, pdflatex):
    figures = {
        "basin": "paper-2",
        "topology": "delayed",
        "depths": "dense-60",
        "response": "one-way",
        "full": "switched",
    }
    for view, name in figures.items():
        plot.save(CASES[name], tmp_path / f"{view}.tex", view=view)
    body = "".join(f"\\begin{{center}}\\input{{{view}}}\\end{{center}}\n" for view in figures)
    (tmp_path / "paper.tex").write_text(
        f"\\documentclass{{article}}\\usepackage{{tikz,amssymb}}\\begin{{document}}{body}"
        "The last words.\\end{document}"
    )
    text = squeezed(pdf_words(pdflatex(tmp_path / "paper.tex")))
    assert all(words in text for words in ("202202202", "whohearswhom", "Thelastwords."))


def test_escaped_text_survives_pdflatex(tmp_path, pdflatex):
    letters = "".join(map(chr, [*range(0x530), *range(0x2000, 0x2300), 0x4E2D, 0xD800, 0x1D54A]))
    lines = [escape_tex(letters[i : i + 4]) for i in range(0, len(letters), 4)]
    assert all(line.isascii() for line in lines)
    (tmp_path / "all.tex").write_text(
        "\\documentclass{article}\\usepackage{amssymb}\\begin{document}\n"
        + "\n\n".join([escape_tex("a--b {c} ~#|"), *lines])
        + "\n\\end{document}"
    )
    text = squeezed(pdf_words(pdflatex(tmp_path / "all.tex")))
    assert text.startswith("a--b{c}~#|")
    assert "[U+4E2D]" in text


@pytest.mark.parametrize(
    ("name", "layout"),
    [
        ("small-apart", "radial"),
        *(("small-apart", layout) for layout in ("dot", "neato", "twopi", "circo")),
        ("periodic", "dot"),
        ("switched", "dot"),
    ],
)
def test_dot_has_exactly_the_edges_and_their_positions(tmp_path, name, layout):
    assert plot.save(CASES[name], tmp_path / "f.dot", layout=layout) == "full"
    assert dot_edges(tmp_path / "f.dot") == sorted(Model(CASES[name]).graph().edges)


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        ("f.jpg", {}, "end its name with one of .pdf"),
        ("f.dot", {"view": "response"}, "DOT holds only graphs"),
        ("f.gif", {"transparent": True}, "a GIF cannot blend"),
        ("f.svg", {"view": "wide"}, "the view must be one of auto"),
        ("missing/f.svg", {}, "cannot write"),
    ],
)
def test_unsupported_requests_are_refused_by_name(tmp_path, file, options, message):
    with pytest.raises(InputError, match=message):
        plot.save(HOSTILE, tmp_path / file, **options)


def test_dot_says_what_is_left_out(tmp_path):
    def written(name, view):
        plot.save(CASES[name], tmp_path / "f.dot", view=view)
        return (tmp_path / "f.dot").read_text("utf-8")

    assert re.search(r'"3,2,4,1,4,0,2,3,1" \[.*xlabel="\+ 2 more"', written("paper-3", "basin"))
    assert re.search(r'"depth 1" \[.*xlabel="\+ 4 kinds"', written("many-blocks", "compact"))
    network = jordan(61, [], range(1, 61))
    remainder = next(t.text for t in drawing(network, "compact").scene.labels if "more" in t.text)
    plot.save(network, tmp_path / "f.dot", view="compact")
    assert remainder in (tmp_path / "f.dot").read_text("utf-8")


@pytest.mark.parametrize("layout", ["radial", "dot"])
def test_dot_keeps_a_highlight(tmp_path, layout):
    plot.save(HOSTILE, tmp_path / "f.dot", layout=layout, highlight=[(2, 1, 0)])
    text = (tmp_path / "f.dot").read_text("utf-8")
    assert re.findall(r'"([\d,]+)" \[.*highlighted=true', text) == ["2,1,0"]
