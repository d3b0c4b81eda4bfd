/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Values } from "../parts/forms.js" */
/** @import { Setup } from "./readiness.js" */
import { getAll, post, remove, withQuery } from "../parts/api.js";
import { card, confirmed, deleteButton, go, html, link, note, table } from "../parts/dom.js";
import { addDays, clockAt, sum, zoneOfNetwork } from "../parts/format.js";
import { choice, fields, form, ID, input, optional, settings, valuesOf } from "../parts/forms.js";
import { methodChoice, objectiveChoice, revisionFields, revisionsOf, scenarioOptions } from "./options.js";
import { historySpan, loadSetup } from "./readiness.js";
import { showStep } from "./steps.js";

/**
 * The options for scenarios, or nothing while one of them is faulty.
 * @typedef {(objective: string) => Schemas["ScenarioOptions"] | undefined} ReadOptions
 */

const MOST_SCALES = 20,
  TRIAL_DAYS = 7,
  USUAL_STEP_MINUTES = 15;

/** @param {Setup} setup @param {ReadOptions} readOptions @param {Schemas["ScenarioSetSummary"][]} sets */
function planForm(setup, readOptions, sets) {
  const { id, today } = setup;
  const last = historySpan(setup)?.last ?? today;
  const isOld = last < addDays(today, -2);
  return form(
    "Make scenarios and a plan",
    [
      fields(
        input("Day", "date", {
          type: "date",
          required: true,
          value: addDays(isOld ? last : today, 1),
          hint: isOld ? "The first after the history's end." : undefined,
        }),
        objectiveChoice(),
        methodChoice(setup),
        input("Name of the scenario set", "name", { ...ID, required: false, hint: "Empty for plan- and the day." }),
      ),
    ],
    async (values) => {
      const [date, objective, name] = [values.given("date"), values.given("objective"), values.text("name")];
      const [options, scenarioSet] = [readOptions(objective), name ?? `plan-${date}`];
      const isKept =
        options &&
        sets.some((set) => set.name === name) &&
        !(await confirmed(`Replace the scenario set ${name}, here and in the networks below?`, "Replace"));
      if (options && !isKept) {
        await post(`networks/${id}/scenario-sets/${scenarioSet}/generate`, { ...options, date });
        /** @type {Schemas["DispatchRun"]} */
        const job = await post("dispatches", { network: id, scenarioSet, objective, method: values.given("method") });
        go(`dispatches/${job.id}`);
      }
    },
    setup.lastPlan && link(`dispatches/${setup.lastPlan.id}`, "The latest plan"),
  );
}

/** @param {Values} values */
function scalesOf(values) {
  const scales = [
    ...new Set(
      values
        .given("scales")
        .split(/[\s;]+|,\s+/)
        .filter(Boolean)
        .map(Number),
    ),
  ].sort((one, other) => one - other);
  if (scales.length > MOST_SCALES || !scales.every((scale) => scale === 0 || (scale >= 0.001 && scale <= 1000))) {
    throw new Error(
      `Sizes: give up to ${MOST_SCALES} numbers with a decimal point and spaces between them, each 0 or from 0.001 to 1000.`,
    );
  }

  return scales;
}

/**
 * A backtest for each scale. If one is refused, none stays.
 * @param {Setup} setup @param {object} request @param {number[]} scales
 */
async function startSizing({ tree }, request, scales) {
  const batteries = tree
    .flatMap(({ network }) => network.batteries ?? [])
    .filter(({ inService }) => inService !== false);
  if (batteries.length === 0) {
    throw new Error("There is no battery to size. Add one of any size in step 2.");
  }

  /** @type {string[]} */
  const ids = [];
  try {
    for (const batteryScale of scales) {
      ids.push(/** @type {Schemas["Backtest"]} */ (await post("backtests", { ...request, batteryScale })).id);
    }
  } catch (error) {
    await Promise.allSettled(ids.map((id) => remove(`backtests/${id}`)));
    throw error;
  }

  go(
    withQuery("sizing", {
      backtests: ids.join(" "),
      kva: sum(batteries.map(({ ratedKva }) => ratedKva)),
      kwh: sum(batteries.map(({ capacityKwh }) => capacityKwh)),
    }),
  );
}

