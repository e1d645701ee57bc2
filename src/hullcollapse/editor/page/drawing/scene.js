// Draw the section. The structure is drawn once, in mm. Labels and handles keep their size on the screen, so they are
// redrawn after each pan or zoom.

import { label, ticks } from "../../../report/page/templates/chart.js";
import { add, elementOf, set, startsWith } from "../dom.js";
import { outcome } from "../outcome.js";
import { drawResultsOnScreen } from "../results/picture.js";
import { section } from "../section.js";
import { drawDimensions } from "./dimensions.js";
import { layer, pathOf } from "./layers.js";
import { ends, gap, shownDamage, withMirror } from "./picking.js";
import { viewport } from "./viewport.js";

/** All segments that belong to a table row. @param {Path} path */
function segmentsAt(path) {
  const [{ lines, damage }, members] = [section.state.sketch, outcome.now?.picture.members ?? []];
  const ofRow = (/** @type {Shape[]} */ shapes, start = path) =>
    shapes.filter((shape) => startsWith(shape.path, start)).flatMap((shape) => shape.segments);
  if (path.length < 2) return [];
  if (path.length === 2) return [...withMirror(ofRow(lines)), ...ofRow(damage)];
  return ofRow(members).length ? ofRow(members) : withMirror(ofRow(lines, path.slice(0, 2)));
}

/** The rows that have an error or a warning, once for each message. */
function markedRows() {
  const messages = outcome.messages.filter(({ level }) => level !== "note");
  return messages.flatMap(({ cells, level, text }) => cells.map(({ path }) => ({ path, level, text })));
}

export function drawSketch() {
  const [{ lines, half, pillars }, damage] = [section.state.sketch, shownDamage()];
  layer("lines", [lines, half, damage, pillars], (group) => {
    if (pillars.length) add(group, "path", { d: pathOf(withMirror(pillars)), class: "pillars" });
    for (const { segments, path } of lines) {
      add(group, "path", { d: pathOf(withMirror(segments)), class: path[0] === "panels" ? "line" : "loose" });
    }
    for (const { segments } of damage) add(group, "polygon", { points: segments.join(" "), class: "damage" });
  });
  const wrong = markedRows().flatMap(({ level, path }) => (level === "error" ? segmentsAt(path) : []));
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

/** One badge for each marked row, at its point or in the middle of its longest segment. */
function placedBadges() {
  /** @type {Map<string, (typeof badges)[0]>} */
  const byRow = new Map();
  for (const row of markedRows().slice(0, 500)) {
    const known = byRow.get(String(row.path));
    if (known) known.text += `\n${row.text}`;
    else {
      const lines = [...ends(segmentsAt(row.path))].sort((a, b) => gap(...b) - gap(...a));
      const point = section.state.sketch.points.find(({ path }) => String(path) === String(row.path));
      const at = point?.at ?? (lines[0] && [0, 1].map((axis) => (lines[0][0][axis] + lines[0][1][axis]) / 2));
      if (at) byRow.set(String(row.path), { ...row, at: [at[0], at[1]] });
    }
  }
  return [...byRow.values()];
}

/** @param {SVGGElement} grid */
function drawRulers(grid) {
  const [{ width, height }, left] = [viewport, viewport.free.left - 50];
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

/** @param {SVGGElement} handles */
function drawHandles(handles) {
  const selected = section.selected ?? ["nothing"];
  for (const { path, at } of section.state.sketch.points) {
    const ofPanel = path[0] === "panels";
    if (path[0] !== "compartments" && !startsWith(path, selected.slice(0, 2))) continue;
    const [cx, cy] = viewport.onScreen(at);
    const current = String(path) === String(selected);
    add(handles, "circle", { cx, cy, r: current ? 5 : ofPanel ? 3.5 : 2.5, class: current ? "current" : "" });
  }
  for (const badge of badges) {
    const place = `translate(${viewport.onScreen(badge.at)}) translate(0 -11)`;
    const group = add(handles, "g", { class: `badge ${badge.level}`, transform: place });
    add(group, "path", { d: badge.level === "error" ? "M-7-7h14v14h-14z" : "M0-8l8 14h-16z" });
    add(group, "text", { y: 4.5 }, "!");
    add(group, "title", {}, badge.text);
  }
}

/** A ring at each edge that ends free near other plating, with a line across the gap. @param {SVGGElement} group */
function drawFreeEdges(group) {
  for (const { segments, about } of section.state.sketch.freeEdges) {
    for (const gapEnds of ends(withMirror(segments))) {
      const [[cx, cy], far] = gapEnds.map((end) => viewport.onScreen(end));
      add(group, "path", { d: `M${cx} ${cy}L${far}` });
      add(add(group, "circle", { cx, cy, r: 6 }), "title", {}, about);
    }
  }
}

export function drawOnScreen() {
  const { scale, x, y, width, height } = viewport;
  if (!width || !height) return;
  const view = [scale, x, y, width, height];
  layer("rulers", view, (group) => {
    set(elementOf("world", SVGGElement), { transform: `matrix(${scale} 0 0 ${-scale} ${x} ${y})` });
    drawRulers(group);
  });
  drawResultsOnScreen(view);
  layer("dimensions", [view, section.state.sketch.dimensions], drawDimensions);
  layer("free-edges", [view, section.state.sketch.freeEdges, section.state.sketch.half], drawFreeEdges);
  layer("handles", [view, section.state.sketch.points, section.selected, badges], drawHandles);
}

/** The points that the view must include. An almost empty section gets the extent of a barge. */
export function extent() {
  const { lines, points, half } = section.state.sketch;
  const all = [...lines.flatMap((line) => [...ends(line.segments)].flat()), ...points.map(({ at }) => at)];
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
