// The field "Move by". It shows the distance of a drag, and takes a typed distance with or without one.

import { byId, field, samePath } from "../dom.js";
import { previewChange } from "../outcome.js";
import { change, emit, on, section, step } from "../section.js";
import { movableOf, movablePlating } from "./movable.js";
import { platingAt } from "./picking.js";
import { svg } from "./viewport.js";

/** @import { Movable } from "./movable.js" */

const input = field("distance");
/** What the field moves. @type {Movable | null} */
let subject = null;
/** The offset of the drag that is going on or has just ended. A typed distance goes the same way. @type {Point | null} */
let heading = null;
/** The revision that the drag that has just ended has made, if any. @type {Promise<number | null> | null} */
let dropped = null;
/** Where the selected row was clicked, which says which leg of a panel is meant. @type {{path: Path, at: Point} | null} */
let clicked = null;

function show() {
  const { way, amount } = subject?.distance(heading) ?? { way: "", amount: "" };
  byId("move").hidden = !subject;
  byId("move-label").textContent = [dropped ? "Moved" : "Move", way, "by"].filter(Boolean).join(" ");
  input.placeholder = subject?.form ?? "";
  if (!distance.typing) input.value = input.defaultValue = amount;
}

function followSelection() {
  if (heading || distance.typing) return;
  if (!samePath(clicked?.path, section.selected)) clicked = null;
  const hit = clicked && platingAt(clicked.at, Infinity, Number(clicked.path[1]));
  subject = hit ? movablePlating(hit.plating, hit.panel) : movableOf(section.selected);
  show();
}

export const distance = {
  /** Called when the field ends a drag. */
  released() {},

  get typing() {
    return document.activeElement === input;
  },

  /** Whether a typed number is a distance, because a drag is going on or has just ended. */
  get expected() {
    return Boolean(heading);
  },

  /** The outline of what a typed distance will move. */
  get outline() {
    return this.typing && !heading ? (subject?.outline([0, 0]) ?? []) : [];
  },

  /** Move the focus to the field, and return whether there is anything to move. */
  focus() {
    if (!subject) return false;
    input.focus();
    input.select();
    return true;
  },

  /** @param {Path} path @param {Point} at */
  clickedPlating(path, at) {
    clicked = { path, at };
    this.forget();
  },

  /** @param {Movable} moving @param {Point} offset */
  dragging(moving, offset) {
    [subject, heading, dropped] = [moving, offset, null];
    show();
  },

  /** Make the dragged change. A distance that is typed next replaces it. @param {Change} move */
  drop(move) {
    const [kept, { revision }] = [{ subject, heading }, section.state];
    const done = change(move).then((made) =>
      made && section.state.revision !== revision ? section.state.revision : null,
    );
    ({ subject, heading } = kept);
    dropped = done;
    show();
    done.then((made) => {
      if (made !== null || dropped !== done) return;
      dropped = null;
      show();
    });
  },

  forget() {
    [heading, dropped] = [null, null];
    followSelection();
  },
};

/** @param {boolean} alone */
async function moveAsTyped(alone) {
  const [text, last] = [input.value.trim(), dropped];
  const move = text && text !== (last && input.defaultValue) ? subject?.typed(text, heading, alone) : null;
  const replaces = move && (await last) === section.state.revision && (await step(-1));
  if (move && !(await change(move))) {
    // The text stays, to be corrected.
    if (replaces && (await step(1))) dropped = Promise.resolve(section.state.revision);
    return;
  }
  if (distance.typing) svg.focus();
}

let moving = false;
input.onkeydown = async (event) => {
  if (event.key !== "Enter") return;
  event.stopPropagation();
  if (moving) return;
  moving = true;
  previewChange(null);
  await moveAsTyped(event.altKey);
  moving = false;
};
input.oninput = () => {
  if (!dropped) previewChange(input.value.trim() && subject ? subject.typed(input.value, heading, false) : null);
};
input.onfocus = () => emit("gesture");
input.onblur = () => {
  // Switching to another window does not end the typing.
  if (!document.hasFocus()) return;
  distance.released();
  distance.forget();
  emit("gesture");
};
on("sent", () => {
  if (!distance.typing) distance.forget();
});
on("select", () => {
  if (heading && !samePath(subject?.path, section.selected) && !distance.typing) distance.forget();
  else followSelection();
});
on("state", followSelection);
