// What things are called on the page.

import { select } from "../core/address.js";
import { element } from "../core/dom.js";
import { moment, NOTHING } from "../core/format.js";
import { record } from "../core/records.js";
import { text, textOr } from "../core/text.js";
import { badge } from "./blocks.js";

export function kindName(kind) {
  return textOr(`documents.kind_${kind}`, kind);
}

export function actionName(action) {
  return textOr(`documents.action_${action}`, action);
}

export function planName(job) {
  return job.name || moment(job.created_at);
}

/** Works as pairs of an action and a year. */
export function worksName(pairs) {
  return pairs.map(([action, year]) => `${actionName(action)}, ${year}`).join("; ") || text("no_work");
}

export function normBadge(isMet) {
  return isMet == null ? NOTHING : badge(text(isMet ? "norm_met" : "norm_missed"), isMet ? "good" : "bad");
}

/** For one year. Before the norm is in force, a low P does not miss it. */
export function yearNormBadge(isMet, year, { reliability }) {
  return isMet || year >= (reliability.from_year ?? 0) ? normBadge(isMet) : badge(text("norm_not_yet"));
}

/** A section's name, which opens its details. */
export function sectionButton(section) {
  return element("button.name", { type: "button", onclick: () => select({ section }) }, section);
}

export function consumerButton(consumer) {
  return element("button.name", { type: "button", onclick: () => select({ consumer }) }, consumer);
}

/** Every kind of asset has an example. */
export async function kindChoices() {
  const kinds = new Set((await record("examples")).items.map(({ kind }) => kind));
  return [...kinds].map((kind) => [kind, kindName(kind)]);
}
