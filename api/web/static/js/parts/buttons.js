// Buttons whose work takes time and may be refused.

import { download } from "../core/api.js";
import { element } from "../core/dom.js";
import { text } from "../core/text.js";
import { showFailure } from "./dialogs.js";

/** Run `work` once at a time, with `node` marked as busy meanwhile. */
export async function whileBusy(node, work, failed = showFailure) {
  if (node.ariaBusy === "true") return;
  node.ariaBusy = "true";
  try {
    await work();
  } catch (error) {
    failed(error);
  } finally {
    node.ariaBusy = "false";
  }
}

export function button(words, work, kind = "plain") {
  const node = element(`button.button.${kind}`, { type: "button", onclick: () => whileBusy(node, work) }, words);
  return node;
}

/** A button that changes something on the service, which a read-only key cannot. */
export function plannerButton({ canPlan }, words, work, kind) {
  return forPlanner(canPlan, button(words, work, kind));
}

export function forPlanner(canPlan, node) {
  return canPlan ? node : Object.assign(node, { disabled: true, title: text("read_only") });
}

export function downloadButton(words, name, path, query) {
  return button(words, () => download(name, path, query), "download");
}

/** One of a few choices, each as [value, words]. */
export function switcher(label, choices, chosen, choose) {
  const buttons = choices.map(([value, words]) => {
    const onclick = ({ currentTarget }) => {
      for (const other of buttons) other.ariaPressed = String(other === currentTarget);
      choose(value);
    };
    return element("button", { type: "button", "aria-pressed": value === chosen, onclick }, words);
  });
  return element("div.switch", { role: "group", "aria-label": label }, buttons);
}
