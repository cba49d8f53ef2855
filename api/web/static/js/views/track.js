// One kilometre of track: the laws of its four elements, and when capital repair falls due.

import { remember } from "../core/address.js";
import { element, fill } from "../core/dom.js";
import { exact, fixed, number, plain } from "../core/format.js";
import { record } from "../core/records.js";
import { text } from "../core/text.js";
import { chart, line, marks } from "../charts/chart.js";
import { BLUE, VERMILION } from "../charts/colours.js";
import { field, form, submitButton } from "../form/fields.js";
import { AMOUNT, WORDS } from "../form/types.js";
import { card, columns, heading, hint, tile, tiles } from "../parts/blocks.js";
import { noticeCard } from "../parts/notices.js";
import { later } from "../parts/states.js";

export function trackView({ path, query }) {
  const asked = { section: query.of ?? null, tonnage_mt: query.tonnage ? Number(query.tonnage) : null };
  const place = element("div");
  function show() {
    remember({ of: asked.section, tonnage: asked.tonnage_mt });
    return fill(place, later(async () => kilometre(await record(`${path}/track`, asked))));
  }
  const question = form(
    "fields.inline",
    show,
    place,
    field(text("figure_section"), asked, "section", WORDS, { blank: null, placeholder: text("soonest_due") }),
    field(text("figure_tonnage_mt"), asked, "tonnage_mt", AMOUNT, { blank: null, placeholder: text("its_own") }),
    submitButton(text("show")),
  );
  return [heading(text("view_track"), text("track_lead"), question), show()];
}

function megatonnes(tonnage) {
  return text("megatonnes", { number: fixed(tonnage, 1) });
}

function kilometre(report) {
  const laws = report.elements.map((one) => lawCard(report, one));
  const criteria = (key) => text(`track.criteria_${report[key]}`);
  const isOverdue = report.tonnage_mt > report.due_tonnage_mt;
  return [
    tiles(
      tile(text("figure_section"), report.section, text("track_class", { number: report.track_class })),
      tile(text("carried"), megatonnes(report.tonnage_mt), text("carried_a_year", { tonnage: megatonnes(report.annual_tonnage_mt) })),
      tile(text("due_at"), megatonnes(report.due_tonnage_mt), text("due_in", { year: plain(report.due_year) }), isOverdue && "bad"),
      tile(text("governing_state"), report.governing.code, text("state_code_hint")),
    ),
    columns(laws.slice(0, 2)),
    columns(laws.slice(2)),
    hint(text("track.criteria", { repair: criteria("capital_repair_criteria"), tamping: criteria("tamping_criteria") })),
    noticeCard(report.notices),
  ];
}

function lawCard(report, { element: name, law, curve, limit_share }) {
  const title = text(`track.element_${name}`);
  const along = (share) => report.curve_mt.map((tonnage, at) => [tonnage, share(at)]);
  const series = [
    line(text("failed_share"), along((at) => curve[at]), BLUE, { width: 2.5 }),
    line(text("limit"), along(() => limit_share), VERMILION, { dash: 2 }),
    marks([report.tonnage_mt, text("now")], [report.due_tonnage_mt, text("due")]),
  ];
  const share = (value) => `${number(100 * value)}\u00a0%`;
  const axes = { x: { name: text("figure_tonnage_mt"), format: exact, tip: megatonnes }, y: { format: share } };
  const parameters = Object.fromEntries(Object.entries(law).map(([key, value]) => [key, number(value)]));
  const described = `${text(`track.law_${law.law}`, parameters)}; ${text(`track.source_${law.source}`)}`;
  return card([title, " ", element("span.hint", described)], chart(title, { ...axes, series }));
}
