/** @typedef {{ name: string, format: Intl.DateTimeFormat, shift?: number }} Clock */

/** @type {Map<string, Clock>} */
const clocks = new Map();

/** @param {number | null | undefined} value @param {number} digits */
export function number(value, digits) {
  return value === null || value === undefined
    ? "–"
    : value.toLocaleString("en-US", {
        minimumFractionDigits: digits,
        maximumFractionDigits: digits,
        useGrouping: false,
        signDisplay: "negative",
      });
}

/**
 * How to show a zone's time. A fixed offset is applied by hand, since browsers know few.
 * A zone that is newer than the browser falls back to UTC.
 * @param {string} zone
 * @returns {Clock}
 */
function clockOf(zone) {
  /** @param {string} timeZone */
  const formatIn = (timeZone) =>
    new Intl.DateTimeFormat("en-GB", {
      timeZone,
      year: "numeric",
      month: "2-digit",
      day: "2-digit",
      hour: "2-digit",
      minute: "2-digit",
      hourCycle: "h23",
      timeZoneName: "short",
    });

  // Etc/GMT-1 is UTC+01.
  const name = zone.replace(
    /^Etc\/GMT([+-])(\d+)$/,
    (_, sign, hours) => `UTC${sign === "-" ? "+" : "-"}${hours.padStart(2, "0")}`,
  );
  const [, sign, hours, minutes = 0, seconds = 0] = /^UTC([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?$/.exec(name) ?? [];
  if (sign) {
    return {
      name,
      format: formatIn("UTC"),
      shift: Number(`${sign}1`) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)),
    };
  }

  try {
    return { name, format: formatIn(zone) };
  } catch {
    return { name: "UTC", format: formatIn("UTC") };
  }
}

/** @param {string} zone */
function clockIn(zone) {
  const clock = clocks.get(zone) ?? clockOf(zone);
  clocks.set(zone, clock);
  return clock;
}

/** The name of the zone in which a zone's times are shown. @param {string} zone */
export const zoneTitle = (zone) => clockIn(zone).name;

/** A moment by the wall clock of a zone. @param {number} seconds Since 1970. @param {string} zone */
export function wallClock(seconds, zone) {
  const { name, format, shift } = clockIn(zone);
  const part = Object.fromEntries(
    format.formatToParts((seconds + (shift ?? 0)) * 1000).map(({ type, value }) => [type, value]),
  );
  return {
    date: `${part.year}-${part.month}-${part.day}`,
    time: `${part.hour}:${part.minute}`,
    zoneName: shift === undefined ? part.timeZoneName : name,
  };
}

/** When something was done, by the viewer's own clock. @param {string} moment */
export const localTime = (moment) => timeIn(moment, ownZone());

export const ownZone = () => Intl.DateTimeFormat().resolvedOptions().timeZone;

/** @param {string} method */
export const methodName = (method) => (method === "admm" ? "ADMM" : method);

/** To follow a method's name. The default is not named. @param {string | null} [objective] */
export const objectiveName = (objective) => (objective && objective !== "tracking" ? `, least ${objective}` : "");

/** @param {number} count @param {string} one @param {string} [many] */
export const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

/** The first few, and how many more there are. @param {string[]} names */
export const some = (names, most = 4) =>
  names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");

/** @param {number[]} values */
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** @param {string} moment @param {string} zone */
export const clockAt = (moment, zone) => wallClock(Date.parse(moment) / 1000, zone);

/** @param {string} moment @param {string} zone */
export function timeIn(moment, zone) {
  const { date, time } = clockAt(moment, zone);
  return `${date} ${time}`;
}

/** @param {string} date As 2025-06-21. @param {number} days */
export const addDays = (date, days) => new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);

/** @param {import("./api.js").Schemas["Network"]} network */
export const zoneOfNetwork = (network) => network.ianaTimeZone ?? network.timeZone ?? "UTC";
