// Draw the section. Steel is drawn once in mm, and what keeps its size on the screen at each move.

import { label, ticks } from "../../../report/page/templates/chart.js";
import { add, byId, found, set, within } from "../dom.js";
import { outcome } from "../outcome.js";
import { section } from "../section.js";
import { ends, gap, shownDamage } from "./picking.js";
import { viewport } from "./viewport.js";

/** @param {string} id */
export function emptied(id) {
  const group = found(id, SVGGElement);
  group.replaceChildren();
  return group;
}

/** @type {Record<string, string>} */
const drawn = {};

/** Draw a layer again only if what it shows has changed, which leaves the cores to the analysis.
 * @param {string} id @param {unknown} shows @param {(group: SVGGElement) => void} draw */
function layer(id, shows, draw) {
  const text = JSON.stringify(shows);
  if (drawn[id] !== text) draw(emptied(id));
  drawn[id] = text;
}

/** @param {Segments} flat */
export const pathOf = (flat) => [...ends(flat)].map(([from, to]) => `M${from}L${to}`).join("");

/** @param {Segments} flat */
const withMirror = (flat) =>
  section.state.sketch.half ? [...flat, ...flat.map((value, i) => (i % 2 ? value : -value))] : flat;

/** All that a row draws. @param {Path} path */
function segmentsAt(path) {
  const [{ lines, damage }, members] = [section.state.sketch, outcome.now?.picture.members ?? []];
  const own = (/** @type {Shape[]} */ shapes, start = path) =>
    shapes.filter((one) => within(one.path, start)).flatMap((one) => one.segments);
  if (path.length < 2) return [];
  if (path.length === 2) return [...withMirror(own(lines)), ...own(damage)];
  return own(members).length ? own(members) : withMirror(own(lines, path.slice(0, 2)));
}

function faults() {
  const told = outcome.messages.filter((one) => one.level !== "note");
  return told.flatMap((one) => one.cells.map(({ path }) => ({ path, level: one.level, text: one.text })));
}

export function drawSteel() {
  const [picture, steel, spaces] = [outcome.now?.picture, emptied("steel"), emptied("spaces")];
  byId("legend").replaceChildren();
  byId("legend-title").textContent = picture?.layers.length ? picture.legend : "";
  const entry = (/** @type {{name: string, colour: string}} */ one, kind = "") => {
    const item = add(byId("legend"), "li", { class: kind, title: one.name });
    /** @type {HTMLElement} */ (add(item, "i")).style.background = one.colour;
    item.append(one.name);
  };
  for (const one of picture?.layers ?? []) {
    const style = picture?.dots ? "dots" : one.name === "stiffeners" ? "thin" : "";
    add(steel, "path", { d: pathOf(one.segments), stroke: one.colour, class: style });
    entry(one);
  }
  for (const space of picture?.spaces ?? []) {
    add(spaces, "path", { d: space.rings.map((ring) => `M${ring}Z`).join(""), fill: space.colour });
    entry(space, "space");
  }
}

export function drawSketch() {
  const [{ lines, half }, damage] = [section.state.sketch, shownDamage()];
  layer("lines", [lines, half, damage], (group) => {
    for (const one of lines) {
      add(group, "path", { d: pathOf(withMirror(one.segments)), class: one.path[0] === "panels" ? "line" : "loose" });
    }
    for (const one of damage) add(group, "polygon", { points: one.segments.join(" "), class: "damage" });
  });
  const wrong = faults().flatMap((one) => (one.level === "error" ? segmentsAt(one.path) : []));
  const selected = segmentsAt(section.selected ?? []);
  layer("marks", [wrong, selected], (group) => {
    add(group, "path", { d: pathOf(wrong), class: "error" });
    add(group, "path", { d: pathOf(selected), id: "selected" });
  });
  badges = placedBadges();
  drawOnScreen();
}

/** @type {{at: Point, level: string, text: string, path: Path}[]} */
let badges = [];

