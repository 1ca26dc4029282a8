// The long section along a route: the indices of the pipes from a source to a node.

const PAPER_HEIGHT_PX = 340;
const FRAME_PX = { left: 52, right: 26, top: 28, bottom: 44 };
const BAND_PX = 24;

class LongSection {
  constructor(element, network) {
    this.element = element;
    this.network = network;
    this.redraw = drawAtSize(element, PAPER_HEIGHT_PX, (width, height) => {
      if (this.lines) this.draw(width, height);
    });
  }

  show(route) {
    this.lines = linesAlong(route, this.network);
    this.redraw();
  }

  draw(width, height) {
    const { ground, grade, still, stops } = this.lines;
    const levels = [...ground, ...grade, ...still].map(([, level]) => level);
    levels.push(...stops.map((stop) => stop.required));
    const low = levels.reduce((a, b) => Math.min(a, b));
    const high = Math.max(
      levels.reduce((a, b) => Math.max(a, b)),
      low + 5,
    );
    this.length = ground.at(-1)[0];
    this.levels = [low - 0.12 * (high - low), high + 0.06 * (high - low)];
    this.right = width - FRAME_PX.right;
    this.foot = height - FRAME_PX.bottom;
    this.floor = this.foot - (this.network.sized ? BAND_PX : 0);
    const trace = (points) => (points.length ? line(points.map((point) => this.at(point))) : "");
    const underground = [
      [this.length, this.levels[0]],
      [0, this.levels[0]],
    ];
    this.element.replaceChildren(
      ...this.axes(height),
      path("earth", `${trace([...ground, ...underground])}z`),
      path("ground", trace(ground)),
      path("static", trace(still)),
      path("grade", trace(grade)),
      ...this.marks(new Room(width, height)),
      ...this.sizeBand(),
    );
  }

  at([chainage, level]) {
    const [low, high] = this.levels;
    return [
      FRAME_PX.left + (chainage / this.length) * (this.right - FRAME_PX.left),
      this.floor - ((level - low) / (high - low)) * (this.floor - FRAME_PX.top),
    ];
  }

  axes(height) {
    const { words } = this.network;
    const { left, top } = FRAME_PX;
    const levels = ticks(...this.levels, (this.floor - top) / 55).flatMap((level) => {
      const [, y] = this.at([0, level]);
      return [
        path("grid", `M${left} ${y}H${this.right}`),
        label(showNumber(level), left - 7, y + 4, "faint end"),
      ];
    });
    const chainages = ticks(0, this.length, (this.right - left) / 130).flatMap((chainage) => {
      const [x] = this.at([chainage, 0]);
      return [
        path("grid", `M${x} ${top}V${this.foot + 4}`),
        label(showNumber(chainage), x, this.foot + 17, "faint middle"),
      ];
    });
    return [
      ...levels,
      ...chainages,
      label(words.level, 12, top - 10, "faint"),
      label(words.distance, (left + this.right) / 2, height - 8, "faint middle"),
    ];
  }

  // Each node, the level that its required pressure reaches, and its name where that fits.
  marks(room) {
    const { stops } = this.lines;
    const each = (chosen, levelOf, shape) =>
      stops
        .filter(chosen)
        .map((stop) => shape(this.at([stop.chainage, levelOf(stop)])))
        .join("");
    const onGround = (stop) => stop.ground;
    const last = stops.at(-1);
    const names = [last, ...stops.slice(0, -1)].flatMap((stop) => {
      const [x, y] = this.at([stop.chainage, stop.ground]);
      const width = stop.node.id.length * LETTER_PX + 8;
      const centre = clamp(x, FRAME_PX.left + width / 2, room.width - width / 2);
      if (!room.take(centre - width / 2, 0, width, 1)) return [];
      return label(stop.node.id, centre, y + 18, stop === last ? "middle strong" : "middle faint");
    });
    return [
      path(
        "plumb",
        line([last.ground, last.required].map((level) => this.at([last.chainage, level]))),
      ),
      path(
        "required",
        each(
          ({ node }) => node.kind !== "source",
          (stop) => stop.required,
          dash,
        ),
      ),
      path(
        "hydrant",
        each(
          ({ node }) => node.kind === "hydrant",
          onGround,
          (at) => circle(at, 2.6),
        ),
      ),
      path(
        "reducer",
        each(({ node }) => node.reducer, onGround, diamond),
      ),
      path(
        "source",
        each(({ node }) => node.kind === "source", onGround, square),
      ),
      ...names,
    ];
  }

  sizeBand() {
    if (!this.network.sized) return [];
    const spans = this.lines.sizes.map(({ start, end, size, mm }, order) => {
      const [[left], [right]] = [this.at([start, 0]), this.at([end, 0])];
      const width = right - left;
      const text = [size, `${Math.round(mm)}`].find(
        (option) => option.length * LETTER_PX + 2 < width,
      );
      return svg(
        "g",
        { class: order % 2 ? "span odd" : "span" },
        svg("title", {}, `${size} · ${showNumber(Math.round(end - start))} m`),
        svg("rect", { x: left, y: this.floor, width, height: BAND_PX }),
        label(text ?? "", left + width / 2, this.floor + 16, "middle"),
      );
    });
    return [
      label(this.network.words.size, FRAME_PX.left - 7, this.floor + 16, "faint end"),
      ...spans,
    ];
  }
}

// Each pipe brings its own grade and static level, so both step down at a reducer.
function linesAlong(route, { pipes, nodes }) {
  const first = pipes[route[0]];
  const [, level] = first.ground[0];
  const source = { node: nodes[first.from], chainage: 0, ground: level, required: level };
  const lines = { ground: [], grade: [], still: [], sizes: [], stops: [source] };
  let start = 0;
  for (const index of route) {
    const pipe = pipes[index];
    const [length, ground] = pipe.ground.at(-1);
    for (const [chainage, level] of pipe.ground) lines.ground.push([start + chainage, level]);
    for (const [chainage, level] of pipe.grade) lines.grade.push([start + chainage, level]);
    lines.still.push([start, pipe.static], [start + length, pipe.static]);
    pipe.grade.slice(1).forEach(([joint], order) => {
      const { size, mm } = pipe.segments[order];
      const before = lines.sizes.at(-1);
      if (before?.size === size) before.end = start + joint;
      else lines.sizes.push({ start: before?.end ?? 0, end: start + joint, size, mm });
    });
    start += length;
    lines.stops.push({ node: nodes[index], chainage: start, ground, required: pipe.required });
  }
  return lines;
}

function ticks(low, high, fewest) {
  const step = roundStep((high - low) / Math.max(fewest, 2));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => (first + n) * step);
}
