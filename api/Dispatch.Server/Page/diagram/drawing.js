/** @import { Schemas } from "../parts/api.js" */
/** @import { Link } from "./layout.js" */
/** @import { Kind } from "./symbols.js" */
import { svg } from "../parts/dom.js";
import { number, some } from "../parts/format.js";
import { layOut, linksOf } from "./layout.js";
import { symbol } from "./symbols.js";

/** @typedef {{ x: number, y: number }} Place */
/**
 * What can be searched for.
 * @typedef {{ kind: string, id: string, name?: string | null, place?: Place, remark: string }} Item
 */
/**
 * @typedef {object} Annotations
 * @property {Map<string, number[]>} [voltages] Those that each bus reaches.
 * @property {Map<string, number | null | undefined>} [loadings]
 * @property {(network: string) => string | undefined} [routeOf] Where a downstream network is shown.
 */
/**
 * @typedef {{ devices: { kind: Kind, id: string, name?: string | null }[], below: Schemas["Downstream"][] }} Attached
 */

const COLUMN = 136,
  ROW = 66,
  VALUE_ROW = 14,
  SYMBOL_ROW = 20,
  LINK_ROW = 26,
  MARGIN = 56;
const NEAR_PU = 0.015,
  NEAR_PERCENT = 80;

/** @param {string} text @param {number} most */
const cut = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/** @param {number} margin How far inside its limit a value is. @param {number} near */
const stateOf = (margin, near) =>
  margin < 0
    ? { class: "bad", mark: " ✕" }
    : margin < near
      ? { class: "warn", mark: " !" }
      : { class: "good", mark: "" };

/** By bus. @param {Schemas["Network"]} network */
function attachedIn(network) {
  const kinds = /** @type {const} */ ([
    ["battery", network.batteries],
    ["generator", network.generators],
    ["load", network.loads],
    ["shunt", network.shunts],
  ]);
  const all = kinds.flatMap(([kind, elements]) =>
    (elements ?? [])
      .filter(({ inService }) => inService !== false)
      .map(({ id, name, bus }) => ({ kind, id, name, bus })),
  );
  const [devices, below] = [
    Map.groupBy(all, ({ bus }) => bus),
    Map.groupBy(network.downstream ?? [], ({ bus }) => bus),
  ];
  return (/** @type {string} */ bus) =>
    /** @type {Attached} */ ({ devices: devices.get(bus) ?? [], below: below.get(bus) ?? [] });
}

/**
 * Each row is as high as what hangs from its buses.
 * @param {ReturnType<typeof layOut>["cells"]} cells @param {(bus: string) => Attached} attachedAt
 */
function placesOf(cells, attachedAt) {
  /** @type {number[]} */
  const heights = [];
  for (const [bus, { row }] of cells) {
    const { devices, below } = attachedAt(bus);
    heights[row] = Math.max(heights[row] ?? 0, ROW + (devices.length > 0 ? SYMBOL_ROW : 0) + below.length * LINK_ROW);
  }

  const tops = [MARGIN - 16];
  heights.forEach((height, row) => tops.push(tops[row] + height));
  const places = new Map(
    [...cells].map(([bus, { column, row }]) => [bus, { x: MARGIN + column * COLUMN, y: tops[row] }]),
  );
  return { places, width: Math.max(...[...places.values()].map(({ x }) => x)) + MARGIN, height: tops[heights.length] };
}

/** @param {Link} link @param {Place[]} ends @param {boolean} inTree @param {number | null | undefined} percent */
function drawLink(link, ends, inTree, percent) {
  const [from, to] = ends.toSorted((one, other) => one.x - other.x);
  const state = typeof percent === "number" && link.closed ? stateOf(100.2 - percent, 100 - NEAR_PERCENT) : undefined;
  const place = inTree
    ? { x: to.x - 0.44 * COLUMN, y: to.y }
    : { x: (from.x + to.x) / 2 + 10, y: (from.y + to.y) / 2 + 30 };
  const course = inTree
    ? `H${from.x + 0.36 * COLUMN} V${to.y} H${to.x}`
    : `Q${place.x + 10} ${place.y + 30} ${to.x} ${to.y}`;
  const kind = link.regulated ? "regulator" : link.kind;
  const value = link.kind === "infeed" ? "infeed" : state && `${number(percent, 0)} %${state.mark}`;
  const element = svg(
    "g",
    { class: `${state?.class ?? "muted"} ${link.closed ? "" : "open"}` },
    svg("title", {}, `${link.kind} ${link.id}${link.closed ? "" : ", open"}`),
    svg("path", { class: "course", d: `M${from.x} ${from.y} ${course}` }),
    kind !== "line" && kind !== "infeed" && symbol(kind, place.x, place.y),
    value && svg("text", { class: "value", x: place.x, y: place.y + (kind === "line" ? 16 : 22) }, value),
  );
  return { element, place, remark: link.closed ? (state ? `loaded to ${value}` : "") : "open" };
}

