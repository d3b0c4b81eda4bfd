/** @import { Schemas, View } from "../parts/api.js" */
import { getAll, post, topNetworks } from "../parts/api.js";
import { action, card, heading, html, joined, link, note, row, table } from "../parts/dom.js";
import { gridImport } from "./grid-import.js";
import { STEPS } from "./steps.js";

const EXAMPLE = "example-mv";

/** @param {View} view */
function exampleOffer(view) {
  const load = action("Load the synthetic example", async () => {
    /** @type {Schemas["Network"]} */
    const top = await post("example", {});
    view.done("The example is stored, and ready for a plan.", `networks/${top.id}/plan`);
  });
  return row(
    load,
    note(
      "The CIGRE MV feeder with two LV grids, three batteries, and two months of synthetic measurements and prices.",
    ),
  );
}

/** @param {View} view */
function whereToBegin(view) {
  return card(
    "Where to begin",
    html(
      "p",
      {},
      "Dispatch plans what your grid draws tomorrow, and runs its batteries to keep that plan. Five steps lead there.",
    ),
    html("ol", {}, ...STEPS.map(({ name, about }) => html("li", {}, html("strong", {}, `${name}. `), about))),
    !view.mayOperate && note("There is no network yet. An operator can add one."),
  );
}

/** @param {Schemas["NetworkSummary"][]} networks */
function networkList(networks) {
  const [tops, stored] = [topNetworks(networks), new Set(networks.map(({ id }) => id))];
  const rows = [...new Set([...tops, ...networks])].map((network) => [
    link(`networks/${network.id}`, network.id),
    network.name,
    `${network.busCount}`,
    `${network.batteryCount}`,
    html("span", {}, ...joined(network.downstream.map((id) => (stored.has(id) ? link(`networks/${id}`, id) : id)))),
    network.hasRoutine ? link(`today/${network.id}`, "Watch its day") : tops.includes(network) && "None",
  ]);
  return html(
    "section",
    { class: "card" },
    table("Networks", ["Network", "Name", "#Buses", "#Batteries", "Feeds", "Routine"], rows),
  );
}

/** @param {View} view */
export async function showNetworks(view) {
  /** @type {Schemas["NetworkSummary"][]} */
  const networks = await getAll("networks", view.signal);
  const mayTry = view.mayOperate && !view.me.networks && !networks.some(({ id }) => id === EXAMPLE);
  view.show(
    "Networks",
    heading("Networks"),
    networks.length > 0 ? networkList(networks) : whereToBegin(view),
    view.mayOperate && card("Add a grid", gridImport(view, networks)),
    mayTry && card("Or try it first", exampleOffer(view)),
  );
}
