/** @type {Map<string, Intl.DateTimeFormat>} */
const clocks = new Map();

/** @param {number | null | undefined} value @param {number} digits */
export function number(value, digits) {
  return value === null || value === undefined ? "–" : value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits, useGrouping: false, signDisplay: "negative" });
}

/** A moment by the wall clock of a zone. @param {number} seconds Since 1970. @param {string} zone */
export function wallClock(seconds, zone) {
  const clock = clocks.get(zone) ?? new Intl.DateTimeFormat("en-GB", {
    timeZone: zone, year: "numeric", month: "2-digit", day: "2-digit", hour: "2-digit", minute: "2-digit", hourCycle: "h23", timeZoneName: "short",
  });
  clocks.set(zone, clock);
  const part = Object.fromEntries(clock.formatToParts(seconds * 1000).map(({ type, value }) => [type, value]));
  return { date: `${part.year}-${part.month}-${part.day}`, time: `${part.hour}:${part.minute}`, zoneName: part.timeZoneName };
}

/** When something was done, by the viewer's own clock. @param {string} moment */
export function localTime(moment) {
  const { date, time } = wallClock(Date.parse(moment) / 1000, Intl.DateTimeFormat().resolvedOptions().timeZone);
  return `${date} ${time}`;
}

/** @param {string} method */
export const methodName = (method) => (method === "admm" ? "ADMM" : method);

/** @param {number} count @param {string} one @param {string} [many] */
export const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;
