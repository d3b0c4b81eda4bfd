/** @import { Schemas } from "../parts/api.js" */
/** @import { Day } from "./feed.js" */
import { get } from "../parts/api.js";
import { failure, messageOf, note, patch, stack, table } from "../parts/dom.js";
import { number, sum } from "../parts/format.js";

// Reading it makes the server ask the other owners.
const INTERVAL_MS = 60_000;
const PARTS = /** @type {const} */ (["askedMoreKwh", "givenMoreKwh", "askedLessKwh", "givenLessKwh"]);

/** @param {Schemas["HelpAccount"][]} accounts Of the day's dispatches. */
function account(accounts) {
  const rows = [
    ...Map.groupBy(
      accounts.flatMap(({ totals }) => totals),
      ({ participant }) => participant,
    ),
  ].map(([participant, totals]) => [
    participant,
    ...PARTS.map((part) =>
      number(
        totals.every((total) => typeof total[part] !== "number") ? null : sum(totals.map((total) => total[part] ?? 0)),
        1,
      ),
    ),
  ]);
  return [
    rows.length > 0
      ? table(
          "Help by owner",
          ["Owner", "#More import asked, kWh", "#Given, kWh", "#Less import asked, kWh", "#Given, kWh"],
          rows,
        )
      : note("No other owner helps on this day."),
    ...accounts.flatMap(({ warnings }) => warnings).map((warning) => note(warning)),
  ];
}

/**
 * What other owners were asked for, and gave. It loads by itself, since their servers may be slow.
 * @param {AbortSignal} signal
 */
export function helpAccount(signal) {
  const element = stack(note("Loading…"));
  let last = { dispatches: /** @type {string | undefined} */ (undefined), at: 0 };
  return {
    element,
    /** @param {Day} day */
    async draw({ record }) {
      const ids = [...new Set(record?.plans.map(({ dispatch }) => dispatch))];
      if (last.dispatches !== ids.join() || performance.now() - last.at > INTERVAL_MS) {
        last = { dispatches: ids.join(), at: performance.now() };
        const accounts = Promise.all(
          ids.map((id) => /** @type {Promise<Schemas["HelpAccount"]>} */ (get(`dispatches/${id}/help`, signal))),
        );
        patch(element, await accounts.then(account, (error) => [failure(`Help cannot be shown. ${messageOf(error)}`)]));
      }
    },
  };
}
