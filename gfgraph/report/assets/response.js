// The followed orbit over time, as SVG in pixels: lines where there are few, else a grid of shades.

const MOST_TIMES = 160;
const MOST_LINES = 6;
const MOST_GRID_ROWS = 300;
const SHADES = 16;
const MOST_SWATCHES = 8;
const PANEL = { height: 64, gap: 14, right: 12, top: 20, bottom: 24 };

const escapeHtml = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const svgText = (x, y, text, anchor) => `<text x="${x}" y="${y}" class="${anchor}">${escapeHtml(`${text}`)}</text>`;

const opacity = (level) => (0.85 * Math.ceil(SHADES * level)) / SHADES;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "11px system-ui, sans-serif";
const textWidth = (text) => ruler.measureText(text).width;

// Returns the names, each at most `room` pixels wide. A longer one loses its middle, and if two then
// read alike, all are numbered.
function fitNames(names, room) {
  function shorten(name) {
    const letters = [...name];
    for (let kept = Math.min(60, letters.length >> 1); kept > 1 && textWidth(name) > room; kept--) {
      name = [...letters.slice(0, kept), "…", ...letters.slice(-kept)].join("");
    }
    return name;
  }
  const short = names.map(shorten);
  return new Set(short).size === names.length ? short : names.map((name, row) => shorten(`${row + 1}. ${name}`));
}

// The chart of the stretch of `orbit` that holds `time`, `width` pixels wide.
class TimeResponse {
  constructor(orbit, time, width) {
    const law = orbit.law.data;
    const [lap, known] = [orbit.period ?? Infinity, orbit.closed ? Infinity : orbit.vectors.length - 1];
    const span = Math.min(MOST_TIMES, Math.max(8, (orbit.depth ?? 0) + (lap <= 10 ? 2 * lap : Math.min(lap, 20))));
    this.from = Math.max(0, Math.ceil(time / span) - 1) * span;
    this.times = Array.from({ length: Math.min(span, known - this.from) + 1 }, (_, i) => this.from + i);
    Object.assign(this, { orbit, law, time, width, top: BigInt(law.base) - 1n });
    this.lines = law.agents.length || 1;
    this.panels = law.width / this.lines;
    this.isGrid = this.lines > MOST_LINES || this.panels > MOST_LINES;
    this.rows = Math.min(law.width, MOST_GRID_ROWS);
    // Numbered rows can be counted off, but a row that the user has named needs room for its name.
    this.rowHeight = law.isNamed ? 14 : Math.max(1, Math.min(14, Math.floor(360 / this.rows)));
    this.names = fitNames(law.names.slice(0, this.rows), 0.4 * width);
    const named = this.isGrid || !law.agents.length ? this.names : [];
    this.left = Math.max(64, ...named.map((name) => Math.ceil(textWidth(name)) + 10));
    this.cell = (width - this.left - PANEL.right) / this.times.length;
    const panels = this.panels * (PANEL.height + PANEL.gap) - PANEL.gap;
    this.bottom = PANEL.top + (this.isGrid ? this.rows * this.rowHeight : panels);
    this.height = this.bottom + PANEL.bottom;
  }

  svg() {
    return this.agreement() + (this.isGrid ? this.grid() : this.curves()) + this.timeAxis() + this.marks();
  }

  // Returns the legend, as HTML list items.
  key() {
    const { agents, agreement, width } = this.law;
    const cut = this.rows < width ? `, of which the first ${this.rows} are drawn` : "";
    const line = (name, k) => `<svg viewBox="0 0 24 16">${this.line(k, "M0 8H24")}</svg>${escapeHtml(name)}`;
    const keys = this.isGrid ? [`A row for each coordinate${cut}`, ...this.swatches()] : agents.map(line);
    if (this.agreement()) keys.push(`<svg viewBox="0 0 24 16"><path class="agreed" d="M0 2h24v12H0z"/></svg>${agreement[0]}`);
    return keys.map((key) => `<li>${key}</li>`).join("");
  }

  // Returns the key to the grid: a swatch for each value or, if there are many, for a range of them.
  swatches() {
    const square = (level, k) => `<path class="shade" fill-opacity="${opacity(level)}" d="M${14 * k + 1} 2h14v12h-14z"/>`;
    const strip = (levels) => `<svg style="width:${14 * levels.length + 2}px">${levels.map(square).join("")}</svg>`;
    if (this.top >= MOST_SWATCHES) return [`0 ${strip([0, 0.25, 0.5, 0.75, 1])}${this.top < 1e6 ? this.top : "q − 1"}`];
    return Array.from({ length: Number(this.top) + 1 }, (_, value) => strip([this.scaled(value)]) + value);
  }

