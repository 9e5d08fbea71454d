// What is followed and what is shown, and each action that changes them.

const PRINTED_SIZE = [680, 520];

class Explorer {
  constructor(data, law, steppingSource) {
    if (!law.maps) law.held = { states: data.states, next: data.next[0], inSync: data.inSync };
    Object.assign(this, { law: lawOf(law), words: new Words(law), opening: data.opening });
    Object.assign(this, { panel: new Panel(this.words), follower: new Follower(law, steppingSource) });
    this.graph = this.held = new HeldGraph(data, this.words);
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
    byId("canvas").innerHTML = new Drawing(this.graph.data, this.words, viewport).svg(this.route, this.node);
    if (orbit && this.charted !== viewport.width) this.panel.chart(orbit, this.time ?? 0, viewport.width);
    this.charted = viewport.width;
  }

  follow(start, modes) {
    const orbit = (this.orbit = new Orbit(this.law, this.words, start, modes));
    const opening = start === this.opening.start && `${modes}` === `${this.opening.modes}`;
    byId("wanted").value = start;
    byId("reason").hidden = !opening;
    const update = () => {
      if (this.orbit !== orbit) return;
      this.panel.tell(orbit);
      const time = Math.min(this.time ?? 0, orbit.closed ? Infinity : orbit.vectors.length - 1);
      this.show(this.prefersAlone || !(opening || this.held.holds(orbit)), time);
      this.goTo(time);
    };
    this.time = 0;
    this.follower.follow(orbit, update);
    update();
  }

  clear() {
    [this.orbit, byId("reason").hidden] = [null, true];
    this.panel.tell(null);
    const node = this.graph === this.held ? this.node : 0;
    this.show(false);
    this.select(Math.max(0, node));
  }

  show(alone, time) {
    const { viewport, orbit } = this;
    const graph = alone ? new OrbitGraph(orbit, this.words, time, viewport.width / viewport.height) : this.held;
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

  goTo(time) {
    const listed = this.orbit.vectors.length;
    if (time < 0 || !this.orbit.reach(time)) return;
    const isDrawn = this.graph.nodeAt(this.orbit, time) >= 0;
    if (!isDrawn || listed < this.orbit.vectors.length) this.show(!isDrawn || this.graph !== this.held, time);
    this.mark(time);
  }

  mark(time) {
    Object.assign(this, { time, node: this.graph.nodeAt(this.orbit, time), charted: null });
    this.panel.showTime(this.orbit, time);
    this.reveal();
  }

  select(node) {
    if (this.graph !== this.held) return this.goTo(node);
    Object.assign(this, { node, time: null });
    byId("wanted").value = this.graph.data.states[node];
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

  // Paper gets the whole graph, at a size of its own.
  printing(isOn) {
    const { x, y, scale } = this.viewport;
    if (isOn) this.onScreen = { x, y, scale };
    this.viewport.fixedSize = isOn ? PRINTED_SIZE : null;
    this.viewport.measure();
    this.viewport.moveTo(isOn ? this.viewport.whole : this.onScreen);
    this.draw();
  }
}
