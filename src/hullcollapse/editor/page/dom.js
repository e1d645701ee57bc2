// Helpers for page elements and key paths. Text is always inserted as text, never as HTML.

import { add, set } from "../../report/page/templates/chart.js";

export { add, set };

/** @template {Element} Kind @param {string} id @param {new () => Kind} kind */
export function elementOf(id, kind) {
  const node = document.getElementById(id);
  if (!(node instanceof kind)) throw new Error(`The page has no ${id}.`);
  return node;
}

/** @param {string} id */
export const byId = (id) => elementOf(id, HTMLElement);

/** @param {string} id */
export const field = (id) => elementOf(id, HTMLInputElement);

/** @param {Element} parent @param {string} text @param {() => unknown} action */
export function button(parent, text, action) {
  const node = /** @type {HTMLButtonElement} */ (add(parent, "button", { type: "button" }, text));
  node.onclick = () => action();
  return node;
}

/** Whether the path begins with `start`. @param {Path} path @param {Path} start */
export const startsWith = (path, start) => start.every((key, i) => path[i] === key);

/** @param {Path | null | undefined} path @param {Path | null | undefined} other */
export const samePath = (path, other) => JSON.stringify(path) === JSON.stringify(other);

/** Whether Ctrl, or Command on a Mac, is held without Alt. @param {KeyboardEvent} event */
export const ctrlHeld = (event) => (event.ctrlKey || event.metaKey) && !event.altKey;
