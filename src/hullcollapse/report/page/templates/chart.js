// A small line chart in SVG. The report includes this module inline, and the editor imports it.

/** @typedef {Record<string, string | number | boolean>} Attributes */
/** @typedef {[minimum: number, maximum: number, label: string]} Axis */

/** @param {Element} parent @param {string} tag @param {Attributes} attributes */
export function add(parent, tag, attributes = {}, text = "") {
  const svg = parent instanceof SVGElement;
  const node = svg ? document.createElementNS(parent.namespaceURI, tag) : document.createElement(tag);
  node.textContent = text;
  return parent.appendChild(set(node, attributes));
}

/** @template {Element} Node @param {Node} node @param {Attributes} attributes */
export function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

/** Return the position of a click, in the units of the SVG drawing.
 * @param {SVGGraphicsElement} svg @param {MouseEvent} event */
export function clicked(svg, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()?.inverse());
}

/** Round up to 1, 2 or 5 times a power of ten. @param {number} rough */
export function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
}

const figures = new Intl.NumberFormat("en", { maximumSignificantDigits: 8 });

/** @param {number} value */
export const label = (value) => figures.format(value).replace("-", "−");

/** @param {number} low @param {number} high */
export function ticks(low, high, maxCount = 8) {
  const step = roundStep((high - low) / maxCount);
  const found = [];
  for (let n = Math.ceil(low / step); n * step <= high + step * 1e-9; n++) {
    found.push(Number((n * step).toPrecision(8)));
  }
  return found;
}

export class Chart {
  /** @param {Element} svg @param {number} height @param {Axis} across @param {Axis} up */
  constructor(svg, height, across, up, width = 460) {
    const [left, right, top, bottom] = [58, 14, 12, 44];
    this.svg = svg;
    /** @param {number} value */
    this.x = (value) => left + ((value - across[0]) / (across[1] - across[0])) * (width - left - right);
    /** @param {number} value */
    this.y = (value) => height - bottom - ((value - up[0]) / (up[1] - up[0])) * (height - top - bottom);
    svg.replaceChildren();
    set(svg, { viewBox: `0 0 ${width} ${height}`, class: "chart" });
    for (const value of ticks(across[0], across[1], Math.min(8, width / 55))) {
      const x = this.x(value);
      add(svg, "line", { x1: x, x2: x, y1: top, y2: height - bottom, class: value ? "grid" : "zero" });
      add(svg, "text", { x, y: height - bottom + 17, "text-anchor": "middle" }, label(value));
    }
    for (const value of ticks(up[0], up[1], Math.min(8, height / 30))) {
      const y = this.y(value);
      add(svg, "line", { x1: left, x2: width - right, y1: y, y2: y, class: value ? "grid" : "zero" });
      add(svg, "text", { x: left - 7, y: y + 4, "text-anchor": "end" }, label(value));
    }
    add(svg, "text", { x: (left + width - right) / 2, y: height - 6, "text-anchor": "middle" }, across[2]);
    const turned = `translate(13 ${(top + height - bottom) / 2}) rotate(-90)`;
    add(svg, "text", { transform: turned, "text-anchor": "middle" }, up[2]);
  }

  /** @param {number[][]} points @param {string} style */
  line(points, style) {
    const pairs = points.map(([x, y]) => `${this.x(x).toFixed(1)},${this.y(y).toFixed(1)}`);
    return add(this.svg, "polyline", { points: pairs.join(" "), class: style });
  }

  /** @param {number} x @param {number} y @param {string} style @param {number} radius */
  dot(x, y, style, radius) {
    return add(this.svg, "circle", { cx: this.x(x), cy: this.y(y), r: radius, class: style });
  }
}
