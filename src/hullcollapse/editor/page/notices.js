// What the user is told beside the results: passing notices, and banners that stay while they hold.

import { add, button, byId } from "./dom.js";

const BRIEF = 60;

/** A refusal, and a notice with much to read, stay until they are closed or the next comes.
 * @param {string} text */
export function notify(text, refusal = false) {
  for (const old of byId("notices").querySelectorAll(".refusal")) old.remove();
  const notice = add(byId("notices"), "div", { class: refusal ? "refusal" : "", role: refusal ? "alert" : "status" });
  add(notice, "span", {}, text);
  button(notice, "×", () => notice.remove()).ariaLabel = "Close";
  if (!refusal && text.length < BRIEF) setTimeout(() => notice.remove(), 4000);
  return notice;
}

/** With no text, it is taken down.
 * @param {string} name @param {string} text @param {Record<string, () => unknown>} actions */
export function banner(name, text, actions = {}) {
  const old = document.getElementById(`banner-${name}`);
  if (old?.firstChild?.textContent === text) return;
  old?.remove();
  if (!text) return;
  const node = add(byId("banners"), "div", { id: `banner-${name}`, role: "alert" });
  add(node, "span", {}, text);
  for (const [label, action] of Object.entries(actions)) button(node, label, action);
}
