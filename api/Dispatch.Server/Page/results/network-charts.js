/** @import { Schemas } from "../parts/api.js" */
/** @import { Axis } from "../parts/axes.js" */
/** @import { ChartOptions } from "../parts/charts.js" */
/** @import { Line } from "../parts/plot.js" */
import { timeAxis } from "../parts/axes.js";
import { chart, fan, limit } from "../parts/charts.js";
import { counted } from "../parts/format.js";

/** @param {Schemas["DispatchResult"]} result @param {Schemas["NetworkResult"]} network */
export const zoneOf = (result, network) => network.timeZone ?? result.networks[0].timeZone ?? "UTC";

/** @param {Schemas["DispatchResult"]} result @param {Schemas["NetworkResult"]} network */
export const axisOf = (result, network) =>
  timeAxis(result.start, result.stepMinutes, network.planKw.length, zoneOf(result, network));

/**
 * The plan over the scenarios.
 * @param {Schemas["NetworkResult"]} network @param {Axis} axis @param {ChartOptions} options
 */
export function planChart(network, axis, options) {
  const flows = network.scenarios.map((scenario) => scenario.connectionKw);
  /**
   * @param {string} label @param {(number | null)[] | null | undefined} limits @param {number} sign
   * @returns {Line[]}
   */
  const contract = (label, limits, sign) =>
    limits ? [{ label, values: limits.map((kw) => (kw === null ? null : sign * kw)), look: "limit" }] : [];
  const limits = [
    ...contract("Import limit", network.maxImportKw, 1),
    ...contract("Export limit", network.maxExportKw, -1),
  ];
  return chart(
    "Plan and connection power, kW",
    axis,
    [...fan(flows), { label: "Plan", values: network.planKw, look: "main" }, ...limits],
    options,
  );
}

/** @param {Schemas["NetworkResult"]} network @param {Axis} axis @param {AbortSignal} signal */
export function errorChart({ scenarios, planKw }, axis, signal) {
  return chart(
    "Error against the plan, kW",
    axis,
    fan(scenarios.map(({ connectionKw }) => connectionKw.map((kw, step) => kw - planKw[step]))),
    { signal, digits: 2 },
  );
}

/** @param {Schemas["NetworkResult"]} network @param {Axis} axis @param {AbortSignal} signal */
export function resourceCharts(network, axis, signal) {
  const curtailed = network.scenarios.map(({ curtailedKw }) =>
    network.planKw.map((_, step) => Object.values(curtailedKw ?? {}).reduce((sum, kw) => sum + kw[step], 0)),
  );
  return [
    ...(network.batteries ?? []).flatMap((battery) => {
      const [name, schedules] = [
        battery.name ?? battery.id,
        network.scenarios.map((scenario) => scenario.batteries[battery.id]),
      ];
      const band = [
        limit("Band's top", 100 * battery.maxSoc, axis),
        limit("Band's bottom", 100 * battery.minSoc, axis),
      ];
      return [
        chart(
          `Battery ${name}: discharge, kW (rated ${battery.ratedKva} kVA)`,
          axis,
          fan(schedules.map(({ activeKw }) => activeKw)),
          { signal },
        ),
        chart(
          `Battery ${name}: state of charge, %`,
          axis,
          [...fan(schedules.map(({ soc }) => soc.map((share) => 100 * share))), ...band],
          { signal },
        ),
      ];
    }),
    (network.curtailedKwh ?? 0) > 0.01 && chart("Curtailed power, kW", axis, fan(curtailed), { signal }),
    ...Object.keys(network.scenarios[0].taps ?? {}).map((id) =>
      tapChart(
        id,
        network.scenarios.flatMap(({ taps }) => taps?.[id] ?? []),
        axis,
        signal,
      ),
    ),
  ];
}

/**
 * @param {string} id @param {Schemas["TapCourse"][]} courses By scenario.
 * @param {Axis} axis @param {AbortSignal} signal
 */
function tapChart(id, courses, axis, signal) {
  const atEnd = courses[0].atEnd.filter((_, step) => courses.some((course) => course.atEnd[step])).length;
  const remark = atEnd === 0 ? "never at its end" : `at its end in ${counted(atEnd, "step")}`;
  return chart(`Tap of ${id}: position (${remark})`, axis, fan(courses.map(({ position }) => position)), { signal });
}

/**
 * Where buses differ in their limits, the tightest are drawn.
 * @param {Schemas["NetworkResult"]} network @param {Axis} axis @param {AbortSignal} signal
 */
export function limitCharts(network, axis, signal) {
  const [lower, upper] = /** @type {const} */ (["lowerLimitPu", "upperLimitPu"]).map((side) => [
    ...new Set(network.buses?.flatMap((bus) => bus[side] ?? [])),
  ]);
  /** @type {Line[]} */
  const voltages = [
    { label: "Highest", values: network.maxVoltagePu ?? [], look: "main" },
    { label: "Lowest", values: network.minVoltagePu ?? [], look: "second" },
    limit(upper.length > 1 ? "Tightest upper limit" : "Upper limit", Math.min(...upper), axis),
    limit(lower.length > 1 ? "Tightest lower limit" : "Lower limit", Math.max(...lower), axis),
  ];
  return [
    lower.length > 0 && chart("Range of voltage, pu", axis, voltages, { signal, digits: 3 }),
    network.maxLoadingPercent &&
      chart(
        "Highest loading, %",
        axis,
        [{ label: "Loading", values: network.maxLoadingPercent, look: "main" }, limit("Limit", 100, axis)],
        { signal },
      ),
  ];
}
