/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Setup } from "./readiness.js" */
import { diagram } from "../diagram/diagram.js";
import { post, remove } from "../parts/api.js";
import { card, deleteButton, fold, html, messageOf, note, row } from "../parts/dom.js";
import { targetOf } from "../results/violations.js";
import { gridImport } from "./grid-import.js";
import { loadSetup } from "./readiness.js";
import { showStep } from "./steps.js";

/** @param {Setup} setup @returns {Promise<{ flow?: Schemas["NetworkFlow"], remark: string }>} */
async function flowAtRatings({ id, unreached }) {
  if (unreached.length > 0) {
    return { remark: "Without values, since a power flow needs the networks below it." };
  }

  return post(`networks/${id}/power-flow`, {}).then(
    (/** @type {Schemas["PowerFlowResult"]} */ { networks }) => ({
      flow: networks[0],
      remark: "With every load and generator at its rating, and batteries idle. A dispatch shows its own day.",
    }),
    (error) => ({ remark: `Without values, since there is no power flow at the ratings. ${messageOf(error)}` }),
  );
}

/** @param {View} view @param {string} id */
export async function showGrid(view, id) {
  const setup = await loadSetup(view, id);
  const { flow, remark } = await flowAtRatings(setup);
  const picture = diagram(
    setup.network,
    {
      voltages: flow && new Map(flow.buses.map((bus) => [bus.id, bus.voltagePu === null ? [] : [bus.voltagePu]])),
      loadings: new Map(flow?.branches.map((branch) => [branch.id, branch.loadingPercent])),
      routeOf: (below) => (setup.unreached.includes(below) ? undefined : `networks/${below}`),
    },
    targetOf(view.query),
  );
  const deleting = deleteButton(
    `the network ${id}`,
    "Its measurements, scenarios, routine, readings and days are lost. The networks below it stay.",
    async () => {
      await remove(`networks/${id}`);
      view.done(`The network ${id} is deleted.`, "networks");
    },
  );
  showStep(
    view,
    setup,
    "",
    card("One-line diagram", note(remark), picture),
    view.mayOperate &&
      fold(html("h2", {}, "Replace or delete it"), false, () => [
        gridImport(view, setup.all, setup.network),
        row(deleting),
      ]),
  );
}
