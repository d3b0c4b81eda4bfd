/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Option } from "../parts/forms.js" */
import { getAll, post, topNetworks, withQuery } from "../parts/api.js";
import { action, card, failure, go, heading, html, link, note, replace, row, stack } from "../parts/dom.js";
import { localTime, methodName, objectiveName } from "../parts/format.js";
import { choice, fields, form, input, settings, valuesOf } from "../parts/forms.js";
import { cancelButton, liveList, status } from "../parts/jobs.js";
import { methodChoice, objectiveChoice } from "../setup/options.js";

const FILTERS = ["network", "day", "state"];

/** @type {Option[]} */
const STATES = [
  ["", "Any"],
  ["succeeded", "Succeeded"],
  ["failed", "Failed"],
  ["running", "Running"],
  ["queued", "Queued"],
  ["cancelled", "Cancelled"],
];

/** @param {View} view @param {string[]} networks */
async function startForm(view, networks) {
  const [sets, picker] = [stack(), choice("Network", "network", networks, { value: view.query.get("network") })];
  const element = form("Start", [fields(picker, sets, methodChoice(), objectiveChoice())], async (values) => {
    const request = Object.fromEntries(
      ["network", "scenarioSet", "method", "objective"].map((name) => [name, values.text(name)]),
    );
    go(
      request.scenarioSet
        ? `dispatches/${/** @type {Schemas["DispatchRun"]} */ (await post("dispatches", request)).id}`
        : `networks/${request.network}/plan`,
    );
  });

  async function listSets() {
    const chosen = valuesOf(element).given("network");
    /** @type {Schemas["ScenarioSetSummary"][]} */
    const stored = await getAll(`networks/${chosen}/scenario-sets`, view.signal);
    /** @type {Option[]} */
    const options = stored
      .toSorted((one, other) => Date.parse(other.start) - Date.parse(one.start))
      .map(({ name, start }) => [name, `${name} (${start.slice(0, 10)})`]);
    if (chosen === valuesOf(element).given("network")) {
      replace(sets, [
        options.length > 0
          ? choice("Scenario set", "scenarioSet", options)
          : note("This network has no scenario set. ", link(`networks/${chosen}/plan`, "Make one"), "."),
      ]);
    }
  }

  await listSets();
  picker.addEventListener("change", () => listSets().catch((error) => replace(sets, [failure(error)])));
  return card("Start a dispatch", element);
}

/** @param {View} view */
export async function showDispatches(view) {
  /** @type {Schemas["NetworkSummary"][]} */
  const stored = await getAll("networks", view.signal);
  const networks = [...new Set([...topNetworks(stored), ...stored])].map(({ id }) => id);
  const filters = settings(
    [
      fields(
        choice(
          "Of the network",
          "network",
          [["", "Any"], ...new Set(networks.concat(view.query.get("network") ?? []))],
          { value: view.query.get("network") },
        ),
        input("For the day", "day", { type: "date", value: view.query.get("day") }),
        choice("In the state", "state", STATES, { value: view.query.get("state") }),
      ),
    ],
    () => {
      history.replaceState(null, "", `#/${withQuery("dispatches", filter())}`);
      return list.update();
    },
  );
  const filter = () => Object.fromEntries(FILTERS.map((name) => [name, valuesOf(filters).text(name)]));
  const list = await liveList(view, "dispatches", {
    filter,
    headings: [
      "Compare",
      "Day planned",
      "Network",
      "Scenario set",
      "Method",
      "State",
      "Posted",
      view.mayOperate && "Action",
    ],
    cellsOf: (/** @type {Schemas["DispatchRun"]} */ job) => [
      job.state === "succeeded" &&
        html("input", { type: "checkbox", value: job.id, "aria-label": `Compare ${job.id}` }),
      row(link(`dispatches/${job.id}`, job.day ?? "Unknown")),
      job.network,
      job.scenarioSet,
      methodName(job.method) +
        objectiveName(job.request.objective) +
        (job.coordinatedBy ? `, led by ${job.coordinatedBy}` : ""),
      status(job),
      row(localTime(job.createdAt)),
      cancelButton(view, "dispatches", job),
    ],
    whenEmpty: () =>
      Object.values(filter()).some(Boolean)
        ? "No dispatch fits this filter."
        : html(
            "span",
            {},
            "There is no dispatch yet. ",
            networks.length === 0 && link("networks", "Begin with a grid."),
          ),
  });
  const compare = action("Compare the two ticked", () => {
    const ticked = [...list.element.querySelectorAll("input:checked")].map((box) => box.getAttribute("value"));
    if (ticked.length !== 2) {
      throw new Error("Tick exactly two dispatches.");
    }

    go(`compare/${ticked[1]}/${ticked[0]}`);
  });
  view.show(
    "Dispatches",
    heading("Dispatches"),
    view.mayOperate && networks.length > 0 && (await startForm(view, networks)),
    card("All dispatches", filters, list.element, row(compare)),
  );
}
