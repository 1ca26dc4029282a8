// Ties the map, its legend, the long section and the details together.

class NetworkView {
  constructor(network) {
    this.network = network;
    for (const pipe of network.pipes) pipe.segments = [];
    for (const segment of network.segments) network.pipes[segment.pipe].segments.push(segment);
    this.map = new NetworkMap(document.getElementById("plan"), network);
    this.section = new LongSection(document.getElementById("profile"), network);
    this.tip = document.getElementById("tip");
    this.target = document.getElementById("target");
    this.listNodes();
    this.listenToLegend();
    this.target.addEventListener("change", () => {
      this.map.view.bringIntoView(network.nodes[this.target.value].at);
      this.choose(Number(this.target.value));
    });
    steer(this.map.element, this.map.view, {
      hovered: (point) => this.hover(point),
      clicked: (point) => this.click(point),
      moved: () => {
        this.hover(null);
        this.map.redrawSoon();
      },
    });
    this.choose(network.first);
  }

  listNodes() {
    const { compare } = new Intl.Collator(LANGUAGE, { numeric: true });
    const sorted = [...this.network.nodes.entries()].sort(([, a], [, b]) => compare(a.id, b.id));
    for (const group of this.target.querySelectorAll("optgroup")) {
      const own = sorted.filter(([, node]) => node.kind === group.dataset.kind);
      group.append(...own.map(([index, node]) => new Option(node.title, index)));
      if (!own.length) group.remove();
    }
  }

  listenToLegend() {
    for (const radio of document.querySelectorAll("[name=scale]")) {
      radio.addEventListener("change", () => this.colour(radio.value, null));
    }
    for (const legend of document.querySelectorAll(".legend")) {
      legend.querySelectorAll("button").forEach((button, band) => {
        button.addEventListener("click", () => {
          this.colour(legend.dataset.scale, band === this.map.onlyBand ? null : band);
        });
      });
    }
  }

  colour(scale, onlyBand) {
    Object.assign(this.map, { scale, onlyBand }).redraw();
    for (const legend of document.querySelectorAll(".legend")) {
      legend.hidden = legend.dataset.scale !== scale;
      legend.querySelectorAll("button").forEach((button, band) => {
        button.setAttribute("aria-pressed", band === onlyBand);
      });
    }
  }

  // A pipe and the node at its end share an index.
  choose(index) {
    const { pipes, nodes } = this.network;
    const route = [];
    for (let at = index; at < pipes.length; at = pipes[at].from) route.push(at);
    this.map.route = route.reverse();
    this.map.redraw();
    this.section.show(route);
    this.target.value = index;
    const ends = `${nodes[pipes[route[0]].from].id} → ${nodes[index].title}`;
    document.getElementById("section-ends").textContent = ends;
    document
      .getElementById("chosen")
      .replaceChildren(...this.nodeCard(index), ...this.pipeCard(index));
  }

  click(point) {
    const found = this.map.find(point);
    const index = found?.node ?? found?.pipe;
    if (index < this.network.pipes.length) this.choose(index);
    this.hover(point);
  }

  hover(point) {
    const found = point && this.map.find(point);
    this.map.highlight(found);
    this.tip.hidden = !found;
    if (!found) return;
    this.tip.replaceChildren(
      ...("node" in found ? this.nodeCard(found.node) : this.pipeCard(found.pipe)),
    );
    const extents = [this.tip.offsetWidth, this.tip.offsetHeight];
    const [left, top] = point.map((at, axis) => {
      const fitsAfter = at + 16 + extents[axis] <= this.map.view.size[axis];
      return fitsAfter ? at + 16 : Math.max(at - 16 - extents[axis], 0);
    });
    this.tip.style.translate = `${left}px ${top}px`;
  }

  nodeCard(index) {
    const { nodes, nodeDetails, words } = this.network;
    const node = nodes[index];
    return card(`${words[node.kind]} ${node.title}`, node.details ?? detailsOf(index, nodeDetails));
  }

  pipeCard(index) {
    const { nodes, pipes, pipeDetails, words } = this.network;
    const pipe = pipes[index];
    const title = `${words.pipe} ${nodes[pipe.from].id} → ${nodes[index].id}`;
    const sizes = pipe.segments.filter(({ size }) => size).map((s) => [s.size, s.figures ?? ""]);
    return card(pipe.line ? `${title} (${pipe.line})` : title, [
      ...sizes,
      ...detailsOf(index, pipeDetails),
    ]);
  }
}

function detailsOf(index, details) {
  return details.map(([name, values]) => [name, values[index]]).filter(([, value]) => value);
}

function card(title, rows) {
  const terms = rows.map(([name, value]) => html("div", html("dt", name), html("dd", value)));
  return [html("h3", title), html("dl", ...terms)];
}
