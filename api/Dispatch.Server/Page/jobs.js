/** @import { Schemas, View } from "./api.js" */
/** @import { Child } from "./dom.js" */
import { get, post, Problem } from "./api.js";
import { action, card, heading, html, messageOf, note, table, tableRow } from "./dom.js";

/** @typedef {Schemas["DispatchRun"] | Schemas["Backtest"]} Job */

const PAGE = 50;

/** @param {Job} job */
const isActive = (job) => job.state === "queued" || job.state === "running";

/** @param {number} milliseconds */
const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

/** @param {Job} job */
export function status(job) {
  const [tone, text] = isActive(job) ? ["muted", job.state === "queued" ? "Queued" : `Running${job.progress ? `: ${job.progress.message}` : ""}`]
    : job.state !== "succeeded" ? (job.state === "failed" ? ["bad", "✕ Failed"] : ["muted", "Cancelled"])
    : !("verdict" in job) ? ["good", "✓ Succeeded"]
    : job.verdict !== "withinLimits" ? ["bad", "✕ Limits violated"]
    : job.converged ? ["good", "✓ Within limits"] : ["warn", "! Not converged"];
  return html("span", { class: tone }, text);
}

/** @param {View} view @param {string} path @param {Job} job */
export const cancelButton = (view, path, job) => view.mayOperate && isActive(job) && action("Cancel", () => post(`${path}/${job.id}/cancel`, {}));

/**
 * A list of jobs that keeps itself up to date. Only cells that have changed are replaced, so the keyboard's focus stays.
 * @template {Job} T
 * @param {View} view @param {string} path @param {string[]} headings @param {(job: T) => Child[]} cellsOf @param {string} whenEmpty
 */
export async function liveList(view, path, headings, cellsOf, whenEmpty) {
  const [list, empty, trouble] = [table(path, headings, []), note(whenEmpty), html("p", { class: "bad", role: "alert" })];
  const body = /** @type {HTMLElement} */ (list.querySelector("tbody"));
  /** @type {Map<string, HTMLTableRowElement>} */
  let rows = new Map();
  let [wanted, busy] = [PAGE, false];
  const more = action("Show older", () => refresh((wanted += PAGE)));

  /** @param {number} limit */
  async function refresh(limit) {
    /** @type {{ items: T[], nextCursor?: string }} */
    const page = await get(`${path}?limit=${limit}`, view.signal);
    rows = new Map(page.items.map((job) => [job.id, update(rows.get(job.id), tableRow(headings, cellsOf(job)))]));
    [...rows.values()].forEach((row, index) => body.children[index] === row || body.insertBefore(row, body.children[index] ?? null));
    [...body.children].slice(rows.size).forEach((row) => row.remove());
    [list.hidden, empty.hidden, more.hidden, busy, trouble.textContent] = [rows.size === 0, rows.size > 0, !page.nextCursor, page.items.some(isActive), ""];
  }

  await refresh(wanted);
  void (async () => {
    for (await pause(1000); !view.signal.aborted; await pause(busy ? 500 : 2000)) {
      await refresh(wanted).catch((error) => (trouble.textContent = `This list is not up to date. ${messageOf(error)}`));
    }
  })();
  return [trouble, list, empty, more];
}

/** @param {HTMLTableRowElement | undefined} shown @param {HTMLTableRowElement} fresh */
function update(shown, fresh) {
  [...fresh.cells].forEach((cell, column) => shown && !shown.cells[column].isEqualNode(cell) && shown.cells[column].replaceWith(cell));
  return shown ?? fresh;
}

/**
 * Shows a job's progress until it ends. Returns it if it has succeeded; otherwise shows why not.
 * @template {Job} T
 * @param {View} view @param {string} path @param {string} id @param {(job: T) => string} titleOf
 */
export async function follow(view, path, id, titleOf) {
  /** @type {T} */
  let job = await get(`${path}/${id}`, view.signal);
  const [state, bar] = [html("p", { role: "status" }), html("progress", { "aria-label": "Progress" })];
  if (isActive(job)) {
    view.show(titleOf(job), heading(titleOf(job), cancelButton(view, path, job)), card("In progress", state, bar, note("The result appears here when it is ready.")));
  }

  while (isActive(job)) {
    state.replaceChildren(status(job));
    if (job.progress?.fraction !== undefined) {
      bar.value = job.progress.fraction;
    }

    await pause(400);

    // A server that restarts takes the job up again.
    job = await get(`${path}/${id}`, view.signal).catch((error) => (error instanceof Problem && [0, 503].includes(error.status) ? job : Promise.reject(error)));
  }

  if (job.state === "succeeded") {
    return job;
  }

  const failed = job.state === "failed";
  view.show(titleOf(job), heading(titleOf(job)), html("section", { class: "card verdict" },
    html("h2", { class: failed ? "bad" : "warn" }, failed ? "✕ It failed, and there is no result" : "It was cancelled, and there is no result"),
    job.error && html("p", {}, job.error.detail),
    note(failed ? "Mend the cause, and start it again." : "Start it again if it is still needed.")));
  return undefined;
}
