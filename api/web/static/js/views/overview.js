// A plan at a glance, and its map alone.

import { link } from "../core/address.js";
import { element } from "../core/dom.js";
import { exact, fixed, money, number } from "../core/format.js";
import { jobAt } from "../core/records.js";
import { text, textOr } from "../core/text.js";
import { inCurrency, moneyAxis, normLine, P_AXIS, spendChart, withAndWithout } from "../charts/years.js";
import { mapPanel } from "../map/panel.js";
import { card, columns, facts, heading, hint, linkButton } from "../parts/blocks.js";
import { downloadButton } from "../parts/buttons.js";
import { figuresIn } from "../parts/figures.js";
import { planName } from "../parts/names.js";
import { later } from "../parts/states.js";
import { table } from "../parts/table.js";
import { differences } from "../planning/differences.js";
import { headlines } from "./headlines.js";

const YEAR_FIGURES = ["year", "budget", "spend", "works", "length_m", "failures", "damage"];

export async function mapView(context) {
  return [element("h1.unseen", text("view_map")), await mapPanel(context)];
}

export async function overviewView(context) {
  const { job, plan, path, networkPath } = context;
  const { currency } = plan.scenario;
  // A large map takes a moment to come, and the figures need not wait for it.
  const map = later(() => mapPanel(context, { searchable: false }));
  const change = await changeBanner(context);
  const hasP = plan.years[0].min_p !== null;
  const failures = withAndWithout(text("failures_by_year"), plan, "failures", { format: exact, tip: number });
  const lowestP = hasP && withAndWithout(text("lowest_p_by_year"), plan, "min_p", P_AXIS, normLine(plan.years, plan.scenario));
  const damage = withAndWithout(text("damage_by_year"), plan, "damage", moneyAxis(currency));
  const yearColumns = figuresIn(plan.years, [...YEAR_FIGURES, ...(hasP ? ["min_p", "consumers_below_norm"] : [])], currency);
  const first = element(
    "div.stack.screenful",
    heading(
      planName(job),
      null,
      linkButton(text("change_settings"), link(`${networkPath}/new`, { from: job.id })),
      downloadButton(text("workbook"), "programme.xlsx", `${path}/programme.xlsx`),
      downloadButton(text("report"), "report.html", `${path}/report.html`),
    ),
    change,
    headlines(context, map.loaded),
    element(
      "div.glance",
      map,
      card(inCurrency(text("spend_by_year"), currency), spendChart(plan)),
      hasP ? card(text("lowest_p_by_year"), lowestP) : card(text("failures_by_year"), failures),
    ),
  );
  return [
    first,
    columns(card(inCurrency(text("damage_by_year"), currency), damage), savings(plan)),
    card(text("documents.years"), table(text("documents.years"), yearColumns, plan.years, { sortable: false })),
  ];
}

function savings(plan) {
  const { currency } = plan.scenario;
  const parts = Object.entries(plan.savings).filter(([, amount]) => amount !== 0);
  const named = ([name, amount]) => [textOr(`documents.loss_${name}`, name), money(amount, currency)];
  const objective = [
    [text(`planning.objective_${plan.scenario.objective}`), money(plan.objective, currency)],
    [text("bound_in_a_list"), money(plan.bound, currency)],
    plan.shortfall > 0 && [text("shortfall_and_bound"), `${number(plan.shortfall)} / ${number(plan.shortfall_bound)}`],
  ];
  return card(
    text("documents.savings"),
    parts.length ? facts(parts.map(named)) : hint(text("no_works")),
    element("h2", text("objective")),
    facts(objective),
  );
}

/** What planning again has changed, while the earlier plan is still kept. */
async function changeBanner({ plan, path, query }) {
  const earlier = query.after && (await jobAt(`plans/${encodeURIComponent(query.after)}`).catch(() => null));
  if (!earlier?.result) return null;
  const rise = plan.discounted_damage - earlier.result.discounted_damage;
  const values = {
    name: planName(earlier),
    count: fixed(differences(plan.works, earlier.result.works).length),
    change: (rise > 0 ? "+" : "") + money(rise, plan.scenario.currency),
  };
  const compare = element("a", { href: link(`${path}/compare`, { with: earlier.id }) }, text("view_compare"));
  return element("div.banner.calm", element("p", text("against_earlier", values)), compare);
}
