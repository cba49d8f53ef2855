// Each consumer's P in one year of a plan, the lowest first.

import { changes, remember } from "../core/address.js";
import { fill } from "../core/dom.js";
import { rowsOf } from "../core/records.js";
import { text } from "../core/text.js";
import { yearShown } from "../details/supply.js";
import { chooser } from "../form/fields.js";
import { isBelow } from "../map/colourings.js";
import { fullCard, heading } from "../parts/blocks.js";
import { downloadButton } from "../parts/buttons.js";
import { showFailure } from "../parts/dialogs.js";
import { figure } from "../parts/figures.js";
import { consumerButton, yearNormBadge } from "../parts/names.js";
import { table } from "../parts/table.js";

export async function consumersView(context) {
  const { plan, path, query } = context;
  // The last year may be sound in a plan that misses the norm.
  if (!query.year && plan.below_norm.length) remember({ year: plan.below_norm[0].year });
  const place = fullCard(await tableOf(context));
  async function choose(year) {
    remember({ year });
    changes.dispatchEvent(new Event("year"));
    const content = await tableOf(context).catch(showFailure);
    if (content instanceof Node && year === yearShown(context)) fill(place, content);
  }
  const years = plan.years.map(({ year }) => [year, String(year)]);
  return [
    heading(
      text("view_consumers"),
      text("consumers_lead"),
      chooser(years, yearShown(context), choose, { "aria-label": text("figure_year") }),
      downloadButton("CSV", "consumers.csv", `${path}/consumers`, { format: "csv" }),
    ),
    place,
  ];
}

async function tableOf(context) {
  const year = yearShown(context);
  const reasons = new Map(context.plan.below_norm.filter((row) => row.year === year).map((row) => [row.consumer, row.reason]));
  const rows = (await rowsOf(`${context.path}/consumers`, { filter: `year:${year}` })).map((row) => ({
    ...row,
    isMet: !isBelow(row.p, row.target),
    reason: reasons.has(row.id) ? text(`planning.reason_${reasons.get(row.id)}`) : null,
  }));
  const verdict = (isMet) => yearNormBadge(isMet, year, context.scenario);
  const columns = [
    { key: "id", label: text("consumer"), format: consumerButton, wraps: true },
    figure("p_without_works"),
    figure("p"),
    figure("target"),
    { key: "isMet", label: text("norm"), format: verdict, choices: (isMet) => verdict(isMet).textContent },
    ...(reasons.size ? [{ key: "reason", label: text("reason"), wraps: true }] : []),
  ];
  return table(text("view_consumers"), columns, rows, { searchable: true, sort: "p" });
}
