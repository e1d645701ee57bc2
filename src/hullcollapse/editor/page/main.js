// Start the page, and handle the keyboard shortcuts that work everywhere on it.

import { byId, ctrlHeld, elementOf } from "./dom.js";
import { focusDrawing } from "./drawing/drawing.js";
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

document.addEventListener("keydown", (event) => {
  const key = ctrlHeld(event) ? event.key.toLowerCase() : "";
  const dialogOpen = Boolean(document.querySelector("dialog[open]"));
  if (event.key === "Escape") byId("notices").replaceChildren();
  // In a field that contains text, Ctrl+Z undoes the typing, not the last change of the section.
  const typing = event.target instanceof HTMLInputElement && event.target.value !== "";
  if (key === "s" && !dialogOpen) {
    enter();
    if (section.state.open) save(event.shiftKey ? "" : null);
  } else if ((key === "z" || key === "y") && !typing && !dialogOpen) step(key === "y" || event.shiftKey ? 1 : -1);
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

byId("undo").onclick = () => step(-1);
byId("redo").onclick = () => step(1);
on("state", () => {
  elementOf("undo", HTMLButtonElement).disabled = !section.state.undo;
  elementOf("redo", HTMLButtonElement).disabled = !section.state.redo;
});
on("begun", () => setTimeout(section.state.rows.loose.length ? focusTable : focusDrawing));
show(section.state);
document.body.classList.add("ready");
