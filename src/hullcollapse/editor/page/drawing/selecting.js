// The Select tool, which picks a member, and moves points and plating.

import { samePath } from "../dom.js";
import { previewChange } from "../outcome.js";
import { change, emit, section, select } from "../section.js";
import { beginsNumber } from "./coordinates.js";
import { distance } from "./distance.js";
import { movablePlating, movablePoint } from "./movable.js";
import { handleAt, platingAt, shapeAt } from "./picking.js";
import { svg } from "./viewport.js";

/** @import { Movable } from "./movable.js" */
/** @import { Aim, Tool } from "./tools.js" */

// A drag that starts within this many pixels of plating moves it. Any other drag pans.
const GRIP = 5;

/** What is being moved. `byKeys` means that Enter picked it up, and `landing` is where it would now be put down.
 * @type {{movable: Movable, from: Point, byKeys: boolean, landing?: {offset: Point, to?: string}} | null} */
let held = null;
/** The row that was last clicked, whose cell takes what is typed next. @type {Path | null} */
let picked = null;

/** @param {Aim} aim @returns {Point} */
const raw = (aim) => [aim.at[0], aim.at[1]];

/** @param {Point} point */
function panelHandleAt(point) {
  const handle = handleAt(point);
  return handle?.path[0] === "panels" ? handle : null;
}

/** @param {Point} point */
function movableAt(point) {
  const [handle, hit] = [panelHandleAt(point), platingAt(point, GRIP)];
  if (handle) return movablePoint(handle);
  return hit && !handleAt(point) ? movablePlating(hit.plating, hit.panel) : null;
}

/** @param {Aim} aim */
function follow(aim) {
  if (!held || distance.typing) return;
  const [{ movable }, before] = [held, held.landing?.offset];
  held.landing = movable.follow(aim, held.from);
  if (!before) select(movable.path, { reveal: true });
  const { offset } = held.landing;
  if (!held.byKeys) distance.dragging(movable, offset);
  if (String(before) !== String(offset)) previewChange(movable.dragged(offset, Boolean(aim.alt)));
}

function release() {
  held = null;
  previewChange(null);
}

/** @param {Aim} aim */
function putDown(aim) {
  if (!held || distance.typing) return;
  const { movable, from, byKeys } = held;
  const { offset } = movable.follow(aim, from);
  const move = movable.dragged(offset, Boolean(aim.alt));
  picked = null;
  if (!offset.some(Boolean)) distance.forget();
  else if (byKeys) change(move);
  else {
    distance.dragging(movable, offset);
    distance.drop(move);
  }
  release();
}

/** @param {Aim} aim */
function pick(aim) {
  const point = raw(aim);
  const hit = handleAt(point) ?? shapeAt(point);
  picked = hit?.path ?? null;
  select(picked, { reveal: true });
  if (picked?.[0] === "panels" && (picked.length === 2 || picked[2] === "strakes")) {
    distance.clickedPlating(picked, point);
  } else distance.forget();
}

/** The table of the row that was last clicked, or "" if another row has been selected since. */
const pickedTable = () => (picked && samePath(picked, section.selected) ? section.table : "");

/** Whether a key begins a value for the clicked row: a profile for stiffeners, and a number for plating or a point.
 * @param {string} key */
function beginsValue(key) {
  if (pickedTable() === "stiffeners") return key.length === 1 && /[\p{L}\d]/u.test(key);
  return ["panels", "strakes", "points", "loose"].includes(pickedTable()) && beginsNumber(key);
}

/** @type {Tool} */
export const selecting = {
  get hint() {
    if (held?.byKeys) return "Move the point with the arrows, or type its y and z. Then press Enter.";
    if (held?.landing) return "Type a distance to move it exactly. Esc cancels.";
    if (distance.typing) return "Type the distance and press Enter. A negative one goes the other way.";
    if (distance.expected) return "To correct the distance, type it now.";
    if (pickedTable() === "stiffeners") return "Type a profile for this row of stiffeners, or press Delete.";
    if (["panels", "strakes"].includes(pickedTable())) return "Type a thickness, press M to move it, or press Delete.";
    return "Click a member to edit it. Drag plating or a point to move it.";
  },
  grab(aim) {
    if (held?.byKeys) return true;
    const movable = movableAt(raw(aim));
    held = movable && { movable, from: raw(aim), byKeys: false };
    return Boolean(held);
  },
  moved(aim) {
    if (aim.keys) picked = null;
    follow(aim);
  },
  drop: putDown,
  click(aim) {
    if (held?.byKeys) return putDown(aim);
    const handle = aim.keys ? panelHandleAt(raw(aim)) : null;
    release();
    if (!handle) return pick(aim);
    [held, picked] = [{ movable: movablePoint(handle), from: handle.at, byKeys: true }, null];
    distance.forget();
    select(handle.path, { reveal: true });
  },
  target(aim) {
    const handle = held?.landing ? null : handleAt(raw(aim));
    return { at: handle?.at ?? raw(aim), to: handle ? "point" : "" };
  },
  preview: () => (held?.landing ? held.movable.outline(held.landing.offset) : []),
  highlight(at) {
    if (distance.typing && !held) return distance.outline;
    const movable = held?.movable ?? (at && !handleAt(at) ? movableAt(at) : null);
    return movable?.outline([0, 0]) ?? [];
  },
  readout() {
    if (!held?.landing) return "";
    const [{ movable }, { offset }] = [held, held.landing];
    const { way, amount } = movable.distance(offset);
    return [`${way || "by"} ${amount} mm`, movable.position(offset)].filter(Boolean).join(" · ");
  },
  key({ key }) {
    if (beginsNumber(key) && distance.expected && distance.focus()) return "typed";
    if (key.toUpperCase() === "M" && distance.focus()) return "used";
    if (beginsValue(key) || (key === "F2" && section.selected)) {
      select(section.selected, { reveal: true, focus: true });
      return key === "F2" ? "used" : "typed";
    }
    if ((key !== "Delete" && key !== "Backspace") || !section.selected || held) return null;
    change({ do: "erase", path: section.selected });
    select(null);
    return "used";
  },
  step(direction) {
    return direction < 0 && Boolean(held?.landing || held?.byKeys) && Boolean(this.cancel?.());
  },
  cancel() {
    const was = Boolean(held);
    picked = null;
    release();
    distance.forget();
    return was;
  },
};

distance.released = release;
svg.addEventListener("blur", () => {
  // Switching to another window, to look up a value, does not end the typing.
  if (!document.hasFocus()) return;
  picked = null;
  emit("gesture");
});
