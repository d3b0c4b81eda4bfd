/** @import { Schemas, View } from "./parts/api.js" */
import { showAdmin } from "./admin/admin.js";
import { get, getAll, patiently, pause, Problem, session } from "./parts/api.js";
import { action, card, failure, html, link, note, replace, row } from "./parts/dom.js";
import { form, input } from "./parts/forms.js";
import { keepUnsaved } from "./parts/unsaved.js";
import { showBacktest, showBacktests } from "./results/backtests.js";
import { showComparison } from "./results/comparison.js";
import { showDispatch, showDispatchDiagram } from "./results/dispatch.js";
import { showDispatches } from "./results/dispatch-list.js";
import { showScenarios } from "./results/scenarios.js";
import { showSizing } from "./results/sizing.js";
import { showDevices } from "./setup/devices.js";
import { showGrid } from "./setup/grid.js";
import { showHistory } from "./setup/history.js";
import { showNetworks } from "./setup/networks.js";
import { showPlanning } from "./setup/planning.js";
import { showRoutine } from "./setup/routine.js";
import { showSeries } from "./setup/series.js";
import { alarm } from "./today/alarms.js";
import { showDay } from "./today/day.js";
import { showMonth } from "./today/month.js";

/**
 * By section. Each * is an id.
 * @type {Record<string, Record<string, (view: View, ...ids: string[]) => Promise<void>>>}
 */
const SECTIONS = {
  Today: { today: showDay, "today/*": showDay, "today/*/*": showDay, "today/*/month/*": showMonth },
  Dispatches: {
    dispatches: showDispatches,
    "dispatches/*": showDispatch,
    "dispatches/*/networks/*": showDispatchDiagram,
    "compare/*/*": showComparison,
  },
  Networks: {
    networks: showNetworks,
    "networks/*": showGrid,
    "networks/*/devices": showDevices,
    "networks/*/history": showHistory,
    "networks/*/series": showSeries,
    "networks/*/plan": showPlanning,
    "networks/*/routine": showRoutine,
    "networks/*/scenarios/*": showScenarios,
  },
  Backtests: { backtests: showBacktests, "backtests/*": showBacktest, sizing: showSizing },
  Admin: { admin: showAdmin },
};

const [main, nav, account, news] = ["main", "nav", "#account", "#news"].map(
  (selector) => /** @type {HTMLElement} */ (document.querySelector(selector)),
);
const LOST = [0, 502, 503, 504],
  RETRY_MS = 3000;

let leaving = new AbortController();

