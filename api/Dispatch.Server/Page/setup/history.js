/** @import { View } from "../parts/api.js" */
import { card, note } from "../parts/dom.js";
import { zoneOfNetwork } from "../parts/format.js";
import { historyImport } from "./history-import.js";
import { profilesCard } from "./profiles.js";
import { loadSetup } from "./readiness.js";
import { seriesTable } from "./series.js";
import { showStep } from "./steps.js";

/** @param {View} view @param {string} id */
export async function showHistory(view, id) {
  const setup = await loadSetup(view, id);
  const { series } = setup.tree[0];
  showStep(
    view,
    setup,
    "/history",
    view.mayOperate && card("Add measurements or prices", historyImport(view, setup)),
    card(
      "Stored series",
      series.length > 0
        ? seriesTable("Stored series", series, zoneOfNetwork(setup.network), id)
        : note("There is none yet."),
    ),
    profilesCard(view, setup),
  );
}
