// Keep the results up to date. One analysis runs at a time, and the next uses the latest state.

import { emit, on, section } from "./section.js";
import { ask, refusal } from "./server.js";

// The rule check and the best estimate take longer, so they wait for a pause of this many ms.
const PAUSE = 200;

/** The colourings that come with the rule check, and not with the moments. */
export const UTILISATIONS = ["bending-stress", "shear-stress", "buckling"];
/** @type {Verdict} */
const NO_VERDICT = { best: null, check: null, utilisation: null, messages: [] };

export const outcome = {
  /** @type {Outcome | null} */
  now: null,
  /** The last result of a section without errors. @type {Strength | null} */
  strength: null,
  /** @type {Verdict} */
  verdict: { ...NO_VERDICT },
  /** @type {Message[]} */
  messages: [],
  /** @type {{strength: Freshness, check: Freshness}} */
  fresh: { strength: "updating", check: "updating" },
};

/** What the user has chosen to see. A load case of null stands for all. Change it only through `view`.
 * @type {{colouring: string, damage: string | null, loadCase: string | null}} */
export const display = { colouring: "thickness", damage: null, loadCase: null };
/** @type {Change | null} */
let trial = null;
/** @type {Message[]} */
let strengthMessages = [];
let [running, wanted, checking, checked, timer] = [false, false, false, "", 0];

/** Identifies the input of a verdict. The best estimate depends on the damage case that is shown. */
const analysed = () => JSON.stringify([section.state.revision, display.damage]);
/** Identifies a verdict with all that is shown of it. */
const subject = () =>
  analysed() + JSON.stringify([display.loadCase, UTILISATIONS.includes(display.colouring) && display.colouring]);

/** @param {Freshness} strength @param {Freshness} check */
function mark(strength, check) {
  outcome.fresh = { strength, check };
  emit("freshness");
}

function publish() {
  outcome.messages = [...strengthMessages, ...outcome.verdict.messages];
  emit("messages");
}

/** @param {string} text @returns {Message[]} */
const failure = (text) => [{ level: "error", text, cells: [] }];

async function refresh() {
  clearTimeout(timer);
  mark("updating", checked === subject() && !trial && !section.pending ? outcome.fresh.check : "updating");
  wanted = true;
  if (!section.state.open && !section.pending) return mark("current", "current");
  if (running || section.pending) return;
  running = true;
  while (wanted && !section.pending) {
    wanted = false;
    await analyse(section.state.revision, trial);
  }
  running = false;
}

/** @param {number} revision @param {Change | null} tried */
async function analyse(revision, tried) {
  /** @type {Outcome | null} */
  let answer = null;
  try {
    answer = await ask("outcome", { revision, colouring: display.colouring, damage: display.damage, trial: tried });
  } catch (error) {
    if (refusal(error).outdated) return;
    if (!tried) strengthMessages = failure(refusal(error).message);
  }
  const latest = !wanted && !section.pending;
  // A partly typed value is often invalid, so its errors are not shown.
  if (answer && (answer.strength || !tried)) {
    Object.assign(outcome, { now: answer, strength: answer.strength ?? outcome.strength });
    strengthMessages = answer.messages;
    if (latest && !tried) display.damage = answer.strength ? answer.damage : display.damage;
    if (!checked.startsWith(analysed())) outcome.verdict.messages = [];
    if (answer.strength && !answer.checked) outcome.verdict.check = null;
    emit("outcome");
  }
  publish();
  if (!latest) return;
  if (!answer?.strength) return mark("old", "old");
  if (tried) return mark("trial", "old");
  const due = checked !== subject();
  mark("current", due ? "updating" : "current");
  // Another view of the same verdict needs no analysis, so it does not wait.
  if (due) timer = setTimeout(check, checked.startsWith(analysed()) ? 0 : PAUSE);
}

async function check() {
  if (checking) {
    timer = setTimeout(check, PAUSE);
    return;
  }
  const [{ revision }, requested] = [section.state, subject()];
  /** @type {Verdict} */
  let verdict;
  checking = true;
  try {
    const { damage, colouring, loadCase } = display;
    verdict = await ask("check", { revision, damage, colouring, load_case: loadCase });
  } catch (error) {
    if (refusal(error).outdated) return;
    verdict = { ...NO_VERDICT, messages: failure(refusal(error).message) };
  } finally {
    checking = false;
  }
  if (requested !== subject() || section.pending || trial) return;
  // A valid section always has an answer on its best estimate, so a missing answer means that the request failed.
  outcome.verdict = verdict.best ? verdict : { ...outcome.verdict, messages: verdict.messages };
  // A load case that has gone gives way to all load cases. The choice outlasts a check that was refused.
  if (verdict.best && verdict.check?.rows.length !== 0) display.loadCase = verdict.check?.loadCase ?? null;
  checked = verdict.best ? subject() : "";
  publish();
  mark(outcome.fresh.strength, verdict.best ? "current" : "old");
}

/** Change the colouring, the damage case or the load case that is shown. @param {Partial<typeof display>} settings */
export function view(settings) {
  Object.assign(display, settings);
  refresh();
}

/** Preview the result of a change that has not been made yet. Null ends the preview. @param {Change | null} change */
export function previewChange(change) {
  if (!trial && !change) return;
  trial = change;
  refresh();
}

/** The names in each table of cases, when they were last all usable. @type {Record<string, string[]>} */
const caseNames = {};

/** The present name of a case that may just have been renamed. @param {string} table @param {string | null} name */
function followed(table, name) {
  const [before, now] = [caseNames[table] ?? [], section.state.rows[table].map(({ cells }) => cells[0])];
  const row = name === null || now.includes(name) || now.length !== before.length ? -1 : before.indexOf(name);
  // While the row has an empty or repeated name, the section has an error, and its next name is awaited.
  if (row >= 0 && (!now[row] || now.filter((other) => other === now[row]).length > 1)) return name;
  caseNames[table] = now;
  return row < 0 ? name : now[row];
}

on("sent", refresh);
on("state", () =>
  view({ damage: followed("damage", display.damage), loadCase: followed("load_cases", display.loadCase) }),
);
on("begun", () => {
  // The results of another ship would mislead, even if they were marked as old.
  Object.assign(outcome, { now: null, strength: null, verdict: { ...NO_VERDICT } });
  emit("outcome");
  view({ damage: null, loadCase: null });
});
