// What stands in for content that is awaited, absent or refused.

import { Problem } from "../core/api.js";
import { element, fill } from "../core/dom.js";
import { text } from "../core/text.js";
import { noticeTable } from "./notices.js";

export function waiting(words = text("loading")) {
  return element("p.waiting", { role: "status" }, words);
}

export function empty(title, words, ...actions) {
  return element("div.empty", element("h2", title), element("p", words), element("div.actions", actions));
}

/** A refusal with its causes. Anything else is a fault of the page, and also goes to the console. */
export function failure(error, ...actions) {
  if (!(error instanceof Problem)) console.error(error);
  const errors = error.notices?.filter((notice) => notice.level === "error") ?? [];
  const words = error instanceof Problem ? error.message : text("page_fault", { reason: error.message });
  return element(
    "div.failure",
    { role: "alert" },
    errors.length > 1 ? noticeTable(errors) : element("p", errors[0]?.text ?? words),
    actions.length > 0 && element("div.actions", actions),
  );
}

/** A place that waits for `build`, then shows what it made, or its failure with a way to try again. */
export function later(build, words) {
  const place = element("div.later");
  const again = element("button.button", { type: "button", onclick: load }, text("try_again"));
  async function load() {
    fill(place, waiting(words));
    try {
      fill(place, await build());
    } catch (error) {
      fill(place, failure(error, error.status === 422 ? [] : again));
    }
  }
  return Object.assign(place, { loaded: load() });
}
