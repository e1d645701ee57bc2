// Dialogs and forms.

import { add, button, byId, elementOf } from "./dom.js";
import { refusal } from "./server.js";

/** Ask a question. Return the pressed button's label, or null if cancelled. A `name` adds a file name field.
 * @param {string} title @param {string} text @param {string[]} labels @param {string} [name]
 * @returns {Promise<{label: string, name: string} | null>} */
export function question(title, text, labels, name) {
  const dialog = /** @type {HTMLDialogElement} */ (add(document.body, "dialog", { "aria-label": title }));
  add(dialog, "h2", {}, title);
  add(dialog, "p", {}, text);
  const input = document.createElement("input");
  if (name !== undefined) dialog.append(Object.assign(input, { value: name, ariaLabel: "File name" }));
  const row = add(dialog, "div", { class: "buttons" });
  const [first] = labels.map((label) => button(row, label, () => dialog.close(label)));
  button(row, "Cancel", () => dialog.close());
  first.className = "primary";
  input.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    first.click();
  };
  dialog.showModal();
  input.setSelectionRange(0, input.value.lastIndexOf("."));
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue ? { label: dialog.returnValue, name: input.value } : null);
    };
  });
}

/** Run `work` when a form in a dialog is submitted.
 * @param {string} id @param {(texts: Record<string, string>) => Promise<unknown>} work */
export function form(id, work) {
  const node = elementOf(`${id}-form`, HTMLFormElement);
  node.onsubmit = (event) => {
    event.preventDefault();
    const texts = [...new FormData(node)].filter(([, value]) => typeof value === "string");
    runInDialog(node.closest("dialog")?.id ?? id, () =>
      work(/** @type {Record<string, string>} */ (Object.fromEntries(texts))),
    );
  };
}

/** Close the dialog if the work succeeds, and otherwise show the error in it.
 * @param {string} id @param {() => Promise<unknown>} work */
async function runInDialog(id, work) {
  const dialog = elementOf(id, HTMLDialogElement);
  if (dialog.ariaBusy) return;
  dialog.ariaBusy = "true";
  byId(`${id}-error`).textContent = "";
  try {
    await work();
    dialog.close();
  } catch (error) {
    byId(`${id}-error`).textContent = refusal(error).message;
  } finally {
    dialog.ariaBusy = null;
  }
}

/** @param {string} id */
export function open(id) {
  for (const other of document.querySelectorAll("dialog")) other.close();
  elementOf(id, HTMLDialogElement).showModal();
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.select();
}

for (const node of document.querySelectorAll("[data-opens]")) {
  node.addEventListener("click", () => open(node.getAttribute("data-opens") ?? ""));
}
for (const node of document.querySelectorAll("[data-closes]")) {
  node.addEventListener("click", () => node.closest("dialog")?.close());
}
