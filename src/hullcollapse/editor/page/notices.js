// Notices, which are temporary, and banners, which stay for as long as they apply.

import { add, button, byId } from "./dom.js";

// A notice with fewer characters than this closes by itself.
const BRIEF = 60;

/** Show a notice. A long notice stays until it is closed, and a refusal until it is closed or the next notice appears.
 * @param {string} text */
export function notify(text, refusal = false) {
  for (const old of byId("notices").querySelectorAll(".refusal")) old.remove();
  const notice = add(byId("notices"), "div", { class: refusal ? "refusal" : "", role: refusal ? "alert" : "status" });
  add(notice, "span", {}, text);
  button(notice, "×", () => notice.remove()).ariaLabel = "Close";
  if (!refusal && text.length < BRIEF) setTimeout(() => notice.remove(), 4000);
  return notice;
}

/** Show the named banner, or remove it if the text is empty.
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
