// A section: its works and why, its pin, and its figures.

import { link } from "../core/address.js";
import { element } from "../core/dom.js";
import { money, percent } from "../core/format.js";
import { record, rowsWithId } from "../core/records.js";
import { text } from "../core/text.js";
import { facts, hint, linkButton, part } from "../parts/blocks.js";
import { factsOf } from "../parts/figures.js";
import { worksName } from "../parts/names.js";
import { later } from "../parts/states.js";
import { pinControls } from "../planning/pin-controls.js";
import { explanation } from "./explanation.js";

const REGISTER = ["from_node", "to_node", "street", "zone", "material", "length_m", "diameter_mm", "year_laid"];
const CONDITION = [
  "rank",
  "risk_score",
  "failure_rate_per_km_year",
  "failures_per_year",
  "past_failures",
  "repair_h",
  "damage_per_year",
  "passport_score",
  "residual_life_years",
  "tonnage_mt",
  "annual_tonnage_mt",
  "due_tonnage_mt",
  "due_year",
];

export function sectionDetails(context, section) {
  const { plan, scenario, networkPath, canPlan } = context;
  return [
    plan && [
      worksOf(plan, section),
      canPlan && part(text("pin"), later(() => pinControls(context, section))),
      part(text("why"), later(() => explanation(context, section))),
    ],
    later(async () => {
      const [[row], { first_year }] = await Promise.all([
        rowsWithId(`${networkPath}/sections`, section),
        record(`${networkPath}/scenario`),
      ]);
      if (!row) return hint(text("not_in_register"));
      const laws = "due_tonnage_mt" in row && linkButton(text("view_track"), link(`${networkPath}/track`, { of: section }));
      return [
        part(text("state_in", { year: first_year }), facts(factsOf(row, CONDITION, scenario.currency)), laws),
        part(text("register"), facts(factsOf(row, REGISTER))),
      ];
    }),
  ];
}

function worksOf({ works, scenario }, section) {
  const own = works.filter((work) => work.section === section);
  if (!own.length) return element("p.verdict", text("left_out"));
  const describe = ({ action, year, cost, share, damage_avoided }) =>
    element(
      "div.verdict.chosen",
      element("b", worksName([[action, year]]), share < 1 && ` (${percent(share, 0)})`),
      facts([
        [text("figure_cost"), money(cost, scenario.currency)],
        [text("figure_damage_avoided"), money(damage_avoided, scenario.currency)],
      ]),
    );
  return own.map(describe);
}
