/** @import { Schemas, View } from "./api.js" */
import { get, Problem, session } from "./api.js";
import { showBacktest, showBacktests } from "./backtests.js";
import { showComparison } from "./comparison.js";
import { showDispatch } from "./dispatch.js";
import { showDispatches } from "./dispatch-list.js";
import { action, card, html, link, messageOf, note, replace } from "./dom.js";
import { showNetwork, showNetworks, showScenarios } from "./networks.js";

/** Each * is an id. @type {[string, (view: View, ...ids: string[]) => Promise<void>][]} */
const ROUTES = [
  ["dispatches", showDispatches],
  ["dispatches/*", showDispatch],
  ["compare/*/*", showComparison],
  ["networks", showNetworks],
  ["networks/*", showNetwork],
  ["networks/*/scenarios/*", showScenarios],
  ["backtests", showBacktests],
  ["backtests/*", showBacktest],
];

const [main, nav, account] = ["main", "nav", "#account"].map((selector) => /** @type {HTMLElement} */ (document.querySelector(selector)));
let leaving = new AbortController();

/** A key in the link signs in, and is at once taken out of the address bar and the history. */
function readRoute() {
  const [route, query] = location.hash.replace(/^#\/?/, "").split("?");
  const key = new URLSearchParams(query).get("key");
  if (key) {
    session.begin(key);
    history.replaceState(null, "", `#/${route}`);
  }

  return route || "dispatches";
}

/** @param {string} [refusal] */
function showSignIn(refusal) {
  session.end();
  const key = html("input", { type: "password", required: "", autocomplete: "off", pattern: "[ -~]+", title: "A key has only plain letters, digits and signs." });
  const form = html("form", { class: "card narrow" },
    html("h1", {}, "Sign in"),
    html("label", {}, "Key", key),
    html("p", { class: "bad", role: "alert" }, refusal),
    html("button", { class: "primary" }, "Sign in"),
    note("Ask your admin for a key. The server prints the first admin key when it first starts."));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    session.begin(key.value.trim());
    void render();
  });
  document.title = "Sign in · Dispatch";
  [nav, account].forEach((part) => part.replaceChildren());
  main.replaceChildren(form);
  key.focus();
}

/** @param {Schemas["ApiKey"]} me @param {string} route */
function showHeader(me, route) {
  replace(nav, ["Dispatches", "Networks", "Backtests"].map((name) => {
    const item = link(name.toLowerCase(), name);
    item.ariaCurrent = route.replace("compare", "dispatches").startsWith(name.toLowerCase()) ? "page" : null;
    return item;
  }));
  replace(account, [note(me.name === me.role ? me.name : `${me.name} (${me.role})`), action("Sign out", () => {
    session.end();
    return render();
  })]);
}

async function render() {
  leaving.abort();
  const [{ signal }, route] = [(leaving = new AbortController()), readRoute()];
  if (!session.key()) {
    showSignIn();
    return;
  }

  /** @type {View["show"]} */
  const show = (title, ...content) => {
    if (!signal.aborted) {
      document.title = `${title} · Dispatch`;
      replace(main, content).focus({ preventScroll: true });
    }
  };
  show("Loading", html("p", { class: "muted", role: "status" }, "Loading…"));
  let signedIn = false;
  try {
    /** @type {Schemas["ApiKey"]} */
    const me = await get("me", signal);
    signedIn = true;
    showHeader(me, route);
    const [found] = ROUTES.flatMap(([pattern, open]) => {
      const match = new RegExp(`^${pattern.replaceAll("*", "(\\w[\\w.-]*)")}$`).exec(route);
      return match ? [() => open({ signal, show, mayOperate: me.role !== "viewer" }, ...match.slice(1))] : [];
    });
    await (found ? found() : Promise.reject(new Error("This link leads to no view.")));
  } catch (error) {
    if (error instanceof Problem && (error.status === 401 || (error.status === 403 && !signedIn))) {
      showSignIn(error.message);
    } else {
      show("Failed", card("This cannot be shown", html("p", { class: "bad" }, messageOf(error)), html("div", { class: "row" }, action("Try again", render), link("dispatches", "Go to the dispatches"))));
    }
  }
}

addEventListener("hashchange", render);
void render();
