/** @import { Schemas } from "../parts/api.js" */
/** @import { Child, Tone } from "../parts/dom.js" */
import { html, list, note, stack, toned } from "../parts/dom.js";
import { counted, number, some } from "../parts/format.js";

/** @typedef {Schemas["DispatchResult"]} Result */
/** @typedef {{ tone: Tone, word: string, reasons: Child[] }} Judgement */

// A plan counts as kept within 1 % of its peak, but always within 1 kW and never beyond 10.
export const KEPT = { share: 0.01, leastKw: 1, mostKw: 10 },
  LOOSE_FACTOR = 10;

/** @type {Tone[]} */
const GRAVEST_FIRST = ["bad", "warn", "good"];

/** @param {Child[]} text */
const says = (...text) => html("p", {}, ...text);

/** @param {Result} result @returns {Judgement} */
function ofLimits({ verdict, networks, violationCount }) {
  const where = some(networks.filter((network) => network.verdict !== "withinLimits").map(({ network }) => network));
  return verdict === "withinLimits"
    ? { tone: "good", word: "Limits hold", reasons: [says("In every scenario and step, by an AC power flow.")] }
    : {
        tone: "bad",
        word: "Limits violated",
        reasons: [
          says(
            `No schedule was found that keeps every limit in ${where}. `,
            violationCount > 0 && "Look at the violations before you use this plan.",
          ),
        ],
      };
}

/** @param {Result} result @returns {Judgement} */
function ofTracking({ networks: [top], objective }) {
  const toleranceKw = Math.min(Math.max(KEPT.share * Math.max(...top.planKw.map(Math.abs)), KEPT.leastKw), KEPT.mostKw);
  const reasons = [
    says(
      `Across ${counted(top.scenarios.length, "scenario")}, ${top.network} is up to `,
      html("strong", {}, `${number(top.maxAbsErrorKw, 2)} kW`),
      " off its plan.",
      top.nsadPercent !== null &&
        ` The errors add up to ${top.nsadPercent < 0.005 ? "less than 0.01" : number(top.nsadPercent, 2)} % of the planned energy.`,
      objective === "cost" &&
        top.maxAbsErrorKw > toleranceKw &&
        " The least cost accepts imbalance where that is cheaper.",
    ),
  ];
  return top.maxAbsErrorKw <= toleranceKw
    ? { tone: "good", word: "Plan kept", reasons }
    : top.maxAbsErrorKw <= LOOSE_FACTOR * toleranceKw
      ? { tone: "warn", word: "Plan kept loosely", reasons }
      : { tone: "bad", word: "Plan missed", reasons };
}

/** @param {Result} result @returns {Judgement} */
function ofData({ scenarioWarnings }) {
  if (!scenarioWarnings) {
    return {
      tone: "muted",
      word: "Data unchecked",
      reasons: [says("It has no record of the history behind its scenarios, as when they were given ready-made.")],
    };
  }

  return scenarioWarnings.length === 0
    ? { tone: "good", word: "Data sound", reasons: [says("Its scenarios were made from history without a warning.")] }
    : { tone: "warn", word: "Data doubtful", reasons: [list("Warnings of the scenarios", scenarioWarnings)] };
}

/**
 * Whether the limits hold, how well the plan is kept, and what it rests on. Its edge has the colour of the worst.
 * @param {Result} result
 */
export function verdict(result) {
  const words = [ofLimits(result), ofTracking(result), ofData(result)];
  const tones = [...words.map(({ tone }) => tone), result.converged ? "good" : "warn"];
  const effort = result.admm
    ? counted(result.admm.iterations, "ADMM iteration")
    : counted(result.passes, "pass", "passes");
  return html(
    "section",
    { class: `card verdict is-${GRAVEST_FIRST.find((tone) => tones.includes(tone))}` },
    html(
      "div",
      { class: "words" },
      ...words.map(({ tone, word, reasons }) => stack(html("h2", {}, toned(tone, word)), ...reasons)),
    ),
    !result.converged &&
      says(
        toned(
          "warn",
          `It stopped after ${effort} without converging, so this is not the best plan. ${result.warnings ? "" : "Allow more, and start it again."}`,
        ),
      ),
    ...(result.warnings ?? []).map((warning) => says(toned("warn", warning))),
    note(
      result.converged && `Converged in ${effort}. `,
      `The model met the AC power flow within ${number(result.acGapKva, 3)} kVA. `,
      "The errors are optimistic, since each scenario knows its whole day; a backtest gives the honest ones.",
    ),
  );
}
