// Designing a compliance test plan of GOST 27.402-95, and its boundaries.

import { remember } from "../core/address.js";
import { send } from "../core/api.js";
import { element, fill } from "../core/dom.js";
import { exact, fixed, number } from "../core/format.js";
import { text } from "../core/text.js";
import { chart, line } from "../charts/chart.js";
import { BLUE, VERMILION } from "../charts/colours.js";
import { choiceField, field, form, submitButton } from "../form/fields.js";
import { numeric } from "../form/types.js";
import { card, heading, hint, tile, tiles } from "../parts/blocks.js";
import { noticeCard } from "../parts/notices.js";
import { later } from "../parts/states.js";
import { table } from "../parts/table.js";

const KINDS = ["combined", "sequential", "fixed"];
const FIRST_NUMBERS = { alpha: 0.1, beta: 0.1, ratio: 3, max_failures: null, max_time: null };

export function testPlansView({ query }) {
  const asked = { kind: KINDS.includes(query.kind) ? query.kind : KINDS[0] };
  for (const [key, usual] of Object.entries(FIRST_NUMBERS)) asked[key] = Number(query[key]) || usual;
  const place = element("div");
  function show() {
    remember(asked);
    return fill(place, later(async () => designed(await send("POST", "test-plans", asked))));
  }
  const [positive, optional] = [numeric({ above: 0 }), { blank: null, placeholder: text("no_limit") }];
  const question = form(
    "fields.inline",
    show,
    place,
    choiceField(text("test_kind"), asked, "kind", KINDS.map((kind) => [kind, text(`test_plans.kind_${kind}`)]), { wide: true }),
    ["alpha", "beta", "ratio"].map((key) => field(text(key), asked, key, positive)),
    field(text("max_failures"), asked, "max_failures", numeric({ least: 1, whole: true }), optional),
    field(text("max_time"), asked, "max_time", positive, optional),
    submitButton(text("calculate")),
  );
  return [heading(text("view_test-plans"), text("test_plans_lead")), card(null, question), show()];
}

function designed(plan) {
  const thousandths = (value) => fixed(value, 3);
  const rows = plan.accept.map((accept, failures) => ({ failures, accept, reject: plan.reject[failures] || null }));
  const parts = [
    { key: "failures", label: text("test_plans.failures"), numeric: true },
    { key: "accept", label: text("test_plans.accept_from"), format: thousandths, numeric: true },
    { key: "reject", label: text("test_plans.reject_before"), format: thousandths, numeric: true },
  ].filter(({ key }) => rows.some((row) => row[key] !== null));
  const atMean = plan.published.find((point) => point.t === 1);
  const axes = {
    x: { name: text("test_time"), format: exact, tip: number },
    y: { name: text("test_plans.failures"), format: exact, minInterval: 1 },
  };
  return [
    tiles(
      tile(text("longest_test"), `${thousandths(plan.time)} Tα`, text("rejects_at", { count: plan.reject_at })),
      tile(text("expected_to_accept"), `${thousandths(atMean.expected_time_to_accept)} Tα`, text("at_acceptable_mean")),
      tile(text("alpha"), fixed(plan.true_alpha, 4), text("true_risk")),
      tile(text("beta"), fixed(plan.true_beta, 4), text("true_risk")),
    ),
    element(
      "div.columns.medium.uneven",
      card(text("boundaries"), chart(text("boundaries"), { ...axes, series: boundaries(plan) }), hint(text("boundaries_hint"))),
      card(null, table(text("boundaries"), parts, rows, { sortable: false })),
    ),
    noticeCard(plan.notices),
  ];
}

/** A test is a staircase of failures against time. It ends on the first boundary that it meets. */
function boundaries({ accept, reject, reject_at, time }) {
  const early = reject.flatMap((before, failures) => (before > 0 ? [[before, failures]] : []));
  const rejecting = [[0, early[0]?.[1] ?? reject_at], ...early, [time, reject_at]];
  return [
    line(text("accept"), accept.map((from, failures) => [from, failures]), BLUE, { step: "start", width: 2.5, showSymbol: true, symbolSize: 6 }),
    line(text("reject"), rejecting, VERMILION, { step: "start", width: 2.5, dash: 1 }),
  ];
}
