/** @import { Schemas } from "../parts/api.js" */
/** @import { Child } from "../parts/dom.js" */
/** @import { Day } from "./feed.js" */
import { html, link, toned } from "../parts/dom.js";
import { addDays, clockAt, counted, number, sum, timeIn } from "../parts/format.js";
import { planStatus } from "../parts/jobs.js";
import { KEPT, LOOSE_FACTOR } from "../results/verdict.js";

/** @param {string} name @param {Child} figure @param {Child[]} remark */
export const tile = (name, figure, ...remark) =>
  html(
    "div",
    { class: "card tile" },
    html("dt", {}, name),
    html("dd", {}, html("strong", {}, figure), html("small", {}, ...remark)),
  );

/** @param {Schemas["DayRecord"]} record */
export const measuredSteps = (record) => record.measuredKw.filter((kw) => kw !== null).length;

/** Judges the imbalance by what was promised for the measured steps. @param {Schemas["DayRecord"]} record */
export function adherence({ planKw, measuredKw, stepMinutes, imbalanceKwh }) {
  const promisedKw = planKw.filter((_, step) => measuredKw[step] !== null).map(Math.abs);
  const toleranceKwh = (Math.max(KEPT.share * sum(promisedKw), KEPT.leastKw * promisedKw.length) * stepMinutes) / 60;
  return imbalanceKwh <= toleranceKwh
    ? toned("good", "Plan kept")
    : imbalanceKwh <= LOOSE_FACTOR * toleranceKwh
      ? toned("warn", "Plan kept loosely")
      : toned("bad", "Plan missed");
}

/**
 * Its limits first, and then whether its scenarios had warnings.
 * @param {Day} day @param {{ dispatch?: string, verdict?: string, converged?: boolean }} plan
 */
function planWord({ events }, plan) {
  const isDoubtful = events.some(
    ({ kind, dispatch, warnings }) => kind === "planReady" && dispatch === plan.dispatch && warnings,
  );
  return isDoubtful && plan.verdict === "withinLimits" && plan.converged
    ? toned("warn", "Data doubtful")
    : planStatus(plan);
}

/** @param {Schemas["NetworkStatus"]} status */
function importNow({ latestReading: reading, readingsStale, network, timeZone }) {
  if (!reading || readingsStale) {
    return tile("Import now", "–", reading ? `No reading since ${timeIn(reading.time, timeZone)}` : "No reading yet");
  }

  const [kw, { planKw }] = [reading.networks[network]?.connectionKw, reading.setpoints[0]];
  const time = clockAt(reading.time, timeZone).time;
  if (typeof kw !== "number") {
    return tile("Import now", "–", `The reading of ${time} has no meter's value`);
  }

  const isDoubted = reading.doubted?.includes(`networks.${network}.connectionKw`);
  const offKw = Math.round(kw - planKw);
  const distance =
    reading.dispatch &&
    (offKw === 0 ? ", on the plan" : `, ${Math.abs(offKw)} kW ${offKw < 0 ? "below" : "above"} the plan`);
  return tile("Import now", `${number(kw, 0)} kW`, `Read at ${time}`, isDoubted ? ", and doubted" : distance);
}

/** @param {Schemas["DayRecord"]} record */
function steadiness({ doubtedSteps, fallbackSteps }) {
  const troubled = new Set([...doubtedSteps, ...fallbackSteps]).size;
  return tile(
    "Troubled steps",
    `${troubled}`,
    `${doubtedSteps.length} with a doubted reading, ${fallbackSteps.length} with a fallback`,
  );
}

/** @param {Day} day */
function nextDay(day) {
  const { tomorrow, routine, conditions, date, network, timeZone } = day.status;
  if (tomorrow) {
    return tile("Tomorrow", planWord(day, tomorrow), link(`today/${network}/${addDays(date, 1)}`, "It has a plan"));
  }

  const due = routine?.nextRunAt && clockAt(routine.nextRunAt, timeZone);
  if (due && due.date === date) {
    return tile("Tomorrow", toned("muted", "No plan yet"), `It is due at ${due.time}`);
  }

  const cause = !routine
    ? "There is no routine"
    : routine.enabled
      ? `It was due at ${routine.planAt}`
      : "The routine is paused";
  return tile("Tomorrow", toned(conditions.includes("planMissing") ? "bad" : "warn", "No plan"), cause);
}

/** @param {Day} day */
export function figures(day) {
  const { record, isToday } = day;
  const measured = record ? measuredSteps(record) : 0;
  const [soFar, money, plan] = [isToday ? " so far" : "", record?.money, record?.dispatch ? record : undefined];
  return [
    isToday ? importNow(day.status) : record && steadiness(record),
    plan
      ? tile(
          "Plan in force",
          planWord(day, plan),
          link(`dispatches/${plan.dispatch}`, "Its dispatch"),
          `, schedule version ${plan.scheduleVersion}`,
        )
      : tile("Plan in force", toned(isToday ? "warn" : "muted", "None")),
    plan &&
      tile(
        `Imbalance${soFar}`,
        measured > 0 ? `${number(plan.imbalanceKwh, 0)} kWh` : "–",
        ...(measured > 0 ? [adherence(plan), ", "] : []),
        `${measured} of ${plan.measuredKw.length} steps measured`,
      ),
    plan &&
      tile(
        `Revised${soFar}`,
        `${number(plan.revisedKwh, 0)} kWh`,
        counted(plan.revisions.length, "revision"),
        plan.plans.length > 1 && `, ${counted(plan.plans.length, "plan")}`,
      ),
    plan &&
      (money
        ? tile(
            `Money${soFar}`,
            `${number(money.cost, 0)} ${money.currency}`,
            `${money.provisional ? "Provisional. " : ""}${number(money.imbalance, 0)} ${money.currency} of it for imbalance`,
          )
        : tile(`Money${soFar}`, "–", "The plan has no prices")),
    isToday && nextDay(day),
  ];
}
