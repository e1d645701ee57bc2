// Notices, which are temporary, and banners, which stay for as long as they apply.

import { add, button, byId } from "./dom.js";

// A notice with fewer characters than this closes by itself.
const BRIEF = 60;
// The time for which a refusal is shown at least, in ms, because a quick typist has already made the next change.
const READING_TIME = 3000;
const list = byId("notices");
/** When the last refusal appeared, in ms. */
let refused = 0;

/** Show a notice. A refusal stays until it expires or the next notice appears. @param {string} text */
export function notify(text, refusal = false) {
  for (const old of list.querySelectorAll(".refusal")) old.remove();
  const notice = add(list, "div", { class: refusal ? "refusal" : "", role: refusal ? "alert" : "status" });
  const words = add(notice, "span", {}, refusal ? text.charAt(0).toUpperCase() + text.slice(1) : text);
  button(notice, "×", () => notice.remove()).ariaLabel = "Close";
  if (words.scrollHeight > words.clientHeight + 1) {
    const more = button(notice, "Show all", () => {
      more.textContent = notice.classList.toggle("whole") ? "Show less" : "Show all";
    });
    words.after(more);
  }
  if (!refusal && text.length < BRIEF) setTimeout(() => notice.remove(), 4000);
  if (refusal) refused = performance.now();
  list.scrollTop = list.scrollHeight;
  return notice;
}

/** Close any refusal, because the user has gone on to something else. */
export function expireRefusals() {
  for (const old of list.querySelectorAll(".refusal")) {
    setTimeout(() => old.remove(), refused + READING_TIME - performance.now());
  }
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
