// The map of a network or of a plan, with its colourings, year slider, search and legend.

import { changes, current, remember, select } from "../core/address.js";
import { element, fill } from "../core/dom.js";
import { fixed, probability } from "../core/format.js";
import { record } from "../core/records.js";
import { text } from "../core/text.js";
import { supplyOf, yearShown } from "../details/supply.js";
import { swatch } from "../parts/blocks.js";
import { switcher } from "../parts/buttons.js";
import { showFailure } from "../parts/dialogs.js";
import { worksName } from "../parts/names.js";
import { worksBySection } from "../planning/differences.js";
import { INK } from "../charts/colours.js";
import { byP, byRisk, byYearOfWork, riskLimits } from "./colourings.js";
import { Shapes } from "./shapes.js";
import { surface } from "./surface.js";

export async function mapPanel(context, { searchable = true } = {}) {
  // A plan with reserve links has more sections than its network.
  const hasLinks = context.plan?.scenario.edits.links.length > 0;
  const layout = hasLinks ? (await record(`${context.path}/map`)).network : await record(`${context.networkPath}/map`);
  const panel = new MapPanel(context, layout);
  await panel.colour();
  panel.highlight();
  changes.addEventListener("select", () => panel.highlight(), { signal: context.signal });
  const note = layout.coordinates === "schematic" && element("p.map-note.hint", text("schematic"));
  return element(
    "section.map.fills",
    { "aria-label": text("view_map") },
    element("div.filters", panel.switcher(), context.plan && panel.slider(), searchable && finder(layout)),
    element("div.sheet", panel.surface.nodes, note),
    panel.legend,
  );
}

class MapPanel {
  constructor(context, layout) {
    const { plan, query } = context;
    Object.assign(this, { context, layout, shapes: new Shapes(layout), legend: element("div.legend") });
    this.position = new Map(layout.sections.id.map((id, position) => [id, position]));
    this.works = worksBySection(plan?.works ?? []);
    this.workYears = new Map([...this.works].map(([id, pairs]) => [this.position.get(id), pairs.map(([, year]) => year)]));
    this.years = plan?.years.map(({ year }) => year);
    this.modes = [plan && "work", "risk", layout.consumers.id.length > 0 && "p"].filter(Boolean);
    this.mode = this.modes.includes(query.colour) ? query.colour : this.modes[0];
    const pick = ({ section, consumer }) =>
      select({ section: layout.sections.id[section], consumer: layout.consumers.id[consumer] });
    this.surface = surface(this.shapes, { describe: (thing) => this.describe(thing), pick });
  }

  async colour() {
    // Risk and P by year are the largest answer, and a plan's first view does without them.
    if (this.mode !== "work") this.figures = await this.readFigures();
    const count = this.layout.sections.id.length;
    const colouring = {
      work: () => byYearOfWork(count, this.workYears, this.years, yearShown(this.context)),
      risk: () => byRisk(this.figures.risk, (this.limits ??= riskLimits(this.figures.firstRisk))),
      p: () => byP(count, this.figures.p, this.figures.target),
    }[this.mode]();
    this.surface.show({ colouring });
    fill(this.legend, legendOf(colouring, this.shapes.sources.some(Boolean)));
  }

  async readFigures() {
    const { context, layout } = this;
    if (!context.plan) return { risk: layout.sections.risk_score, firstRisk: layout.sections.risk_score, ...layout.consumers };
    const { sections, consumers } = await record(`${context.path}/map`);
    const at = this.years.indexOf(yearShown(context));
    return { risk: sections.risk_score[at], firstRisk: sections.risk_score[0], p: consumers.p[at], target: consumers.target };
  }

  async highlight() {
    const { section, consumer } = current().query;
    const at = this.layout.consumers.id.indexOf(consumer);
    // The details beside the map report a failure to read the path.
    const supply = at < 0 ? null : await supplyOf(this.context, consumer).catch(() => null);
    if (current().query.consumer !== consumer) return;
    const sections = (supply?.path ?? [section]).map((id) => this.position.get(id)).filter((one) => one !== undefined);
    this.surface.show({ highlight: { sections, consumer: at } });
    this.surface.reveal(this.shapes.extent(sections, [this.shapes.consumers[at]]));
  }

  describe({ section, consumer }) {
    const { sections, consumers } = this.layout;
    const lines = (name, words) => [element("b", name), element("p", words)];
    if (section === undefined) return lines(consumers.id[consumer], `P = ${probability(this.figures.p[consumer])}`);
    const id = sections.id[section];
    if (this.mode === "work" || !this.figures) return lines(id, worksName(this.works.get(id) ?? []));
    return lines(id, `${text("figure_risk_score")}: ${fixed(this.figures.risk[section], 1)}`);
  }

  switcher() {
    const choices = this.modes.map((mode) => [mode, text(`colour_${mode}`)]);
    const choose = (mode) => {
      this.mode = mode;
      remember({ colour: mode });
      this.colour().catch(showFailure);
    };
    return choices.length > 1 && switcher(text("colour_by"), choices, this.mode, choose);
  }

  slider() {
    const year = yearShown(this.context);
    const output = element("output", String(year));
    const oninput = ({ target }) => {
      output.value = target.value;
      remember({ year: target.value });
      this.colour().catch(showFailure);
    };
    const onchange = () => changes.dispatchEvent(new Event("year"));
    const range = { type: "range", min: this.years[0], max: this.years.at(-1), value: year };
    return element("div.slider", element("input", { ...range, "aria-label": text("figure_year"), oninput, onchange }), output);
  }
}

function legendOf({ title, lines, dots }, hasSources) {
  function entry(colour, shape, words) {
    const sample = swatch(colour);
    sample.classList.add(shape);
    return element("span", sample, words);
  }
  return [
    element("b", title),
    lines.map(({ colour, label }) => label && entry(colour, "line", label)),
    dots.map(({ colour, label, isAlarm, members }) =>
      entry(colour, isAlarm ? "triangle" : "circle", `${label}: ${fixed(members.length)}`),
    ),
    hasSources && entry(INK, "square", text("source")),
  ];
}

/** Finds a section or a consumer by its name: the whole of it first, then a part. */
function finder({ sections, consumers }) {
  const input = element("input", { type: "search", placeholder: text("find"), "aria-label": text("find") });
  input.addEventListener("input", () => input.setCustomValidity(""));
  function onsubmit(event) {
    event.preventDefault();
    const typed = input.value.trim().toLowerCase();
    if (!typed) return;
    for (const fits of [(id) => id.toLowerCase() === typed, (id) => id.toLowerCase().includes(typed)]) {
      const [section, consumer] = [sections.id.find(fits), consumers.id.find(fits)];
      if (section ?? consumer) return select(section ? { section } : { consumer });
    }
    input.setCustomValidity(text("nothing_found"));
    input.reportValidity();
  }
  return element("form", { onsubmit }, input);
}
