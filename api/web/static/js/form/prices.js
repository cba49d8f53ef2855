// Prices of works and of failures: each is one figure, or a table by diameter.

import { element, fill } from "../core/dom.js";
import { currencySign, exact } from "../core/format.js";
import { text, textOr } from "../core/text.js";
import { hint } from "../parts/blocks.js";
import { button } from "../parts/buttons.js";
import { actionName } from "../parts/names.js";
import { field, fields } from "./fields.js";
import { AMOUNT, numeric } from "./types.js";

/** Only the prices that the network's kind uses have a value. */
export function priceFields({ actions, prices, currency }) {
  const sign = { currency: currencySign(currency) };
  const ofAction = (action) => [text("price_of_action", { action: actionName(action.name), ...sign }), action, "cost_per_m"];
  const ofLoss = (key) => [textOr(`documents.price_${key}`, key, sign), prices, key];
  const all = [...actions.map(ofAction), ...Object.keys(prices).filter((key) => prices[key] != null).map(ofLoss)];
  const isTable = ([, holder, key]) => typeof holder[key] === "object";
  return [
    all.filter(isTable).map((price) => byDiameter(...price)),
    all.some(isTable) && hint(text("by_diameter_hint")),
    fields(all.filter((price) => !isTable(price)).map((price) => field(...price, AMOUNT))),
  ];
}

function byDiameter(label, holder, key) {
  const place = element("div.fields.narrow");
  const points = { ...holder[key] };
  const added = { diameter: null };

  function show() {
    const diameters = Object.keys(points).sort((one, other) => one - other);
    const price = (diameter) => field(text("millimetres", { number: exact(Number(diameter)) }), points, diameter, AMOUNT, { blank: null });
    const more = field(text("another_diameter"), added, "diameter", numeric({ above: 0 }), { blank: null });
    fill(place, diameters.map(price), more, element("div.field.beside", button(text("add"), add)));
  }

  function add() {
    const known = Object.keys(points).find((diameter) => Number(diameter) === added.diameter);
    if (added.diameter && !known) points[added.diameter] = null;
    added.diameter = null;
    show();
    [...place.querySelectorAll("input")].find((input) => !input.value).focus();
  }

  // An emptied price leaves the table, so that its diameter is interpolated.
  place.addEventListener("input", () => {
    holder[key] = Object.fromEntries(Object.entries(points).filter(([, price]) => price !== null));
  });
  show();
  return element("fieldset", element("legend", label), place);
}
