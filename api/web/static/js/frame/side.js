// The menu of a network and of the plan last opened on it.

import { link } from "../core/address.js";
import { element, fill } from "../core/dom.js";
import { forTab } from "../core/memory.js";
import { text } from "../core/text.js";
import { badge } from "../parts/blocks.js";
import { kindName, planName } from "../parts/names.js";
import { OF_NETWORK, OF_PLAN, suits } from "./views.js";

export function showSide({ network, networkPath, job, path, name }) {
  const side = document.getElementById("side");
  const hadFocus = side.contains(document.activeElement);
  side.hidden = !network;
  if (!network) return;
  side.ariaLabel = text("menu");
  if (job) forTab.set(`opened.${network.id}`, { id: job.id, name: planName(job) });
  const opened = forTab.get(`opened.${network.id}`);
  const warnings = network.notices.filter((notice) => notice.level === "warning").length;
  const entry = (base, key) =>
    element(
      "a",
      { href: link(`${base}/${key}`), "aria-current": base === path && key === name ? "page" : null },
      text(`view_${key}`),
      key === "data" && warnings > 0 && badge(String(warnings), "warning"),
    );
  const entries = (views, base) => Object.keys(views).map((key) => suits(views[key], network) && entry(base, key));
  fill(
    side,
    group(kindName(network.kind), network.name),
    entries(OF_NETWORK, networkPath),
    opened && [group(text("plan"), opened.name), entries(OF_PLAN, `plans/${opened.id}`)],
  );
  if (hadFocus) side.querySelector("[aria-current]")?.focus();
}

function group(kind, name) {
  return element("p.group", element("span.hint", kind), element("b", { title: name }, name));
}
