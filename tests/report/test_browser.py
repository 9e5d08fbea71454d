"""The report in headless Chromium. `open_report` also fails on any request or console message."""

import math

import pytest

from tests.oracle import Model
from tests.report.cases import AWKWARD_NAME, CASES
from tests.report.reader import state_in

pytestmark = pytest.mark.slow


def orbit_by_definition(name, state):
    """Up to and including the first repeat."""
    model, visited = Model(CASES[name]), []
    while state not in visited:
        visited.append(state)
        state = model.step(state)
    return [*visited, state]


@pytest.mark.parametrize("name", ["apart", "affine", "clusters", "delayed", "periodic", "switched"])
def test_the_edges_drawn_are_exactly_the_steps(open_report, name):
    model = Model(CASES[name])
    modes = range(len(model.matrices) if name == "switched" else 1)
    steps = [(mode, state, model.step(state, mode)) for mode in modes for state in model.states()]
    assert sorted(open_report(name).edges()) == sorted(steps)


@pytest.mark.parametrize("name", ["paper-3", "switched-large"])
def test_a_part_says_so_and_draws_only_true_steps(open_report, name):
    reader, model = open_report(name), Model(CASES[name])
    edges = reader.edges()
    assert all(model.step(source, mode) == target for mode, source, target in edges)
    shown = {state for _, *ends in edges for state in ends}
    assert reader.text("#caption").startswith(f"Only {len(shown)} of the ")
    assert len(shown) >= 20


def test_an_unfinished_cycle_is_not_passed_off_as_closed(open_report):
    reader = open_report("sixty")
    ((_, last, first),) = reader.edges(".edge.skip")
    assert reader.listed_orbit()[0] == first
    assert reader.listed_orbit()[19] == last
    assert "dashed arrow skips states" in reader.text("#caption")
    reader.follow(",".join(map(str, last)))
    assert "The period is too long to walk" in reader.text("#news")


def test_the_papers_start_is_followed_on_opening(open_report):
    reader = open_report("paper-1")
    expected = orbit_by_definition("paper-1", (2, 2, 4, 0, 1, 1))
    assert reader.listed_orbit() == expected
    assert reader.text("#news") == "Depth 4, period 3. From t = 4 on, all agents agree."
    assert len(reader.segments(".edge:not(.orbit)")) == 5**6
    reader.page.click("#fit-orbit")
    reader.settle()
    labels = reader.page.locator("#canvas text.followed").all_text_contents()
    assert labels == ["".join(map(str, state)) for state in expected[:-1]]
    assert [source for _, source, _ in reader.edges(".edge.orbit")] == expected[:-1]


def test_pointing_gives_the_vector_and_depth_and_clicking_follows(open_report):
    reader = open_report("apart")
    place = reader.place_of((1, 1, 1))
    reader.page.mouse.move(*place)
    assert reader.page.locator("#tip").is_visible()
    assert reader.text("#tip") == "(1 1 1) depth 1, all agents agree"
    reader.page.mouse.click(*place)
    assert reader.listed_orbit() == [(1, 1, 1), (1, 1, 2), (1, 1, 2)]
    assert reader.edges(".edge.orbit") == [(0, (1, 1, 1), (1, 1, 2)), (0, (1, 1, 2), (1, 1, 2))]
    assert "Agreement never lasts" in reader.text("[role=status]")
    reader.page.mouse.move(0, 0)
    assert not reader.page.locator("#tip").is_visible()


def test_each_label_is_nearest_to_its_own_state(open_report):
    reader = open_report("apart")
    places = reader.states_at([source for _, source, _ in reader.segments(".edge")])
    labels = reader.page.locator("#canvas text").all()
    assert len(labels) == 27
    for label in labels:
        x, y = map(float, label.get_attribute("transform")[len("translate(") : -1].split())
        nearest = min(places, key=lambda place: math.dist(place, (x, y - 4)))
        assert places[nearest] == tuple(map(int, label.text_content()))


def test_dragging_pans_and_the_wheel_zooms_about_the_pointer(open_report):
    reader = open_report("apart")
    mouse, selected, (x, y) = reader.page.mouse, reader.selected(), reader.ring()
    other_x, other_y = reader.place_of((0, 0, 0))
    mouse.move(other_x, other_y)
    mouse.down()
    mouse.move(other_x + 40, other_y - 30, steps=3)
    mouse.up()
    assert reader.ring() == pytest.approx((x + 40, y - 30), abs=1)
    assert reader.selected() == selected
    mouse.move(x + 60, y - 30)
    mouse.wheel(0, -250)
    reader.page.get_by_text("×2.0").wait_for()
    assert reader.ring() == pytest.approx((x + 20, y - 30), abs=1.5)
    reader.page.click("#fit")
    assert reader.magnification() == 1


