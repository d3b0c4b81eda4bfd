/** @import { Schemas } from "../parts/api.js" */
import { chart } from "../parts/charts.js";
import { card, html, note, table } from "../parts/dom.js";
import { number } from "../parts/format.js";
import { axisOf } from "./network-charts.js";

/** @param {string} currency */
export const billHeads = (currency) =>
  ["Energy", "Imbalance", "Wear", "Curtailment", "Peak", "In all"].map((part) => `#${part}, ${currency}`);

/** @param {Schemas["Bill"]} bill @param {number} total */
export const billCells = (bill, total) =>
  [bill.energy, bill.imbalance, bill.wear, bill.curtailment, bill.peak, total].map((part) => number(part, 2));

/**
 * The bill beside that of idle batteries, and the prices that it comes from.
 * @param {Schemas["DispatchResult"]} result @param {AbortSignal} signal
 */
export function moneyCard(result, signal) {
  const { money, prices } = result;
  if (!money || !prices) {
    return null;
  }

  /** @param {number} sum */
  const amount = (sum) => `${number(sum, 2)} ${money.currency}`;
  const saving = money.idleCost - money.expectedCost;
  return card(
    "Money",
    html(
      "p",
      {},
      "The expected bill is ",
      html("strong", {}, amount(money.expectedCost)),
      `, which is ${amount(Math.abs(saving))} ${saving < 0 ? "more" : "less"} than with idle batteries.`,
    ),
    table("The expected bill by part", billHeads(money.currency), [billCells(money, money.expectedCost)]),
    result.objective !== "cost" && note("This dispatch did not minimise the bill. The objective cost does."),
    result.networks.some((network) => network.remote) &&
      note("Wear and curtailment in other operators' networks are not included."),
    html(
      "div",
      { class: "pair" },
      chart(
        `Prices, ${money.currency} per MWh`,
        axisOf(result, result.networks[0]),
        [
          { label: "Energy", values: prices.energyPerMwh, look: "main" },
          { label: "Surcharge above the plan", values: prices.shortPerMwh, look: "second" },
          { label: "Surcharge below it", values: prices.longPerMwh, look: "third" },
        ],
        { signal, digits: 2 },
      ),
    ),
  );
}
