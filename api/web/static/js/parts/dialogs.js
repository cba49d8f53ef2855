// Questions that need an answer before anything else.

import { element } from "../core/dom.js";
import { text } from "../core/text.js";
import { failure } from "./states.js";

/** Resolves to whether the reader agreed. Without `decline` there is only one way out. */
function ask(title, content, agree, decline) {
  const dialog = element(
    "dialog",
    { "aria-label": title },
    element(
      "form.stack",
      { method: "dialog" },
      element("h2", title),
      content,
      element(
        "div.actions",
        element("button.button.primary", { value: "agreed" }, agree),
        decline && element("button.button", { formnovalidate: true, autofocus: !content.querySelector("input") }, decline),
      ),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "agreed");
    });
  });
}

export function showFailure(error) {
  return ask(text("not_done"), failure(error), text("close"));
}

export function confirmDeletion(question) {
  return ask(text("delete"), element("p", question), text("delete"), text("cancel"));
}

/** Resolves to the new name, or to null. */
export async function askForName(name) {
  const input = element("input", { value: name, required: true, maxlength: 200 });
  const field = element("label.field", text("name"), input);
  return (await ask(text("rename"), field, text("save"), text("cancel"))) ? input.value : null;
}

let keyAsked = null;

/** Calls that are refused together share one question. */
export function askForKey(refusedKey) {
  keyAsked ??= keyFromReader(refusedKey).finally(() => (keyAsked = null));
  return keyAsked;
}

async function keyFromReader(refusedKey) {
  // A header can hold only plain characters.
  const input = element("input", { type: "password", required: true, pattern: "\\s*[!-~]+\\s*" });
  const content = [
    element("p", text("key_lead")),
    refusedKey && element("p.failure", { role: "alert" }, text("key_refused")),
    element("label.field", text("key"), input),
  ];
  return (await ask(text("key_title"), content, text("key_use"))) ? input.value.trim() : keyFromReader(refusedKey);
}
