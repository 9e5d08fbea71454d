// The text about the orbit, and the chart of it.

const byId = (id) => document.getElementById(id);

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

class Panel {
  constructor(notation) {
    this.notation = notation;
  }

  description(state, facts) {
    return [element("b", this.notation.vector(state)), " ", element("span", facts)];
  }

  // Shows the summary of an orbit, or of none if it is null, and empties the list of states.
  showOrbit(orbit) {
    byId("news").textContent = orbit?.summary() ?? "No orbit is followed.";
    byId("orbit").ariaBusy = Boolean(orbit && !orbit.done);
    byId("orbit").replaceChildren();
    byId("orbit").classList.toggle("open", Boolean(orbit && !orbit.closed));
    byId("clock").hidden = !orbit;
    // Labels have no order, so there is no axis to plot them on.
    byId("over-time").hidden = !orbit || Boolean(this.notation.law.labels);
    if (byId("attractors")?.querySelector("table")) this.markAttractor(orbit);
  }

  // Marks the listed attractor that the orbit is seen to reach, and says which it is.
  markAttractor(orbit) {
    const visited = new Set(orbit?.vectors.map((_, t) => orbit.state(t)));
    const box = byId("attractors").querySelector(".scroll");
    const cycles = [...box.querySelectorAll("tbody")];
    const reached = cycles.find((cycle) => visited.has(cycle.dataset.state));
    for (const cycle of cycles) cycle.ariaCurrent = cycle === reached ? "true" : null;
    const unlisted = orbit?.closed ? "Its attractor is not among those listed." : "";
    byId("reached").textContent = reached ? `It reaches attractor ${cycles.indexOf(reached) + 1}.` : unlisted;
    if (!reached) return;
    // Only the box scrolls, never the page.
    const [top, bottom] = [reached.offsetTop - cycles[0].offsetTop, reached.offsetTop + reached.offsetHeight];
    box.scrollTop = Math.min(top, Math.max(box.scrollTop, bottom - box.clientHeight));
  }

  row(orbit, t) {
    const marks = [t === orbit.depth ? "cycle starts" : "", orbit.first(t) < t ? `= x(${orbit.first(t)})` : ""];
    const mode = orbit.modeName(t) && !(orbit.closed && t === orbit.vectors.length - 1) ? `then ${orbit.modeName(t)}` : "";
    const remarks = element("small", [...marks, mode].filter(Boolean).join(", "));
    const row = element("li", element("span", `x(${t})`), element("b", this.notation.vector(orbit.state(t))), remarks);
    row.classList.toggle("agree", orbit.agrees(t));
    row.classList.toggle("entry", t === orbit.depth);
    return row;
  }

  // Fills the list of states as far as they are known, and marks x(time) in it.
  showTime(orbit, time) {
    const list = byId("orbit");
    for (let t = list.children.length; t < orbit.vectors.length; t++) list.append(this.row(orbit, t));
    const row = list.children[orbit.row(time)];
    this.unmark();
    row.ariaCurrent = "step";
    // Only the list scrolls, never the page.
    list.scrollTop = Math.max(row.offsetTop + row.offsetHeight - list.clientHeight, Math.min(list.scrollTop, row.offsetTop));
    const mode = time && orbit.modeName(time - 1) ? `, by ${orbit.modeName(time - 1)}` : "";
    byId("clock").value = `t = ${time}${mode}`;
    byId("state").replaceChildren(`x(${time}) = `, ...this.description(orbit.state(time), orbit.facts(time)));
  }

  unmark() {
    byId("orbit").querySelector("[aria-current]")?.removeAttribute("aria-current");
  }

  chart(orbit, time, width) {
    const response = new TimeResponse(orbit, time, width);
    byId("response").setAttribute("viewBox", `0 0 ${width} ${response.height}`);
    byId("response").innerHTML = response.svg();
    byId("response-key").innerHTML = response.key();
  }
}
