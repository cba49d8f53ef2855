// A plan's figures by year.

import { currencySign, exact, money, probability, short } from "../core/format.js";
import { text } from "../core/text.js";
import { bars, chart, dottedLine, line } from "./chart.js";
import { BLUE, GREY, INK, VERMILION } from "./colours.js";

export function yearAxis(rows) {
  return { data: rows.map((row) => String(row.year)) };
}

export function moneyAxis(currency) {
  return { format: short, tip: (value) => money(value, currency) };
}

export const P_AXIS = { scale: true, boundaryGap: ["6%", 0], format: exact, tip: probability };

export function inCurrency(label, currency) {
  return `${label}, ${currencySign(currency)}`;
}

export function spendChart({ years, scenario }) {
  const level = { symbol: "rect", symbolSize: [30, 3], itemStyle: { opacity: 1 } };
  return chart(text("spend_by_year"), {
    x: yearAxis(years),
    y: moneyAxis(scenario.currency),
    series: [
      bars(text("summary.spend"), years.map((year) => year.spend), BLUE, { barMaxWidth: 24 }),
      dottedLine(text("summary.budget"), years.map((year) => year.budget), INK, { width: 0, ...level }),
    ],
  });
}

/** One figure of each year, with the works and without them. */
export function withAndWithout(label, plan, key, y, ...more) {
  return chart(label, {
    x: yearAxis(plan.years),
    y,
    series: [
      dottedLine(text("with_works"), plan.years.map((year) => year[key]), BLUE, { z: 4 }),
      line(text("without_works"), plan.without_works.years.map((year) => year[key]), GREY, { dash: 1 }),
      ...more,
    ],
  });
}

/** The norm, over the years in which it holds. */
export function normLine(rows, { reliability }, target = reliability.target) {
  const data = rows.map(({ year }) => (year >= (reliability.from_year ?? 0) ? target : null));
  return line(text("norm"), data, VERMILION, { dash: 2, showSymbol: data.filter(Boolean).length === 1 });
}
