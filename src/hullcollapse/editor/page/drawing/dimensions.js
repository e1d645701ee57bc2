// The breadth and the depth, as dimension lines whose figures can be typed over.

import { add, field } from "../dom.js";
import { change, section } from "../section.js";
import { svg, viewport } from "./viewport.js";

// The distance of a dimension line from the section, and the half length of its end marks, in pixels.
const [CLEAR, TICK] = [17, 4];
const NAMES = /** @type {const} */ (["breadth", "depth"]);

/** @param {"breadth" | "depth"} name */
const current = (name) => `${section.state.sketch.dimensions?.[name] ?? ""}`;

/** Place a figure in the middle of the part of its line that is in view. @param {"breadth" | "depth"} name
 * @param {Point[] | null} line The ends on the screen, from the upper left. */
function placeFigure(name, line) {
  const [input, { free, width, height }] = [field(name), viewport];
  const box = /** @type {HTMLElement} */ (input.parentElement);
  const [low, high] = [
    [free.left - 90, free.top - 12],
    [width, height - 18],
  ];
  const inView = [0, 1].map((axis) => [
    Math.max(line?.[0][axis] ?? 1, low[axis]),
    Math.min(line?.[1][axis] ?? 0, high[axis]),
  ]);
  box.hidden = inView.some(([from, to]) => from > to);
  [box.style.left, box.style.top] = inView.map(([from, to]) => `${(from + to) / 2}px`);
  input.defaultValue = current(name);
  if (document.activeElement !== input) input.value = current(name);
}

/** @param {SVGGElement} group */
export function drawDimensions(group) {
  const corners = section.state.sketch.dimensions?.corners.map((corner) => viewport.onScreen(corner));
  if (!corners) {
    for (const name of NAMES) placeFigure(name, null);
    return;
  }
  const [[left, bottom], [right, top]] = corners;
  const [x, y] = [left - CLEAR, bottom + CLEAR];
  const ticks = [`M${left} ${y - TICK}v${2 * TICK}`, `M${right} ${y - TICK}v${2 * TICK}`];
  ticks.push(`M${x - TICK} ${top}h${2 * TICK}`, `M${x - TICK} ${bottom}h${2 * TICK}`);
  add(group, "path", { d: `M${left} ${y}H${right}M${x} ${top}V${bottom}${ticks.join("")}` });
  placeFigure("breadth", [
    [left, y],
    [right, y],
  ]);
  placeFigure("depth", [
    [x, top],
    [x, bottom],
  ]);
}

for (const name of NAMES) {
  const input = field(name);
  /** The text that was last sent, so that leaving the field does not send it again. */
  let sent = "";
  const accept = async () => {
    const text = input.value.trim();
    if (!text || text === current(name)) return true;
    sent = text;
    return change({ do: "resize", [name]: text });
  };
  input.onfocus = () => {
    sent = "";
    input.select();
  };
  input.onmousedown = (event) => {
    // The first click selects the whole figure, to be typed over.
    if (document.activeElement === input) return;
    event.preventDefault();
    input.focus();
  };
  input.onkeydown = async (event) => {
    if (event.key === "Escape") input.value = current(name);
    // A refused text stays in the field, to be corrected.
    const done = event.key === "Escape" || (event.key === "Enter" && (await accept()));
    if (done && document.activeElement === input) svg.focus();
  };
  input.onblur = () => {
    if (!document.hasFocus()) return;
    if (input.value.trim() !== sent) accept();
    input.value = current(name);
  };
}
