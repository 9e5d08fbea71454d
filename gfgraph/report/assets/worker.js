// Runs in a worker, so that no law is slow enough to freeze the page. It is sent the law once, and
// then starts; it answers with what is known so far, and at last with `done`.

const SECONDS = { firstTry: 0.05, spans: 10, lap: 3 };
const STEPS_ON_A_LONG_CYCLE = 100;

function serve() {
  let law;
  onmessage = ({ data }) => {
    if (data.law) law = lawOf(data.law);
    else answer(new Walk(law, data.start, data.order), data.mostListed, postMessage);
  };
}

// Finds the walk's depth and period, and gives `post` each partial result, with x(0) to at most
// x(most).
function answer(walk, most, post) {
  const found = {};
  let lap;

  // Returns the result of `work`, or undefined if it takes longer than `seconds`.
  function within(seconds, work) {
    walk.allow(seconds);
    try {
      return work();
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
    }
  }

  function report(done) {
    const { depth = 0 } = found;
    const last = Math.min(most, depth + (depth + lap <= most ? lap : STEPS_ON_A_LONG_CYCLE));
    within(SECONDS.lap, () => walk.at(last));
    post({ ...found, done, vectors: walk.kept.slice(0, last + 1) });
  }

  lap = within(SECONDS.firstTry, () => walk.lap());
  if (!lap) {
    report(false);
    if (walk.law.data.deepestRounds) Object.assign(found, within(SECONDS.spans, () => walk.depthBySpans()));
    report(false);
    lap = within(SECONDS.lap, () => walk.lap(found.depth));
  }
  if (lap && found.depth === undefined) Object.assign(found, within(Infinity, () => walk.depthByWalking(lap)));
  if (lap) found.period = walk.law.data.branching ? walk.vectorPeriod(lap) : lap;
  else found.walked = walk.walked ?? 0;
  report(true);
}