/** @param {Setup} setup @param {ReadOptions} readOptions */
function backtestForm(setup, readOptions) {
  const to = addDays([historySpan(setup)?.last ?? setup.today, setup.today].sort()[0], -1);
  const isCoarse = setup.tree.every(({ series }) =>
    series.every(({ profile, stepMinutes }) => !profile || stepMinutes >= USUAL_STEP_MINUTES),
  );
  return form(
    "Run the backtest",
    [
      note("It plans past days as they were known then, and runs the batteries against what was measured."),
      fields(
        input("First day", "from", { type: "date", required: true, value: addDays(to, 1 - TRIAL_DAYS) }),
        input("Last day", "to", { type: "date", required: true, value: to }),
        objectiveChoice("imbalance"),
        methodChoice(),
        choice(
          "Control",
          "control",
          [
            ["causal", "Causal: from past readings"],
            ["ideal", "Ideal: knows each step"],
          ],
          {
            value: isCoarse ? "ideal" : "causal",
            hint: "Causal control is judged fairly only on history that is finer than the plan.",
          },
        ),
      ),
      revisionFields(undefined),
      optional(
        "Size the batteries",
        "sizes",
        false,
        input("Sizes to try", "scales", {
          required: true,
          value: "0.1 0.25 0.5 1 2",
          hint: "As multiples of the present batteries.",
        }),
      ),
    ],
    async (values) => {
      const [objective, method] = [values.given("objective"), values.given("method")];
      const scenarios = readOptions(objective);
      const request = {
        network: setup.id,
        from: values.given("from"),
        to: values.given("to"),
        objective,
        methods: [method],
        control: values.given("control"),
        revisions: revisionsOf(values),
        scenarios,
      };
      if (scenarios && values.ticked("sizes")) {
        await startSizing(setup, request, scalesOf(values));
      } else if (scenarios) {
        go(`backtests/${/** @type {Schemas["Backtest"]} */ (await post("backtests", request)).id}`);
      }
    },
  );
}

/** @param {View} view @param {Setup} setup @param {Schemas["ScenarioSetSummary"][]} sets */
function setsCard(view, { id, network }, sets) {
  const rows = sets
    .toSorted((one, other) => Date.parse(other.start) - Date.parse(one.start))
    .map((set) => [
      link(`networks/${id}/scenarios/${set.name}`, set.name),
      clockAt(set.start, zoneOfNetwork(network)).date,
      `${set.count}`,
      `${set.steps}`,
      `${set.stepMinutes}`,
      deleteButton(`the scenario set ${set.name}`, "Plans that were made from it stay.", async () => {
        await remove(`networks/${id}/scenario-sets/${set.name}`);
        view.done(`The scenario set ${set.name} is deleted.`);
      }),
    ]);
  return card(
    "Scenario sets",
    rows.length > 0
      ? table(
          "Scenario sets",
          ["Name", "Day", "#Scenarios", "#Steps", "#Minutes per step", view.mayOperate && "Action"],
          rows,
        )
      : note("There is none yet."),
    rows.length > 0 &&
      note(
        link(
          withQuery("dispatches", { network: id }),
          view.mayOperate ? "Plan with one of these, or see the plans so far" : "See the plans so far",
        ),
      ),
  );
}

/** @param {View} view @param {string} id */
export async function showPlanning(view, id) {
  const setup = await loadSetup(view, id);
  /** @type {Schemas["ScenarioSetSummary"][]} */
  const sets = await getAll(`networks/${id}/scenario-sets`, view.signal);
  const options = scenarioOptions(setup, setup.status?.routine?.scenarios);
  const shared = settings(options.content);
  /** @type {ReadOptions} */
  const readOptions = (objective) => (shared.reportValidity() ? options.read(valuesOf(shared), objective) : undefined);
  const mayPlan = view.mayOperate && setup.unreached.length === 0;
  showStep(
    view,
    setup,
    "/plan",
    mayPlan && card("Scenarios and prices", shared),
    mayPlan &&
      html(
        "div",
        { class: "pair" },
        card("Plan a day", planForm(setup, readOptions, sets)),
        card("Backtest and sizing", backtestForm(setup, readOptions)),
      ),
    setsCard(view, setup, sets),
  );
}
