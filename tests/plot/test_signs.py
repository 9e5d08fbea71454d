"""The signs in the wiring of a Boolean network."""

from itertools import product

import numpy as np
import pytest

from gfgraph import Network, plot
from gfgraph.models import model_of
from gfgraph.plot.layout.link_routing import crossing_pairs
from gfgraph.plot.views import signs
from tests.plot.cases import arrows, drawing
from tests.plot.measuring import flaws

pytestmark = pytest.mark.filterwarnings("ignore:.*is read as exclusive or")
MIXED = Network(rules="a = a & !c\nb = !b | (c & !c)\nc = (a & !b) | (!a & b)", field=2)


def random_rules(seed, count, inputs, operators=("&", "|", "+")):
    random, lines = np.random.default_rng(seed), []
    for gene in range(count):
        first, *rest = (f"({random.choice(['', '!'])}g{k})" for k in random.choice(count, inputs))
        for term in rest:
            first = f"({first} {random.choice(operators)} {term})"
        lines.append(f"g{gene} = {first}")
    return Network(rules="\n".join(lines), field=2)


def signs_by_truth_table(model):
    changes = {}
    for state in product((0, 1), repeat=model.space.width):
        for j in np.flatnonzero(state).tolist():
            change = np.subtract(model.step(state), model.step((*state[:j], 0, *state[j + 1 :])))
            for i in np.flatnonzero(change).tolist():
                changes.setdefault((i, j), set()).add("+" if change[i] > 0 else "−")
    return {link: "±" if len(seen) > 1 else seen.pop() for link, seen in changes.items()}


@pytest.mark.parametrize("operators", [("&", "|", "+"), ("+",)])
def test_signs_are_those_of_the_truth_table(operators):
    for seed in range(40):
        model = model_of(random_rules(seed, 4, 1 + seed % 5, operators))
        assert signs.link_signs(model, 10) == signs_by_truth_table(model)


def test_a_rule_may_have_many_inputs():
    names = [f"g{k}" for k in range(80)]
    rule = f"({' & '.join(names[:60])}) & !({' | '.join(names[60:78])}) & (g78 + g79)"
    network = Network(rules="\n".join([f"y = {rule}", *(f"{g} = {g}" for g in names)]), field=2)
    found = signs.link_signs(model_of(network), 10)
    assert "".join(found[0, j] for j in range(1, 81)) == "+" * 60 + "−" * 18 + "±±"


def test_a_majority_of_many_needs_no_long_proof():
    names = [f"g{k}" for k in range(41)]
    rules = [f"y = !maj({', '.join(names)})", *(f"{g} = {g}" for g in names)]
    found = signs.link_signs(model_of(Network(rules="\n".join(rules), field=2)), 0)
    assert [found[0, j] for j in range(1, 42)] == ["−"] * 41


def test_each_sign_has_its_mark_and_an_idle_input_has_no_link():
    scene = drawing(MIXED, "topology").scene
    heads = {a.edge.source + a.edge.target: a.edge.head for a in arrows(scene)}
    assert heads == {"11": "normal", "31": "tee", "22": "tee", "13": "diamond", "23": "diamond"}
    assert {"activates", "inhibits", "does both"} <= {text.text for text in scene.labels}
    assert "never change" in scene.caption
    assert not flaws(scene)


@pytest.mark.parametrize(
    ("ending", "bar", "diamond"),
    [
        ("dot", "arrowhead=tee", "arrowhead=diamond"),
        ("tex", "-gftee46]", "-gfdiamond36]"),
        ("svg", '"edge inhibits"', '"edge does-both"'),
    ],
)
def test_the_formats_keep_the_signs(tmp_path, ending, bar, diamond):
    plot.save(MIXED, path := tmp_path / f"wiring.{ending}", view="topology")
    assert [path.read_text("utf-8").count(mark) for mark in (bar, diamond)] == [2, 2]


def test_heads_in_tikz_grow_with_the_text(tmp_path):
    plot.save(MIXED, path := tmp_path / "wiring.tex", view="topology", font_size=16)
    text = path.read_text("utf-8")
    assert [text.count(mark) for mark in ("name=gftee92,", "name=gfdiamond72,")] == [1, 1]


def test_a_matrix_keeps_the_signs():
    network = random_rules(1, 12, 9, ("&", "|"))
    drawn, found = drawing(network, "topology"), signs.link_signs(model_of(network), 10)
    assert "matrix" in drawn.summary
    cells = [text.text for text in drawn.scene.labels if text.text in "+−±"]
    assert cells == [found[link] for link in sorted(found)]


def test_signs_out_of_reach_are_said_to_be(monkeypatch):
    monkeypatch.setattr(signs, "_FREE_SEARCHES", 0)
    scene = drawing(MIXED, "topology", budget=0).scene
    assert "The signs were not found" in scene.caption
    assert {arrow.style.role for arrow in arrows(scene)} == {"link"}


@pytest.mark.parametrize("seed", range(8))
def test_no_edge_runs_through_a_loop(seed):
    edges = arrows(drawing(random_rules(seed, 7, 3, ("&",)), "topology").scene)
    crossed = {k for pair in crossing_pairs(edge.trace() for edge in edges) for k in pair}
    assert edges and all(edges[k].edge.source != edges[k].edge.target for k in crossed)
