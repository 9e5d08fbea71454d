"""The report's main jobs in Firefox. `open_tab` also fails on any console message."""

import base64
import json
import re
from contextlib import ExitStack, suppress

import pytest
from websocket import WebSocketTimeoutException

import gfgraph
from tests.report.cases import SOURCES
from tests.report.firefox import running_firefox, wait_until
from tests.report.reader import state_in
from tests.report.test_following import FOLLOW_EACH, commas, numbers_told, random_orbits
from tests.report.test_taking_out import pdf_text

pytestmark = pytest.mark.slow

STARTS = 4
ENTER = "\ue007"


@pytest.fixture
def open_tab(needs, report_file, tmp_path_factory):
    program, tabs = needs("firefox-esr"), []

    def opened(name, fragment="", figures=False):
        address = report_file(name, figures).as_uri() + fragment
        # A new Firefox now and then never answers its first navigation, and has to be replaced.
        for _ in range(STARTS):
            tab = running.enter_context(
                running_firefox(program, tmp_path_factory.mktemp("profile"))
            )
            with suppress(WebSocketTimeoutException):
                tab.open(address)
                break
        else:
            pytest.fail(f"the page did not load in any of {STARTS} new browsers")
        wait_for_orbit(tab)
        tabs.append(tab)
        return tab

    with ExitStack() as running:
        yield opened
    assert [complaint for tab in tabs for complaint in tab.complaints] == []


def wait_for_orbit(tab):
    wait_until(lambda: tab.texts("#orbit[aria-busy=false]") and tab.texts("#canvas path"))


def test_a_typed_start_is_followed_stepped_and_its_attractor_marked(open_tab):
    tab, network = open_tab("ten-genes"), SOURCES["ten-genes"]
    path = gfgraph.orbit(network, [1, 1, 0, 1, 0, 0, 0, 1, 1, 1])
    tab.click("#wanted")
    tab.evaluate("document.activeElement.select()")
    tab.type(f"1101000111{ENTER}")
    wait_for_orbit(tab)
    assert tab.texts("#news") == [f"Depth {path.depth}, period {path.period}."]
    marked = "".join(tab.texts("#attractors [aria-current] td"))
    assert "".join(map(str, path.at(path.depth))) in re.findall(".{10}", marked)
    tab.click("#step")
    assert state_in(*tab.texts("#state b")) == path.at(1)
    assert tab.evaluate("location.hash") == f"#from={commas(path.at(0))}"


@pytest.mark.parametrize("name", ["gf4", "ring", "switched", "rules-gf9", "truth-table"])
def test_random_starts_give_what_orbit_gives(open_tab, name):
    paths = list(random_orbits(name))
    typed = [[commas(path.at(0)), commas(path.modes, 1), "period"] for path in paths]
    seen = open_tab(name).evaluate(f"({FOLLOW_EACH})({json.dumps(typed)})")
    expected = [[path.depth, path.period, path.synchronized_from] for path in paths]
    assert [numbers_told(news) for news, _ in seen] == expected


def test_a_click_follows_a_state_and_only_then_does_the_wheel_zoom(open_tab):
    tab = open_tab("apart", "#from=1,1,1")
    wheel = {"type": "scroll", "deltaX": 0, "deltaY": -40, **tab.centre("#graph")}
    before = tab.evaluate("scrollY")
    tab.act("wheel", wheel)
    wait_until(lambda: tab.evaluate("scrollY") < before)
    assert tab.texts("#zoom") == ["×1.0"]
    tab.click("#step")
    tab.evaluate("new Promise(requestAnimationFrame)")
    tab.click("#canvas .current")
    wait_for_orbit(tab)
    assert list(map(state_in, tab.texts("#orbit b"))) == [(1, 1, 2), (1, 1, 2)]
    tab.act("wheel", wheel | tab.centre("#graph"))
    wait_until(lambda: tab.texts("#zoom") != ["×1.0"])


def test_the_theme_switches_and_the_files_hold_the_results(open_tab):
    tab = open_tab("apart", figures=True)
    ground = "getComputedStyle(document.body).backgroundColor"
    assert min(state_in(tab.evaluate(ground))) > 128
    tab.click("#theme")
    assert max(state_in(tab.evaluate(ground))) < 128
    address = tab.evaluate("document.querySelector('a[download$=json]').href")
    results = json.loads(base64.b64decode(address.partition(",")[2]))
    assert results == gfgraph.analyze(SOURCES["apart"]).to_dict()


@pytest.mark.parametrize("orientation", ["portrait", "landscape"])
def test_paper_has_the_whole_graph_and_the_orbit(open_tab, needs, tmp_path, orientation):
    tab = open_tab("apart")
    tab.evaluate("void (Worker.prototype.postMessage = () => {})")
    tab.evaluate("location.hash = 'from=1,1,1'")
    wait_until(lambda: tab.texts("#news") == ["Walking…"])
    # Firefox prints text that has a halo as outlines, which pdftotext cannot read.
    tab.evaluate("document.styleSheets[0].insertRule('#canvas text {stroke: none !important}')")
    printed = tab.ask("browsingContext.print", orientation=orientation)
    (tmp_path / "page.pdf").write_bytes(base64.b64decode(printed["data"]))
    paper = pdf_text(needs, tmp_path / "page.pdf")
    (graph,) = (page for page in paper.split("\f") if "All 27 states" in page)
    assert len(set(re.findall(r"\b[012]{3}\b", graph))) == 27
    assert "Depth 1, period 1." in paper
