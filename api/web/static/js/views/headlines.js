// The five figures that a budget meeting asks for first.

import { element, fill } from "../core/dom.js";
import { exact, fixed, kilometres, money, NOTHING, percent } from "../core/format.js";
import { record } from "../core/records.js";
import { text } from "../core/text.js";
import { tile, tiles } from "../parts/blocks.js";

export function headlines({ plan, path }, restLoaded) {
  const { currency, first_year, appraisal_years } = plan.scenario;
  const sum = (key) => plan.years.reduce((total, year) => total + year[key], 0);
  const avoided = plan.without_works.discounted_damage - plan.discounted_damage;
  const works = { count: fixed(plan.works.length), length: kilometres(sum("length_m")) };
  return tiles(
    normTile(plan),
    tile(text("figure_spend"), money(plan.spend, currency), text("works_are", works)),
    tile(text("damage_avoided"), money(avoided, currency), text("discounted_over", { year: first_year + appraisal_years - 1 })),
    gainTile(plan, restLoaded.then(() => record(`${path}/strategies`))),
    tile(text("gap"), percent(plan.gap, 2), text(`gap_${plan.status}`)),
  );
}

function normTile({ norm_met, consumers_below_norm, without_works, scenario, overdue, shortfall_bound }) {
  if (norm_met === null) return tile(text("norm"), text("norm_unchecked"), text("norm_needs_nodes"));
  const { target, from_year = 0 } = scenario.reliability;
  const label = text("norm_from", { target: exact(target), year: Math.max(from_year, scenario.first_year) });
  const counts = { count: fixed(consumers_below_norm), without: fixed(without_works.consumers_below_norm) };
  const late = new Set(overdue.map((row) => row.section)).size;
  const note = late && !consumers_below_norm ? text("overdue_are", { count: fixed(late) }) : text("below_norm_are", counts);
  const doubt = consumers_below_norm > 0 && shortfall_bound <= 0 && `; ${text("norm_unproven")}`;
  return tile(label, text(norm_met ? "norm_met" : "norm_missed"), [note, doubt], norm_met ? "good" : "bad");
}

/** The rule of thumb is scored last, so that it does not hold up the rest of the view. */
function gainTile(plan, comparison) {
  const [value, note] = [element("span", "…"), element("span", text("loading"))];
  function show({ strategies }) {
    const rival = strategies.find(({ name }) => name === "worst_first");
    const gain = rival.objective - plan.objective;
    const values = { money: money(Math.abs(gain), plan.scenario.currency), count: fixed(rival.consumers_below_norm) };
    const words = [text(gain < 0 ? "gain_negative" : "gain_positive", values)];
    if (rival.consumers_below_norm > plan.consumers_below_norm) words.push(text("rival_leaves", values));
    fill(value, percent(gain / Math.abs(rival.objective)));
    fill(note, words.join("; "));
  }
  comparison.then(show, (error) => {
    fill(value, NOTHING);
    fill(note, error.message);
  });
  return tile(text("gain"), value, note);
}
