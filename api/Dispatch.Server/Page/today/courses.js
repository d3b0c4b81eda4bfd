/** @import { Schemas } from "../parts/api.js" */
/** @import { Line, Look, Mark } from "../parts/plot.js" */
/** @import { Day } from "./feed.js" */
import { timeAxis } from "../parts/axes.js";
import { fan, limit, liveChart } from "../parts/charts.js";
import { html, table } from "../parts/dom.js";
import { number } from "../parts/format.js";

/** @type {Look[]} */
const BATTERY_LOOKS = ["main", "second", "third", "fine"];

/** @param {Day} day @param {Schemas["DayRecord"]} record */
const axisOf = (day, record) =>
  timeAxis(record.start, record.stepMinutes, record.measuredKw.length, day.status.timeZone);

/** @param {Schemas["DayRecord"]} record */
export const batteriesOf = (record) =>
  record.networks.flatMap(({ network, batteries }) => batteries.map((battery) => ({ ...battery, network })));

/**
 * @param {Schemas["DayRecord"]} record @param {(battery: Schemas["DayBattery"]) => Line["values"]} valuesOf
 * @returns {Line[]}
 */
function batteryLines(record, valuesOf) {
  const all = batteriesOf(record);
  return all.length > BATTERY_LOOKS.length
    ? fan(all.map(valuesOf), "battery")
    : all.map((one, index) => ({
        label: `${one.network}: ${one.id}`,
        values: valuesOf(one),
        look: BATTERY_LOOKS[index],
      }));
}

/** @param {Schemas["Connection"]} connection @param {ReturnType<typeof axisOf>} axis */
const contract = ({ maxImportKw, maxExportKw }, axis) => [
  ...(typeof maxImportKw === "number" ? [limit("Import limit", maxImportKw, axis)] : []),
  ...(typeof maxExportKw === "number" ? [limit("Export limit", -maxExportKw, axis)] : []),
];

/** The charts of a day. @param {AbortSignal} signal */
export function dayCharts(signal) {
  const [power, charge, orders] = [
    liveChart({ signal, large: true }),
    liveChart({ signal, range: [0, 100] }),
    liveChart({ signal }),
  ];
  const batteries = html("section", { class: "card" }, html("div", { class: "pair" }, charge.element, orders.element));
  return {
    power: power.element,
    batteries,
    /** @param {Day} day @param {string} shown The network whose connection is drawn. */
    draw(day, shown) {
      const { record } = day;
      [power.element.hidden, batteries.hidden] = [!record, !record || batteriesOf(record).length === 0];
      if (!record) {
        return;
      }

      const [axis, now] = [axisOf(day, record), Date.parse(day.status.time) / 1000];
      const own = record.networks.find(({ network }) => network === shown) ?? record;
      /** @type {Mark[]} */
      const marks = day.isToday ? [{ kind: "now", from: now, to: now }] : [];
      /** @type {Line[]} */
      const lines = [
        { label: "Day-ahead plan", values: own.dayAheadKw, look: "second" },
        { label: "Plan in force", values: own.planKw, look: "main" },
        { label: "Measured", values: own.measuredKw, look: "measured" },
        ...(day.isToday && own.network === record.network ? contract(day.status.connection, axis) : []),
      ];
      power.draw(`Import of ${own.network}, kW`, {
        axis,
        marks,
        lines: lines.filter(({ values }) => values.length > 0),
      });
      charge.draw("State of charge, %", {
        axis,
        marks,
        lines: batteryLines(record, ({ soc }) => soc.map((share) => (share === null ? null : 100 * share))),
      });
      orders.draw("Discharge that was ordered, kW", {
        axis,
        marks,
        lines: batteryLines(record, ({ orderedKw }) => orderedKw),
      });
    },
  };
}

/** @param {Day} day @param {Schemas["DayRecord"]} record */
export function stepTable(day, record) {
  const { positions, describe } = axisOf(day, record);
  const rows = record.measuredKw.map((kw, step) => [
    describe(positions[step]),
    number(record.dayAheadKw[step], 1),
    number(record.planKw[step], 1),
    number(kw, 1),
    number(kw === null || record.planKw.length === 0 ? null : kw - record.planKw[step], 1),
    [record.doubtedSteps.includes(step) && "doubted", record.fallbackSteps.includes(step) && "fallback"]
      .filter(Boolean)
      .join(", "),
  ]);
  return table("Steps", ["From", "#Day-ahead, kW", "#In force, kW", "#Measured, kW", "#Error, kW", "Remark"], rows);
}
