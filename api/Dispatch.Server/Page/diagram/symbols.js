import { html, svg } from "../parts/dom.js";

/** @param {number} x @param {number} radius */
const circle = (x, radius) =>
  `M${x - radius} 0a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
const WINDINGS = circle(-4, 7) + circle(4, 7);

/** Each is drawn around its own middle. */
const SYMBOLS = {
  upstream: { name: "Upstream grid", path: "M-9-9H9V9H-9ZM-9 0L0-9L9 0L0 9ZM-9-9L9 9M9-9L-9 9" },
  transformer: { name: "Transformer", path: WINDINGS },
  regulator: { name: "Transformer that regulates", path: `${WINDINGS}M-11 10L11-10M6-10H11V-5` },
  switch: { name: "Switch", path: "M-4-4H4V4H-4Z" },
  battery: { name: "Battery", path: "M-9-5H7V5H-9ZM7-2H9V2H7M-6-2V2M-3-2V2M0-2V2" },
  generator: { name: "Generator", path: `${circle(0, 7)}M-4 0Q-2-5 0 0T4 0` },
  load: { name: "Load", path: "M0-8V-1M-5-1H5L0 7Z" },
  shunt: { name: "Shunt", path: "M0-8V-2M-6-2H6M-6 2H6M0 2V8" },
  downstream: { name: "Downstream network", path: "M-2-6H2V-2H-2ZM0-2V1M-5 6V1H5V6M0 1V6" },
};

/** @typedef {keyof typeof SYMBOLS} Kind */

/** @param {Kind} kind @param {number} x @param {number} y @param {string} [title] */
export const symbol = (kind, x, y, title) =>
  svg(
    "path",
    { class: `symbol ${kind}`, d: SYMBOLS[kind].path, transform: `translate(${x} ${y})` },
    title && svg("title", {}, title),
  );

/** Of those that a picture has. @param {SVGElement} picture */
export function legend(picture) {
  const kinds = /** @type {Kind[]} */ (Object.keys(SYMBOLS)).filter((kind) => picture.querySelector(`.symbol.${kind}`));
  return html(
    "ul",
    { class: "key", "aria-label": "Symbols" },
    ...kinds.map((kind) =>
      html(
        "li",
        {},
        svg("svg", { viewBox: "-13 -12 26 24", "aria-hidden": "true" }, symbol(kind, 0, 0)),
        SYMBOLS[kind].name,
      ),
    ),
  );
}
