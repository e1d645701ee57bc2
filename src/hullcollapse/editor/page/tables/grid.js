// A wrapper of Tabulator, which lays out and scrolls the cells, and lets the mouse select a range.

import { add } from "../dom.js";
import { TabulatorFull as Tabulator } from "../vendor/tabulator/tabulator_esm.min.js";

/** @import { Cell, Heading, Place } from "./contents.js" */
/** @import { CellComponent, ColumnDefinition } from "tabulator-tables" */

/** @param {CellComponent} component */
function formatter(component) {
  /** @type {Cell} */
  const cell = JSON.parse(component.getValue());
  const level = cell.messages?.some((message) => message.level === "error") ? "error" : cell.messages ? "warning" : "";
  const node = document.createElement("div");
  node.className = [cell.style, level, cell.text ? "" : "hint"].filter(Boolean).join(" ");
  node.textContent = cell.text || cell.hint || "";
  node.title = cell.messages?.map((message) => message.text).join("\n") ?? "";
  component.getElement().tabIndex = -1;
  return node;
}

/** @param {Heading} heading @param {number} index @returns {ColumnDefinition} */
function definition(heading, index) {
  const title = document.createElement("span");
  title.append(heading.title);
  title.title = heading.help;
  add(title, "small", {}, heading.unit);
  const hozAlign = heading.numeric ? "right" : "left";
  return {
    title: heading.title,
    titleFormatter: () => title,
    field: `c${index}`,
    width: heading.width,
    hozAlign,
    formatter,
  };
}

/** @param {CellComponent} cell @returns {Place} */
const placeOf = (cell) => ({ row: Number(cell.getData().id), column: Number(cell.getField()?.slice(1) ?? 0) });

export class Grid {
  /** @type {Record<string, string | number>[]} */
  #rows = [];
  #work;

  /** `picked` is called with the corners of a range that the mouse selects, and `opened` on a double click.
   * @param {HTMLElement} box @param {Heading[]} headings
   * @param {(from: Place, to: Place) => void} picked @param {() => void} opened */
  constructor(box, headings, picked, opened) {
    this.box = box;
    const numbers = { field: "number", width: 40, minWidth: 40, frozen: true, resizable: false, hozAlign: "center" };
    const options = {
      columns: headings.map(definition),
      columnDefaults: { headerSort: false, resizable: "header" },
      rowHeader: { ...numbers, headerSort: false },
      data: [],
      height: "100%",
      rowHeight: 24,
      keybindings: false,
      selectableRange: 1,
      selectableRangeRows: true,
      selectableRangeAutoFocus: false,
    };
    this.table = new Tabulator(box, /** @type {any} */ (options));
    this.#work = new Promise((resolve) => this.table.on("tableBuilt", () => resolve(null)));
    /** @type {Place | null} */
    let start = null;
    let whole = false;
    this.table.on("cellMouseDown", (event, cell) => {
      whole = cell.getField() === "number";
      const place = { ...placeOf(cell), ...(whole && { column: 0 }) };
      start = event instanceof MouseEvent && event.shiftKey && this.from ? this.from : place;
      picked(start, whole ? { ...place, column: headings.length - 1 } : place);
    });
    this.table.on("cellMouseMove", (event, cell) => {
      if (!start || !(event instanceof MouseEvent) || event.buttons !== 1) start = null;
      else picked(start, { ...placeOf(cell), column: whole ? headings.length - 1 : placeOf(cell).column || 0 });
    });
    this.table.on("cellDblClick", opened);
  }

  /** Where the selection starts. @type {Place | null} */
  from = null;

  /** Queue the work, because Tabulator changes its data asynchronously. @param {() => unknown} work */
  #then(work) {
    this.#work = this.#work.then(work).catch(reportError);
  }

  /** Show the cells. Only the rows that changed are redrawn. @param {Cell[][]} cells */
  fill(cells) {
    const rows = cells.map((row, id) => ({
      id,
      number: id + 1,
      ...Object.fromEntries(row.map((cell, i) => [`c${i}`, JSON.stringify(cell)])),
    }));
    this.#then(async () => {
      const [old, holder] = [this.#rows, this.holder];
      this.#rows = rows;
      if (rows.length === old.length) {
        const changed = rows.filter((row, i) => JSON.stringify(row) !== JSON.stringify(old[i]));
        if (changed.length) await this.table.updateData(changed.map((row) => ({ ...row })));
        return;
      }
      const { scrollTop, scrollLeft } = holder;
      await this.table.replaceData(rows.map((row) => ({ ...row })));
      holder.scrollTo(scrollLeft, scrollTop);
    });
  }

  get holder() {
    return /** @type {HTMLElement} */ (this.box.querySelector(".tabulator-tableholder"));
  }

  /** @param {Place} place */
  #cell(place) {
    const row = this.table.getRow(Math.min(place.row, this.#rows.length - 1));
    return row.getCell(`c${place.column}`);
  }

  /** Select a range. `shown` is called with the position of its first cell on the screen.
   * @param {Place} from @param {Place} to @param {boolean} scroll @param {(box: DOMRect) => void} shown */
  mark(from, to, scroll, shown) {
    this.from = from;
    this.#then(async () => {
      if (scroll) await this.#scrollTo(to);
      this.table.getRanges()[0]?.setBounds(this.#cell(from), this.#cell(to));
      shown(this.#cell(from).getElement().getBoundingClientRect());
    });
  }

  /** @param {Place} place */
  async #scrollTo(place) {
    const row = this.table.getRow(Math.min(place.row, this.#rows.length - 1));
    if (!row.getElement().isConnected) await row.scrollTo("center", false);
    this.#cell(place).getElement().scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  remove() {
    this.box.hidden = true;
    this.#then(() => {
      this.table.destroy();
      this.box.remove();
    });
  }
}
