/** @import { Schemas } from "../parts/api.js" */
import { html } from "../parts/dom.js";
import { counted, methodName, number, sum } from "../parts/format.js";

/** @param {Schemas["BacktestResult"]} result @param {string} method */
export const violationsOf = ({ totals }, method) =>
  sum(totals.filter((row) => row.method === method).map(({ controlled }) => controlled.violations));

/**
 * What a backtest found, in one sentence. Of several methods it names the best for the objective.
 * @param {Schemas["Backtest"]} job @param {Schemas["BacktestResult"]} result
 */
export function finding({ network, request }, result) {
  const rows = result.totals.filter((row) => row.network === network);
  /** @param {Schemas["BacktestRow"]} row */
  const score = ({ controlled }) =>
    (request.objective === "cost" ? controlled.cost : undefined) ?? controlled.imbalanceKwh;
  const best = rows.toSorted((one, other) => score(one) - score(other)).at(0);
  /** @param {string} tone @param {string} text */
  const sentence = (tone, text) =>
    html("section", { class: `card verdict is-${tone}` }, html("p", { class: "lead" }, text));
  if (!best) {
    return sentence("bad", "No day could be replayed, for the reasons below.");
  }

  const { controlled, method, failedDays } = best;
  const [before, violations] = [best.withoutBatteries ?? best.idle, violationsOf(result, method)];
  const days = counted(result.days.filter((row) => row.network === network && row.method === method).length, "day");
  const [helps, saving] = [
    controlled.imbalanceKwh <= before.imbalanceKwh,
    (before.cost ?? NaN) - (controlled.cost ?? NaN),
  ];
  const [from, to] = [before, controlled].map(({ imbalanceKwh }) => number(imbalanceKwh, 0));
  const clauses = [
    from === to
      ? `left the imbalance of ${network} at ${to} kWh`
      : `${helps ? "cut" : "raised"} the imbalance of ${network} from ${from} to ${to} kWh`,
    controlled.revisedKwh && `changed the plan by ${number(controlled.revisedKwh, 0)} kWh`,
    !Number.isNaN(saving) &&
      (saving < 0
        ? `cost ${number(-saving, 0)} ${result.currency} more`
        : `saved ${number(saving, 0)} ${result.currency}`),
    failedDays && `failed on ${counted(failedDays, "day")}`,
    violations > 0 ? `left ${counted(violations, "violation")} of limits` : "kept every limit",
  ].filter((clause) => typeof clause === "string");
  const actor = `the batteries${request.revisions ? " and revisions" : ""}${rows.length > 1 ? `, at their best under the method ${methodName(method)},` : ""}`;
  const paysOff = request.objective === "cost" ? saving >= 0 : helps;
  return sentence(
    violations > 0 || failedDays ? "bad" : paysOff ? "good" : "warn",
    `Over ${days} under ${result.control ?? "ideal"} control, ${actor} ${new Intl.ListFormat("en").format(clauses)}.`,
  );
}
