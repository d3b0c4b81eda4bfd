/** @import { Schemas } from "../parts/api.js" */
/** @import { Option } from "../parts/forms.js" */
import { Problem } from "../parts/api.js";
import { some } from "../parts/format.js";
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

/**
 * What the server could read in two ways, if a parameter settles it.
 * @param {unknown} error
 * @returns {Question | undefined}
 */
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
  const { isClosed } = PARAMETERS[parameter];
  return {
    parameter,
    text: isClosed ? `${causes[0].replace(/; set .*/, "")}. Which is right?` : `${causes[0]}.`,
    offers,
    isClosed,
  };
}

/** What a file left open, though it could be read. @param {Schemas["HistoryImport"]} read @returns {Question[]} */
export function openQuestionsOf({ series, warnings }) {
  const unit = { parameter: "unit", text: "The file names no unit. Which is it?", ...PARAMETERS.unit };
  const stamps = {
    parameter: "stamps",
    text: "What does a time stamp mark? The start was taken.",
    ...PARAMETERS.stamps,
  };

  // A unit would hold for all series, so it is not asked for where some have their own.
  return [
    ...(series.every((one) => one.unit === "unknown") ? [unit] : []),
    ...(warnings.some((warning) => warning.includes('"stamps" settles')) ? [stamps] : []),
  ];
}

/**
 * Series of one name are one meter, so values of the same times would replace each other.
 * @param {string} fileName @param {Schemas["SeriesSummary"][]} series
 * @param {{ place: string, series: Schemas["SeriesSummary"][] }[]} others What is stored, and the files before it.
 * @returns {Question | undefined}
 */
export function clashOf(fileName, series, others) {
  /** @param {Schemas["SeriesSummary"]} one @param {Schemas["SeriesSummary"]} other */
  const overlap = (one, other) =>
    one.name === other.name &&
    Date.parse(one.firstStart) <= Date.parse(other.lastStart) &&
    Date.parse(other.firstStart) <= Date.parse(one.lastStart);
  const clashes = others.map(({ place, series: theirs }) => ({
    place,
    names: series.filter((one) => theirs.some((other) => overlap(one, other))).map(({ name }) => name),
  }));
  const [clash, stem] = [clashes.find(({ names }) => names.length > 0), fileName.replace(/\.[^.]*$/, "")];
  return (
    clash && {
      parameter: "series",
      text: `${fileName} would replace values of ${some(clash.names)} ${clash.place}. If it is another meter, give it another name.`,
      offers: series.length === 1 && stem !== series[0].name ? [[stem, `Name it ${stem}`]] : [],
    }
  );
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
