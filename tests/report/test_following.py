"""The page follows any start, and finds what `gfgraph orbit` finds."""

import random
import re
from itertools import pairwise

import pytest

from gfgraph import orbit
from gfgraph.models import model_of
from tests.report.cases import CASES, LAWS, MAPS, SOURCES
from tests.report.reader import state_in

pytestmark = pytest.mark.slow

COMPARED = [
    *LAWS,
    *("paper-3", "clusters", "affine-apart", "delayed", "periodic", "switched", "genes", "cat"),
    "sixty",
]
STARTS = 500 // len(COMPARED) + 2
WALKED_AT_ONCE = 2_000

# Types each start, and reads the page once it has said what is awaited.
FOLLOW_EACH = """async starts => {
  const get = id => document.getElementById(id), seen = [];
  for (const [start, modes, awaited] of starts) {
    [get("wanted").value, get("modes").value] = [start, modes];
    get("find").requestSubmit();
    if (get("problem").textContent) throw Error(get("problem").textContent);
    while (!get("news").textContent.includes(awaited) && get("orbit").ariaBusy === "true")
      await new Promise(done => setTimeout(done, 2));
    const rows = [...document.querySelectorAll("#orbit b")].map(b => b.textContent);
    seen.push([get("news").textContent, rows]);
  }
  return seen;
}"""


def commas(numbers, first=0):
    return ",".join(str(number + first) for number in numbers or ())


def random_orbits(name):
    model, chance = model_of(SOURCES[name]), random.Random(name)
    for _ in range(STARTS):
        start = model.space.state_at(chance.randrange(model.space.size))
        modes = [chance.randrange(model.choices) for _ in range(chance.randint(1, 4))]
        yield orbit(model, start, modes=modes if model.branching else None, budget=0)


def numbers_told(news):
    patterns = (r"Depth ([\d,]*\d)", r"period ([\d,]*\d)", r"From t = (\d+) on")
    found = (re.search(pattern, news) for pattern in patterns)
    return [match and int(match[1].replace(",", "")) for match in found]


@pytest.mark.parametrize("name", COMPARED)
def test_random_starts_give_what_orbit_gives(open_report, name):
    paths = list(random_orbits(name))
    short = [path.period is not None and path.period <= WALKED_AT_ONCE for path in paths]
    typed = [
        [commas(path.at(0)), commas(path.modes, 1), "period" if is_short else "Depth"]
        for path, is_short in zip(paths, short, strict=True)
    ]
    seen = open_report(name).page.evaluate(FOLLOW_EACH, typed)
    for path, is_short, (news, rows) in zip(paths, short, seen, strict=True):
        depth, period, agreement = numbers_told(news)
        assert (depth, agreement) == (path.depth, path.synchronized_from)
        assert ("never" in news) == (agreement is None and path.model.space.has_sync_set)
        assert period == path.period or (period is None and not is_short)
        assert len(rows) >= len(path.states)
        longer = orbit(path.model, path.at(0), modes=path.modes, steps=len(rows) - 1, budget=0)
        assert tuple(map(state_in, rows)) == longer.states


@pytest.mark.parametrize("name", ["gf4", "gf27", "ring", "formation", "periodic-delays"])
def test_spans_give_the_depth_and_agreement_of_short_orbits_too(open_report, name):
    """The page itself turns to spans only where a cycle is long."""
    paths = list(random_orbits(name))
    found = open_report(name).page.evaluate(
        """starts => starts.map(([phase, vector]) => {
          const law = lawOf(JSON.parse(document.getElementById("law").textContent));
          const order = [...law.data.modes.slice(phase), ...law.data.modes.slice(0, phase)];
          return new Walk(law, law.elements(vector), order).depthBySpans();
        })""",
        [path.model.space.split(path.at(0)) for path in paths],
    )
    assert found == [{"depth": p.depth, "agreeFrom": p.synchronized_from} for p in paths]


def test_a_start_off_the_graph_is_drawn_and_kept_in_the_address(open_report):
    reader = open_report("paper-3")
    assert reader.page.is_visible("#reason")
    reader.follow("1,2,3,4,0,1,2,3,4")
    states = reader.listed_orbit()
    assert reader.text("#news") == "Depth 7, period 1. From t = 7 on, all agents agree."
    assert states[-1] == (0, 0, 3) * 3
    assert [edge[1:] for edge in reader.edges(".edge.orbit")] == [*pairwise(states)]
    assert not reader.page.is_visible("#reason")
    curve = reader.page.locator("#response .series").first.get_attribute("d")
    heights = [float(y) for y in re.findall(r"[ML][\d.]+ ([\d.]+)", curve)][: len(states)]
    assert [1 + round((heights[0] - y) / 14) for y in heights] == [state[0] for state in states]
    reader.page.click("nav >> text=Checks")
    assert reader.page.url.endswith("#from=1,2,3,4,0,1,2,3,4")


def test_the_address_gives_the_start_and_the_modes(open_report):
    reader = open_report("switched", fragment="#from=1,2,0&modes=2,1")
    assert reader.listed_orbit()[:3] == [(1, 2, 0), (2, 0, 0), (2, 2, 0)]
    reader.page.evaluate("location.hash = 'from=1,2'")
    reader.page.get_by_text("The address was not followed. A state has 3 entries").wait_for()
    assert reader.page.is_visible("#reason")


@pytest.mark.parametrize(
    ("name", "form", "fragments"),
    [
        ("switched", "#from=…&modes=…", ["from=1,2,0&mode=2", "1,2,0", "from=0,0,1&from=1,2,0"]),
        ("periodic", "#from=…", ["form=1,2,0", "from=1,2,0&modes=2"]),
    ],
)
def test_no_part_of_an_address_is_skipped(open_report, name, form, fragments):
    assert open_report(name, fragment="#checks").text("#problem") == ""
    for fragment in fragments:
        reader = open_report(name, fragment=f"#{fragment}")
        assert reader.text("#problem") == f"The address was not followed. Write it as {form}"
        assert reader.page.is_visible("#reason")


