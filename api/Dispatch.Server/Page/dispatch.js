/** @import { Schemas, View } from "./api.js" */
import { downloadCsv, get, getAll } from "./api.js";
import { chart, listAxis } from "./charts.js";
import { diagram } from "./diagram.js";
import { action, card, fold, heading, html, link, note, table } from "./dom.js";
import { methodName, number, objectiveName, wallClock, zoneTitle } from "./format.js";
import { follow } from "./jobs.js";
import { moneyCard } from "./money.js";
import { axisOf, connectionCharts, limitCharts, resourceCharts, zoneOf } from "./network-charts.js";
import { revisionsCard, violatedRevision } from "./revisions.js";
import { verdict } from "./verdict.js";

const OPEN_NETWORKS = 3, LISTED_VIOLATIONS = 200;

/** @type {Record<string, string>} */
const KINDS = { voltagePu: "Voltage, pu", loadingPercent: "Loading, %", powerFactor: "Power factor", soc: "State of charge", connectionKw: "Import, kW" };

/** @param {Schemas["DispatchRun"]} job */
export const titleOf = (job) => `${job.network}: ${job.scenarioSet}, ${methodName(job.method)}${objectiveName(job.request.objective)}`;

/** @param {View} view @param {string} id */
export async function showDispatch(view, id) {
  const job = await follow(view, "dispatches", id, titleOf);
  if (!job) {
    return;
  }

  /** @type {Schemas["DispatchResult"]} */
  const result = await get(`dispatches/${id}/result`, view.signal);
  /** @type {Schemas["Revision"][]} */
  const revisions = await getAll(`dispatches/${id}/revisions`, view.signal);
  const [latest, zone] = [revisions.at(-1), zoneOf(result, result.networks[0])];
  const day = wallClock(Date.parse(result.start) / 1000, zone).date;
  /** @param {string} network @param {string} text */
  const download = (network, text) => action(text, () => downloadCsv(`dispatches/${id}/plan?network=${network}`, `plan-${network}-${day}.csv`));
  const figures = result.networks.map((network) => [
    network.network,
    network.verdict === "withinLimits" ? html("span", { class: "good" }, "✓ Hold") : html("span", { class: "bad" }, "✕ Violated"),
    number(network.maxAbsErrorKw, 2),
    number(network.nsadPercent, 2),
    number(network.minVoltagePu && Math.min(...network.minVoltagePu), 3),
    number(network.maxVoltagePu && Math.max(...network.maxVoltagePu), 3),
    number(network.maxLoadingPercent && Math.max(...network.maxLoadingPercent), 1),
    download(network.network, "CSV"),
  ]);
  view.show(titleOf(job),
    heading(titleOf(job), note(`${day}, times in ${zoneTitle(zone)}`), link(`networks/${job.network}/scenarios/${job.scenarioSet}`, "Scenarios"), download(job.network, "Download the plan")),
    latest?.verdict === "limitsViolated" && violatedRevision(latest),
    latest?.verdict === "limitsViolated" && violations({ ...result, violations: latest.violations, violationCount: latest.violations.length }, zone),
    latest && note("The verdict and figures below are those of the day-ahead plan."),
    verdict(result),
    html("section", { class: "card" }, table("Figures by network",
      ["Network", "Limits", "#Largest error, kW", "#Summed error, %", "#Lowest voltage, pu", "#Highest voltage, pu", "#Highest loading, %", "Plan"], figures)),
    result.violations.length > 0 && violations(result, zone),
    revisionsCard(view, id, result, revisions),
    moneyCard(result, view.signal),
    ...result.networks.map((network, index) => fold(html("h2", {}, `Network ${network.network}`), index < OPEN_NETWORKS, () => pictures(view, id, result, network))),
    result.admm && residuals(view, result.admm));
}

/** @param {View} view @param {string} id @param {Schemas["DispatchResult"]} result @param {Schemas["NetworkResult"]} network */
function pictures(view, id, result, network) {
  const axis = axisOf(result, network);
  const charts = html("div", { class: "charts" }, ...[connectionCharts, resourceCharts, limitCharts].flatMap((draw) => draw(network, axis, view.signal)));
  return [charts, network.remote ? note("This network belongs to another operator, who shows only its connection.") : fold("One-line diagram, with the worst values of the day", false, async () => diagram(
    await get(`dispatches/${id}/networks/${network.network}`, view.signal),
    new Map(network.buses?.map((bus) => [bus.id, [bus.minVoltagePu, bus.maxVoltagePu]])),
    new Map(network.branches?.map((branch) => [branch.id, branch.maxLoadingPercent]))))];
}

/** One row for each element and kind. The server lists the worst first. @param {Schemas["DispatchResult"]} result @param {string} zone */
function violations(result, zone) {
  const groups = [...Map.groupBy(result.violations, ({ network, element, kind }) => JSON.stringify([network, element, kind])).values()];
  const rows = groups.slice(0, LISTED_VIOLATIONS).map((group) => {
    const [worst] = group;
    const when = wallClock(Date.parse(result.start) / 1000 + worst.step * result.stepMinutes * 60, zone);
    const digits = ["loadingPercent", "connectionKw"].includes(worst.kind) ? 1 : 3;
    return [worst.network, worst.element, KINDS[worst.kind] ?? worst.kind, number(worst.value, digits), number(worst.limit, digits), `${when.time} ${when.zoneName}`, `${worst.scenario}`, `${group.length}`];
  });
  const partial = groups.length > rows.length || result.violationCount > result.violations.length;
  return card(`Violations: ${result.violationCount}`,
    table("Violations", ["Network", "Element", "What", "#Worst value", "#Limit", "Worst at", "#In scenario", "#Steps in all scenarios"], rows),
    partial && note("Only the worst are listed."));
}

/** @param {View} view @param {Schemas["AdmmReport"]} admm */
function residuals(view, { history }) {
  /** A logarithmic scale has no zero. @param {number} value */
  const positive = (value) => Math.max(value, 1e-6);
  return card("ADMM", html("div", { class: "charts" }, chart("Residuals, kW", listAxis("Iteration", history.map((_, index) => `${index + 1}`)), [
    { label: "Primal", values: history.map((step) => positive(step.primalResidualKw)), look: "main" },
    { label: "Dual", values: history.map((step) => positive(step.dualResidualKw)), look: "second" },
  ], { signal: view.signal, digits: 4, log: true })));
}
