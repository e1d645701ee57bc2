// Ask the server. Addresses are relative, so each carries the token.

import { banner } from "./notices.js";

const GONE =
  "The editor has stopped, and nothing more can be changed here. Your work up to now is kept: start it again.";

export class Refusal extends Error {
  /** @param {{error?: string, question?: Question, outdated?: boolean}} answer */
  constructor(answer) {
    super(answer.error);
    this.question = answer.question;
    this.outdated = Boolean(answer.outdated);
  }
}

/** @param {string} path @param {object} body @returns {Promise<any>} */
export async function ask(path, body = {}, keepalive = false) {
  const request = { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body), keepalive };
  const response = await fetch(`api/${path}`, request).catch(() => null);
  // A later run on the same port has another token.
  const answer = response && response.status !== 403 ? await response.json().catch(() => null) : null;
  banner("gone", answer ? "" : GONE);
  if (!answer) throw new Refusal({ error: "The editor does not answer." });
  if (!response?.ok) throw new Refusal(answer);
  return answer;
}

/** @param {unknown} error */
export function refusal(error) {
  if (error instanceof Refusal) return error;
  throw error;
}
