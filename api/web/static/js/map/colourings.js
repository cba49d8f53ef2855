// The ways to colour a map. Each sorts sections and consumers into groups, which are also its legend.

import { BLUE, ORANGE, PALE, VERMILION, ramp } from "../charts/colours.js";
import { number } from "../core/format.js";
import { text } from "../core/text.js";

const RISK_COLOURS = [PALE, "#f2b950", "#e8822a", "#c23f2e", "#6b0f2e"];
const RISK_QUANTILES = [0.5, 0.75, 0.9, 0.97];

function grouped(groups, count, groupOf) {
  const filled = groups.map((group) => ({ ...group, members: [] }));
  for (let index = 0; index < count; index++) filled[groupOf(index)].members.push(index);
  return filled;
}

/** Each section by the year of its latest work so far. `workYears` maps a position to its years, ascending. */
export function byYearOfWork(count, workYears, years, year) {
  const colours = ramp(years.length);
  const groups = [
    { label: text("no_work_yet"), colour: PALE, width: 2 },
    ...years.map((one, index) => ({ label: String(one), colour: colours[index], width: one === year ? 5.5 : 4 })),
  ];
  const latest = (section) => workYears.get(section)?.findLast((one) => one <= year);
  const lines = grouped(groups, count, (section) => years.indexOf(latest(section)) + 1);
  return { title: text("year_of_work"), lines: lines.slice(0, years.indexOf(year) + 2), dots: [] };
}

/** Risk is very uneven, so its classes are quantiles of the first year, and the same in every year. */
export function riskLimits(scores) {
  const ascending = Float64Array.from(scores).sort();
  const limit = (share) => Number(ascending[Math.floor(share * ascending.length)].toPrecision(2));
  return [...new Set(RISK_QUANTILES.map(limit))].filter((value) => value > 0);
}

export function byRisk(scores, limits) {
  const label = (index) => {
    const [from, to] = [number(limits[index - 1] ?? 0), number(limits[index])];
    return index < limits.length ? `${from} – ${to}` : text("and_above", { from });
  };
  const colours = [PALE, ...RISK_COLOURS.slice(RISK_COLOURS.length - limits.length)];
  const groups = colours.map((colour, index) => ({ label: label(index), colour, width: 2 + 0.8 * index }));
  const groupOf = (section) => limits.findLastIndex((limit) => scores[section] >= limit) + 1;
  return { title: text("figure_risk_score"), lines: grouped(groups, scores.length, groupOf), dots: [] };
}

/** Consumers by their P; one that has used four fifths of its allowed 1 − P is near the norm. */
export function byP(count, p, target) {
  const groups = [
    { label: text("p_sound"), colour: BLUE },
    { label: text("p_near"), colour: ORANGE },
    { label: text("p_below"), colour: VERMILION, isAlarm: true },
  ];
  const groupOf = (at) => (isBelow(p[at], target[at]) ? 2 : 1 - p[at] > 0.8 * (1 - target[at]) ? 1 : 0);
  return {
    title: text("consumers_p"),
    lines: grouped([{ colour: PALE, width: 2 }], count, () => 0),
    dots: grouped(groups, p.length, groupOf),
  };
}

export function isBelow(p, target) {
  return p < target - 1e-9;
}
