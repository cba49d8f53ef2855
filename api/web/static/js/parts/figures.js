// How each column of the API's tables is labelled and written.

import { currencySign, exact, fixed, number, plain, probability, short } from "../core/format.js";
import { text, textOr } from "../core/text.js";
import { actionName, sectionButton } from "./names.js";

const words = { format: plain, wraps: true };
const year = { format: plain, numeric: true };
const amount = { format: number, numeric: true };
const whole = { format: (value) => fixed(value), numeric: true };
const tenths = { format: (value) => fixed(value, 1), numeric: true };
const sum = { format: short, numeric: true, isMoney: true };
const chance = { format: probability, numeric: true };

const FIGURES = {
  section: { format: sectionButton, wraps: true },
  action: { format: actionName, choices: actionName },
  year: { format: plain, choices: String },
  from_node: words,
  to_node: words,
  street: words,
  zone: { ...words, choices: String },
  material: { format: materialName, wraps: true, choices: materialName },
  length_m: whole,
  diameter_mm: { format: exact, numeric: true },
  year_laid: year,
  tonnage_mt: whole,
  annual_tonnage_mt: amount,
  due_tonnage_mt: tenths,
  due_year: year,
  residual_life_years: amount,
  past_failures: whole,
  passport_score: amount,
  failure_rate_per_km_year: amount,
  failures_per_year: amount,
  repair_h: tenths,
  damage_per_year: sum,
  risk_score: tenths,
  rank: whole,
  cost: { ...whole, isMoney: true },
  damage_avoided: { ...whole, isMoney: true },
  budget: sum,
  spend: sum,
  works: whole,
  failures: tenths,
  damage: sum,
  discounted_damage: sum,
  consumers_below_norm: whole,
  min_p: chance,
  p: chance,
  p_without_works: chance,
  target: { format: exact, numeric: true },
};

function materialName(material) {
  return textOr(`documents.material_${material}`, plain(material));
}

/** A column for `table`. */
export function figure(key, currency, more = {}) {
  const label = text(`figure_${key}`) + (FIGURES[key].isMoney ? `, ${currencySign(currency)}` : "");
  return { key, label, ...FIGURES[key], ...more };
}

/** Columns for those of the keys that some row has a value for. */
export function figuresIn(rows, keys, currency) {
  const isGiven = (key) => rows.some((row) => row[key] != null && row[key] !== "");
  return keys.filter(isGiven).map((key) => figure(key, currency));
}

/** Pairs for `facts`. */
export function factsOf(row, keys, currency) {
  return figuresIn([row], keys, currency).map(({ key, label, format }) => [label, format(row[key], row)]);
}
