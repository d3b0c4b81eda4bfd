import { html } from "./dom.js";
import { number, wallClock } from "./format.js";
import uPlot from "./uplot.js";

/** @typedef {"main" | "second" | "third" | "limit" | "scenario" | "edge"} Look */
/** @typedef {{ label: string, values: (number | null)[], look: Look }} Line */

/**
 * The horizontal axis. With steps, each value holds until the next, and there is one more position than values.
 * @typedef {{ name: string, positions: number[], steps: boolean, tick: (at: number) => string, describe: (at: number) => string, ticks: (most: number) => number[] }} Axis
 */

/** Each look differs in dash or width too, so colour is never the only signal. @type {Record<Look, { colour: string, width: number, dash?: number[] }>} */
const LOOKS = {
  main: { colour: "main", width: 2.2 },
  second: { colour: "second", width: 2, dash: [7, 4] },
  third: { colour: "muted", width: 1.6, dash: [2, 3] },
  limit: { colour: "bad", width: 1.2, dash: [3, 4] },
  scenario: { colour: "faint", width: 0.7 },
  edge: { colour: "faint", width: 1 },
};
const MOST_SCENARIOS = 12;
const darkness = matchMedia("(prefers-color-scheme: dark)");

/** @param {string} name */
const colour = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** Ticks fall on whole hours of the wall clock, so a clock change shows as a shorter or longer stretch. @param {string} start @param {number} stepMinutes @param {number} count @param {string} zone @returns {Axis} */
export function timeAxis(start, stepMinutes, count, zone) {
  const positions = Array.from({ length: count + 1 }, (_, step) => Date.parse(start) / 1000 + step * stepMinutes * 60);
  const minutes = positions.map((at) => wallClock(at, zone).time.split(":").reduce((sum, part) => 60 * sum + Number(part), 0));
  const long = count * stepMinutes > 3000;
  return {
    name: "Time",
    positions,
    steps: true,
    tick: (at) => (long ? wallClock(at, zone).date.slice(5) : wallClock(at, zone).time),
    describe: (at) => `${long ? `${wallClock(at, zone).date} ` : ""}${wallClock(at, zone).time} ${wallClock(at, zone).zoneName}`,
    ticks: (most) => (long ? [1440] : [15, 30, 60, 120, 180, 240, 360, 720]).map((every) => positions.filter((_, step) => minutes[step] % every === 0))
      .find((ticks) => ticks.length > 1 && ticks.length <= most) ?? spread(positions, most),
  };
}

/** @param {string} name @param {string[]} labels @returns {Axis} */
export function listAxis(name, labels) {
  const positions = labels.map((_, index) => index);
  return { name, positions, steps: false, tick: (at) => labels[at].slice(-5), describe: (at) => labels[at], ticks: (most) => spread(positions, most) };
}

/** @param {number[]} positions @param {number} most */
const spread = (positions, most) => positions.filter((_, index) => index % Math.ceil(positions.length / Math.max(1, most)) === 0);

/** The range of all scenarios, and the first few of them: fifty lines would hide the plan. @param {number[][]} scenarios @returns {Line[]} */
export function fan(scenarios) {
  /** @param {(...values: number[]) => number} pick */
  const edge = (pick) => scenarios[0].map((_, step) => pick(...scenarios.map((values) => values[step])));
  return [
    { label: "Highest", values: edge(Math.max), look: "edge" },
    { label: "Lowest", values: edge(Math.min), look: "edge" },
    ...scenarios.slice(0, MOST_SCENARIOS).map((values) => /** @type {Line} */ ({ label: "Scenario", values, look: "scenario" })),
  ];
}

/** @param {string} label @param {number} value @param {Axis} axis @returns {Line} */
export const limit = (label, value, axis) => ({ label, values: axis.positions.slice(axis.steps ? 1 : 0).map(() => value), look: "limit" });

/**
 * @param {string} title With its unit.
 * @param {Axis} axis Charts whose axes have one name share a cursor.
 * @param {Line[]} lines
 * @param {{ signal: AbortSignal, digits?: number, log?: boolean, span?: number }} options With a span, the scale reaches that far on both sides of zero.
 */
