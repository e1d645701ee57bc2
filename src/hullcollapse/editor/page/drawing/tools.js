// The drawing tools. Pressing Enter or typing coordinates has the same effect as a click.

import { byId, elementOf, field } from "../dom.js";
import { view } from "../outcome.js";
import { change, emit, section } from "../section.js";
import { gap, onGrid, snapped, toPort, withMirror } from "./picking.js";
import { selecting } from "./selecting.js";

/** @typedef {{at: number[], exact?: boolean, keys?: boolean, alt?: boolean, dragging?: boolean}} Aim Where the user
 * points. */

/** @typedef {object} Tool
 * @property {string} hint
 * @property {(aim: Aim) => void} click
 * @property {(aim: Aim) => boolean} [grab] Whether the tool handles a drag from here.
 * @property {(aim: Aim) => void} [drop] The end of such a drag.
 * @property {(aim: Aim) => {at: Point, to?: string}} [target] Where a click would land.
 * @property {(at: Point) => Segments} [preview]
 * @property {(at: Point | null) => Segments} [highlight] What would move.
 * @property {() => string} [readout] The text beside the pointer.
 * @property {(aim: Aim) => void} [moved]
 * @property {() => void} [finish]
 * @property {(event: KeyboardEvent) => "used" | "typed" | null} [key] "typed" leaves the key to the focused field.
 * @property {(direction: 1 | -1) => boolean} [canStep]
 * @property {(direction: 1 | -1) => boolean} [step] Undo or redo within an unfinished gesture. False if there is none.
 * @property {() => boolean} [cancel] Whether there was anything to cancel.
 */

/** @param {Aim} aim @returns {Point} */
const raw = (aim) => [aim.at[0], aim.at[1]];

/** Where a corner of a panel lands. In a symmetric section, it snaps to the port side and stays on its own side.
 * @param {Aim} aim @param {number[][]} drawn @returns {{at: Point, to?: string}} */
function landing(aim, drawn) {
  if (aim.exact) return { at: raw(aim) };
  const guides = drawn.map(([y, z]) => toPort([y, z]));
  const { at, to } = snapped(toPort(raw(aim)), guides);
  return { at: [section.state.sketch.half && aim.at[0] < 0 ? 0 - at[0] : at[0], at[1]], to };
}

/** @returns {Tool} */
function drawingPanel() {
  /** @type {number[][]} */
  let points = [];
  /** The corners that were undone, the latest last. @type {number[][]} */
  let undone = [];
  return {
    hint: "Click each corner. Click the last corner again to finish.",
    target: (aim) => landing(aim, points),
    preview: (at) =>
      withMirror([...points, at].flatMap((to, i) => (i ? [...points[i - 1].slice(0, 2), to[0], to[1]] : []))),
    click(aim) {
      const at = aim.exact ? aim.at : landing(aim, points).at;
      undone = [];
      if (points.length && gap(at, points[points.length - 1]) === 0) this.finish?.();
      else points.push(at);
    },
    finish() {
      if (points.length < 2) return;
      const [name, thickness, drawn] = [field("panel-name").value, field("panel-thickness").value, points];
      [points, undone] = [[], []];
      field("panel-name").value = "";
      change({ do: "panel", points: drawn, name, thickness }).then((done) => {
        if (!done) [points, field("panel-name").value] = [drawn, name];
        emit("gesture");
      });
    },
    key({ key }) {
      if (key !== "Backspace") return null;
      if (points.length) this.step?.(-1);
      return "used";
    },
    canStep: (direction) => (direction < 0 ? points : undone).length > 0,
    step(direction) {
      const [from, to] = direction < 0 ? [points, undone] : [undone, points];
      if (!from.length && !points.length) undone = [];
      const drawing = from.length + points.length > 0;
      to.push(...from.splice(-1));
      return drawing;
    },
    cancel() {
      undone = [];
      return points.splice(0).length > 0;
    },
  };
}

/** @returns {Tool} */
function damaging() {
  /** @type {Point | null} */
  let corner = null;
  /** Where the button went down. It replaces any earlier corner once the pointer is dragged. @type {Point | null} */
  let pressed = null;
  /** Damage is never mirrored. It snaps only to the grid, so that its edge is not drawn onto the plating.
   * @param {Aim} aim */
  const target = (aim) => ({ at: aim.exact ? raw(aim) : onGrid(raw(aim)), to: "grid" });
  return {
    hint: "Drag a box over the damaged structure, or click two opposite corners.",
    target,
    grab(aim) {
      pressed = target(aim).at;
      return true;
    },
    moved(aim) {
      if (aim.dragging) corner = pressed;
    },
    drop(aim) {
      if (corner) this.click(aim);
    },
    preview([y, z]) {
      const [a, b] = corner ?? [y, z];
      return [a, b, y, b, y, b, y, z, y, z, a, z, a, z, a, b];
    },
    async click(aim) {
      const [first, { at }] = [corner, target(aim)];
      corner = first && gap(first, at) > 0 ? null : at;
      if (corner || !(await change({ do: "damage", corners: [first, at] }))) return;
      view({ damage: section.state.rows.damage.at(-1)?.cells[0] });
    },
    canStep: (direction) => direction < 0 && Boolean(corner),
    step(direction) {
      return direction < 0 && Boolean(this.cancel?.());
    },
    cancel() {
      const was = Boolean(corner);
      corner = pressed = null;
      return was;
    },
  };
}

/** @type {Record<string, Tool>} */
export const tools = {
  select: selecting,
  panel: drawingPanel(),
  stiffeners: {
    hint: "Click beside the plating, on the stiffener side. The row runs between supports.",
    click(aim) {
      const [profile, spacing] = [field("row-profile").value, field("row-spacing").value];
      change({ do: "stiffeners", at: raw(aim), profile, spacing });
    },
  },
  damage: damaging(),
  compartment: {
    hint: "Click inside a space to mark it as a compartment, or to change its kind.",
    click(aim) {
      const at = aim.exact ? raw(aim) : raw(aim).map(Math.round);
      change({ do: "compartment", at, kind: elementOf("space-kind", HTMLSelectElement).value });
    },
  },
};

const kinds = section.layout.sheets.find((sheet) => sheet.name === "compartments")?.columns[0].choices ?? [];
byId("space-kind").append(...kinds.map((kind) => new Option(kind)));
