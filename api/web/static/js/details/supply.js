// A consumer's supply path in the year that the map's slider shows.

import { current } from "../core/address.js";
import { record } from "../core/records.js";

/** The slider's year: by default a plan's last, and for a network the first. */
export function yearShown({ plan, scenario }) {
  if (!plan) return scenario.first_year;
  const asked = Number(current().query.year);
  return plan.years.some(({ year }) => year === asked) ? asked : plan.years.at(-1).year;
}

export function supplyOf(context, consumer) {
  return record(`${context.path}/supply`, { consumer, year: yearShown(context) });
}
