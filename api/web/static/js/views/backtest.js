// The forecast, fitted to the earlier years of the failure log and scored on the later ones.

import { remember } from "../core/address.js";
import { element, fill } from "../core/dom.js";
import { exact, fixed, number, percent } from "../core/format.js";
import { record } from "../core/records.js";
import { text } from "../core/text.js";
import { bars, chart, dottedLine, line } from "../charts/chart.js";
import { BLUE, DISTINCT, GREY, PALE } from "../charts/colours.js";
import { yearAxis } from "../charts/years.js";
import { field, form, submitButton } from "../form/fields.js";
import { YEAR } from "../form/types.js";
import { card, heading, tile, tiles } from "../parts/blocks.js";
import { noticeCard } from "../parts/notices.js";
import { later } from "../parts/states.js";

export function backtestView({ path, query }) {
  const asked = { cut: Number(query.cut) || null };
  const place = element("div");
  function show() {
    remember(asked);
    return fill(place, later(async () => scores(await record(`${path}/backtest`, asked))));
  }
  const cut = field(text("cut"), asked, "cut", YEAR, { blank: null, placeholder: text("by_default") });
  return [heading(text("view_backtest"), text("backtest_lead"), form("fields.inline", show, place, cut, submitButton(text("show")))), show()];
}

function scores(test) {
  const rankingName = ({ name }) => text(`ranking_${name}`);
  const share = { min: 0, max: 1, format: (value) => percent(value, 0) };
  const curve = (ranking, index) => {
    const data = test.length_shares.map((length, at) => [length, ranking.curve[at]]);
    return line(rankingName(ranking), data, DISTINCT[index], { dash: index, width: index ? 2 : 3 });
  };
  const chance = line(text("chance"), test.length_shares.map((length) => [length, length]), PALE, { width: 1.5 });
  const gains = { x: { ...share, name: text("share_of_length") }, y: share, series: [...test.rankings.map(curve), chance] };
  const counts = [
    bars(text("failures_seen"), test.years.map((year) => year.failures), GREY),
    dottedLine(text("ranking_forecast"), test.years.map((year) => year.predicted), BLUE),
  ];
  const span = { first: test.cut + 1, last: test.last_year };
  return [
    tiles(
      tile(text("failures_in", span), fixed(test.failures), text("forecast_was", { count: fixed(test.predicted), year: test.cut })),
      test.rankings.map((one) => tile(rankingName(one), percent(one.top_10, 0), text("caught", { share: percent(one.top_20, 0) }))),
    ),
    element(
      "div.columns.tall",
      card(text("failures_caught"), chart(text("failures_caught"), gains)),
      card(text("failures_a_year"), chart(text("failures_a_year"), { x: yearAxis(test.years), y: { format: exact, tip: number }, series: counts })),
    ),
    noticeCard(test.notices),
  ];
}
