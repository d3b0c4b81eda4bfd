/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Child } from "../parts/dom.js" */
import { get, getAll, withQuery } from "../parts/api.js";
import { link } from "../parts/dom.js";
import { addDays, clockAt, counted, some, zoneOfNetwork } from "../parts/format.js";

/** @typedef {{ id: string, network: Schemas["Network"], series: Schemas["SeriesSummary"][] }} Member */
/**
 * How far a network is on the way to a routine.
 * @typedef {object} Setup
 * @property {string} id
 * @property {Schemas["Network"]} network
 * @property {Member[]} tree It and those below it.
 * @property {string[]} unreached Those below it that are not stored, or beyond the key's scope.
 * @property {Schemas["NetworkSummary"][]} all
 * @property {string} [upstream]
 * @property {Schemas["DispatchRun"]} [lastPlan]
 * @property {Schemas["NetworkStatus"]} [status]
 * @property {string} today
 */
/**
 * What a step lacks, and what is merely worth knowing. Each is a line.
 * @typedef {{ missing: Child[][], hints: Child[][] }} Needs
 */

const LEAST_DAYS = 7;

/** @param {View} view @param {string} id @returns {Promise<Setup>} */
export async function loadSetup({ signal }, id) {
  /** @type {Schemas["NetworkSummary"][]} */
  const all = await getAll("networks", signal);
  /** @type {Member[]} */
  const tree = [];
  const [seen, unreached] = [new Set([id]), /** @type {string[]} */ ([])];
  /** @param {string} one @returns {Promise<Member>} */
  const memberOf = async (one) => ({
    id: one,
    network: await get(`networks/${one}`, signal),
    series: await getAll(`networks/${one}/history`, signal),
  });
  for (let level = [id]; level.length > 0;) {
    const members = await Promise.all(level.map(memberOf));
    const below = members
      .flatMap(({ network }) => network.downstream ?? [])
      .flatMap(({ network }) => (network && seen.size < seen.add(network).size ? [network] : []));
    level = below.filter((one) => all.some((stored) => stored.id === one));
    tree.push(...members);
    unreached.push(...below.filter((one) => !level.includes(one)));
  }

  /** @type {[Schemas["DispatchRunPage"], Schemas["NetworkStatus"] | undefined]} */
  const [plans, status] = await Promise.all([
    get(withQuery("dispatches", { network: id, state: "succeeded", limit: 1 }), signal),
    unreached.length > 0 ? undefined : get(`networks/${id}/status`, signal),
  ]);
  const { network } = tree[0];
  const today = status?.date ?? clockAt(new Date().toISOString(), zoneOfNetwork(network)).date;
  return {
    id,
    network,
    tree,
    unreached,
    all,
    upstream: all.find(({ downstream }) => downstream.includes(id))?.id,
    lastPlan: plans.items[0],
    status,
    today,
  };
}

/** @param {Schemas["SeriesSummary"]} series */
export const holdsPrices = ({ unit }) => /^[A-Z]{3}\/MWh$/.test(unit);

/** @param {Schemas["SeriesSummary"]} series */
export const holdsIrradiance = ({ unit }) => unit === "W/m2";

/** The loads and generators that follow a series, by profile. @param {Schemas["Network"]} network */
export function profilesOf(network) {
  const dead = new Set(network.buses.filter(({ inService }) => inService === false).map(({ id }) => id));
  const elements = [
    ...(network.loads ?? []).map((load) => ({ ...load, isLoad: true })),
    ...(network.generators ?? []).map((unit) => ({ ...unit, isLoad: false })),
  ];
  return Map.groupBy(
    elements.filter(({ inService, fixed, bus }) => inService !== false && !fixed && !dead.has(bus)),
    ({ profile, id }) => profile ?? id,
  );
}

