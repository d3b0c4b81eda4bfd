/** @import { Query, Schemas, View } from "./api.js" */
/** @import { Child } from "./dom.js" */
import { get, pause, post, Problem, remove, withQuery } from "./api.js";
import {
  action,
  card,
  deleteButton,
  failure,
  heading,
  html,
  messageOf,
  note,
  patch,
  stack,
  table,
  toned,
} from "./dom.js";

/** @typedef {Schemas["DispatchRun"] | Schemas["Backtest"]} Job */
/** @typedef {"dispatches" | "backtests"} Kind */

const PAGE = 50,
  LONGEST_LIST = 1000;

/** @param {Job} job */
export const isActive = (job) => job.state === "queued" || job.state === "running";

/** @param {Job} job */
export function status(job) {
  if (isActive(job)) {
    return toned(
      "muted",
      job.state === "queued" ? "Queued" : `Running${job.progress ? `: ${job.progress.message}` : ""}`,
    );
  }

  if (job.state !== "succeeded") {
    return job.state === "failed" ? toned("bad", "Failed") : toned("muted", "Cancelled");
  }

  return "verdict" in job ? planStatus(job) : toned("good", "Succeeded");
}

/**
 * Never green, since it says nothing of tracking or data.
 * @param {{ verdict?: string | null, converged?: boolean | null }} plan
 */
export function planStatus({ verdict, converged }) {
  return verdict !== "withinLimits"
    ? toned("bad", "Limits violated")
    : converged
      ? toned("muted", "Planned within limits")
      : toned("warn", "Not converged");
}

/** @param {View} view @param {Kind} kind @param {Job} job */
export const cancelButton = (view, kind, job) =>
  view.mayOperate && isActive(job) && action("Cancel", () => post(`${kind}/${job.id}/cancel`, {}));

/** @param {View} view @param {Kind} kind @param {Job} job */
export const deleteJobButton = (view, kind, job) =>
  view.mayOperate &&
  deleteButton(`this ${kind.replace(/e?s$/, "")}`, "Its result is lost.", async () => {
    await remove(`${kind}/${job.id}`);
    view.done("It is deleted.", kind);
  });

/**
 * A list of jobs that keeps itself up to date.
 * @template {Job} T
 * @param {View} view @param {Kind} kind
 * @param {{ headings: (string | false)[], cellsOf: (job: T) => Child[], whenEmpty: () => Child, filter?: () => Query }}
 *   layout
 */
export async function liveList(view, kind, { headings, cellsOf, whenEmpty, filter }) {
  const [place, trouble] = [stack(), stack()];
  let [wanted, busy, turn] = [PAGE, false, 0];
  const more = action("Show older", () => refresh((wanted += PAGE)));

  async function refresh(limit = wanted) {
    const own = ++turn;
    /** @type {{ items: T[], nextCursor?: string }} */
    const { items, nextCursor } = await get(withQuery(kind, { ...filter?.(), limit }), view.signal);
    if (own === turn) {
      const isCut = Boolean(nextCursor) && limit >= LONGEST_LIST;
      const ids = items.map(({ id }) => `job-${id}`);
      patch(place, [
        items.length > 0 ? table(kind, headings, items.map(cellsOf), ids) : note(whenEmpty()),
        isCut && note(`Only the newest ${LONGEST_LIST} are listed.`),
      ]);
      patch(trouble, []);
      [more.hidden, busy] = [!nextCursor || isCut, items.some(isActive)];
    }
  }

  const update = () =>
    refresh().catch((error) => patch(trouble, [failure(`This list is not up to date. ${messageOf(error)}`)]));
  await refresh();
  void (async () => {
    for (await pause(1000); !view.signal.aborted; await pause(busy ? 500 : 2000)) {
      await update();
    }
  })();
  return { element: stack(trouble, place, more), update };
}

/**
 * The same job a moment later. A server that restarts takes it up again.
 * @template {Job} T
 * @param {View} view @param {Kind} kind @param {T} job
 * @returns {Promise<T>}
 */
export async function later(view, kind, job) {
  await pause(400);
  return get(`${kind}/${job.id}`, view.signal).catch((error) =>
    error instanceof Problem && [0, 503].includes(error.status) ? job : Promise.reject(error),
  );
}

/**
 * Shows a job's progress until it ends. Returns it if it has succeeded; otherwise shows why not.
 * @template {Job} T
 * @param {View} view @param {Kind} kind @param {string} id @param {(job: T) => string} titleOf
 */
export async function follow(view, kind, id, titleOf) {
  /** @type {T} */
  let job = await get(`${kind}/${id}`, view.signal);
  const [state, bar] = [html("p", { role: "status" }), html("progress", { "aria-label": "Progress" })];
  if (isActive(job)) {
    view.show(
      titleOf(job),
      heading(titleOf(job), cancelButton(view, kind, job)),
      card("In progress", state, bar, note("The result appears here when it is ready.")),
    );
  }

  for (; isActive(job); job = await later(view, kind, job)) {
    state.replaceChildren(status(job));
    if (typeof job.progress?.fraction === "number") {
      bar.value = job.progress.fraction;
    }
  }

  if (job.state === "succeeded") {
    return job;
  }

  const failed = job.state === "failed";
  view.show(
    titleOf(job),
    heading(titleOf(job), deleteJobButton(view, kind, job)),
    html(
      "section",
      { class: `card verdict is-${failed ? "bad" : "warn"}` },
      html(
        "h2",
        {},
        failed ? toned("bad", "It failed, and there is no result") : "It was cancelled, and there is no result",
      ),
      job.error && html("p", {}, job.error.detail),
      note(failed ? "Mend the cause, and start it again." : "Start it again if it is still needed."),
    ),
  );
  return undefined;
}
