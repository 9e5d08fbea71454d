// What is followed and what is shown, and each action that changes them.

const PRINTED_SIZE = [680, 520];

// `data` and `law` come from `explorer.py` and `law.py`. `steppingSource` is the worker's script.
class Explorer {
  constructor(data, law, steppingSource) {
    if (!law.maps) law.held = { states: data.states, next: data.next[0], inSync: data.inSync };
    Object.assign(this, { law: lawOf(law), notation: new StateNotation(law), opening: data.opening });
    Object.assign(this, { panel: new Panel(this.notation), worker: new OrbitWorker(law, steppingSource) });
    this.graph = this.held = new StoredGraph(data, this.notation);
    this.viewport = new Viewport(byId("graph"), data, () => this.redraw());
    // `time` is null while the selected node is not the orbit's.
    Object.assign(this, { orbit: null, time: null, node: 0, prefersAlone: false });
  }

  redraw() {
    this.pendingFrame ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    const { viewport, orbit } = this;
    this.pendingFrame = 0;
    const zoomed = `×${(viewport.scale / viewport.farthest).toFixed(1)}`;
    if (byId("zoom").value !== zoomed) byId("zoom").value = zoomed;
    byId("canvas").setAttribute("viewBox", `0 0 ${viewport.width} ${viewport.height}`);
    byId("canvas").innerHTML = new Drawing(this.graph.data, this.notation, viewport).svg(this.route, this.node);
    if (orbit && this.chartWidth !== viewport.width) this.panel.chart(orbit, this.time ?? 0, viewport.width);
    this.chartWidth = viewport.width;
  }

  follow(start, modes) {
    const orbit = (this.orbit = new Orbit(this.law, this.notation, start, modes));
    const opening = start === this.opening.start && `${modes}` === `${this.opening.modes}`;
    if (opening) orbit.stored = this.opening;
    byId("wanted").value = this.notation.typed(start);
    byId("reason").hidden = !opening;
    const update = () => {
      if (this.orbit !== orbit) return;
      this.panel.showOrbit(orbit);
      const time = Math.min(this.time ?? 0, orbit.closed ? Infinity : orbit.vectors.length - 1);
      this.show(this.prefersAlone || !(opening || this.held.holds(orbit)), time);
      this.goTo(time);
    };
    this.time = 0;
    this.worker.follow(orbit, update);
    update();
  }

  clear() {
    [this.orbit, byId("reason").hidden] = [null, true];
    this.panel.showOrbit(null);
    const node = this.graph === this.held ? this.node : 0;
    this.show(false);
    this.select(Math.max(0, node));
  }

  // Switches to the stored graph or, if `alone`, to the orbit by itself up to at least `time`.
  show(alone, time) {
    const { viewport, orbit } = this;
    const graph = alone ? new OrbitGraph(orbit, this.notation, time, viewport.width / viewport.height) : this.held;
    if (graph !== this.graph) viewport.show(graph.data);
    [this.graph, this.route] = [graph, orbit && graph.route(orbit)];
    byId("caption").innerHTML = graph.caption;
    byId("alone").ariaPressed = alone;
    byId("alone").disabled = !orbit;
  }

  toggleAlone() {
    if (!this.orbit) return;
    this.prefersAlone = this.graph === this.held;
    this.show(this.prefersAlone, this.time ?? 0);
    this.mark(this.time ?? 0);
  }

  // Moves to x(time) of the orbit, and switches to the orbit alone if the stored graph lacks it.
  goTo(time) {
    const listed = this.orbit.vectors.length;
    if (time < 0 || !this.orbit.reach(time)) return;
    const isDrawn = this.graph.nodeAt(this.orbit, time) >= 0;
    if (!isDrawn || listed < this.orbit.vectors.length) this.show(!isDrawn || this.graph !== this.held, time);
    this.mark(time);
  }

  // Makes x(time) the current state, in the graph that is shown.
  mark(time) {
    Object.assign(this, { time, node: this.graph.nodeAt(this.orbit, time), chartWidth: null });
    this.panel.showTime(this.orbit, time);
    this.reveal();
  }

  // Makes a node the current state, without following it.
  select(node) {
    if (this.graph !== this.held) return this.goTo(node);
    Object.assign(this, { node, time: null });
    byId("wanted").value = this.notation.typed(this.graph.data.states[node]);
    byId("state").replaceChildren(...this.description(node));
    byId("clock").value = "";
    this.panel.unmark();
    this.reveal();
  }

  reveal() {
    byId("back").ariaDisabled = !this.time;
    if (this.node >= 0) this.viewport.reveal(this.node);
    this.redraw();
  }

  description(node) {
    return this.panel.description(this.graph.data.states[node], this.graph.facts(node));
  }

  // Paper gets the whole graph, at a size of its own, and the finished orbit.
  printing(isOn) {
    if (isOn && this.orbit && !this.orbit.done) this.worker.finish(this.orbit);
    const { x, y, scale } = this.viewport;
    if (isOn) this.onScreen = { x, y, scale };
    this.viewport.fixedSize = isOn ? PRINTED_SIZE : null;
    this.viewport.measure();
    this.viewport.moveTo(isOn ? this.viewport.whole : this.onScreen);
    this.draw();
  }
}
