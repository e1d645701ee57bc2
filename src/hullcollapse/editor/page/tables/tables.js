// How the tables follow the tabs, the section and the selection.

import { byId, elementOf } from "../dom.js";
import { afterMove, on, section } from "../section.js";
import { placeOf } from "./contents.js";
import { cursor } from "./cursor.js";
import { entry } from "./entry.js";
import { tabBar } from "./tabs.js";
import { deleteRows, enter, insertRow } from "./typing.js";

/** @import { Selecting } from "../section.js" */

export { enter };

/** The column that is selected when the user goes to a row of these tables. @type {Record<string, string>} */
const USUAL = { panels: "thickness", strakes: "thickness", stiffeners: "profile", points: "y", loose: "thickness" };
const { sheets } = section.layout;
tabBar.chosen = (sheet) => {
  open(sheet);
  focusTable();
};

export function focusTable() {
  entry.input.focus({ preventScroll: true });
}

/** @param {Sheet} sheet */
function open(sheet) {
  enter();
  cursor.show(sheet);
  // Stay on the same panel in the new table.
  const panel = section.selected?.[0] === "panels" ? section.selected[1] : null;
  const ofPanel = (/** @type {Path | undefined} */ path) => path?.[0] === "panels" && path[1] === panel;
  const row = section.state.rows[sheet.name].findIndex(({ path }) => ofPanel(path));
  if (row >= 0 && !ofPanel(cursor.address.path)) cursor.go({ ...cursor.at, row });
  cursor.syncSelection();
}

function showFirst() {
  const name = ["loose", "elements"].find((table) => section.state.rows[table].length) ?? "panels";
  cursor.show(sheets.find((sheet) => sheet.name === name) ?? sheets[0]);
}

function showTabs() {
  tabBar.show();
  for (const id of ["insert-row", "delete-rows"]) elementOf(id, HTMLButtonElement).disabled = cursor.sheet.single;
}

/** @param {Selecting} how */
function reveal(how) {
  const path = section.selected;
  if (!how.reveal || !path) return;
  enter();
  for (const sheet of sheets.filter(({ name }) => !how.sheet || name === how.sheet)) {
    const place = placeOf(sheet, path, how.column ?? USUAL[sheet.name]);
    if (!place) continue;
    cursor.show(sheet);
    cursor.go(place);
    if (how.focus) focusTable();
    return;
  }
}

/** @param {KeyboardEvent} event @param {number | undefined} direction */
function nextTab(event, direction) {
  if (!direction) return;
  event.preventDefault();
  const shown = tabBar.offered;
  open(shown[(shown.indexOf(cursor.sheet) + direction + shown.length) % shown.length]);
  if (event.target !== entry.input) tabBar.focus();
}

byId("tabs").onkeydown = (event) => nextTab(event, { ArrowLeft: -1, ArrowRight: 1 }[event.key]);
byId("grid").addEventListener(
  "keydown",
  (event) => {
    if (!event.altKey) return;
    nextTab(event, { PageUp: -1, PageDown: 1 }[event.key]);
    if (event.defaultPrevented) event.stopPropagation();
  },
  true,
);
// Return the focus to the input field, because Tabulator takes it and selects the clicked cell's text.
byId("grid").addEventListener("focusin", focusTable);
byId("grid").addEventListener("click", (event) => {
  if (event.target === entry.input) return;
  entry.input.blur();
  focusTable();
});
byId("grid").addEventListener(
  "scroll",
  () => {
    if (entry.mode) cursor.go(cursor.at, cursor.to, false);
  },
  true,
);
for (const [id, action] of Object.entries({ "insert-row": insertRow, "delete-rows": deleteRows })) {
  byId(id).onclick = () => {
    action();
    focusTable();
  };
}

// Keep the current cell in view when a notice takes room from the table.
new ResizeObserver(() => {
  if (document.activeElement === entry.input) cursor.go(cursor.at, cursor.to);
}).observe(byId("grid"));

on("state", (table) => {
  const { moved } = section.state;
  const follows = moved && table === cursor.sheet.name;
  if (follows) cursor.at = cursor.to = { ...cursor.at, row: afterMove(cursor.at.row, moved) };
  cursor.refill(Boolean(follows));
  if (document.activeElement === entry.input) cursor.syncSelection();
  showTabs();
});
on("messages", () => {
  if (!section.pending) cursor.refill();
  showTabs();
});
on("begun", () => {
  showFirst();
  cursor.go({ row: 0, column: 0 });
});
on("table", showTabs);
on("select", reveal);
showFirst();
