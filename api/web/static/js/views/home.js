// The first page: your files, the examples, and the networks already here.

import { link } from "../core/address.js";
import { download, get, send } from "../core/api.js";
import { element } from "../core/dom.js";
import { fixed, kilometres, moment } from "../core/format.js";
import { record } from "../core/records.js";
import { text, textOr } from "../core/text.js";
import { chooser } from "../form/fields.js";
import { badge, card, columns, hint } from "../parts/blocks.js";
import { forPlanner, whileBusy } from "../parts/buttons.js";
import { dropZone } from "../parts/files.js";
import { manageButtons } from "../parts/manage.js";
import { kindChoices, kindName } from "../parts/names.js";
import { table } from "../parts/table.js";
import { startPlan } from "../planning/jobs.js";
import { takeFiles } from "../planning/uploads.js";

const FULLEST = "town";

export async function homeView(context) {
  const [examples, networks, kinds] = await Promise.all([record("examples"), get("networks", { limit: 1000 }), kindChoices()]);
  const fullestFirst = examples.items.toSorted((one, other) => (other.name === FULLEST) - (one.name === FULLEST));
  return [
    element("div.welcome", element("h1", text("welcome")), element("p.quiet", text("welcome_lead"))),
    !context.canPlan && element("p.banner", text("read_only")),
    columns(
      card(text("your_files"), dropZone(context, takeFiles), templateChooser(kinds)),
      card(text("examples"), element("div.examples", fullestFirst.map((one) => example(context, one))), hint(text("examples_hint"))),
    ),
    card(text("networks"), networks.total ? networkTable(context, networks.items) : hint(text("no_networks"))),
  ];
}

function templateChooser(kinds) {
  async function choose(kind) {
    list.selectedIndex = 0;
    if (kind) await whileBusy(list, () => download(`${kind}.xlsx`, `templates/${kind}`));
  }
  const list = chooser([[null, text("blank_workbook")], ...kinds], null, choose, { "aria-label": text("blank_workbook") });
  return element("div.actions", hint(text("no_files_yet")), list);
}

function example({ canPlan }, { name, kind }) {
  async function open() {
    const network = await send("POST", `examples/${name}`);
    await send("PATCH", `networks/${network.id}`, { name: title });
    await startPlan({ network_id: network.id });
  }
  const title = textOr(`example_${name}`, kindName(kind));
  const node = element(
    "button.example",
    { type: "button", onclick: () => whileBusy(node, open) },
    element("b", title),
    element("span.hint", textOr(`example_${name}_lead`, name)),
  );
  return forPlanner(canPlan, node);
}

function networkTable(context, networks) {
  const named = (name, { id, version }) => [
    element("a", { href: link(`networks/${id}`) }, name),
    version > 1 && [" ", badge(text("version", { version }))],
  ];
  const manage = (id, { name }) => manageButtons(context, `networks/${id}`, name, text("delete_network", { name }));
  const parts = [
    { key: "name", label: text("name"), format: named, wraps: true },
    { key: "kind", label: text("kind"), format: kindName, choices: kindName },
    { key: "sections", label: text("section_count"), format: (count) => fixed(count), numeric: true },
    { key: "length_m", label: text("length"), format: kilometres, numeric: true },
    { key: "created_at", label: text("added"), format: moment },
    { key: "id", label: "", format: manage },
  ];
  return table(text("networks"), parts, networks, { searchable: networks.length > 8 });
}
