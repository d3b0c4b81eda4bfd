/** @import { Schemas } from "./api.js" */
import { html, note } from "./dom.js";
import { counted, number } from "./format.js";

/** Whether the plan can be used, and how well it is kept, in plain words. @param {Schemas["DispatchResult"]} result */
export function verdict(result) {
  const [top, within] = [result.networks[0], result.verdict === "withinLimits"];
  const where = result.networks.filter((network) => network.verdict !== "withinLimits").map(({ network }) => network).join(", ");
  const [tone, title] = !within ? ["bad", `✕ Limits are violated in ${where}`] : result.converged ? ["good", "✓ Every limit holds"] : ["warn", "! Not converged, though every limit holds"];
  const effort = result.admm ? counted(result.admm.iterations, "ADMM iteration") : counted(result.passes, "pass", "passes");
  return html("section", { class: "card verdict" },
    html("h2", { class: tone }, title),
    html("p", {}, `Across ${counted(top.scenarios.length, "scenario")}, the power at ${top.network}'s connection stays within `, html("strong", {}, `${number(top.maxAbsErrorKw, 2)} kW`), " of the plan.",
      top.nsadPercent !== null && ` The errors add up to ${top.nsadPercent < 0.005 ? "less than 0.01" : number(top.nsadPercent, 2)} % of the planned energy.`),
    !within && html("p", {}, "No schedule was found that keeps every limit. Look at the violations before you use this plan."),
    !result.converged && html("p", { class: "warn" }, `It stopped after ${effort} without converging, so this is not the best plan. ${result.warnings?.join(" ") ?? "Allow more, and start it again."}`),
    note(`${result.converged ? `Converged in ${effort}. ` : ""}All figures are from an AC power flow, which the model met within ${number(result.acGapKva, 3)} kVA. `
      + "They are optimistic, since each scenario knows its whole day; a backtest gives the honest ones."));
}
