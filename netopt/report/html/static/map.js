// The map. All that shares a colour and a width is one path, so a large network stays quick.

const PLAIN_PIPE = "#aab5be";
const FADED = "#e3e8ec";
const REACH_PX = 9;
const MOST_NODES_NAMED = 90;

class NetworkMap {
  constructor(element, network) {
    this.element = element;
    this.network = network;
    this.scale = Object.keys(network.scales)[0];
    this.onlyBand = null;
    this.route = [];
    const places = network.segments.flatMap((segment) => segment.route);
    const extent = [0, 1].map((axis) => places.reduce((most, at) => Math.max(most, at[axis]), 0));
    const rows = network.schematic ? new Set(places.map(([, y]) => y)).size : 0;
    this.view = new Viewport(extent, rows);
    this.largestMm = network.segments.reduce((most, { mm }) => Math.max(most, mm ?? 0), 1);
    const shape = rows ? (rows + 1) / 16 : extent[1] / (extent[0] || 1) + 0.1;
    const height = Math.round(PAPER_WIDTH_PX * clamp(shape, 0.36, 0.8));
    element.style.aspectRatio = `${PAPER_WIDTH_PX} / ${height}`;
    this.redraw = drawAtSize(element, height, (...size) => this.draw(...size));
    this.redraw();
  }

  redrawSoon() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.redraw();
    });
  }

  draw(width, height) {
    const { view, network } = this;
    view.resize(width, height);
    this.nodes = network.nodes
      .map((node, index) => ({ node, index, at: view.toScreen(node.at) }))
      .filter(({ at }) => view.shows([at]));
    this.segments = network.segments
      .map((segment, index) => ({ segment, index, points: this.onScreen(segment) }))
      .filter(({ points }) => view.shows(points));
    this.weight = clamp(((width * height) / 2000 / (this.nodes.length || 1)) ** 0.3, 0.4, 1.3);
    this.hover = path("hover", "");
    this.element.classList.toggle("zoomed", view.zoom > 1);
    this.element.replaceChildren(
      path("route", this.outlineOf(new Set(this.route))),
      this.hover,
      ...this.pipePaths(),
      ...this.nodePaths(),
      ...this.labels(new Room(width, height)),
      ...this.scaleBar(height),
    );
  }

  onScreen(segment) {
    return segment.route.map((place) => this.view.toScreen(place));
  }

  outlineOf(pipes) {
    const own = this.segments.filter(({ segment }) => pipes.has(segment.pipe));
    return own.map(({ points }) => line(points)).join("");
  }

  // The colour of one of the "segments" or "nodes", if this scale gives it one.
  colourOf(kind, index) {
    const scale = this.network.scales[this.scale];
    const band = scale[kind][index] ?? null;
    if (this.onlyBand !== null && band !== this.onlyBand) return FADED;
    return scale.colours[band];
  }

  pipePaths() {
    const outlines = new Outlines();
    for (const { segment, index, points } of this.segments) {
      const colour = this.colourOf("segments", index);
      const bold = segment.mm ? 1.6 + (4.4 * segment.mm) / this.largestMm : colour ? 4.5 : 2;
      outlines.add(colour ?? PLAIN_PIPE, Math.round(2 * bold * this.weight) / 2, line(points));
    }
    return outlines.map((stroke, width, d) => path("pipe", d, { stroke, "stroke-width": width }));
  }

  nodePaths() {
    const pipesColoured = this.network.sized && this.network.scales[this.scale].segments.length;
    const radiusOf = (px) => Math.round(10 * px * this.weight) / 10;
    const [small, large] = [radiusOf(2.2), radiusOf(pipesColoured ? 3.6 : 4.8)];
    const roomy = this.nodes.length <= MOST_NODES_NAMED;
    const coloured = new Outlines();
    const plain = { junction: "", hydrant: "" };
    const marks = { reducer: "", source: "", target: "" };
    for (const { node, index, at } of this.nodes) {
      const colour = this.colourOf("nodes", index);
      if (node.reducer) marks.reducer += diamond(at);
      if (index === this.route.at(-1)) marks.target += circle(at, 9);
      if (node.kind === "source") marks.source += square(at);
      else if (colour === FADED) continue;
      else if (colour) coloured.add(colour, large, circle(at, large));
      else if (roomy || node.kind === "hydrant") plain[node.kind] += circle(at, small);
    }
    const paths = (outlines) => Object.entries(outlines).map(([kind, d]) => path(kind, d));
    const [reducers, ...uppermost] = paths(marks);
    const discs = coloured.map((fill, _, d) => path("node", d, { fill }));
    return [reducers, ...paths(plain), ...discs, ...uppermost];
  }

  // Sources and the chosen node are always named; the rest, and sizes, once there is room.
  labels(room) {
    const roomy = this.nodes.length <= MOST_NODES_NAMED;
    const matters = ({ node, index }) => node.kind === "source" || index === this.route.at(-1);
    const named = [
      ...this.nodes.filter(matters),
      ...(roomy ? this.nodes.filter((n) => !matters(n)) : []),
    ];
    const names = named.flatMap((shown) => {
      const [[x, y], width] = [shown.at, shown.node.id.length * LETTER_PX];
      const left = [x + 8, x - 8 - width].find((start) => room.take(start, y - 20, width, 13));
      return left === undefined
        ? []
        : label(shown.node.id, left, y - 9, matters(shown) ? "strong" : "");
    });
    return [...names, ...(roomy ? this.sizeLabels(room) : [])];
  }

  sizeLabels(room) {
    return this.segments.flatMap(({ segment, points }) => {
      const legs = points.slice(1).map((end, leg) => [points[leg], end]);
      const [start, end] = this.network.schematic
        ? legs.at(-1)
        : legs.reduce((longest, leg) => (distance(...leg) > distance(...longest) ? leg : longest));
      const width = (segment.size?.length ?? Infinity) * LETTER_PX;
      const [x, y] = [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2];
      if (distance(start, end) < width + 16 || !room.take(x - 8, y - 8, 16, 16)) return [];
      const degrees = (Math.atan((end[1] - start[1]) / (end[0] - start[0])) * 180) / Math.PI;
      const transform = `translate(${x} ${y}) rotate(${degrees})`;
      return svg("text", { y: 16, transform, class: "faint middle" }, segment.size);
    });
  }

  scaleBar(height) {
    if (!this.network.metresPerUnit) return [];
    const metresPerPx = this.network.metresPerUnit / this.view.scale(0);
    const metres = roundStep(140 * metresPerPx);
    const text = metres < 1000 ? `${showNumber(metres)} m` : `${showNumber(metres / 1000)} km`;
    return [
      path("backing", `M8 ${height - 38}h${metres / metresPerPx + 16}v28H8z`),
      path("scale-bar", `M16 ${height - 21}v5h${metres / metresPerPx}v-5`),
      label(text, 22, height - 22, "scale-length"),
    ];
  }

  // What lies under a point of the screen: {node}, {pipe} or null.
  find(point) {
    const node = nearest(this.nodes, ({ at }) => distance(at, point));
    if (node) return { node: node.index };
    const found = nearest(this.segments, ({ points }) => distanceToLine(point, points));
    return found ? { pipe: found.segment.pipe } : null;
  }

  highlight(found) {
    const node = this.network.nodes[found?.node];
    const outline = node
      ? circle(this.view.toScreen(node.at), 5)
      : this.outlineOf(new Set([found?.pipe]));
    this.hover.setAttribute("d", outline);
    this.element.classList.toggle("pointing", Boolean(found));
  }
}

