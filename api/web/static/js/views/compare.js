// A plan beside the rules of thumb, and beside other plans of its network.

import { remember } from "../core/address.js";
import { element, fill } from "../core/dom.js";
import { fixed, percent } from "../core/format.js";
import { jobAt, jobsOf, record } from "../core/records.js";
import { text, textOr } from "../core/text.js";
import { chart, line } from "../charts/chart.js";
import { DISTINCT, INK } from "../charts/colours.js";
import { inCurrency, moneyAxis, normLine, P_AXIS, yearAxis } from "../charts/years.js";
import { checkbox, chooser } from "../form/fields.js";
import { badge, card, columns, heading, hint, swatch } from "../parts/blocks.js";
import { figure } from "../parts/figures.js";
import { normBadge, planName, worksName } from "../parts/names.js";
import { later } from "../parts/states.js";
import { table } from "../parts/table.js";
import { differences } from "../planning/differences.js";

export async function compareView(context) {
  const { job, network, query } = context;
  const others = (await jobsOf("plans", network.id)).filter((other) => other.summary && other.id !== job.id);
  const chosen = new Set(others.map(({ id }) => id).filter((id) => query.with?.split(",").includes(id)));
  const place = element("div");
  const show = () => fill(place, later(async () => sideBySide(await programmes(context, chosen), context.plan)));
  const toggle = (id) => (checked) => {
    chosen[checked ? "add" : "delete"](id);
    remember({ with: [...chosen].join() || null });
    show();
  };
  const boxes = others.map((other) => checkbox(planName(other), chosen.has(other.id), toggle(other.id)));
  return [
    heading(text("view_compare"), text("compare_lead")),
    others.length > 0 && element("div.actions.spaced", element("span.quiet", text("add_plans")), boxes),
    show(),
  ];
}

/** This plan first, then the chosen plans, then the rules of thumb. */
async function programmes({ job, path }, chosen) {
  const [{ strategies }, ...jobs] = await Promise.all([record(`${path}/strategies`), ...[...chosen].map((id) => jobAt(`plans/${id}`))]);
  const plans = [job, ...jobs].map((one) => ({ ...one.result, name: planName(one) }));
  const rules = strategies
    .filter(({ name }) => name !== "optimised")
    .map((one) => ({ ...one, name: textOr(`strategy_${one.name}`, one.name) }));
  return [...plans, ...rules].map((one, index) => ({ ...one, index, colour: DISTINCT[index % DISTINCT.length] }));
}

function sideBySide(all, plan) {
  const { currency } = plan.scenario;
  const byYear = (label, key, y, hasNorm) => {
    const years = [...new Set(all.flatMap((one) => one.years.map(({ year }) => year)))].sort();
    const curve = ({ name, years: own, colour, index }) => {
      const data = years.map((year) => own.find((row) => row.year === year)?.[key] ?? null);
      return line(name, data, colour, { dash: index, width: index ? 2 : 3.5 });
    };
    const rows = years.map((year) => ({ year }));
    const norm = hasNorm ? [{ ...normLine(rows, plan.scenario), color: INK }] : [];
    return card(label, chart(label, { x: yearAxis(rows), y, series: [...all.map(curve), ...norm] }));
  };
  return [
    card(null, summaryTable(all, plan), hint(text("compare_hint"))),
    columns(
      byYear(inCurrency(text("damage_by_year"), currency), "damage", moneyAxis(currency)),
      plan.norm_met !== null && byYear(text("lowest_p_by_year"), "min_p", P_AXIS, true),
    ),
    differenceCard(all),
  ];
}

function summaryTable(all, plan) {
  const { currency } = plan.scenario;
  const named = (name, { colour, index, broken_rules = [] }) => [
    swatch(colour),
    index ? name : element("b", name),
    broken_rules.length > 0 && [" ", Object.assign(badge(text("breaks_rules"), "warning"), { title: broken_rules.join("; ") })],
  ];
  const rows = all.map((one) => ({ ...one, excess: one.index ? (one.discounted_damage - plan.discounted_damage) / Math.abs(plan.discounted_damage) : null }));
  const excess = (share) => (share > 0 ? "+" : "") + percent(share);
  const parts = [
    { key: "name", label: text("programme"), format: named, wraps: true },
    ...["spend", "failures", "discounted_damage"].map((key) => figure(key, currency)),
    { key: "excess", label: text("against_this_plan"), format: excess, numeric: true },
    ...(plan.norm_met === null ? [] : [figure("consumers_below_norm"), { key: "norm_met", label: text("norm"), format: normBadge }]),
  ];
  return table(text("view_compare"), parts, rows);
}

function differenceCard([plan, ...rivals]) {
  const place = element("div");
  function show(rival) {
    const rows = differences(plan.works, rival.works);
    const change = (name) => text(`change_${name}`);
    const parts = [
      figure("section"),
      { key: "change", label: text("difference"), format: change, choices: change },
      { key: "here", label: plan.name, format: worksName, wraps: true },
      { key: "there", label: rival.name, format: worksName, wraps: true },
    ];
    const count = hint(text("sections_are", { count: fixed(rows.length) }));
    fill(place, table(text("works_that_differ"), parts, rows, { searchable: true, sortable: false, tools: count }));
  }
  const first = rivals.find((rival) => rival.works.length) ?? rivals[0];
  show(first);
  const list = chooser(rivals.map((rival) => [rival, rival.name]), first, show, { "aria-label": text("works_that_differ") });
  return card(null, element("div.actions", element("h2", text("works_that_differ")), list), place);
}
