// The depth, period and time of agreement of one start, with the meanings of `gfgraph orbit`.
// Step t takes the mode order[t mod order.length]. A lap is a return to the same state at the same
// place in that order.

const MOST_KEPT_ENTRIES = 2e7;

const sameVector = (a, b) => a.every((entry, i) => entry === b[i]);

// The trajectory of the vector `start`. `order` lists the modes that are repeated.
class Walk {
  constructor(law, start, order) {
    Object.assign(this, { law, order, kept: [start], deadline: Infinity });
  }

  // From now, the work may take this many seconds before it throws OutOfReach.
  allow(seconds) {
    this.deadline = performance.now() + 1000 * seconds;
  }

  checkTime() {
    if (performance.now() > this.deadline) throw new OutOfReach();
  }

  step(vector, t) {
    return this.law.step(vector, this.order[t % this.order.length]);
  }

  // Returns x(t), and keeps every vector up to it.
  at(t) {
    const { kept } = this;
    while (kept.length <= t) {
      this.checkTime();
      if (kept.length * kept[0].length > MOST_KEPT_ENTRIES) throw new OutOfReach();
      kept.push(this.step(kept.at(-1), kept.length - 1));
    }
    return kept[t];
  }

  // Returns a function that gives x(t), x(t + 1), ... at successive calls, where x(t) is `vector`.
  walker(vector, t) {
    return () => {
      const left = vector;
      vector = this.step(vector, t++);
      return left;
    };
  }

  // Returns the steps of a lap, in constant memory: from the cyclic x(depth) or, if the depth is
  // undefined, by Brent's method. If time runs out, `walked` says how far it got.
  lap(depth) {
    let [saved, savedAt] = [this.at(depth ?? 0), depth ?? 0];
    for (let [vector, t] = [saved, savedAt]; ; this.checkTime()) {
      vector = this.step(vector, t++);
      if ((t - savedAt) % this.order.length === 0 && sameVector(vector, saved)) return t - savedAt;
      if (depth === undefined && t >= 2 * savedAt) [saved, savedAt] = [vector, t];
      this.walked = t - (depth ?? 0);
    }
  }

  // Returns {depth, agreeFrom}, given the steps of a lap. `agreeFrom` is null if agreement never
  // lasts.
  depthByWalking(lap) {
    const [leader, follower] = [this.walker(this.at(0), 0), this.walker(this.at(0), 0)];
    let apart = -1;
    for (let t = 0; ; t++) {
      const ahead = leader();
      if (t >= lap && sameVector(ahead, follower())) return this.entry(t - lap, apart, ahead);
      if (!this.law.agrees(ahead)) apart = t;
    }
  }

  // Returns the same for an affine law, however long its lap. A round is one pass through `order`.
  // From `bound` on every state is cyclic, and x(t) is
  // cyclic exactly when (x(t), 1) lies in the span of the late ones at its place in the order. By
  // Cayley and Hamilton, a cycle that stays in S for one round more than the dimension always does.
  depthBySpans() {
    const { scalars, data } = this.law;
    const round = this.order.length;
    const bound = round * data.deepestRounds;
    const lifted = (t) => [...this.at(t).flatMap((entry) => scalars.digits(entry)), scalars.one];
    const spans = new Map();
    const isCyclic = (t) => {
      if (!spans.has(t % round)) {
        const span = new Span(scalars);
        for (let late = bound + (t % round); span.add(lifted(late)); late += round) this.checkTime();
        spans.set(t % round, span);
      }
      return spans.get(t % round).holds(lifted(t));
    };
    let [low, depth] = [0, bound];
    while (low < depth) {
      const middle = Math.floor((low + depth) / 2);
      [low, depth] = isCyclic(middle) ? [low, middle] : [middle + 1, depth];
    }
    let apart = depth + round * (this.at(0).length + 1);
    while (apart >= 0 && this.law.agrees(this.at(apart))) apart--;
    return this.entry(depth, apart, this.at(depth));
  }

  // Records that x(depth) = `vector` is the first cyclic state, and returns {depth, agreeFrom}.
  entry(depth, lastDisagreement, vector) {
    this.cyclic = this.walker.bind(this, vector, depth);
    return { depth, agreeFrom: lastDisagreement >= depth ? null : lastDisagreement + 1 };
  }

  // Returns the period of the vectors alone, whatever the modes. Its least common multiple with the
  // length of `order` is the lap.
  vectorPeriod(lap) {
    const repeatsAfter = (shift) => {
      const [early, late] = [this.cyclic(), this.cyclic()];
      for (let t = 0; t < shift; t++) late();
      for (let t = 0; t < lap; t++) if (!sameVector(early(), late())) return false;
      return true;
    };
    let period = lap;
    for (let divisor = 2; divisor <= this.order.length; divisor++) {
      if (this.order.length % divisor) continue;
      while (period % divisor === 0 && repeatsAfter(period / divisor)) period /= divisor;
    }
    return period;
  }
}
