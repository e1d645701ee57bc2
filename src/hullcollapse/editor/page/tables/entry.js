// The input field over the current cell. It keeps the table's focus, so that typing, input methods and the clipboard
// work without a click. It is outside the grid, because the grid may be redrawn during typing.

import { add, byId, field } from "../dom.js";

const [input, list] = [field("entry"), byId("choices")];
/** @type {string[]} */
let offered = [];
let chosen = -1;

export const entry = {
  input,
  /** The arrow keys leave the cell in "typed" mode, and move within its text in "opened" mode.
   * @type {null | "typed" | "opened"} */
  mode: null,

  /** @param {DOMRect} box */
  place(box) {
    const [left, top] = [`${box.left}px`, `${box.top}px`];
    Object.assign(input.style, { left, top, minWidth: `${box.width}px`, height: `${box.height}px` });
    Object.assign(list.style, { left, bottom: `${innerHeight - box.top}px`, minWidth: `${box.width}px` });
  },

  /** @param {"typed" | "opened"} mode @param {string[]} choices */
  begin(mode, choices) {
    const typed = mode === "typed" || this.mode ? input.value.toLowerCase() : "";
    this.mode ??= mode;
    input.className = "editing";
    offered = choices.filter((choice) => choice.toLowerCase().includes(typed));
    this.choose(-1);
  },

  end() {
    [this.mode, input.value, input.className, offered] = [null, "", "", []];
    this.choose(-1);
  },

  /** @param {number} index */
  choose(index) {
    chosen = index;
    list.hidden = !offered.length;
    list.replaceChildren();
    offered.forEach((text, i) => {
      add(list, "li", { role: "option", id: `choice-${i}`, "aria-selected": i === chosen }, text);
    });
    input.ariaExpanded = String(!list.hidden);
    input.setAttribute("aria-activedescendant", chosen < 0 ? "" : `choice-${chosen}`);
    if (chosen < 0) return;
    input.value = offered[chosen];
    list.children[chosen].scrollIntoView({ block: "nearest" });
  },

  /** Move in the list of choices, and return whether there is a list. @param {number} by */
  move(by) {
    if (offered.length) this.choose((Math.max(chosen, by < 0 ? 0 : -1) + by + offered.length) % offered.length);
    return offered.length > 0;
  },

  /** @param {() => void} taken */
  onChoice(taken) {
    list.onmousedown = (event) => {
      event.preventDefault();
      const index = [...list.children].indexOf(/** @type {Element} */ (event.target));
      if (index < 0) return;
      this.choose(index);
      taken();
    };
  },
};
