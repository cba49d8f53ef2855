// A planner's own rules: a few limits, and lists of rules on chosen sections.

import { element, fill } from "../core/dom.js";
import { text } from "../core/text.js";
import { inCurrency } from "../charts/years.js";
import { hint } from "../parts/blocks.js";
import { button } from "../parts/buttons.js";
import { actionName } from "../parts/names.js";
import { checkbox, choiceField, field, fields } from "./fields.js";
import { AMOUNT, listOf, numeric, oneOrList, WORDS, YEAR } from "./types.js";

const BY_YEAR = oneOrList(AMOUNT);
const anyOf = (words) => ({ blank: null, placeholder: text(words) });

// Each list of scenario.rules, with its fields beside the choice of sections.
const LISTS = {
  committed: (rule, scenario) => [
    oneAction(rule, scenario),
    field(text("figure_year"), rule, "year", YEAR, anyOf("whichever_best")),
  ],
  due: (rule, scenario) => [oneAction(rule, scenario), field(text("by_year"), rule, "year", YEAR)],
  forbidden: (rule, scenario) => [
    someActions(rule, scenario),
    field(text("in_years"), rule, "years", listOf(YEAR), anyOf("all")),
  ],
  windows: (rule, scenario) => [someActions(rule, scenario), field(text("in_years"), rule, "years", listOf(YEAR))],
  caps: (rule, scenario) => [
    someActions(rule, scenario),
    field(inCurrency(text("a_year"), scenario.currency), rule, "budget", BY_YEAR, anyOf("no_limit")),
    field(inCurrency(text("total"), scenario.currency), rule, "total", AMOUNT, anyOf("no_limit")),
    field(text("km_a_year"), rule, "km_per_year", BY_YEAR, anyOf("no_limit")),
  ],
  pots: (rule, scenario) => [
    someActions(rule, scenario),
    field(text("name"), rule, "name", WORDS),
    field(inCurrency(text("a_year"), scenario.currency), rule, "budget", BY_YEAR),
  ],
};

export function ruleCount({ rules }) {
  return Object.keys(LISTS).reduce((count, name) => count + rules[name].length, 0);
}

export function ruleFields(scenario) {
  const { rules, currency } = scenario;
  const none = { blank: 0, placeholder: "0" };
  const sites = ["street", "zone"].map((key) => [key, text(`figure_${key}`)]);
  return [
    fields(
      field(text("max_km_per_year"), rules, "max_km_per_year", BY_YEAR, anyOf("no_limit")),
      field(text("max_piece_m"), rules, "max_piece_m", numeric({ least: 1 }), anyOf("whole_sections")),
      field(text("inflation"), rules, "inflation", oneOrList(numeric({ least: -49, below: 100, scale: 100 })), none),
      field(inCurrency(text("mobilisation"), currency), rules, "mobilisation", AMOUNT, none),
      choiceField(text("mobilisation_by"), rules, "mobilisation_by", sites),
      checkbox(text("carry_over"), rules.carry_over, (checked) => (rules.carry_over = checked)),
    ),
    ruleLists(scenario),
  ];
}

function ruleLists(scenario) {
  const place = element("div.stack");
  const changed = () => place.dispatchEvent(new Event("change", { bubbles: true }));

  function row(name, rule) {
    const selection = ["sections", "zones", "streets"].map((key) =>
      field(text(`rule_${key}`), rule, key, listOf(WORDS), anyOf("all")),
    );
    function remove() {
      scenario.rules[name] = scenario.rules[name].filter((other) => other !== rule);
      node.remove();
      adders[0].focus();
      changed();
    }
    const node = element(
      "fieldset",
      element("legend", text(`rules_${name}`), " ", button(text("remove"), remove, "subtle")),
      element("div.fields.narrow", selection, LISTS[name](rule, scenario)),
    );
    return node;
  }

  function add(name) {
    const rule = {};
    scenario.rules[name].push(rule);
    place.insertBefore(row(name, rule), tools).querySelector("input").focus();
    changed();
  }

  const adders = Object.keys(LISTS).map((name) => button(`+ ${text(`rules_${name}`)}`, () => add(name), "small"));
  const tools = element("div.stack", element("div.actions", adders), hint(text("rules_hint")));
  return fill(place, Object.keys(LISTS).map((name) => scenario.rules[name].map((rule) => row(name, rule))), tools);
}

function oneAction(rule, { actions }) {
  const choices = actions.map(({ name }) => [name, actionName(name)]);
  return choiceField(text("figure_action"), rule, "action", [[null, text("whichever_best")], ...choices]);
}

/** One action or all; a longer list that came from the scenario is offered as it is. */
function someActions(rule, { actions }) {
  const lists = actions.map(({ name }) => (rule.actions?.length === 1 && rule.actions[0] === name ? rule.actions : [name]));
  if (rule.actions && !lists.includes(rule.actions)) lists.push(rule.actions);
  const choices = lists.map((names) => [names, names.map(actionName).join("; ")]);
  return choiceField(text("figure_action"), rule, "actions", [[null, text("all")], ...choices]);
}
