// The building blocks of a view.

import { element } from "../core/dom.js";

export function heading(title, lead, ...actions) {
  return element(
    "div.heading",
    element("div", element("h1", title), lead && element("p.quiet", lead)),
    element("div.actions", actions),
  );
}

export function card(title, ...children) {
  return element("section.card", title && element("h2", title), children);
}

export function columns(...children) {
  return element("div.columns", children);
}

export function hint(words) {
  return element("p.hint", words);
}

export function tiles(...children) {
  return element("dl.tiles", children);
}

/** A headline figure. `tone` is good or bad, and also puts a sign before the value. */
export function tile(label, value, note, tone) {
  return element(
    "div.tile",
    element("dt", label),
    element(tone ? `dd.value.${tone}` : "dd.value", value),
    element("dd.hint", note),
  );
}

/** Pairs of a label and a value. */
export function facts(pairs) {
  return element(
    "dl.facts",
    pairs.filter(Boolean).map(([label, value]) => element("div", element("dt", label), element("dd", value))),
  );
}

export function badge(words, tone = "plain") {
  return element(`span.badge.${tone}`, words);
}

export function swatch(colour) {
  return element("span.swatch", { style: { background: colour } });
}

export function linkButton(words, href, kind = "plain") {
  return element(`a.button.${kind}`, { href }, words);
}

export function folded(title, isOpen, ...children) {
  return element("details", { open: isOpen }, element("summary", title), children);
}

/** A titled part of the details. */
export function part(title, ...children) {
  return element("section", element("h3", title), children);
}

/** A card that takes the rest of the view's height. */
export function fullCard(...children) {
  return element("section.card.fills", children);
}
