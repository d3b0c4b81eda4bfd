/** @import { Axis } from "./axes.js" */
import { number } from "./format.js";
import uPlot from "./uplot.js";

/** @typedef {keyof typeof LOOKS} Look */
/** @typedef {{ label: string, values: (number | null | undefined)[], look: Look }} Line */
/**
 * A stretch of the axis that is shaded, or the present moment.
 * @typedef {{ kind: "gap" | "finding" | "now", from: number, to: number }} Mark
 */
/** @typedef {{ axis: Axis, lines: Line[], marks?: Mark[] }} Content */
/**
 * With a range, the scale covers that whatever the values.
 * @typedef {{ digits?: number, log?: boolean, range?: [number, number] }} Scale
 */

/** Each differs in dash or width too, so colour is never the only signal. */
const LOOKS = {
  main: { colour: "main", width: 2.2, dash: [] },
  second: { colour: "second", width: 2, dash: [7, 4] },
  third: { colour: "muted", width: 1.6, dash: [2, 3] },
  measured: { colour: "text", width: 2.8, dash: [] },
  fine: { colour: "main", width: 1, dash: [] },
  limit: { colour: "bad", width: 1.2, dash: [3, 4] },
  scenario: { colour: "faint", width: 0.7, dash: [] },
  edge: { colour: "faint", width: 1, dash: [] },
  otherEdge: { colour: "second", width: 1, dash: [5, 3] },
};

/** The two lines of such a look have this colour between them. */
const BANDS = { edge: "area", otherEdge: "second-area" };

// Beyond this, steps are narrower than a pixel, and uPlot's plain lines are far quicker.
const MOST_STEPS = 3000;

/** @param {string} name */
const colour = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** @param {Content} content @returns {uPlot.AlignedData} */
export const dataOf = ({ axis, lines }) => [
  axis.positions,
  ...lines.map(({ values }) => (axis.steps ? [...values, values.at(-1)] : values).map((value) => value ?? null)),
];

/** Unlike uPlot's own, these give the last value before a gap its whole step. @type {uPlot.Series.PathBuilder} */
function stepsWithGaps(plot, series) {
  const [stroke, times, values] = [new Path2D(), plot.data[0], plot.data[series]];
  for (let step = 0; step + 1 < times.length; step++) {
    const value = values[step];
    if (typeof value === "number") {
      const y = plot.valToPos(value, "y", true);
      stroke[typeof values[step - 1] === "number" ? "lineTo" : "moveTo"](plot.valToPos(times[step], "x", true), y);
      stroke.lineTo(plot.valToPos(times[step + 1], "x", true), y);
    }
  }

  return { stroke };
}

/** @param {uPlot} plot @param {Mark[]} marks */
function drawMarks(plot, marks) {
  const { ctx, bbox } = plot;
  ctx.save();
  for (const { kind, from, to } of marks) {
    const [left, right] = [from, to].map((at) =>
      Math.min(Math.max(plot.valToPos(at, "x", true), bbox.left), bbox.left + bbox.width),
    );
    const width = Math.max(right - left, 2 * uPlot.pxRatio);
    ctx.fillStyle = colour(kind)();
    ctx.fillRect(left, bbox.top, width, bbox.height);
    if (kind === "finding") {
      ctx.fillStyle = colour("second")();
      ctx.fillRect(left - 2 * uPlot.pxRatio, bbox.top, width + 4 * uPlot.pxRatio, 6 * uPlot.pxRatio);
    } else if (kind === "now") {
      Object.assign(ctx, {
        font: `bold ${0.9 * rem() * uPlot.pxRatio}px system-ui, sans-serif`,
        textAlign: "center",
        textBaseline: "bottom",
      });
      ctx.fillText("Now", left, bbox.top);
    }
  }

  ctx.restore();
}

/** @param {Axis} axis @param {Line} line @param {number} digits @returns {uPlot.Series} */
function seriesOf(axis, { label, look }, digits) {
  const steps = look in BANDS ? uPlot.paths.stepped?.({ align: 1 }) : stepsWithGaps;
  return {
    label,
    class: look === "scenario" ? "quiet" : undefined,
    stroke: colour(LOOKS[look].colour),
    width: (LOOKS[look].width * rem()) / 15,
    dash: LOOKS[look].dash,
    points: { show: !axis.steps && axis.positions.length < 40 },
    paths: axis.steps && axis.positions.length <= MOST_STEPS ? steps : undefined,
    value: (_, value) => number(value, digits),
  };
}

/**
 * Draws lines in a place, at its size.
 * @param {HTMLElement} host
 * @param {() => Content} current Its axis and looks must stay, but values and marks may change.
 * @param {Scale} scale
 */
export function createPlot(host, current, { digits = 1, log = false, range }) {
  const { axis, lines } = current();
  const rule = { stroke: colour("rule"), width: 1 };
  const common = {
    stroke: colour("muted"),
    grid: rule,
    ticks: rule,
    font: `${Math.round(0.8 * rem())}px system-ui, sans-serif`,
  };

  // Rounding noise must not be blown up to fill the chart.
  /** @type {uPlot.Range.Function} */
  const padded = (_, least, most) => {
    const [lowest, highest] = range ?? [least ?? 0, most ?? 0];
    const margin = Math.max(0.06 * (highest - lowest), 2 * 10 ** -digits);
    return [lowest - margin, highest + margin];
  };
  /** @type {uPlot.Options} */
  const options = {
    width: host.clientWidth,
    height: parseFloat(getComputedStyle(host).getPropertyValue("--rows")) * rem(),
    padding: [1.2 * rem(), null, null, null],
    cursor: { sync: { key: axis.name }, y: false, drag: { x: false, y: false }, points: { show: false } },
    legend: { markers: { dash: (_, index) => (LOOKS[lines[index - 1]?.look]?.dash.length ? "dashed" : "solid") } },
    scales: { x: { time: false }, y: log ? { distr: 3 } : { range: padded } },
    axes: [
      {
        ...common,
        size: 2.2 * rem(),
        splits: (plot) => axis.ticks(Math.floor(plot.width / (5 * rem()))),
        values: (_, ticks) => ticks.map(axis.tick),
      },
      {
        ...common,
        size: 4 * rem(),
        space: 2.2 * rem(),
        values: (_, ticks) => ticks.map((tick) => (tick === null ? "" : String(Number(tick.toPrecision(6))))),
      },
    ],
    bands: Object.entries(BANDS).flatMap(([edge, fill]) => {
      const first = lines.findIndex(({ look }) => look === edge) + 1;
      return first > 0 ? [{ series: /** @type {[number, number]} */ ([first, first + 1]), fill: colour(fill) }] : [];
    }),
    series: [
      { label: axis.name, value: (_, at) => (at === null ? "" : axis.describe(at)) },
      ...lines.map((line) => seriesOf(axis, line, digits)),
    ],
    hooks: {
      drawAxes: [(plot) => drawMarks(plot, current().marks ?? [])],
      setLegend: [(plot) => host.classList.toggle("pointed", typeof plot.legend.idx === "number")],
    },
  };
  return new uPlot(options, dataOf(current()), host);
}
