/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Question } from "./file-options.js" */
/** @import { Setup } from "./readiness.js" */
import { session, upload, withQuery } from "../parts/api.js";
import {
  action,
  confirmed,
  failure,
  fold,
  html,
  list,
  messageOf,
  note,
  replace,
  row,
  stack,
  toned,
} from "../parts/dom.js";
import { counted, some, zoneOfNetwork } from "../parts/format.js";
import { fields, fileDrop, settings, valuesOf } from "../parts/forms.js";
import {
  clashOf,
  describeReading,
  openQuestionsOf,
  PARAMETER_NAMES,
  parameterFields,
  questionOf,
} from "./file-options.js";
import { seriesChart } from "./series-chart.js";
import { seriesTable } from "./series.js";

const OPEN_CHARTS = 3;

/**
 * A file, with what the user has said about it.
 * @typedef {{ file: File, answers: Record<string, string | undefined> }} Dropped
 */

/** Those not yet stored, while a change elsewhere in the step draws it anew. @type {Dropped[]} */
let waiting = [];
addEventListener("hashchange", () => (waiting = []));

/** @param {Schemas["HistoryImport"]} read @param {string} zone @param {AbortSignal} signal */
function preview({ reading, warnings, series, previews = [] }, zone, signal) {
  return [
    html("p", {}, describeReading(reading)),
    warnings.length > 0 &&
      stack(html("strong", {}, toned("warn", counted(warnings.length, "warning"))), list("Warnings", warnings)),
    seriesTable("Series in the file", series, zone),
    ...previews.map((one, index) =>
      fold(`Chart of ${one.series.name}`, index < OPEN_CHARTS, () => [
        seriesChart(one.series, one.findings, zone, signal),
      ]),
    ),
    previews.length < series.length &&
      note(`Only the first ${previews.length} series are drawn here. Each can be looked at once it is stored.`),
  ];
}

/**
 * A file that is read, and read again whenever the user says more about it.
 * @param {View} view @param {Setup} setup @param {Dropped} dropped
 * @param {{ leaveOut: () => void, others: () => Parameters<typeof clashOf>[2] }} batch
 */
function pendingFile(view, { id, network }, { file, answers }, { leaveOut, others }) {
  const options = settings([fields(...parameterFields())], () => read());
  const [outcome, more] = [
    html("div", { class: "stack", tabindex: -1 }),
    html("details", {}, html("summary", {}, "Read it another way"), options),
  ];
  /** @param {string} name */
  const controlOf = (name) => /** @type {HTMLInputElement} */ (options.elements.namedItem(name));
  PARAMETER_NAMES.forEach((name) => (controlOf(name).value = answers[name] ?? ""));
  let reading = new AbortController();
  /** @type {Schemas["SeriesSummary"][] | undefined} */
  let series;
  const clash = () => clashOf(file.name, series ?? [], others());

  /** @param {Question} question @returns {HTMLElement} */
  function ask({ parameter, text, offers, isClosed }) {
    const control = controlOf(parameter);
    const choices = offers.map(([value, words]) =>
      action(words, () => {
        control.value = value;
        outcome.focus();
        return read();
      }),
    );
    const other =
      !isClosed &&
      action("Something else", () => {
        more.open = true;
        control.focus();
      });
    return html(
      "div",
      { class: "card verdict is-warn", role: "group", "aria-label": "A question" },
      html("p", { role: "alert" }, text),
      row(...choices, other),
    );
  }

  async function read() {
    reading.abort();
    const signal = AbortSignal.any([view.signal, (reading = new AbortController()).signal]);
    series = undefined;
    answers = Object.fromEntries(PARAMETER_NAMES.map((name) => [name, valuesOf(options).text(name)]));
    replace(outcome, [html("p", { class: "muted", role: "status" }, "Reading…")]);
    try {
      /** @type {Schemas["HistoryImport"]} */
      const found = await upload(
        withQuery(`networks/${id}/history`, { ...answers, dryRun: true, preview: true }),
        file,
        signal,
      );
      series = found.series;
      const questions = [clash(), ...openQuestionsOf(found)];
      replace(outcome, [
        ...questions.map((question) => question && ask(question)),
        ...preview(found, zoneOfNetwork(network), signal),
      ]);
    } catch (error) {
      const question = questionOf(error);
      return signal.aborted || replace(outcome, [question ? ask(question) : failure(error)]);
    }
  }

  const dropping = action(
    "Leave out",
    () => {
      reading.abort();
      leaveOut();
    },
    { "aria-label": `Leave out ${file.name}` },
  );
  return {
    name: file.name,
    dropped: () => ({ file, answers }),
    clash,
    element: html("div", { class: "card" }, row(html("h3", {}, file.name), dropping), outcome, more),
    read,
    series: () => series,
    store: () => upload(withQuery(`networks/${id}/history`, answers), file),
  };
}

