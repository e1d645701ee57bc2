// The part of the section that is on the screen. y increases to the right, and z upwards.

import { roundStep } from "../../../report/page/templates/chart.js";
import { byId, elementOf } from "../dom.js";

export const svg = elementOf("canvas", SVGSVGElement);
// The limits of the scale, in pixels per mm.
const [MIN_SCALE, MAX_SCALE] = [1e-5, 50];

export const viewport = {
  scale: 0.05,
  /** Where y = z = 0 lies on the screen. */
  x: 0,
  y: 0,
  /** Whether the user has zoomed or panned since the section was fitted. */
  moved: false,

  /** @param {number[]} point @returns {Point} */
  onScreen([y, z]) {
    return [this.x + y * this.scale, this.y - z * this.scale];
  },

  /** @param {number[]} place @returns {Point} */
  inSection([x, y]) {
    return [(x - this.x) / this.scale, (this.y - y) / this.scale];
  },

  /** @param {MouseEvent} event @returns {Point} */
  pointer(event) {
    const box = svg.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  },

  /** The spacing of the grid to which points snap, in mm. */
  get step() {
    return Math.max(roundStep(3 / this.scale), 0.1);
  },

  /** The step of a dragged distance, in mm. It is about a pixel, so that 500 mm can be hit on the largest ship. */
  get fineStep() {
    return Math.max(roundStep(1 / this.scale), 0.1);
  },

  width: 0,
  height: 0,
  /** The part of the screen that the tools, the legend and the dimensions leave free. */
  free: { left: 0, right: 1, top: 0, bottom: 1 },

  /** Call this only when the size changes, because measuring makes the browser lay out the page. */
  measure() {
    [this.width, this.height] = [svg.clientWidth, svg.clientHeight];
    const [left, right] = [byId("tools").offsetWidth + 104, this.width - byId("key").offsetWidth - 30];
    // The room at the top lets a deck be dragged upwards without leaving the view.
    this.free = { left, right: Math.max(right, left + 50), top: 70, bottom: Math.max(this.height - 50, 100) };
  },

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    [this.x, this.y, this.moved] = [this.x + dx, this.y + dy, true];
  },

  /** @param {number} factor @param {Point} about */
  zoom(factor, about) {
    const point = this.inSection(about);
    this.scale = Math.min(Math.max(this.scale * factor, MIN_SCALE), MAX_SCALE);
    const now = this.onScreen(point);
    this.pan(about[0] - now[0], about[1] - now[1]);
  },

  /** @param {number[][]} points */
  fit(points) {
    const [[y1, y2], [z1, z2]] = [0, 1].map((axis) =>
      points.reduce(([low, high], p) => [Math.min(low, p[axis]), Math.max(high, p[axis])], [Infinity, -Infinity]),
    );
    const { left, right, top, bottom } = this.free;
    this.scale = Math.min((right - left) / Math.max(y2 - y1, 1), (bottom - top) / Math.max(z2 - z1, 1));
    this.x = (left + right) / 2 - (this.scale * (y1 + y2)) / 2;
    this.y = (top + bottom) / 2 + (this.scale * (z1 + z2)) / 2;
    this.moved = false;
  },

  /** Pan just enough to bring the point into view. @param {Point} point */
  include(point) {
    const [[x, y], { left, right, top, bottom }] = [this.onScreen(point), this.free];
    const [dx, dy] = [Math.min(Math.max(x, left), right) - x, Math.min(Math.max(y, top), bottom) - y];
    if (Math.hypot(dx, dy) > 1) this.pan(dx, dy);
  },
};
