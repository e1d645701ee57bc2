// What the Select tool can move: a point with its joint, or a whole deck, side or bulkhead.

import { label } from "../../../report/page/templates/chart.js";
import { samePath } from "../dom.js";
import { section } from "../section.js";
import { ends, gap, roundDistance, snapped, tidy, toPort, withMirror } from "./picking.js";

/** @import { Aim } from "./tools.js" */

/** @typedef {object} Movable An offset is a movement [dy, dz] in mm, on the port side if the section is symmetric.
 * @property {Path} path The row to select while it moves.
 * @property {string} form What is typed to move it.
 * @property {(aim: Aim, from: Point) => {offset: Point, to?: string}} follow The offset for a drag between two places.
 * @property {(offset: Point) => Segments} outline
 * @property {(offset: Point | null) => {way: string, amount: string}} distance The offset as it would be typed.
 * @property {(offset: Point) => string} position
 * @property {(offset: Point, alone: boolean) => Change} dragged
 * @property {(text: string, heading: Point | null, alone: boolean) => Change} typed `heading` is the drag's offset.
 */

/** @param {number[]} a @param {number[]} b */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];

/** @param {Sketch["points"][0]} handle @returns {Movable} */
export function movablePoint({ path, at }) {
  /** @param {Point} offset @returns {Point} */
  const moved = (offset) => [at[0] + offset[0], at[1] + offset[1]];
  return {
    path,
    form: "dy, dz",
    follow(aim) {
      const landing = aim.exact ? { at: aim.at, to: undefined } : snapped(toPort([aim.at[0], aim.at[1]]), [], at);
      return { offset: [landing.at[0] - at[0], landing.at[1] - at[1]], to: landing.to };
    },
    outline(offset) {
      const { points } = section.state.sketch;
      const neighbours = points.flatMap((point, i) => {
        const beside = gap(point.at, at) === 0 ? [points[i - 1], points[i + 1]] : [];
        return beside.filter((other) => other?.path[0] === "panels" && other.path[1] === point.path[1]);
      });
      return withMirror(neighbours.flatMap((end) => [...end.at, ...moved(offset)]));
    },
    distance: (offset) => ({ way: "", amount: offset?.map(tidy).join(", ") ?? "" }),
    position: (offset) => `y ${label(tidy(moved(offset)[0]))}, z ${label(tidy(moved(offset)[1]))}`,
    dragged: (offset, alone) => ({ do: "move", path, to: moved(offset), alone }),
    typed: (by, heading, alone) => ({ do: "shift", path, by, heading, alone }),
  };
}

/** A direction in words. @param {number[]} direction A unit vector. */
function wayOf([y, z]) {
  const across = section.state.sketch.half ? ["inboard", "outboard"] : ["to starboard", "to port"];
  const ways = [Math.abs(z) > 0.3 && (z > 0 ? "up" : "down"), Math.abs(y) > 0.3 && across[Number(y > 0)]];
  return ways.filter(Boolean).join(" and ");
}

/** @param {Plating} plating @param {number} panel The panel by which it was picked. @returns {Movable} */
export function movablePlating({ legs, direction }, panel) {
  const { leg } = legs.find((candidate) => candidate.panel === panel) ?? legs[0];
  const segments = legs.flatMap((part) => part.segments);
  const reversed = (/** @type {Point | null} */ offset) => Boolean(offset && dot(offset, direction) < 0);
  const length = (/** @type {Point} */ offset) => `${tidy(Math.hypot(...offset))}`;
  /** @type {Movable["typed"]} */
  const typed = (distance, heading) => ({ do: "plating", panel, leg, distance, reverse: reversed(heading) });
  return {
    path: ["panels", panel],
    form: "mm",
    follow({ at }, from) {
      const side = section.state.sketch.half && from[0] < 0 ? -1 : 1;
      const distance = roundDistance(dot([side * (at[0] - from[0]), at[1] - from[1]], direction));
      return { offset: [distance * direction[0], distance * direction[1]] };
    },
    outline: (offset) => withMirror(segments.map((value, i) => value + offset[i % 2])),
    distance: (offset) => ({
      way: wayOf(direction.map((part) => (reversed(offset) ? -part : part))),
      amount: offset ? length(offset) : "",
    }),
    position(offset) {
      // Only plating that moves along an axis has one coordinate to show. A cambered deck has a range.
      const axis = direction.findIndex((part) => Math.abs(part) > 0.999);
      if (axis < 0) return "";
      const moved = segments.filter((_, i) => i % 2 === axis).map((value) => tidy(value + offset[axis]));
      const levels = new Set([Math.min(...moved), Math.max(...moved)].map(label));
      return `${"yz"[axis]} ${[...levels].join(" to ")}`;
    },
    dragged: (offset) => typed(length(offset), offset, false),
    typed,
  };
}

/** What moves for a row that was selected in a table. Of a panel with several legs, that is the longest.
 * @param {Path | null} path */
export function movableOf(path) {
  const { points, platings } = section.state.sketch;
  if (path?.[0] !== "panels" || path[2] === "stiffeners") return null;
  const handle = points.find((point) => samePath(point.path, path));
  if (handle) return movablePoint(handle);
  const lengths = platings.flatMap((plating) =>
    plating.legs
      .filter(({ panel }) => panel === path[1])
      .flatMap(({ segments }) => [...ends(segments)].map((segment) => ({ plating, length: gap(...segment) }))),
  );
  const [longest] = lengths.sort((a, b) => b.length - a.length);
  return longest ? movablePlating(longest.plating, Number(path[1])) : null;
}
