// Fields bound to a key of an object. A field writes only when it is edited, so what it cannot show is kept.

import { element, fill, uniqueId } from "../core/dom.js";
import { text } from "../core/text.js";
import { whileBusy } from "../parts/buttons.js";
import { failure } from "../parts/states.js";
import { Misread } from "./types.js";

/** An empty field stands for `blank`, and is an error where none is given. `note` may depend on the value. */
export function field(label, holder, key, type, { blank, placeholder, note, wide = false } = {}) {
  const [id, noteId] = [uniqueId(), uniqueId()];
  const shown = () => (holder[key] == null || holder[key] === blank ? "" : type.show(holder[key]));
  const input = element("input", { id, value: shown(), placeholder, inputmode: type.mode, autocomplete: "off" });
  const below = element("span.hint", { id: noteId });
  input.setAttribute("aria-describedby", noteId);

  function read() {
    const typed = input.value.trim();
    try {
      if (!typed && blank === undefined) throw new Misread(text("required"));
      holder[key] = typed ? type.read(typed) : blank;
      input.setCustomValidity("");
    } catch (error) {
      if (!(error instanceof Misread)) throw error;
      input.setCustomValidity(error.message);
    }
  }

  function report(fault = input.validationMessage) {
    input.ariaInvalid = String(Boolean(fault));
    below.classList.toggle("wrong", Boolean(fault));
    fill(below, fault || (typeof note === "function" ? note(holder[key]) : note));
  }

  input.addEventListener("input", () => {
    read();
    if (input.validity.valid) report();
  });
  input.addEventListener("change", () => {
    // Written back, so that the reader sees how it was understood.
    if (input.validity.valid) input.value = shown();
    report();
  });
  input.addEventListener("invalid", () => report());
  if (!shown() && blank === undefined) input.setCustomValidity(text("required"));
  report("");
  return element(wide ? "div.field.wide" : "div.field", element("label", { for: id }, label), input, below);
}

/** A list of [value, words]. */
export function chooser(choices, chosen, choose, attributes = {}) {
  const options = choices.map(([value, words]) => element("option", { selected: value === (chosen ?? null) }, words));
  const onchange = ({ target }) => choose(choices[target.selectedIndex][0]);
  return element("select", { onchange, ...attributes }, options);
}

export function choiceField(label, holder, key, choices, { wide = false } = {}) {
  const id = uniqueId();
  const list = chooser(choices, holder[key], (value) => (holder[key] = value), { id });
  return element(wide ? "div.field.wide" : "div.field", element("label", { for: id }, label), list);
}

export function checkbox(label, checked, toggle) {
  const onchange = ({ target }) => toggle(target.checked);
  return element("label.check", element("input", { type: "checkbox", checked, onchange }), label);
}

export function fields(...children) {
  return element("div.fields", children);
}

export function submitButton(words) {
  return element("button.button.primary", { type: "submit" }, words);
}

/** A form that calls `submit` once every field can be read, and shows a refusal in `refusal`. */
export function form(selector, submit, refusal, ...children) {
  const node = element(`form.${selector}`, { novalidate: true }, children);
  node.addEventListener("submit", (event) => {
    event.preventDefault();
    fill(refusal);
    if (node.checkValidity()) {
      return whileBusy(node.querySelector("[type=submit]"), submit, (error) => fill(refusal, failure(error)));
    }
    const first = node.querySelector("input:invalid");
    first.closest("details")?.setAttribute("open", "");
    first.focus();
  });
  return node;
}
