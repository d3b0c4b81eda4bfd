/** @import { Schemas } from "../parts/api.js" */
/** @import { Child } from "../parts/dom.js" */
/** @import { Option } from "../parts/forms.js" */
/** @import { Mark } from "../parts/plot.js" */
import { timeAxis } from "../parts/axes.js";
import { liveChart } from "../parts/charts.js";
import { action, html, row, stack, table } from "../parts/dom.js";
import { counted, timeIn, wallClock } from "../parts/format.js";
import { select } from "../parts/forms.js";

const DAY = 86_400;

/** @type {Record<string, string>} */
const TREATMENTS = { leftOut: "Left out", corrected: "Corrected", warned: "Used as it is", accepted: "Accepted" };

/** @param {string} moment */
const seconds = (moment) => Date.parse(moment) / 1000;

/** @param {Schemas["SeriesValues"]} series @returns {Mark[]} */
function gapsOf({ start, stepMinutes, values }) {
  /** @type {Mark[]} */
  const gaps = [];
  values.forEach((value, index) => {
    if (value === null) {
      const from = seconds(start) + 60 * stepMinutes * index;
      const gap = values[index - 1] === null ? gaps.pop() : undefined;
      gaps.push({ kind: "gap", from: gap?.from ?? from, to: from + 60 * stepMinutes });
    }
  });
  return gaps;
}

/**
 * The weeks or months that a stretch of time can be narrowed to.
 * @param {number} from @param {number} to @param {string} zone
 * @returns {Option[]}
 */
function periodsOf(from, to, zone) {
  const days = (to - from) / DAY;
  const length = days > 120 ? 28 : 7;
  return Array.from({ length: days > length ? Math.ceil(days / length) : 0 }, (_, index) => {
    const first = from + index * length * DAY;
    return [`${first} ${first + length * DAY}`, `${length} days from ${wallClock(first, zone).date}`];
  });
}

/**
 * A series with its gaps and findings marked, and the findings in words.
 * @param {Schemas["SeriesValues"]} series @param {Schemas["HistoryFinding"][]} findings @param {string} zone
 * @param {AbortSignal} signal
 * @param {(finding: Schemas["HistoryFinding"]) => Child} [decide]
 */
export function seriesChart(series, findings, zone, signal, decide) {
  const [start, step, gaps] = [seconds(series.start), 60 * series.stepMinutes, gapsOf(series)];
  const end = start + step * series.values.length;
  const marks = [
    ...gaps,
    ...findings.map(({ from, to }) => /** @type {Mark} */ ({ kind: "finding", from: seconds(from), to: seconds(to) })),
  ];
  const chart = liveChart({ signal, digits: 2 });

  /** @param {number} from @param {number} to */
  function draw(from, to) {
    const first = Math.min(Math.max(0, Math.floor((from - start) / step)), series.values.length - 1);
    const values = series.values.slice(first, Math.max(first + 1, Math.ceil((to - start) / step)));
    const [opening, closing] = [first, first + values.length].map((index) =>
      new Date((start + index * step) * 1000).toISOString(),
    );
    chart.draw(`${series.name}, ${series.unit}, from ${timeIn(opening, zone)} to ${timeIn(closing, zone)}`, {
      axis: timeAxis(opening, series.stepMinutes, values.length, zone),
      lines: [{ label: series.name, values, look: "fine" }],
      marks: marks.filter((mark) => mark.to > seconds(opening) && mark.from < seconds(closing)),
    });
  }

  const period = select([[`${start} ${end}`, "The whole period"], ...periodsOf(start, end, zone)], undefined, {
    "aria-label": `Period of ${series.name}`,
  });
  period.addEventListener("change", () =>
    draw(.../** @type {[number, number]} */ (period.value.split(" ").map(Number))),
  );
  /** @param {Schemas["HistoryFinding"]} finding */
  const zoomTo = ({ from, to }) =>
    seconds(to) > start &&
    action("Show", () => {
      period.selectedIndex = -1;
      draw(seconds(from) - 2 * DAY, seconds(to) + 2 * DAY);
      chart.element.scrollIntoView({ block: "nearest" });
    });
  const rows = findings.map((finding) => [
    timeIn(finding.from, zone),
    html("p", {}, finding.message),
    TREATMENTS[finding.treatment] ?? finding.treatment,
    row(zoomTo(finding), decide?.(finding)),
  ]);
  draw(start, end);
  return stack(
    chart.element,
    row(
      period,
      html(
        "ul",
        { class: "key" },
        html("li", { class: "gap" }, counted(gaps.length, "gap")),
        html("li", { class: "finding" }, counted(findings.length, "finding")),
      ),
    ),
    rows.length > 0 && table(`Findings in ${series.name}`, ["From", "Finding", "For scenarios", "Action"], rows),
  );
}
