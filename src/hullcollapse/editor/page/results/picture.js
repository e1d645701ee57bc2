// Draw the results on the section: the coloured structure with its key, and the neutral axis.

import { add, byId, elementOf } from "../dom.js";
import { emptied, layer, pathOf } from "../drawing/layers.js";
import { viewport } from "../drawing/viewport.js";
import { outcome, view } from "../outcome.js";
import { on } from "../section.js";

function drawSteel() {
  const [picture, steel, spaces] = [outcome.now?.picture, emptied("steel"), emptied("spaces")];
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
  if (axis === null || axis === undefined) return;
  const [[, y], { left, right }] = [viewport.onScreen([0, axis]), viewport.free];
  add(group, "line", { x1: left - 22, x2: right + 20, y1: y, y2: y });
  add(group, "text", { x: right + 20, y: y - 4, "text-anchor": "end" }, "NA");
}

/** Redraw what keeps its size on the screen. @param {number[]} shown Identifies the pan and zoom. */
export function drawResultsOnScreen(shown) {
  layer("neutral-axis", [shown, outcome.now?.picture.axis], drawAxis);
}

const colouring = elementOf("colouring", HTMLSelectElement);
colouring.onchange = () => view({ colouring: colouring.value });
on("outcome", drawSteel);
