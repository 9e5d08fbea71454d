"""Whatever a user hands a view, and every kind of system."""

import re

import pytest

import gfgraph
from gfgraph import FiniteMap, InputError, LimitError, Network, plot
from gfgraph.plot.scene import palette
from gfgraph.plot.views.registry import VIEWS
from tests.plot.cases import CASES, drawing
from tests.plot.measuring import flaws
from tests.plot.reading import svg_words

NETWORK = CASES["small-apart"]
WITHOUT_AGENTS = {
    "shift register": Network(rules=["sa = sb", "sb = sc", "sc = sa + sb"], field=2),
    "genes": Network(rules=["myc = !ras", "ras = myc & egf", "egf = ras | myc"], field=2),
    "cat map": Network([[2, 1], [1, 1]], ring=6, agents=False),
    "squares": FiniteMap(31, lambda x: (x * x + 1) % 31),
}


def texts(scene):
    return " ".join(text.text for text in scene.labels)


def test_a_result_gives_the_figure_of_its_network(tmp_path):
    def saved(source, **options):
        plot.save(source, tmp_path / "f.svg", **options)
        return (tmp_path / "f.svg").read_bytes()

    assert (
        saved(NETWORK)
        == saved(gfgraph.analyze(NETWORK))
        == saved(gfgraph.transition_graph(NETWORK))
    )
    assert (
        saved(gfgraph.orbit(NETWORK, (0, 1, 2)))
        == saved(NETWORK, start=(0, 1, 2))
        != saved(NETWORK)
    )
    switched, way = CASES["switched"], {"start": (0, 1), "modes": [1, 1, 0]}
    followed = saved(gfgraph.orbit(switched, **way), view="response")
    assert followed == saved(switched, view="response", **way)


def test_save_takes_a_sweep_and_nothing_else(tmp_path):
    result = gfgraph.sweep(field=2, agents=2, jobs=1)
    assert plot.save(result, tmp_path / "f.svg", theme="dark") == "sweep"
    assert "synchronization time" in svg_words((tmp_path / "f.svg").read_bytes())
    with pytest.raises(InputError, match="a sweep has only its chart"):
        plot.save(result, tmp_path / "f.dot")
    with pytest.raises(InputError, match="expected a Network"):
        plot.save([[1]], tmp_path / "f.svg")


@pytest.mark.parametrize("name", WITHOUT_AGENTS)
@pytest.mark.parametrize("view", ["auto", *VIEWS])
def test_a_map_without_agents_has_no_blue_and_no_word_of_them(name, view):
    try:
        figure = drawing(WITHOUT_AGENTS[name], view)
    except LimitError as refusal:
        assert view in ("compact", "topology", "errors", "probability")
        assert "the full view can be drawn" in str(refusal)
        return
    words = f"{texts(figure.scene)} {figure.summary}"
    assert not re.search(r"agent|agree|synchron|consensus|hears|\bS\b", words), words
    assert all(palette.SYNC not in (s.style.line, s.style.fill) for s in figure.scene.shapes)
    assert flaws(figure.scene) == []


@pytest.mark.parametrize("view", ["full", "basin", "response", "spacetime", "topology"])
def test_agents_and_coordinates_go_by_their_names(view):
    named = NETWORK.replace(names=["lead", "uav*", "car_2"])
    for network, names in ((named, named.names), (WITHOUT_AGENTS["genes"], ("myc", "ras", "egf"))):
        words = texts(drawing(network, view).scene)
        assert all(name in words for name in names)


def test_a_map_with_a_set_and_no_agents_speaks_of_the_set():
    halving = FiniteMap(8, lambda x: x // 2, lambda x: x < 2)
    assert "in S from t = 2" in texts(drawing(halving, "response", start=(7,)).scene)
    with pytest.raises(InputError, match="no set S"):
        drawing(WITHOUT_AGENTS["squares"], "full", color_by="stays")


def test_a_ring_is_not_called_a_field():
    assert "2 agents over Z/4" in texts(drawing(Network([[1, 2], [1, 0]], ring=4), "depths").scene)


def test_a_map_too_large_to_enumerate_still_has_its_orbit_drawn():
    assert drawing(FiniteMap(10**15, lambda x: x // 2), "auto", start=(40,)).view == "response"


def test_names_too_long_for_a_grid_give_way_to_numbers():
    named = CASES["one-way"].replace(names=[f"{k}{'W' * 60}" for k in range(12)])
    assert "agent i" in texts(drawing(named, "response", width="column").scene)
