/** @import { Schemas } from "../parts/api.js" */
/** @import { Tone } from "../parts/dom.js" */
/** @import { Day } from "./feed.js" */
import { html, link, note, table, toned } from "../parts/dom.js";
import { clockAt, timeIn } from "../parts/format.js";

/** @type {Record<string, { name: string, tone: Tone }>} */
export const EVENT_KINDS = {
  planReady: { name: "Plan ready", tone: "good" },
  planRevised: { name: "Plan revised", tone: "muted" },
  planFailed: { name: "Plan failed", tone: "bad" },
  planMissing: { name: "Plan missing", tone: "bad" },
  limitsViolated: { name: "Limits violated", tone: "bad" },
  readingsStale: { name: "Readings stale", tone: "bad" },
  readingsDoubted: { name: "Readings doubted", tone: "warn" },
  fallback: { name: "Fallback", tone: "bad" },
  participantLost: { name: "Participant lost", tone: "warn" },
};

/** @param {Schemas["GridEvent"]} event */
function kindOf({ kind, state, verdict, converged, warnings }) {
  const { name, tone } = EVENT_KINDS[kind] ?? { name: kind, tone: "muted" };
  const isFlawed = tone !== "bad" && (verdict === "limitsViolated" || converged === false || warnings);
  return state === "ended" ? toned("good", `${name}: ended`) : toned(isFlawed ? "warn" : tone, name);
}

/** The newest first. @param {Day} day */
export function eventList({ events, date, status: { timeZone } }) {
  const newest = events.toReversed();
  const rows = newest.map((event) => [
    clockAt(event.time, timeZone).date === date ? clockAt(event.time, timeZone).time : timeIn(event.time, timeZone),
    html("span", { class: "row" }, kindOf(event)),
    html(
      "p",
      {},
      [event.message, ...(event.warnings ?? [])].join(" "),
      " ",
      event.dispatch && link(`dispatches/${event.dispatch}`, "Open"),
    ),
  ]);
  return [
    rows.length > 0
      ? table(
          "Events",
          ["Time", "Kind", "What happened"],
          rows,
          newest.map(({ id }) => `event-${id}`),
        )
      : note("Nothing has happened."),
  ];
}
