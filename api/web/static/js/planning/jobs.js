// Starting jobs and following them.

import { go } from "../core/address.js";
import { get, Problem, send } from "../core/api.js";
import { isActive, jobsOf, record } from "../core/records.js";
import { text } from "../core/text.js";
import { overridesOf } from "./overrides.js";

const POLL_MS = 500;

/** `after` is the plan that the new one will be set against. */
export async function startPlan(request, after = null) {
  const name = request.name || (await freeName(request.network_id));
  const job = await send("POST", "plans", { ...request, name });
  go(`plans/${job.id}`, { after });
}

/** A request that makes this plan again. Next year's plan was asked for without a scenario of its own. */
export async function requestOf({ network_id, request, scenario: whole }) {
  const { gap, time_limit } = request;
  const scenario = request.scenario ?? overridesOf(whole, await record(`networks/${network_id}/scenario`));
  return { network_id, scenario, gap, time_limit };
}

async function freeName(networkId) {
  const taken = new Set((await jobsOf("plans", networkId)).map((job) => job.name));
  let number = taken.size + 1;
  while (taken.has(text("plan_number", { number }))) number++;
  return text("plan_number", { number });
}

/** Report a job's state until it ends or `signal` is aborted; null while the service does not answer. */
export async function follow(path, signal, report) {
  while (!signal.aborted) {
    const job = await get(path, { result: false }).catch((error) => {
      if (error.status === 0 || error.status >= 500) return null;
      throw error;
    });
    if (job && !isActive(job)) return;
    report(job);
    await new Promise((resolve) => setTimeout(resolve, job ? POLL_MS : 6 * POLL_MS));
  }
}

/** Of a job as `follow` reports it. */
export function stateName(job) {
  if (!job) return text("reconnecting");
  return text(job.cancel_requested && isActive(job) ? "stopping" : `state_${job.state}`);
}

export function problemOf({ error }) {
  return new Problem(422, error);
}
