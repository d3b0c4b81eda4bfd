/** @import { Schemas, View } from "../parts/api.js" */
import { download, get, getAll, withQuery } from "../parts/api.js";
import { action, heading, html, link, note, svg, toned } from "../parts/dom.js";
import { addDays, counted, number, sum, timeIn } from "../parts/format.js";
import { planStatus } from "../parts/jobs.js";
import { adherence, measuredSteps, tile } from "./figures.js";
import { dayRoute } from "./route.js";

/** @typedef {Schemas["DayRecord"]} Record */

/** @param {string} date @param {Intl.DateTimeFormatOptions} parts */
const inWords = (date, parts) => new Date(date).toLocaleDateString("en-GB", { ...parts, timeZone: "UTC" });

/**
 * The plan and what was measured, on the scale of the whole month.
 * @param {Record} record @param {number} lowest @param {number} highest
 */
function sketch({ planKw, measuredKw }, lowest, highest) {
  /** @param {(number | null)[]} values */
  const course = (values) =>
    values
      .map((kw, step) =>
        kw === null ? "" : `${typeof values[step - 1] === "number" ? "L" : "M"}${step} ${(highest - kw).toFixed(1)}h1`,
      )
      .join("");
  return svg(
    "svg",
    {
      viewBox: `0 0 ${measuredKw.length} ${highest - lowest || 1}`,
      preserveAspectRatio: "none",
      "aria-hidden": "true",
    },
    svg("path", { class: "plan", d: course(planKw) }),
    svg("path", { d: course(measuredKw) }),
  );
}

/**
 * What most needs a look.
 * @param {Record} record @param {string} today
 * @param {Set<string>} violated The days on which setpoints or revisions violated limits.
 */
function remarkOn(record, today, violated) {
  const [measured, steps, kept] = [measuredSteps(record), record.measuredKw.length, adherence(record)];
  const remarks = [
    !record.dispatch && toned("bad", "No plan"),
    violated.has(record.date) && toned("bad", "Limits violated"),
    (record.verdict !== "withinLimits" || !record.converged) && planStatus(record),
    measured > 0 && kept.className === "bad" && kept,
    record.fallbackSteps.length > 0 && toned("warn", counted(record.fallbackSteps.length, "fallback")),
    record.date < today && measured < steps && toned("warn", `${measured} of ${steps} measured`),
    measured > 0 && kept,
  ];
  return remarks.find(Boolean) || planStatus(record);
}

/**
 * Whether a violation started on a day, or lasted into it.
 * @param {Schemas["GridEvent"][]} events @param {string} day @param {string} zone
 */
function wasViolated(events, day, zone) {
  // The first reading of a day may end a violation of the day before.
  /** @param {Schemas["GridEvent"]} event */
  const isBefore = ({ date = "", time }) => date < day || (date === day && timeIn(time, zone) <= `${day} 00:01`);
  const open = events
    .filter((event) => event.state && isBefore(event))
    .reduce((count, { state }) => Math.max(0, count + (state === "started" ? 1 : -1)), 0);
  return open > 0 || events.some(({ state, date }) => state === "started" && date === day);
}

/** @param {Record[]} records @param {Set<string>} violated */
function totals(records, violated) {
  const planned = records.filter(({ dispatch }) => dispatch);
  const bills = [
    ...Map.groupBy(
      records.flatMap(({ money }) => money ?? []),
      ({ currency }) => currency,
    ),
  ];
  const worst = planned.toSorted((one, other) => other.imbalanceKwh - one.imbalanceKwh).at(0);
  return html(
    "dl",
    { class: "tiles totals" },
    tile(
      "Days with a plan",
      `${planned.length}`,
      `${planned.filter(({ verdict, date }) => verdict !== "withinLimits" || violated.has(date)).length} with limits violated`,
    ),
    tile(
      "Imbalance",
      `${number(sum(planned.map(({ imbalanceKwh }) => imbalanceKwh)), 0)} kWh`,
      worst && `Most on ${worst.date}`,
    ),
    tile(
      "Revised",
      `${number(sum(planned.map(({ revisedKwh }) => revisedKwh)), 0)} kWh`,
      counted(sum(planned.map(({ revisions }) => revisions.length)), "revision"),
    ),
    ...bills.map(([currency, days]) =>
      tile(
        "Money",
        `${number(sum(days.map(({ cost }) => cost)), 0)} ${currency}`,
        `${counted(days.length, "day")}, ${days.filter(({ provisional }) => provisional).length} provisional`,
      ),
    ),
  );
}

