// The panel beside a view, for the section or the consumer that the address names.

import { current, select } from "../core/address.js";
import { element, fill } from "../core/dom.js";
import { text } from "../core/text.js";
import { hint } from "../parts/blocks.js";
import { consumerDetails } from "./consumer.js";
import { sectionDetails } from "./section.js";

const panel = document.getElementById("details");
let opener = null;
let closing = new AbortController();

addEventListener("keydown", ({ key }) => {
  if (key === "Escape" && !panel.hidden && !document.querySelector("dialog")) select();
});

export function showDetails(context, { takeFocus = false } = {}) {
  closing.abort();
  const { signal } = (closing = new AbortController());
  const { section, consumer } = context?.network ? current().query : {};
  const hadFocus = panel.contains(document.activeElement);
  if (!hadFocus) opener = document.activeElement;
  panel.hidden = (section ?? consumer) === undefined;
  if (panel.hidden) {
    if (hadFocus) opener?.focus();
    return fill(panel);
  }
  const [kind, details] = section === undefined ? ["consumer", consumerDetails] : ["figure_section", sectionDetails];
  const close = element("button.button.small", { type: "button", onclick: () => select() }, text("close"));
  panel.ariaLabel = text(kind);
  fill(
    panel,
    element("div.heading", element("div", hint(text(kind)), element("h2", section ?? consumer)), close),
    details({ ...context, signal }, section ?? consumer),
  );
  panel.scrollTop = 0;
  if (takeFocus) panel.focus();
}
