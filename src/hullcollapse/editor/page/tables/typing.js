// Keyboard and clipboard input in a table, which works as in a spreadsheet.

import { ctrlHeld } from "../dom.js";
import { notify } from "../notices.js";
import { previewChange } from "../outcome.js";
import { change, section } from "../section.js";
import { ask } from "../server.js";
import { address } from "./contents.js";
import { cursor } from "./cursor.js";
import { entry } from "./entry.js";

// The pause in typing, in ms, after which the result of the typed text is previewed.
const PAUSE = 150;
const [PAGE, FAR] = [10, 1e9];
/** @type {Record<string, [down: number, across: number]>} */
const MOVES = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [0, -FAR],
  End: [0, FAR],
};
const { input } = entry;
let [timer, copied] = [0, ""];
/** The column in which the user began to press Tab. Enter returns to that column in the next row.
 * @type {{column: number, fresh: boolean} | null} */
let run = null;

/** @returns {Change} */
function typed() {
  const { row, column } = cursor.address;
  return { do: "cell", sheet: cursor.sheet.name, row, column: column.key, text: input.value };
}

/** @param {"typed" | "opened"} mode */
function begin(mode) {
  if (!cursor.address.open) cursor.go({ ...cursor.at, column: 1 });
  const { column } = cursor.address;
  if (mode === "opened") input.value = cursor.cell.text;
  cursor.go(cursor.at);
  entry.begin(mode, column.choices.length ? column.choices : (section.state.choices[column.key] ?? []));
  input.focus();
}

function tryLater() {
  clearTimeout(timer);
  timer = setTimeout(() => {
    if (entry.mode) previewChange(typed());
  }, PAUSE);
}

function cancel() {
  clearTimeout(timer);
  entry.end();
  previewChange(null);
}

/** Accept the typed text, if there is any. */
export function enter() {
  if (entry.mode && input.value !== cursor.cell.text) {
    change(typed());
    cursor.showTyped(input.value);
  }
  cancel();
}

/** @param {string} text */
function paste(text, copiedHere = text === copied) {
  const { top, bottom, first, last } = cursor.range;
  const { row, column } = address(cursor.sheet, { row: top, column: first });
  const size = cursor.sheet.single ? [1, bottom - top + 1] : [bottom - top + 1, last - first + 1];
  change({ do: "paste", sheet: cursor.sheet.name, row, column: column.key, text, size, copied_here: copiedHere });
}

function clear() {
  const { first, last } = cursor.range;
  if (!cursor.sheet.single || (first <= 1 && last >= 1)) paste("");
}

export function deleteRows() {
  const { top, bottom } = cursor.range;
  enter();
  change({ do: "delete", sheet: cursor.sheet.name, row: top, last: bottom });
  cursor.go({ ...cursor.at, row: top });
}

export function insertRow() {
  enter();
  change({ do: "insert", sheet: cursor.sheet.name, row: cursor.at.row });
}

/** @param {number} down @param {number} across */
function move(down, across, extend = false) {
  enter();
  const from = extend ? cursor.to : cursor.at;
  const place = { row: from.row + down, column: from.column + across };
  cursor.go(extend ? cursor.at : place, place);
  cursor.syncSelection();
}

/** Move to the next or previous cell, and return whether the focus stays in the table. @param {number} direction */
function tab(direction) {
  const { single, columns } = cursor.sheet;
  const next = (single ? cursor.at.row : cursor.at.column) + direction;
  run ??= { column: cursor.at.column, fresh: !cursor.address.path };
  if (next < 0 || next >= columns.length) return false;
  move(single ? direction : 0, single ? 0 : direction);
  return true;
}

/** @param {number} direction */
function nextRow(direction) {
  const finished =
    cursor.sheet.name === "loose" && entry.mode && ["thickness", "profile"].includes(cursor.address.column.key);
  enter();
  // A finished line leaves its table, and the next takes its place.
  if (finished) return;
  // A new row moves to the rows of its panel, so continue in the empty row at the end of the table.
  move(run?.fresh && !cursor.sheet.single ? FAR : direction, run ? run.column - cursor.at.column : 0);
  run = null;
}

/** Handle a key, and return whether it was used. @param {KeyboardEvent} event */
function pressed(event) {
  const { key, shiftKey } = event;
  const [direction, far] = [MOVES[key], ctrlHeld(event) ? FAR : 1];
  if (key === "Tab") return tab(shiftKey ? -1 : 1);
  if (key === "Enter" && ctrlHeld(event)) insertRow();
  else if (key === "Enter" && (entry.mode || run)) nextRow(shiftKey ? -1 : 1);
  else if ((key === "Enter" || key === "F2") && !entry.mode) begin("opened");
  else if (key === "Escape") cancel();
  else if (key === "z" && ctrlHeld(event) && entry.mode) {
    // The browser would leave an empty field, which would then clear the cell. The last change stays.
    event.stopPropagation();
    cancel();
  } else if (entry.mode && direction && Math.abs(direction[0]) === 1 && entry.move(direction[0])) tryLater();
  else if (entry.mode && (!direction || (direction[1] && entry.mode === "opened"))) return false;
  else if (direction) {
    run = null;
    move(direction[0] * far, direction[1] * far, shiftKey);
  } else if (key === "Delete" && ctrlHeld(event)) deleteRows();
  else if (key === "Delete" || key === "Backspace") clear();
  else if (key === "a" && ctrlHeld(event)) cursor.go({ row: 0, column: 0 }, { row: FAR, column: FAR }, false);
  else return false;
  return true;
}

/** @param {ClipboardEvent} event */
function copy(event) {
  if (entry.mode) return;
  const { top, bottom, first, last } = cursor.range;
  const quoted = (/** @type {string} */ text) => {
    // The apostrophe stops a spreadsheet from reading the text as a formula.
    const safe = /^[=+@-]/.test(text) && !/^[-+\d\s.,;e]+$/.test(text) ? `'${text}` : text;
    return /["\t\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  const rows = cursor.cells.slice(top, bottom + 1).map((row) => row.slice(first, last + 1));
  copied = rows.map((row) => row.map((cell) => quoted(cell.text)).join("\t")).join("\n");
  event.clipboardData?.setData("text/plain", copied);
  event.preventDefault();
  if (event.type === "cut") clear();
}

input.onkeydown = (event) => {
  if (!event.isComposing && pressed(event)) event.preventDefault();
};
input.oninput = () => {
  begin("typed");
  tryLater();
};
input.oncopy = input.oncut = copy;
input.onpaste = (event) => {
  if (entry.mode) return;
  event.preventDefault();
  const text = event.clipboardData?.getData("text/plain").replaceAll("\r\n", "\n");
  if (text) paste(text);
  else notify("The clipboard contains no text.", true);
};
// Switching to another window does not accept the typed text.
input.onblur = () => {
  if (document.hasFocus()) enter();
};
addEventListener("pagehide", () => {
  if (entry.mode) ask("change", { revision: section.state.revision, change: typed() }, true).catch(() => {});
});
entry.onChoice(enter);
cursor.opening = () => begin("opened");
cursor.leaving = () => {
  run = null;
  enter();
};
