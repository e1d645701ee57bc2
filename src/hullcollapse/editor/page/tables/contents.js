// What a table shows: its rows and an empty one to type in, or for a single row its keys down the page.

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
  material: 80,
  box: 240,
  polygon: 300,
  name: 170,
  panel: 170,
  profile: 170,
  note: 220,
  kind: 120,
  quantity: 170,
};

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** No heading is cut short, least of all its unit. @param {Column} column */
function width(column) {
  const usual = column.kind === "one" ? 64 : 150;
  const { fontSize, fontFamily } = getComputedStyle(document.body);
  ruler.font = `600 ${fontSize} ${fontFamily}`;
  return Math.ceil(Math.max(WIDE[column.key] ?? usual, ruler.measureText(`${column.key} ${column.unit}`).width + 14));
}

/** @param {Sheet} sheet @returns {Heading[]} */
export function headings(sheet) {
  if (!sheet.single) return sheet.columns.map((one) => ({ ...one, title: one.key, width: width(one) }));
  const widths = { key: 220, value: 200, unit: 50, meaning: 500 };
  return Object.entries(widths).map(([title, width]) => ({ title, width, unit: "", help: "" }));
}

/** @param {Column} column */
export const helpOf = (column) => column.help.replaceAll("`", "");

/** The row and column of the section that a place shows, and whether it can be typed in.
 * @param {Sheet} sheet @param {Place} place */
export function address(sheet, place) {
  const row = sheet.single ? 0 : place.row;
  const column = sheet.columns[sheet.single ? place.row : place.column];
  return { row, column, path: section.state.rows[sheet.name][row]?.path, open: !sheet.single || place.column === 1 };
}

/** @param {Sheet} sheet @param {Path} path @param {string | undefined} key @returns {Place | null} */
export function placeOf(sheet, path, key) {
  const row = section.state.rows[sheet.name].findIndex((one) => samePath(one.path, path));
  const column = sheet.columns.findIndex((one) => one.key === key);
  if (row < 0) return null;
  return sheet.single ? { row: Math.max(column, 0), column: 1 } : { row, column };
}

/** @param {Sheet} sheet @param {number} least So many rows, if it can grow. @returns {Cell[][]} */
export function cellsOf(sheet, least) {
  /** @type {Map<string, Message[]>} */
  const marks = new Map();
  for (const message of outcome.messages.filter((one) => one.level !== "note")) {
    for (const cell of message.cells.filter((one) => one.sheet === sheet.name)) {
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
    return sheet.columns.map((one, i) => [fixed(one.key), rows[0][i], fixed(one.unit), fixed(helpOf(one))]);
  }
  if (sheet.name === "loose" && rows.length) return rows;
  do rows.push(sheet.columns.map((_, i) => ({ text: "", hint: i ? "" : "new row" })));
  while (rows.length < least);
  return rows;
}
