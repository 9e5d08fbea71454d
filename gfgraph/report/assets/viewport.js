// Which part of the plane is on screen, and the gestures that move it.

const MARGIN = 30;
const ROOM_AT_CLOSEST = 160;
const DRAG_THRESHOLD = 5;

// The view has its centre at (x, y) and `scale` pixels to a unit of the graph. The scale runs from
// `farthest`, which shows the whole graph, to twice `closest`.
class Viewport {
  constructor(element, data, onChange) {
    Object.assign(this, { element, onChange });
    this.show(data);
  }

  show(data) {
    Object.assign(this, { data, scale: 0 });
    this.closest = ROOM_AT_CLOSEST / data.room.reduce((a, b) => Math.min(a, b));
    this.measure();
  }

  // Reads the element's size anew. If the whole graph was in view, it stays so.
  measure() {
    const all = !(this.scale > this.farthest);
    [this.width, this.height] = this.fixedSize ?? [this.element.clientWidth, this.element.clientHeight];
    this.whole = this.viewThatFits(this.data.x.keys(), this.data.rings);
    this.farthest = this.whole.scale;
    if (all) this.fitAll();
    else this.moveTo(this);
  }

  // Returns the {x, y, scale} that shows these nodes and these circles, each [x, y, radius].
  viewThatFits(states, rings = []) {
    const { x, y, room } = this.data;
    const discs = [...rings, ...Array.from(states, (s) => [x[s], y[s], room[s] / 4])];
    let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
    for (const [cx, cy, radius] of discs) {
      [left, right] = [Math.min(left, cx - radius), Math.max(right, cx + radius)];
      [top, bottom] = [Math.min(top, cy - radius), Math.max(bottom, cy + radius)];
    }
    const across = Math.max(1, this.width - 2 * (this.data.margin ?? MARGIN)) / (right - left);
    const down = Math.max(1, this.height - 2 * MARGIN) / (bottom - top);
    const scale = Math.min(across, down, 0.75 * this.closest);
    return { x: (left + right) / 2, y: (top + bottom) / 2, scale };
  }

  moveTo({ x, y, scale }) {
    Object.assign(this, { x, y, scale: this.allowed(scale) });
    this.onChange();
  }

  allowed(scale) {
    return Math.max(this.farthest, Math.min(2 * this.closest, scale));
  }

  fitAll() {
    this.moveTo(this.whole);
  }

  pan(right, down) {
    const { x, y, scale } = this;
    this.moveTo({ x: x - right / scale, y: y - down / scale, scale });
  }

  // Zoom about a point on screen. Returns whether the scale changed.
  zoom(factor, [px, py] = [this.width / 2, this.height / 2]) {
    const scale = this.allowed(this.scale * factor);
    const shift = 1 / this.scale - 1 / scale;
    const [x, y] = [this.x + (px - this.width / 2) * shift, this.y + (py - this.height / 2) * shift];
    this.moveTo({ x, y, scale });
    return shift !== 0;
  }

  project(x, y) {
    return [(x - this.x) * this.scale + this.width / 2, (y - this.y) * this.scale + this.height / 2];
  }

  place(state) {
    return this.project(this.data.x[state], this.data.y[state]);
  }

  // Returns whether a point on screen is in view, by at least `inset` pixels.
  shows([x, y], inset = 0) {
    return x >= inset && y >= inset && x <= this.width - inset && y <= this.height - inset;
  }

  // Centres the node, unless it is in view.
  reveal(state) {
    if (this.shows(this.place(state), MARGIN / 2)) return;
    this.moveTo({ x: this.data.x[state], y: this.data.y[state], scale: this.scale });
  }

  // The nearest state within `reach` pixels, or -1.
  stateAt([px, py], reach) {
    let nearest = -1;
    for (const state of this.data.x.keys()) {
      const [x, y] = this.place(state);
      const distance = Math.hypot(x - px, y - py);
      if (distance < reach) [nearest, reach] = [state, distance];
    }
    return nearest;
  }
}

// Pans and zooms by mouse and touch. `onPoint` and `onTap` get the node under the pointer, or -1.
function watchGestures(viewport, { onPoint, onTap }) {
  const { element } = viewport;
  const pressed = new Map();
  let travelled = 0;

  const pointOf = (event) => {
    const box = element.getBoundingClientRect();
    return [event.clientX - box.left - element.clientLeft, event.clientY - box.top - element.clientTop];
  };
  const stateOf = (event) => viewport.stateAt(pointOf(event), event.pointerType === "touch" ? 24 : 14);

  function drag(id, [x, y], scrolls) {
    const [lastX, lastY] = pressed.get(id);
    const other = [...pressed].find(([otherId]) => otherId !== id)?.[1];
    pressed.set(id, [x, y]);
    travelled += Math.hypot(x - lastX, y - lastY);
    if (!other) return viewport.pan(x - lastX, scrolls ? 0 : y - lastY);
    const apart = (px, py) => Math.max(1, Math.hypot(px - other[0], py - other[1]));
    viewport.pan((x - lastX) / 2, (y - lastY) / 2);
    viewport.zoom(apart(x, y) / apart(lastX, lastY), [(x + other[0]) / 2, (y + other[1]) / 2]);
  }

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    travelled = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, pointOf(event));
  });
  element.addEventListener("pointermove", (event) => {
    if (pressed.has(event.pointerId)) drag(event.pointerId, pointOf(event), event.pointerType === "touch");
    onPoint(pressed.size ? -1 : stateOf(event));
  });
  element.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && travelled < DRAG_THRESHOLD) onTap(stateOf(event));
  });
  // One finger that moves up or down scrolls the page; two always move the graph.
  element.addEventListener("touchmove", (event) => event.touches.length > 1 && event.cancelable && event.preventDefault(), { passive: false });
  element.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  element.addEventListener("pointerleave", () => onPoint(-1));
  element.addEventListener(
    "wheel",
    (event) => {
      // The wheel is the page's until the graph has the focus. A touchpad's pinch sets `ctrlKey`.
      if (document.activeElement !== element && !event.ctrlKey) return;
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      const zoomed = viewport.zoom(2 ** (-pixels / (event.ctrlKey ? 100 : 250)), pointOf(event));
      // Once the whole graph is in view, the wheel scrolls the page again.
      if (zoomed || event.ctrlKey) event.preventDefault();
      onPoint(-1);
    },
    { passive: false },
  );
  new ResizeObserver(() => viewport.measure()).observe(element);
}
