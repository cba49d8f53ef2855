// The bar at the top.

import { link } from "../core/address.js";
import { element, fill } from "../core/dom.js";
import { LANGUAGES, language, text } from "../core/text.js";
import { switcher } from "../parts/buttons.js";
import { showFailure } from "../parts/dialogs.js";

export function showTop(speak) {
  const top = document.getElementById("top");
  const hadFocus = top.contains(document.activeElement);
  const skip = () => document.getElementById("view").focus();
  const choose = (code) => speak(code).catch(showFailure);
  const languages = switcher(text("language"), Object.entries(LANGUAGES), language(), choose);
  fill(
    top,
    element("button.button.skip", { type: "button", onclick: skip }, text("skip")),
    element("a.brand", { href: link("") }, element("img", { src: "static/icon.svg", width: 26, alt: "" }), "Renewal"),
    element("a", { href: link("") }, text("networks")),
    element("a", { href: link("test-plans") }, text("view_test-plans")),
    element("a", { href: "docs" }, "API"),
    element("div.actions", languages),
  );
  if (hadFocus) languages.querySelector("[aria-pressed=true]").focus();
}
