// The plans made for a network.

import { link } from "../core/address.js";
import { element } from "../core/dom.js";
import { moment, percent } from "../core/format.js";
import { jobsOf } from "../core/records.js";
import { text } from "../core/text.js";
import { badge, card, heading, linkButton } from "../parts/blocks.js";
import { figure } from "../parts/figures.js";
import { manageButtons } from "../parts/manage.js";
import { normBadge, planName } from "../parts/names.js";
import { empty } from "../parts/states.js";
import { table } from "../parts/table.js";
import { stateName } from "../planning/jobs.js";

export async function plansView(context) {
  const { network, path, scenario } = context;
  const jobs = await jobsOf("plans", network.id);
  const make = linkButton(text("make_plan"), link(`${path}/new`), "primary");
  if (!jobs.length) return [heading(text("view_plans")), empty(text("no_plans"), text("no_plans_lead"), make)];
  const rows = jobs.map((job) => ({ ...job.summary, ...job, name: planName(job) }));
  const named = (name, job) => [
    element("a", { href: link(`plans/${job.id}`) }, name),
    job.state !== "done" && [" ", badge(stateName(job), job.state === "failed" ? "error" : "plain")],
  ];
  const manage = (id, { name }) => manageButtons(context, `plans/${id}`, name, text("delete_plan", { name }));
  const columns = [
    { key: "name", label: text("name"), format: named, wraps: true },
    { key: "norm_met", label: text("norm"), format: normBadge },
    figure("spend", scenario.currency),
    figure("discounted_damage", scenario.currency),
    { key: "gap", label: text("gap"), format: (gap) => percent(gap, 2), numeric: true },
    { key: "created_at", label: text("added"), format: moment },
    { key: "id", label: "", format: manage },
  ];
  return [heading(text("view_plans"), null, make), card(null, table(text("view_plans"), columns, rows))];
}
