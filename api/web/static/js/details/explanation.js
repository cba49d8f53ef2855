// Why a section has its works, or none.

import { element } from "../core/dom.js";
import { probability } from "../core/format.js";
import { record } from "../core/records.js";
import { text } from "../core/text.js";
import { folded } from "../parts/blocks.js";
import { consumerButton } from "../parts/names.js";
import { table } from "../parts/table.js";
import { sideJob } from "../planning/side-job.js";

export async function explanation(context, section) {
  const { reasons, needed_by } = await record(`${context.path}/explanation`, { section });
  const known = new Set(reasons.map(({ code }) => code));
  return [
    sentences(reasons.map((reason) => reason.message)),
    needed_by.length > 0 && needs(needed_by),
    // Pricing the other choice takes a new search, so it waits to be asked for.
    sideJob(context, {
      type: "explanations",
      request: { plan_id: context.job.id, section },
      startWords: text("force"),
      offer: (start) => element("div.actions", Object.assign(start, { className: "button small" })),
      show: ({ result }) => sentences(result.reasons.filter(({ code }) => !known.has(code)).map(({ message }) => message)),
    }),
  ];
}

function sentences(texts) {
  return element("ul.list", texts.map((words) => element("li", words)));
}

function needs(consumers) {
  const columns = [
    { key: "consumer", label: text("consumer"), format: consumerButton, wraps: true },
    { key: "p_without", label: text("p_without_section"), format: probability, numeric: true },
    { key: "p_with", label: text("p_with_section"), format: probability, numeric: true },
  ];
  const title = text("needed_by", { count: consumers.length });
  return folded(title, false, table(title, columns, consumers));
}
