// A small line chart in SVG.

function add(parent, tag, attributes = {}, text = "") {
  const svg = parent instanceof SVGElement;
  const node = svg ? document.createElementNS(parent.namespaceURI, tag) : document.createElement(tag);
  node.textContent = text;
  return parent.appendChild(set(node, attributes));
}

function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

// Where a click falls, in the drawing's own units.
function clicked(svg, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
}

function ticks(low, high) {
  const rough = (high - low) / 8;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const found = [];
  for (let n = Math.ceil(low / step); n * step <= high + step * 1e-9; n++) {
    found.push(Number((n * step).toPrecision(8)));
  }
  return found;
}

class Chart {
  // Each axis is [least, greatest, label].
  constructor(svg, height, across, up) {
    const [width, left, right, top, bottom] = [460, 58, 14, 12, 44];
    this.svg = svg;
    this.x = (value) => left + ((value - across[0]) / (across[1] - across[0])) * (width - left - right);
    this.y = (value) => height - bottom - ((value - up[0]) / (up[1] - up[0])) * (height - top - bottom);
    svg.replaceChildren();
    set(svg, { viewBox: `0 0 ${width} ${height}`, class: "chart" });
    const label = (value) => value.toLocaleString("en", { maximumSignificantDigits: 6 }).replace("-", "−");
    for (const value of ticks(across[0], across[1])) {
      const x = this.x(value);
      add(svg, "line", { x1: x, x2: x, y1: top, y2: height - bottom, class: value ? "grid" : "zero" });
      add(svg, "text", { x, y: height - bottom + 17, "text-anchor": "middle" }, label(value));
    }
    for (const value of ticks(up[0], up[1])) {
      const y = this.y(value);
      add(svg, "line", { x1: left, x2: width - right, y1: y, y2: y, class: value ? "grid" : "zero" });
      add(svg, "text", { x: left - 7, y: y + 4, "text-anchor": "end" }, label(value));
    }
    add(svg, "text", { x: (left + width - right) / 2, y: height - 6, "text-anchor": "middle" }, across[2]);
    const turned = `translate(13 ${(top + height - bottom) / 2}) rotate(-90)`;
    add(svg, "text", { transform: turned, "text-anchor": "middle" }, up[2]);
  }

  line(points, style) {
    const pairs = points.map(([x, y]) => `${this.x(x).toFixed(1)},${this.y(y).toFixed(1)}`);
    return add(this.svg, "polyline", { points: pairs.join(" "), class: style });
  }

  dot(x, y, style, radius) {
    return add(this.svg, "circle", { cx: this.x(x), cy: this.y(y), r: radius, class: style });
  }
}
