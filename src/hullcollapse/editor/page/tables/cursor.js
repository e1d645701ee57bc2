// The table that is shown, and the selected cells in it.

import { add, byId } from "../dom.js";
import { emit, section, select } from "../section.js";
import { address, cellsOf, headings, helpOf } from "./contents.js";
import { entry } from "./entry.js";
import { Grid } from "./grid.js";

/** @import { Cell, Place } from "./contents.js" */

/** @type {Grid | null} */
let grid = null;
/** The current cell of each table when the user left it. @type {Record<string, Place>} */
const lastPlaces = {};

export const cursor = {
  sheet: section.layout.sheets[0],
  /** The current cell, and the far corner of the selection. */
  at: { row: 0, column: 0 },
  to: { row: 0, column: 0 },
  /** @type {Cell[][]} */
  cells: [],
  /** `leaving` is called before the mouse moves the cursor, and `opening` on a double click. */
  leaving() {},
  opening() {},

  get address() {
    return address(this.sheet, this.at);
  },

  get cell() {
    return this.cells[this.at.row][this.at.column];
  },

  get range() {
    const [top, bottom] = [this.at.row, this.to.row].sort((a, b) => a - b);
    const [first, last] = [this.at.column, this.to.column].sort((a, b) => a - b);
    return { top, bottom, first, last };
  },

  /** @param {Sheet} sheet */
  show(sheet) {
    if (grid && sheet === this.sheet) return;
    if (grid) lastPlaces[this.sheet.name] = this.at;
    grid?.remove();
    const box = /** @type {HTMLElement} */ (add(byId("grid"), "div"));
    const picked = (/** @type {Place} */ from, /** @type {Place} */ to) => {
      this.leaving();
      this.go(from, to, false);
      this.syncSelection();
    };
    grid = new Grid(box, headings(sheet), picked, () => this.opening());
    this.sheet = sheet;
    this.at = this.to = lastPlaces[sheet.name] ?? { row: 0, column: Number(sheet.single) };
    section.table = sheet.name;
    this.refill(true);
    emit("table");
  },

  /** Fill the grid again. While the server is adding a row, the cursor may already be in the next row. */
  refill(scroll = false) {
    const [before, cells] = [this.cells, cellsOf(this.sheet, section.pending ? this.at.row + 1 : 0)];
    if (!scroll && JSON.stringify(before) === JSON.stringify(cells)) return;
    this.cells = cells;
    grid?.fill(this.cells);
    this.go(this.at, this.to, scroll);
  },

  /** Show the typed text at once, before the server answers. @param {string} text */
  showTyped(text) {
    this.cell.text = text;
    if (text && !this.sheet.single && this.sheet.name !== "loose" && this.at.row === this.cells.length - 1) {
      this.cells.push(this.sheet.columns.map(() => ({ text: "" })));
    }
    grid?.fill(this.cells);
  },

  /** @param {Place} at @param {Place} to */
  go(at, to = at, scroll = true) {
    const inside = (/** @type {Place} */ { row, column }) => ({
      row: Math.max(0, Math.min(row, this.cells.length - 1)),
      column: Math.max(0, Math.min(column, this.cells[0].length - 1)),
    });
    [this.at, this.to] = [inside(at), inside(to)];
    grid?.mark(this.at, this.to, scroll, (box) => entry.place(box));
    this.describe();
  },

  syncSelection() {
    select(this.sheet.single ? null : (this.address.path ?? null));
  },

  describe() {
    const [{ column, row }, message] = [this.address, this.cell.messages?.[0]];
    const name = `${column.key}${column.unit && `, ${column.unit}`}`;
    const form = { numbers: "1; 2; 3", rows: "1, 2; 3, 4", names: "deck; side", named: "a = 1; b = 2", scalar: "" };
    const help = `${helpOf(column)}${form[column.kind] && `. Type it in the form ${form[column.kind]}`}`;
    byId("help").className = message?.level ?? "";
    byId("help").replaceChildren();
    add(byId("help"), "b", {}, name);
    byId("help").append(message?.text ?? help);
    byId("help").title = message?.text ?? help;
    entry.input.ariaLabel = `${this.sheet.title}, row ${row + 1}, ${name}: ${this.cell.text || "empty"}`;
  },
};
