// Calls to the service's public API.

import { forTab } from "./memory.js";
import { language, textOr } from "./text.js";

/** A refusal, with the service's problem details. */
export class Problem extends Error {
  constructor(status, { detail, notices = [], survey = null }) {
    super(detail);
    Object.assign(this, { status, notices, survey });
  }
}

let askForKey = null;

/** `ask(refusedKey)` resolves to a key; the refused call is then made again. */
export function whenKeyIsNeeded(ask) {
  askForKey = ask;
}

export async function get(path, query) {
  return (await call("GET", path, query)).json();
}

/** The message catalogue, which needs no key. */
export async function messages(code) {
  return (await call("GET", "../messages", { language: code })).json();
}

/** POST, PATCH or DELETE, with JSON or a form. */
export async function send(method, path, body) {
  const response = await call(method, path, {}, body);
  return response.status === 204 ? null : response.json();
}

/** Save a route's answer as a file. A plain link could not carry the key. */
export async function download(name, path, query) {
  const href = URL.createObjectURL(await fileAt(path, query));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function fileAt(path, query) {
  return (await call("GET", path, query)).blob();
}

async function call(method, path, query = {}, body = undefined) {
  const given = Object.entries({ language: language(), ...query }).filter(([, value]) => value != null);
  const key = forTab.get("key");
  const headers = key ? { Authorization: `Bearer ${key}` } : {};
  const isJson = body !== undefined && !(body instanceof FormData);
  if (isJson) headers["Content-Type"] = "application/json";
  const options = { method, headers, body: isJson ? JSON.stringify(body) : body };
  // Relative, so that the page also works behind a proxy under a prefix.
  const response = await fetch(`v1/${path}?${new URLSearchParams(given)}`, options).catch((error) => {
    throw new Problem(0, { detail: textOr("no_connection", error.message) });
  });
  if (response.ok) return response;
  if (response.status === 401) {
    if (key === forTab.get("key")) forTab.set("key", await askForKey(key));
    return call(method, path, query, body);
  }
  const details = await response.json().catch(() => ({}));
  throw new Problem(response.status, { detail: `${textOr("refused", "")} HTTP ${response.status}`, ...details });
}
