// The chart of moment against curvature, by Smith's method and by the finite strips.

import { Chart } from "../../../report/page/templates/chart.js";
import { add, byId, elementOf } from "../dom.js";
import { outcome } from "../outcome.js";
import { strips } from "./strips.js";

const chartBox = elementOf("curves", SVGSVGElement);
const stripCurves = add(chartBox, "g", { id: "strip-curves", "data-of": "strips" });

// The size is kept, because measuring it after each change would make the browser lay out the page twice.
let size = { width: 0, height: 0 };

export function drawCurves() {
  const { strength } = outcome;
  chartBox.replaceChildren(stripCurves);
  stripCurves.replaceChildren();
  if (!strength || !size.width) return;
  const result = strips.run?.result;
  // An edit may have changed the unit of the chart.
  const ofStrips = result?.unit === strength.unit ? result.bendings : [];
  const stripPoints = ofStrips.flatMap((bending) => bending.curve);
  // The finite strips stop soon after their peak, so the long tails of Smith's curves would leave them little room.
  const peaks = strength.bendings.map((bending) => bending.peak);
  const end = ofStrips.length ? 1.3 * Math.max(...[...stripPoints, ...peaks].map(([x]) => x)) : Infinity;
  const near = (/** @type {Point[]} */ curve) => curve.filter(([x]) => x <= end);
  const points = [...near(strength.bendings.flatMap(({ curve, saved }) => [...curve, ...saved])), ...stripPoints];
  const widest = Math.max(...points.map(([x]) => x));
  const highest = Math.max(strength.plastic, ...points.map(([, y]) => y));
  const { width, height } = size;
  const chart = new Chart(chartBox, height, [0, widest, "curvature, 1/km"], [0, 1.15 * highest, strength.unit], width);
  const level = [0, widest].map((x) => [x, strength.plastic]);
  chart.line(level, "limit");
  add(chartBox, "text", { x: chart.x(0) + 5, y: chart.y(strength.plastic) - 4 }, "fully plastic");
  for (const bending of strength.bendings) {
    chart.line(near(bending.saved), `curve faint ${bending.name}`);
    chart.line(near(bending.curve), `curve ${bending.name}`);
    chart.dot(...bending.peak, `now ${bending.name}`, 4.5);
  }
  chartBox.append(stripCurves);
  for (const { name, curve, peak } of ofStrips) {
    stripCurves.append(chart.line(curve, name), ...curve.map((point) => chart.dot(...point, name, 1.6)));
    if (peak) stripCurves.append(chart.dot(...peak, `peak ${name}`, 4));
  }
  const key = [
    strength.bendings.some((bending) => bending.saved.length) && "dashed: as saved",
    ofStrips.length && "points: finite strips",
  ];
  key.filter(Boolean).forEach((text, line) => {
    add(chartBox, "text", { x: chart.x(widest), y: chart.y(0) - 6 - 13 * line, "text-anchor": "end" }, String(text));
  });
}

new ResizeObserver(([{ contentRect }]) => {
  size = contentRect;
  drawCurves();
}).observe(byId("chart"));
