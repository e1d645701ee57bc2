// The field "At", in which a position is typed instead of clicked.

import { field } from "../dom.js";
import { showRefusal } from "../section.js";
import { ask } from "../server.js";

export const coordinates = field("coordinates");
// Two or three whole numbers need no reading, so they take effect before the next key is pressed.
const WHOLE = /^-?\d+(?:,-?\d+|(?:(?:[,;] +|;| +)-?\d+){1,2})$/;
let [queue, waiting] = [Promise.resolve(), 0];

/** @param {string} key */
export const beginsNumber = (key) => /^[-\d.]$/.test(key);

/** Read the typed position, and pass it on. An empty field passes null. Positions keep their order.
 * @param {boolean} withRadius @param {(at: number[] | null) => void} use */
export function readCoordinates(withRadius, use) {
  const text = coordinates.value.trim();
  const whole = WHOLE.test(text) ? text.split(/[,; ]+/).map(Number) : [];
  coordinates.value = "";
  if (!waiting && !text) return use(null);
  if (!waiting && (whole.length === 2 || (whole.length === 3 && withRadius))) return use(whole);
  waiting++;
  queue = queue.then(async () => {
    const read = async () => use(text ? await ask("position", { text, with_radius: withRadius }) : null);
    // A refused text returns to the field, to be corrected.
    if (!(await showRefusal(read()))) coordinates.value ||= text;
    waiting--;
  });
}
