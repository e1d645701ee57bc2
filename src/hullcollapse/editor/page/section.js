// The section as the server last sent it, the selected row, and the queue of changes.

import { samePath } from "./dom.js";
import { expireRefusals, notify } from "./notices.js";
import { ask, refusal } from "./server.js";

/** @typedef {"sent" | "state" | "begun" | "select" | "outcome" | "messages" | "freshness" | "table" | "gesture"} EventName */

const events = new EventTarget();
/** @type {Set<Change>} */
const waiting = new Set();
/** @type {Element[]} */
const lastChangeNotices = [];
let queue = Promise.resolve();

export const section = {
  /** @type {Layout} */
  layout: await ask("layout"),
  /** @type {State} */
  state: await ask("state"),
  /** @type {Path | null} */
  selected: null,
  /** The name of the table that is shown. */
  table: "panels",
  /** The number of unanswered requests that may change the section. */
  pending: 0,
};

/** @param {EventName} topic @param {(detail: any) => unknown} listener */
export function on(topic, listener) {
  events.addEventListener(topic, (event) => listener(/** @type {CustomEvent} */ (event).detail));
}

/** @param {EventName} topic @param {unknown} [detail] */
export function emit(topic, detail) {
  events.dispatchEvent(new CustomEvent(topic, { detail }));
}

/** @typedef {{reveal?: boolean, focus?: boolean, sheet?: string, column?: string}} Selecting */

/** Select a row. With `reveal`, the tables scroll to it. @param {Path | null} path @param {Selecting} how */
export function select(path, how = {}) {
  if (samePath(path, section.selected) && !how.reveal) return;
  section.selected = path;
  emit("select", how);
}

/** The new number of a row after another row has moved. @param {number} row @param {number[]} moved */
export function afterMove(row, [from, to]) {
  if (row === from) return to;
  if (from < row && row <= to) return row - 1;
  if (to <= row && row < from) return row + 1;
  return row;
}

/** @param {State} state @param {string} [table] The table that was changed. */
export function show(state, table) {
  const stepped = state.revision !== section.state.revision;
  section.state = state;
  for (const queued of waiting) {
    if (state.moved && queued.sheet === table && queued.row !== undefined) {
      queued.row = afterMove(queued.row, state.moved);
    }
  }
  // What was said about the last step is out of date after the next.
  if (stepped) expireRefusals();
  if (stepped || state.notices.length) for (const notice of lastChangeNotices.splice(0)) notice.remove();
  lastChangeNotices.push(...state.notices.map((text) => notify(text)));
  emit("state", table);
  if (state.select) select(state.select, { reveal: true });
}

/** Queue a request, which uses the revision that the previous request returned. It throws a Refusal.
 * @param {string} path @param {(revision: number) => object} body @param {string} [table] */
export function request(path, body, table) {
  section.pending++;
  emit("sent");
  const done = queue.then(async () => {
    let state = null;
    try {
      state = await ask(path, body(section.state.revision));
    } catch (error) {
      if (!refusal(error).outdated) throw error;
      state = await ask("state");
      refusal(error).message =
        "The section was changed in another window, so your last action was not applied. This page is now up to date.";
      throw error;
    } finally {
      section.pending--;
      show(state ?? { ...section.state, notices: [], select: null, moved: null }, table);
    }
  });
  queue = done.catch(() => {});
  return done;
}

/** Show any refusal to the user, and return whether the work succeeded. @param {Promise<unknown>} work */
export async function showRefusal(work) {
  try {
    await work;
    return true;
  } catch (error) {
    notify(refusal(error).message, true);
    return false;
  }
}

/** Send a change to the server. @param {Change} edit */
export function change(edit) {
  waiting.add(edit);
  const body = (/** @type {number} */ revision) => {
    waiting.delete(edit);
    return { revision, change: edit };
  };
  return showRefusal(request("change", body, edit.sheet));
}

/** Undo (-1) or redo (1). @param {1 | -1} direction */
export const step = (direction) => showRefusal(request("step", () => ({ direction })));

export const settled = () => queue;
