/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Line } from "../parts/plot.js" */
import { download, get } from "../parts/api.js";
import { listAxis } from "../parts/axes.js";
import { chart } from "../parts/charts.js";
import { action, card, fold, heading, html, link, note, table, warningsCard } from "../parts/dom.js";
import { localTime, methodName, number, objectiveName } from "../parts/format.js";
import { cancelButton, deleteJobButton, follow, liveList, status } from "../parts/jobs.js";
import { finding } from "./finding.js";
import { billCells, billHeads } from "./money.js";

const FIGURES = [
  "Method",
  "#Mean error, kW",
  "#Imbalance, kWh",
  "#Revised, kWh",
  "#Imbalance without batteries, kWh",
  "#Steps in tolerance, %",
  "#Violations",
];
const DETAILS = [
  "Method",
  "#Predicted mean error, kW",
  "#Mean error with idle batteries, kW",
  "#Largest error, kW",
  "#Summed error, %",
  "#Throughput, kWh",
  "#Curtailed, kWh",
];

/** @param {Schemas["BacktestRow"]} row */
const figuresOf = ({ method, controlled, withoutBatteries }) => [
  methodName(method),
  number(controlled.meanAbsErrorKw, 2),
  number(controlled.imbalanceKwh, 0),
  number(controlled.revisedKwh, 0),
  number(withoutBatteries?.imbalanceKwh, 0),
  number(controlled.withinTolerancePercent, 1),
  number(controlled.violations, 0),
];

/** @param {Schemas["BacktestRow"]} row */
const detailsOf = ({ method, controlled, idle, predicted }) => [
  methodName(method),
  number(predicted.meanAbsErrorKw, 2),
  number(idle.meanAbsErrorKw, 2),
  number(controlled.maxAbsErrorKw, 1),
  number(controlled.nsadPercent, 2),
  number(controlled.batteryThroughputKwh, 0),
  number(controlled.curtailedKwh, 0),
];

/**
 * The main figures of some rows, and the others folded below.
 * @param {string} label @param {"network" | "date"} first @param {Schemas["BacktestRow"][]} rows
 */
function tables(label, first, rows) {
  const head = first === "date" ? "Day" : "Network";
  return html(
    "div",
    { class: "stack" },
    table(
      label,
      [head, ...FIGURES],
      rows.map((row) => [row[first], ...figuresOf(row)]),
    ),
    fold("More figures", false, () => [
      table(
        `More figures by ${head.toLowerCase()}`,
        [head, ...DETAILS],
        rows.map((row) => [row[first], ...detailsOf(row)]),
      ),
    ]),
  );
}

/** How the days were run, in a sentence or two. @param {Schemas["BacktestRequest"]} request */
export function settingsOf({ control, objective, planAt, revisions, batteryScale }) {
  const revised = revisions
    ? `revised every ${revisions.windowMinutes ?? 60} minutes, ${revisions.leadMinutes ?? 60} minutes ahead`
    : "never revised";
  return (
    `Planned for ${objective ?? "tracking"} at ${planAt ?? "00:00"} on the day before, and ${revised}. ` +
    (control === "ideal"
      ? "Control was ideal: it knew each step's mean in advance, so real control does worse."
      : "Control was causal: it knew only earlier readings.") +
    (batteryScale === undefined || batteryScale === 1 ? "" : ` The batteries had ${batteryScale} times their size.`)
  );
}

/** @param {Schemas["Backtest"]} job */
const titleOf = (job) => `Backtest of ${job.network}, ${job.request.from} to ${job.request.to}`;