/** @param {View} view @param {string} id @param {string} month As 2025-06. */
export async function showMonth(view, id, month) {
  const from = `${month}-01`;
  if (!/^\d{4}-(0[1-9]|1[0-2])$/.test(month)) {
    throw new Error("This link names no month.");
  }

  const dates = Array.from({ length: 31 }, (_, index) => addDays(from, index)).filter((date) => date.startsWith(month));
  const to = dates[dates.length - 1];
  /** @type {[Schemas["NetworkStatus"], Record[]]} */
  const [status, records] = await Promise.all([
    get(`networks/${id}/status`, view.signal),
    getAll(`networks/${id}/days`, view.signal, { from, to }),
  ]);
  /** @type {Schemas["GridEvent"][]} */
  const events = await getAll("events", view.signal, { network: id, kind: "limitsViolated" });
  const violated = new Set(dates.filter((date) => date <= status.date && wasViolated(events, date, status.timeZone)));
  const powers = records
    .flatMap(({ planKw, measuredKw }) => [...planKw, ...measuredKw.flatMap((kw) => kw ?? [])])
    .sort((one, other) => one - other);
  const calendar = html(
    "ol",
    { class: "month", "aria-label": "Days" },
    ...dates.map((date) => {
      const [record, name] = [
        records.find((one) => one.date === date),
        html("strong", {}, inWords(date, { weekday: "short", day: "numeric" })),
      ];
      const remark = record && remarkOn(record, status.date, violated);
      return html(
        "li",
        {},
        record && remark
          ? html(
              "a",
              {
                class: `card verdict is-${remark.className}`,
                href: `#/${dayRoute(id, date, status.date)}`,
                "aria-current": date === status.date && "date",
              },
              name,
              sketch(record, powers[0] ?? 0, powers.at(-1) ?? 0),
              remark,
              record.dispatch &&
                measuredSteps(record) > 0 &&
                html("span", {}, `Imbalance ${number(record.imbalanceKwh, 0)} kWh`),
              record.dispatch && html("span", {}, `Revised ${number(record.revisedKwh, 0)} kWh`),
              record.money && html("span", {}, `${number(record.money.cost, 0)} ${record.money.currency}`),
            )
          : html("div", { class: "card" }, html("span", { class: "muted" }, name.textContent)),
      );
    }),
  );
  calendar.style.setProperty("--weekday", `${new Date(from).getUTCDay() || 7}`);
  const title = `${inWords(from, { month: "long", year: "numeric" })} in ${id}`;
  view.show(
    title,
    heading(
      title,
      link(`today/${id}/month/${addDays(from, -1).slice(0, 7)}`, "Month before", "before"),
      link(`today/${id}/month/${addDays(to, 1).slice(0, 7)}`, "Month after", "after"),
      link(`today/${id}`, "Back to today"),
      records.length > 0 &&
        action("Download as CSV", () =>
          download(withQuery(`networks/${id}/days`, { from, to }), `days-${id}-${month}.csv`),
        ),
    ),
    records.length > 0 ? totals(records, violated) : note("This month has no plan and no reading."),
    calendar,
    records.length > 0 &&
      note("The thin line is the plan in force, and the thick one what was measured. All days have one scale."),
  );
}
