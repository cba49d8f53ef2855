// Networks and finished jobs never change, so what was read of them is kept.

import { get } from "./api.js";
import { language } from "./text.js";

const MOST_KEPT = 60;
const LARGEST_PAGE = 100_000;
const kept = new Map();

export function record(path, query = {}) {
  const key = JSON.stringify([language(), path, query]);
  const answer = kept.get(key) ?? get(path, query);
  kept.delete(key);
  kept.set(key, answer);
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value);
  answer.catch(() => kept.delete(key));
  return answer;
}

export function forget() {
  kept.clear();
}

export function isActive(job) {
  return job.state === "queued" || job.state === "running";
}

/** A job of `plans`, `frontiers`... with its result; one that is still at work is read anew each time. */
export async function jobAt(path) {
  const job = await record(path);
  if (isActive(job)) kept.delete(JSON.stringify([language(), path, {}]));
  return job;
}

export async function jobsOf(type, networkId) {
  return (await get(type, { network_id: networkId, limit: 1000 })).items;
}

/** Every row of a table. */
export async function rowsOf(path, query = {}) {
  let rows = [];
  for (let total = 1; rows.length < total; ) {
    const page = await record(path, { ...query, limit: LARGEST_PAGE, offset: rows.length });
    [rows, total] = [rows.concat(page.items), page.total];
  }
  return rows;
}

/** The rows of a table that belong to one section or consumer. */
export function rowsWithId(path, id) {
  return rowsOf(path, { filter: `id:${id}` });
}
