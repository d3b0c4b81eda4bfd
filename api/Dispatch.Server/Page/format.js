/** @typedef {{ name: string, format: Intl.DateTimeFormat, shift?: number }} Clock */

/** @type {Map<string, Clock>} */
const clocks = new Map();

/** @param {number | null | undefined} value @param {number} digits */
export function number(value, digits) {
  return value === null || value === undefined ? "–" : value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits, useGrouping: false, signDisplay: "negative" });
}

/**
 * How to show a zone's time. A fixed offset is applied by hand, since browsers know few. A zone that is newer than the browser falls back to UTC.
 * @param {string} zone
 * @returns {Clock}
 */
function clockOf(zone) {
  /** @param {string} timeZone */
  const formatIn = (timeZone) => new Intl.DateTimeFormat("en-GB", {
    timeZone, year: "numeric", month: "2-digit", day: "2-digit", hour: "2-digit", minute: "2-digit", hourCycle: "h23", timeZoneName: "short",
  });

  // Etc/GMT-1 is UTC+01.
  const name = zone.replace(/^Etc\/GMT([+-])(\d+)$/, (_, sign, hours) => `UTC${sign === "-" ? "+" : "-"}${hours.padStart(2, "0")}`);
  const [, sign, hours, minutes = 0, seconds = 0] = /^UTC([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?$/.exec(name) ?? [];
  if (sign) {
    return { name, format: formatIn("UTC"), shift: Number(`${sign}1`) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)) };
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
  const part = Object.fromEntries(format.formatToParts((seconds + (shift ?? 0)) * 1000).map(({ type, value }) => [type, value]));
  return { date: `${part.year}-${part.month}-${part.day}`, time: `${part.hour}:${part.minute}`, zoneName: shift === undefined ? part.timeZoneName : name };
}

/** When something was done, by the viewer's own clock. @param {string} moment */
export function localTime(moment) {
  const { date, time } = wallClock(Date.parse(moment) / 1000, Intl.DateTimeFormat().resolvedOptions().timeZone);
  return `${date} ${time}`;
}

/** @param {string} method */
export const methodName = (method) => (method === "admm" ? "ADMM" : method);

/** To follow a method's name. The default is not named. @param {string | null} [objective] */
export const objectiveName = (objective) => (objective && objective !== "tracking" ? `, least ${objective}` : "");

/** @param {number} count @param {string} one @param {string} [many] */
export const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;
