// What lies under the pointer, and where a point snaps to.

import { outcome } from "../outcome.js";
import { section } from "../section.js";
import { viewport } from "./viewport.js";

// In pixels.
const [LEVEL, GRIP, REACH] = [5, 7, 12];

/** @param {number[]} one @param {number[]} other */
export const gap = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);

/** @param {Segments} flat @returns {Generator<[Point, Point]>} */
export function* ends(flat) {
  for (let i = 0; i < flat.length; i += 4)
    yield [
      [flat[i], flat[i + 1]],
      [flat[i + 2], flat[i + 3]],
    ];
}

/** @param {Point} point @param {Point[]} segment @returns {Point} */
function foot([y, z], [[y1, z1], [y2, z2]]) {
  const along = ((y - y1) * (y2 - y1) + (z - z1) * (z2 - z1)) / ((y2 - y1) ** 2 + (z2 - z1) ** 2 || 1);
  const share = Math.min(Math.max(along, 0), 1);
  return [y1 + share * (y2 - y1), z1 + share * (z2 - z1)];
}

/** @template Item @param {Iterable<Item>} items @param {(item: Item) => number} distance In mm.
 * @param {number} pixels */
function nearest(items, distance, pixels) {
  let [best, least] = [/** @type {Item | null} */ (null), pixels / viewport.scale];
  for (const item of items) {
    const own = distance(item);
    if (own < least) [best, least] = [item, own];
  }
  return best;
}

/** @param {Shape[]} shapes */
function* segmentsOf(shapes) {
  for (const shape of shapes) for (const segment of ends(shape.segments)) yield { shape, segment };
}

/** A half is drawn on its own side. @param {Point} point @returns {Point} */
export const given = ([y, z]) => [section.state.sketch.half ? Math.abs(y) : y, z];

/** Of points that coincide, that of the selected panel. @param {Point} point */
export function handleAt(point) {
  const { points } = section.state.sketch;
  const own = points.filter((one) => one.path[1] === section.selected?.[1]);
  return nearest([...own, ...points], (one) => Math.min(gap(one.at, point), gap(one.at, given(point))), GRIP);
}

export const shownDamage = () =>
  section.state.sketch.damage.filter((one) => section.table === "damage" || one.name === outcome.now?.damage);

/** @param {Point} point */
export function shapeAt(point) {
  /** @param {Shape[]} shapes @param {Point} at */
  const among = (shapes, at) => nearest(segmentsOf(shapes), (one) => gap(at, foot(at, one.segment)), REACH)?.shape;
  const { lines } = section.state.sketch;
  const loose = lines.filter((one) => one.path[0] !== "panels");
  const drawn = [...(outcome.now?.picture.members ?? []), ...loose, ...shownDamage()];
  return among(drawn, point) ?? among(lines, given(point));
}

/** @param {number} value */
const tidy = (value) => Math.round(value * 10) / 10 + 0;

/** @param {Point} point @returns {Point} */
export function onGrid(point) {
  const [y, z] = point.map((value) => tidy(Math.round(value / viewport.step) * viewport.step));
  return [y, z];
}

/** To a point; else level with or plumb over others, or to the grid; and then on to any plating there.
 * @param {Point} raw @param {Point[]} drawn Those of a line that is not finished.
 * @param {Point | null} held A point that is being moved, and so is no guide.
 * @returns {{at: Point, to: "point" | "plating" | "grid"}} */
export function snapped(raw, drawn = [], held = null) {
  const { points, lines } = section.state.sketch;
  const guides = [...drawn, ...points.filter((one) => one.path[0] === "panels").map((one) => one.at)];
  const others = guides.filter((one) => !held || gap(one, held) > 0);
  const point = nearest(others, (one) => gap(one, raw), GRIP);
  if (point) return { at: [point[0], point[1]], to: "point" };
  const at = /** @type {Point} */ (
    raw.map((value, axis) => {
      const level = nearest([0, ...guides.map((one) => one[axis])], (own) => Math.abs(own - value), LEVEL);
      return level ?? onGrid(raw)[axis];
    })
  );
  const fixed = [...segmentsOf(lines)].filter((one) => !held || one.segment.every((end) => gap(end, held) > 0));
  const under = nearest(fixed, (one) => gap(raw, foot(raw, one.segment)), GRIP);
  if (!under) return { at, to: "grid" };
  const [start, end] = under.segment;
  const along = Math.abs(end[0] - start[0]) >= Math.abs(end[1] - start[1]) ? 0 : 1;
  const share = Math.min(Math.max((at[along] - start[along]) / (end[along] - start[along] || 1), 0), 1);
  return {
    at: [tidy(start[0] + share * (end[0] - start[0])), tidy(start[1] + share * (end[1] - start[1]))],
    to: "plating",
  };
}
