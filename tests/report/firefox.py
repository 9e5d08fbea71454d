"""Drive headless Firefox by WebDriver BiDi, which it speaks without a driver program."""

import json
import os
import subprocess
import time
from contextlib import closing, contextmanager
from itertools import count

import websocket

PATIENCE_SECONDS = 45
QUIET = {
    # With no names resolved, no background service can be reached.
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "dom.push.connection.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "app.normandy.enabled": False,
    "app.shield.optoutstudies.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "general.smoothScroll": False,
    # Nothing but the page under test is to open or start.
    "browser.aboutwelcome.enabled": False,
    "browser.preonboarding.enabled": False,
    "termsofuse.bypassNotification": True,
    "browser.backup.enabled": False,
    "dom.ipc.processPrelaunch.enabled": False,
}


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, "Firefox did not get there in time"
        time.sleep(0.05)


@contextmanager
def running_firefox(program, profile):
    """Start Firefox with a new profile in the folder `profile`, and yield its one tab."""
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in QUIET.items())
    (profile / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--no-remote", "--profile", profile]
    command += ["--remote-debugging-port", "0"]
    environment = os.environ | {"HOME": str(profile), "MOZ_CRASHREPORTER_DISABLE": "1"}
    announced = profile / "WebDriverBiDiServer.json"
    with subprocess.Popen(command, env=environment) as process:
        try:
            wait_until(lambda: announced.exists() and "}" in announced.read_text())
            address = f"ws://127.0.0.1:{json.loads(announced.read_text())['ws_port']}/session"
            socket = websocket.create_connection(
                address, PATIENCE_SECONDS, suppress_origin=True, http_no_proxy=["127.0.0.1"]
            )
            with closing(socket):
                yield Tab(socket)
        finally:
            process.kill()


class Tab:
    """One tab. `complaints` collects what its pages log, errors included."""

    def __init__(self, socket):
        self.socket, self.numbers, self.complaints = socket, count(), []
        self.send("session.new", capabilities={})
        self.context = self.send("browsingContext.create", type="tab")["context"]
        self.send("session.subscribe", events=["log.entryAdded"], contexts=[self.context])
        self.ask("browsingContext.setViewport", viewport={"width": 1200, "height": 900})

    def send(self, method, **params):
        self.socket.send(json.dumps({"id": next(self.numbers), "method": method, "params": params}))
        while (reply := json.loads(self.socket.recv()))["type"] == "event":
            self.complaints.append(reply["params"]["text"])
        assert reply["type"] == "success", reply
        return reply["result"]

    def ask(self, method, **params):
        return self.send(method, context=self.context, **params)

    def open(self, address):
        self.ask("browsingContext.navigate", url="about:blank", wait="complete")
        self.ask("browsingContext.navigate", url=address, wait="complete")

    def evaluate(self, expression):
        """Return the value of a JavaScript expression, as far as JSON can hold it."""
        reply = self.send(
            "script.evaluate",
            expression=f"(async () => JSON.stringify(await ({expression}) ?? null))()",
            target={"context": self.context},
            awaitPromise=True,
        )
        assert reply["type"] == "success", reply
        return json.loads(reply["result"]["value"])

    def texts(self, selector):
        return self.evaluate(
            f"[...document.querySelectorAll({selector!r})].map(e => e.textContent)"
        )

    def centre(self, selector):
        """Scroll an element into view, and return its centre on screen."""
        element = f"document.querySelector({selector!r})"
        self.evaluate(f"{element}.scrollIntoView({{block: 'center'}})")
        box = self.evaluate(f"{element}.getBoundingClientRect()")
        return {"x": round(box["x"] + box["width"] / 2), "y": round(box["y"] + box["height"] / 2)}

    def act(self, device, *actions):
        self.ask(
            "input.performActions", actions=[{"type": device, "id": device, "actions": actions}]
        )

    def click(self, selector):
        presses = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        self.act("pointer", {"type": "pointerMove", **self.centre(selector)}, *presses)

    def type(self, keys):
        kinds = ("keyDown", "keyUp")
        self.act("key", *({"type": kind, "value": key} for key in keys for kind in kinds))