/** @param {Place} place @param {Attached} attached @param {Annotations["routeOf"]} routeOf */
function drawAttached({ x, y }, { devices, below }, routeOf) {
  const kinds = [...Map.groupBy(devices, ({ kind }) => kind)];
  const symbols = kinds.map(([kind, all], index) =>
    symbol(kind, x + 20 * (index - (kinds.length - 1) / 2), y + 38, `${kind} ${some(all.map(({ id }) => id))}`),
  );
  const links = below.map(({ network, participant }, index) => {
    const [id, top, route] = [
      network ?? participant ?? "",
      y + 42 + (kinds.length > 0 ? SYMBOL_ROW : 0) + index * LINK_ROW,
      network && routeOf?.(network),
    ];

    // Split grids differ at the end of their ids.
    const text = svg("text", { class: "below", x: x - 20, y: top + 4 }, id.length > 11 ? `…${id.slice(-10)}` : id);
    const content = [
      svg("title", {}, `${network ? "network" : "participant"} ${id}`),
      svg("path", { class: "target", d: `M${x - 40} ${top - 13}h84v26h-84Z` }),
      symbol("downstream", x - 30, top),
      text,
    ];
    return route ? svg("a", { href: `#/${route}` }, ...content) : svg("g", {}, ...content);
  });
  return [...symbols, ...links];
}

/** @param {Schemas["Bus"]} bus @param {Place} place @param {number[] | undefined} voltages @param {boolean} limited */
function drawBus(bus, { x, y }, voltages, limited) {
  /** @param {number} voltage */
  const margin = (voltage) =>
    Math.min(voltage - 0.998 * (bus.minVoltagePu ?? 0.9), 1.002 * (bus.maxVoltagePu ?? 1.1) - voltage);
  const worst = voltages?.toSorted((one, other) => margin(one) - margin(other))[0];
  const state = worst === undefined || !limited ? undefined : stateOf(margin(worst), NEAR_PU);
  const element = svg(
    "g",
    { class: `bus ${state?.class ?? "muted"}` },
    svg("title", {}, `bus ${bus.id}${bus.name ? `, ${bus.name}` : ""}, ${bus.nominalKv} kV`),
    svg("rect", { x: x - 3, y: y - 11, width: 6, height: 22 }),
    svg("text", { x, y: y - 16 }, cut(bus.name ?? bus.id, 14)),
    worst !== undefined && svg("text", { class: "value", x, y: y + 24 }, `${number(worst, 3)}${state?.mark ?? ""}`),
  );
  return {
    element,
    remark: `${bus.nominalKv} kV${worst === undefined ? "" : `, ${number(worst, 3)} pu${state?.mark ?? ""}`}`,
  };
}

/** @param {Schemas["Network"]} network @param {Annotations} annotations */
export function draw(network, { voltages, loadings, routeOf }) {
  const [links, attachedAt, infeeds] = [
    linksOf(network),
    attachedIn(network),
    [network.connection.bus, ...(network.connection.otherBuses ?? [])],
  ];
  const { cells, tree } = layOut(network, links);
  const { places, width, height } = placesOf(cells, attachedAt);
  const picture = svg("svg", {
    viewBox: `0 0 ${width} ${height}`,
    role: "group",
    "aria-label": `One-line diagram of ${network.id}`,
  });
  /** @type {Item[]} */
  const items = [];
  for (const link of links) {
    const ends = [link.from, link.to].flatMap((bus) => places.get(bus) ?? []);
    const drawn =
      ends.length === 2
        ? drawLink(link, ends, tree.has(link), link.measured ? loadings?.get(link.id) : undefined)
        : undefined;
    picture.append(drawn?.element ?? "");
    items.push({ ...link, place: drawn?.place, remark: drawn?.remark ?? "" });
  }

  const root = /** @type {Place} */ (places.get(network.connection.bus));
  picture.append(
    svg("path", { class: "course", d: `M${root.x - 30} ${root.y}h30` }),
    symbol("upstream", root.x - 36, root.y),
  );
  for (const bus of network.buses) {
    const [place, attached] = [places.get(bus.id), attachedAt(bus.id)];
    const drawn = place && drawBus(bus, place, voltages?.get(bus.id), !infeeds.includes(bus.id));
    picture.append(
      ...(drawn
        ? [drawn.element, ...drawAttached({ ...place, y: place.y - (voltages ? 0 : VALUE_ROW) }, attached, routeOf)]
        : []),
    );
    const hanging = [
      ...attached.devices,
      ...attached.below.map((link) => ({
        kind: link.network ? "network" : "participant",
        id: link.network ?? link.participant ?? "",
      })),
    ];
    items.push(
      { kind: "bus", id: bus.id, name: bus.name, place, remark: drawn?.remark ?? "" },
      ...hanging.map((one) => ({ ...one, place, remark: `at bus ${bus.id}` })),
    );
  }

  return { picture, width, height, items };
}
