// The contents of a table: its rows, followed by an empty row to type in. Tables such as Ship instead show one key in
// each row.

import { samePath } from "../dom.js";
import { outcome } from "../outcome.js";
import { section } from "../section.js";

/** @typedef {{row: number, column: number}} Place */
/** @typedef {{text: string, hint?: string, style?: string, messages?: Message[]}} Cell */
/** @typedef {{title: string, unit: string, help: string, width: number, numeric?: boolean}} Heading */

/** @type {Record<string, number>} */
const WIDE = {
  openings: 110,
  y: 84,
  z: 84,
  side: 84,
  material: 100,
  box: 240,
  polygon: 300,
  name: 170,
  panel: 170,
  profile: 170,
  frame: 170,
  alloy: 100,
  source: 220,
  note: 220,
  kind: 120,
  condition: 100,
  quantity: 170,
};

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** The width of a column, in pixels, which fits its whole heading and unit. @param {Column} column */
function width(column) {
  const usual = column.kind === "scalar" ? 64 : 150;
  const { fontSize, fontFamily } = getComputedStyle(document.body);
  ruler.font = `600 ${fontSize} ${fontFamily}`;
  return Math.ceil(Math.max(WIDE[column.key] ?? usual, ruler.measureText(`${column.key} ${column.unit}`).width + 14));
}

/** @param {Sheet} sheet @returns {Heading[]} */
export function headings(sheet) {
  if (!sheet.single) {
    return sheet.columns
      .map((column) => (column.key.endsWith(`_${column.unit}`) ? { ...column, unit: "" } : column))
      .map((column) => ({ ...column, title: column.key, width: width(column) }));
  }
  const widths = { key: 220, value: 200, unit: 50, meaning: 500 };
  return Object.entries(widths).map(([title, width]) => ({ title, width, unit: "", help: "" }));
}

/** @param {Column} column */
export const helpOf = (column) => column.help.replaceAll("`", "");

/** The row and column of the data that a grid cell shows, and whether the cell is editable.
 * @param {Sheet} sheet @param {Place} place */
export function address(sheet, place) {
  const row = sheet.single ? 0 : place.row;
  const column = sheet.columns[sheet.single ? place.row : place.column];
  return { row, column, path: section.state.rows[sheet.name][row]?.path, open: !sheet.single || place.column === 1 };
}

/** @param {Sheet} sheet @param {Path} path @param {string | undefined} key @returns {Place | null} */
export function placeOf(sheet, path, key) {
  const row = section.state.rows[sheet.name].findIndex((candidate) => samePath(candidate.path, path));
  const column = sheet.columns.findIndex((candidate) => candidate.key === key);
  if (row < 0) return null;
  return sheet.single ? { row: Math.max(column, 0), column: 1 } : { row, column };
}

/** @param {Sheet} sheet @param {number} minimum The minimum number of rows, if rows can be added. @returns {Cell[][]} */
export function cellsOf(sheet, minimum) {
  /** @type {Map<string, Message[]>} */
  const marks = new Map();
  for (const message of outcome.messages.filter(({ level }) => level !== "note")) {
    for (const cell of message.cells.filter((candidate) => candidate.sheet === sheet.name)) {
      const key = JSON.stringify([cell.path, cell.column]);
      marks.set(key, [...(marks.get(key) ?? []), message]);
    }
  }
  /** @type {Cell[][]} */
  const rows = section.state.rows[sheet.name].map((row) =>
    sheet.columns.map((column, i) => ({
      text: row.cells[i],
      hint: row.hints?.[column.key] ?? column.default,
      messages: marks.size ? marks.get(JSON.stringify([row.path, column.key])) : undefined,
    })),
  );
  if (sheet.single) {
    const fixed = (/** @type {string} */ text) => ({ text, style: "fixed" });
    return sheet.columns.map((column, i) => [fixed(column.key), rows[0][i], fixed(column.unit), fixed(helpOf(column))]);
  }
  if (sheet.name === "loose" && rows.length) return rows;
  do rows.push(sheet.columns.map((_, i) => ({ text: "", hint: i ? "" : "new row" })));
  while (rows.length < minimum);
  return rows;
}
