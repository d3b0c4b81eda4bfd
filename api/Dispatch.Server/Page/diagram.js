/** @import { Schemas } from "./api.js" */
import { html, note, svg } from "./dom.js";
import { number } from "./format.js";

/** @typedef {{ id: string, from: string, to: string, kind: "line" | "transformer" | "switch" | "infeed", closed: boolean, measured: boolean }} Link */
/** @typedef {{ x: number, y: number }} Place */

const COLUMN = 104, ROW = 64, MARGIN = 48, MOST_BUSES = 2000, NEAR_PU = 0.015, NEAR_PERCENT = 80;

/** @param {Schemas["Network"]} network @returns {Link[]} */
function linksOf(network) {
  /** @param {Link["kind"]} kind @param {{ id: string, inService?: boolean }} element @param {string} from @param {string} to @param {boolean | undefined} open @returns {Link} */
  const link = (kind, element, from, to, open) => ({ id: element.id, from, to, kind, closed: !open && element.inService !== false, measured: kind !== "infeed" });
  return [
    ...(network.lines ?? []).map((line) => link("line", line, line.from, line.to, line.fromOpen || line.toOpen)),
    ...(network.transformers ?? []).map((unit) => link("transformer", unit, unit.highBus, unit.lowBus, unit.highOpen || unit.lowOpen)),
    ...(network.switches ?? []).map((coupler) => ({ ...link("switch", coupler, coupler.from, coupler.to, coupler.closed === false), measured: coupler.ampacityA !== undefined })),
    ...(network.connection.otherBuses ?? []).map((bus) => link("infeed", { id: bus }, network.connection.bus, bus, false)),
  ];
}

/** A tree from the connection, left to right. A bus's longest branch goes straight on, and each other takes the first row below that is free. @param {Schemas["Network"]} network @param {Link[]} links */
function layOut(network, links) {
  const neighbours = new Map(network.buses.filter((bus) => bus.inService !== false).map((bus) => [bus.id, /** @type {{ id: string, link: Link }[]} */ ([])]));
  for (const link of links.filter(({ from, to, closed }) => closed && neighbours.has(from) && neighbours.has(to))) {
    neighbours.get(link.from)?.push({ id: link.to, link });
    neighbours.get(link.to)?.push({ id: link.from, link });
  }

  /** @typedef {{ id: string, depth: number, reach: number, parent?: Twig, children: Twig[] }} Twig */
  /** @type {Twig[]} */
  const twigs = [{ id: network.connection.bus, depth: 0, reach: 0, children: [] }];
  const [seen, tree] = [new Set([network.connection.bus]), /** @type {Set<Link>} */ (new Set())];
  for (const parent of twigs) {
    for (const { id, link } of neighbours.get(parent.id) ?? []) {
      if (seen.size < seen.add(id).size) {
        tree.add(link);
        twigs.push(parent.children[parent.children.length] = { id, depth: parent.depth + 1, reach: 0, parent, children: [] });
      }
    }
  }

  twigs.toReversed().forEach((twig) => (twig.reach = Math.max(twig.depth, ...twig.children.map((child) => child.reach))));
  /** @type {Map<string, Place>} */
  const places = new Map();
  const lowestRow = new Array(twigs[0].reach + 1).fill(-1);
  for (let open = [twigs[0]], first = open.pop(); first; first = open.pop()) {
    const row = 1 + Math.max(...lowestRow.slice(first.depth, first.reach + 1));
    lowestRow.fill(row, first.depth, first.reach + 1);
    for (let twig = /** @type {Twig | undefined} */ (first); twig; twig = twig.children[0]) {
      places.set(twig.id, { x: MARGIN + twig.depth * COLUMN, y: MARGIN + row * ROW });
      open.push(...twig.children.sort((one, other) => other.reach - one.reach).slice(1));
    }
  }

  return { places, tree };
}

/** @param {number} margin How far inside its limit a value is. @param {number} near */
const stateOf = (margin, near) => (margin < 0 ? { class: "bad", mark: " ✕" } : margin < near ? { class: "warn", mark: " !" } : { class: "good", mark: "" });

