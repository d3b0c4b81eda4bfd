/** @import { Schemas, View } from "./api.js" */
import { get, getAll, post } from "./api.js";
import { chart, fan, timeAxis } from "./charts.js";
import { diagram } from "./diagram.js";
import { card, fold, heading, html, link, messageOf, note, table, warningsCard } from "./dom.js";
import { counted, number, zoneTitle } from "./format.js";

const PROFILES_PER_FOLD = 12;

/** @param {View} view */
export async function showNetworks(view) {
  /** @type {Schemas["NetworkSummary"][]} */
  const networks = await getAll("networks", view.signal);
  const rows = networks.map((network) => [link(`networks/${network.id}`, network.id), network.name, `${network.busCount}`, `${network.batteryCount}`, network.downstream.join(", ")]);
  view.show("Networks", heading("Networks"), html("section", { class: "card" }, rows.length === 0
    ? note("There is no network yet. Register or import one through the API or the PowerShell module.")
    : table("Networks", ["Network", "Name", "#Buses", "#Batteries", "Feeds"], rows)));
}

/** @param {View} view @param {string} id */
export async function showNetwork(view, id) {
  /** @type {[Schemas["Network"], Schemas["ScenarioSetSummary"][]]} */
  const [network, sets] = await Promise.all([get(`networks/${id}`, view.signal), getAll(`networks/${id}/scenario-sets`, view.signal)]);
  const [flow, remark] = await post(`networks/${id}/power-flow`, {}).then(
    (/** @type {Schemas["PowerFlowResult"]} */ result) => /** @type {const} */ ([result.networks[0], "With every load and generator at its rating, and batteries idle. A dispatch shows its own day."]),
    (error) => /** @type {const} */ ([undefined, `Without values, since there is no power flow at the ratings. ${messageOf(error)}`]));
  const voltages = new Map(flow?.buses.map((bus) => [bus.id, bus.voltagePu === null ? [] : [bus.voltagePu]]));
  const rows = sets.map((set) => [link(`networks/${id}/scenarios/${set.name}`, set.name), set.start.slice(0, 10), `${set.count}`, `${set.steps}`, `${set.stepMinutes}`]);
  view.show(id,
    heading(network.name ? `${id}: ${network.name}` : id),
    card("One-line diagram", note(remark), ...diagram(network, voltages, new Map(flow?.branches.map((branch) => [branch.id, branch.loadingPercent])))),
    card("Scenario sets", rows.length === 0
      ? note("There is none yet. Make one through the API or with New-DispatchScenarioSet.")
      : table("Scenario sets", ["Name", "Day", "#Scenarios", "#Steps", "#Minutes per step"], rows)));
}

/** @param {View} view @param {string} id @param {string} name */
export async function showScenarios(view, id, name) {
  /** @type {[Schemas["Network"], Schemas["ScenarioSet"]]} */
  const [network, set] = await Promise.all([get(`networks/${id}`, view.signal), get(`networks/${id}/scenario-sets/${name}`, view.signal)]);
  const { scenarios } = set;
  const shares = scenarios.map((scenario) => scenario.probability ?? 1 / scenarios.length);
  const series = [
    ...Object.keys(scenarios[0].activeKw).map((profile) => ({ title: `${profile}, kW`, digits: 1, values: scenarios.map((scenario) => scenario.activeKw[profile]) })),
    ...(scenarios.every((scenario) => scenario.connectionVoltagePu) ? [{ title: "Connection voltage, pu", digits: 3, values: scenarios.map((scenario) => scenario.connectionVoltagePu ?? []) }] : []),
  ];
  const zone = network.ianaTimeZone ?? network.timeZone ?? "UTC";
  const axis = timeAxis(set.start, set.stepMinutes, series[0]?.values[0].length ?? 0, zone);
  /** @param {number} first */
  const fans = (first) => [html("div", { class: "charts" }, ...series.slice(first, first + PROFILES_PER_FOLD).map(({ title, digits, values }) => chart(title, axis, [
    ...fan(values),
    { label: "Mean", values: values[0].map((_, step) => values.reduce((sum, scenario, index) => sum + shares[index] * scenario[step], 0)), look: "main" },
  ], { signal: view.signal, digits })))];
  const firsts = series.map((_, index) => index).filter((index) => index % PROFILES_PER_FOLD === 0);
  view.show(`${id}: ${name}`,
    heading(`Scenario set ${name}`, note(`${counted(scenarios.length, "scenario")} for ${set.start.slice(0, 10)}, times in ${zoneTitle(zone)}`), link(`networks/${id}`, `Network ${id}`)),
    warningsCard(set.warnings),
    ...firsts.map((first) => fold(html("h2", {}, firsts.length === 1 ? "Series" : `Series from number ${first + 1}`), first === 0, () => fans(first))),
    card("Scenarios", table("Scenarios", ["Scenario", "Reference date", "#Probability, %"], scenarios.map((scenario, index) => [`${index}`, scenario.referenceDate ?? "–", number(100 * shares[index], 1)]))));
}
