"""Read an open report as a person would: from what is on screen, never from its data."""

import re

_POINT_AT = """points => {
  const graph = document.getElementById("graph"), box = graph.getBoundingClientRect();
  return points.map(([x, y]) => {
    const at = {clientX: box.left + 1 + x, clientY: box.top + 1 + y};
    graph.dispatchEvent(new PointerEvent("pointermove", at));
    return document.querySelector("#tip:not([hidden]) b").textContent;
  });
}"""


def state_in(text):
    return tuple(map(int, re.findall(r"\d+", text)))


class Reader:
    def __init__(self, page, address, fragment):
        self.page, self.address, self.requests, self.complaints = page, address, [], []
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("console", lambda message: self.complaints.append(message.text))
        page.on("pageerror", lambda error: self.complaints.append(str(error)))
        page.goto(address + fragment)
        self.wait()
        page.locator("#graph").scroll_into_view_if_needed()
        self.settle()

    def wait(self):
        self.page.wait_for_selector("#orbit[aria-busy=false]", state="attached")

    def follow(self, text):
        self.page.fill("#wanted", text)
        self.press("Enter")

    def settle(self):
        self.page.evaluate(
            "new Promise(r => requestAnimationFrame(() => requestAnimationFrame(r)))"
        )

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.wait()

    def text(self, selector):
        return self.page.locator(selector).text_content()

    def selected(self):
        return state_in(self.text("#state b"))

    def listed_orbit(self):
        self.wait()
        return [state_in(text) for text in self.page.locator("#orbit b").all_text_contents()]

    def segments(self, selector):
        """(mode, start point, end point) of each edge drawn, in the graph's own pixels."""
        self.wait()
        self.settle()
        paths = self.page.eval_on_selector_all(
            f"#canvas {selector}", "all => all.map(p => [p.dataset.mode, p.getAttribute('d')])"
        )
        return [
            (int(mode or 0), tuple(numbers[:2]), tuple(numbers[-2:]))
            for mode, path in paths
            for edge in path.split("M")[1:]
            for numbers in [[float(n) for n in re.findall(r"-?[\d.]+", edge)]]
        ]

    def states_at(self, points):
        return dict(zip(points, map(state_in, self.page.evaluate(_POINT_AT, points)), strict=True))

    def edges(self, selector=".edge:not(.skip, .orbit)"):
        """(mode, source, target) of each edge drawn, found by pointing at its two ends."""
        segments = self.segments(selector)
        states = self.states_at(list({end for _, *ends in segments for end in ends}))
        return [(mode, states[source], states[target]) for mode, source, target in segments]

    def on_screen(self, point):
        box = self.page.locator("#graph").bounding_box()
        return box["x"] + 1 + point[0], box["y"] + 1 + point[1]

    def place_of(self, state):
        places = self.states_at([source for _, source, _ in self.segments(".edge")])
        return self.on_screen(next(point for point in places if places[point] == state))

    def ring(self):
        """The centre of the ring about the selected state, on screen."""
        self.settle()
        box = self.page.locator("#canvas .current").bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def magnification(self):
        self.settle()
        return float(self.text("#zoom").lstrip("×"))
