/** @import { Schemas } from "../parts/api.js" */
/** @import { Option } from "../parts/forms.js" */
import { Problem } from "../parts/api.js";
import { choice, input, suggesting, zoneInput } from "../parts/forms.js";

/**
 * The parameters of an upload. A closed one has no other values than those offered.
 * @type {Record<string, { label: string, offers: [string, string][], isClosed?: boolean }>}
 */
const PARAMETERS = {
  unit: { label: "Unit", offers: ["kW", "MW", "W", "kWh", "MWh", "EUR/MWh"].map((unit) => [unit, unit]) },
  stamps: {
    label: "A time stamp marks",
    isClosed: true,
    offers: [
      ["start", "The interval's start"],
      ["end", "The interval's end"],
    ],
  },
  dateOrder: {
    label: "Order of dates",
    isClosed: true,
    offers: [
      ["dmy", "Day first"],
      ["mdy", "Month first"],
      ["ymd", "Year first"],
    ],
  },
  decimalMark: {
    label: "Decimal mark",
    isClosed: true,
    offers: [
      ["comma", "Decimal comma: 1,5"],
      ["point", "Decimal point: 1.5"],
    ],
  },
  readings: {
    label: "Each value is",
    isClosed: true,
    offers: [
      ["interval", "That of its interval"],
      ["total", "A running total"],
      ["onChange", "Held until the next"],
    ],
  },
  timeZone: { label: "Time zone of the stamps", offers: [["UTC", "UTC"]] },
  stepMinutes: {
    label: "Minutes per step",
    offers: [1, 5, 10, 15, 30, 60].map((minutes) => [`${minutes}`, `${minutes} minutes`]),
  },
  encoding: {
    label: "Encoding",
    offers: [
      ["windows-1250", "Central European"],
      ["windows-1251", "Cyrillic"],
      ["850", "DOS"],
      ["shift_jis", "Japanese"],
    ],
  },
  column: { label: "Only this column", offers: [] },
  series: { label: "Store it under the name", offers: [] },
  sheet: { label: "Only this sheet, or file of a ZIP", offers: [] },
};

export const PARAMETER_NAMES = Object.keys(PARAMETERS);

/** Empty fields leave the choice to the server. */
export const parameterFields = () =>
  Object.entries(PARAMETERS).map(([name, { label, offers, isClosed }]) =>
    name === "timeZone"
      ? zoneInput(label)
      : isClosed
        ? choice(label, name, /** @type {Option[]} */ ([["", "As the file shows"], ...offers]))
        : offers.length > 0
          ? suggesting(label, name, offers)
          : input(label, name),
  );

/** @typedef {{ parameter: string, text: string, offers: [string, string][], isClosed?: boolean }} Question */

/** What the server could read in two ways, if a parameter settles it. @param {unknown} error @returns {Question | undefined} */
export function questionOf(error) {
  const [parameter, causes] =
    (error instanceof Problem && error.code === "ambiguousFile" && Object.entries(error.errors)[0]) || [];
  if (!parameter || !causes || !Object.hasOwn(PARAMETERS, parameter)) {
    return undefined;
  }

  // Columns and files are named only in the message, in quotes.
  const quoted = [...causes[0].matchAll(/"([^"]*)"/g)].map(([, name]) => name);
  const names = { column: quoted.slice(1), sheet: quoted.slice(0, 2) }[parameter]?.filter(
    (name) => !name.endsWith("..."),
  );
  const offers =
    names?.map((name) => /** @type {[string, string]} */ ([name, name])) ??
    PARAMETERS[parameter].offers.filter(([value]) => value !== "ymd");
  return {
    parameter,
    text: `${causes[0].replace(/; set \w+ to .*/, "")}. Which is right?`,
    offers,
    isClosed: PARAMETERS[parameter].isClosed,
  };
}

/**
 * Series without a unit can be stored, but not used. The answer would hold for all, so it is not asked where some have one.
 * @param {Schemas["HistoryImport"]} read @returns {Question | undefined}
 */
export function unitQuestionOf({ series }) {
  const question = { parameter: "unit", text: "The file names no unit. Which is it?", offers: PARAMETERS.unit.offers };
  return series.every(({ unit }) => unit === "unknown") ? question : undefined;
}

/** @type {Record<string, string>} */
const WORDS = {
  columnPerSeries: "a column per series",
  rowPerReading: "a row per reading",
  rowPerDay: "a row per day",
  nem12: "NEM12",
  entsoe: "an ENTSO-E document",
  json: "JSON",
  workbook: "a workbook",
  dmy: "day first",
  mdy: "month first",
  ymd: "year first",
  "\t": "tab",
  " ": "space",
  ",": "comma",
  ";": "semicolon",
  ".": "point",
};

/** How a file was read, in a sentence. @param {Schemas["FileReading"]} reading */
export function describeReading({
  format,
  packing,
  encoding,
  separator,
  decimalMark,
  layout,
  time,
  timeZone,
  stamps,
  dateOrder,
}) {
  /** @param {string} value */
  const word = (value) => WORDS[value] ?? value;
  const parts = [
    `Read as ${word(format)}${encoding ? ` in ${encoding}` : ""}`,
    packing && `packed as ${packing}`,
    separator && `separated by ${word(separator)}`,
    decimalMark && `with a decimal ${word(decimalMark)}`,
    layout && word(layout),
    time && `times from ${time}`,
    dateOrder && word(dateOrder),
    timeZone && `in ${timeZone}`,
    stamps && `each marking its interval's ${stamps}`,
  ];
  return `${parts.filter(Boolean).join(", ")}.`;
}
