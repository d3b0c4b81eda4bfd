/** @import { Axis } from "./axes.js" */
/** @import { Content, Line, Scale } from "./plot.js" */
import { html } from "./dom.js";
import { createPlot, dataOf } from "./plot.js";
import uPlot from "./uplot.js";

/** @typedef {Scale & { signal: AbortSignal, large?: boolean }} ChartOptions */

const MOST_SCENARIOS = 12;
const darkness = matchMedia("(prefers-color-scheme: dark)");

/** The highest and the lowest of some courses, step by step. @param {Line["values"][]} courses */
export const envelope = (courses) =>
  [Math.max, Math.min].map((pick) =>
    courses[0].map((_, step) => {
      const known = courses.flatMap((values) => values[step] ?? []);
      return known.length > 0 ? pick(...known) : null;
    }),
  );

/**
 * The range of all scenarios, and the first few of them: fifty lines would hide the plan.
 * @param {Line["values"][]} scenarios
 * @returns {Line[]}
 */
export function fan(scenarios, noun = "scenario") {
  const [highest, lowest] = envelope(scenarios);
  return [
    { label: `Highest ${noun}`, values: highest, look: "edge" },
    { label: `Lowest ${noun}`, values: lowest, look: "edge" },
    ...scenarios
      .slice(0, MOST_SCENARIOS)
      .map((values) => /** @type {Line} */ ({ label: noun, values, look: "scenario" })),
  ];
}

/** @param {string} label @param {number} value @param {Axis} axis @returns {Line} */
export const limit = (label, value, axis) => ({
  label,
  values: axis.positions.slice(axis.steps ? 1 : 0).map(() => value),
  look: "limit",
});

/** @param {Content} content */
const shapeOf = ({ axis, lines }) =>
  JSON.stringify([
    axis.positions[0],
    axis.positions.length,
    axis.positions.at(-1),
    lines.map(({ label, look }) => [label, look]),
  ]);

/** A chart that can be drawn again, and then keeps its cursor. @param {ChartOptions} options */
export function liveChart({ signal, large, ...scale }) {
  const [caption, host] = [
    html("figcaption"),
    html("div", { class: large ? "plot large" : "plot", tabindex: 0, role: "group" }),
  ];
  /** @type {uPlot | undefined} */
  let plot;
  /** @type {Content | undefined} */
  let content;
  function rebuild() {
    plot?.destroy();
    plot =
      content && host.clientWidth > 0 && !signal.aborted
        ? createPlot(host, () => /** @type {Content} */ (content), scale)
        : undefined;
  }

  const sizes = new ResizeObserver(() => requestAnimationFrame(() => host.clientWidth !== plot?.width && rebuild()));
  sizes.observe(host);
  darkness.addEventListener("change", rebuild, { signal });
  host.addEventListener("keydown", (event) => plot && content && press(plot, content, event));
  signal.addEventListener("abort", () => {
    sizes.disconnect();
    rebuild();
  });
  return {
    element: html("figure", {}, caption, host),
    /** @param {string} title With its unit. @param {Content} next */
    draw(title, next) {
      const isAlike = content && shapeOf(content) === shapeOf(next);
      [content, caption.textContent, host.ariaLabel] = [next, title, `${title}. Arrow keys move the cursor.`];
      return isAlike ? plot?.setData(dataOf(next)) : rebuild();
    },
  };
}

/** @param {string} title With its unit. @param {Axis} axis @param {Line[]} lines @param {ChartOptions} options */
export function chart(title, axis, lines, options) {
  const { element, draw } = liveChart(options);
  draw(title, { axis, lines });
  return element;
}

/**
 * Arrows, Home and End move the cursor. A digit hides or shows that line of the legend, as a click does.
 * @param {uPlot} plot @param {Content} content @param {KeyboardEvent} event
 */
function press(plot, { axis, lines }, event) {
  if (event.altKey || event.ctrlKey || event.metaKey) {
    return;
  }

  const [now, last] = [plot.cursor.idx ?? -1, axis.positions.length - 1];
  const stride = Math.ceil(last / plot.over.clientWidth) * (event.shiftKey ? 10 : 1);
  const index = { ArrowLeft: now - stride, ArrowRight: now + stride, Home: 0, End: last }[event.key];
  const named = lines.filter(({ look }) => look !== "scenario")[Number(event.key) - 1];
  if (index !== undefined) {
    event.preventDefault();
    const at = axis.positions[Math.min(Math.max(index, 0), last)];
    uPlot.sync(axis.name).plots.forEach((each) => each.setCursor({ left: each.valToPos(at, "x"), top: 10 }));
  } else if (named) {
    const series = lines.indexOf(named) + 1;
    plot.setSeries(series, { show: !plot.series[series].show });
  }
}
