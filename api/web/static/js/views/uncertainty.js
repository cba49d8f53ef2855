// How far a plan's figures may stray, by the service's Monte Carlo.

import { element } from "../core/dom.js";
import { fixed, money, percent } from "../core/format.js";
import { text } from "../core/text.js";
import { chart, dottedLine, line } from "../charts/chart.js";
import { BLUE, GREY, VERMILION } from "../charts/colours.js";
import { inCurrency, moneyAxis, yearAxis } from "../charts/years.js";
import { card, heading, hint, tile, tiles } from "../parts/blocks.js";
import { consumerButton } from "../parts/names.js";
import { empty } from "../parts/states.js";
import { table } from "../parts/table.js";
import { sideJob } from "../planning/side-job.js";

const MOST_CONSUMERS = 8;

export function uncertaintyView(context) {
  return [
    heading(text("view_uncertainty"), text("uncertainty_lead")),
    sideJob(context, {
      type: "uncertainties",
      request: { plan_id: context.job.id },
      startWords: text("calculate"),
      offer: (start) => empty(text("uncertainty_offer"), text("uncertainty_offer_lead"), start),
      show: spreads,
    }),
  ];
}

function spreads({ result, request }) {
  const { currency, years } = result;
  const spreadTile = (label, { p10, p50, p90 }, show) => tile(label, show(p50), text("spread", { low: show(p10), high: show(p90) }));
  const inMoney = (value) => money(value, currency);
  const damage = (key) => years.map((year) => year.damage[key]);
  const series = [
    line("P90", damage("p90"), VERMILION, { dash: 1 }),
    dottedLine("P50", damage("p50"), BLUE),
    line("P10", damage("p10"), GREY, { dash: 2 }),
  ];
  const label = inCurrency(text("damage_by_year"), currency);
  const drawn = Object.fromEntries(["rate", "section", "price"].map((key) => [key, percent(request[`${key}_spread`], 0)]));
  return [
    tiles(
      spreadTile(text("figure_failures"), result.failures, (value) => fixed(value)),
      spreadTile(text("figure_damage"), result.damage, inMoney),
      spreadTile(text("figure_spend"), result.spend, inMoney),
      result.chance_norm_met !== null && tile(text("chance_of_norm"), percent(result.chance_norm_met, 0), text("for_all_at_once")),
    ),
    element("div.columns.medium", card(label, chart(label, { x: yearAxis(years), y: moneyAxis(currency), series })), leastSure(result.consumers)),
    hint(text("uncertainty_hint", { runs: fixed(result.runs), ...drawn })),
  ];
}

function leastSure(consumers) {
  const rows = consumers.toSorted((one, other) => one.chance - other.chance).slice(0, MOST_CONSUMERS);
  const parts = [
    { key: "consumer", label: text("consumer"), format: consumerButton, wraps: true },
    { key: "chance", label: text("chance_of_norm"), format: (chance) => percent(chance, 0), numeric: true },
  ];
  return rows.length > 0 && card(text("least_sure"), table(text("least_sure"), parts, rows, { sortable: false }));
}
