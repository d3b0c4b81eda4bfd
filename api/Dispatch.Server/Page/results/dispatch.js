/** @import { Schemas, View } from "../parts/api.js" */
import { diagram } from "../diagram/diagram.js";
import { download, get, getAll, put } from "../parts/api.js";
import { listAxis } from "../parts/axes.js";
import { chart, envelope } from "../parts/charts.js";
import { action, card, confirmed, fold, heading, html, link, note, table, toned } from "../parts/dom.js";
import { clockAt, methodName, number, objectiveName, zoneTitle } from "../parts/format.js";
import { deleteJobButton, follow } from "../parts/jobs.js";
import { dayRoute } from "../today/route.js";
import { moneyCard } from "./money.js";
import { axisOf, errorChart, limitCharts, planChart, resourceCharts, zoneOf } from "./network-charts.js";
import { revisionsCard, violatedRevision } from "./revisions.js";
import { verdict } from "./verdict.js";
import { targetOf, violationsCard } from "./violations.js";

/** @typedef {Schemas["DispatchResult"]} Result */

/** @param {Schemas["DispatchRun"]} job */
export const titleOf = (job) =>
  `${job.network}: ${job.scenarioSet}, ${methodName(job.method)}${objectiveName(job.request.objective)}`;

/**
 * The top network's plan, as the largest chart and step by step.
 * @param {View} view @param {Result} result @param {boolean} isRevised
 */
function planCard(view, result, isRevised) {
  const [top] = result.networks;
  const [axis, [highest, lowest]] = [
    axisOf(result, top),
    envelope(top.scenarios.map(({ connectionKw }) => connectionKw)),
  ];
  const rows = top.planKw.map((kw, step) => [
    axis.describe(axis.positions[step]),
    number(kw, 1),
    number(top.planKvar[step], 1),
    number(lowest[step], 1),
    number(highest[step], 1),
  ]);
  return card(
    `The ${isRevised ? "day-ahead " : ""}plan of ${top.network}`,
    html(
      "div",
      { class: "board" },
      planChart(top, axis, { signal: view.signal, large: true }),
      table("The plan step by step", ["From", "#Plan, kW", "#Plan, kvar", "#Lowest, kW", "#Highest, kW"], rows),
    ),
  );
}

/** @param {Result} result @param {(network: string, text: string) => HTMLElement} downloading */
function figuresCard(result, downloading) {
  const rows = result.networks.map((network) => [
    network.network,
    network.verdict === "withinLimits" ? toned("good", "Hold") : toned("bad", "Violated"),
    number(network.maxAbsErrorKw, 2),
    number(network.nsadPercent, 2),
    number(network.minVoltagePu && Math.min(...network.minVoltagePu), 3),
    number(network.maxVoltagePu && Math.max(...network.maxVoltagePu), 3),
    number(network.maxLoadingPercent && Math.max(...network.maxLoadingPercent), 1),
    downloading(network.network, "CSV"),
  ]);
  return html(
    "section",
    { class: "card" },
    table(
      "Figures by network",
      [
        "Network",
        "Limits",
        "#Largest error, kW",
        "#Summed error, %",
        "#Lowest voltage, pu",
        "#Highest voltage, pu",
        "#Highest loading, %",
        "Plan",
      ],
      rows,
    ),
  );
}

/**
 * @param {View} view @param {string} id @param {Schemas["NetworkResult"]} network
 * @param {Parameters<typeof diagram>[2]} [target]
 */
async function worstValues(view, id, { network, buses, branches }, target) {
  return diagram(
    await get(`dispatches/${id}/networks/${network}`, view.signal),
    {
      voltages: new Map(buses?.map((bus) => [bus.id, [bus.minVoltagePu, bus.maxVoltagePu]])),
      loadings: new Map(branches?.map((branch) => [branch.id, branch.maxLoadingPercent])),
      routeOf: (below) => `dispatches/${id}/networks/${below}`,
    },
    target,
  );
}

/** @param {View} view @param {string} id @param {Result} result @param {Schemas["NetworkResult"]} network */
function pictures(view, id, result, network) {
  const [axis, { signal }] = [axisOf(result, network), view];
  return [
    html(
      "div",
      { class: "charts" },
      network !== result.networks[0] && planChart(network, axis, { signal }),
      errorChart(network, axis, signal),
      ...resourceCharts(network, axis, signal),
      ...limitCharts(network, axis, signal),
    ),
    network.remote
      ? note("This network belongs to another operator, who shows only its connection.")
      : fold("One-line diagram, with the worst values of the day", false, async () => [
          await worstValues(view, id, network),
        ]),
  ];
}

