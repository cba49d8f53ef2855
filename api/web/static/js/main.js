// Start: the texts, the key if one is needed, then the view that the address names.

import { changes } from "./core/address.js";
import { messages, whenKeyIsNeeded } from "./core/api.js";
import { fill } from "./core/dom.js";
import { language, useCatalogue } from "./core/text.js";
import { showView } from "./frame/router.js";
import { showTop } from "./frame/top.js";
import { askForKey } from "./parts/dialogs.js";
import { failure } from "./parts/states.js";

async function speak(code) {
  useCatalogue(code, await messages(code));
  showTop(speak);
  showView();
}

whenKeyIsNeeded(askForKey);
try {
  await speak(language());
  addEventListener("hashchange", () => showView({ takeFocus: true }));
  changes.addEventListener("refresh", () => showView());
} catch (error) {
  fill(document.getElementById("view"), failure(error));
}

// A file dropped beside its target would otherwise replace the page.
for (const name of ["dragover", "drop"]) addEventListener(name, (event) => event.preventDefault());
