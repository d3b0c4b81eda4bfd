/** @import { Schemas } from "../parts/api.js" */

/**
 * @typedef {object} Link
 * @property {string} id
 * @property {string | null} [name]
 * @property {string} from
 * @property {string} to
 * @property {"line" | "transformer" | "switch" | "infeed"} kind
 * @property {boolean} closed
 * @property {boolean} measured Whether results have its loading.
 * @property {boolean} [regulated]
 */

/** @param {Schemas["Network"]} network @returns {Link[]} */
export function linksOf(network) {
  /**
   * @param {Link["kind"]} kind @param {Pick<Schemas["Bus"], "id" | "name" | "inService">} element
   * @param {string} from @param {string} to @param {boolean | null} [open]
   * @returns {Link}
   */
  const link = (kind, { id, name, inService }, from, to, open) => ({
    id,
    name,
    from,
    to,
    kind,
    closed: !open && inService !== false,
    measured: kind !== "infeed",
  });
  return [
    ...(network.lines ?? []).map((line) => link("line", line, line.from, line.to, line.fromOpen || line.toOpen)),
    ...(network.transformers ?? []).map((unit) => ({
      ...link("transformer", unit, unit.highBus, unit.lowBus, unit.highOpen || unit.lowOpen),
      regulated: Boolean(unit.regulator),
    })),
    ...(network.switches ?? []).map((coupler) => ({
      ...link("switch", coupler, coupler.from, coupler.to, coupler.closed === false),
      measured: coupler.ampacityA !== undefined,
    })),
    ...(network.connection.otherBuses ?? []).map((bus) => link("infeed", { id: bus }, network.connection.bus, bus)),
  ];
}

/**
 * A tree from the connection, left to right. A bus's longest branch goes straight on, and each other takes the first
 * row below that is free. A bus that is cut off gets no cell.
 * @param {Schemas["Network"]} network @param {Link[]} links
 */
export function layOut(network, links) {
  const neighbours = new Map(
    network.buses
      .filter((bus) => bus.inService !== false)
      .map((bus) => [bus.id, /** @type {{ id: string, link: Link }[]} */ ([])]),
  );
  for (const link of links.filter(({ from, to, closed }) => closed && neighbours.has(from) && neighbours.has(to))) {
    neighbours.get(link.from)?.push({ id: link.to, link });
    neighbours.get(link.to)?.push({ id: link.from, link });
  }

  /** @typedef {{ id: string, depth: number, reach: number, children: Twig[] }} Twig */
  /** @type {Twig[]} */
  const twigs = [{ id: network.connection.bus, depth: 0, reach: 0, children: [] }];
  const [seen, tree] = [new Set([network.connection.bus]), /** @type {Set<Link>} */ (new Set())];
  for (const parent of twigs) {
    for (const { id, link } of neighbours.get(parent.id) ?? []) {
      if (seen.size < seen.add(id).size) {
        const twig = { id, depth: parent.depth + 1, reach: 0, children: [] };
        tree.add(link);
        parent.children.push(twig);
        twigs.push(twig);
      }
    }
  }

  twigs
    .toReversed()
    .forEach((twig) => (twig.reach = Math.max(twig.depth, ...twig.children.map((child) => child.reach))));
  /** @type {Map<string, { column: number, row: number }>} */
  const cells = new Map();
  const lowestRow = new Array(twigs[0].reach + 1).fill(-1);
  for (let open = [twigs[0]], first = open.pop(); first; first = open.pop()) {
    const row = 1 + Math.max(...lowestRow.slice(first.depth, first.reach + 1));
    lowestRow.fill(row, first.depth, first.reach + 1);
    for (let twig = /** @type {Twig | undefined} */ (first); twig; twig = twig.children[0]) {
      cells.set(twig.id, { column: twig.depth, row });
      open.push(...twig.children.sort((one, other) => other.reach - one.reach).slice(1));
    }
  }

  return { cells, tree };
}
