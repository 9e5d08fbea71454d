"""The user's colours, labels and formulas, and the elements of GF(p^k)."""

import pytest

from gfgraph import InputError, LimitError, Network
from gfgraph.core.numbers.field import make_field
from gfgraph.core.numbers.scalars import plus, power
from gfgraph.plot.scene import elements, palette
from gfgraph.plot.scene.text import plain
from gfgraph.plot.views.registry import VIEWS
from tests.oracle import Model
from tests.plot.cases import CASES, drawing, nodes, state_named, suited
from tests.plot.measuring import flaws

NETWORK = CASES["small-apart"]
GF4 = Network([[2, 1], [0, 0]], field=4)


def by_fill(figure):
    groups = {}
    for name, marker in nodes(figure.scene).items():
        groups.setdefault(figure.theme.colour(marker.style.fill), set()).add(state_named(name))
    return groups


def partition(states, key):
    return {frozenset(y for y in states if key(y) == key(x)) for x in states}


def orbit_of(state):
    states = [state]
    for _ in range(27):
        states.append(Model(NETWORK).step(states[-1], 0))
    return states


@pytest.mark.parametrize(
    ("color_by", "key"),
    [
        ("basin", lambda x: min(orbit_of(x)[-9:])),
        ("depth", lambda x: next(t for t, y in enumerate(orbit_of(x)) if y in orbit_of(y)[1:])),
        (sum, sum),
        (lambda x: x[0] == x[1], lambda x: x[0] == x[1]),
    ],
)
def test_states_share_a_colour_exactly_when_they_share_a_value(color_by, key):
    groups = by_fill(drawing(NETWORK, "full", color_by=color_by)).values()
    assert set(map(frozenset, groups)) == partition(set().union(*groups), key)
    assert sum(map(len, groups)) == 27


def test_the_legend_gives_each_value_its_colour():
    figure = drawing(NETWORK, "full", color_by=lambda x: ("even", "odd")[sum(x) % 2])
    swatches = [figure.theme.colour(shape.style.fill) for shape in figure.scene.shapes[-2:]]
    assert [text.text for text in figure.scene.labels[-3:-1]] == ["even", "odd"]
    assert [{sum(x) % 2 for x in by_fill(figure)[colour]} for colour in swatches] == [{0}, {1}]


def test_a_function_may_name_the_colours():
    figure = drawing(NETWORK, "full", color_by=lambda x: "gold" if x[0] else "#112233")
    assert {colour: len(states) for colour, states in by_fill(figure).items()} == {
        "#FFD700": 18,
        "#112233": 9,
    }


@pytest.mark.parametrize("view", ["full", "basin"])
def test_only_the_states_that_stay_are_solid(view):
    figure = drawing(NETWORK, view, color_by="stays", start=(1, 1, 1))
    solid = by_fill(figure).get(figure.theme.colour(palette.SYNC), set())
    assert solid == ({(0, 0, 0)} if view == "full" else set())
    assert "in S, but leaves it" in [text.text for text in figure.scene.labels]


@pytest.mark.parametrize(
    ("key", "message"), [(str, "gives 27 values"), (list, "a number, a word or a tuple")]
)
def test_a_colouring_that_cannot_be_shown_is_refused(key, message):
    with pytest.raises(InputError, match=message):
        drawing(NETWORK, "full", color_by=key)


def test_labels_from_a_function_stay_text():
    figure = drawing(NETWORK, "full", labels=lambda x: f"*{sum(x)}_")
    found = {text.about: text.text for text in figure.scene.labels}
    assert all(found[name] == f"*{sum(state_named(name))}_" for name in nodes(figure.scene))
    assert (figure.notes, flaws(figure.scene)) == ((), [])


def test_a_formula_is_set_only_when_asked_for():
    title = r"\$5 for $A_{12} = -\alpha^2 \pmod{5}$"
    assert drawing(NETWORK, "depths", title=title).scene.labels[0].text == title
    text = drawing(NETWORK, "depths", title=title, math=True).scene.labels[0]
    assert text.text == "$5 for A12 = −α^2 (mod 5)"
    looks = {span.text: (span.font.face, span.rise < 0) for span in text.spans}
    assert (looks["A"], looks["12"]) == (("italic", False), ("roman", True))


@pytest.mark.parametrize(
    ("title", "message"),
    [
        ("$x", r"a \$ is not closed"),
        (r"$\frac12$", r"\\frac is not among"),
        ("$x^{2^n}$", "a script cannot have one of its own"),
        ("$x^$", "out of place"),
        ("${x$", "a { is not closed"),
    ],
)
def test_a_formula_that_cannot_be_set_is_refused(title, message):
    with pytest.raises(InputError, match=message):
        drawing(NETWORK, "depths", title=title, math=True)


@pytest.mark.parametrize(
    ("order", "modulus", "powers"),
    [(4, None, True), (8, None, True), (27, None, True), (9, "x^2+1", False), (16, "0x1f", False)],
)
def test_each_element_is_what_its_name_says(order, modulus, powers):
    field = make_field(order, modulus)
    names = [plain(elements.element(value, field)) for value in range(order)]
    for value, name in enumerate(names):
        total = 0
        for term in name.split("+"):
            factor, alpha, exponent = term.partition("α")
            raised = power(field, field.characteristic, int(exponent[1:] or 1)) if alpha else 1
            total = plus(field, total, raised, int(factor or 1))
        assert total == value
        assert plain(elements.element_at_rank(elements.rank(value, field), field)) == name
    assert any("+" in name for name in names) != powers


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_writes_gf4_in_alpha_and_gives_the_modulus(view):
    try:
        scene = drawing(suited(GF4, view), view, width="column").scene
    except LimitError:
        scene = drawing(GF4, view).scene
    texts = [text.text for text in scene.labels]
    assert "α is a root of x^2 + x + 1." in " ".join(texts)
    if view not in ("compact", "depths", "collapse", "probability"):
        assert any("α" in text and "root" not in text and "x(0)" not in text for text in texts)
    assert flaws(scene) == []