def test_a_click_takes_the_modes_as_they_are_typed_now(open_report):
    reader = open_report("switched")
    reader.page.fill("#modes", "2,2")
    reader.page.mouse.click(*reader.place_of((2, 1, 0)))
    assert reader.listed_orbit() == [(2, 1, 0), (1, 0, 0), (0, 0, 0), (0, 0, 0)]
    assert reader.text("#news").startswith("Modes: 2, 2, repeated. Depth 2, period 1.")
    assert reader.page.url.endswith("#from=2,1,0&modes=2,2")
    for modes in ("3", "", "1.2", "0"):
        reader.page.fill("#modes", modes)
        reader.press("Enter")
        assert "numbers from 1 to 2" in reader.text("#problem")


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("apart", dict.fromkeys(["101", "(1 0 1)", "[1; 0; 1]", " 1, 0, 1 "], (1, 0, 1))),
        ("delayed", dict.fromkeys(["01|00", "01;00", "(0 1) after (0 0)"], (0, 1, 0, 0))),
        ("delayed", dict.fromkeys(["2,1", "21"], (2, 1, 2, 1))),
        ("periodic", dict.fromkeys(["2: 101", "phase 2 (1 0 1)", "2,1,0,1"], (2, 1, 0, 1))),
        ("thirteen", {"12,10": (12, 10)}),
    ],
)
def test_a_state_is_read_however_the_page_writes_it(open_report, name, spellings):
    reader = open_report(name)
    for text, state in spellings.items():
        reader.follow(text)
        assert (reader.text("#problem"), reader.listed_orbit()[0]) == ("", state)


def test_modes_that_cannot_follow_each_other_are_refused(open_report):
    reader = open_report("chain")
    assert "Not every path is an allowed sequence" in reader.text("body")
    for modes, refused in {"2,1,2": True, "1,1,2": False, "2": True}.items():
        reader.page.fill("#modes", modes)
        reader.press("Enter")
        assert ("mode 2 never follows mode 2" in reader.text("#problem")) == refused


def test_each_mistake_is_named(open_report):
    reader = open_report("paper-1")
    mistakes = {
        "1.2,3,4,0,1": "“.” has no place here.",
        "1,2,3,4,0,-1": "“-” has no place here.",
        "12,3,4,0,1": "This has 5.",
        "": "This has 0.",
        "1,2,3,4,5,1": "Entry 5 is 5.",
        "1,2,,3,4,0,1": "A number is missing before a comma.",
    }
    for text, cause in mistakes.items():
        reader.follow(text)
        assert reader.text("#problem") == f"A state has 6 entries, each from 0 to 4. {cause}"
        assert reader.selected() == (2, 2, 4, 0, 1, 1)


@pytest.mark.parametrize(
    ("name", "mistakes"),
    [
        ("delayed", {"1;0": "Time 1 has 1.", "01;1": "Time 1 has 1.", "1,0,1;2": "Time 1 has 3."}),
        ("delayed", {"10;": "Time 2 has 0.", "10,12": "Entry 1 is 10.", "1|01": "Entry 2 is 01."}),
        ("periodic", {"1011": "This has 4."}),
    ],
)
def test_a_slip_is_not_read_as_another_state(open_report, name, mistakes):
    reader = open_report(name)
    for text, cause in mistakes.items():
        reader.follow(text)
        assert reader.text("#problem").endswith(cause)


@pytest.mark.parametrize("name", ["paper-2", "switched", "periodic"])
def test_stepping_shows_the_time_the_row_and_the_mode_both_ways(open_report, name):
    reader, path = open_report(name), orbit(CASES[name], steps=14)
    assert reader.text("#orbit .entry span") == f"x({path.depth})"
    times = [*range(1, 15), *range(13, -1, -1)]
    reader.page.focus("#graph")
    for before, time in zip([0, *times], times, strict=False):
        reader.press("n" if time > before else "p")
        mode = path.model.mode_at(path.at(time - 1 if time else 0)[0])
        mode = path.modes[(time - 1) % len(path.modes)] if path.modes else mode
        named = f", by mode {mode + 1}" if time and mode is not None else ""
        assert reader.text("#clock") == f"t = {time}{named}"
        assert reader.selected() == state_in(reader.text("[aria-current] b")) == path.states[time]


def test_a_cycle_out_of_reach_is_said_to_be_so_and_the_page_steps_meanwhile(open_report):
    reader = open_report("long-rules")
    page, path = reader.page, orbit(MAPS["long-rules"], [5, 7], steps=105, budget=0)
    page.fill("#wanted", "5,7")
    page.keyboard.press("Enter")
    page.click("#step")
    assert (reader.text("#news"), reader.selected()) == ("Walking…", path.states[1])
    reader.wait()
    assert "too far or too long to walk" in reader.text("#news")
    page.eval_on_selector("#step", "step => { for (let t = 1; t < 105; t++) step.click() }")
    assert tuple(reader.listed_orbit()) == path.states
    assert reader.text("#caption").startswith("The orbit alone, from x(0) to x(105)")


def test_a_function_is_followed_only_through_the_states_held(open_report):
    reader, path = open_report("many-squares"), orbit(MAPS["many-squares"], steps=5)
    assert tuple(reader.listed_orbit()[:6]) == path.states
    reader.follow("77777")
    assert reader.listed_orbit() == [(77777,)]
    assert "no law to step, and it holds no successor of x(0)" in reader.text("#news")
