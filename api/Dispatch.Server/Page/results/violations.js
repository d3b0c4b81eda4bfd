/** @import { Schemas } from "../parts/api.js" */
import { withQuery } from "../parts/api.js";
import { card, html, link, note, row, table } from "../parts/dom.js";
import { number, wallClock } from "../parts/format.js";

/** @typedef {Schemas["Violation"]} Violation */

const LISTED = 200;

/**
 * By kind: its words, what a diagram calls its element, and what would help.
 * @type {Record<string, { name: string, digits: number, kinds: string[], remedy: (violation: Violation, exports:
 *   boolean) => string }>}
 */
export const KINDS = {
  loadingPercent: {
    name: "Loading, %",
    digits: 1,
    kinds: ["line", "transformer", "switch"],
    remedy: (_, exports) =>
      `${exports ? "A battery or a curtailable generator" : "A battery, with enough charge,"} on the far side of this branch, or another switching state.`,
  },
  voltagePu: {
    name: "Voltage, pu",
    digits: 3,
    kinds: ["bus"],
    remedy: ({ value, limit }) =>
      value > limit
        ? "A tap that lowers the voltage, or a battery or a curtailable generator near this bus."
        : "A tap that raises the voltage, or a battery near this bus.",
  },
  connectionKw: {
    name: "Import, kW",
    digits: 1,
    kinds: ["bus"],
    remedy: ({ value, limit }) =>
      value > limit
        ? `${number(value - limit, 0)} kW more discharge anywhere below the connection, with the charge for it, or a higher limit.`
        : `${number(limit - value, 0)} kW more charging or curtailment anywhere below the connection, or a higher limit.`,
  },
  powerFactor: {
    name: "Power factor",
    digits: 3,
    kinds: ["bus"],
    remedy: () => "A battery with kVA to spare, or a shunt. Near zero power, almost no reactive power is allowed.",
  },
  soc: {
    name: "State of charge",
    digits: 3,
    kinds: ["battery"],
    remedy: () => "A starting charge within its band, or a final one within reach. The grid is safe.",
  },
};

/** What a link to a diagram points at. @param {URLSearchParams} query */
export function targetOf(query) {
  const [id, kind] = [query.get("element"), query.get("kind") ?? ""];
  return id !== null && Object.hasOwn(KINDS, kind) ? { id, kinds: KINDS[kind].kinds } : undefined;
}

/**
 * One row for each element and kind. The server lists the worst first.
 * @param {string} id Of the dispatch.
 * @param {Schemas["DispatchResult"]} result @param {string} zone
 * @param {Schemas["Revision"]} [revision] To list its violations instead.
 */
export function violationsCard(id, result, zone, revision) {
  const { violations } = revision ?? result;
  const count = revision ? violations.length : result.violationCount;
  const groups = [
    ...Map.groupBy(violations, ({ network, element, kind }) => JSON.stringify([network, element, kind])).values(),
  ];
  const rows = groups.slice(0, LISTED).map((group) => {
    const [worst] = group;
    const { network, element, kind, scenario, step } = worst;
    const when = wallClock(Date.parse(result.start) / 1000 + step * result.stepMinutes * 60, zone);
    const importKw =
      result.networks.find((one) => one.network === network)?.scenarios[scenario]?.connectionKw[step] ?? 0;
    const { name, digits, remedy } = KINDS[kind];
    return [
      network,
      link(withQuery(`dispatches/${id}/networks/${network}`, { element, kind }), element),
      name,
      number(worst.value, digits),
      number(worst.limit, digits),
      row(`${when.time} ${when.zoneName}`),
      `${scenario}`,
      `${group.length}`,
      html("p", {}, remedy(worst, importKw < 0)),
    ];
  });
  return (
    count > 0 &&
    card(
      `Violations${revision ? ` in revision ${revision.number}` : ""}: ${count}`,
      table(
        "Violations",
        [
          "Network",
          "Element",
          "What",
          "#Worst value",
          "#Limit",
          "Worst at",
          "#In scenario",
          "#Steps in all scenarios",
          "What would help",
        ],
        rows,
      ),
      note(
        (groups.length > rows.length || count > violations.length) && "Only the worst are listed. ",
        "An element leads to its place in the diagram. Check its rating first: a wrong unit or a placeholder is a common cause.",
      ),
    )
  );
}
