// Pins: a section kept in or out of the next plan. They wait in the tab until it is planned again.

import { forTab } from "../core/memory.js";
import { isSame } from "./overrides.js";

export const pinChanges = new EventTarget();
const FREE = { type: "free" };

/** Pairs of a section and {type: "in", year, action}, {type: "out"} or {type: "free"}. */
export function pendingPins(job) {
  return forTab.get(`pins.${job.id}`) ?? [];
}

export function setPins(job, pins) {
  forTab.set(`pins.${job.id}`, pins.length ? pins : null);
  pinChanges.dispatchEvent(new Event("change"));
}

export function pinOf(job, section) {
  return new Map(pendingPins(job)).get(section) ?? plannedPin(job.result.scenario.rules, section);
}

export function pin(job, section, choice) {
  const others = pendingPins(job).filter(([name]) => name !== section);
  const isAsPlanned = isSame(choice, plannedPin(job.result.scenario.rules, section));
  setPins(job, isAsPlanned ? others : [...others, [section, choice]]);
}

/** The plan's rules with the pending pins in the place of those sections' earlier ones. */
export function pinnedRules(job) {
  const pins = new Map(pendingPins(job));
  const { committed, forbidden } = job.result.scenario.rules;
  const without = (rules, isPin) =>
    rules
      .map((rule) => (isPin(rule) ? { ...rule, sections: rule.sections.filter((name) => !pins.has(name)) } : rule))
      .filter((rule) => rule.sections?.length !== 0);
  const added = (wanted) =>
    [...pins].flatMap(([name, { type, ...when }]) => (type === wanted ? [{ sections: [name], ...when }] : []));
  return {
    committed: [...without(committed, namesSections), ...added("in")],
    forbidden: [...without(forbidden, bansAll), ...added("out")],
  };
}

function namesSections(rule) {
  return Boolean(rule.sections) && !rule.zones && !rule.streets;
}

// A ban on some years or actions is a rule of its own, which a pin must not lift.
function bansAll(rule) {
  return namesSections(rule) && !rule.years && !rule.actions;
}

function plannedPin({ committed, forbidden }, section) {
  const rule = committed.find((one) => namesSections(one) && one.sections.includes(section));
  if (rule) return { type: "in", year: rule.year, action: rule.action };
  return forbidden.some((one) => bansAll(one) && one.sections.includes(section)) ? { type: "out" } : FREE;
}
