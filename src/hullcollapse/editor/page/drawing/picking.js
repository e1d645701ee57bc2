// Find what is under the pointer, and snap points.

import { outcome } from "../outcome.js";
import { section } from "../section.js";
import { viewport } from "./viewport.js";

// The distances, in pixels, for aligning with a point, for snapping, and for picking a line.
const [ALIGN, SNAP, PICK] = [5, 7, 12];

/** @param {number[]} from @param {number[]} to */
export const gap = (from, to) => Math.hypot(from[0] - to[0], from[1] - to[1]);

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
  let [best, shortest] = [/** @type {Item | null} */ (null), pixels / viewport.scale];
  for (const item of items) {
    const length = distance(item);
    if (length < shortest) [best, shortest] = [item, length];
  }
  return best;
}

/** @param {Shape[]} shapes */
function* segmentsOf(shapes) {
  for (const shape of shapes) for (const segment of ends(shape.segments)) yield { shape, segment };
}

/** In a symmetric section, mirror the point to the port side, where the section is defined.
 * @param {Point} point @returns {Point} */
export const toPort = ([y, z]) => [section.state.sketch.half ? Math.abs(y) : y, z];

/** @param {Segments} flat */
export const withMirror = (flat) =>
  section.state.sketch.half ? [...flat, ...flat.map((value, i) => (i % 2 ? value : -value))] : flat;

/** The handle at a point. If several coincide, the handle of the selected panel is preferred. @param {Point} point */
export function handleAt(point) {
  const { points } = section.state.sketch;
  const preferred = points.filter(({ path }) => path[1] === section.selected?.[1]);
  return nearest([...preferred, ...points], ({ at }) => Math.min(gap(at, point), gap(at, toPort(point))), SNAP);
}

export const shownDamage = () =>
  section.state.sketch.damage.filter(({ name }) => section.table === "damage" || name === outcome.now?.damage);

/** @param {Point} point */
export function shapeAt(point) {
  /** @param {Shape[]} shapes @param {Point} at */
  const among = (shapes, at) => nearest(segmentsOf(shapes), ({ segment }) => gap(at, foot(at, segment)), PICK)?.shape;
  const { lines } = section.state.sketch;
  const loose = lines.filter(({ path }) => path[0] !== "panels");
  const drawn = [...(outcome.now?.picture.members ?? []), ...loose, ...shownDamage()];
  return among(drawn, point) ?? among(lines, toPort(point));
}

/** @param {Point} point */
export const freeEdgeAt = (point) =>
  nearest(section.state.sketch.freeEdges, ({ segments }) => gap(segments, toPort(point)), SNAP);

/** The straight plating nearest to a point. @param {Point} point @param {number} pixels
 * @param {number} [only] The number of the only panel to consider. */
export function platingAt(point, pixels, only) {
  const at = toPort(point);
  const legs = section.state.sketch.platings.flatMap((plating) =>
    plating.legs.flatMap(({ panel, segments }) =>
      (only ?? panel) === panel ? [...ends(segments)].map((segment) => ({ plating, panel, segment })) : [],
    ),
  );
  return nearest(legs, ({ segment }) => gap(at, foot(at, segment)), pixels);
}

/** @param {number} value */
export const tidy = (value) => Math.round(value * 10) / 10 + 0;

/** @param {number} distance */
export const roundDistance = (distance) => tidy(Math.round(distance / viewport.fineStep) * viewport.fineStep);

/** @param {Point} point @returns {Point} */
export function onGrid(point) {
  const [y, z] = point.map((value) => tidy(Math.round(value / viewport.step) * viewport.step));
  return [y, z];
}

/** Snap to a nearby point if there is one. Otherwise align with other points or the grid, and then move onto any
 * nearby plating.
 * @param {Point} raw @param {Point[]} drawn The points of the panel that is being drawn.
 * @param {Point | null} held The point that is being moved, which is not a snapping target. It moves by round distances.
 * @returns {{at: Point, to: "point" | "plating" | "grid"}} */
export function snapped(raw, drawn = [], held = null) {
  const { points, lines } = section.state.sketch;
  const guides = [...drawn, ...points.filter(({ path }) => path[0] === "panels").map(({ at }) => at)];
  const others = guides.filter((guide) => !held || gap(guide, held) > 0);
  const point = nearest(others, (guide) => gap(guide, raw), SNAP);
  if (point) return { at: [point[0], point[1]], to: "point" };
  const at = /** @type {Point} */ (
    raw.map((value, axis) => {
      const level = nearest([0, ...guides.map((guide) => guide[axis])], (level) => Math.abs(level - value), ALIGN);
      return level ?? (held ? tidy(held[axis] + roundDistance(value - held[axis])) : onGrid(raw)[axis]);
    })
  );
  const fixed = [...segmentsOf(lines)].filter(({ segment }) => !held || segment.every((end) => gap(end, held) > 0));
  const under = nearest(fixed, ({ segment }) => gap(raw, foot(raw, segment)), SNAP);
  if (!under) return { at, to: "grid" };
  const [start, end] = under.segment;
  const along = Math.abs(end[0] - start[0]) >= Math.abs(end[1] - start[1]) ? 0 : 1;
  const share = Math.min(Math.max((at[along] - start[along]) / (end[along] - start[along] || 1), 0), 1);
  return {
    at: [tidy(start[0] + share * (end[0] - start[0])), tidy(start[1] + share * (end[1] - start[1]))],
    to: "plating",
  };
}