/** @param {View} view */
export async function showBacktests(view) {
  /** @param {Schemas["Backtest"]} job */
  const cellsOf = (job) => [
    link(`backtests/${job.id}`, `${job.request.from} to ${job.request.to}`),
    job.network,
    job.request.methods.map(methodName).join(", ") + objectiveName(job.request.objective),
    `${job.request.batteryScale ?? 1}`,
    status(job),
    localTime(job.createdAt),
    cancelButton(view, "backtests", job),
  ];
  const { element } = await liveList(view, "backtests", {
    headings: ["Days", "Network", "Methods", "#Battery size", "State", "Posted", view.mayOperate && "Action"],
    cellsOf,
    whenEmpty: () => "There is no backtest yet.",
  });
  view.show(
    "Backtests",
    heading("Backtests"),
    html(
      "section",
      { class: "card" },
      element,
      view.mayOperate && note("Start a backtest or a sizing in step 4 of ", link("networks", "a network"), "."),
    ),
  );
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
  const failed = result.days.filter((row) => row.failure && row.network === job.network);
  view.show(
    titleOf(job),
    heading(
      titleOf(job),
      action("Download as CSV", () => download(`backtests/${id}/result`, `backtest-${job.network}.csv`)),
      deleteJobButton(view, "backtests", job),
    ),
    finding(job, result),
    note(settingsOf(job.request)),
    failed.length > 0 &&
      card(
        "Failed days",
        note("They count in all figures: with idle batteries, no losses, and a violation in every step."),
        table(
          "Failed days",
          ["Day", "Method", "Reason"],
          failed.map((row) => [row.date, methodName(row.method), row.failure]),
        ),
      ),
    warningsCard(result.warnings),
    result.totals.length > 0 &&
      card(
        "All days",
        tables(
          "Totals",
          "network",
          networks.flatMap(([network]) => result.totals.filter((row) => row.network === network)),
        ),
      ),
    result.currency && bills(result.totals, result.currency),
    ...networks.map(([network, rows], index) =>
      fold(html("h2", {}, `Days of network ${network}`), index === 0, () =>
        days(view, rows, job.request.scenarios?.stepMinutes ?? 15),
      ),
    ),
    result.skipped.length > 0 &&
      card(
        "Skipped days",
        table(
          "Skipped days",
          ["Day", "Reason"],
          result.skipped.map((day) => [day.date, day.reason]),
        ),
      ),
  );
}

/** @param {Schemas["BacktestRow"][]} totals @param {string} currency */
function bills(totals, currency) {
  const runs = /** @type {const} */ ([
    ["controlled", "With setpoints"],
    ["withoutBatteries", "Without batteries"],
    ["idle", "The day-ahead plan, idle batteries"],
    ["predicted", "Predicted"],
  ]);
  const rows = totals.flatMap((row) =>
    runs.flatMap(([run, name]) => {
      const figures = row[run];
      return figures?.costParts
        ? [
            [
              methodName(row.method),
              name,
              ...billCells(figures.costParts, figures.cost ?? 0),
              number(figures.revisedKwh, 0),
            ],
          ]
        : [];
    }),
  );
  return card(
    "Money",
    table("The bills of all days", ["Method", "Run", ...billHeads(currency), "#Revised, kWh"], rows),
    note(
      "All but the predicted one are settled at the real prices. Revised energy is paid at the price of energy, with no surcharge.",
    ),
  );
}

/** @param {View} view @param {Schemas["BacktestRow"][]} rows @param {number} stepMinutes */
function days(view, rows, stepMinutes) {
  const axis = listAxis("Day", [...new Set(rows.map((row) => row.date ?? ""))]);
  const charts = [...Map.groupBy(rows, (row) => row.method)].map(([method, own]) =>
    chart(
      `Mean error by day, ${methodName(method)}, kW`,
      axis,
      /** @type {Line[]} */ ([
        { label: "With setpoints", values: own.map((row) => row.controlled.meanAbsErrorKw), look: "main" },
        own.every((row) => row.withoutBatteries)
          ? {
              label: "Without batteries",
              values: own.map((row) => row.withoutBatteries?.meanAbsErrorKw),
              look: "second",
            }
          : { label: "Idle batteries", values: own.map((row) => row.idle.meanAbsErrorKw), look: "second" },
        own.some((row) => row.controlled.revisedKwh)
          ? {
              label: "Revised",
              values: own.map((row) => (60 * (row.controlled.revisedKwh ?? 0)) / (row.steps * stepMinutes)),
              look: "third",
            }
          : { label: "Predicted", values: own.map((row) => row.predicted.meanAbsErrorKw), look: "third" },
      ]),
      { signal: view.signal, digits: 2 },
    ),
  );
  return [html("div", { class: "pair" }, ...charts), tables("Days", "date", rows)];
}
