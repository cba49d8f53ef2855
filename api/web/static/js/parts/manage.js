// Renaming and deleting a network or a plan.

import { refresh } from "../core/address.js";
import { send } from "../core/api.js";
import { element } from "../core/dom.js";
import { forTab } from "../core/memory.js";
import { forget } from "../core/records.js";
import { text } from "../core/text.js";
import { plannerButton } from "./buttons.js";
import { askForName, confirmDeletion } from "./dialogs.js";

export function manageButtons(context, path, name, question) {
  async function change(method, body) {
    await send(method, path, body);
    forget();
    if (context.network) forTab.set(`opened.${context.network.id}`, null);
    refresh();
  }
  async function rename() {
    const newName = await askForName(name);
    if (newName) await change("PATCH", { name: newName });
  }
  async function remove() {
    if (await confirmDeletion(question)) await change("DELETE");
  }
  return element(
    "div.actions",
    plannerButton(context, text("rename"), rename, "subtle"),
    plannerButton(context, text("delete"), remove, "subtle"),
  );
}
