// The budget, the years and the norm.

import { element, fill } from "../core/dom.js";
import { money } from "../core/format.js";
import { text } from "../core/text.js";
import { inCurrency } from "../charts/years.js";
import { card } from "../parts/blocks.js";
import { checkbox, choiceField, field, fields } from "./fields.js";
import { AMOUNT, numeric, YEAR } from "./types.js";

const OBJECTIVES = ["damage", "life_cycle_cost", "least_spend"];

export function budgetCard(scenario) {
  const amounts = element("div");
  const note = (value) => (value == null ? "" : money(value, scenario.currency));

  function showAmounts() {
    const { budget, first_year, years, currency } = scenario;
    if (!Array.isArray(budget)) {
      return fill(amounts, fields(field(inCurrency(text("budget_a_year"), currency), scenario, "budget", AMOUNT, { note })));
    }
    scenario.budget = Array.from({ length: years }, (_, index) => budget[index] ?? budget.at(-1));
    const ofYear = (_, index) => field(String(first_year + index), scenario.budget, index, AMOUNT, { note });
    fill(amounts, element("div.fields.narrow", scenario.budget.map(ofYear)));
  }

  function varyByYear(varies) {
    scenario.budget = varies ? [scenario.budget] : scenario.budget[0];
    showAmounts();
  }

  const span = fields(
    field(text("first_year"), scenario, "first_year", YEAR),
    field(text("years"), scenario, "years", numeric({ least: 1, most: 50, whole: true })),
  );
  span.addEventListener("input", () => Array.isArray(scenario.budget) && showAmounts());
  showAmounts();
  return card(
    text("budget_and_years"),
    amounts,
    checkbox(text("budget_varies"), Array.isArray(scenario.budget), varyByYear),
    span,
  );
}

export function normCard(scenario, hasConsumers) {
  const objectives = OBJECTIVES.map((name) => [name, text(`objective_${name}`)]);
  const fromYear = { blank: null, placeholder: text("from_first_year") };
  return card(
    text(hasConsumers ? "norm_and_goal" : "goal"),
    fields(
      hasConsumers && [
        field(text("target"), scenario.reliability, "target", numeric({ above: 0, below: 1 })),
        field(text("from_year"), scenario.reliability, "from_year", YEAR, fromYear),
      ],
      choiceField(text("objective"), scenario, "objective", objectives, { wide: true }),
      field(text("discount_rate"), scenario, "discount_rate", numeric({ below: 100, scale: 100 })),
      field(text("appraisal_years"), scenario, "appraisal_years", numeric({ least: 1, most: 100, whole: true })),
    ),
  );
}
