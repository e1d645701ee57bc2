// Draw the results on the section: the coloured structure with its key, and the neutral axis.

import { add, byId, elementOf } from "../dom.js";
import { emptied, layer, pathOf } from "../drawing/layers.js";
import { viewport } from "../drawing/viewport.js";
import { display, outcome, UTILISATIONS, view } from "../outcome.js";
import { on } from "../section.js";
import { rings } from "./utilisation.js";

function drawSteel() {
  const [picture, steel, spaces] = [outcome.now?.picture, emptied("steel"), emptied("spaces")];
  colouring.value = display.colouring;
  steel.classList.toggle("beneath", UTILISATIONS.includes(picture?.colouring ?? ""));
  byId("legend").replaceChildren();
  byId("legend-title").textContent = picture?.layers.length ? picture.legend : "";
  const entry = (/** @type {{name: string, colour: string}} */ { name, colour }, kind = "") => {
    const item = add(byId("legend"), "li", { class: kind, title: name });
    /** @type {HTMLElement} */ (add(item, "i")).style.background = colour;
    item.append(name);
  };
  for (const layer of picture?.layers ?? []) {
    const style = picture?.dots ? "dots" : layer.name === "stiffeners" ? "thin" : "";
    add(steel, "path", { d: pathOf(layer.segments), stroke: layer.colour, class: style });
    entry(layer);
  }
  for (const space of picture?.spaces ?? []) {
    add(spaces, "path", { d: space.rings.map((ring) => `M${ring}Z`).join(""), fill: space.colour });
    entry(space, "space");
  }
}

/** @param {SVGGElement} group */
function drawAxis(group) {
  const axis = outcome.now?.picture.axis;
  if (!axis) return;
  const [[x, y], { left, right }] = [viewport.onScreen(axis.at), viewport.free];
  const [x1, x2] = [left - 22, right + 20];
  const [y1, y2] = [x1, x2].map((end) => y - axis.slope * (end - x));
  const degrees = Math.abs((Math.atan(axis.slope) * 180) / Math.PI).toFixed(1);
  add(group, "line", { x1, x2, y1, y2 });
  add(group, "text", { x: x2, y: y2 - 4, "text-anchor": "end" }, degrees === "0.0" ? "NA" : `NA, ${degrees}°`);
}

/** Redraw what keeps its size on the screen. @param {number[]} shown Identifies the pan and zoom. */
export function drawResultsOnScreen(shown) {
  const ringed = rings();
  layer("neutral-axis", [shown, outcome.now?.picture.axis, ringed], (group) => {
    drawAxis(group);
    for (const [name, at] of Object.entries(ringed)) {
      if (!at) continue;
      const [cx, cy] = viewport.onScreen(at);
      add(group, "circle", { cx, cy, r: name === "clicked" ? 13 : 10, class: `ring ${name}` });
    }
  });
}

const colouring = elementOf("colouring", HTMLSelectElement);
colouring.onchange = () => view({ colouring: colouring.value });
on("outcome", drawSteel);
