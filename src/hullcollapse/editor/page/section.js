// The section as the server last told it, the row that is selected, and the queue of changes.

import { samePath } from "./dom.js";
import { notify } from "./notices.js";
import { ask, refusal } from "./server.js";

/** @typedef {"sent" | "state" | "begun" | "select" | "outcome" | "messages" | "freshness" | "table"} Topic */

const events = new EventTarget();
/** @type {Set<Change>} */
const waiting = new Set();
/** @type {Element[]} */
const ofLastChange = [];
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
  /** Requests that may change it, and are not answered yet. */
  pending: 0,
};

/** @param {Topic} topic @param {(detail: any) => unknown} listener */
export function on(topic, listener) {
  events.addEventListener(topic, (event) => listener(/** @type {CustomEvent} */ (event).detail));
}

/** @param {Topic} topic @param {unknown} [detail] */
export function tell(topic, detail) {
  events.dispatchEvent(new CustomEvent(topic, { detail }));
}

/** @typedef {{reveal?: boolean, focus?: boolean, sheet?: string, column?: string}} Selecting */

/** With `reveal`, the tables go to its row. @param {Path | null} path @param {Selecting} how */
export function select(path, how = {}) {
  if (samePath(path, section.selected) && !how.reveal) return;
  section.selected = path;
  tell("select", how);
}

/** Where a row is, once another has gone to a new place. @param {number} row @param {number[]} moved */
export function afterMove(row, [from, to]) {
  if (row === from) return to;
  return row - Number(from < row && row <= to) + Number(to <= row && row < from);
}

/** @param {State} state @param {string} [table] The one that was changed. */
export function show(state, table) {
  const stepped = state.revision !== section.state.revision || state.notices.length > 0;
  section.state = state;
  for (const one of waiting) {
    if (state.moved && one.sheet === table && one.row !== undefined) one.row = afterMove(one.row, state.moved);
  }
  // What was said of a table's last change is out of date with the next step.
  if (stepped) for (const notice of ofLastChange.splice(0)) notice.remove();
  const notices = state.notices.map((text) => notify(text));
  if (table) ofLastChange.push(...notices);
  tell("state", table);
  if (state.select) select(state.select, { reveal: true });
}

/** In turn, each of the revision that the last one gave. It throws a Refusal.
 * @param {string} path @param {(revision: number) => object} body @param {string} [table] */
export function request(path, body, table) {
  section.pending++;
  tell("sent");
  const done = queue.then(async () => {
    let state = null;
    try {
      state = await ask(path, body(section.state.revision));
    } catch (error) {
      if (!refusal(error).outdated) throw error;
      state = await ask("state");
      refusal(error).message = "The section was changed in another window, so that was not done. Here it is now.";
      throw error;
    } finally {
      section.pending--;
      show(state ?? { ...section.state, notices: [], select: null, moved: null }, table);
    }
  });
  queue = done.catch(() => {});
  return done;
}

/** Tell the user if it is refused. @param {Promise<unknown>} work */
export async function reported(work) {
  try {
    await work;
    return true;
  } catch (error) {
    notify(refusal(error).message, true);
    return false;
  }
}

/** @param {Change} asked */
export function change(asked) {
  waiting.add(asked);
  const body = (/** @type {number} */ revision) => {
    waiting.delete(asked);
    return { revision, change: asked };
  };
  return reported(request("change", body, asked.sheet));
}

/** @param {1 | -1} way */
export const step = (way) => reported(request("step", () => ({ way })));

export const settled = () => queue;
