/** @import { Schemas, View } from "../parts/api.js" */
import { get, post } from "../parts/api.js";
import { numberAxis } from "../parts/axes.js";
import { chart } from "../parts/charts.js";
import { action, card, heading, html, link, note, patch, stack, table, warningsCard } from "../parts/dom.js";
import { number, sum } from "../parts/format.js";
import { isActive, later, status } from "../parts/jobs.js";
import { settingsOf } from "./backtests.js";
import { violationsOf } from "./finding.js";

/** @typedef {Schemas["Backtest"]} Job */
/** @typedef {{ job: Job, scale: number, result: Schemas["BacktestResult"], top: Schemas["BacktestRow"] }} Size */

/** @param {Job} job */
const scaleOf = (job) => job.request.batteryScale ?? 1;

/** Shows their progress until all have ended. @param {View} view @param {string} title @param {Job[]} jobs */
async function followAll(view, title, jobs) {
  const list = stack();
  const cancelling = action("Cancel", () =>
    Promise.all(jobs.filter(isActive).map(({ id }) => post(`backtests/${id}/cancel`, {}))),
  );
  view.show(
    title,
    heading(title, view.mayOperate && cancelling),
    card("In progress", list, note("The result appears here when it is ready.")),
  );
  while (jobs.some(isActive)) {
    patch(list, [
      table(
        "Progress",
        ["#Size", "State"],
        jobs.map((job) => [`${scaleOf(job)}`, status(job)]),
      ),
    ]);
    jobs = await Promise.all(jobs.map((job) => (isActive(job) ? later(view, "backtests", job) : job)));
  }

  return jobs;
}

/** @param {View} view @param {Size[]} sizes The smallest first. */
function findings(view, sizes) {
  const { top, result } = sizes[0];
  const { currency, control = "ideal" } = result;
  const [baseline, kva, kwh] = [
    top.withoutBatteries ?? top.idle,
    Number(view.query.get("kva")),
    Number(view.query.get("kwh")),
  ];
  /** @param {Schemas["TrackingFigures"]} figures */
  const left = ({ imbalanceKwh }) => (baseline.imbalanceKwh > 0 ? (100 * imbalanceKwh) / baseline.imbalanceKwh : null);
  /** @param {Schemas["TrackingFigures"]} figures */
  const saving = ({ cost }) =>
    typeof cost === "number" && typeof baseline.cost === "number" ? baseline.cost - cost : null;
  /** @param {Schemas["TrackingFigures"]} figures */
  const cellsOf = (figures) => [
    number(figures.imbalanceKwh, 0),
    number(left(figures), 1),
    number(figures.revisedKwh ?? 0, 0),
    number(figures.cost, 0),
    number(saving(figures), 0),
  ];
  const rows = sizes.map((size) => [
    link(`backtests/${size.job.id}`, `× ${size.scale}`),
    number(size.scale * kva, 0),
    number(size.scale * kwh, 0),
    ...cellsOf(size.top.controlled),
    number(violationsOf(size.result, size.top.method), 0),
    `${size.top.failedDays ?? 0}`,
  ]);
  const unaided = sum(sizes[0].result.totals.map((row) => (row.withoutBatteries ?? row.idle).violations));
  const axis = numberAxis(
    "Size",
    sizes.map(({ scale }) => scale),
  );
  const gains = sizes.map((size) => baseline.imbalanceKwh - size.top.controlled.imbalanceKwh);
  const enough = sizes.find((_, index) => gains[index] > 0 && gains[index] >= 0.9 * Math.max(...gains));
  const unaidedKwh = `${number(baseline.imbalanceKwh, 0)} kWh`;
  const finding = enough
    ? `the smallest size that brings nine tenths of the best gain is ${enough.scale} times the present one, which leaves ${number(left(enough.top.controlled), 1)} % of ${unaidedKwh} of imbalance`
    : `no size that was tried cuts the imbalance of ${unaidedKwh}`;
  return [
    html(
      "section",
      { class: "card verdict is-muted" },
      html("p", { class: "lead" }, `Under ${control} control, ${finding}.`),
    ),
    card(
      "By size",
      table(
        "Sizes",
        [
          "Size",
          kva > 0 && "#Power, kVA",
          kwh > 0 && "#Capacity, kWh",
          "#Imbalance, kWh",
          "#Left, %",
          "#Revised, kWh",
          !!currency && `#Bill, ${currency}`,
          !!currency && `#Saving, ${currency}`,
          "#Violations",
          "#Failed days",
        ],
        [["No batteries", "0", "0", ...cellsOf(baseline), number(unaided, 0), "0"], ...rows],
      ),
      html(
        "div",
        { class: "pair" },
        chart(
          "Imbalance that is left by size, %",
          axis,
          [{ label: "Left", values: sizes.map((size) => left(size.top.controlled)), look: "main" }],
          { signal: view.signal },
        ),
        currency &&
          chart(
            `Saving by size, ${currency}`,
            axis,
            [{ label: "Saving", values: sizes.map((size) => saving(size.top.controlled)), look: "main" }],
            { signal: view.signal },
          ),
      ),
      note(
        "Look for the size from which the gain grows by less than a larger battery costs. The charge that is left at the end is not billed, so size over months and not days.",
      ),
    ),
  ];
}

/** Backtests that differ in the batteries' size. The link names them, and the size at scale 1. @param {View} view */
export async function showSizing(view) {
  const ids = view.query.get("backtests")?.match(/\w+/g);
  if (!ids) {
    throw new Error("This link names no backtests.");
  }

  /** @type {Job[]} */
  const posted = await Promise.all(ids.map((id) => get(`backtests/${id}`, view.signal)));
  const [{ network, request }] = posted;
  const title = `Sizing of ${network}, ${request.from} to ${request.to}`;
  const jobs = (await followAll(view, title, posted)).sort((one, other) => scaleOf(one) - scaleOf(other));
  const runs = await Promise.all(
    jobs
      .filter(({ state }) => state === "succeeded")
      .map(async (job) => ({
        job,
        scale: scaleOf(job),
        result: /** @type {Schemas["BacktestResult"]} */ (await get(`backtests/${job.id}/result`, view.signal)),
      })),
  );
  const sizes = runs.flatMap((run) => run.result.totals.slice(0, 1).map((top) => ({ ...run, top })));
  const warnings = [
    ...jobs
      .filter(({ state }) => state !== "succeeded")
      .map((job) => `Size ${scaleOf(job)} has no result. ${job.error?.detail ?? "It was cancelled."}`),
    ...runs.flatMap(({ result }) => [
      ...(result.warnings ?? []),
      ...result.skipped.map(({ date, reason }) => `${date} was skipped. ${reason}`),
    ]),
  ];
  view.show(
    title,
    heading(title, link(`networks/${network}/plan`, `Network ${network}`)),
    ...(sizes.length > 0
      ? findings(view, sizes)
      : [card("There is no result", note("No day was replayed, for the reasons below."))]),
    note(settingsOf({ ...request, batteryScale: 1 })),
    warningsCard([...new Set(warnings)]),
  );
}
