// Keep the results up to date. One analysis runs at a time, and the next uses the latest state.

import { emit, on, section } from "./section.js";
import { ask, refusal } from "./server.js";

// The rule check and the best estimate take longer, so they wait for a pause of this many ms.
const PAUSE = 200;

export const outcome = {
  /** @type {Outcome | null} */
  now: null,
  /** The last result of a section without errors. @type {Strength | null} */
  strength: null,
  /** @type {Verdict} */
  verdict: { best: null, check: null, messages: [] },
  /** @type {Message[]} */
  messages: [],
  /** @type {{strength: Freshness, check: Freshness}} */
  fresh: { strength: "updating", check: "updating" },
};

/** @type {{colouring: string, damage: string | null}} */
const display = { colouring: "thickness", damage: null };
/** @type {Change | null} */
let trial = null;
/** @type {Message[]} */
let strengthMessages = [];
let [running, wanted, checking, checked, timer] = [false, false, false, "", 0];

/** Identifies the input of a verdict. The best estimate depends on the damage case that is shown. */
const subject = () => `${section.state.revision} ${display.damage}`;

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
    answer = await ask("outcome", { revision, ...display, trial: tried });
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
    if (checked !== subject()) outcome.verdict.messages = [];
    if (answer.strength && !answer.checked) outcome.verdict.check = null;
    emit("outcome");
  }
  publish();
  if (!latest) return;
  if (!answer?.strength) return mark("old", "old");
  if (tried) return mark("trial", "old");
  const due = checked !== subject();
  mark("current", due ? "updating" : "current");
  if (due) timer = setTimeout(check, PAUSE);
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
    verdict = await ask("check", { revision, damage: display.damage });
  } catch (error) {
    if (refusal(error).outdated) return;
    verdict = { best: null, check: null, messages: failure(refusal(error).message) };
  } finally {
    checking = false;
  }
  if (requested !== subject() || section.pending || trial) return;
  // A valid section always has a text for its best estimate, so a missing text means that the request failed.
  outcome.verdict = verdict.best ? verdict : { ...outcome.verdict, messages: verdict.messages };
  checked = verdict.best ? requested : "";
  publish();
  mark(outcome.fresh.strength, verdict.best ? "current" : "old");
}

/** Change the colouring or the damage case that is shown. @param {Partial<typeof display>} settings */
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

on("sent", refresh);
on("state", refresh);
on("begun", () => {
  // The results of another ship would mislead, even if they were marked as old.
  Object.assign(outcome, { now: null, strength: null, verdict: { best: null, check: null, messages: [] } });
  emit("outcome");
  view({ damage: null });
});
