// The lists of errors, warnings and notes. A click on a message goes to its cell.

import { add, button, byId } from "../dom.js";
import { outcome } from "../outcome.js";
import { change, on, select } from "../section.js";

const MAX_SHOWN = 50;
let shown = "";

/** @param {Element} list @param {Message} message */
function item(list, message) {
  const [node, cell, path] = [add(list, "li", { class: message.level }), message.cells[0], message.remove];
  const text = `${{ error: "Error: ", warning: "Warning: ", note: "" }[message.level]}${message.text}`;
  if (cell) button(node, text, () => select(cell.path, { ...cell, reveal: true, focus: true })).className = "link";
  else add(node, "span", {}, text);
  if (path) button(node, "Remove this key", () => change({ do: "remove", path }));
}

function list() {
  const { messages } = outcome;
  if (shown === JSON.stringify(messages)) return;
  shown = JSON.stringify(messages);
  const of = (/** @type {string} */ level) => messages.filter((message) => message.level === level);
  for (const [id, group] of Object.entries({ errors: of("error"), warnings: of("warning"), notes: of("note") })) {
    byId(id).replaceChildren();
    for (const message of group.slice(0, MAX_SHOWN)) item(byId(id), message);
    if (group.length > MAX_SHOWN) add(byId(id), "li", {}, `and ${group.length - MAX_SHOWN} more`);
  }
  const counted = (/** @type {string} */ level) => `${of(level).length} ${level}${of(level).length === 1 ? "" : "s"}`;
  byId("note-count").textContent = counted("note");
  byId("note-list").hidden = !of("note").length;
  byId("warning-count").textContent = counted("warning");
  byId("warning-count").hidden = !of("warning").length;
}

byId("warning-count").onclick = () => byId("warnings").scrollIntoView({ block: "nearest", behavior: "smooth" });
on("messages", list);
