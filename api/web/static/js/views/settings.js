// The form of a new plan. It starts from the network's scenario, or from the plan that `from` names.

import { refresh } from "../core/address.js";
import { element } from "../core/dom.js";
import { forTab } from "../core/memory.js";
import { jobAt } from "../core/records.js";
import { text } from "../core/text.js";
import { budgetCard, normCard } from "../form/budget.js";
import { field, fields, form, submitButton } from "../form/fields.js";
import { priceFields } from "../form/prices.js";
import { ruleCount, ruleFields } from "../form/rules.js";
import { numeric } from "../form/types.js";
import { badge, columns, folded, heading } from "../parts/blocks.js";
import { button, forPlanner } from "../parts/buttons.js";
import { planName } from "../parts/names.js";
import { requestOf, startPlan } from "../planning/jobs.js";
import { merged, overridesOf } from "../planning/overrides.js";

export async function settingsView({ network, scenario: base, query, canPlan }) {
  const earlier = query.from ? await jobAt(`plans/${encodeURIComponent(query.from)}`) : null;
  const draftName = `draft.${network.id}.${query.from}.${query.budget}`;
  const draft = forTab.get(draftName) ?? (await firstDraft(base, earlier, query.budget));
  const { scenario } = draft;
  const refusal = element("div");

  async function run() {
    const given = Object.entries(draft).filter(([, value]) => value !== null);
    await startPlan({ ...Object.fromEntries(given), network_id: network.id, scenario: overridesOf(scenario, base) }, earlier?.result && earlier.id);
    forTab.set(draftName, null);
  }

  function reset() {
    forTab.set(draftName, null);
    refresh();
  }

  const rules = ruleCount(scenario);
  const node = form(
    "stack.whole",
    run,
    refusal,
    heading(text("view_new"), earlier ? text("settings_from", { name: planName(earlier) }) : text("settings_lead")),
    columns(budgetCard(scenario), normCard(scenario, network.has_topology)),
    foldedCard(text("prices"), false, priceFields(scenario)),
    foldedCard([text("rules"), " ", rules > 0 && badge(String(rules))], rules > 0, ruleFields(scenario)),
    foldedCard(text("search_limits"), false, searchFields(draft)),
    element(
      "div.foot",
      refusal,
      element("div.actions", forPlanner(canPlan, submitButton(text("run"))), nameInput(draft), button(text("reset"), reset, "subtle")),
    ),
  );
  for (const name of ["input", "change"]) node.addEventListener(name, () => forTab.set(draftName, draft));
  return node;
}

async function firstDraft(base, earlier, budget) {
  const { scenario = {}, gap = null, time_limit = null } = earlier ? await requestOf(earlier) : {};
  const asked = Number(budget) >= 0 ? { budget: Number(budget) } : {};
  return { scenario: merged(merged(base, scenario), asked), gap, time_limit, name: null };
}

function foldedCard(title, isOpen, content) {
  const node = folded(title, isOpen, element("div.stack", content));
  node.classList.add("card");
  return node;
}

function searchFields(draft) {
  const usual = (note) => ({ blank: null, placeholder: text("by_default"), note: text(note), wide: true });
  return fields(
    field(text("gap_wanted"), draft, "gap", numeric({ below: 100, scale: 100 }), usual("gap_hint")),
    field(text("time_limit"), draft, "time_limit", numeric({ above: 0 }), usual("time_limit_hint")),
  );
}

function nameInput(draft) {
  const oninput = ({ target }) => (draft.name = target.value.trim());
  const words = text("plan_name");
  return element("input", { value: draft.name, placeholder: words, "aria-label": words, size: 32, maxlength: 200, oninput });
}
