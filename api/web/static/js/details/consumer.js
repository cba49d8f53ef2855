// A consumer: its P against the norm, its weakest sections and its supply path.

import { changes } from "../core/address.js";
import { element, fill } from "../core/dom.js";
import { exact, kilometres, percent, probability } from "../core/format.js";
import { rowsWithId } from "../core/records.js";
import { text } from "../core/text.js";
import { normLine, P_AXIS, withAndWithout } from "../charts/years.js";
import { isBelow } from "../map/colourings.js";
import { facts, hint, part } from "../parts/blocks.js";
import { normBadge, sectionButton, worksName, yearNormBadge } from "../parts/names.js";
import { later } from "../parts/states.js";
import { table } from "../parts/table.js";
import { worksBySection } from "../planning/differences.js";
import { supplyOf } from "./supply.js";

const METER_PX = 56;

export function consumerDetails(context, consumer) {
  const place = element("div");
  const show = () => fill(place, later(() => content(context, consumer)));
  changes.addEventListener("year", show, { signal: context.signal });
  return show();
}

async function content(context, consumer) {
  const { plan, path } = context;
  const [supply, years] = await Promise.all([
    supplyOf(context, consumer),
    plan && rowsWithId(`${path}/consumers`, consumer),
  ]);
  const misses = plan?.below_norm.filter((row) => row.consumer === consumer) ?? [];
  const missed = misses.find((row) => row.year === supply.year) ?? misses.at(-1);
  const isMet = !isBelow(supply.p, supply.target);
  const badge = plan ? yearNormBadge(isMet, supply.year, plan.scenario) : normBadge(isMet);
  return [
    element(
      "div.verdict",
      facts([
        [text("p_in", { year: supply.year }), element("b", probability(supply.p))],
        [`${text("norm")} ${exact(supply.target)}`, badge],
        missed && [text("reason_in", missed), text(`planning.reason_${missed.reason}`)],
      ]),
    ),
    plan && pChart(plan, years, supply.target),
    part(text("weakest", { year: supply.year }), weakest(supply, plan)),
    part(
      text("supply_path", { length: kilometres(supply.distance_m) }),
      element("ol.path", supply.path.map((section) => element("li", sectionButton(section)))),
    ),
  ];
}

function pChart(plan, years, target) {
  const own = { years, without_works: { years: years.map((row) => ({ p: row.p_without_works })) } };
  return withAndWithout(text("p_by_year"), own, "p", P_AXIS, normLine(years, plan.scenario, target));
}

function weakest(supply, plan) {
  if (!supply.weakest.length) return hint(text("no_weak_sections"));
  const works = worksBySection(plan?.works ?? []);
  const meter = (share) => element("span.meter", { style: { width: `${(METER_PX * share) / supply.weakest[0].share}px` } });
  const name = (section) => [sectionButton(section), works.has(section) && hint(worksName(works.get(section)))];
  const columns = [
    { key: "section", label: text("figure_section"), format: name, wraps: true },
    { key: "share", label: text("share_of_hazard"), format: (share) => [meter(share), percent(share, 0)], numeric: true },
  ];
  return table(text("weakest", { year: supply.year }), columns, supply.weakest, { sortable: false });
}
