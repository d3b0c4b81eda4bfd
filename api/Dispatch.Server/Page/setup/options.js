/** @import { Schemas } from "../parts/api.js" */
/** @import { Option, Values } from "../parts/forms.js" */
/** @import { Setup } from "./readiness.js" */
import { choice, fields, input, numberInput, optional, suggesting } from "../parts/forms.js";
import { holdsIrradiance, holdsPrices } from "./readiness.js";

/** @typedef {Schemas["ScenarioOptions"]} Options */

const PRICES = /** @type {const} */ ([
  ["energy", "Price of energy", "dayAhead", "A series, or a number per MWh."],
  ["short", "Import above the plan", "imbalanceShort", "A series of imbalance prices, or a surcharge per MWh."],
  ["long", "Import below the plan", "imbalanceLong", "The same."],
]);

/** @type {Option[]} */
const OBJECTIVES = [
  ["tracking", "Keep the plan exactly"],
  ["imbalance", "Least imbalance"],
  ["cost", "Least cost"],
];

/** @type {Option[]} */
const METHODS = [
  ["centralized", "Centralized"],
  ["admm", "ADMM"],
  ["uncoordinated", "Uncoordinated"],
];

/**
 * The options last used for each network, so that its routine starts from those of its trial plan.
 * @type {Map<string, Options>}
 */
const lastUsed = new Map();

/** @param {string} [value] */
export const objectiveChoice = (value) => choice("Objective", "objective", OBJECTIVES, { value });

/** Another owner's grid can be planned only by ADMM. @param {Setup} [setup] @param {string} [value] */
export function methodChoice(setup, value) {
  const isShared = setup?.tree.some(({ network }) => network.downstream?.some(({ participant }) => participant));
  return choice("Method", "method", METHODS, { value: value ?? (isShared ? "admm" : "centralized") });
}

/** @param {Schemas["RevisionOptions"] | undefined} revisions */
export const revisionFields = (revisions) =>
  optional(
    "Revise the plan during the day",
    "revises",
    Boolean(revisions),
    numberInput("Notice, minutes", "leadMinutes", {
      step: 1,
      min: 0,
      value: revisions?.leadMinutes ?? 60,
      hint: "How early a change must be announced.",
    }),
    numberInput("Window, minutes", "windowMinutes", {
      step: 1,
      min: 1,
      value: revisions?.windowMinutes ?? 60,
      hint: "How much of the plan each one changes.",
    }),
  );

/** @param {Values} values */
export const revisionsOf = (values) =>
  values.ticked("revises")
    ? { leadMinutes: values.number("leadMinutes"), windowMinutes: values.number("windowMinutes") }
    : undefined;

/** @param {Setup} setup @param {Schemas["PriceOptions"] | undefined} prices */
function priceFields({ tree }, prices) {
  const names = tree[0].series.filter(holdsPrices).map(({ name }) => name);
  return optional(
    "Use prices, for a bill and for the least cost",
    "priced",
    Boolean(prices),
    ...PRICES.map(([part, label, usual, hint]) => {
      const likely =
        names.find((name) => name === usual) ?? (part === "energy" && names.length === 1 ? names[0] : undefined);
      return suggesting(label, part, names, {
        required: true,
        hint,
        value: prices?.[`${part}Series`] ?? prices?.[`${part}PerMwh`] ?? likely,
      });
    }),
    numberInput("Peak charge per kW", "peakPerKw", { min: 0, value: prices?.peakPerKw }),
    numberInput("Month's peak so far, kW", "peakSoFarKw", { min: 0, value: prices?.peakSoFarKw }),
    input("Currency", "currency", { value: prices?.currency, hint: "Empty for that of the series, or EUR." }),
  );
}

/** @param {Setup} setup @param {Values} values @returns {Schemas["PriceOptions"]} */
function pricesOf({ tree }, values) {
  const parts = PRICES.map(([part]) => {
    const text = values.given(part);
    const isNumber =
      /^-?\d+([.,]\d{1,2}|\.\d+)?$/.test(text.trim()) && !tree[0].series.some(({ name }) => name === text);
    return isNumber ? [`${part}PerMwh`, Number(text.replace(",", "."))] : [`${part}Series`, text];
  });
  return {
    ...Object.fromEntries(parts),
    peakPerKw: values.number("peakPerKw"),
    peakSoFarKw: values.number("peakSoFarKw"),
    currency: values.text("currency"),
  };
}

/**
 * The fields for making scenarios, and how to read them. Options without a field stay as they are.
 * @param {Setup} setup @param {Options} [stored]
 */
export function scenarioOptions(setup, stored) {
  const series = setup.tree.flatMap((member) => member.series);
  const known = stored ?? lastUsed.get(setup.id) ?? { weather: { ghi: series.find(holdsIrradiance)?.name } };
  const others = series.filter((one) => one.unit !== "kW" && !holdsPrices(one)).map(({ name }) => name);
  /** @param {string} label @param {"ghi" | "temperature" | "wind"} name */
  function weatherChoice(label, name) {
    const names = [...new Set(others.concat(known.weather?.[name] ?? []))];
    return (
      names.length > 0 &&
      choice(label, name, [["", "None"], ...names], { value: known.weather?.[name], hint: "It must hold a forecast." })
    );
  }

  return {
    content: [
      fields(
        numberInput("Number of scenarios", "count", { step: 1, min: 1, value: known.count ?? 7 }),
        suggesting("Minutes per step", "stepMinutes", ["5", "15", "30", "60"], {
          type: "number",
          min: 1,
          value: known.stepMinutes ?? 15,
        }),
        input("Holidays of", "country", { value: known.country, hint: "A country or region, such as AT or CH-ZH." }),
        weatherChoice("Irradiance", "ghi"),
        weatherChoice("Temperature", "temperature"),
        weatherChoice("Wind", "wind"),
      ),
      priceFields(setup, known.prices),
    ],
    /** @param {Values} values @param {string} objective @returns {Options} */
    read(values, objective) {
      if (objective === "cost" && !values.ticked("priced")) {
        throw new Error("The least cost needs prices. Tick “Use prices” above.");
      }

      const weather = { ghi: values.text("ghi"), temperature: values.text("temperature"), wind: values.text("wind") };
      const options = {
        ...known,
        count: values.number("count"),
        stepMinutes: values.number("stepMinutes"),
        country: values.text("country"),
        weather: Object.values(weather).some(Boolean) ? weather : undefined,
        prices: values.ticked("priced") ? pricesOf(setup, values) : undefined,
      };
      lastUsed.set(setup.id, options);
      return options;
    },
  };
}
