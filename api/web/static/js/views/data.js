// What was noticed and assumed: in reading a network, and in making a plan.

import { link } from "../core/address.js";
import { element } from "../core/dom.js";
import { fixed, kilometres } from "../core/format.js";
import { record } from "../core/records.js";
import { text } from "../core/text.js";
import { matching } from "../form/matching.js";
import { card, fullCard, heading, hint, linkButton } from "../parts/blocks.js";
import { downloadButton, plannerButton } from "../parts/buttons.js";
import { noticeTable } from "../parts/notices.js";
import { empty, later } from "../parts/states.js";
import { readAgain } from "../planning/uploads.js";

export function dataView(context) {
  const { network, path } = context;
  const read = { sections: fixed(network.sections), length: kilometres(network.length_m), consumers: fixed(network.consumers) };
  const original = ({ name }) => downloadButton(name, name, `${path}/files/${encodeURIComponent(name)}`);
  return [
    heading(text("view_data"), text("data_lead", read), linkButton(text("make_plan"), link(`${path}/new`), "primary")),
    card(text("notices"), network.notices.length ? noticeTable(network.notices) : hint(text("no_notices"))),
    card(text("matching"), later(() => rematching(context))),
    card(text("original_files"), element("div.actions", network.files.map(original))),
  ];
}

async function rematching(context) {
  const { network, path } = context;
  const [survey, catalogue] = await Promise.all([record(`${path}/survey`), record("columns", { kind: network.kind })]);
  const overrides = structuredClone(network.overrides);
  const again = plannerButton(context, text("read_again"), () => readAgain(network, overrides));
  return [
    matching(survey, catalogue, (overrides.tables ??= {}), () => again.click()),
    element("div.actions", again, hint(text("read_again_hint"))),
  ];
}

export function notesView({ job }) {
  const content = job.notices.length ? fullCard(noticeTable(job.notices)) : empty(text("no_notices"), "");
  return [heading(text("view_notes"), text("notes_lead")), content];
}