// Outlines gathered by colour and size, with the faded and the plain beneath the rest.
class Outlines {
  constructor() {
    this.byColour = new Map([FADED, PLAIN_PIPE].map((colour) => [colour, new Map()]));
  }

  add(colour, size, outline) {
    if (!this.byColour.has(colour)) this.byColour.set(colour, new Map());
    const bySize = this.byColour.get(colour);
    bySize.set(size, (bySize.get(size) ?? "") + outline);
  }

  map(make) {
    return [...this.byColour].flatMap(([colour, bySize]) =>
      [...bySize].map(([size, outline]) => make(colour, size, outline)),
    );
  }
}

function nearest(items, distanceOf) {
  let [best, least] = [null, REACH_PX];
  for (const item of items) {
    const away = distanceOf(item);
    if (away < least) [best, least] = [item, away];
  }
  return best;
}

function distanceToLine(point, points) {
  let least = Infinity;
  for (let leg = 1; leg < points.length; leg++) {
    const [[x0, y0], [x1, y1]] = [points[leg - 1], points[leg]];
    const [dx, dy] = [x1 - x0, y1 - y0];
    const along = ((point[0] - x0) * dx + (point[1] - y0) * dy) / (dx * dx + dy * dy || 1);
    const share = clamp(along, 0, 1);
    least = Math.min(least, distance(point, [x0 + share * dx, y0 + share * dy]));
  }
  return least;
}
