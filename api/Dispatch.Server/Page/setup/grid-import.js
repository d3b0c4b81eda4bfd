/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Values } from "../parts/forms.js" */
import { diagram } from "../diagram/diagram.js";
import { put, upload, withQuery } from "../parts/api.js";
import { action, confirmed, failure, fold, html, list, note, replace, row, stack } from "../parts/dom.js";
import { counted, ownZone, some } from "../parts/format.js";
import { checkbox, fields, fileDrop, ID, input, settings, valuesOf, zoneInput } from "../parts/forms.js";

/** What a file would become. @typedef {{ networks: Schemas["Network"][], warnings: string[], store: () => Promise<unknown> }} Draft */

const LARGEST_OWN_FILE = 64 << 20;

/** @param {string} fileName */
const idFrom = (fileName) =>
  fileName
    .replace(/(\.network)?\.[^.]*$/, "")
    .replace(/[^\w.-]+/g, "-")
    .replace(/^[^A-Za-z0-9]+/, "")
    .slice(0, 48) || "grid";

/** A network in the API's own JSON needs no import. @param {File} file @returns {Promise<Schemas["Network"] | undefined>} */
async function ownFormatIn(file) {
  const json = file.size <= LARGEST_OWN_FILE && (await new Response(file).json().catch(() => undefined));
  return json?.connection?.bus && Array.isArray(json.buses) ? json : undefined;
}

/** @param {Schemas["Network"]} own @param {Values} values @returns {Draft} */
function draftOfOwn(own, values) {
  const network = { ...own, id: values.given("id"), timeZone: values.text("timeZone") };
  return { networks: [network], warnings: [], store: () => put(`networks/${network.id}`, network) };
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
function preview(view, { networks, warnings, store }, stored) {
  const replaced = networks.flatMap(({ id }) => stored.find((other) => other.id === id)?.id ?? []);
  const storing = action(
    `Store ${networks.length > 1 ? `the ${networks.length} networks` : "the network"}`,
    async () => {
      if (
        replaced.length === 0 ||
        (await confirmed(
          `Replace ${some(replaced)}? The batteries, limits and matched profiles there are lost. History and plans stay.`,
          "Replace",
        ))
      ) {
        await store();
        view.done("The grid is stored.", `networks/${networks[0].id}/devices`);
      }
    },
    { class: "primary" },
  );
  return [
    row(storing, note("Nothing is stored yet.")),
    html("h3", {}, warnings.length > 0 ? counted(warnings.length, "warning") : "No warnings"),
    warnings.length > 0 && list("Warnings", warnings),
    ...networks.map((network, index) =>
      fold(`${network.id}: ${contentsOf(network)}`, index === 0, () => [diagram(network, {})]),
    ),
  ];
}

/**
 * Takes a grid file, and shows what it would become before it is stored.
 * @param {View} view @param {Schemas["NetworkSummary"][]} stored @param {Schemas["Network"]} [former] The one to replace.
 */
export function gridImport(view, stored, former) {
  const [options, outcome] = [stack(), html("div", { class: "stack" })];
  let reading = new AbortController();

  /** @param {File} file */
  async function take(file) {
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
      read,
    );

    async function read() {
      reading.abort();
      const signal = AbortSignal.any([view.signal, (reading = new AbortController()).signal]);
      replace(outcome, [html("p", { class: "muted", role: "status" }, "Reading…")]);
      try {
        const draft =
          chosen.reportValidity() &&
          (own ? draftOfOwn(own, valuesOf(chosen)) : await draftOfImport(file, valuesOf(chosen), signal));
        replace(outcome, draft ? preview(view, draft, stored) : []);
      } catch (error) {
        return signal.aborted || replace(outcome, [failure(error)]);
      }
    }

    replace(options, [chosen]);
    await read();
  }

  return stack(
    fileDrop(
      "Drop a grid file here, or choose one",
      "pandapower JSON, a MATPOWER case, CGMES as one ZIP, or a network in Dispatch's own JSON.",
      false,
      ([file]) => take(file),
    ),
    options,
    outcome,
  );
}