/** @param {View} view @param {Schemas["AdmmReport"]} admm */
function residuals(view, { history }) {
  /** A logarithmic scale has no zero. @param {number} value */
  const positive = (value) => Math.max(value, 1e-6);
  return fold(html("h2", {}, "ADMM"), false, () => [
    chart(
      "Residuals, kW",
      listAxis(
        "Iteration",
        history.map((_, index) => `${index + 1}`),
      ),
      [
        { label: "Primal", values: history.map((step) => positive(step.primalResidualKw)), look: "main" },
        { label: "Dual", values: history.map((step) => positive(step.dualResidualKw)), look: "second" },
      ],
      { signal: view.signal, digits: 4, log: true },
    ),
  ]);
}

/**
 * For a day that is not over: that it is in force, or how to put it there.
 * @param {View} view @param {Schemas["DispatchRun"]} job @param {string} day @param {string} zone
 */
async function inForce(view, { id, network, verdict }, day, zone) {
  const today = clockAt(new Date().toISOString(), zone).date;
  if (day < today) {
    return undefined;
  }

  // Its network may be deleted by now.
  /** @type {Schemas["DayRecord"][] | undefined} */
  const records = await getAll(`networks/${network}/days`, view.signal, { from: day, to: day }).catch(() => undefined);
  const route = dayRoute(network, day, today);
  if (records?.[0]?.dispatch === id) {
    return link(route, "It is in force");
  }

  return (
    records &&
    view.mayOperate &&
    action("Put it in force", async () => {
      const caution = verdict === "withinLimits" ? "" : " It violates limits.";
      if (
        await confirmed(
          `Have the setpoints keep this plan on ${day}, in the steps that have not begun?${caution}`,
          "Put in force",
        )
      ) {
        /** @type {Schemas["DayRecord"]} */
        const { warnings } = await put(`networks/${network}/days/${day}/dispatch`, { id });
        view.done(warnings?.join(" ") ?? "The plan is put in force.", route);
      }
    })
  );
}

/** @param {View} view @param {string} id */
export async function showDispatch(view, id) {
  const job = await follow(view, "dispatches", id, titleOf);
  if (!job) {
    return;
  }

  /** @type {[Result, Schemas["Revision"][]]} */
  const [result, revisions] = await Promise.all([
    get(`dispatches/${id}/result`, view.signal),
    getAll(`dispatches/${id}/revisions`, view.signal),
  ]);
  const [latest, zone] = [revisions.at(-1), zoneOf(result, result.networks[0])];
  const day = clockAt(result.start, zone).date;
  /** @param {string} network @param {string} text */
  const downloading = (network, text) =>
    action(text, () => download(`dispatches/${id}/plan?network=${network}`, `plan-${network}-${day}.csv`));
  view.show(
    titleOf(job),
    heading(
      titleOf(job),
      note(`${day}, times in ${zoneTitle(zone)}`),
      link(`networks/${job.network}/scenarios/${job.scenarioSet}`, "Scenarios"),
      link(`networks/${job.network}/routine`, "Routine"),
      downloading(job.network, "Download the plan"),
      await inForce(view, job, day, zone),
      deleteJobButton(view, "dispatches", job),
    ),
    latest?.verdict === "limitsViolated" && violatedRevision(latest),
    latest?.verdict === "limitsViolated" && violationsCard(id, result, zone, latest),
    latest && note("The verdict and figures below are those of the day-ahead plan."),
    verdict(result),
    violationsCard(id, result, zone),
    planCard(view, result, revisions.length > 0),
    figuresCard(result, downloading),
    revisionsCard(view, id, result, revisions),
    moneyCard(result, view.signal),
    ...result.networks.map((network, index) =>
      fold(html("h2", {}, `Network ${network.network}`), index === 0, () => pictures(view, id, result, network)),
    ),
    result.admm && residuals(view, result.admm),
  );
}

/**
 * One network of a dispatch, pointing at the element of a violation if the link names one.
 * @param {View} view @param {string} id @param {string} name
 */
export async function showDispatchDiagram(view, id, name) {
  /** @type {Result} */
  const result = await get(`dispatches/${id}/result`, view.signal);
  const network = result.networks.find((one) => one.network === name);
  if (!network) {
    throw new Error(`This dispatch has no network ${name}.`);
  }

  view.show(
    `Diagram of ${name}`,
    heading(
      `Network ${name}`,
      link(`dispatches/${id}`, "Back to the dispatch"),
      link(`networks/${name}/devices`, "Its batteries and limits"),
    ),
    card("The worst values of the day-ahead plan", await worstValues(view, id, network, targetOf(view.query))),
  );
}
