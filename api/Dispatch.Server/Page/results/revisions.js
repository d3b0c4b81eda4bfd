/** @import { Schemas, View } from "../parts/api.js" */
import { download } from "../parts/api.js";
import { chart } from "../parts/charts.js";
import { action, card, html, note, table, toned } from "../parts/dom.js";
import { counted, number, wallClock } from "../parts/format.js";
import { axisOf, zoneOf } from "./network-charts.js";

/** It outranks the day-ahead verdict. @param {Schemas["Revision"]} revision */
export const violatedRevision = (revision) =>
  html(
    "section",
    { class: "card verdict is-bad" },
    html("h2", { class: "bad" }, `✕ Revision ${revision.number} found limits violated`),
    html(
      "p",
      {},
      "From the readings of its time, no schedule keeps every limit for the rest of the day. Its plan is in force.",
    ),
  );

/**
 * The top network's plan in force beside its day-ahead plan, and the revisions that led to it.
 * @param {View} view @param {string} id @param {Schemas["DispatchResult"]} result
 * @param {Schemas["Revision"][]} revisions
 */
export function revisionsCard(view, id, result, revisions) {
  const latest = revisions.at(-1);
  if (!latest) {
    return null;
  }

  const [top, start] = [result.networks[0], Date.parse(result.start) / 1000];
  /** @param {number} seconds */
  const clock = (seconds) => wallClock(seconds, zoneOf(result, top));
  /** @param {number} step */
  const timeOf = (step) => clock(start + step * result.stepMinutes * 60).time;
  /** @param {number} revision @param {string} text */
  const downloading = (revision, text) =>
    action(text, () =>
      download(
        `dispatches/${id}/plan?revision=${revision}`,
        `plan-${top.network}-${clock(start).date}-revision-${revision}.csv`,
      ),
    );
  const rows = revisions.map((revision) => {
    const asked = clock(Date.parse(revision.time) / 1000);
    return [
      `${revision.number}`,
      `${asked.date} ${asked.time}`,
      `${timeOf(revision.firstStep)} to ${timeOf(revision.firstStep + revision.steps)}`,
      number(revision.revisedKwh, 1),
      revision.verdict === "withinLimits" ? toned("good", "Hold") : toned("bad", "Violated"),
      downloading(revision.number, "CSV"),
    ];
  });
  const revisedKwh = revisions.reduce((sum, revision) => sum + revision.revisedKwh, 0);
  return card(
    "Revisions",
    html(
      "p",
      {},
      `${counted(revisions.length, "revision")} changed the plan of ${top.network} by `,
      html("strong", {}, `${number(revisedKwh, 1)} kWh`),
      ". ",
      downloading(0, "Download the day-ahead plan"),
    ),
    html(
      "div",
      { class: "pair" },
      chart(
        "Plan, kW",
        axisOf(result, top),
        [
          { label: "In force", values: latest.networks[0].planKw, look: "main" },
          { label: "Day-ahead", values: top.planKw, look: "second" },
        ],
        { signal: view.signal, digits: 1 },
      ),
    ),
    table("Revisions", ["#Number", "Asked at", "Window", "#Revised, kWh", "Limits", "Plan"], rows),
    note("The other downloads give the plan in force."),
  );
}
