// Start, watch and cancel a run of the finite strips, and show its moments and its collapsed shape.

import { add, byId, elementOf } from "../dom.js";
import { pathOf } from "../drawing/layers.js";
import { display, outcome, view } from "../outcome.js";
import { on, section, settled, showRefusal } from "../section.js";
import { ask, refusal } from "../server.js";
import { fillTable, refill } from "./rows.js";

// The interval between requests for the progress, in ms.
const INTERVAL = 700;
const shape = add(elementOf("overlay", SVGGElement), "path", { id: "collapsed", "data-of": "strips" });
const shapeChoice = elementOf("shape", HTMLSelectElement);
let [timer, queue, answered] = [0, Promise.resolve(), -1];

export const strips = {
  /** @type {StripRun | null} */
  run: null,
  /** Called after each change of the run. */
  changed() {},

  /** Whether the run is of the section and the damage case that are shown. @returns {Freshness} */
  get freshness() {
    const [{ run }, { strength }] = [this, outcome.fresh];
    if (!run || run.error) return "current";
    if (run.edited || run.damage !== display.damage || strength === "trial" || strength === "old") return "old";
    return section.pending || answered !== section.state.revision ? "updating" : "current";
  },
};

/** Send a request that answers with the run. Requests wait their turn, so that an earlier answer is never the last.
 * @param {string} path @param {() => object} body */
function send(path, body) {
  const done = queue.then(async () => {
    clearTimeout(timer);
    try {
      /** @type {{revision: number, run: StripRun | null}} */
      const { revision, run } = await ask(path, body());
      if (run && run.identifier === strips.run?.identifier) run.result ??= strips.run.result;
      [strips.run, answered] = [run, revision];
      show();
    } finally {
      if (strips.run?.running) timer = setTimeout(update, INTERVAL);
    }
  });
  queue = done.catch(() => {});
  return done;
}

// If the editor has stopped, a banner says so.
const update = () =>
  send("strips", () => ({ known: strips.run?.result ? strips.run.identifier : null })).catch(refusal);

/** @param {string} path @param {() => object} body @param {string} focus What takes the place of the clicked button. */
async function act(path, body, focus) {
  await settled();
  const done = send(path, body).catch((error) => {
    refusal(error).message = `The finite strips were not run: ${refusal(error).message || "the section has changed"}.`;
    throw error;
  });
  if (await showRefusal(done)) byId(focus).focus();
}

const start = () => act("start-strips", () => ({ revision: section.state.revision, damage: display.damage }), "strips");

/** @param {number} seconds */
const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

/** @param {StripRun} run */
function stateLine({ error, running, forecast, edited, damage }) {
  if (error) return `There is no result: ${error}.`;
  const which = damage === null ? "intact section" : `section with ${damage}`;
  let age = damage === display.damage ? "" : `This run is of the ${which}.`;
  if (edited) age = "The section has been edited since this run began.";
  return running ? `${forecast || "Building the models…"} ${age}` : age;
}

function showShape() {
  const bending = strips.run?.result?.bendings.find(({ name }) => name === shapeChoice.value);
  const d = bending ? pathOf(bending.shape) : "";
  if (shape.getAttribute("d") !== d) shape.setAttribute("d", d);
  byId("shape-key").hidden = !bending;
  const stage = bending?.peak ? "Collapsed shape" : "Last shape, with no peak,";
  const scale = bending?.magnification === 1 ? "to scale" : `magnified × ${bending?.magnification}`;
  byId("shape-title").textContent = bending ? `${stage} in ${bending.name}, ${scale}` : "";
}

/** @param {StripResult | null} result */
function showResult(result) {
  byId("strips-result").hidden = byId("strips-ratios").hidden = !result;
  for (const name of ["hogging", "sagging"]) {
    const bending = result?.bendings.find((candidate) => candidate.name === name);
    const line = byId(`strips-${name}`);
    line.replaceChildren(...(bending ? ["finite strips "] : []));
    if (bending) add(line, "b", {}, bending.shown ?? "no peak");
    // An edit may have changed the unit of the card.
    if (bending?.shown && result?.unit !== outcome.strength?.unit) line.append(` ${result?.unit}`);
    line.dataset.knm = String(bending?.kNm ?? "");
  }
  const ratios = (result?.bendings ?? []).map(({ name, ratio }) => `${ratio?.toFixed(3) ?? "none"} in ${name}`);
  const meaning = result?.bendings.some(({ ratio }) => (ratio ?? 0) > 1)
    ? " Above 1, Smith's method is unconservative."
    : "";
  byId("strips-ratios").textContent = `Smith's method ÷ finite strips: ${ratios.join(", ")}.${meaning}`;
  byId("strips-about").textContent = result?.about ?? "";
  fillTable("strips-rows", result?.rows ?? []);
  for (const level of ["warning", "note"]) {
    const messages = strips.run?.messages.filter((message) => message.level === level) ?? [];
    refill(`strips-${level}s`, messages, (list) => {
      for (const { text } of messages) add(list, "li", { class: level }, level === "note" ? text : `Warning: ${text}`);
    });
  }
  showShape();
}

function show() {
  const { run } = strips;
  [byId("strips").hidden, byId("run-strips").hidden] = [!run, Boolean(run)];
  byId("end-strips").textContent = run?.running ? "Cancel" : "Clear";
  byId("rerun-strips").hidden = !run?.error && !run?.edited && run?.damage === display.damage;
  byId("strips-progress").hidden = !run?.running;
  const bar = byId("strips-bar");
  if (run?.forecast) bar.setAttribute("value", String(run.progress));
  else bar.removeAttribute("value");
  byId("strips-time").textContent = run ? `${clock(run.seconds)} so far` : "";
  const state = run ? stateLine(run) : "";
  if (byId("strips-state").textContent !== state) byId("strips-state").textContent = state;
  byId("strips-state").className = run?.error ? "refused" : "";
  showResult(run?.result ?? null);
  strips.changed();
}

byId("run-strips").onclick = byId("rerun-strips").onclick = start;
byId("end-strips").onclick = () => act("end-strips", () => ({}), "run-strips");
shapeChoice.onchange = showShape;
// The moments come first, so the run is asked about only once they are shown.
on("outcome", () => {
  if (strips.run && answered !== section.state.revision) update();
  else if (strips.run) show();
});
// After a reload, the page finds the run again, and shows its damage case.
update().then(() => strips.run?.damage && !strips.run.edited && view({ damage: strips.run.damage }));
