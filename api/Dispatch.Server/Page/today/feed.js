/** @import { Schemas } from "../parts/api.js" */
import { get, getAll, patiently } from "../parts/api.js";
import { addDays, clockAt } from "../parts/format.js";

/**
 * All that is known of a day at one moment.
 * @typedef {object} Day
 * @property {Schemas["NetworkStatus"]} status
 * @property {string} date
 * @property {boolean} isToday
 * @property {Schemas["DayRecord"]} [record] Absent without a plan or a reading.
 * @property {Schemas["GridEvent"][]} events Those of the day, or about it.
 */

/**
 * Returns a function that reads a day anew.
 * @param {string} id @param {string | undefined} fixedDate Today if absent.
 * @param {AbortSignal} leaving
 */
export function dayFeed(id, fixedDate, leaving) {
  let known = { span: "", events: /** @type {Schemas["GridEvent"][]} */ ([]) };

  /**
   * A day may be planned long before it, or rehearsed long after.
   * @param {string} date @param {Day["record"]} record @param {AbortSignal} signal
   */
  async function eventsAround(date, record, signal) {
    const dates = [date, ...(record?.plans ?? []).map(({ since }) => since.slice(0, 10))].sort();
    const [from, to] = [`${addDays(dates[0], -2)}T00:00:00Z`, `${addDays(dates[dates.length - 1], 2)}T00:00:00Z`];
    const earlier = known.span === from + to ? known.events : [];
    /** @type {Schemas["GridEvent"][]} */
    const fresh = await getAll("events", signal, { network: id, from, to, after: earlier.at(-1)?.id });
    known = { span: from + to, events: earlier.concat(fresh) };
    return known.events;
  }

  return async () => {
    const signal = patiently(leaving);
    /** @type {Schemas["NetworkStatus"]} */
    const status = await get(`networks/${id}/status`, signal);
    const date = fixedDate ?? status.date;
    /** @type {Schemas["DayRecord"][]} */
    const [record] = await getAll(`networks/${id}/days`, signal, { from: date, to: date });
    const events = (await eventsAround(date, record, signal)).filter(
      (event) => event.date === date || clockAt(event.time, status.timeZone).date === date,
    );
    return /** @type {Day} */ ({ status, date, isToday: date === status.date, record, events });
  };
}
