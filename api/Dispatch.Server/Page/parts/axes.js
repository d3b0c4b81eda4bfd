import { wallClock } from "./format.js";

/**
 * A chart's horizontal axis.
 * @typedef {object} Axis
 * @property {string} name Charts whose axes have one name share a cursor.
 * @property {number[]} positions
 * @property {boolean} steps Whether each value holds until the next. There is then one more position than values.
 * @property {(at: number) => string} tick
 * @property {(at: number) => string} describe
 * @property {(most: number) => number[]} ticks
 */

const DAY = 86_400;

/** @param {number[]} positions @param {number} most */
const spread = (positions, most) =>
  positions.filter((_, index) => index % Math.ceil(positions.length / Math.max(1, most)) === 0);

/** @param {number} at @param {string} zone */
const minuteOfDay = (at, zone) =>
  wallClock(at, zone)
    .time.split(":")
    .reduce((sum, part) => 60 * sum + Number(part), 0);

/**
 * On whole hours of the wall clock, so a clock change shows as a shorter or longer stretch.
 * @param {number[]} positions @param {string} zone @param {number} most
 */
function hours(positions, zone, most) {
  const minutes = positions.map((at) => minuteOfDay(at, zone));
  return (
    [15, 30, 60, 120, 180, 240, 360, 720]
      .map((every) => positions.filter((_, step) => minutes[step] % every === 0))
      .find((ticks) => ticks.length > 1 && ticks.length <= most) ?? spread(positions, most)
  );
}

/** @param {number} first @param {number} last @param {string} zone @param {number} most */
function midnights(first, last, zone, most) {
  const stride = DAY * Math.ceil((last - first) / DAY / Math.max(1, most));
  const ticks = [];

  // An hour more makes up for a clock change on the way.
  for (let at = first + DAY - 60; (at -= 60 * minuteOfDay(at, zone)) <= last; at += stride + 3600) {
    ticks.push(at);
  }

  return ticks.filter((at) => at >= first);
}

/** @param {string} start @param {number} stepMinutes @param {number} count @param {string} zone @returns {Axis} */
export function timeAxis(start, stepMinutes, count, zone) {
  const first = Date.parse(start) / 1000;
  const positions = Array.from({ length: count + 1 }, (_, step) => first + step * stepMinutes * 60);
  const days = (positions[count] - first) / DAY;
  const long = days > 2.1;
  return {
    name: "Time",
    positions,
    steps: true,
    tick(at) {
      const { date, time } = wallClock(at, zone);
      return days > 400 ? date.slice(0, 7) : long ? date.slice(5) : time;
    },
    describe(at) {
      const { date, time, zoneName } = wallClock(at, zone);
      return `${long ? `${date} ` : ""}${time} ${zoneName}`;
    },
    ticks: (most) => (long ? midnights(first, positions[count], zone, most) : hours(positions, zone, most)),
  };
}

/** @param {string} name @param {string[]} labels @returns {Axis} */
export function listAxis(name, labels) {
  const positions = labels.map((_, index) => index);
  return {
    name,
    positions,
    steps: false,
    tick: (at) => labels[at].slice(-5),
    describe: (at) => labels[at],
    ticks: (most) => spread(positions, most),
  };
}

/** @param {string} name @param {number[]} positions Rising. @returns {Axis} */
export function numberAxis(name, positions) {
  return { name, positions, steps: false, tick: String, describe: String, ticks: (most) => spread(positions, most) };
}
