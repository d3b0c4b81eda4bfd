/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Child } from "../parts/dom.js" */
/** @import { Needs, Setup } from "./readiness.js" */
import { put } from "../parts/api.js";
import { heading, html, link, note, row, toned } from "../parts/dom.js";
import { needsOf } from "./readiness.js";

export const STEPS = [
  { path: "", name: "Grid", about: "Drop a pandapower, MATPOWER or CGMES file." },
  { path: "/devices", name: "Battery and limits", about: "Add a battery, and the limits of your contract." },
  { path: "/history", name: "Measurements", about: "Drop meter exports and prices as they are." },
  { path: "/plan", name: "Plan", about: "Plan a day, and prove it on past ones." },
  { path: "/routine", name: "Routine", about: "Have every day planned, and watch it in Today." },
];

/** @param {Needs} needs */
function needsCard({ missing, hints }) {
  return html(
    "section",
    { class: `card verdict is-${missing.length > 0 ? "warn" : "good"}`, "aria-label": "What is missing" },
    html(
      "strong",
      {},
      missing.length > 0 ? toned("warn", "Still missing") : toned("good", "Nothing is missing in this step"),
    ),
    missing.length > 0 && html("ul", {}, ...missing.map((line) => html("li", {}, ...line))),
    ...hints.map((line) => note(...line)),
  );
}

/**
 * One step of a network, under the state of all five.
 * @param {View} view @param {Setup} setup @param {string} path @param {Child[]} content
 */
export function showStep(view, setup, path, ...content) {
  const { id, network, upstream, status } = setup;
  const [needs, current] = [needsOf(setup), STEPS.findIndex((step) => step.path === path)];
  /** @param {number} index */
  const stateOf = (index) =>
    needs[index].missing.length > 0
      ? toned("warn", "To do")
      : upstream && index > 2
        ? toned("muted", `With ${upstream}`)
        : toned("good", "Done");
  const steps = STEPS.map((step, index) =>
    html(
      "li",
      {},
      html(
        "a",
        { href: `#/networks/${id}${step.path}`, "aria-current": index === current && "step" },
        html("strong", {}, `${index + 1}. ${step.name}`),
        stateOf(index),
      ),
    ),
  );
  const next = STEPS.at(current + 1);
  view.show(
    `${id}: ${STEPS[current].name}`,
    heading(
      network.name ? `${id}: ${network.name}` : id,
      upstream && link(`networks/${upstream}${path}`, `Fed by ${upstream}`),
      status?.routine && link(`today/${id}`, "Watch its day"),
    ),
    html("nav", { "aria-label": "Steps" }, html("ol", { class: "steps" }, ...steps)),
    needsCard(needs[current]),
    ...content,
    next && row(link(`networks/${id}${next.path}`, `Next: ${next.name}`)),
  );
}

/**
 * Stores a change, unless somebody else has made one meanwhile.
 * @param {View} view @param {Setup} setup @param {Partial<Schemas["Network"]>} change @param {string} message
 */
export async function changeNetwork(view, { id, network }, change, message) {
  await put(`networks/${id}`, { ...network, ...change }, network.version);
  view.done(message);
}
