/** @import { Schemas, View } from "./api.js" */
/** @import { Line } from "./charts.js" */
import { downloadCsv, get } from "./api.js";
import { chart, listAxis } from "./charts.js";
import { action, card, fold, heading, html, link, note, table, warningsCard } from "./dom.js";
import { localTime, methodName, number } from "./format.js";
import { cancelButton, follow, liveList, status } from "./jobs.js";
import { billCells, billHeads } from "./money.js";

const FIGURES = [
  "Method", "#Mean error, kW", "#With idle batteries, kW", "#Predicted, kW", "#Largest error, kW", "#Summed error, %", "#Steps in tolerance, %", "#Violations", "#Throughput, kWh", "#Curtailed, kWh",
];

/** @param {Schemas["BacktestRow"]} row */
const figuresOf = ({ method, controlled, idle, predicted }) => [
  methodName(method), number(controlled.meanAbsErrorKw, 2), number(idle.meanAbsErrorKw, 2), number(predicted.meanAbsErrorKw, 2), number(controlled.maxAbsErrorKw, 1),
  number(controlled.nsadPercent, 2), number(controlled.withinTolerancePercent, 1), number(controlled.violations, 0), number(controlled.batteryThroughputKwh, 0), number(controlled.curtailedKwh, 0),
];

/** @param {Schemas["Backtest"]} job */
const titleOf = (job) => `Backtest of ${job.network}, ${job.request.from} to ${job.request.to}`;

/** @param {View} view */
export async function showBacktests(view) {
  /** @param {Schemas["Backtest"]} job */
  const cellsOf = (job) => [
    link(`backtests/${job.id}`, localTime(job.createdAt)), job.network, `${job.request.from} to ${job.request.to}`, job.request.methods.map(methodName).join(", "), status(job), cancelButton(view, "backtests", job),
  ];
  const list = await liveList(view, "backtests", ["Posted", "Network", "Days", "Methods", "State", "Action"], cellsOf, "There is no backtest yet. Start one through the API or with Start-DispatchBacktest.");
  view.show("Backtests", heading("Backtests"), html("section", { class: "card" }, ...list));
}

/** @param {View} view @param {string} id */
export async function showBacktest(view, id) {
  const job = await follow(view, "backtests", id, titleOf);
  if (!job) {
    return;
  }

  /** @type {Schemas["BacktestResult"]} */
  const result = await get(`backtests/${id}/result`, view.signal);
  const networks = [...Map.groupBy(result.days, (row) => row.network)];
  view.show(titleOf(job),
    heading(titleOf(job), action("Download as CSV", () => downloadCsv(`backtests/${id}/result`, `backtest-${job.network}.csv`))),
    warningsCard(result.warnings),
    card("All days", result.totals.length === 0
      ? note("No day could be replayed. The reasons are below.")
      : table("Totals", ["Network", ...FIGURES], networks.flatMap(([network]) => result.totals.filter((row) => row.network === network)).map((row) => [row.network, ...figuresOf(row)]))),
    result.currency && bills(result.totals, result.currency),
    ...networks.map(([network, rows], index) => fold(html("h2", {}, `Days of network ${network}`), index === 0, () => days(view, rows))),
    result.skipped.length > 0 && card("Skipped days", table("Skipped days", ["Day", "Reason"], result.skipped.map((day) => [day.date, day.reason]))));
}

/** @param {Schemas["BacktestRow"][]} totals @param {string} currency */
function bills(totals, currency) {
  const runs = /** @type {const} */ ([["controlled", "With setpoints"], ["idle", "The same plan, idle batteries"], ["predicted", "Predicted"]]);
  const rows = totals.flatMap((row) => runs.flatMap(([run, name]) => {
    const { cost, costParts } = row[run];
    return costParts ? [[methodName(row.method), name, ...billCells(costParts, cost ?? 0)]] : [];
  }));
  return card("Money", table("The bills of all days", ["Method", "Run", ...billHeads(currency)], rows), note("The first two are settled at the real prices."));
}

/** @param {View} view @param {Schemas["BacktestRow"][]} rows */
function days(view, rows) {
  const axis = listAxis("Day", [...new Set(rows.map((row) => row.date ?? ""))]);
  const charts = [...Map.groupBy(rows, (row) => row.method)].map(([method, own]) => chart(`Mean error by day, ${methodName(method)}, kW`, axis, /** @type {Line[]} */ ([
    { label: "With setpoints", values: own.map((row) => row.controlled.meanAbsErrorKw), look: "main" },
    { label: "Idle batteries", values: own.map((row) => row.idle.meanAbsErrorKw), look: "second" },
    { label: "Predicted", values: own.map((row) => row.predicted.meanAbsErrorKw), look: "third" },
  ]), { signal: view.signal, digits: 2 }));
  return [html("div", { class: "pair" }, ...charts), table("Days", ["Day", ...FIGURES], rows.map((row) => [row.date, ...figuresOf(row)]))];
}
