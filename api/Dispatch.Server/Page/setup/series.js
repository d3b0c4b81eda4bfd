/** @import { Schemas, View } from "../parts/api.js" */
import { get, getAll, post, remove, withQuery } from "../parts/api.js";
import { action, card, deleteButton, heading, html, link, note, row, table } from "../parts/dom.js";
import { clockAt, counted, number, timeIn, zoneOfNetwork, zoneTitle } from "../parts/format.js";
import { fields, form, input } from "../parts/forms.js";
import { holdsPrices } from "./readiness.js";
import { seriesChart } from "./series-chart.js";

const MOST_INTERVALS = 200_000;

/** @type {Record<string, string>} */
const DECISIONS = { exclude: "Excluded", accept: "Accepted as it is", confirm: "Finding confirmed" };

/**
 * @param {string} label @param {Schemas["SeriesSummary"][]} all @param {string} zone
 * @param {string} [network] Where they are stored.
 */
export function seriesTable(label, all, zone, network) {
  const rows = all.map((series) => [
    network ? link(withQuery(`networks/${network}/series`, { name: series.name }), series.name) : series.name,
    series.unit,
    series.profile ?? (holdsPrices(series) ? "Prices" : "–"),
    row(clockAt(series.firstStart, zone).date),
    row(clockAt(series.lastStart, zone).date),
    `${series.stepMinutes}`,
    `${series.values}`,
    `${series.gaps}`,
    number(series.mean, 1),
  ]);
  return table(
    label,
    ["Series", "Unit", "Serves", "From", "To", "#Minutes per step", "#Values", "#Missing", "#Mean"],
    rows,
  );
}

/** @param {View} view @param {string} path @param {Schemas["SeriesQuality"]} quality @param {string} zone */
function decisionsCard(view, path, { name: series, decisions }, zone) {
  const rows = decisions.map((one) => [
    timeIn(one.from, zone),
    timeIn(one.to, zone),
    DECISIONS[one.action] ?? one.action,
    one.note,
    deleteButton(
      "this decision",
      "The checks alone decide about its period again.",
      async () => {
        await remove(withQuery(`${path}/decisions/${one.id}`, { series }));
        view.done("The decision is taken back.");
      },
      "Take back",
    ),
  ]);
  const excluding = form(
    "Exclude these days",
    [
      note("Days that should teach the scenarios nothing, such as those of another switching state."),
      fields(
        input("First day", "firstDay", { type: "date", required: true }),
        input("Last day", "lastDay", { type: "date" }),
        input("Why", "note"),
      ),
    ],
    async (values) => {
      await post(`${path}/decisions`, {
        series,
        action: "exclude",
        firstDay: values.given("firstDay"),
        lastDay: values.text("lastDay"),
        note: values.text("note"),
      });
      view.done("The days are excluded.");
    },
  );
  return (
    (view.mayOperate || rows.length > 0) &&
    card(
      "Decisions",
      rows.length > 0 && table("Decisions", ["From", "To", "Decision", "Why", view.mayOperate && "Action"], rows),
      view.mayOperate && excluding,
    )
  );
}

/** A stored series, with what the checks find in it. @param {View} view @param {string} id */
export async function showSeries(view, id) {
  const [name, path] = [view.query.get("name") ?? "", `networks/${id}/history`];
  /** @type {[Schemas["Network"], Schemas["SeriesSummary"][]]} */
  const [network, all] = await Promise.all([get(`networks/${id}`, view.signal), getAll(path, view.signal)]);
  const [summary, zone] = [all.find((series) => series.name === name), zoneOfNetwork(network)];
  if (!summary) {
    throw new Error(`The network ${id} has no series ${name}.`);
  }

  const isCut = summary.values + summary.gaps > MOST_INTERVALS;
  const from = isCut
    ? new Date(Date.parse(summary.lastStart) - MOST_INTERVALS * summary.stepMinutes * 60_000).toISOString()
    : undefined;
  /** @type {[Schemas["SeriesValues"], Schemas["SeriesQuality"][]]} */
  const [values, [quality]] = await Promise.all([
    get(withQuery(`${path}/values`, { series: name, from }), view.signal),
    getAll(`${path}/quality`, view.signal, { series: name }),
  ]);
  /** @param {Schemas["HistoryFinding"]} finding */
  const decide = (finding) =>
    view.mayOperate &&
    !finding.decided &&
    row(
      ...[
        ["accept", "The values are right"],
        ["confirm", "The check is right"],
      ].map(([verb, text]) =>
        action(text, async () => {
          await post(`${path}/decisions`, { series: name, action: verb, finding: finding.id });
          view.done("The decision is stored.");
        }),
      ),
    );
  const deleting = deleteButton(`the series ${name}`, "Its values and decisions are lost.", async () => {
    await remove(withQuery(path, { series: name }));
    view.done(`The series ${name} is deleted.`, path);
  });
  view.show(
    name,
    heading(
      `Series ${name}`,
      note(`times in ${zoneTitle(zone)}`),
      link(path, `Measurements of ${id}`),
      view.mayOperate && deleting,
    ),
    card(
      "Values and findings",
      html(
        "p",
        {},
        `It covers ${number(quality.coveragePercent, 1)} % of its period, and has ${counted(quality.usableDays, "usable day")}. `,
        `Gaps cost ${counted(quality.daysWithGaps, "day")}, and findings and exclusions ${quality.daysLeftOut}.`,
      ),
      isCut && note(`Only its last ${MOST_INTERVALS} intervals are drawn.`),
      quality.findingCount > quality.findings.length &&
        note(`Only the latest of ${quality.findingCount} findings are shown.`),
      seriesChart(values, quality.findings, zone, view.signal, decide),
    ),
    decisionsCard(view, path, quality, zone),
  );
}
