// From the address to the view, the side menu and the details.

import { changes, current, link } from "../core/address.js";
import { Problem } from "../core/api.js";
import { fill } from "../core/dom.js";
import { jobAt, record } from "../core/records.js";
import { text } from "../core/text.js";
import { showDetails } from "../details/panel.js";
import { linkButton } from "../parts/blocks.js";
import { button } from "../parts/buttons.js";
import { empty, failure, waiting } from "../parts/states.js";
import { pinsBanner } from "../planning/pin-controls.js";
import { progressView } from "../views/progress.js";
import { showSide } from "./side.js";
import { GENERAL, OF_NETWORK, OF_PLAN } from "./views.js";

let leaving = new AbortController();

export async function showView({ takeFocus = false } = {}) {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const main = document.getElementById("view");
  fill(main, waiting());
  showDetails(null);
  let context = null;
  try {
    context = await contextOf(current(), signal);
    if (signal.aborted) return;
    showSide(context);
    const nodes = await context.show(context);
    if (signal.aborted) return;
    fill(main, context.plan && pinsBanner(context), nodes);
    document.title = [text(`view_${context.name}`), context.network?.name, "Renewal"].filter(Boolean).join(" · ");
    if (takeFocus && !document.getElementById("side").contains(document.activeElement)) main.focus();
    showDetails(context);
    changes.addEventListener("select", () => showDetails(context, { takeFocus: true }), { signal });
  } catch (error) {
    if (signal.aborted) return;
    if (!context) showSide({});
    fill(main, refusal(error));
  }
}

/** What a view is given. `path` is that of the plan or else the network, in the address and in the API. */
async function contextOf({ path: [group = "home", id, name], query }, signal) {
  const views = { networks: OF_NETWORK, plans: OF_PLAN }[group];
  name = views ? (name ?? Object.keys(views)[0]) : group;
  if (!Object.hasOwn(views ?? GENERAL, name) || (views && !/^[\w-]+$/.test(id ?? ""))) throw new Problem(404, {});
  const { role } = await record("service");
  const context = { name, query, signal, canPlan: role === "planner", show: (views ?? GENERAL)[name].show };
  if (!views) return context;
  const path = `${group}/${id}`;
  const job = views === OF_PLAN ? await jobAt(path) : null;
  const networkPath = job ? `networks/${job.network_id}` : path;
  const [network, scenario] = await Promise.all([
    record(networkPath),
    job?.result?.scenario ?? record(`${networkPath}/scenario`),
  ]);
  if (job && !job.result) context.show = progressView;
  return { ...context, path, networkPath, network, scenario, job, plan: job?.result };
}

function refusal(error) {
  const home = linkButton(text("to_networks"), link(""));
  if (error.status === 404) return empty(text("not_found"), text("not_found_lead"), home);
  return failure(error, button(text("try_again"), showView), home);
}
