// Mouse and keyboard input on the drawing.

import { label } from "../../../report/page/templates/chart.js";
import { add, byId, set } from "../dom.js";
import { expireRefusals } from "../notices.js";
import { outcome } from "../outcome.js";
import { utilisationAt } from "../results/utilisation.js";
import { emit, on, section } from "../section.js";
import { beginsNumber, coordinates, readCoordinates } from "./coordinates.js";
import { emptied, pathOf } from "./layers.js";
import { freeEdgeAt, gap, shapeAt } from "./picking.js";
import { drawOnScreen, drawSketch, extent } from "./scene.js";
import { tools } from "./tools.js";
import { svg, viewport } from "./viewport.js";

/** @import { Aim } from "./tools.js" */

// A movement of fewer pixels than this is a click, not a drag.
const DRAG_THRESHOLD = 4;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const buttons = [...byId("tools").querySelectorAll("[data-tool]")];
let name = "select";
/** @type {Aim | null} */
let aim = null;
/** @type {{from: Point, last: Point, grabbed: boolean, dragged: boolean} | null} */
let press = null;

export const focusDrawing = () => svg.focus();

/** @param {Segments} flat */
const onScreenPath = (flat) => pathOf(flat.flatMap((_, i) => (i % 2 ? [] : viewport.onScreen(flat.slice(i, i + 2)))));

function drawAim() {
  const [layer, tool] = [emptied("aim"), tools[name]];
  /** @type {{at: Point, to?: string} | null} */
  const target = aim && (tool.target?.(aim) ?? { at: [aim.at[0], aim.at[1]] });
  const highlighted = tool.highlight?.(press && !press.grabbed ? null : (target?.at ?? null)) ?? [];
  add(layer, "path", { d: onScreenPath(highlighted), class: "moving" });
  svg.classList.toggle("movable", highlighted.length > 0 || target?.to === "point");
  if (byId("hint").textContent !== tool.hint) byId("hint").textContent = tool.hint;
  byId("pointed").textContent = "";
  if (!aim || !target) return;
  const [{ at, to }, readout] = [target, tool.readout?.()];
  const [x, y] = viewport.onScreen(at);
  add(layer, "path", { d: onScreenPath(tool.preview?.(at) ?? []), class: "preview" });
  if (to) add(layer, "circle", { cx: x, cy: y, r: to === "grid" ? 3 : 6, class: to });
  if (aim.keys) add(layer, "path", { d: `M${x - 14} ${y}h28M${x} ${y - 14}v28`, class: "crosshair" });
  if (readout) {
    // The text goes towards the middle of the drawing, where nothing covers it.
    const { left, right, top, bottom } = viewport.free;
    const toLeft = x > (left + right) / 2;
    const place = { x: x + (toLeft ? -14 : 14), y: Math.min(Math.max(y, top) + 28, bottom) };
    add(layer, "text", { ...place, "text-anchor": toLeft ? "end" : "start" }, readout);
    return;
  }
  const about = name === "select" ? (freeEdgeAt(at) ?? shapeAt(at))?.about : "";
  // The mouse has a tooltip for the utilisation.
  const utilisation = aim.keys ? utilisationAt(at).split("\n")[0] : "";
  const [across, up] = at.map((value) => label((to ? value : Math.round(value)) + 0));
  byId("pointed").textContent = [utilisation, about, `y ${across}, z ${up}`].filter(Boolean).join(" · ");
}

function redraw() {
  drawOnScreen();
  drawAim();
}

function fit() {
  viewport.fit(extent());
  redraw();
}

/** @param {number} factor @param {Point} [about] */
function zoom(factor, about = aim ? viewport.onScreen(aim.at) : [viewport.width / 2, viewport.height / 2]) {
  viewport.zoom(factor, about);
  redraw();
}

/** @param {string} chosen */
function choose(chosen) {
  tools[name].cancel?.();
  expireRefusals();
  name = chosen;
  byId("drawing").dataset.tool = name;
  for (const button of buttons) set(button, { "aria-pressed": button.getAttribute("data-tool") === name });
  emit("gesture");
}

/** @param {Aim} now */
function point(now) {
  aim = now;
  tools[name].moved?.(aim);
  emit("gesture");
}

/** @param {Aim} at */
function click(at) {
  expireRefusals();
  tools[name].click(at);
}

/** @param {1 | -1} direction */
export const gestureCanStep = (direction) => Boolean(tools[name].canStep?.(direction));

/** Undo or redo a step of an unfinished gesture, and return whether there is one. @param {1 | -1} direction */
export function stepInGesture(direction) {
  const stepped = Boolean(tools[name].step?.(direction));
  emit("gesture");
  return stepped;
}

/** @param {MouseEvent} event @returns {Aim} */
const aimOf = (event) => ({ at: viewport.inSection(viewport.pointer(event)), alt: event.altKey });

