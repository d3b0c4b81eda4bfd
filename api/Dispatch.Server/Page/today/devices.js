/** @import { Schemas } from "../parts/api.js" */
/** @import { Day } from "./feed.js" */
import { html, note, table, toned } from "../parts/dom.js";
import { number, sum, timeIn } from "../parts/format.js";
import { batteriesOf } from "./courses.js";

/** @param {number | null | undefined} share */
const charge = (share) =>
  typeof share === "number"
    ? html(
        "span",
        { class: "row" },
        html("meter", { value: share, "aria-hidden": "true" }),
        `${number(100 * share, 0)} %`,
      )
    : "–";

/** @param {Schemas["StoredReading"]} reading @param {Schemas["NetworkStatus"]} status */
function present(reading, { timeZone, readingsStale }) {
  const rows = reading.setpoints.flatMap(({ network, batteries, curtailedKw }) => {
    const read = reading.networks[network] ?? {};
    const ids = [...new Set([...Object.keys(batteries), ...(read.unavailable ?? [])])];
    return [
      ...ids.map((id) => [
        `${network}: ${id}`,
        read.unavailable?.includes(id) ? toned("warn", "Unavailable") : charge(read.soc?.[id]),
        number(batteries[id]?.activeKw, 1),
        number(batteries[id]?.reactiveKvar, 1),
        number(read.batteries?.[id]?.activeKw, 1),
      ]),
      ...Object.entries(curtailedKw ?? {})
        .filter(([, kw]) => kw >= 0.05)
        .map(([id, kw]) => [
          `${network}: ${id}`,
          toned("warn", "Curtailed"),
          number(-kw, 1),
          "–",
          number(-(read.curtailedKw?.[id] ?? NaN) || null, 1),
        ]),
    ];
  });
  return [
    rows.length > 0 &&
      table("Charges and setpoints", ["Device", "Charge", "#Setpoint, kW", "#Setpoint, kvar", "#Measured, kW"], rows),
    note(
      readingsStale && toned("bad", "Out of date. "),
      `As of the reading of ${timeIn(reading.time, timeZone)}. Positive power is a discharge.`,
    ),
  ];
}

/** @param {Schemas["DayRecord"]} record */
function overTheDay(record) {
  /** @param {(number | null)[]} powers @param {number} sign */
  const energy = (powers, sign) => (sum(powers.map((kw) => Math.max(0, sign * (kw ?? 0)))) * record.stepMinutes) / 60;
  const batteries = batteriesOf(record).map(({ network, id, soc, orderedKw }) => [
    `${network}: ${id}`,
    charge(soc.findLast((share) => share !== null)),
    number(energy(orderedKw, -1), 0),
    number(energy(orderedKw, 1), 0),
  ]);
  const curtailed = sum(
    record.networks.flatMap(({ generators }) => generators.map(({ curtailedKw }) => energy(curtailedKw, 1))),
  );
  return [
    batteries.length > 0
      ? table("Charges and setpoints", ["Battery", "Last charge", "#Ordered in, kWh", "#Ordered out, kWh"], batteries)
      : note("This day has no reading of a battery."),
    curtailed >= 0.5 && note(`${number(curtailed, 0)} kWh were curtailed.`),
  ];
}

/** @param {Day} day */
export function devices({ isToday, status, record }) {
  return isToday && status.latestReading
    ? present(status.latestReading, status)
    : record
      ? overTheDay(record)
      : [note("This day has no reading.")];
}
