// The keys and the clipboard in a table, as in a spreadsheet.

import { commanding } from "../dom.js";
import { notify } from "../notices.js";
import { attempt } from "../outcome.js";
import { change, section } from "../section.js";
import { ask } from "../server.js";
import { address } from "./contents.js";
import { cursor } from "./cursor.js";
import { entry } from "./entry.js";

// In ms: a pause in typing, after which the text is tried.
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
/** Where a run of tabs began, so that Enter goes on below it. @type {{column: number, fresh: boolean} | null} */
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
  timer = setTimeout(() => entry.mode && attempt(typed()), PAUSE);
}

function cancel() {
  clearTimeout(timer);
  entry.end();
  attempt(null);
}

/** Take what has been typed, if anything. */
export function enter() {
  if (entry.mode && input.value !== cursor.cell.text) {
    change(typed());
    cursor.pencil(input.value);
  }
  cancel();
}

/** @param {string} text */
function paste(text, own = text === copied) {
  const { top, bottom, first, last } = cursor.range;
  const { row, column } = address(cursor.sheet, { row: top, column: first });
  const size = cursor.sheet.single ? [1, bottom - top + 1] : [bottom - top + 1, last - first + 1];
  change({ do: "paste", sheet: cursor.sheet.name, row, column: column.key, text, size, own });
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
  cursor.tellSelected();
}

/** Whether it stays in the table. @param {number} way */
function tab(way) {
  const { single, columns } = cursor.sheet;
  const next = (single ? cursor.at.row : cursor.at.column) + way;
  run ??= { column: cursor.at.column, fresh: !cursor.address.path };
  if (next < 0 || next >= columns.length) return false;
  move(single ? way : 0, single ? 0 : way);
  return true;
}

/** @param {number} way */
function nextRow(way) {
  const finished =
    cursor.sheet.name === "loose" && entry.mode && ["thickness", "profile"].includes(cursor.address.column.key);
  enter();
  // A finished line leaves its table, and the next takes its place.
  if (finished) return;
  // A new row goes to its panel's, so the one below it may be another's.
  move(run?.fresh && !cursor.sheet.single ? FAR : way, run ? run.column - cursor.at.column : 0);
  run = null;
}

/** Whether the key was used. @param {KeyboardEvent} event */
function pressed(event) {
  const { key, shiftKey } = event;
  const [way, far] = [MOVES[key], commanding(event) ? FAR : 1];
  if (key === "Tab") return tab(shiftKey ? -1 : 1);
  if (key === "Enter" && commanding(event)) insertRow();
  else if (key === "Enter" && (entry.mode || run)) nextRow(shiftKey ? -1 : 1);
  else if ((key === "Enter" || key === "F2") && !entry.mode) begin("opened");
  else if (key === "Escape") cancel();
  else if (entry.mode && way && Math.abs(way[0]) === 1 && entry.move(way[0])) tryLater();
  else if (entry.mode && (!way || (way[1] && entry.mode === "opened"))) return false;
  else if (way) {
    run = null;
    move(way[0] * far, way[1] * far, shiftKey);
  } else if (key === "Delete" && commanding(event)) deleteRows();
  else if (key === "Delete" || key === "Backspace") clear();
  else if (key === "a" && commanding(event)) cursor.go({ row: 0, column: 0 }, { row: FAR, column: FAR }, false);
  else return false;
  return true;
}

/** @param {ClipboardEvent} event */
function copy(event) {
  if (entry.mode) return;
  const { top, bottom, first, last } = cursor.range;
  const quoted = (/** @type {string} */ text) => {
    // A spreadsheet would take such a name for a formula.
    const own = /^[=+@-]/.test(text) && !/^[-+\d\s.,;e]+$/.test(text) ? `'${text}` : text;
    return /["\t\n]/.test(own) ? `"${own.replaceAll('"', '""')}"` : own;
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
  else notify("The clipboard holds no text.", true);
};
// To look at another window is not to finish the cell.
input.onblur = () => document.hasFocus() && enter();
addEventListener("pagehide", () => {
  if (entry.mode) ask("change", { revision: section.state.revision, change: typed() }, true).catch(() => {});
});
entry.onChoice(enter);
cursor.opening = () => begin("opened");
cursor.leaving = () => {
  run = null;
  enter();
};
