// Small helps with the page and with paths. Text goes in as text, never as HTML.

import { add, set } from "../../report/page/templates/chart.js";

export { add, set };

/** @template {Element} Kind @param {string} id @param {new () => Kind} kind */
export function found(id, kind) {
  const node = document.getElementById(id);
  if (!(node instanceof kind)) throw new Error(`The page has no ${id}.`);
  return node;
}

/** @param {string} id */
export const byId = (id) => found(id, HTMLElement);

/** @param {string} id */
export const field = (id) => found(id, HTMLInputElement);

/** @param {Element} parent @param {string} text @param {() => unknown} action */
export function button(parent, text, action) {
  const node = /** @type {HTMLButtonElement} */ (add(parent, "button", { type: "button" }, text));
  node.onclick = () => action();
  return node;
}

/** @param {Path} path @param {Path} start */
export const within = (path, start) => start.every((key, i) => path[i] === key);

/** @param {Path | null | undefined} one @param {Path | null | undefined} other */
export const samePath = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/** @param {KeyboardEvent} event */
export const commanding = (event) => (event.ctrlKey || event.metaKey) && !event.altKey;
