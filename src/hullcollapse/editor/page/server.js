// Requests to the server. Addresses are relative, so each includes the secret token.

import { banner } from "./notices.js";

const GONE =
  "The editor has stopped, so this page cannot make changes. Your work is kept. Run the same command to continue.";

/** The server did not carry out a request. */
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
  // Status 403 means that a later run of the editor, with another token, uses this port.
  const answer = response && response.status !== 403 ? await response.json().catch(() => null) : null;
  banner("gone", answer ? "" : GONE);
  if (!answer) throw new Refusal({ error: "The editor is not responding." });
  if (!response?.ok) throw new Refusal(answer);
  return answer;
}

/** Return the error if it is a Refusal, and otherwise throw it again. @param {unknown} error */
export function refusal(error) {
  if (error instanceof Refusal) return error;
  throw error;
}