/**
 * Takes meter and price files, and shows how each was read before any is stored.
 * @param {View} view @param {Setup} setup
 */
export function historyImport(view, setup) {
  /** @type {Set<ReturnType<typeof pendingFile>>} */
  const pending = new Set();
  const cards = stack();
  const storing = row(
    action("Store the measurements", storeAll, { class: "primary" }),
    note("Nothing below is stored yet."),
  );

  /** @param {ReturnType<typeof pendingFile>} file */
  function forget(file) {
    pending.delete(file);
    file.element.remove();
    drop.querySelector("input")?.focus();
    storing.hidden = pending.size === 0;
  }

  /** @param {ReturnType<typeof pendingFile>} file @returns {Parameters<typeof clashOf>[2]} */
  function before(file) {
    const earlier = [...pending].slice(0, [...pending].indexOf(file));
    return [
      ...earlier.map((one) => ({ place: `from ${one.name}`, series: one.series() ?? [] })),
      { place: "that are stored", series: setup.tree[0].series },
    ];
  }

  async function storeAll() {
    const [files, unread] = [[...pending], [...pending].find((file) => !file.series())];
    if (unread) {
      throw new Error(`${unread.name} has not been read yet. Answer its question, or leave it out.`);
    }

    const unitless = files
      .flatMap((file) => file.series() ?? [])
      .filter(({ unit }) => unit === "unknown")
      .map(({ name }) => name);
    const doubts = [
      ...files.flatMap((file) => file.clash()?.text ?? []).slice(0, 3),
      ...(unitless.length > 0 ? [`Without a unit, ${some(unitless)} cannot be planned with.`] : []),
    ];
    if (doubts.length > 0 && !(await confirmed(doubts.join(" "), "Store anyway"))) {
      return;
    }

    for (const [index, file] of files.entries()) {
      await file
        .store()
        .catch((error) =>
          Promise.reject(
            new Error(
              `${file.name} is not stored${index > 0 ? ", though those before it are" : ""}. ${messageOf(error)}`,
            ),
          ),
        );
    }

    pending.clear();
    view.done(`${counted(files.length, "file")} stored.`);
  }

  /** One at a time, since each may take much of the server's memory. @param {Dropped[]} files */
  async function take(files) {
    const added = files.map((chosen) => {
      /** @type {ReturnType<typeof pendingFile>} */
      const file = pendingFile(view, setup, chosen, { leaveOut: () => forget(file), others: () => before(file) });
      pending.add(file);
      cards.append(file.element);
      return file;
    });
    storing.hidden = pending.size === 0;
    for (const file of added) {
      await (pending.has(file) && file.read());
    }
  }

  const drop = fileDrop(
    "Drop meter and price files here, or choose them",
    "Tables, workbooks, NEM12 or ENTSO-E's prices, as they were exported, packed or not.",
    true,
    (files) => take(files.map((file) => ({ file, answers: {} }))),
  );
  const address = location.hash;
  view.signal.addEventListener(
    "abort",
    () => (waiting = location.hash === address && session.key() ? [...pending].map((file) => file.dropped()) : []),
  );
  void take(waiting);
  return stack(drop, storing, cards);
}