/** A key in the link signs in, and is at once taken out of the address bar and the history. */
function readAddress() {
  const [route, text] = location.hash.replace(/^#\/?/, "").split("?");
  const query = new URLSearchParams(text);
  const key = query.get("key");
  if (key) {
    session.begin(key);
    query.delete("key");
    history.replaceState(null, "", `#/${route}${query.size > 0 ? `?${query}` : ""}`);
  }

  return { route, query };
}

/**
 * Today once there is a routine, and where to begin while there is no network.
 * @param {Schemas["ApiKey"]} me @param {AbortSignal} signal
 */
async function firstRoute(me, signal) {
  /** @type {Schemas["NetworkSummary"][]} */
  const networks = await getAll("networks", signal);
  const run = networks.find(({ hasRoutine }) => hasRoutine);

  // A key's scope may lack the networks below it.
  const mayWatch =
    run && (!me.networks || (await get(`networks/${run.id}/status`, signal).catch(() => signal.throwIfAborted())));
  const route = mayWatch ? "today" : networks.length > 0 ? "dispatches" : "networks";
  history.replaceState(null, "", `#/${route}`);
  return route;
}

/** @param {string} route */
function findView(route) {
  return Object.entries(SECTIONS)
    .flatMap(([section, views]) =>
      Object.entries(views).flatMap(([pattern, open]) => {
        const match = new RegExp(`^${pattern.replaceAll("*", "(\\w[\\w.-]*)")}$`).exec(route);
        return match ? [{ section, open, ids: match.slice(1) }] : [];
      }),
    )
    .at(0);
}

/** @param {string} [refusal] */
function showSignIn(refusal) {
  session.end();
  const key = input("Key", "key", {
    type: "password",
    required: true,
    pattern: "[ -~]+",
    title: "A key has only plain letters, digits and signs.",
  });
  const signIn = form("Sign in", [key, refusal && failure(refusal)], (values) => {
    session.begin(values.given("key").trim());
    return render();
  });
  document.title = "Sign in · Dispatch";
  [nav, account].forEach((part) => part.replaceChildren());
  main.replaceChildren(
    html(
      "div",
      { class: "card narrow" },
      html("h1", {}, "Sign in"),
      signIn,
      note("Ask your admin for a key. The server prints the first admin key when it first starts."),
    ),
  );
  key.querySelector("input")?.focus();
}

/** @param {Schemas["ApiKey"]} me @param {string} [current] */
function showHeader(me, current) {
  const sections = Object.keys(SECTIONS).filter((name) => name !== "Admin" || me.role === "admin");
  replace(
    nav,
    sections.map((name) =>
      html("a", { href: `#/${name.toLowerCase()}`, "aria-current": name === current && "page" }, name),
    ),
  );
  replace(account, [
    note(me.name === me.role ? me.name : `${me.name} (${me.role})`),
    action("Sign out", () => {
      session.end();
      return render();
    }),
  ]);
}

/** @type {View["done"]} */
function done(message, route) {
  if (route && location.hash !== `#/${route}`) {
    history.pushState(null, "", `#/${route}`);
  }

  void render({ message, staysInPlace: !route });
}

/** @param {{ message?: string, staysInPlace?: boolean }} change What the user has just done. */
async function render({ message = "", staysInPlace = false } = {}) {
  leaving.abort();
  const [{ signal }, { route, query }] = [(leaving = new AbortController()), readAddress()];
  news.textContent = "";
  if (!session.key()) {
    showSignIn();
    return;
  }

  // After a change, the keyboard goes on from the section in which it was made.
  const section = staysInPlace
    ? document.activeElement?.closest("section")?.querySelector("h2")?.textContent
    : undefined;
  const focused = document.activeElement?.id;
  const putBack = staysInPlace ? keepUnsaved(main) : undefined;
  /** @type {View["show"]} */
  const show = (title, ...content) => {
    if (!signal.aborted) {
      [document.title, news.textContent] = [`${title} · Dispatch`, message];
      const titles = [...replace(main, content).querySelectorAll("h2")];
      const start = titles.find(({ textContent }) => textContent === section) ?? main;
      start.tabIndex = -1;
      putBack?.();
      ((focused && document.getElementById(focused)) || start).focus({ preventScroll: true });
    }
  };
  if (!staysInPlace) {
    show("Loading", html("p", { class: "muted", role: "status" }, "Loading…"));
  }

  let signedIn = false;
  try {
    /** @type {Schemas["ApiKey"]} */
    const me = await get("me", patiently(signal));
    if (me.role === "scada") {
      throw new Problem(403, {
        detail: "This key is for SCADA. The page needs one of a viewer, an operator or an admin.",
      });
    }

    signedIn = true;
    const found = findView(route || (await firstRoute(me, signal)));
    showHeader(me, found?.section);
    const view = { signal, query, me, mayOperate: me.role !== "viewer", show, done };
    await (found ? found.open(view, ...found.ids) : Promise.reject(new Error("This link leads to no view.")));
  } catch (error) {
    if (error instanceof Problem && (error.status === 401 || (error.status === 403 && !signedIn))) {
      showSignIn(error.message);
    } else if (error instanceof Problem && LOST.includes(error.status)) {
      if (!main.querySelector("#lost")) {
        const text = [`${error.message} The page keeps trying.`];
        show(
          "The server is lost",
          html("div", { id: "lost", role: "alert" }, alarm({ title: "The server is lost", text })),
        );
      }

      await pause(RETRY_MS);
      await (signal.aborted || render({ staysInPlace: true }));
    } else {
      show(
        "Failed",
        card(
          "This cannot be shown",
          failure(error),
          row(
            action("Try again", () => render()),
            link("", "Go to the start"),
          ),
        ),
      );
    }
  }
}

// A file that misses its place would otherwise open instead of the page.
["dragover", "drop"].forEach((type) =>
  addEventListener(
    type,
    (event) => event instanceof DragEvent && event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  ),
);
addEventListener("hashchange", () => render());
void render();
