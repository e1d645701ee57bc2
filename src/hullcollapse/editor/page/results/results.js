// The ultimate moments, the section's properties and its frames, and the marks on results that are out of date.

import { add, byId, elementOf } from "../dom.js";
import { display, outcome, view } from "../outcome.js";
import { on, section } from "../section.js";
import "./checks.js";
import { drawCurves } from "./curves.js";
import { fillChecks, fillOptions, fillTable } from "./rows.js";
import { strips } from "./strips.js";

const TAGS = { current: "", trial: "as typed", updating: "updating…", old: "old" };
const DIRECTIONS = ["hogging", "sagging"];
const condition = elementOf("condition", HTMLSelectElement);

function showStrength() {
  const { strength } = outcome;
  byId("results").classList.toggle("none", !strength);
  for (const name of DIRECTIONS) {
    const bending = strength?.bendings.find((candidate) => candidate.name === name);
    byId(`ultimate-${name}`).textContent = bending?.shown ?? "–";
    byId(`ultimate-${name}`).dataset.knm = String(bending?.kNm ?? "");
    byId(`unit-${name}`).textContent = strength?.unit ?? "";
    byId(`about-${name}`).textContent = bending?.about ?? "";
    byId(`change-${name}`).textContent = bending ? (bending.change ?? "no saved result") : "";
    byId(`change-${name}`).className = /^[+−]/.test(bending?.change ?? "") ? "changed" : "";
  }
  byId("method").textContent = strength ? `With ${strength.method}.` : "";
  byId("elements").textContent = strength?.elements ?? "";
  fillTable("properties", strength?.properties ?? []);
  showFrames(strength?.frames ?? null);
  listCases();
  drawCurves();
}

/** @param {Strength["frames"]} frames */
function showFrames(frames) {
  byId("frames-details").hidden = !frames;
  byId("frames-details").classList.toggle("fail", Boolean(frames?.fails));
  byId("frames-summary").textContent = frames?.summary ?? "";
  byId("about-frames").textContent = frames?.about ?? "";
  fillChecks("frames", frames?.rows);
}

function showBestEstimate() {
  const { best } = outcome.verdict;
  for (const name of DIRECTIONS) {
    const line = byId(`best-${name}`);
    line.replaceChildren(outcome.strength ? "best estimate " : "");
    line.title = best?.about ?? "";
    if (outcome.strength) add(line, "b", {}, best ? (best.shown[name] ?? "none") : "…");
  }
  byId("best").textContent = best && !best.shown.hogging ? best.about : "";
}

/** @param {string | null} subject @returns {Freshness} */
function freshnessOf(subject) {
  if (subject === "strips") return strips.freshness;
  if (subject === "check" && outcome.now?.strength && !outcome.now.checked) return "current";
  return subject === "strength" ? outcome.fresh.strength : outcome.fresh.check;
}

function showFreshness() {
  for (const part of document.querySelectorAll("[data-of]")) {
    const subject = part.getAttribute("data-of");
    const freshness = freshnessOf(subject);
    const text = subject === "strips" && freshness === "old" ? "out of date" : TAGS[freshness];
    part.setAttribute("data-fresh", freshness);
    for (const tag of part.querySelectorAll(".tag")) tag.textContent = text;
  }
}

function listCases() {
  const names = section.state.sketch.damage.map((damage) => damage.name ?? "");
  const cases = names.map((name) => /** @type {[string, string]} */ ([`with ${name}`, name]));
  fillOptions(condition, [["intact", ""], ...cases], display.damage);
  condition.hidden = !names.length;
}

/** @type {StripResult | null | undefined} */
let charted;
strips.changed = () => {
  if (charted !== strips.run?.result) drawCurves();
  charted = strips.run?.result;
  showFreshness();
};
condition.onchange = () => view({ damage: condition.value || null });
on("state", listCases);
on("outcome", showStrength);
on("outcome", showBestEstimate);
on("messages", showBestEstimate);
on("freshness", showFreshness);
