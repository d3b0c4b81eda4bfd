/** @import { Child } from "../parts/dom.js" */
/** @import { Day } from "./feed.js" */
import { Problem, withQuery } from "../parts/api.js";
import { html, link, messageOf } from "../parts/dom.js";
import { number, timeIn } from "../parts/format.js";
import { KINDS } from "../results/violations.js";

/** @typedef {{ title: string, text: Child[], lesser?: boolean }} Alarm */

/** The lasting conditions that the server's status says nothing else of. @type {Record<string, Alarm>} */
const CONDITIONS = {
  limitsViolated: {
    title: "Limits are violated",
    text: ["Setpoints or a revision cannot keep every limit of the grid. Have another remedy ready."],
  },
  fallback: { title: "No plan is being kept", text: ["Readings get safe setpoints instead."] },
  planMissing: { title: "A plan is overdue", text: ["The events say for which day, and why."], lesser: true },
  planFailed: { title: "Revisions fail", text: ["The events say why."], lesser: true },
  readingsDoubted: {
    title: "Readings are doubted",
    text: ["A meter may be broken. Its values are not used."],
    lesser: true,
  },
  participantLost: {
    title: "Another owner is out of reach",
    text: ["The day goes on without their help."],
    lesser: true,
  },
};

/** @param {Day} day @returns {Alarm[]} */
function ofReadings({ status }) {
  const { latestReading, readingsStale, routine, today, network, timeZone } = status;
  if (!readingsStale || !(today || routine?.enabled)) {
    return [];
  }

  return latestReading
    ? [
        {
          title: "Readings have stopped",
          text: [
            `The last one is of ${timeIn(latestReading.time, timeZone)}. Until the next, nothing keeps the plan or watches the grid's limits.`,
          ],
        },
      ]
    : [
        {
          title: "No reading has come yet",
          text: [
            "Without readings there are no setpoints. ",
            link(`networks/${network}/routine`, "Point SCADA at this server"),
            ".",
          ],
          lesser: !status.conditions.includes("readingsStale"),
        },
      ];
}

/** The worst of the latest reading, with what would help. @param {Day} day @returns {Alarm | undefined} */
function ofViolation({ status: { latestReading: reading, readingsStale } }) {
  const worst = readingsStale ? undefined : reading?.violations?.find(({ kind }) => kind !== "soc");
  if (!reading || !worst) {
    return undefined;
  }

  const { network, element, kind, value, limit } = worst;
  const { name, digits, remedy } = KINDS[kind];
  const exports = (reading.setpoints.find((one) => one.network === network)?.expectedConnectionKw ?? 0) < 0;
  return {
    title: CONDITIONS.limitsViolated.title,
    text: [
      `${name} at `,
      link(withQuery(`networks/${network}`, { element, kind }), `${element} in ${network}`),
      `: ${number(value, digits)} against a limit of ${number(limit, digits)}. What would help: ${remedy(worst, exports)}`,
    ],
  };
}

/** @param {Alarm} alarm */
export const alarm = ({ title, text, lesser }) =>
  html("div", { class: lesser ? "alarm lesser" : "alarm" }, html("strong", {}, title), ...text);

/** The gravest first. @param {Day} day @param {unknown} trouble Why it could not be read anew. @returns {Alarm[]} */
export function alarmsOf(day, trouble) {
  const { status } = day;
  if (trouble) {
    const isRefused = trouble instanceof Problem && trouble.status >= 400 && trouble.status < 500;
    const since = `All below is as of ${timeIn(status.time, status.timeZone)}. The page keeps trying.`;
    return [
      isRefused
        ? { title: "This view has stopped", text: [`${messageOf(trouble)} ${since}`] }
        : { title: "The server is lost", text: [since] },
    ];
  }

  const lasting = status.conditions.flatMap(
    (kind) => (kind === "limitsViolated" ? ofViolation(day) : undefined) ?? CONDITIONS[kind] ?? [],
  );
  return day.isToday
    ? [...ofReadings(day), ...lasting].sort((one, other) => Number(one.lesser ?? false) - Number(other.lesser ?? false))
    : [];
}
