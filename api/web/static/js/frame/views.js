// Every view by its place in the address. A view takes the context and returns its nodes.

import { backtestView } from "../views/backtest.js";
import { compareView } from "../views/compare.js";
import { conditionView } from "../views/condition.js";
import { consumersView } from "../views/consumers.js";
import { dataView, notesView } from "../views/data.js";
import { frontierView } from "../views/frontier.js";
import { homeView } from "../views/home.js";
import { mapView, overviewView } from "../views/overview.js";
import { plansView } from "../views/plans.js";
import { sectionsView } from "../views/sections.js";
import { settingsView } from "../views/settings.js";
import { testPlansView } from "../views/test-plans.js";
import { trackView } from "../views/track.js";
import { uncertaintyView } from "../views/uncertainty.js";
import { uploadView } from "../views/upload.js";
import { worksView } from "../views/works.js";

const hasLog = (network) => network.tables.includes("failures");

export const GENERAL = { home: { show: homeView }, upload: { show: uploadView }, "test-plans": { show: testPlansView } };

// The first of each group is shown where the address names none.
export const OF_NETWORK = {
  condition: { show: conditionView },
  sections: { show: sectionsView },
  track: { show: trackView, suits: (network) => network.kind === "track" },
  backtest: { show: backtestView, suits: (network) => hasLog(network) && network.kind !== "track" },
  data: { show: dataView },
  plans: { show: plansView },
  new: { show: settingsView },
};

export const OF_PLAN = {
  overview: { show: overviewView },
  map: { show: mapView },
  works: { show: worksView },
  consumers: { show: consumersView, suits: (network) => network.has_topology },
  compare: { show: compareView },
  frontier: { show: frontierView },
  uncertainty: { show: uncertaintyView },
  notes: { show: notesView },
};

export function suits(view, network) {
  return view.suits?.(network) ?? true;
}
