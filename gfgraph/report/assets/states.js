// The states in words, and their orbits. A state is its position in the data's columns. No field
// arithmetic happens here: elements stay strings, and each step is looked up.

function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function chunks(items, size) {
  const count = Math.ceil(items.length / size);
  return Array.from({ length: count }, (_, i) => items.slice(i * size, (i + 1) * size));
}

class States {
  constructor(data) {
    this.data = data;
  }

  // The phase, if any, and the vector at each time of the history.
  parts(state) {
    const entries = this.data.states[state].split(",");
    const phase = this.data.periodic ? entries.shift() : null;
    return { phase, times: chunks(entries, this.data.dimension) };
  }

  vector(state) {
    const { phase, times } = this.parts(state);
    const size = this.data.agentDimension;
    const agent = (entries) => entries.join("\u00a0");
    const written = (entries) => `(${chunks(entries, size).map(agent).join(size > 1 ? " | " : " ")})`;
    return (phase === null ? "" : `phase ${phase} `) + times.map(written).join(" after ");
  }

  label(state) {
    const { phase, times } = this.parts(state);
    const { separator } = this.data;
    return (phase === null ? "" : `${phase}: `) + times.map((t) => t.join(separator)).join("|");
  }

  facts(state) {
    const { depth, cyclic, inSync, agreement, hidden } = this.data;
    const facts = depth ? [`depth ${depth[state]}`] : [];
    if (cyclic[state]) facts.push("on a cycle");
    if (agreement) facts.push(agreement[1 - inSync[state]]);
    if (hidden[state]) facts.push(`predecessors not shown: ${hidden[state]}`);
    if (hidden[state] === null) facts.push("predecessors not searched");
    return facts.join(", ");
  }

  // The state that was typed, or -1. As on the command line, one vector may stand for phase 0 or
  // for a constant history.
  find(text) {
    const { states, dimension, periodic } = this.data;
    let entries = (text.match(/-?\d+/g) ?? []).map((entry) => BigInt(entry).toString());
    if (entries.length === dimension) {
      const times = this.parts(0).times.flatMap(() => entries);
      entries = periodic ? ["0", ...times] : times;
    }
    return states.indexOf(entries.join(","));
  }

  // The states until one repeats at the same place in the modes. `entry` is the time of that
  // state's first visit, or null if the orbit leaves the states that are held.
  orbit(start, modes) {
    const times = new Map();
    const states = [];
    for (let state = start; state >= 0; ) {
      const place = states.length % modes.length;
      const key = state * modes.length + place;
      if (times.has(key)) return { states, modes, entry: times.get(key) };
      times.set(key, states.length);
      states.push(state);
      state = this.data.next[modes[place]][state];
    }
    return { states, modes, entry: null };
  }

  story({ states, entry }) {
    if (entry === null) {
      return `Its orbit leaves the states shown after ${counted(states.length, "step")}.`;
    }
    const period = states.length - entry;
    const end = period === 1 ? "a fixed point" : `a cycle of length ${period.toLocaleString("en")}`;
    const way = entry ? `reaches ${end} after ${counted(entry, "step")}` : `is ${end}`;
    const course = this.data.modes
      ? `With these modes, its orbit repeats every ${counted(period, "step")} from t = ${entry} on`
      : `Its orbit ${way}`;
    if (!this.data.agreement) return `${course}.`;
    const from = states.findLastIndex((state) => !this.data.inSync[state]) + 1;
    const fate = from > entry ? "Agreement never lasts" : `From t = ${from} on, ${this.data.agreement[0]}`;
    return `${course}. ${fate}.`;
  }
}
