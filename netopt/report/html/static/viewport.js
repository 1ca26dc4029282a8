// Which part of the map is in view, and moving it by mouse, touch and keyboard.

const MARGIN_PX = 44;
const MOST_ZOOM = 500;
const ZOOM_STEP = 1.6;
const KEY_STEP_PX = 70;
const DRAG_PX = 4;
const TALLEST_SCHEMATIC_ROW_PX = 60;

class Viewport {
  // A map has one scale. A schematic, with its number of `rows`, is stretched to fill the frame.
  constructor(extent, rows) {
    Object.assign(this, { extent, rows });
    this.fit();
    this.resize(1, 1);
  }

  fit() {
    this.zoom = 1;
    this.centre = this.extent.map((length) => length / 2);
  }

  resize(width, height) {
    this.size = [width, height];
    const room = this.size.map((length) => length - 2 * Math.min(MARGIN_PX, length / 10));
    if (this.rows) room[1] = clamp((this.rows - 1) * TALLEST_SCHEMATIC_ROW_PX, 1, room[1]);
    const fitting = room.map((length, axis) => length / Math.max(this.extent[axis], 1));
    this.fitting = this.rows ? fitting : fitting.map(() => Math.min(...fitting));
  }

  scale(axis) {
    return this.fitting[axis] * this.zoom;
  }

  toScreen([x, y]) {
    return [
      (x - this.centre[0]) * this.scale(0) + this.size[0] / 2,
      (y - this.centre[1]) * this.scale(1) + this.size[1] / 2,
    ];
  }

  // Whether any of the box around these screen points is in view.
  shows(points) {
    return this.size.every(
      (length, axis) =>
        points.some((point) => point[axis] >= -10) &&
        points.some((point) => point[axis] <= length + 10),
    );
  }

  pan(shift) {
    this.centre = this.centre.map((at, axis) =>
      clamp(at - shift[axis] / this.scale(axis), 0, this.extent[axis]),
    );
  }

  zoomBy(factor, about = this.size.map((length) => length / 2)) {
    const before = this.zoom;
    this.zoom = clamp(before * factor, 1, MOST_ZOOM);
    this.pan(about.map((at, axis) => (at - this.size[axis] / 2) * (1 - this.zoom / before)));
    if (this.zoom === 1 && before > 1) this.fit();
  }

  bringIntoView(place) {
    if (!this.shows([this.toScreen(place)])) this.centre = [...place];
  }
}

// `on` has moved(), hovered(point or null) and clicked(point).
function steer(element, view, on) {
  const pointOf = (event) => {
    const box = element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  steerByPointer(element, view, on, pointOf);
  steerByKeys(element, view, on);
  element.addEventListener(
    "wheel",
    (event) => {
      // Someone scrolling down the page should not be caught by the map.
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      view.zoomBy(
        ZOOM_STEP ** clamp(-event.deltaY / (event.deltaMode ? 3 : 60), -1, 1),
        pointOf(event),
      );
      on.moved();
    },
    { passive: false },
  );
}

function steerByPointer(element, view, on, pointOf) {
  const held = new Map();
  let travelled = 0;
  element.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    element.setPointerCapture(event.pointerId);
    held.set(event.pointerId, pointOf(event));
    travelled = held.size > 1 ? Infinity : 0;
  });
  element.addEventListener("pointermove", (event) => {
    const [before, now] = [held.get(event.pointerId), pointOf(event)];
    if (!before) return on.hovered(now);
    held.set(event.pointerId, now);
    travelled += distance(before, now);
    if (travelled <= DRAG_PX) return;
    const other = [...held.values()].find((point) => point !== now);
    if (other) view.zoomBy(distance(now, other) / Math.max(distance(before, other), 1), other);
    else view.pan([now[0] - before[0], now[1] - before[1]]);
    on.moved();
  });
  element.addEventListener("pointerup", (event) => {
    if (held.delete(event.pointerId) && travelled <= DRAG_PX) on.clicked(pointOf(event));
  });
  element.addEventListener("pointercancel", (event) => held.delete(event.pointerId));
  element.addEventListener("pointerleave", (event) => {
    // A finger leaves as it lifts, which would hide what it has just tapped.
    if (event.pointerType !== "touch") on.hovered(null);
  });
}

function steerByKeys(element, view, on) {
  const actions = {
    "+": () => view.zoomBy(ZOOM_STEP),
    "=": () => view.zoomBy(ZOOM_STEP),
    "-": () => view.zoomBy(1 / ZOOM_STEP),
    0: () => view.fit(),
    ArrowLeft: () => view.pan([KEY_STEP_PX, 0]),
    ArrowRight: () => view.pan([-KEY_STEP_PX, 0]),
    ArrowUp: () => view.pan([0, KEY_STEP_PX]),
    ArrowDown: () => view.pan([0, -KEY_STEP_PX]),
  };
  const press = (key) => {
    actions[key]();
    on.moved();
  };
  element.addEventListener("keydown", (event) => {
    if (event.key === "Escape") on.hovered(null);
    if (!(event.key in actions) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    press(event.key);
  });
  for (const [name, key] of Object.entries({ in: "+", out: "-", fit: "0" })) {
    element.parentNode.querySelector(`[name=${name}]`).addEventListener("click", () => press(key));
  }
}

function distance([x0, y0], [x1, y1]) {
  return Math.hypot(x1 - x0, y1 - y0);
}
