// Pinning a section, and planning again with the pins.

import { element, fill } from "../core/dom.js";
import { record } from "../core/records.js";
import { text } from "../core/text.js";
import { choiceField } from "../form/fields.js";
import { button, plannerButton, switcher } from "../parts/buttons.js";
import { actionName, sectionButton } from "../parts/names.js";
import { requestOf, startPlan } from "./jobs.js";
import { merged } from "./overrides.js";
import { pendingPins, pin, pinChanges, pinnedRules, pinOf, setPins } from "./pins.js";

const MOST_NAMED = 6;

export function pinsBanner(context) {
  const { job, signal } = context;
  const banner = element("div.banner.pins", { role: "status" });
  function show() {
    const pins = pendingPins(job);
    const named = pins.slice(0, MOST_NAMED).map(([name], index) => [index > 0 && ", ", sectionButton(name)]);
    banner.hidden = pins.length === 0;
    fill(
      banner,
      element("p", text("pins_waiting", { count: pins.length }), " ", named, pins.length > MOST_NAMED && " …"),
      element(
        "div.actions",
        button(text("discard"), () => setPins(job, [])),
        plannerButton(context, text("plan_again"), () => planAgain(job), "primary"),
      ),
    );
  }
  pinChanges.addEventListener("change", show, { signal });
  show();
  return banner;
}

async function planAgain(job) {
  const request = await requestOf(job);
  await startPlan({ ...request, scenario: merged(request.scenario, { rules: pinnedRules(job) }) }, job.id);
  setPins(job, []);
}

export async function pinControls({ job, plan, networkPath, signal }, section) {
  const defaults = await record(`${networkPath}/scenario`);
  const actions = plan.scenario.actions.length ? plan.scenario.actions : defaults.actions;
  const place = element("div.stack");
  let shown = null;

  function show() {
    shown = { ...pinOf(job, section) };
    const best = [null, text("whichever_best")];
    const when = element(
      "div.columns",
      { hidden: shown.type !== "in", onchange: save },
      choiceField(text("figure_year"), shown, "year", [best, ...plan.years.map(({ year }) => [year, String(year)])]),
      choiceField(text("figure_action"), shown, "action", [best, ...actions.map(({ name }) => [name, actionName(name)])]),
    );
    const choose = (type) => {
      shown.type = type;
      when.hidden = type !== "in";
      save();
    };
    const choices = ["free", "in", "out"].map((type) => [type, text(`pin_${type}`)]);
    fill(place, switcher(text("pin"), choices, shown.type, choose), when);
  }

  function save() {
    pin(job, section, shown.type === "in" ? shown : { type: shown.type });
  }

  pinChanges.addEventListener("change", () => pinOf(job, section).type !== shown.type && show(), { signal });
  show();
  return place;
}