export function chart(title, axis, lines, { signal, digits = 1, log = false, span }) {
  const host = html("div", { tabindex: 0, role: "group", "aria-label": `${title}. Arrow keys move the cursor.` });
  /** @type {uPlot | undefined} */
  let plot;
  const sizes = new ResizeObserver(() => requestAnimationFrame(() => {
    const size = { width: host.clientWidth, height: 14 * rem() };
    if (size.width > 0 && size.width !== plot?.width && !signal.aborted) {
      plot?.destroy();
      plot = new uPlot({ ...size, ...settings(axis, lines, digits, log, span) }, [axis.positions, ...lines.map(({ values }) => (axis.steps ? [...values, values.at(-1)] : values))], host);
    }
  }));
  sizes.observe(host);
  darkness.addEventListener("change", () => plot?.redraw(), { signal });
  host.addEventListener("keydown", (event) => plot && moveCursor(plot, axis, event));
  signal.addEventListener("abort", () => {
    sizes.disconnect();
    plot?.destroy();
  });
  return html("figure", {}, html("figcaption", {}, title), host);
}

/** @param {uPlot} plot @param {Axis} axis @param {KeyboardEvent} event */
function moveCursor(plot, axis, event) {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (move) {
    event.preventDefault();
    const index = Math.min(Math.max((plot.cursor.idx ?? -1) + move, 0), axis.positions.length - 1);
    uPlot.sync(axis.name).plots.forEach((each) => each.setCursor({ left: each.valToPos(axis.positions[index], "x"), top: 10 }));
  }
}

/** @param {Axis} axis @param {Line[]} lines @param {number} digits @param {boolean} log @param {number} [span] @returns {Omit<uPlot.Options, "width" | "height">} */
function settings(axis, lines, digits, log, span) {
  const rule = { stroke: colour("rule"), width: 1 };
  const common = { stroke: colour("muted"), grid: rule, ticks: rule, font: `${Math.round(0.8 * rem())}px system-ui, sans-serif` };
  const firstEdge = lines.findIndex((line) => line.look === "edge") + 1;

  // Rounding noise must not be blown up to fill the chart.
  /** @type {uPlot.Range.Function} */
  const range = (_, least, most) => {
    const [lowest, highest] = span === undefined ? [least, most] : [-span, span];
    const margin = Math.max(0.06 * (highest - lowest), 2 * 10 ** -digits);
    return [lowest - margin, highest + margin];
  };
  return {
    cursor: { sync: { key: axis.name }, y: false, drag: { x: false, y: false }, points: { show: false } },
    legend: { markers: { dash: (_, index) => (LOOKS[lines[index - 1]?.look]?.dash ? "dashed" : "solid") } },
    scales: { x: { time: false }, y: log ? { distr: 3 } : { range } },
    axes: [
      { ...common, size: 2.2 * rem(), splits: (plot) => axis.ticks(Math.floor(plot.width / (4 * rem()))), values: (_, ticks) => ticks.map(axis.tick) },
      { ...common, size: 4 * rem(), space: 2.2 * rem(), values: (_, ticks) => ticks.map((tick) => (tick === null ? "" : String(Number(tick.toPrecision(6))))) },
    ],
    bands: firstEdge > 0 ? [{ series: [firstEdge, firstEdge + 1], fill: colour("area") }] : [],
    series: [
      { label: axis.name, value: (_, at) => (at === null ? "–" : axis.describe(at)) },
      ...lines.map(({ label, look }) => /** @type {uPlot.Series} */ ({
        label,
        class: look === "scenario" ? "quiet" : undefined,
        stroke: colour(LOOKS[look].colour),
        width: (LOOKS[look].width * rem()) / 15,
        dash: LOOKS[look].dash,
        points: { show: !axis.steps && axis.positions.length < 40 },
        paths: axis.steps ? uPlot.paths.stepped?.({ align: 1 }) : undefined,
        value: (_, value) => (value === null ? "" : number(value, digits)),
      })),
    ],
  };
}
