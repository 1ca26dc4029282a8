// Making elements. Text only ever enters as text, so a name can never become markup.

const LETTER_PX = 6.4;
const PAPER_WIDTH_PX = 760;

function html(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function label(text, x, y, classes = "") {
  return svg("text", { x, y, class: classes }, text);
}

function path(classes, outline, attributes = {}) {
  return svg("path", { class: classes, d: outline, ...attributes });
}

function pair([x, y]) {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

function line(points) {
  return `M${points.map(pair).join("L")}`;
}

function circle([x, y], r) {
  return `M${pair([x - r, y])}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

function square([x, y]) {
  return `M${pair([x - 5, y - 5])}h10v10h-10z`;
}

function diamond([x, y]) {
  return `M${pair([x, y - 7])}l7 7l-7 7l-7-7z`;
}

function dash([x, y]) {
  return `M${pair([x - 5, y])}h10`;
}

// Gives out room for labels, first come first served.
class Room {
  constructor(width, height) {
    Object.assign(this, { width, height, taken: [] });
  }

  take(left, top, width, height) {
    const [right, bottom] = [left + width, top + height];
    const inside = left >= 0 && top >= 0 && right <= this.width && bottom <= this.height;
    const overlaps = ([l, t, r, b]) => left < r && right > l && top < b && bottom > t;
    const free = inside && !this.taken.some(overlaps);
    if (free) this.taken.push([left, top, right, bottom]);
    return free;
  }
}

// Calls draw(width, height) whenever the element's size changes, and at paper size for printing.
function drawAtSize(element, paperHeight, draw) {
  let printing = false;
  const redraw = () => {
    const paper = [PAPER_WIDTH_PX, paperHeight];
    const [width, height] = printing ? paper : [element.clientWidth, element.clientHeight];
    if (!width || !height) return;
    element.setAttribute("viewBox", `0 0 ${width} ${height}`);
    draw(width, height);
  };
  new ResizeObserver(redraw).observe(element);
  for (const event of ["beforeprint", "afterprint"]) {
    window.addEventListener(event, () => {
      printing = event === "beforeprint";
      redraw();
    });
  }
  return redraw;
}
