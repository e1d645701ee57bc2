// The card of the rule check, and the choice of a load case. A click on a check goes to its member.

import { add, byId, elementOf } from "../dom.js";
import { viewport } from "../drawing/viewport.js";
import { display, outcome, view } from "../outcome.js";
import { on, select } from "../section.js";
import { fillChecks, fillOptions, refill } from "./rows.js";
import { ringMember } from "./utilisation.js";

const caseChoices = ["load-case", "coloured-case"].map((id) => elementOf(id, HTMLSelectElement));

/** Select a check's member, and colour the drawing by that check.
 * @param {CheckTarget} target @param {string | null} loadCase */
function goTo({ colouring, member }, loadCase) {
  // The rows of the tables may have moved since an earlier check was made.
  if (outcome.fresh.check !== "current") return;
  if (!member) return view({ colouring, damage: null });
  view({ colouring, loadCase });
  ringMember(member.at);
  viewport.include(member.at);
  select(member.path, { reveal: true, focus: true });
}

function showLoadCases() {
  const names = outcome.verdict.check?.loadCases ?? [];
  for (const choice of caseChoices) {
    const named = names.map((name) => /** @type {[string, string]} */ ([name, name]));
    fillOptions(choice, [["all load cases", ""], ...named], display.loadCase);
  }
  byId("case-choice").hidden = byId("coloured-case").hidden = names.length < 2 && !display.loadCase;
}

function showCheck() {
  const { check } = outcome.verdict;
  const qualifications = check?.qualifications ?? [];
  refill("qualifications", qualifications, (list) => {
    for (const line of qualifications) add(list, "li", {}, line);
  });
  byId("check").className = `card ${check?.tone ?? "open"}`;
  byId("verdict").textContent = check?.verdict ?? (outcome.now?.checked ? "Checking" : "No check");
  byId("governing").textContent = check?.governing ?? "";
  byId("rule").textContent =
    check?.rule ?? "For a rule check, enter the ship's particulars or bending moments in the Ship table.";
  byId("check-details").hidden = !check?.rows.length;
  byId("basis").textContent = check?.basis ?? "";
  byId("permissible-details").hidden = !check?.permissible;
  byId("permissible-summary").textContent = check?.permissible?.summary ?? "";
  byId("about-permissible").textContent = check?.permissible?.about ?? "";
  const none = { label: "No check was made in this load case.", about: "", outcome: "", fails: false };
  const kinds = check?.loadCase && !check.kinds.length ? [none] : check?.kinds;
  fillChecks("kinds", kinds, (target) => goTo(target, display.loadCase));
  fillChecks("permissible", check?.permissible?.rows);
  fillChecks("checks", check?.rows, (target) => goTo(target, target.loadCase));
  showLoadCases();
}

for (const choice of caseChoices) choice.onchange = () => view({ loadCase: choice.value || null });
on("outcome", showCheck);
on("messages", showCheck);