svg.onpointerdown = (event) => {
  if (event.button > 1) return;
  const from = viewport.pointer(event);
  // A field that loses the focus ends its gesture, so that must happen before the next gesture begins.
  svg.focus({ preventScroll: true, focusVisible: false });
  svg.setPointerCapture(event.pointerId);
  press = {
    from,
    last: from,
    grabbed: !event.button && Boolean(tools[name].grab?.(aimOf(event))),
    dragged: event.button > 0,
  };
};
svg.onpointermove = (event) => {
  const now = viewport.pointer(event);
  if (press && !press.dragged && gap(now, press.from) < DRAG_THRESHOLD) return;
  if (press) press.dragged = true;
  if (press && !press.grabbed) {
    viewport.pan(now[0] - press.last[0], now[1] - press.last[1]);
    press.last = now;
    redraw();
  } else point({ ...aimOf(event), dragging: Boolean(press) });
};
svg.onpointerup = (event) => {
  if (press && !press.dragged) click(aimOf(event));
  else if (press?.grabbed) tools[name].drop?.(aimOf(event));
  press = null;
  emit("gesture");
};
svg.onpointercancel = () => {
  press = null;
  choose(name);
};
svg.onpointerleave = () => {
  if (name === "select" && !aim?.keys) aim = null;
  drawAim();
};
svg.oncontextmenu = (event) => {
  if (!tools[name].finish) return;
  event.preventDefault();
  tools[name].finish?.();
};
svg.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), viewport.pointer(event));
  },
  { passive: false },
);

/** @param {Point} direction @param {KeyboardEvent} event */
function nudge(direction, event) {
  if (event.ctrlKey || event.metaKey) viewport.pan(-60 * direction[0], 60 * direction[1]);
  else {
    const [step, from] = [viewport.step, aim?.at ?? [0, 0]];
    const at = /** @type {Point} */ (
      direction.map((by, i) => (Math.round(from[i] / step) + by * (event.shiftKey ? 10 : 1)) * step)
    );
    viewport.include(at);
    point({ at, keys: true });
  }
  redraw();
}

/** Handle a key, and return whether it was used. @param {KeyboardEvent} event */
function pressed(event) {
  const [key, tool] = [event.key, tools[name]];
  const shortcut = buttons.find((button) => button.getAttribute("aria-keyshortcuts") === key.toUpperCase());
  const controlled = event.ctrlKey || event.metaKey;
  const taken = controlled || shortcut ? null : tool.key?.(event);
  if (taken) return taken === "used";
  if (ARROWS[key]) nudge(ARROWS[key], event);
  else if (controlled) return false;
  else if (key === "Enter" || key === " ") click({ ...(aim ?? { at: [0, 0] }), keys: true, alt: event.altKey });
  else if (key === "Escape") {
    if (!tool.cancel?.()) choose("select");
  } else if (key === "PageUp") zoom(1.4);
  else if (key === "PageDown") zoom(1 / 1.4);
  else if (key.toUpperCase() === "F") fit();
  else if (shortcut instanceof HTMLElement) shortcut.click();
  else {
    // Move the focus, so that the number is typed into the coordinates field.
    if (beginsNumber(key)) coordinates.focus();
    return false;
  }
  return true;
}

// Firefox opens its menu bar when Alt is released, and starts a search on / and '.
byId("drawing").onkeyup = (event) => {
  if (event.key === "Alt") event.preventDefault();
};
svg.onkeypress = (event) => {
  if (["/", "'"].includes(event.key)) event.preventDefault();
};
svg.onkeydown = (event) => {
  if (pressed(event)) event.preventDefault();
  emit("gesture");
};

/** @param {number[] | null} at */
function typedPoint(at) {
  if (at) {
    aim = { at, exact: true, keys: true };
    click(aim);
    if (name === "panel") viewport.include([at[0], at[1]]);
    // The keys that act on a selected member belong to the drawing.
    if (name === "select") focusDrawing();
  } else tools[name].finish?.();
  drawOnScreen();
  emit("gesture");
}

byId("options").onkeydown = (event) => {
  if (event.key === "Escape") focusDrawing();
  if (event.key !== "Enter") return;
  if (event.target === coordinates) readCoordinates(name === "panel", typedPoint);
  else coordinates.focus();
};
for (const button of buttons) {
  button.addEventListener("click", () => {
    choose(button.getAttribute("data-tool") ?? "select");
    const first = byId("options").querySelector(`[data-for="${name}"] :is(input, select)`);
    (first instanceof HTMLElement ? first : svg).focus();
  });
}
byId("zoom-in").onclick = () => zoom(1.4);
byId("zoom-out").onclick = () => zoom(1 / 1.4);
byId("fit").onclick = fit;
viewport.measure();
new ResizeObserver(() => {
  viewport.measure();
  if (viewport.moved) redraw();
  else fit();
}).observe(byId("drawing"));

on("state", () => {
  // While panels are drawn, the view stays still for as long as it can. A reshaped section must leave the legend free.
  const { free, width, height } = viewport;
  const [left, top, right, bottom] =
    name === "select" ? [free.left - 12, free.top - 12, free.right + 12, free.bottom + 6] : [0, 0, width, height];
  const outside = extent().some((corner) => {
    const [x, y] = viewport.onScreen(corner);
    return x < left || y < top || x > right || y > bottom;
  });
  if (outside && !viewport.moved) viewport.fit(extent());
  drawSketch();
  drawAim();
});
on("gesture", drawAim);
on("select", drawAim);
on("outcome", () => {
  byId("empty").hidden = !outcome.now?.empty || section.state.sketch.lines.length > 0;
});
for (const topic of /** @type {const} */ (["messages", "select", "table"])) on(topic, drawSketch);
on("begun", () => {
  choose("select");
  fit();
});
choose("select");
