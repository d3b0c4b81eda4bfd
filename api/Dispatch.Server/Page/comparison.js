/** @import { Schemas, View } from "./api.js" */
import { get } from "./api.js";
import { titleOf } from "./dispatch.js";
import { card, fold, heading, html, link, note, table } from "./dom.js";
import { number } from "./format.js";
import { axisOf, connectionCharts } from "./network-charts.js";
import { verdict } from "./verdict.js";

/** @param {View} view @param {string[]} ids */
export async function showComparison(view, ...ids) {
  const sides = await Promise.all(ids.map(async (id) => ({
    job: /** @type {Schemas["DispatchRun"]} */ (await get(`dispatches/${id}`, view.signal)),
    result: /** @type {Schemas["DispatchResult"]} */ (await get(`dispatches/${id}/result`, view.signal)),
  })));
  const names = [...new Set(sides.flatMap(({ result }) => result.networks.map(({ network }) => network)))];
  /** @param {string} name */
  const both = (name) => sides.map(({ result }) => result.networks.find(({ network }) => network === name));
  const rows = names.map((name) => [name, ...both(name).map((network) => number(network?.maxAbsErrorKw, 2)), ...both(name).map((network) => number(network?.nsadPercent, 2))]);

  // Both errors are drawn within the larger of the two, so that they can be compared by eye.
  /** @param {string} name */
  function pictures(name) {
    const span = Math.max(...both(name).map((network) => network?.maxAbsErrorKw ?? 0));
    return [html("div", { class: "pair" }, ...both(name).map((network, side) => html("div", { class: "stack" },
      html("h2", { class: "muted" }, `${"AB"[side]}: ${titleOf(sides[side].job)}`),
      ...(network ? connectionCharts(network, axisOf(sides[side].result, network), view.signal, span) : [note("It does not have this network.")]))))];
  }

  view.show("Comparison",
    heading("Two dispatches side by side"),
    html("div", { class: "pair" }, ...sides.map(({ job, result }, side) => html("div", { class: "stack" }, html("h2", {}, `${"AB"[side]}: `, link(`dispatches/${job.id}`, titleOf(job))), verdict(result)))),
    card("Errors", table("Errors by network", ["Network", "#Largest in A, kW", "#Largest in B, kW", "#Summed in A, %", "#Summed in B, %"], rows)),
    ...names.map((name, index) => fold(html("h2", {}, `Network ${name}`), index === 0, () => pictures(name))));
}
