// Colour the drawing by the utilisation of each member, with its key, and show the value under the pointer.

import { add, byId, elementOf, set } from "../dom.js";
import { pathOf } from "../drawing/layers.js";
import { svg, viewport } from "../drawing/viewport.js";
import { display, outcome, UTILISATIONS } from "../outcome.js";
import { on } from "../section.js";

// The pixels for each unit of a band's width, and the distance in pixels within which a member is pointed at.
const [PIXELS, REACH] = [0.6, 8];
const colours = add(elementOf("overlay", SVGGElement), "g", { id: "colours", "data-of": "colours" });
const tip = byId("member-value");
/** @type {Utilisation | null | undefined} */
let drawn;
/** The member of a check that was clicked, for as long as the same view is shown. @type {{at: Point, of: string} | null} */
let clicked = null;

const viewName = () => JSON.stringify(display);

/** The utilisation for the chosen colouring, unless it has yet to come. */
function chosen() {
  const { utilisation } = outcome.verdict;
  return utilisation?.kind === display.colouring ? utilisation : null;
}

/** Put a ring on the member of a check that was clicked. @param {Point} at */
export function ringMember(at) {
  clicked = { at, of: viewName() };
}

/** The points to draw a ring around, by the ring's class. */
export function rings() {
  if (clicked?.of !== viewName()) clicked = null;
  return { clicked: clicked?.at, highest: chosen()?.drawing?.at };
}

/** A band that fails is striped, as in the report, so that it does not depend on its hue.
 * @param {Element} parent @param {string} d @param {Band} band @param {number} width */
function stroke(parent, d, band, width) {
  add(parent, "path", { d, stroke: band.colour, "stroke-width": width });
  if (band.fails) add(parent, "path", { d, class: "stripes", "stroke-width": width });
}

/** @param {UtilisationDrawing} drawing */
function drawColours({ bands, strokes, notChecked }) {
  add(colours, "path", { d: pathOf(notChecked), class: "not-checked" });
  for (const { band, width, segments } of strokes) {
    stroke(colours, pathOf(segments), bands[band], PIXELS * width + (outcome.now?.picture.dots ? 4 : 0));
  }
  colours.classList.toggle("dots", Boolean(outcome.now?.picture.dots));
}

/** @param {UtilisationDrawing} drawing */
function drawKey({ bands, notChecked, highest }) {
  const entry = (/** @type {string} */ name) => {
    const item = add(byId("bands"), "li");
    const sample = item.appendChild(document.createElementNS(svg.namespaceURI, "svg"));
    item.append(name);
    return set(sample, { viewBox: "0 -6 16 12" });
  };
  for (const band of [...bands].reverse()) stroke(entry(band.name), "M0 0h16", band, PIXELS * band.width);
  if (notChecked.length) add(entry("not checked"), "path", { d: "M0 0h16", class: "not-checked" });
  add(entry(`highest: ${highest.toFixed(3)}`), "circle", { cx: 8, r: 5, class: "ring" });
}

function notes() {
  const utilisation = chosen();
  if (!utilisation) return outcome.now?.strength ? "" : "There are no colours until the section has a result.";
  if (!utilisation.drawing) return `Not checked. ${utilisation.notes.join(" ")}`;
  return [...utilisation.notes, ...(display.damage ? ["The colours are of the intact section."] : [])].join(" ");
}

function show() {
  const [utilisation, wanted] = [chosen(), UTILISATIONS.includes(display.colouring)];
  [byId("utilisation-key").hidden, byId("plain-key").hidden] = [!wanted, wanted];
  byId("utilisation-notes").textContent = notes();
  byId("utilisation-notes").className = utilisation?.drawing ? "" : "instead";
  if (utilisation === drawn) return;
  drawn = utilisation;
  tip.hidden = true;
  colours.replaceChildren();
  byId("bands").replaceChildren();
  if (!utilisation?.drawing) return;
  drawColours(utilisation.drawing);
  drawKey(utilisation.drawing);
}

/** The number of the nearest segment, and its distance. Of equal segments, the first counts.
 * @param {Segments} flat @param {Point} point */
function nearest(flat, [y, z]) {
  let [index, distance] = [-1, Infinity];
  for (let i = 0; i < flat.length; i += 4) {
    const [dy, dz, py, pz] = [flat[i + 2] - flat[i], flat[i + 3] - flat[i + 1], y - flat[i], z - flat[i + 1]];
    const share = Math.min(Math.max((py * dy + pz * dz) / (dy * dy + dz * dz || 1), 0), 1);
    const gap = Math.hypot(py - share * dy, pz - share * dz);
    if (gap < distance - 1e-6) [index, distance] = [i / 4, gap];
  }
  return { index, distance };
}

/** The utilisation of the member at a point, in words. It is empty if there is none. @param {Point} point */
export function utilisationAt(point) {
  const drawing = chosen()?.drawing;
  if (!drawing) return "";
  const [{ members }, reach] = [drawing, REACH / viewport.scale];
  const [{ index, distance }, unchecked] = [members.segments, drawing.notChecked].map((flat) => nearest(flat, point));
  if (unchecked.distance < Math.min(distance, reach)) return "not checked";
  if (distance > reach) return "";
  const [value, limit] = [members.utilisation[index], members.permissible[index]];
  const stress = limit === null ? "" : `: ${(value * limit).toFixed(1)} of ${limit.toFixed(1)} MPa`;
  const age = outcome.fresh.check === "current" ? "" : " (out of date)";
  return `Utilisation ${value.toFixed(3)}${stress}${age}\n${members.name[index]}\n${drawing.checks[members.check[index]]}`;
}

svg.addEventListener("pointermove", (event) => {
  const [x, y] = viewport.pointer(event);
  const text = event.buttons ? "" : utilisationAt(viewport.inSection([x, y]));
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  const [onRight, low] = [x > viewport.width / 2, y > viewport.height / 2];
  Object.assign(tip.style, {
    left: `${x}px`,
    top: `${y}px`,
    translate: `${onRight ? "calc(-100% - 14px)" : "14px"} ${low ? "calc(-100% - 14px)" : "14px"}`,
  });
});
for (const type of ["pointerleave", "wheel"]) svg.addEventListener(type, () => set(tip, { hidden: "" }));
on("sent", () => {
  clicked = null;
  tip.hidden = true;
});
on("outcome", show);
on("messages", show);
