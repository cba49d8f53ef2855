// The programme of works.

import { link } from "../core/address.js";
import { fixed, percent } from "../core/format.js";
import { rowsOf } from "../core/records.js";
import { text } from "../core/text.js";
import { fullCard, heading, linkButton } from "../parts/blocks.js";
import { downloadButton } from "../parts/buttons.js";
import { figuresIn } from "../parts/figures.js";
import { empty } from "../parts/states.js";
import { table } from "../parts/table.js";

const DESCRIBED = ["year", "section", "action", "street", "zone", "diameter_mm", "year_laid"];
const SUMMED = ["length_m", "cost", "damage_avoided"];

export async function worksView({ job, plan, path, networkPath }) {
  const rows = await rowsOf(`${path}/works`);
  if (!rows.length) {
    const change = linkButton(text("change_settings"), link(`${networkPath}/new`, { from: job.id }));
    return [heading(text("view_works")), empty(text("no_works"), text("no_works_lead"), change)];
  }
  const share = { key: "share", label: text("share_of_section"), format: (value) => percent(value, 0), numeric: true };
  const columns = [
    ...figuresIn(rows, DESCRIBED),
    ...(rows.some((row) => row.share < 1) ? [share] : []),
    ...figuresIn(rows, SUMMED, plan.scenario.currency).map((column) => ({ ...column, total: (sum) => fixed(sum) })),
  ];
  return [
    heading(
      text("view_works"),
      text("works_lead"),
      downloadButton("CSV", "programme.csv", `${path}/works`, { format: "csv" }),
      downloadButton(text("workbook"), "programme.xlsx", `${path}/programme.xlsx`),
    ),
    fullCard(table(text("view_works"), columns, rows, { searchable: true, sort: "year" })),
  ];
}
