// Every section, ranked by risk.

import { record, rowsOf } from "../core/records.js";
import { text } from "../core/text.js";
import { fullCard, heading } from "../parts/blocks.js";
import { downloadButton } from "../parts/buttons.js";
import { figure, figuresIn } from "../parts/figures.js";
import { table } from "../parts/table.js";

const SHOWN = [
  ...["street", "zone", "material", "length_m", "diameter_mm", "year_laid", "tonnage_mt", "due_year"],
  ...["failure_rate_per_km_year", "damage_per_year", "risk_score"],
];

export async function sectionsView({ path, scenario }) {
  const [first] = (await record(`${path}/sections`, { limit: 1 })).items;
  const keys = SHOWN.filter((key) => key in first);
  const rows = await rowsOf(`${path}/sections`, { columns: ["rank", "id", ...keys].join() });
  const columns = [figure("rank"), figure("section", null, { key: "id" }), ...figuresIn(rows, keys, scenario.currency)];
  const tools = downloadButton("sections.csv", "sections.csv", `${path}/sections`, { format: "csv" });
  return [
    heading(text("view_sections"), text("sections_lead", { year: scenario.first_year })),
    fullCard(table(text("view_sections"), columns, rows, { searchable: true, sort: "rank", tools })),
  ];
}
