// The bar at the top.

import { link } from "../core/address.js";
import { element, fill } from "../core/dom.js";
import { forTab } from "../core/memory.js";
import { record } from "../core/records.js";
import { LANGUAGES, language, text } from "../core/text.js";
import { switcher } from "../parts/buttons.js";
import { showFailure } from "../parts/dialogs.js";

function leave() {
  forTab.set("key", null);
  location.reload();
}

export function showTop(speak) {
  const top = document.getElementById("top");
  const hadFocus = top.contains(document.activeElement);
  const skip = () => document.getElementById("view").focus();
  const choose = (code) => speak(code).catch(showFailure);
  const languages = switcher(text("language"), Object.entries(LANGUAGES), language(), choose);
  const forgetKey = element("button.button.subtle", { type: "button", hidden: true, onclick: leave }, text("key_forget"));
  // The view reports a failure of this call.
  record("service").then(({ keys_required }) => (forgetKey.hidden = !keys_required), () => {});
  fill(
    top,
    element("button.button.skip", { type: "button", onclick: skip }, text("skip")),
    element("a.brand", { href: link("") }, element("img", { src: "static/icon.svg", width: 26, alt: "" }), "Renewal"),
    element("a", { href: link("") }, text("networks")),
    element("a", { href: link("test-plans") }, text("view_test-plans")),
    element("a", { href: "docs" }, "API"),
    element("div.actions", forgetKey, languages),
  );
  if (hadFocus) languages.querySelector("[aria-pressed=true]").focus();
}
