/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Line } from "../parts/plot.js" */
import { get } from "../parts/api.js";
import { timeAxis } from "../parts/axes.js";
import { chart, envelope } from "../parts/charts.js";
import { card, fold, heading, html, link, note, stack, table } from "../parts/dom.js";
import { number, sum } from "../parts/format.js";
import { titleOf } from "./dispatch.js";
import { zoneOf } from "./network-charts.js";
import { verdict } from "./verdict.js";

/** @typedef {Schemas["DispatchResult"]} Result */
/** @typedef {Schemas["NetworkResult"]} Network */

const SIDES = /** @type {const} */ ([
  { letter: "A", look: "main", edge: "edge" },
  { letter: "B", look: "second", edge: "otherEdge" },
]);

/** @param {number} one @param {number} other @returns {number} */
const commonDivisor = (one, other) => (other === 0 ? one : commonDivisor(other, one % other));

/**
 * One network of both runs in the same charts, from the start of each, in steps that divide both of theirs.
 * @param {Result[]} results @param {string} name @param {AbortSignal} signal
 */
function overlays(results, name, signal) {
  const stepMinutes = commonDivisor(results[0].stepMinutes, results[1].stepMinutes);
  const steps = Math.max(
    ...results.map((result) => (result.networks[0].planKw.length * result.stepMinutes) / stepMinutes),
  );
  const axis = timeAxis(results[0].start, stepMinutes, steps, zoneOf(results[0], results[0].networks[0]));
  const sides = results.flatMap((result, index) =>
    result.networks
      .filter(({ network }) => network === name)
      .map((network) => ({
        ...SIDES[index],
        result,
        network,
        /** @param {Line["values"]} values */
        spread: (values) =>
          Array.from({ length: steps }, (_, step) => values[Math.floor((step * stepMinutes) / result.stepMinutes)]),
      })),
  );

  /**
   * @param {string} title @param {(network: Network, result: Result) => Line["values"] | undefined} valuesOf
   * @param {{ digits?: number, large?: boolean }} [options]
   */
  function overlay(title, valuesOf, options) {
    const lines = sides.flatMap(({ letter, look, network, result, spread }) => {
      const values = valuesOf(network, result);
      return values ? [{ label: letter, look, values: spread(values) }] : [];
    });
    return lines.length > 0 && chart(title, axis, lines, { signal, ...options });
  }

  const errors = sides.flatMap(({ letter, edge, network, spread }) =>
    envelope(
      network.scenarios.map(({ connectionKw }) => connectionKw.map((kw, step) => kw - network.planKw[step])),
    ).map((values, index) => ({
      label: `${["Highest", "Lowest"][index]} in ${letter}`,
      values: spread(values),
      look: edge,
    })),
  );
  /** @param {Network} network @param {Result} result */
  const storedKwh = ({ batteries = [], scenarios, planKw }, { probabilities }) =>
    batteries.length === 0
      ? undefined
      : planKw.map((_, step) =>
          sum(
            scenarios.flatMap((scenario, index) =>
              batteries.map(
                ({ id, capacityKwh }) => probabilities[index] * capacityKwh * scenario.batteries[id].soc[step],
              ),
            ),
          ),
        );
  return [
    sides.length < 2 && note(`Only ${sides[0].letter} has this network.`),
    overlay("Plan, kW", ({ planKw }) => planKw, { large: true }),
    html(
      "div",
      { class: "pair" },
      chart("Error against the plan, kW", axis, errors, { signal, digits: 2 }),
      overlay("Expected energy in the batteries, kWh", storedKwh),
      overlay("Highest loading, %", ({ maxLoadingPercent }) => maxLoadingPercent),
    ),
  ];
}

/** @param {View} view @param {string[]} ids */
export async function showComparison(view, ...ids) {
  /** @type {[Schemas["DispatchRun"][], Result[]]} */
  const [jobs, results] = await Promise.all([
    Promise.all(ids.map((id) => get(`dispatches/${id}`, view.signal))),
    Promise.all(ids.map((id) => get(`dispatches/${id}/result`, view.signal))),
  ]);
  const names = [...new Set(results.flatMap(({ networks }) => networks.map(({ network }) => network)))];
  const rows = names.map((name) => {
    const both = results.map(({ networks }) => networks.find(({ network }) => network === name));
    return [
      name,
      ...both.map((network) => number(network?.maxAbsErrorKw, 2)),
      ...both.map((network) => number(network?.nsadPercent, 2)),
    ];
  });
  const bills = results.flatMap(({ money }, side) =>
    money ? [`${number(money.expectedCost, 2)} ${money.currency} in ${SIDES[side].letter}`] : [],
  );
  view.show(
    "Comparison",
    heading("Two dispatches compared"),
    html(
      "div",
      { class: "pair" },
      ...jobs.map((job, side) =>
        stack(
          html("h2", {}, `${SIDES[side].letter}: `, link(`dispatches/${job.id}`, titleOf(job)), ` for ${job.day}`),
          verdict(results[side]),
        ),
      ),
    ),
    Date.parse(results[0].start) !== Date.parse(results[1].start) &&
      note("They start at different times. B is laid over A from its start, and the clock is that of A."),
    ...names.slice(0, 1).map((name) => card(`Network ${name}`, ...overlays(results, name, view.signal))),
    card(
      "Errors",
      table(
        "Errors by network",
        ["Network", "#Largest in A, kW", "#Largest in B, kW", "#Summed in A, %", "#Summed in B, %"],
        rows,
      ),
      bills.length > 0 && html("p", {}, `The expected bill is ${bills.join(", and ")}.`),
    ),
    ...names
      .slice(1)
      .map((name) => fold(html("h2", {}, `Network ${name}`), false, () => overlays(results, name, view.signal))),
  );
}