  x(t) {
    return this.left + (t - this.from + 0.5) * this.cell;
  }

  // Returns a value on a scale from 0 to 1. Only the picture rounds.
  scaled(value) {
    return Number((BigInt(value) * 1000n) / (this.top || 1n)) / 1000;
  }

  level(t, coordinate) {
    return this.scaled(this.orbit.vector(t)[coordinate]);
  }

  name(text, y) {
    return svgText(this.left - 6, y + 4, text, "end");
  }

  // Each line is thinner than the one under it, so equal values hide nothing.
  line(k, path) {
    const width = this.lines > 1 ? 1.2 + ((this.lines - 1 - k) * 4) / this.lines : 1.6;
    return `<path class="series series-${k}" stroke-width="${width}" d="${path}"/>`;
  }

  curves() {
    return Array.from({ length: this.panels }, (_, panel) => {
      const top = PANEL.top + panel * (PANEL.height + PANEL.gap);
      const y = (level) => top + 4 + (1 - level) * (PANEL.height - 8);
      const curve = (_, k) => {
        const points = this.times.map((t) => xy(this.x(t), y(this.level(t, k * this.panels + panel))));
        return this.line(k, `M${points.join("L")}h0`);
      };
      const name = this.law.agents.length ? (this.panels > 1 ? `entry ${panel + 1}` : "") : this.names[panel];
      return [
        `<path class="axis" d="M${this.left} ${top}v${PANEL.height}H${this.width - PANEL.right}"/>`,
        ...[this.name("0", y(0)), this.name(this.top < 1e6 ? `${this.top}` : "q − 1", y(1)), this.name(name, y(0.5))],
        ...Array.from({ length: this.lines }, curve),
      ].join("");
    }).join("");
  }

  grid() {
    const { rows, rowHeight, cell } = this;
    const shades = Array.from({ length: SHADES + 1 }, () => []);
    for (const t of this.times) {
      const [left, right] = [t, t + 1].map((edge) => Math.round(this.x(edge) - cell / 2));
      for (let row = 0; row < rows; row++) {
        const square = `M${left} ${PANEL.top + row * rowHeight}H${right}v${rowHeight}H${left}z`;
        shades[Math.ceil(SHADES * this.level(t, row))].push(square);
      }
    }
    const every = this.law.agentDimension * Math.ceil(13 / (rowHeight * this.law.agentDimension));
    const names = this.names.map((name, row) => (row % every ? "" : this.name(name, PANEL.top + (row + 0.5) * rowHeight)));
    const cells = shades.map((parts, shade) => `<path class="shade" fill-opacity="${opacity(shade / SHADES)}" d="${parts.join("")}"/>`);
    const frame = `<path class="axis" d="M${this.left} ${PANEL.top}V${this.bottom}H${this.width - PANEL.right}"/>`;
    return [...cells, frame, ...names].join("");
  }

  // Returns the bands behind the times at which the state is in S.
  agreement() {
    const top = this.isGrid ? PANEL.top - 6 : PANEL.top;
    const band = (t) => `M${xy(this.x(t) - this.cell / 2, top)}h${this.cell}V${this.isGrid ? PANEL.top : this.bottom}h${-this.cell}z`;
    const bands = this.times.filter((t) => this.orbit.agrees(t)).map(band);
    return bands.length ? `<path class="agreed" d="${bands.join("")}"/>` : "";
  }

  timeAxis() {
    const every = [1, 2, 5, 10, 20, 50].find((steps) => steps * this.cell >= 30) ?? 100;
    const ticks = this.times.filter((t) => t % every === 0).map((t) => svgText(this.x(t), this.bottom + 16, t, "middle"));
    return ticks.join("") + svgText(this.left - 12, this.bottom + 16, "t", "end");
  }

  // Returns the rules at the current time and at the start of the cycle.
  marks() {
    const rule = (t, kind) => `<path class="${kind}" d="M${xy(this.x(t), PANEL.top - 6)}V${this.bottom + 3}"/>`;
    const { depth } = this.orbit;
    if (!this.times.includes(depth)) return rule(this.time, "now");
    const side = this.x(depth) > this.width - 90 ? "end" : "middle";
    return rule(depth, "entry") + svgText(this.x(depth), 10, "cycle starts", side) + rule(this.time, "now");
  }
}