def test_the_wheel_scrolls_the_page_until_the_graph_is_clicked(open_report):
    reader = open_report("apart")
    page = reader.page
    before = page.evaluate("scrollY")
    page.mouse.move(*reader.on_screen((5, 200)))
    page.mouse.wheel(0, -20)
    reader.settle()
    assert reader.magnification() == 1
    page.wait_for_function("before => scrollY < before", arg=before)
    page.mouse.click(*reader.on_screen((5, 200)))
    page.mouse.wheel(0, -250)
    page.get_by_text("×2.0").wait_for()


def test_the_keyboard_does_all_that_the_pointer_does(open_report):
    reader, model = open_report("apart"), Model(CASES["apart"])
    reader.page.focus("#alone")
    reader.press("Tab")
    graph = reader.page.locator("#graph:focus-visible")
    assert graph.evaluate("e => getComputedStyle(e).outlineWidth") == "3px"
    x, y = reader.ring()
    reader.press("ArrowLeft", "ArrowUp")
    assert reader.ring() == pytest.approx((x + 60, y + 60), abs=1)
    reader.press("+", "+", "-")
    assert reader.magnification() == 1.6
    reader.press("0")
    assert reader.ring() == pytest.approx((x, y), abs=1)
    seen = set()
    for _ in model.states():
        reader.press("j", "Enter")
        seen.add(state := reader.selected())
        assert reader.listed_orbit() == orbit_by_definition("apart", state)
    assert seen == set(model.states())
    reader.press("n")
    assert reader.selected() == model.step(state)
    reader.press("p")
    assert reader.selected() == state
    reader.press("Escape")
    assert reader.segments(".edge.orbit") == reader.listed_orbit() == []


def test_fingers_tap_drag_and_pinch(open_report):
    reader = open_report("apart", phone=True)
    reader.page.touchscreen.tap(*reader.place_of((0, 0, 1)))
    assert reader.listed_orbit() == [(0, 0, 1), (0, 0, 0), (0, 0, 0)]
    session, (x, y) = reader.page.context.new_cdp_session(reader.page), reader.ring()

    def gesture(before, after):
        for kind, points in (("touchStart", before), ("touchMove", after), ("touchEnd", [])):
            fingers = [{"x": px, "y": py, "id": i} for i, (px, py) in enumerate(points)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    gesture([(150, y), (210, y)], [(180, y - 40), (240, y - 40)])
    assert reader.ring() == pytest.approx((x + 30, y - 40), abs=25)
    reader.page.click("#fit")
    gesture([(150, y), (210, y)], [(120, y), (240, y)])
    assert reader.magnification() == 2
    assert state_in(reader.text("#state b")) == (0, 0, 1)


@pytest.mark.parametrize("name", ["paper-3", "huge-prime", "genes"])
def test_a_phone_never_scrolls_sideways(open_report, name):
    page = open_report(name, phone=True, figures=True).page
    assert page.evaluate("[innerWidth, document.documentElement.scrollWidth]") == [390, 390]


def test_a_name_stays_text(open_report):
    reader = open_report("named", figures=True)
    assert reader.page.title() == reader.text("h1") == AWKWARD_NAME
    assert AWKWARD_NAME in reader.text("#view-compact svg")
    assert reader.page.locator("script").count() == 4


def test_a_phone_shows_the_result_and_scrolls_past_the_graph(open_report):
    reader = open_report("paper-3", phone=True)
    page = reader.page
    page.fill("#wanted", "123401234")
    page.tap("#find button")
    reader.wait()
    for part in ("#news", "#state", "#step", "#graph"):
        box = page.locator(part).bounding_box()
        assert 0 <= box["y"] < box["y"] + box["height"] <= 700
    before, session = page.evaluate("scrollY"), page.context.new_cdp_session(page)
    for kind, rise in (("touchStart", 0), *(("touchMove", 30 * k) for k in range(1, 8))):
        finger = {"x": 100, "y": box["y"] + box["height"] - 20 - rise}
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    reader.settle()
    assert page.evaluate("scrollY") > before + 150


def test_the_dark_theme_reaches_the_graph_and_the_figures(open_report):
    page = open_report("apart", figures=True, color_scheme="dark").page

    def brightness():
        parts = [("body", "backgroundColor"), ("#view-full rect", "fill"), ("body", "color")]
        parts += [("#canvas text", "fill"), ("#view-full text", "fill")]
        read = "(e, name) => getComputedStyle(e)[name]"
        return [min(state_in(page.eval_on_selector(s, read, name))) > 128 for s, name in parts]

    dark, light = [False, False, True, True, True], [True, True, False, False, False]
    assert brightness() == dark
    page.emulate_media(media="print")
    assert brightness() == light
    page.emulate_media(media="screen")
    page.click("#theme")
    assert brightness() == light


def test_labels_have_commas_where_an_element_may_have_two_digits(open_report):
    labels = open_report("thirteen").page.locator("#canvas text").all_text_contents()
    assert "1,1" in labels
    assert all("," in label for label in labels)
