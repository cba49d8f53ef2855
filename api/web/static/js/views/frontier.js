// What other budgets would buy, with the rest of a plan's settings kept.

import { link } from "../core/address.js";
import { element } from "../core/dom.js";
import { exact, money, percent, plain } from "../core/format.js";
import { text } from "../core/text.js";
import { chart, dottedLine, marks, points } from "../charts/chart.js";
import { BLUE, INK, VERMILION } from "../charts/colours.js";
import { inCurrency, moneyAxis } from "../charts/years.js";
import { card, heading, tile, tiles } from "../parts/blocks.js";
import { figure, figuresIn } from "../parts/figures.js";
import { normBadge } from "../parts/names.js";
import { noticeCard } from "../parts/notices.js";
import { empty } from "../parts/states.js";
import { table } from "../parts/table.js";
import { requestOf } from "../planning/jobs.js";
import { sideJob } from "../planning/side-job.js";

export async function frontierView(context) {
  const { time_limit, ...request } = await requestOf(context.job);
  return [
    heading(text("view_frontier"), text("frontier_lead")),
    sideJob(context, {
      type: "frontiers",
      request,
      timeLimit: time_limit,
      startWords: text("calculate"),
      offer: (start) => empty(text("frontier_offer"), text("frontier_offer_lead"), start),
      show: (job) => frontier(context, job),
    }),
  ];
}

function frontier(context, { result, notices }) {
  const { plan } = context;
  const { currency } = result;
  const hasNorm = plan.norm_met !== null;
  const budget = plan.years.reduce((sum, year) => sum + year.budget, 0) / plan.years.length;
  const against = (label, key, y, colour) => {
    const series = [
      dottedLine(text("best_at_budget"), result.points.map((point) => [point.budget, point[key]]), colour),
      points(text("this_plan"), [[budget, plan[key]]], INK),
      marks(...(result.least_budget === null ? [] : [[result.least_budget, text("least_budget_mark")]])),
    ];
    return card(label, chart(label, { x: { ...moneyAxis(currency), name: inCurrency(text("budget_a_year"), currency) }, y, series }));
  };
  return [
    hasNorm && leastBudget(context, result, budget),
    element(
      "div.columns.medium",
      against(inCurrency(text("figure_discounted_damage"), currency), "discounted_damage", moneyAxis(currency), BLUE),
      hasNorm && against(text("figure_consumers_below_norm"), "consumers_below_norm", { format: exact, minInterval: 1 }, VERMILION),
    ),
    card(null, pointTable(context, result, hasNorm)),
    noticeCard(notices.filter((notice) => notice.level === "warning")),
  ];
}

function planAt({ job, networkPath }, budget) {
  return element("a", { href: link(`${networkPath}/new`, { from: job.id, budget: Math.ceil(budget) }) }, text("plan_at_budget"));
}

function leastBudget(context, result, budget) {
  const { currency, least_budget, least_budget_bound, from_year, earliest_year, earliest_year_bound } = result;
  const proof = least_budget_bound !== null && text("no_less_than", { money: money(least_budget_bound, currency) });
  const notEarlier = earliest_year_bound !== null && text("no_earlier_than", { year: earliest_year_bound });
  return tiles(
    tile(text("least_budget", { year: from_year }), money(least_budget, currency), [proof, least_budget !== null && [" · ", planAt(context, least_budget)]]),
    tile(text("this_budget"), money(budget, currency), text("mean_a_year")),
    tile(text("earliest_year"), plain(earliest_year), notEarlier),
  );
}

function pointTable(context, { points: rows, currency }, hasNorm) {
  const parts = [
    figure("budget", currency, { label: inCurrency(text("budget_a_year"), currency) }),
    ...figuresIn(rows, ["spend", "failures", "discounted_damage", ...(hasNorm ? ["min_p", "consumers_below_norm"] : [])], currency),
    ...(hasNorm ? [{ key: "norm_met", label: text("norm"), format: normBadge }] : []),
    { key: "gap", label: text("gap"), format: (gap) => percent(gap, 2), numeric: true },
    { key: "budget", label: "", format: (budget) => planAt(context, budget) },
  ];
  return table(text("view_frontier"), parts, rows, { sortable: false });
}
