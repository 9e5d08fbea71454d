// The SVG for one view, in pixels. All marks of one style share a path, since an element for each
// of 20,000 states would be too slow to move.

const MODE_STYLES = 6;
const SHORTEST_EDGE = 3; // The marks at its ends would hide a shorter one.
const MOST_ENLARGED = 100;

// A point, as SVG path data to a tenth of a pixel.
const xy = (x, y) => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
const circle = (x, y, r) => `M${xy(x - r, y)}a${xy(r, r)} 0 1 0 ${xy(2 * r, 0)}a${xy(r, r)} 0 1 0 ${xy(-2 * r, 0)}`;
const diamond = (x, y, r) => `M${xy(x - r, y)}L${xy(x, y - r)}L${xy(x + r, y)}L${xy(x, y + r)}Z`;
const speck = (x, y) => `M${xy(x - 0.7, y - 0.7)}h1.4v1.4h-1.4z`;

function arrowhead(x, y, angle, size) {
  const corner = (turn) => xy(x + size * Math.cos(angle + turn), y + size * Math.sin(angle + turn));
  return `M${corner(0)}L${corner(2.55)}L${corner(-2.55)}Z`;
}

class Drawing {
  constructor(data, notation, viewport) {
    Object.assign(this, { data, notation, viewport });
    this.places = this.data.x.map((_, state) => viewport.place(state));
    this.layers = new Map();
  }

  // Returns the SVG's content, with the orbit's `route` marked and a ring about the node `current`.
  svg(route, current) {
    const { data, viewport } = this;
    const visible = [...this.places.keys()].filter((s) => viewport.shows(this.places[s], -10));
    for (const [x, y, radius] of data.rings) {
      this.add('class="ring"', circle(...viewport.project(x, y), radius * viewport.scale));
    }
    for (const state of visible.filter((s) => s in data.hidden && this.room(s) > 5)) {
      const width = Math.round(2 * this.radius(state) + 7);
      this.add(`class="halo" style="stroke-width:${width}"`, `M${xy(...this.places[state])}h0`);
    }
    data.next.forEach((targets, mode) =>
      targets.forEach((target, state) => this.edge(state, target, mode, this.edgeStyle(state, mode))),
    );
    for (const [source, target] of data.skips) this.edge(source, target, 0, { kind: "skip" });
    visible.forEach((state) => this.mark(state, this.radius(state)));
    for (const edge of route?.edges ?? []) this.edge(...edge, { kind: "orbit" });
    const followed = new Set(route?.nodes);
    const marked = visible.filter((state) => followed.has(state));
    const least = marked.length > MOST_ENLARGED ? 0 : 3.5;
    marked.forEach((state) => this.mark(state, Math.max(least, this.radius(state)), "followed"));
    if (current >= 0) this.add('class="current"', circle(...this.places[current], 8.5));
    const paths = [...this.layers].map(([style, parts]) => `<path ${style} d="${parts.join("")}"/>`);
    return paths.join("") + labels(this, route?.nodes ?? [], visible);
  }

  // Adds path data to the one path that has the attributes `style`.
  add(style, part) {
    if (!this.layers.has(style)) this.layers.set(style, []);
    this.layers.get(style).push(part);
  }

  // Returns the distance in pixels from a node to its nearest neighbour.
  room(state) {
    return this.data.room[state] * this.viewport.scale;
  }

  radius(state) {
    return Math.min(5.5, 0.36 * this.room(state));
  }

  mark(state, radius, layer = "") {
    const [x, y] = this.places[state];
    const kind = this.data.inSync[state] ? "sync" : this.data.cyclic[state] ? "apart" : "plain";
    // Outlines are slow to paint and clog when small. States of S are rare, so they stay discs.
    if (radius < 1.8 && kind !== "sync") this.add(`class="speck ${kind}"`, speck(x, y));
    else if (kind === "apart") this.add(`class="apart ${layer}"`, diamond(x, y, 1.3 * radius));
    else this.add(`class="${kind} ${layer}"`, circle(x, y, Math.max(1.6, radius)));
  }

  edgeStyle(state, mode) {
    const { modes, cyclic, inSync } = this.data;
    if (modes) return { kind: "mode", mode, ...modes[mode] };
    if (cyclic[state]) return { kind: inSync[state] ? "cycle-sync" : "cycle-apart" };
    return { kind: this.room(state) < 1.5 ? "crowded" : "tree" };
  }

  // An edge runs from centre to centre, with its arrowhead halfway, where edges do not converge.
  edge(source, target, mode, { kind, colour, dashes }) {
    if (target < 0 || this.isOffScreen(source, target)) return;
    const { course, head, length } =
      source === target ? this.loop(source, mode) : this.line(source, target, mode);
    if (length < SHORTEST_EDGE) return;
    const ink = colour ? ` data-mode="${mode}" stroke="${colour}" stroke-dasharray="${dashes}"` : "";
    const path = `M${xy(...this.places[source])}${course}${xy(...this.places[target])}`;
    this.add(`class="edge ${kind}"${ink}`, path);
    if (length > 18 && (kind === "orbit" || this.room(source) > 14)) {
      const size = kind === "orbit" ? 5.5 : 4;
      this.add(`class="head ${kind}"${colour ? ` fill="${colour}"` : ""}`, arrowhead(...head, size));
    }
  }

  isOffScreen(source, target) {
    const [[x1, y1], [x2, y2]] = [this.places[source], this.places[target]];
    const slack = 100 + (Math.abs(x2 - x1) + Math.abs(y2 - y1)) / 3; // for loops and bends
    const misses = (a, b, size) => Math.max(a, b) < -slack || Math.min(a, b) > size + slack;
    return misses(x1, x2, this.viewport.width) || misses(y1, y2, this.viewport.height);
  }

  // Returns a loop's path command (`course`), its arrowhead's [x, y, angle], and its length.
  loop(state, mode) {
    const [x, y] = this.places[state];
    const reach = Math.min(26, 0.6 * this.room(state)) * (1 + 0.5 * (mode % MODE_STYLES));
    const rise = (this.data.loopsHang ? -1.3 : 1.3) * reach;
    const course = `C${xy(x - reach, y - rise)} ${xy(x + reach, y - rise)} `;
    return { course, head: [x, y - 0.75 * rise, 0], length: 1.5 * reach };
  }

  // Returns the same for an edge between two nodes. It bends where edges could cover one another:
  // in a 2-cycle, and between modes.
  line(source, target, mode) {
    const [[x1, y1], [x2, y2]] = [this.places[source], this.places[target]];
    const [x, y, dx, dy] = [(x1 + x2) / 2, (y1 + y2) / 2, x2 - x1, y2 - y1];
    const mutual = this.data.next[0][target] === source;
    const bend = this.data.modes ? 0.07 + 0.1 * (mode % MODE_STYLES) : mutual ? 0.3 : 0;
    return {
      course: bend ? `Q${xy(x + bend * dy, y - bend * dx)} ` : "L",
      head: [x + (bend * dy) / 2, y - (bend * dx) / 2, Math.atan2(dy, dx)],
      length: Math.hypot(dx, dy),
    };
  }
}
