// Keep the results up with the section. One analysis runs at a time, and then the latest wish.

import { on, section, tell } from "./section.js";
import { ask, refusal } from "./server.js";

// In ms. The check and the best estimate take longer, so they wait for a pause.
const PAUSE = 200;

export const outcome = {
  /** @type {Outcome | null} */
  now: null,
  /** The last that was good. @type {Strength | null} */
  strength: null,
  /** @type {Verdict} */
  verdict: { best: null, check: null, messages: [] },
  /** @type {Message[]} */
  messages: [],
  /** @type {{strength: Freshness, check: Freshness}} */
  fresh: { strength: "updating", check: "updating" },
};

/** @type {{colouring: string, damage: string | null}} */
const wish = { colouring: "thickness", damage: null };
/** @type {Change | null} */
let trial = null;
/** @type {Message[]} */
let ofStrength = [];
let [running, wanted, checking, checked, timer] = [false, false, false, "", 0];

/** What a verdict is of. The best estimate follows the damage case that is shown. */
const subject = () => `${section.state.revision} ${wish.damage}`;

/** @param {Freshness} strength @param {Freshness} check */
function mark(strength, check) {
  outcome.fresh = { strength, check };
  tell("freshness");
}

function publish() {
  outcome.messages = [...ofStrength, ...outcome.verdict.messages];
  tell("messages");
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
  let found = null;
  try {
    found = await ask("outcome", { revision, ...wish, trial: tried });
  } catch (error) {
    if (refusal(error).outdated) return;
    if (!tried) ofStrength = failure(refusal(error).message);
  }
  const latest = !wanted && !section.pending;
  // What is half typed is often wrong, and that is no news.
  if (found && (found.strength || !tried)) {
    Object.assign(outcome, { now: found, strength: found.strength ?? outcome.strength });
    ofStrength = found.messages;
    if (latest && !tried) wish.damage = found.strength ? found.damage : wish.damage;
    if (checked !== subject()) outcome.verdict.messages = [];
    if (found.strength && !found.checked) outcome.verdict.check = null;
    tell("outcome");
  }
  publish();
  if (!latest) return;
  if (!found?.strength) return mark("old", "old");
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
  const [{ revision }, asked] = [section.state, subject()];
  /** @type {Verdict} */
  let verdict;
  checking = true;
  try {
    verdict = await ask("check", { revision, damage: wish.damage });
  } catch (error) {
    if (refusal(error).outdated) return;
    verdict = { best: null, check: null, messages: failure(refusal(error).message) };
  } finally {
    checking = false;
  }
  if (asked !== subject() || section.pending || trial) return;
  // Every sound section has a word on its best estimate, so none means that the request failed.
  outcome.verdict = verdict.best ? verdict : { ...outcome.verdict, messages: verdict.messages };
  checked = verdict.best ? asked : "";
  publish();
  mark(outcome.fresh.strength, verdict.best ? "current" : "old");
}

/** @param {Partial<typeof wish>} own */
export function view(own) {
  Object.assign(wish, own);
  refresh();
}

/** Show the result of a change that is not made yet, or with null stop that. @param {Change | null} change */
export function attempt(change) {
  if (!trial && !change) return;
  trial = change;
  refresh();
}

on("sent", refresh);
on("state", refresh);
on("begun", () => {
  // Another ship's figures would mislead, even as old ones.
  Object.assign(outcome, { now: null, strength: null, verdict: { best: null, check: null, messages: [] } });
  tell("outcome");
  view({ damage: null });
});
