// The orbit that is followed: what the worker has found of it, and the same in words.

const MOST_MODES_NAMED = 20;
const MOST_LISTED = 1000;
const MOST_LISTED_LETTERS = 400_000;

// The shortest sequence of which `modes` is a repetition.
function repeatingUnit(modes) {
  const repeats = (length) => modes.length % length === 0 && modes.every((mode, t) => mode === modes[t % length]);
  return modes.slice(0, modes.findIndex((_, i) => repeats(i + 1)) + 1);
}

// One orbit, as far as it is known: `depth` and `period` are undefined until the worker finds them.
class Orbit {
  // `modes` counts only under arbitrary switching.
  constructor(law, notation, start, modes) {
    const { phase, entries } = notation.parts(start);
    const { data } = law;
    Object.assign(this, { law, start, modes, phase: Number(phase), vectors: [law.elements(entries)] });
    const fromPhase = [...data.modes.slice(this.phase), ...data.modes.slice(0, this.phase)];
    this.order = data.branching ? repeatingUnit(modes) : fromPhase;
    const affordable = MOST_LISTED_LETTERS / (entries.length * (data.base.length + 1));
    this.mostListed = Math.max(20, Math.min(MOST_LISTED, Math.floor(affordable)));
  }

  // Takes in a message from the worker.
  update({ vectors, ...found }) {
    Object.assign(this, found);
    if (this.period || vectors.length > this.vectors.length) this.vectors = vectors;
  }

  // Whether the list reaches the first repeat.
  get closed() {
    return this.depth + this.period < this.vectors.length;
  }

  // The first time at which the state is x(t).
  first(t) {
    return this.closed && t >= this.depth ? this.depth + ((t - this.depth) % this.period) : t;
  }

  // Returns the row of the list that shows x(t). Past the list's end, it is a row with the same
  // state and, if the list has one, the same mode.
  row(t) {
    const lap = this.vectors.length - 1 - this.depth;
    if (t < this.vectors.length) return t;
    return lap % this.period ? this.first(t) : this.depth + ((t - this.depth) % lap);
  }

  // Makes sure of x(t), for t at most one past the list. Returns whether that could be done.
  reach(t) {
    if (this.first(t) < this.vectors.length) return true;
    try {
      this.vectors.push(this.law.step(this.vectors[t - 1], this.mode(t - 1)));
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
    }
    return t < this.vectors.length;
  }

  vector(t) {
    return this.vectors[this.first(t)];
  }

  state(t) {
    const phase = this.law.data.phased ? [(this.phase + t) % this.order.length] : [];
    return [...phase, ...this.vector(t)].join(",");
  }

  agrees(t) {
    return this.law.agrees(this.vector(t));
  }

  // The mode of the step from t.
  mode(t) {
    return this.order[t % this.order.length];
  }

  modeName(t) {
    return this.law.data.maps?.length > 1 ? `mode ${this.mode(t) + 1}` : "";
  }

  // Returns a phrase on x(t): its depth, and whether it lies on a cycle and in S.
  facts(t) {
    const { agreement, branching } = this.law.data;
    const facts = this.depth === undefined || branching ? [] : [`depth ${withCommas(Math.max(0, this.depth - t))}`];
    if (t >= this.depth) facts.push("on a cycle");
    if (agreement) facts.push(agreement[this.agrees(t) ? 0 : 1]);
    return facts.join(", ");
  }

  // Returns the sentences on the orbit's modes, depth, period and agreement. Where the page's own
  // search has failed, they use `stored`: what was found when the report was written, if anything.
  summary() {
    const { agreement, branching } = this.law.data;
    const named = this.modes.slice(0, MOST_MODES_NAMED).map((mode) => mode + 1).join(", ");
    const modes = branching ? `Modes: ${named}${this.modes.length > MOST_MODES_NAMED ? ", …" : ""}, repeated. ` : "";
    const { depth, period, agreeFrom } = this.done && !this.period && this.stored?.period ? this.stored : this;
    if (depth === undefined) return modes + this.whyUnfinished();
    const lasting = agreeFrom === null ? agreement?.[2] : `From t = ${agreeFrom} on, ${agreement?.[0]}`;
    const fate = agreement ? ` ${lasting}.` : "";
    const opening = `${modes}Depth ${withCommas(depth)}`;
    return period ? `${opening}, period ${withCommas(period)}.${fate}` : `${opening}.${fate} ${this.whyUnfinished()}`;
  }

  whyUnfinished() {
    if (!this.done) return "Walking…";
    if (!this.law.data.maps) {
      const reason = "The map came as a function or a long table, so this page has no law to step";
      return `${reason}, and it holds no successor of x(${this.vectors.length - 1}).`;
    }
    const [walked, more] = [pluralize(this.walked, "step"), "The command gfgraph orbit may find it."];
    if (this.depth === undefined) return `The cycle is too far or too long to walk: ${walked} did not find it. ${more}`;
    return `The period is too long to walk: ${walked} did not close the cycle. ${more}`;
  }
}

// Hands orbits to a web worker, which runs the script `source`. One that is still busy with the
// last orbit is stopped.
class OrbitWorker {
  constructor(law, source) {
    Object.assign(this, { law, address: URL.createObjectURL(new Blob([source, "serve();"], { type: "text/javascript" })) });
  }

  // Starts the search, and calls `onNews` after each update of `orbit`.
  follow(orbit, onNews) {
    if (!this.idle) {
      this.stop();
      this.worker = new Worker(this.address);
      this.worker.postMessage({ law: this.law });
    }
    this.idle = false;
    this.receive = (news) => {
      orbit.update(news);
      onNews();
    };
    this.worker.onmessage = ({ data }) => {
      this.idle = data.done;
      this.receive(data);
    };
    this.worker.postMessage({ start: orbit.vectors[0], order: orbit.order, mostListed: orbit.mostListed });
  }

  // Does the search of the orbit that is followed here and now, since printing cannot wait.
  finish(orbit) {
    this.stop();
    answer(new Walk(orbit.law, orbit.vectors[0], orbit.order), orbit.mostListed, this.receive);
  }

  stop() {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
  }
}
