// A plan that has no result: it is waiting, being searched for, refused or cancelled.

import { link, refresh } from "../core/address.js";
import { send } from "../core/api.js";
import { element, fill } from "../core/dom.js";
import { exact, fixed, money, NOTHING, number, percent } from "../core/format.js";
import { isActive, record } from "../core/records.js";
import { text } from "../core/text.js";
import { chart, line } from "../charts/chart.js";
import { BLUE, VERMILION } from "../charts/colours.js";
import { moneyAxis } from "../charts/years.js";
import { card, heading, hint, linkButton, tile, tiles } from "../parts/blocks.js";
import { plannerButton } from "../parts/buttons.js";
import { planName } from "../parts/names.js";
import { empty, failure, waiting } from "../parts/states.js";
import { follow, problemOf, stateName } from "../planning/jobs.js";

export function progressView(context) {
  const { job, networkPath } = context;
  if (isActive(job)) return searching(context);
  const change = linkButton(text("change_settings"), link(`${networkPath}/new`, { from: job.id }), "primary");
  return [
    heading(planName(job), stateName(job)),
    job.error ? failure(problemOf(job), change) : empty(text("state_cancelled"), text("cancelled_lead"), change),
  ];
}

function searching(context) {
  const { job, path, signal } = context;
  const { currency } = job.scenario;
  const [state, figures] = [waiting(), tiles()];
  const seconds = { name: text("seconds"), format: exact, tip: (value) => text("seconds_are", { number: number(value) }) };
  const curve = chart(text("closing_gap"), { x: seconds, y: { ...moneyAxis(currency), scale: true }, series: curves([]) });
  curve.classList.add("tall");

  function report(now) {
    if (state.textContent !== stateName(now)) fill(state, stateName(now));
    if (!now) return;
    fill(figures, progressTiles(now, currency));
    curve.show(curves(now.history));
  }

  // Read meanwhile, so that the result opens with its map. A failure is reported where the map is shown.
  record(`${context.networkPath}/map`).catch(() => {});
  report(job);
  const showOutcome = () => signal.aborted || refresh();
  follow(path, signal, report).then(showOutcome, showOutcome);
  const stop = plannerButton(context, text("stop_and_keep"), () => send("POST", `${path}/cancel`));
  return [heading(planName(job), null, stop), state, figures, card(text("closing_gap"), curve, hint(text("closing_gap_hint")))];
}

function progressTiles({ progress, request, started_at }, currency) {
  const elapsed = started_at && Math.max(0, (Date.now() - new Date(started_at)) / 1000);
  const shortfall = progress?.shortfall > 0 && text("shortfall_is", { shortfall: number(progress.shortfall), bound: number(progress.shortfall_bound) });
  return [
    tile(text("gap"), percent(progress?.gap, 2), text("stops_at", { gap: percent(request.gap, 2) })),
    tile(text("best_plan"), money(progress?.objective, currency), shortfall),
    tile(text("bound"), money(progress?.bound, currency), text("bound_hint")),
    tile(text("time"), started_at ? text("seconds_are", { number: fixed(elapsed) }) : NOTHING, text("time_limit_is", { number: fixed(request.time_limit) })),
  ];
}

function curves(history) {
  const stepped = { step: "end", showSymbol: true, symbolSize: 5 };
  const of = (key) => history.map((progress) => [progress.seconds, progress[key]]);
  return [
    line(text("best_plan"), of("objective"), BLUE, stepped),
    line(text("bound"), of("bound"), VERMILION, { ...stepped, dash: 1 }),
  ];
}
