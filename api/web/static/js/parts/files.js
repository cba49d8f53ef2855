// Choosing files, by dropping them or in the system's dialog.

import { element } from "../core/dom.js";
import { text } from "../core/text.js";
import { hint } from "./blocks.js";
import { forPlanner, whileBusy } from "./buttons.js";

/** `take` gets the files; the button is busy until it is done. */
export function filePicker({ canPlan }, words, take, kind = "plain") {
  const input = element("input", { type: "file", multiple: true, hidden: true });
  const picker = element(`button.button.${kind}`, { type: "button", onclick: () => input.click() }, words);
  const give = (files) => whileBusy(picker, async () => (await files).length && take(await files));
  input.addEventListener("change", () => {
    give([...input.files]);
    input.value = "";
  });
  return Object.assign(element("span", forPlanner(canPlan, picker), input), { give });
}

export function dropZone(context, take) {
  const picker = filePicker(context, text("choose_files"), take, "primary");
  const zone = element("div.drop", element("b", text("drop_here")), hint(text("drop_formats")), picker);
  if (!context.canPlan) return zone;
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", ({ dataTransfer }) => {
    zone.classList.remove("over");
    picker.give(Promise.all([...dataTransfer.items].map(filesOf)).then((lists) => lists.flat()));
  });
  return zone;
}

/** A dropped file, or the files that lie directly in a dropped folder. */
async function filesOf(item) {
  const entry = item.webkitGetAsEntry();
  if (!entry?.isDirectory) return item.getAsFile() ?? [];
  const [reader, entries] = [entry.createReader(), []];
  for (let batch = [null]; batch.length; entries.push(...batch)) {
    batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  }
  const read = (one) => new Promise((resolve, reject) => one.file(resolve, reject));
  return Promise.all(entries.filter((one) => one.isFile && !one.name.startsWith(".")).map(read));
}
