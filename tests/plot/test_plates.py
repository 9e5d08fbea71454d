"""A plate shows each system truly, in one style, with one legend."""

from collections import Counter

import pytest

from gfgraph import InputError, LimitError, Network, plot, read
from gfgraph.plot.options import DOUBLE, parse_options
from gfgraph.plot.plate import draw_plate
from gfgraph.plot.scene.shapes import Marker
from tests.plot.cases import arrows, slow
from tests.plot.measuring import flaws


def quadratics(p, constants):
    return [Network(rules=f"x = x^2 + {c}", field=p) for c in constants]


def plate(systems, view="auto", **options):
    return draw_plate(systems, view, parse_options(options))


def states(scene):
    return [shape for shape in scene.shapes if isinstance(shape, Marker) and shape.node]


def texts(scene):
    return [text.text for text in scene.labels]


def test_six_maps_show_every_state_in_one_style():
    figure = plate(quadratics(31, range(1, 7)))
    scene = figure.scene
    drawn = [(int(arrow.edge.source), int(arrow.edge.target)) for arrow in arrows(scene)]
    for c in range(1, 7):
        assert sorted(drawn[31 * (c - 1) : 31 * c]) == [(x, (x * x + c) % 31) for x in range(31)]
        assert f"({'abcdef'[c - 1]}) x ↦ x^2 + {c}" in texts(scene)
    assert len({marker.size for marker in states(scene)}) == 1
    assert {span.size for text in scene.labels if text.about for span in text.spans} == {7}
    assert Counter(texts(scene))["on a cycle"] == 1
    assert {"Maps over GF(31)", "31 states each"} <= set(texts(scene))
    assert (figure.summary, flaws(scene)) == ("6 panels: every state, labelled", [])
    assert scene.size.real == pytest.approx(DOUBLE)


def test_labels_have_one_size_and_one_style_across_fields():
    systems = [Network(rules=["x = y^2", "y = x + 1"], field=3), *quadratics(13, [1])]
    scene = plate(systems, title="Two maps").scene
    assert {"Two maps", "(2,2)", "12", "(b) x ↦ x^2 + 1 over GF(13)"} <= set(texts(scene))
    assert len({marker.size for marker in states(scene)}) == 1


def test_if_one_panel_has_no_room_for_labels_none_has_them():
    scene = plate([*quadratics(7, [1]), *quadratics(4001, [1])]).scene
    assert not any(marker.node.text for marker in states(scene))
    assert "(b) Where not all states are drawn" in " ".join(texts(scene))
    assert flaws(scene) == []


@pytest.mark.parametrize(
    "view", ["orbit", "compact", "response", *map(slow, ["full", "basin", "topology", "depths"])]
)
def test_other_views_make_plates(view):
    figure = plate([read("example:small-sync"), read("example:small-apart")], view)
    assert (figure.view, flaws(figure.scene)) == (view, [])


def test_a_value_has_one_colour_in_all_panels():
    figure = plate(quadratics(7, [1, 3]), color_by=lambda x: "odd" if x[0] % 2 else "even")
    fills = {
        (int(m.node.name) % 2, figure.theme.colour(m.style.fill)) for m in states(figure.scene)
    }
    assert len(fills) == len({colour for _, colour in fills}) == 2


def test_what_cannot_be_a_plate_is_refused(tmp_path):
    two = quadratics(7, [1, 3])
    assert plot.save(two, tmp_path / "plate.svg") == "full"
    with pytest.raises(InputError, match="at least one system"):
        plot.save([], tmp_path / "none.svg")
    with pytest.raises(InputError, match="DOT holds the graph of one system"):
        plot.save(two, tmp_path / "plate.dot")
    with pytest.raises(LimitError, match=r"in panel \(c\), a basin has 78,125 states"):
        plot.save([*two, read("example:paper-3")], tmp_path / "large.svg", view="full")
    with pytest.raises(LimitError, match="holds 26 systems, not 28"):
        plot.save(two * 14, tmp_path / "many.svg")
    assert [path.name for path in tmp_path.iterdir()] == ["plate.svg"]


def test_a_shade_that_differs_between_panels_has_a_key_for_each():
    systems = [Network(rules=["x = x + y", "y = y"], field=p) for p in (3, 5)]
    words = set(texts(plate(systems, "spacetime", start=[0, 1], steps=100).scene))
    assert {"(a) 1", "(b) 1", "(a) 2", "(b) 2", "(b) 4"} <= words
    assert "(a) 0" not in words


def test_a_mark_with_two_meanings_says_where_it_has_which():
    words = set(texts(plate([read("example:genes"), read("example:small-sync")], "topology").scene))
    assert {"(a) activates", "inhibits", "(b) from j to i: i hears j"} <= words


def test_the_panels_of_a_row_start_level():
    systems = [Network(rules="x = x + 1", field=3, name=name) for name in ("A", "Longer" * 3, "B")]
    scene = plate(systems, "orbit", start=[0]).scene
    assert len({round(m.at.imag, 3) for m in states(scene) if m.node.name == "0"}) == 1
