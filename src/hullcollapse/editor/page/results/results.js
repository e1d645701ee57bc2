// The ultimate moments, their curves, the rule check and the section's properties.

import { Chart } from "../../../report/page/templates/chart.js";
import { add, byId, elementOf } from "../dom.js";
import { outcome, view } from "../outcome.js";
import { on, section } from "../section.js";

const TAGS = { current: "", trial: "as typed", updating: "updating…", old: "old" };
const condition = elementOf("condition", HTMLSelectElement);
const chartBox = elementOf("curves", SVGSVGElement);

/** @param {string} id @param {string[][]} rows */
function fill(id, rows) {
  byId(id).replaceChildren();
  for (const row of rows) {
    const line = add(byId(id), "tr");
    for (const cell of row) add(line, "td", {}, cell);
  }
}

/** @param {string} id @param {CheckRow[]} rows */
function fillChecks(id, rows = []) {
  byId(id).replaceChildren();
  for (const { label, about, outcome, fails } of rows) {
    const line = add(byId(id), "tr", { class: fails ? "fail" : "", title: about });
    add(add(line, "td", {}, label), "small", {}, about);
    add(line, "td", {}, outcome);
  }
}

function drawCurves() {
  const { strength } = outcome;
  chartBox.replaceChildren();
  if (!strength) return;
  const points = strength.bendings.flatMap((bending) => [...bending.curve, ...bending.saved]);
  const widest = Math.max(...points.map(([x]) => x));
  const highest = Math.max(strength.plastic, ...points.map(([, y]) => y));
  const { width, height } = chartBox.getBoundingClientRect();
  const chart = new Chart(chartBox, height, [0, widest, "curvature, 1/km"], [0, 1.15 * highest, strength.unit], width);
  const level = [0, widest].map((x) => [x, strength.plastic]);
  chart.line(level, "limit");
  add(chartBox, "text", { x: chart.x(0) + 5, y: chart.y(strength.plastic) - 4 }, "fully plastic");
  for (const bending of strength.bendings) {
    chart.line(bending.saved, `curve faint ${bending.name}`);
    chart.line(bending.curve, `curve ${bending.name}`);
    chart.dot(...bending.peak, `now ${bending.name}`, 4.5);
  }
  if (strength.bendings.some((bending) => bending.saved.length)) {
    add(chartBox, "text", { x: chart.x(widest), y: chart.y(0) - 6, "text-anchor": "end" }, "dashed: as saved");
  }
}

function showStrength() {
  const { strength } = outcome;
  byId("results").classList.toggle("none", !strength);
  for (const name of ["hogging", "sagging"]) {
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
  fill("properties", strength?.properties ?? []);
  if (outcome.now?.strength) condition.value = outcome.now.damage ?? "";
  drawCurves();
}

function showCheck() {
  const { best, check } = outcome.verdict;
  byId("best").textContent = best ?? "";
  byId("qualifications").replaceChildren();
  for (const line of check?.qualifications ?? []) add(byId("qualifications"), "li", {}, line);
  byId("check").className = `card ${check?.tone ?? "open"}`;
  byId("verdict").textContent = check?.verdict ?? (outcome.now?.checked ? "Checking" : "No check");
  byId("governing").textContent = check?.governing ?? "";
  byId("rule").textContent =
    check?.rule ?? "For a rule check, enter the ship's particulars or bending moments in the Ship table.";
  byId("check-details").hidden = !check?.rows.length;
  byId("basis").textContent = check?.basis ?? "";
  byId("permissible-details").hidden = !check?.permissible.length;
  byId("about-permissible").textContent = check?.aboutPermissible ?? "";
  fillChecks("kinds", check?.kinds);
  fillChecks("permissible", check?.permissible);
  fillChecks("checks", check?.rows);
}

function showFreshness() {
  for (const part of document.querySelectorAll("[data-of]")) {
    const subject = part.getAttribute("data-of");
    const noShip = subject === "check" && outcome.now?.strength && !outcome.now.checked;
    const freshness = noShip ? "current" : subject === "strength" ? outcome.fresh.strength : outcome.fresh.check;
    part.setAttribute("data-fresh", freshness);
    for (const tag of part.querySelectorAll(".tag")) tag.textContent = TAGS[freshness];
  }
}

function listCases() {
  const [chosen, names] = [condition.value, section.state.sketch.damage.map((damage) => damage.name ?? "")];
  condition.replaceChildren(new Option("intact", ""), ...names.map((name) => new Option(`with ${name}`, name)));
  condition.value = names.includes(chosen) ? chosen : "";
  condition.hidden = !names.length;
}

condition.onchange = () => view({ damage: condition.value || null });
new ResizeObserver(drawCurves).observe(byId("chart"));
on("state", listCases);
on("outcome", showStrength);
on("outcome", showCheck);
on("messages", showCheck);
on("freshness", showFreshness);
