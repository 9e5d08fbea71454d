// The two graphs that can be shown. Each has columns with an entry for every node, and says where
// an orbit runs in it.

const MOST_ORBIT_EDGES = 5000;
const DRAWN_OF_A_LONG_CYCLE = 20;
const LONGEST_LABEL = 24;

// The states that were laid out when the report was written.
class StoredGraph {
  constructor(data, notation) {
    Object.assign(this, { data, notation, caption: data.caption });
    this.nodes = new Map(data.states.map((state, node) => [state, node]));
  }

  // Returns the node of x(t), or -1 if this graph lacks it.
  nodeAt(orbit, t) {
    return this.nodes.get(orbit.state(t)) ?? -1;
  }

  holds(orbit) {
    return orbit.vectors.every((_, t) => this.nodeAt(orbit, t) >= 0);
  }

  // Returns the orbit's `nodes` by time, and its `edges` as [source, target, mode]. Under arbitrary
  // switching, one cycle may take each of its steps by several modes in turn.
  route(orbit) {
    const rounds = this.data.modes ? orbit.order.length : 1;
    const steps = orbit.closed ? orbit.depth + orbit.period * rounds : orbit.vectors.length - 1;
    const nodes = Array.from({ length: Math.min(steps, MOST_ORBIT_EDGES) + 1 }, (_, t) => this.nodeAt(orbit, t));
    const edges = nodes.slice(1).map((node, t) => [nodes[t], node, this.data.modes ? orbit.mode(t) : 0]);
    const distinct = new Map(edges.map((edge) => [`${edge}`, edge]));
    return { nodes, edges: [...distinct.values()].filter(([source, target]) => source >= 0 && target >= 0) };
  }

  facts(node) {
    const { depth, cyclic, inSync, hidden } = this.data;
    const { agreement } = this.notation.law;
    const facts = depth ? [`depth ${depth[node]}`] : [];
    if (cyclic[node]) facts.push("on a cycle");
    if (agreement) facts.push(agreement[1 - inSync[node]]);
    if (hidden[node]) facts.push(`predecessors not shown: ${hidden[node]}`);
    if (hidden[node] === null) facts.push("predecessors not searched");
    return facts.join(", ");
  }
}

// One orbit by itself, with a node for each time: a tail that winds down to the top of its cycle.
class OrbitGraph {
  constructor(orbit, notation, time, aspect) {
    const few = (orbit.depth ?? 0) + DRAWN_OF_A_LONG_CYCLE;
    const count = orbit.closed ? orbit.depth + orbit.period : Math.min(orbit.vectors.length, Math.max(few, time + 1));
    const times = [...Array(count).keys()];
    const tail = Math.min(count, orbit.depth ?? count);
    const states = times.map((t) => orbit.state(t));
    const letters = Math.max(...(notation.law.labels ? states : [states[0]]).map((state) => notation.label(state).length));
    const across = letters > LONGEST_LABEL ? 450 : Math.max(350, 250 + 40 * letters);
    const places = [...tailPlaces(tail, across, aspect), ...cyclePlaces(count - tail, across)];
    const skips = !orbit.closed && tail < count ? [[count - 1, tail]] : [];
    const rest = skips.length ? " A dashed arrow skips the rest of its cycle." : orbit.closed ? "" : " It goes on.";
    Object.assign(this, { orbit, times, caption: `The orbit alone, from x(0) to x(${count - 1}).${rest}` });
    this.data = {
      states,
      x: places.map(([x]) => x),
      y: places.map(([, y]) => y),
      room: times.map(() => 300),
      next: [times.map((t) => (t + 1 < count ? t + 1 : orbit.closed ? tail : -1))],
      cyclic: times.map((t) => Number(t >= tail)),
      inSync: times.map((t) => Number(orbit.agrees(t))),
      margin: 20 + LETTER_WIDTH * (letters > LONGEST_LABEL ? 6 : letters),
      ...{ skips, rings: [], hidden: {}, modes: null, loopsHang: true },
    };
  }

  nodeAt(orbit, t) {
    return orbit.first(t) < this.times.length ? orbit.first(t) : -1;
  }

  route() {
    return { nodes: this.times, edges: this.data.next[0].map((target, t) => [t, target, 0]) };
  }

  facts(t) {
    return [`t = ${t}`, this.orbit.facts(t)].filter(Boolean).join(", ");
  }
}

// Returns [x, y] for each state before the cycle, in rows that wind to and fro. `across` is the
// distance between neighbours, and `aspect` the screen's width over its height.
function tailPlaces(count, across, aspect) {
  const down = 400;
  const columns = Math.max(2, Math.round(Math.sqrt((1.5 * aspect * count * down) / across)));
  const middle = Math.floor((columns - 1) / 2);
  return Array.from({ length: count }, (_, t) => {
    const back = count - 1 - t + middle;
    const [row, column] = [Math.floor(back / columns), back % columns];
    return [across * (middle - (row % 2 ? columns - 1 - column : column)), -down * (row + 1)];
  });
}

// Returns [x, y] for each state on the cycle, about `across` apart on a circle whose top is (0, 0).
function cyclePlaces(count, across) {
  const radius = count < 2 ? 0 : Math.max(250, (count * Math.min(across, 450)) / (2 * Math.PI));
  return Array.from({ length: count }, (_, i) => {
    const angle = (2 * Math.PI * i) / count;
    return [radius * Math.sin(angle), radius * (1 - Math.cos(angle))];
  });
}
