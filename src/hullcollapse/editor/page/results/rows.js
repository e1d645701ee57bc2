// Fill the tables and lists of the results.

import { add, button, byId } from "../dom.js";

/** @type {Record<string, string>} */
const filled = {};

/** Empty an element to fill it again, unless its content is the same. It then keeps its focus and its scrolling.
 * @param {string} id @param {unknown} content @param {(parent: HTMLElement) => void} draw */
export function refill(id, content, draw) {
  const text = JSON.stringify(content);
  if (filled[id] === text) return;
  filled[id] = text;
  byId(id).replaceChildren();
  draw(byId(id));
}

/** @param {string} id @param {string[][]} rows */
export function fillTable(id, rows) {
  refill(id, rows, (body) => {
    for (const row of rows) {
      const line = add(body, "tr");
      for (const cell of row) add(line, "td", {}, cell);
    }
  });
}

/** A row that has a target calls `goTo` when it is clicked.
 * @param {string} id @param {CheckRow[]} rows @param {(target: CheckTarget) => void} [goTo] */
export function fillChecks(id, rows = [], goTo = undefined) {
  refill(id, rows, (body) => {
    for (const { label, about, outcome, fails, target } of rows) {
      const line = /** @type {HTMLElement} */ (add(body, "tr", { class: fails ? "fail" : "" }));
      const cell = add(line, "td", {}, target && goTo ? "" : label);
      if (target && goTo) {
        // The button's click reaches the row, so the button only adds the keyboard.
        button(cell, label, () => {}).className = "link";
        line.title = target.member ? "Go to this member" : `Show where the section fails in ${target.colouring}`;
        line.onclick = () => goTo(target);
      }
      cell.append(" ");
      add(cell, "small", {}, about);
      add(line, "td", {}, outcome);
    }
  });
}

/** @param {HTMLSelectElement} select @param {[label: string, value: string][]} options @param {string | null} chosen */
export function fillOptions(select, options, chosen) {
  refill(select.id, options, () => select.append(...options.map(([label, value]) => new Option(label, value))));
  select.value = options.some(([, value]) => value === chosen) ? (chosen ?? "") : "";
  select.title = select.selectedOptions[0]?.text ?? "";
}
