/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Values } from "../parts/forms.js" */
import { diagram } from "../diagram/diagram.js";
import { put, upload, withQuery } from "../parts/api.js";
import { action, confirmed, failure, fold, html, list, note, replace, row, stack } from "../parts/dom.js";
import { counted, ownZone, some } from "../parts/format.js";
import { checkbox, fields, fileDrop, ID, input, settings, valuesOf, zoneInput } from "../parts/forms.js";

/**
 * What a file would become.
 * @typedef {{ networks: Schemas["Network"][], warnings: string[], store: () => Promise<unknown> }} Draft
 */

const LARGEST_OWN_FILE = 64 << 20;

/** @param {string} fileName */
const idFrom = (fileName) =>
  fileName
    .replace(/(\.network)?\.[^.]*$/, "")
    .replace(/[^\w.-]+/g, "-")
    .replace(/^[^A-Za-z0-9]+/, "")
    .slice(0, 48) || "grid";

/**
 * A network in the API's own JSON needs no import.
 * @param {File} file
 * @returns {Promise<Schemas["Network"] | undefined>}
 */
async function ownFormatIn(file) {
  const json = file.size <= LARGEST_OWN_FILE && (await new Response(file).json().catch(() => undefined));
  return json?.connection?.bus && Array.isArray(json.buses) ? json : undefined;
}

/** @param {Schemas["Network"]} own @param {Values} values @returns {Draft} */
function draftOfOwn(own, values) {
  const network = { ...own, id: values.given("id"), timeZone: values.text("timeZone") };
  return {
    networks: [network],
    warnings: ["This format is checked only when it is stored."],
    store: () => put(`networks/${network.id}`, network),
  };
}

/** @param {File} file @param {Values} values @param {AbortSignal} signal @returns {Promise<Draft>} */
async function draftOfImport(file, values, signal) {
  const query = {
    id: values.given("id"),
    timeZone: values.text("timeZone"),
    split: values.ticked("split"),
    fixedStorage: values.ticked("fixedStorage"),
  };
  /** @type {Schemas["NetworkImport"]} */
  const { networks, warnings } = await upload(withQuery("network-imports", { ...query, dryRun: true }), file, signal);
  return {
    networks: networks.flatMap(({ preview }) => preview ?? []),
    warnings,
    store: () => upload(withQuery("network-imports", query), file),
  };
}

/** @param {Schemas["Network"]} network */
const contentsOf = ({ buses, loads = [], generators = [], batteries = [] }) =>
  [
    counted(buses.length, "bus", "buses"),
    counted(loads.length, "load"),
    counted(generators.length, "generator"),
    counted(batteries.length, "battery", "batteries"),
  ].join(", ");

/** @param {View} view @param {Draft} draft @param {Schemas["NetworkSummary"][]} stored */
async function storeDraft(view, { networks, store }, stored) {
  const replaced = stored.filter(({ id }) => networks.some((network) => network.id === id));
  const below = replaced.flatMap(({ downstream }) => downstream);
  const question = [
    `Replace ${some(replaced.map(({ id }) => id))}? All that the file does not have is lost: the name, batteries, limits, curtailment and matched profiles`,
    below.length > 0 ? `, and the links to ${some(below)}.` : ".",
    replaced.some(({ hasRoutine }) => hasRoutine) ? " The routine goes on at once with the new grid." : "",
    " History and plans stay.",
  ];
  if (replaced.length === 0 || (await confirmed(question.join(""), "Replace"))) {
    await store();
    view.done(`${counted(networks.length, "network")} stored.`, `networks/${networks[0].id}/devices`);
  }
}

/** @param {Draft} draft */
function preview({ networks, warnings }) {
  return [
    html("h3", {}, warnings.length > 0 ? counted(warnings.length, "warning") : "No warnings"),
    warnings.length > 0 && list("Warnings", warnings),
    ...networks.map((network, index) =>
      fold(`${network.id}: ${contentsOf(network)}`, index === 0, () => [diagram(network, {})]),
    ),
  ];
}

/**
 * Takes a grid file, and shows what it would become before it is stored.
 * @param {View} view @param {Schemas["NetworkSummary"][]} stored
 * @param {Schemas["Network"]} [former] The one to replace.
 */
export function gridImport(view, stored, former) {
  const [options, outcome] = [stack(), html("div", { class: "stack" })];
  let reading = new AbortController();
  /** @type {Promise<Draft | undefined> | undefined} */
  let latest;

  // A click that ends the typing in a field starts a new reading, which the button must outlast.
  const storing = row(
    action(
      "Store the grid",
      async () => {
        const draft = await latest;
        return draft && storeDraft(view, draft, stored);
      },
      { class: "primary" },
    ),
    note("Nothing is stored yet."),
  );
  storing.hidden = true;

  /** @param {File} file */
  async function take(file) {
    storing.hidden = true;
    const own = await ownFormatIn(file);
    const chosen = settings(
      [
        html("h3", {}, file.name),
        fields(
          input("Network id", "id", { ...ID, value: former?.id ?? view.me.networks?.[0] ?? idFrom(file.name) }),
          zoneInput("Time zone", {
            required: true,
            value: own?.timeZone ?? former?.timeZone ?? ownZone(),
            hint: "Of the grid's days and meters.",
          }),
        ),
        !own && checkbox("Split it at its LV transformers, so that each LV grid has a plan of its own", "split"),
        !own && checkbox("Keep its storages at the file's power, instead of planning them", "fixedStorage"),
      ],
      () => (latest = read()),
    );

    async function read() {
      reading.abort();
      const signal = AbortSignal.any([view.signal, (reading = new AbortController()).signal]);
      replace(outcome, [html("p", { class: "muted", role: "status" }, "Reading…")]);
      try {
        const draft =
          chosen.reportValidity() &&
          (own ? draftOfOwn(own, valuesOf(chosen)) : await draftOfImport(file, valuesOf(chosen), signal));
        replace(outcome, draft ? preview(draft) : []);
        storing.hidden = !draft;
        return draft || undefined;
      } catch (error) {
        if (!signal.aborted) {
          replace(outcome, [failure(error)]);
          storing.hidden = true;
        }

        return undefined;
      }
    }

    chosen.querySelectorAll(".check").forEach((box) => box.addEventListener("change", () => (storing.hidden = true)));
    replace(options, [chosen]);
    latest = read();
  }

  return stack(
    fileDrop(
      "Drop a grid file here, or choose one",
      "pandapower JSON, a MATPOWER case, CGMES as one ZIP, or a network in Dispatch's own JSON.",
      false,
      ([file]) => take(file),
    ),
    options,
    storing,
    outcome,
  );
}
