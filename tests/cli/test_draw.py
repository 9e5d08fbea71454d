"""`gfgraph draw`."""

import re

import pytest
from matplotlib.image import imread

from tests.plot.reading import svg_words


def words(path):
    return svg_words(path.read_bytes())


@pytest.mark.parametrize(
    ("name", "view", "text"), [("small-apart", "full", "112"), ("paper-3", "compact", "62,500")]
)
def test_auto_says_which_view_it_drew(run, tmp_path, name, view, text):
    outcome = run("draw", f"example:{name}", "-o", tmp_path / "f.svg")
    assert (outcome.code, outcome.err) == (0, "")
    assert outcome.out.startswith(f"Drew the {view} view")
    assert text in words(tmp_path / "f.svg")


def test_it_says_which_start_it_took(run, tmp_path):
    outcome = run("draw", "example:small-sync", "--view", "response", "-o", tmp_path / "f.tex")
    assert "x(0) is a deepest state" in outcome.out


def test_a_view_that_cannot_be_drawn_names_one_that_can(run, tmp_path):
    outcome = run("draw", "example:paper-3", "--view", "full", "-o", tmp_path / "f.pdf")
    assert outcome.code == 3
    assert not list(tmp_path.iterdir())
    other = re.search(r"the (\w+) view can be drawn", outcome.err)[1]
    assert run("draw", "example:paper-3", "--view", other, "-o", tmp_path / "f.pdf").code == 0


def test_the_flags_reach_the_figure(run, tmp_path):
    flags = ["--view", "basin", "--from", "0,1,2", "--labels", "vector", "--title", "Mine"]
    flags += ["--highlight", "1,0,0", "--width", "12cm", "--font-size", "10"]
    assert run("draw", "example:small-apart", "-o", tmp_path / "f.svg", *flags).code == 0
    assert {"Mine", "(0,1,2)", "highlighted"} <= set(words(tmp_path / "f.svg"))
    svg = (tmp_path / "f.svg").read_text("utf-8")
    assert 'width="340.1' in svg
    assert "font-size:10px" in svg


def test_a_bare_grey_png_has_the_asked_size(run, tmp_path):
    flags = ["--greyscale", "--no-title", "--no-legend", "--dpi", "254", "--width", "column"]
    assert run("draw", "example:small-apart", "-o", tmp_path / "f.png", *flags).code == 0
    pixels = imread(tmp_path / "f.png")
    assert pixels.shape[1] == pytest.approx(850, abs=1)
    assert (pixels[..., 0] == pixels[..., 2]).all()


def test_modes_count_from_one(run, tmp_path):
    (tmp_path / "n.toml").write_text("field = 2\nmodes = [[[0, 1], [0, 0]], [[0, 0], [1, 0]]]")
    flags = ["--view", "response", "--modes", "2,2,1", "--steps", "5", "--no-legend"]
    assert run("draw", tmp_path / "n.toml", "-o", tmp_path / "f.svg", *flags).code == 0
    assert words(tmp_path / "f.svg")[-7:] == ["mode", *"221221"]


def test_a_graph_too_large_for_graphviz_gets_a_summary(run, tmp_path):
    outcome = run("draw", "example:paper-3", "--layout", "neato", "-o", tmp_path / "f.svg")
    assert outcome.code == 0
    assert "so this is a summary" in outcome.err
    assert "1,953,125 states" in words(tmp_path / "f.svg")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--title", "a", "--no-title"], "not both"),
        (["--width", "2"], "from 5 to 100 cm"),
        (["--highlight", "1,2"], "a highlighted state has length 2"),
        (["--modes", "1"], "needs arbitrary switching"),
        (["--time-limit", "0"], "the time limit"),
    ],
)
def test_bad_flags_get_one_message(run, tmp_path, flags, message):
    outcome = run("draw", "example:small-apart", "-o", tmp_path / "f.svg", *flags)
    assert outcome.code == 2
    assert message in outcome.err


def test_several_files_make_a_plate(run, tmp_path):
    files = [tmp_path / f"{c}.txt" for c in (1, 3)]
    for file in files:
        file.write_text(f"x = x^2 + {file.stem}\n")
    outcome = run("draw", *files, "--field", "7", "-o", tmp_path / "plate.svg")
    assert "the full view (2 panels: every state, labelled)" in outcome.out
    assert "(b) x ↦ x^2 + 3" in (tmp_path / "plate.svg").read_text("utf-8")


@pytest.mark.parametrize("flag", ["--from", "--highlight"])
def test_a_plate_takes_a_label_only_where_it_is_one_state_in_all_panels(run, tmp_path, flag):
    files = [tmp_path / "first.toml", tmp_path / "second.toml"]
    for file, names in zip(files, (["a", "b", "c"], ["b", "a", "c"]), strict=True):
        file.write_text(f"table = [1, 2, 2]\nnames = {names}\n")
    assert run("draw", *files, flag, "c", "-o", tmp_path / "plate.tex").code == 0
    outcome = run("draw", *files, flag, "a", "-o", tmp_path / "plate.tex")
    assert outcome.code == 2 and "do not number the state a alike" in outcome.err
