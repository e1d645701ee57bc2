// Mouse and keyboard input on the drawing.

import { label } from "../../../report/page/templates/chart.js";
import { add, byId, field, set } from "../dom.js";
import { notify } from "../notices.js";
import { outcome } from "../outcome.js";
import { on, section } from "../section.js";
import { emptied, pathOf } from "./layers.js";
import { gap, shapeAt } from "./picking.js";
import { drawOnScreen, drawSketch, extent } from "./scene.js";
import { tools } from "./tools.js";
import { svg, viewport } from "./viewport.js";

/** @import { Aim } from "./tools.js" */

// A movement of fewer pixels than this is a click, not a drag.
const DRAG_THRESHOLD = 4;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const buttons = [...byId("tools").querySelectorAll("[data-tool]")];
const coordinates = field("coordinates");
let name = "select";
/** @type {Aim | null} */
let aim = null;
/** @type {{from: Point, last: Point, grabbed: boolean, dragged: boolean} | null} */
let press = null;

export const focusDrawing = () => svg.focus();

function drawAim() {
  const [layer, tool] = [emptied("aim"), tools[name]];
  byId("pointed").textContent = "";
  if (!aim) return;
  /** @type {{at: Point, to?: string}} */
  const { at, to } = tool.target?.(aim) ?? { at: [aim.at[0], aim.at[1]] };
  const flat = tool.preview?.(at) ?? [];
  const onScreen = flat.flatMap((_, i) => (i % 2 ? [] : viewport.onScreen(flat.slice(i, i + 2))));
  const [x, y] = viewport.onScreen(at);
  add(layer, "path", { d: pathOf(onScreen), class: "preview" });
  if (to) add(layer, "circle", { cx: x, cy: y, r: to === "grid" ? 3 : 6, class: to });
  if (aim.keys) add(layer, "path", { d: `M${x - 14} ${y}h28M${x} ${y - 14}v28`, class: "crosshair" });
  const about = name === "select" && !flat.length ? shapeAt(at)?.about : "";
  const [across, up] = at.map((value) => label((to ? value : Math.round(value)) + 0));
  byId("pointed").textContent = `${about ? `${about} · ` : ""}y ${across}, z ${up}`;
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
  name = chosen;
  byId("drawing").dataset.tool = name;
  byId("hint").textContent = tools[name].hint;
  for (const button of buttons) set(button, { "aria-pressed": button.getAttribute("data-tool") === name });
  drawAim();
}

/** @param {Aim} now */
function point(now) {
  aim = now;
  tools[name].moved?.(aim);
  drawAim();
}

/** @param {MouseEvent} event @returns {Aim} */
const aimOf = (event) => ({ at: viewport.inSection(viewport.pointer(event)), alt: event.altKey });

svg.onpointerdown = (event) => {
  if (event.button > 1) return;
  const from = viewport.pointer(event);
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
  } else point(aimOf(event));
};
svg.onpointerup = (event) => {
  if (press?.grabbed && !press.dragged && name === "select") tools[name].cancel?.();
  if (press && (press.grabbed || !press.dragged)) tools[name].click(aimOf(event));
  press = null;
  drawAim();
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
  if (ARROWS[key]) nudge(ARROWS[key], event);
  else if (event.ctrlKey || event.metaKey) return false;
  else if (key === "Enter" || key === " ") tool.click({ ...(aim ?? { at: [0, 0] }), keys: true, alt: event.altKey });
  else if (key === "Escape") {
    if (!tool.cancel?.()) choose("select");
  } else if (key === "Backspace") tool.back?.();
  else if (key === "+" || key === "=") zoom(1.4);
  else if (key === "-") zoom(1 / 1.4);
  else if (key.toUpperCase() === "F") fit();
  else if (shortcut instanceof HTMLElement) shortcut.click();
  else {
    // Move the focus, so that the digit is typed into the coordinates field.
    if (/^\d$/.test(key)) coordinates.focus();
    return false;
  }
  return true;
}

svg.onkeydown = (event) => {
  if (pressed(event)) event.preventDefault();
  drawAim();
};

function typedPoint() {
  const [text, tool] = [coordinates.value.trim().replaceAll("−", "-"), tools[name]];
  if (!text) return tool.finish?.();
  const parts = text.split(/\s*;\s*|,\s+|\s+/);
  const at = (parts.length === 1 ? text.split(",", 3) : parts).map((part) => (part ? Number(part) : Number.NaN));
  if (at.length < 2 || at.length > (name === "panel" && parts.length > 1 ? 3 : 2) || !at.every(Number.isFinite)) {
    return notify(
      "Type y and z in mm, as in 5500, 2800. For a panel, a third number is the radius of that corner.",
      true,
    );
  }
  coordinates.value = "";
  aim = { at, exact: true, keys: true };
  tool.click(aim);
  if (name === "panel") viewport.include([at[0], at[1]]);
  return redraw();
}

byId("options").onkeydown = (event) => {
  if (event.key === "Escape") focusDrawing();
  if (event.key !== "Enter") return;
  if (event.target === coordinates) typedPoint();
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
  const outside = extent().some((corner) => {
    const [x, y] = viewport.onScreen(corner);
    return x < 0 || y < 0 || x > viewport.width || y > viewport.height;
  });
  if (outside && !viewport.moved) viewport.fit(extent());
  drawSketch();
});
on("outcome", () => {
  byId("empty").hidden = !outcome.now?.empty || section.state.sketch.lines.length > 0;
});
for (const topic of /** @type {const} */ (["messages", "select", "table"])) on(topic, drawSketch);
on("begun", () => {
  choose("select");
  fit();
});
choose("select");