/** @param {Link} link @param {Place[]} ends @param {boolean} inTree @param {number | undefined} percent */
function drawLink(link, ends, inTree, percent) {
  const [from, to] = ends.toSorted((one, other) => one.x - other.x);
  const state = percent === undefined || !link.closed ? undefined : stateOf(100.2 - percent, 100 - NEAR_PERCENT);
  const middle = inTree ? { x: to.x - 0.42 * COLUMN, y: to.y } : { x: (from.x + to.x) / 2 + 10, y: (from.y + to.y) / 2 + 30 };
  const course = inTree ? `H${from.x + 0.22 * COLUMN} V${to.y} H${to.x}` : `Q${middle.x + 10} ${middle.y + 30} ${to.x} ${to.y}`;
  return svg("g", { class: `${state?.class ?? "muted"} ${link.closed ? "" : "open"}` },
    svg("title", {}, `${link.kind} ${link.id}${link.closed ? "" : ", open"}`),
    svg("path", { d: `M${from.x} ${from.y} ${course}` }),
    ...(link.kind === "transformer" ? [-4, 4].map((shift) => svg("circle", { cx: middle.x + shift, cy: middle.y, r: 6 })) : []),
    link.kind === "infeed" && svg("text", { class: "value", x: middle.x, y: middle.y - 9 }, "infeed"),
    state && svg("text", { class: "value", x: middle.x, y: middle.y - 9 }, `${number(percent, 0)} %${state.mark}`));
}

/** @param {Schemas["Bus"]} bus @param {Place} place @param {number[] | undefined} voltages @param {boolean} limited @param {string[]} attached */
function drawBus(bus, { x, y }, voltages, limited, attached) {
  /** @param {number} voltage */
  const margin = (voltage) => Math.min(voltage - 0.998 * (bus.minVoltagePu ?? 0.9), 1.002 * (bus.maxVoltagePu ?? 1.1) - voltage);
  const worst = voltages?.toSorted((one, other) => margin(one) - margin(other))[0];
  const state = worst === undefined || !limited ? undefined : stateOf(margin(worst), NEAR_PU);
  const name = bus.name ?? bus.id;
  return svg("g", { class: state?.class ?? "muted" },
    svg("title", {}, `bus ${bus.id}${bus.name ? `, ${bus.name}` : ""}, ${bus.nominalKv} kV`),
    svg("rect", { x: x - 3, y: y - 11, width: 6, height: 22 }),
    svg("text", { x, y: y - 16 }, name.length > 12 ? `${name.slice(0, 11)}…` : name, svg("tspan", { "font-weight": "bold" }, attached.length > 0 && ` ${attached.join(" ")}`)),
    worst !== undefined && svg("text", { class: "value", x, y: y + 24 }, `${number(worst, 3)}${state?.mark ?? ""}`));
}

/** A one-line diagram. @param {Schemas["Network"]} network @param {Map<string, number[]>} voltages Those that each bus reaches. @param {Map<string, number | undefined>} loadings */
export function diagram(network, voltages, loadings) {
  if (network.buses.length > MOST_BUSES) {
    return [note(`A diagram of more than ${MOST_BUSES} buses cannot be read. Import the grid with "split" to see each LV grid by itself.`)];
  }

  const [links, infeeds] = [linksOf(network), [network.connection.bus, ...(network.connection.otherBuses ?? [])]];
  const { places, tree } = layOut(network, links);
  /** @type {[string, { bus: string }[] | undefined][]} */
  const kinds = [["B", network.batteries], ["G", network.generators], ["D", network.downstream], ["R", network.transformers?.flatMap((unit) => unit.regulator ?? [])]];
  const [width, height] = /** @type {const} */ (["x", "y"]).map((side) => Math.max(...[...places.values()].map((place) => place[side])) + MARGIN + 16);
  const picture = svg("svg", { viewBox: `0 0 ${width} ${height}`, width: `${width / 14}rem`, role: "img", "aria-label": `One-line diagram of ${network.id}` },
    ...links.flatMap((link) => {
      const ends = [link.from, link.to].flatMap((bus) => places.get(bus) ?? []);
      return ends.length === 2 ? drawLink(link, ends, tree.has(link), link.measured ? loadings.get(link.id) : undefined) : [];
    }),
    ...network.buses.flatMap((bus) => {
      const [place, attached] = [places.get(bus.id), kinds.filter(([, elements]) => elements?.some((element) => element.bus === bus.id)).map(([letter]) => letter)];
      return place ? drawBus(bus, place, voltages.get(bus.id), !infeeds.includes(bus.id), attached) : [];
    }));

  // It shrinks to fit as long as it stays legible, and then scrolls.
  picture.style.minWidth = `${width / 18}rem`;
  return [
    html("div", { class: "scroll diagram", tabindex: 0, role: "region", "aria-label": "Diagram" }, picture),
    note("Voltage in pu under each bus, loading over each branch. ! is near a limit and ✕ past it. B battery, G generator, D downstream network, R regulated voltage. Dashed is open. A large diagram scrolls."),
  ];
}
