// The language of the page and its texts, which come from the service's message catalogue.

import { forGood } from "./memory.js";

export const LANGUAGES = { en: "English", ru: "Русский" };

let current = [forGood.get("language"), ...navigator.languages.map((tag) => tag.slice(0, 2)), "en"].find(
  (code) => Object.hasOwn(LANGUAGES, code),
);
let templates = new Map();

export function language() {
  return current;
}

export function useCatalogue(code, catalogue) {
  current = code;
  templates = new Map(Object.entries(catalogue));
  document.documentElement.lang = code;
  forGood.set("language", code);
}

/** The text of a code; one without an area is the page's own. Values are put in as they are. */
export function text(code, values = {}) {
  const template = templates.get(inArea(code));
  if (template === undefined) throw new Error(`No text for ${code}`);
  return template.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

/** The text of a code where the catalogue has one: for names that users may choose themselves. */
export function textOr(code, fallback, values = {}) {
  return templates.has(inArea(code)) ? text(code, values) : fallback;
}

function inArea(code) {
  return code.includes(".") ? code : `page.${code}`;
}
