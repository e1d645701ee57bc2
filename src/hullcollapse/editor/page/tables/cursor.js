// The table that is shown, and the selected cells in it.

import { add, byId } from "../dom.js";
import { section, select, tell } from "../section.js";
import { address, cellsOf, headings, helpOf } from "./contents.js";
import { entry } from "./entry.js";
import { Grid } from "./grid.js";

/** @import { Cell, Place } from "./contents.js" */

/** @type {Grid | null} */
let grid = null;
/** @type {Record<string, Place>} */
const left = {};

export const cursor = {
  sheet: section.layout.sheets[0],
  /** The current cell, and the far corner of the selection. */
  at: { row: 0, column: 0 },
  to: { row: 0, column: 0 },
  /** @type {Cell[][]} */
  cells: [],
  /** Called before the mouse moves it, and on a double click. */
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
    if (grid) left[this.sheet.name] = this.at;
    grid?.remove();
    const box = /** @type {HTMLElement} */ (add(byId("grid"), "div"));
    const picked = (/** @type {Place} */ from, /** @type {Place} */ to) => {
      this.leaving();
      this.go(from, to, false);
      this.tellSelected();
    };
    grid = new Grid(box, headings(sheet), picked, () => this.opening());
    this.sheet = sheet;
    this.at = this.to = left[sheet.name] ?? { row: 0, column: Number(sheet.single) };
    section.table = sheet.name;
    this.refill(true);
    tell("table");
  },

  /** While a new row is on its way, the cursor may be in the one after it. */
  refill(scroll = false) {
    const [before, cells] = [this.cells, cellsOf(this.sheet, section.pending ? this.at.row + 1 : 0)];
    if (!scroll && JSON.stringify(before) === JSON.stringify(cells)) return;
    this.cells = cells;
    grid?.fill(this.cells);
    this.go(this.at, this.to, scroll);
  },

  /** Show the text at once, ahead of the server's answer. @param {string} text */
  pencil(text) {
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

  tellSelected() {
    select(this.sheet.single ? null : (this.address.path ?? null));
  },

  describe() {
    const [{ column, row }, message] = [this.address, this.cell.messages?.[0]];
    const name = `${column.key}${column.unit && `, ${column.unit}`}`;
    const form = { numbers: "1; 2; 3", rows: "1, 2; 3, 4", names: "deck; side", named: "a = 1; b = 2", one: "" };
    const help = `${helpOf(column)}${form[column.kind] && `. Type it as ${form[column.kind]}`}`;
    byId("help").className = message?.level ?? "";
    byId("help").replaceChildren();
    add(byId("help"), "b", {}, name);
    byId("help").append(message?.text ?? help);
    byId("help").title = message?.text ?? help;
    entry.input.ariaLabel = `${this.sheet.title}, row ${row + 1}, ${name}: ${this.cell.text || "empty"}`;
  },
};
