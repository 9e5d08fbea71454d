// Connects the form, the address, the keyboard and the pointer to the explorer.

const PAN_STEP = 60;
const ZOOM_STEP = 1.6;

const jsonOf = (id) => JSON.parse(byId(id).textContent);
const explorer = new Explorer(jsonOf("data"), jsonOf("law"), byId("stepping").textContent);
const { viewport, notation } = explorer;
const { branching } = notation.law;

// Follows the start in `text`, with the modes that are typed now. Returns whether both could be
// read. With `remember`, they are put in the page's address.
function follow(text, { remember = true } = {}) {
  try {
    const [start, modes] = [notation.read(text), branching ? notation.readModes(byId("modes").value) : [0]];
    byId("problem").textContent = "";
    explorer.follow(start, modes);
    const typed = branching ? `&modes=${modes.map((mode) => mode + 1)}` : "";
    if (remember) history.replaceState(null, "", `#from=${encodeURIComponent(notation.typed(start)).replaceAll("%2C", ",")}${typed}`);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    byId("problem").textContent = error.message;
    return false;
  }
}

// Follows the start in the page's address. If that has a mistake, says so and follows the opening
// one.
function followAddress() {
  const fragment = location.hash.slice(1);
  const [asked, { start, modes }] = [new URLSearchParams(byId(fragment) ? "" : fragment), explorer.opening];
  const [keys, known] = [[...asked.keys()], branching ? ["from", "modes"] : ["from"]];
  if (explorer.orbit && !keys.length) return;
  const usual = `${modes.map((mode) => mode + 1)}`;
  byId("modes").value = asked.get("modes") ?? usual;
  if (keys.some((key, i) => !known.includes(key) || keys.indexOf(key) < i)) {
    byId("problem").textContent = `Write it as #${known.map((key) => `${key}=…`).join("&")}`;
  } else if (follow(asked.get("from") ?? notation.typed(start), { remember: false })) return;
  byId("problem").prepend("The address was not followed. ");
  byId("modes").value = usual;
  explorer.follow(start, modes);
}

const followNode = (node) => node >= 0 && follow(notation.typed(explorer.graph.data.states[node]));

// Moves `offset` steps along the orbit.
function step(offset) {
  if (explorer.time === null && (offset < 0 || !followNode(explorer.node))) return;
  explorer.goTo(explorer.time + offset);
}

// Selects the node that is `offset` places on in the graph's own order.
function browse(offset) {
  const count = explorer.graph.data.states.length;
  explorer.select((explorer.node + offset + count) % count);
}

function zoom(factor) {
  const place = viewport.place(explorer.node);
  viewport.zoom(factor, viewport.shows(place) ? place : undefined);
}

function fitOrbit() {
  const nodes = (explorer.route?.nodes ?? [explorer.node]).filter((node) => node >= 0);
  if (nodes.length) viewport.moveTo(viewport.viewThatFits(nodes));
}

// Shows the tooltip for a node, or hides it for -1.
function point(node) {
  const tip = byId("tip");
  tip.hidden = node < 0;
  if (tip.hidden) return;
  tip.replaceChildren(...explorer.description(node));
  const [x, y] = viewport.place(node);
  const left = Math.max(0, Math.min(x - tip.offsetWidth / 2, viewport.width - tip.offsetWidth));
  const top = y > tip.offsetHeight + 14 ? y - tip.offsetHeight - 14 : y + 14;
  tip.style.translate = `${left}px ${top}px`;
}

const KEYS = {
  arrowleft: () => viewport.pan(PAN_STEP, 0),
  arrowright: () => viewport.pan(-PAN_STEP, 0),
  arrowup: () => viewport.pan(0, PAN_STEP),
  arrowdown: () => viewport.pan(0, -PAN_STEP),
  "+": () => zoom(ZOOM_STEP),
  "=": () => zoom(ZOOM_STEP),
  "-": () => zoom(1 / ZOOM_STEP),
  0: () => viewport.fitAll(),
  n: () => step(1),
  p: () => step(-1),
  j: () => browse(1),
  k: () => browse(-1),
  o: () => explorer.toggleAlone(),
  enter: () => followNode(explorer.node),
  escape: () => {
    explorer.clear();
    history.replaceState(null, "", "#");
  },
};
const BUTTONS = {
  "zoom-in": KEYS["+"],
  "zoom-out": KEYS["-"],
  fit: KEYS[0],
  "fit-orbit": fitOrbit,
  alone: KEYS.o,
  back: KEYS.p,
  step: KEYS.n,
};

for (const [id, action] of Object.entries(BUTTONS)) byId(id).addEventListener("click", action);
byId("graph").addEventListener("keydown", (event) => {
  const action = KEYS[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  point(-1);
  action();
});
byId("find").addEventListener("submit", (event) => {
  event.preventDefault();
  const followed = follow(byId("wanted").value);
  // On a phone the result lies under the form, where the keyboard would cover it.
  if (followed && matchMedia("(pointer: coarse)").matches) document.activeElement.blur();
  const narrow = byId("asking").offsetLeft === byId("graph").offsetLeft;
  byId("asking").scrollIntoView({ block: narrow ? "start" : "nearest" });
});
byId("orbit").addEventListener("click", ({ target }) => {
  const time = [...byId("orbit").children].indexOf(target.closest("li"));
  if (time >= 0) explorer.goTo(time);
});
watchGestures(viewport, {
  onPoint: point,
  onTap: (node) => (explorer.graph === explorer.held ? followNode(node) : explorer.goTo(node)),
});
addEventListener("hashchange", followAddress);
addEventListener("beforeprint", () => explorer.printing(true));
addEventListener("afterprint", () => explorer.printing(false));
followAddress();
if (location.hash.includes("from=") || byId("problem").textContent) byId("explore").scrollIntoView();
