// The tabs of the tables. They stay on one line, and those that do not fit are in a list at its end.

import { add, button, byId, set } from "../dom.js";
import { outcome } from "../outcome.js";
import { section } from "../section.js";
import { cursor } from "./cursor.js";

// The room for the list of further tables, in rem.
const LIST_ROOM = 5.8;
const [bar, { sheets }] = [byId("tabs"), section.layout];
const tabs = sheets.map((sheet) => {
  const tab = button(bar, sheet.title, () => tabBar.chosen(sheet));
  add(tab, "i");
  return set(tab, { role: "tab", id: `tab-${sheet.name}` });
});
const list = /** @type {HTMLSelectElement} */ (add(bar, "select", { id: "more-tables", "aria-label": "More tables" }));
/** The widths in pixels. They are measured only when the size changes, because that lays out the page. */
let widths = { bar: Infinity, list: 0, tabs: tabs.map(() => 0) };
let listed = "";

/** The tables that fit: the current one, and then as many as possible in their order. @param {Sheet[]} offered */
function fitting(offered) {
  const width = (/** @type {Sheet} */ sheet) => widths.tabs[sheets.indexOf(sheet)];
  const needed = (/** @type {Sheet[]} */ shown) => shown.reduce((sum, sheet) => sum + width(sheet), 0);
  const shown = [...new Set([cursor.sheet, ...offered.filter(({ name }) => name === "loose"), ...offered])];
  if (needed(shown) < widths.bar) return shown;
  while (shown.length > 1 && needed(shown) + widths.list > widths.bar) shown.pop();
  return shown;
}

export const tabBar = {
  /** Called when the user chooses a table. @type {(sheet: Sheet) => void} */
  chosen() {},

  /** Lines to finish is offered only while it has rows. */
  get offered() {
    return sheets.filter(
      (sheet) => sheet.name !== "loose" || sheet === cursor.sheet || section.state.rows.loose.length,
    );
  },

  focus() {
    tabs[sheets.indexOf(cursor.sheet)].focus();
  },

  show() {
    const marks = new Set(
      outcome.messages.flatMap(({ level, cells }) => cells.map(({ sheet }) => `${level} ${sheet}`)),
    );
    const worst = (/** @type {Sheet[]} */ among) =>
      ["error", "warning"].find((level) => among.some(({ name }) => marks.has(`${level} ${name}`))) ?? "";
    const shown = fitting(this.offered);
    sheets.forEach((sheet, i) => {
      const current = sheet === cursor.sheet;
      set(tabs[i], { "aria-selected": current, tabindex: current ? 0 : -1, "data-level": worst([sheet]) });
      tabs[i].classList.toggle("spare", !shown.includes(sheet));
    });
    const others = this.offered.filter((sheet) => !shown.includes(sheet));
    const titles = others.map((sheet) => sheet.title + (worst([sheet]) && ` (${worst([sheet])})`));
    [list.hidden, list.dataset.level] = [!others.length, worst(others)];
    // Replacing the options would close the list while the user looks at it.
    if (listed === String(titles)) return;
    listed = String(titles);
    list.replaceChildren(new Option("More", ""), ...others.map(({ name }, i) => new Option(titles[i], name)));
  },
};

list.onchange = () => {
  const sheet = sheets.find(({ name }) => name === list.value);
  list.value = "";
  if (sheet) tabBar.chosen(sheet);
};
new ResizeObserver(([{ contentRect }]) => {
  const rem = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
  const measured = tabs.map((tab) => tab.getBoundingClientRect().width);
  widths = { bar: contentRect.width, list: LIST_ROOM * rem, tabs: measured };
  tabBar.show();
}).observe(bar);
