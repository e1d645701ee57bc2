// The drawing tools. Pressing Enter or typing coordinates has the same effect as a click.

import { byId, elementOf, field } from "../dom.js";
import { previewChange, view } from "../outcome.js";
import { change, section, select } from "../section.js";
import { gap, handleAt, onGrid, shapeAt, snapped, toPort } from "./picking.js";

/** @typedef {{at: number[], exact?: boolean, keys?: boolean, alt?: boolean}} Aim Where the user points. */

/** @typedef {object} Tool
 * @property {string} hint
 * @property {(aim: Aim) => void} click
 * @property {(aim: Aim) => boolean} [grab] Whether the tool handles a drag from here. The drag ends in a click.
 * @property {(aim: Aim) => {at: Point, to?: string}} [target] Where a click would land.
 * @property {(at: Point) => Segments} [preview]
 * @property {(aim: Aim) => void} [moved]
 * @property {() => void} [finish]
 * @property {() => void} [back]
 * @property {() => boolean} [cancel] Whether there was anything to cancel.
 */

/** @param {Aim} aim @returns {Point} */
const raw = (aim) => [aim.at[0], aim.at[1]];

/** @param {Aim} aim @param {number[][]} drawn @param {Point | null} held */
const landing = (aim, drawn = [], held = null) =>
  aim.exact
    ? { at: raw(aim) }
    : snapped(
        toPort(raw(aim)),
        drawn.map(([y, z]) => [y, z]),
        held,
      );

/** @returns {Tool} */
function selecting() {
  /** @type {Sketch["points"][0] | null} */
  let held = null;
  /** @param {Aim} aim @returns {Change} */
  const moving = (aim) => ({
    do: "move",
    path: held?.path,
    to: landing(aim, [], held?.at).at,
    alone: Boolean(aim.alt),
  });
  return {
    hint: "Click a plate or a stiffener to edit it. Drag a point to move it.",
    grab(aim) {
      const handle = handleAt(raw(aim));
      held = handle?.path[0] === "panels" ? handle : null;
      if (held) select(held.path, { reveal: true });
      return Boolean(held);
    },
    target(aim) {
      if (held) return landing(aim, [], held.at);
      const handle = handleAt(raw(aim));
      return { at: handle?.at ?? raw(aim), to: handle ? "point" : "" };
    },
    preview(at) {
      const { points } = section.state.sketch;
      const ends = points.flatMap((point, i) => {
        const beside = held && gap(point.at, held.at) === 0 ? [points[i - 1], points[i + 1]] : [];
        return beside.filter((other) => other?.path[0] === "panels" && other.path[1] === point.path[1]);
      });
      return ends.flatMap((end) => [...end.at, ...at]);
    },
    moved(aim) {
      if (held) previewChange(moving(aim));
    },
    click(aim) {
      if (held) {
        change(moving(aim));
        this.cancel?.();
      } else if (!aim.keys || !this.grab?.(aim)) {
        const hit = handleAt(raw(aim)) ?? shapeAt(raw(aim));
        select(hit?.path ?? null, { reveal: true, focus: true });
      }
    },
    cancel() {
      const was = Boolean(held);
      held = null;
      previewChange(null);
      return was;
    },
  };
}

/** @returns {Tool} */
function drawingPanel() {
  /** @type {number[][]} */
  let points = [];
  return {
    hint: "Click each corner. Click the last corner again to finish.",
    target: (aim) => landing(aim, points),
    preview: (at) => [...points, at].flatMap((to, i) => (i ? [...points[i - 1].slice(0, 2), to[0], to[1]] : [])),
    click(aim) {
      const at = aim.exact ? aim.at : landing(aim, points).at;
      if (points.length && gap(at, points[points.length - 1]) === 0) this.finish?.();
      else points.push(at);
    },
    finish() {
      if (points.length < 2) return;
      const [name, thickness, drawn] = [field("panel-name").value, field("panel-thickness").value, points];
      points = [];
      field("panel-name").value = "";
      change({ do: "panel", points: drawn, name, thickness }).then((done) => {
        if (!done) [points, field("panel-name").value] = [drawn, name];
      });
    },
    back: () => points.pop(),
    cancel: () => points.splice(0).length > 0,
  };
}

/** @returns {Tool} */
function damaging() {
  /** @type {Point | null} */
  let corner = null;
  /** Damage is never mirrored. It snaps only to the grid, so that its edge is not drawn onto the plating.
   * @param {Aim} aim */
  const target = (aim) => ({ at: aim.exact ? raw(aim) : onGrid(raw(aim)), to: "grid" });
  return {
    hint: "Drag a box over the damaged structure, or click two opposite corners.",
    target,
    grab(aim) {
      corner ??= target(aim).at;
      return true;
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
    cancel() {
      const was = Boolean(corner);
      corner = null;
      return was;
    },
  };
}

/** @type {Record<string, Tool>} */
export const tools = {
  select: selecting(),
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