/** One to a row, in the middle of its longest line. */
function placedBadges() {
  /** @type {Map<string, (typeof badges)[0]>} */
  const own = new Map();
  for (const fault of faults().slice(0, 500)) {
    const known = own.get(String(fault.path));
    if (known) known.text += `\n${fault.text}`;
    else {
      const lines = [...ends(segmentsAt(fault.path))].sort((a, b) => gap(...b) - gap(...a));
      const point = section.state.sketch.points.find((one) => String(one.path) === String(fault.path));
      const at = point?.at ?? (lines[0] && [0, 1].map((axis) => (lines[0][0][axis] + lines[0][1][axis]) / 2));
      if (at) own.set(String(fault.path), { ...fault, at: [at[0], at[1]] });
    }
  }
  return [...own.values()];
}

/** @param {SVGGElement} grid */
function drawRulers(grid) {
  const [{ width, height }, left] = [viewport, viewport.free.left - 26];
  const [low, high] = [viewport.inSection([0, height]), viewport.inSection([width, 0])];
  for (const y of ticks(low[0], high[0], width / 70)) {
    const [x] = viewport.onScreen([y, 0]);
    if (x < left) continue;
    add(grid, "line", { x1: x, x2: x, y1: 0, y2: height - 18, class: y ? "" : "zero" });
    add(grid, "text", { x, y: height - 5, "text-anchor": "middle" }, y ? label(y) : "CL");
  }
  for (const z of ticks(low[1], high[1], height / 45)) {
    const [, y] = viewport.onScreen([0, z]);
    add(grid, "line", { x1: left + 4, x2: width, y1: y, y2: y, class: z ? "" : "zero" });
    if (y < height - 22) add(grid, "text", { x: left, y: y + 4, "text-anchor": "end" }, label(z + 0));
  }
}

/** @param {SVGGElement} group */
function drawAxis(group) {
  const axis = outcome.now?.picture.axis;
  if (axis === null || axis === undefined) return;
  const [[, y], { left, right }] = [viewport.onScreen([0, axis]), viewport.free];
  add(group, "line", { x1: left - 22, x2: right + 20, y1: y, y2: y });
  add(group, "text", { x: right + 20, y: y - 4, "text-anchor": "end" }, "NA");
}

/** @param {SVGGElement} handles */
function drawHandles(handles) {
  const selected = section.selected ?? ["nothing"];
  for (const { path, at } of section.state.sketch.points) {
    const ofPanel = path[0] === "panels";
    if (path[0] !== "compartments" && !within(path, selected.slice(0, 2))) continue;
    const [cx, cy] = viewport.onScreen(at);
    const own = String(path) === String(selected);
    add(handles, "circle", { cx, cy, r: own ? 5 : ofPanel ? 3.5 : 2.5, class: own ? "own" : "" });
  }
  for (const badge of badges) {
    const place = `translate(${viewport.onScreen(badge.at)}) translate(0 -11)`;
    const group = add(handles, "g", { class: `badge ${badge.level}`, transform: place });
    add(group, "path", { d: badge.level === "error" ? "M-7-7h14v14h-14z" : "M0-8l8 14h-16z" });
    add(group, "text", { y: 4.5 }, "!");
    add(group, "title", {}, badge.text);
  }
}

export function drawOnScreen() {
  const { scale, x, y, width, height } = viewport;
  if (!width || !height) return;
  const view = [scale, x, y, width, height];
  layer("rulers", view, (group) => {
    set(found("world", SVGGElement), { transform: `matrix(${scale} 0 0 ${-scale} ${x} ${y})` });
    drawRulers(group);
  });
  layer("neutral-axis", [view, outcome.now?.picture.axis], drawAxis);
  layer("handles", [view, section.state.sketch.points, section.selected, badges], drawHandles);
}

/** The corners of all that is drawn, or a barge's if there is little. */
export function extent() {
  const { lines, points, half } = section.state.sketch;
  const all = [...lines.flatMap((one) => [...ends(one.segments)].flat()), ...points.map((one) => one.at)];
  const sides = half
    ? all.flatMap(([y, z]) => [
        [y, z],
        [-y, z],
      ])
    : all;
  return all.length > 1
    ? sides
    : [
        [-8000, -500],
        [8000, 5500],
      ];
}
