// The groups of the drawing, and the paths in them.

import { elementOf } from "../dom.js";
import { ends } from "./picking.js";

/** @param {string} id */
export function emptied(id) {
  const group = elementOf(id, SVGGElement);
  group.replaceChildren();
  return group;
}

/** @type {Record<string, string>} */
const drawn = {};

/** Redraw a layer only if its content has changed, to leave processor time for the analysis.
 * @param {string} id @param {unknown} shows @param {(group: SVGGElement) => void} draw */
export function layer(id, shows, draw) {
  const text = JSON.stringify(shows);
  if (drawn[id] !== text) draw(emptied(id));
  drawn[id] = text;
}

/** @param {Segments} flat */
export const pathOf = (flat) => [...ends(flat)].map(([from, to]) => `M${from}L${to}`).join("");
