// A job that answers a question about a plan: found if it was asked before, else offered; followed; shown.

import { send } from "../core/api.js";
import { element, fill } from "../core/dom.js";
import { isActive, jobAt, jobsOf } from "../core/records.js";
import { text } from "../core/text.js";
import { plannerButton } from "../parts/buttons.js";
import { failure, later, waiting } from "../parts/states.js";
import { follow, problemOf, stateName } from "./jobs.js";
import { isSame } from "./overrides.js";

const LONGER_BY = 4;

/**
 * `type` is the route, and an earlier job counts if it had every key of `request`.
 * `offer(startButton)` and `show(job)` make the content before and after.
 * A search has a `timeLimit`, and is offered more where it has used that up.
 */
export function sideJob(context, { type, request, timeLimit, startWords, offer, show }) {
  const place = element("div.stack");
  const enter = (build) => fill(place, later(build));
  const startButton = (words, kind, seconds = timeLimit) => plannerButton(context, words, () => start(seconds), kind);

  async function start(time_limit) {
    const job = await send("POST", type, { ...request, time_limit });
    enter(() => outcome(job));
  }

  async function earlier() {
    const isAsked = (job) => Object.entries(request).every(([key, value]) => isSame(value, job.request[key]));
    const job = (await jobsOf(type, context.network.id)).find(isAsked);
    return job ? outcome(job) : offer(startButton(startWords, "primary"));
  }

  async function outcome(summary) {
    const path = `${type}/${summary.id}`;
    if (isActive(summary)) return running(path);
    const job = await jobAt(path);
    if (job.error) return failure(problemOf(job), startButton(text("try_again")));
    if (!job.result) return offer(startButton(startWords, "primary"));
    return [unfinished(job), await show(job)];
  }

  function unfinished({ state, started_at, finished_at, request: { time_limit } }) {
    const banner = (words, again) => element("div.banner", element("p", words), again);
    if (state === "cancelled") return banner(text("stopped_early"), startButton(text("start_again")));
    const ranOut = timeLimit && new Date(finished_at) - new Date(started_at) >= 1000 * time_limit;
    return ranOut && banner(text("ran_out"), startButton(text("search_longer"), "plain", LONGER_BY * time_limit));
  }

  function running(path) {
    const state = waiting();
    const bar = element("progress");
    function report(job) {
      fill(state, stateName(job));
      if (job?.progress) Object.assign(bar, { max: job.progress.total, value: job.progress.done });
    }
    const ended = follow(path, context.signal, report);
    const after = () => context.signal.aborted || enter(() => ended.then(() => jobAt(path)).then(outcome));
    ended.then(after, after);
    const stop = plannerButton(context, text("stop"), () => send("POST", `${path}/cancel`));
    return element("div.empty", state, bar, stop);
  }

  return enter(earlier);
}