/** The days that all series of profiles have. @param {Setup} setup */
export function historySpan({ tree, network }) {
  const serving = tree.flatMap(({ series }) => series.filter(({ profile }) => profile));
  /** @param {"firstStart" | "lastStart"} end */
  const dates = (end) => serving.map((series) => clockAt(series[end], zoneOfNetwork(network)).date).sort();
  const [first, last] = [dates("firstStart").at(-1), dates("lastStart").at(0)];
  return first && last ? { first, last } : undefined;
}

/** @param {Setup} setup @returns {Needs} */
function ofGrid({ unreached }) {
  return {
    missing:
      unreached.length > 0 ? [[`It feeds ${some(unreached)}, which must be stored, and within your key's scope.`]] : [],
    hints: [],
  };
}

/** @param {Setup} setup @returns {Needs} */
function ofDevices({ id, tree, network: { connection }, status }) {
  const hasBattery = tree.some(
    ({ network }) =>
      network.batteries?.some(({ inService }) => inService !== false) ||
      network.downstream?.some(({ participant }) => participant),
  );
  const isLimited = typeof (connection.maxImportKw ?? connection.maxExportKw) === "number";
  return {
    missing: hasBattery ? [] : [["A battery. Without one, a plan is only a forecast."]],
    hints: [
      ...(isLimited ? [] : [["The connection has no limit on import or export."]]),
      ...(status?.today || status?.tomorrow
        ? [
            [
              "After a change, ",
              link(`today/${id}`, "plan today and tomorrow again"),
              ". Their plans know only the grid that they were made for.",
            ],
          ]
        : []),
    ],
  };
}

/** @param {Setup} setup @returns {Needs} */
function ofHistory(setup) {
  const { id, tree, today } = setup;
  const hasSun = tree.some(({ series }) => series.some(holdsIrradiance));
  const lacking = tree.flatMap((member) => {
    const served = new Set(member.series.map(({ profile }) => profile));
    const names = [...profilesOf(member.network)]
      .filter(([name, [first]]) => !served.has(name) && (first.isLoad || !hasSun))
      .map(([name]) => name);
    const where = member.id === id ? [] : [" in ", link(`networks/${member.id}/history`, member.id)];
    return names.length > 0
      ? [[`A series for ${counted(names.length, "profile")}`, ...where, `: ${some(names)}.`]]
      : [];
  });
  const span = historySpan(setup);
  const isShort = span && addDays(span.first, LEAST_DAYS) > span.last;
  return {
    missing: [...lacking, ...(isShort ? [[`More than ${LEAST_DAYS} days that all series have in common.`]] : [])],
    hints: [
      ...(span && span.last < addDays(today, -2)
        ? [[`The history ends on ${span.last}, so plans for tomorrow would rest on old data.`]]
        : []),
      ...(setup.upstream || tree[0].series.some(holdsPrices)
        ? []
        : [["There is no series of prices. Fixed prices will do for a bill."]]),
    ],
  };
}

/** By step. @param {Setup} setup @returns {Needs[]} */
export function needsOf(setup) {
  const { id, upstream, lastPlan, status } = setup;
  const history = ofHistory(setup);
  const measurements =
    history.missing.length > 0
      ? [["The measurements of ", link(`networks/${id}/history`, "step 3"), ", to make scenarios from."]]
      : [];
  const routine = !status
    ? "The networks below it, without which its routine cannot be seen."
    : !status.routine
      ? "A routine."
      : !status.routine.enabled
        ? "The routine is paused."
        : !status.latestReading
          ? "The first reading from SCADA."
          : undefined;
  const above = upstream
    ? {
        missing: [],
        hints: [
          ["This network is planned and run with ", link(`networks/${upstream}/plan`, upstream), ", which feeds it."],
        ],
      }
    : undefined;
  return [
    ofGrid(setup),
    ofDevices(setup),
    history,
    above ??
      (lastPlan ? { missing: [], hints: measurements } : { missing: [...measurements, ["A first plan."]], hints: [] }),
    above ?? { missing: [...measurements, ...(routine ? [[routine]] : [])], hints: [] },
  ];
}
