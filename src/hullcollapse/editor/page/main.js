// Start the page, and handle the keyboard shortcuts that work everywhere on it.

import { byId, ctrlHeld, elementOf } from "./dom.js";
import { focusDrawing, gestureCanStep, stepInGesture } from "./drawing/drawing.js";
import { save } from "./files.js";
import "./results/messages.js";
import "./results/results.js";
import { on, section, show, step } from "./section.js";
import { enter, focusTable } from "./tables/tables.js";

/** @param {boolean} back */
function nextPart(back) {
  const parts = ["bar", "drawing", "tables", "results"];
  const now = parts.findIndex((id) => byId(id).contains(document.activeElement));
  const focus = [() => byId("new-button").focus(), focusDrawing, focusTable, () => byId("results").focus()];
  focus[(now + (back ? 3 : 1)) % 4]();
}

/** Undo (-1) or redo (1) a step of what is being drawn, or else a change of the section. @param {1 | -1} direction */
function undoOrRedo(direction) {
  if (!stepInGesture(direction)) step(direction);
}

document.addEventListener("keydown", (event) => {
  const key = ctrlHeld(event) ? event.key.toLowerCase() : "";
  const dialogOpen = Boolean(document.querySelector("dialog[open]"));
  if (event.key === "Escape") byId("notices").replaceChildren();
  // In a field that contains typed text, Ctrl+Z undoes the typing, not the last change of the section.
  const { target } = event;
  const typing = target instanceof HTMLInputElement && target.value !== target.defaultValue;
  if (key === "s" && !dialogOpen) {
    enter();
    // Leaving a dimension accepts it.
    if (target instanceof Element && target.closest(".dimension")) focusDrawing();
    if (section.state.open) save(event.shiftKey ? "" : null);
  } else if ((key === "z" || key === "y") && !typing && !dialogOpen) undoOrRedo(key === "y" || event.shiftKey ? 1 : -1);
  else if (event.key === "F6" && !dialogOpen) nextPart(event.shiftKey);
  else if (key !== "s") return;
  event.preventDefault();
});

/** Move the divider. @param {number} height The height of the tables, in pixels. */
function divide(height) {
  const share = Math.min(Math.max((100 * height) / byId("work").clientHeight, 15), 80);
  byId("work").style.setProperty("--tables", `${share}%`);
  byId("divider").ariaValueNow = share.toFixed();
}

const divider = byId("divider");
divider.onpointerdown = (event) => divider.setPointerCapture(event.pointerId);
divider.onpointermove = (event) => {
  if (divider.hasPointerCapture(event.pointerId)) divide(byId("work").getBoundingClientRect().bottom - event.clientY);
};
divider.onkeydown = (event) => {
  const by = { ArrowUp: 30, ArrowDown: -30 }[event.key];
  if (by) divide(byId("tables").clientHeight + by);
};

byId("undo").onclick = () => undoOrRedo(-1);
byId("redo").onclick = () => undoOrRedo(1);
for (const topic of /** @type {const} */ (["state", "gesture"])) {
  on(topic, () => {
    elementOf("undo", HTMLButtonElement).disabled = !section.state.undo && !gestureCanStep(-1);
    elementOf("redo", HTMLButtonElement).disabled = !section.state.redo && !gestureCanStep(1);
  });
}
on("begun", () => setTimeout(section.state.rows.loose.length ? focusTable : focusDrawing));
show(section.state);
document.body.classList.add("ready");
