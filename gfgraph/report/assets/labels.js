// Labels beside the states, for as many as there is room.

const MOST_LABELLED = 300;
const LETTER_WIDTH = 6.7;
const LINE_HEIGHT = 12;
const CLEARANCE = 13; // A label lies nearer to its own state than to any other.
const SIDES = [[1, 0], [-1, 0], [0, 1], [0, -1]];
const CORNERS = [[1, 1], [-1, 1], [1, -1], [-1, -1]];

// For each state and side: how squarely the worst of its edges runs through that side.
function edgesBySide({ data, places }, states) {
  const worst = new Map(states.map((state) => [state, SIDES.map(() => -1)]));
  function note(state, other) {
    if (!worst.has(state)) return;
    const [[x, y], [x2, y2]] = [places[state], places[other]];
    const angle = state === other ? (data.loopsHang ? Math.PI : -Math.PI) / 2 : Math.atan2(y2 - y, x2 - x);
    const along = ([right, down]) => right * Math.cos(angle) + down * Math.sin(angle);
    worst.set(state, worst.get(state).map((old, side) => Math.max(old, along(SIDES[side]))));
  }
  for (const targets of data.next) {
    targets.forEach((target, source) => {
      if (target < 0) return;
      note(source, target);
      note(target, source);
    });
  }
  return worst;
}

// A label that would touch another, or a state, is left out. Those of the orbit, whose nodes are
// given by time, choose first, and in a crowd they may cover states that are not on it.
function labels(drawing, nodes, visible) {
  const { data, notation, places, viewport } = drawing;
  const shown = new Set(visible);
  const followed = [...new Set(nodes)].filter((state) => shown.has(state)).slice(0, MOST_LABELLED);
  const states = [...new Set([...followed, ...(visible.length > MOST_LABELLED ? [] : visible)])];
  const crossed = edgesBySide(drawing, states);
  const about = (some, size) => some.map((state) => [...places[state], size, size, state]);
  const [everyState, theOrbit, written] = [about(states, CLEARANCE), about(followed, 5), []];
  const isFree = ([x, y, w, h], state, obstacles) =>
    viewport.shows([x - w, y - h]) &&
    viewport.shows([x + w, y + h]) &&
    [obstacles, written].every((boxes) =>
      boxes.every(([x2, y2, w2, h2, owner]) => owner === state || Math.abs(x - x2) >= w + w2 || Math.abs(y - y2) >= h + h2),
    );

  function label(state, rank) {
    const [onOrbit, [x, y]] = [rank < followed.length, places[state]];
    let text = notation.label(data.states[state]);
    if (!onOrbit && (text.length > LONGEST_LABEL || drawing.room(state) < 11)) return "";
    if (text.length > LONGEST_LABEL) text = `x(${nodes.indexOf(state)})`;
    const [w, h] = [(text.length * LETTER_WIDTH) / 2 + 1, LINE_HEIGHT / 2];
    const beside = (gap) => ([right, down]) => [x + right * (w + gap), y + down * (h + gap), w, h];
    const sides = [...SIDES.keys()].sort((a, b) => crossed.get(state)[a] - crossed.get(state)[b]);
    const boxes = sides.map((side) => SIDES[side]).map(beside(9));
    let box = boxes.find((side) => isFree(side, state, everyState));
    if (onOrbit) box ??= [...boxes, ...CORNERS.map(beside(4))].find((side) => isFree(side, state, theOrbit));
    if (!box) return "";
    written.push([box[0], box[1], w + 5, h]);
    return `<text${onOrbit ? ' class="followed"' : ""} transform="translate(${xy(box[0], box[1] + 4)})">${escapeHtml(text)}</text>`;
  }
  return states.map(label).join("");
}
