// Files that the service has not taken yet: what is wrong with them, and how to read them.

import { link, refresh } from "../core/address.js";
import { element } from "../core/dom.js";
import { record } from "../core/records.js";
import { text } from "../core/text.js";
import { choiceField, field, fields, form, submitButton } from "../form/fields.js";
import { matching } from "../form/matching.js";
import { listOf, WORDS } from "../form/types.js";
import { card, heading, linkButton } from "../parts/blocks.js";
import { button } from "../parts/buttons.js";
import { filePicker } from "../parts/files.js";
import { kindChoices } from "../parts/names.js";
import { noticeTable } from "../parts/notices.js";
import { empty } from "../parts/states.js";
import { staged, submitStaged } from "../planning/uploads.js";

export async function uploadView(context) {
  const { files, overrides, refusal } = staged;
  if (!files.length) return empty(text("no_files"), text("no_files_lead"), linkButton(text("to_networks"), link("")));
  const hasScenario = files.some((file) => file.name.toLowerCase().endsWith(".toml"));
  const kinds = [[null, text(hasScenario ? "as_in_scenario" : "choose")], ...(await kindChoices())];
  const catalogue = await record("columns", { kind: overrides.kind });
  const failed = element("div");
  const submit = async () => (await submitStaged()) || refresh();
  const errors = refusal?.notices.filter((notice) => notice.level === "error").length;
  const sources = { blank: null, wide: true, note: text("sources_hint") };
  const node = form(
    "stack.whole",
    submit,
    failed,
    heading(text("view_upload"), errors ? text("errors_found", { count: errors }) : text("upload_lead")),
    card(
      null,
      element("div.actions", files.map(fileChip), filePicker(context, text("add_files"), addFiles)),
      fields(
        choiceField(text("kind"), overrides, "kind", kinds, { wide: true }),
        field(text("sources"), overrides, "sources", listOf(WORDS), sources),
      ),
    ),
    refusal && refusalCards(refusal, catalogue, overrides, () => node.requestSubmit()),
    element("div.foot", failed, element("div.actions", submitButton(text(refusal ? "read_again" : "read_files")))),
  );
  return node;
}

/** Where a column is missing, the remedy comes first. */
function refusalCards({ notices, message, survey }, catalogue, overrides, reread) {
  const cards = [
    card(text("notices"), notices.length ? noticeTable(notices) : message),
    survey && card(text("matching"), matching(survey, catalogue, (overrides.tables ??= {}), reread)),
  ];
  return survey?.tables.some(({ missing }) => missing.length) ? cards.toReversed() : cards;
}

function fileChip(file) {
  function remove() {
    staged.files = staged.files.filter((other) => other !== file);
    refresh();
  }
  const cross = Object.assign(button("×", remove, "subtle"), { ariaLabel: `${text("remove")} ${file.name}` });
  return element("span.chip", file.name, cross);
}

/** A corrected file takes the place of the one with its name. */
async function addFiles(added) {
  staged.files = [...staged.files.filter(({ name }) => !added.some((file) => file.name === name)), ...added];
  if (!staged.refusal || !(await submitStaged())) refresh();
}
