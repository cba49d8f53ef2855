// The network as it stands, before any plan.

import { link } from "../core/address.js";
import { fixed, kilometres, money, number, probability } from "../core/format.js";
import { record } from "../core/records.js";
import { text } from "../core/text.js";
import { mapPanel } from "../map/panel.js";
import { heading, linkButton, tile, tiles } from "../parts/blocks.js";

export async function conditionView(context) {
  const { path } = context;
  const [state, map] = await Promise.all([record(`${path}/assessment`), mapPanel(context)]);
  const below = state.consumers_below_norm;
  return [
    heading(text("state_in", { year: state.year }), text("condition_lead"), linkButton(text("make_plan"), link(`${path}/new`), "primary")),
    tiles(
      tile(text("length"), kilometres(state.length_m), text("sections_are", { count: fixed(state.sections) })),
      tile(text("figure_failures_per_year"), number(state.failures_per_year), text("expected")),
      tile(text("figure_damage_per_year"), money(state.damage_per_year, state.currency), text("expected")),
      state.consumers > 0 &&
        tile(
          text("figure_consumers_below_norm"),
          text("count_of", { count: fixed(below), total: fixed(state.consumers) }),
          text("lowest_p_is", { p: probability(state.min_p) }),
          below ? "bad" : "good",
        ),
    ),
    map,
  ];
}
