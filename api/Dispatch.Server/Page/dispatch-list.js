/** @import { Schemas, View } from "./api.js" */
import { getAll, post } from "./api.js";
import { action, card, heading, html, link, messageOf, note, replace } from "./dom.js";
import { localTime, methodName, objectiveName } from "./format.js";
import { cancelButton, liveList, status } from "./jobs.js";

/** @param {View} view */
export async function showDispatches(view) {
  /** @param {Schemas["DispatchRun"]} job */
  const cellsOf = (job) => [
    job.state === "succeeded" && html("input", { type: "checkbox", value: job.id, "aria-label": `Compare ${job.id}` }),
    link(`dispatches/${job.id}`, localTime(job.createdAt)),
    job.network,
    job.scenarioSet,
    methodName(job.method) + objectiveName(job.request.objective) + (job.coordinatedBy ? `, led by ${job.coordinatedBy}` : ""),
    status(job),
    cancelButton(view, "dispatches", job),
  ];
  const whenEmpty = view.mayOperate ? "There is no dispatch yet. Start one above." : "There is no dispatch yet. An operator can start one.";
  const [form, list] = await Promise.all([
    view.mayOperate && startForm(view),
    liveList(view, "dispatches", ["Compare", "Posted", "Network", "Scenario set", "Method", "State", "Action"], cellsOf, whenEmpty),
  ]);
  const compare = action("Compare the two ticked", async () => {
    const ticked = [...document.querySelectorAll("tbody input:checked")].map((box) => box.getAttribute("value"));
    if (ticked.length !== 2) {
      throw new Error("Tick exactly two dispatches.");
    }

    location.hash = `#/compare/${ticked[1]}/${ticked[0]}`;
  });
  view.show("Dispatches", heading("Dispatches", compare), form, html("section", { class: "card" }, ...list));
}

/** @param {View} view */
async function startForm(view) {
  /** @type {Schemas["NetworkSummary"][]} */
  const networks = await getAll("networks", view.signal);
  if (networks.length === 0) {
    return card("Start a dispatch", note("There is no network yet. Register one through the API or with Set-DispatchNetwork."));
  }

  /** @param {string} value @param {string} [text] */
  const option = (value, text = value) => html("option", { value }, text);
  const fed = new Set(networks.flatMap(({ downstream }) => downstream));
  const network = html("select", {}, ...networks.toSorted((one, other) => Number(fed.has(one.id)) - Number(fed.has(other.id))).map(({ id }) => option(id)));
  const [set, method] = [html("select"), html("select", {}, ...["centralized", "admm", "uncoordinated"].map((name) => option(name, methodName(name))))];
  const objective = html("select", {}, ...["tracking", "imbalance", "cost"].map((name) => option(name)));
  const [start, trouble] = [html("button", { class: "primary" }, "Start"), html("p", { class: "bad", role: "alert" })];
  /** @param {unknown} error */
  const fail = (error) => (trouble.textContent = messageOf(error));

  async function listSets() {
    const chosen = network.value;
    /** @type {Schemas["ScenarioSetSummary"][]} */
    const sets = await getAll(`networks/${chosen}/scenario-sets`, view.signal);
    if (chosen === network.value) {
      replace(set, sets.toSorted((one, other) => Date.parse(other.start) - Date.parse(one.start)).map(({ name, start }) => option(name, `${name} (${start.slice(0, 10)})`)));
      start.disabled = sets.length === 0;
      trouble.textContent = start.disabled ? "This network has no scenario set. Make one through the API or with New-DispatchScenarioSet." : "";
    }
  }

  await listSets();
  network.addEventListener("change", () => listSets().catch(fail));
  const form = html("form", { class: "row" }, html("label", {}, "Network", network), html("label", {}, "Scenario set", set), html("label", {}, "Method", method), html("label", {}, "Objective", objective), start);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    start.disabled = true;
    post("dispatches", { network: network.value, scenarioSet: set.value, method: method.value, objective: objective.value })
      .then((/** @type {Schemas["DispatchRun"]} */ job) => (location.hash = `#/dispatches/${job.id}`), fail)
      .finally(() => (start.disabled = false));
  });
  return card("Start a dispatch", form, trouble);
}
