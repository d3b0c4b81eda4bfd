/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Values } from "../parts/forms.js" */
/** @import { Setup } from "./readiness.js" */
import { post, put, remove } from "../parts/api.js";
import { action, card, deleteButton, html, link, messageOf, row, scrolling, warningsCard } from "../parts/dom.js";
import { addDays, clockAt, methodName, objectiveName, timeIn } from "../parts/format.js";
import { checkbox, fields, form, input, optional } from "../parts/forms.js";
import { methodChoice, objectiveChoice, revisionFields, revisionsOf, scenarioOptions } from "./options.js";
import { loadSetup } from "./readiness.js";
import { showStep } from "./steps.js";

/** @typedef {Schemas["NetworkStatus"]} Status */

const PARTIES = /** @type {const} */ ([
  ["sender", "Your EIC code"],
  ["receiver", "The upstream operator's"],
  ["area", "The area's"],
]);

/**
 * A new routine would otherwise start only with its next time.
 * @param {Status} status @param {Schemas["Routine"]} routine
 */
async function catchUp({ network, date, today, tomorrow, timeZone }, { nextRunAt }) {
  const isTomorrowDue = nextRunAt && clockAt(nextRunAt, timeZone).date > date;
  for (const day of [...(today ? [] : [date]), ...(isTomorrowDue && !tomorrow ? [addDays(date, 1)] : [])]) {
    await post(`networks/${network}/routine/runs`, { date: day }).catch((error) =>
      Promise.reject(new Error(`The routine is on, but ${day} cannot be planned. ${messageOf(error)}`)),
    );
  }
}

/** What it has no field for stays as it is. @param {View} view @param {Setup} setup @param {Status} status */
function routineForm(view, setup, status) {
  const [known, isNew] = [status.routine, !status.routine];
  const options = scenarioOptions(setup, known && (known.scenarios ?? {}));
  let version = known?.version;
  /** @param {Values} values */
  const routineOf = (values) => ({
    ...known,
    planAt: values.given("planAt"),
    objective: values.given("objective"),
    method: values.given("method"),
    scenarios: options.read(values, values.given("objective")),
    revisions: values.ticked("revises") ? { ...known?.revisions, ...revisionsOf(values) } : undefined,
    schedule: values.ticked("schedules")
      ? { ...known?.schedule, ...Object.fromEntries(PARTIES.map(([name]) => [name, values.given(name).trim()])) }
      : undefined,
  });
  return form(
    isNew ? "Turn the routine on" : "Store the routine",
    [
      fields(
        input("Plan tomorrow at", "planAt", { type: "time", required: true, value: known?.planAt ?? "12:00" }),
        objectiveChoice(known?.objective ?? "imbalance"),
        methodChoice(setup, known?.method),
      ),
      ...options.content,
      revisionFields(known?.revisions),
      optional(
        "Write schedules for the upstream operator",
        "schedules",
        Boolean(known?.schedule),
        ...PARTIES.map(([name, label]) => input(label, name, { required: true, value: known?.schedule?.[name] })),
      ),
      isNew && checkbox("Plan today at once, and tomorrow if its time has passed", "catchesUp", true),
    ],
    async (values) => {
      /** @type {Schemas["Routine"]} */
      const routine = await put(`networks/${setup.id}/routine`, routineOf(values), version);
      version = routine.version;
      await (values.ticked("catchesUp") && catchUp(status, routine));
      view.done(
        isNew ? "The routine is on." : "The routine is stored.",
        isNew && !routine.warnings ? `today/${setup.id}` : undefined,
      );
    },
  );
}

/** @param {View} view @param {Status} status @param {Schemas["Routine"]} routine */
function stateCard(view, { network, timeZone }, routine) {
  const { enabled, planAt, method, objective, revisions, nextRunAt, version } = routine;
  const path = `networks/${network}/routine`;
  const pausing = action(enabled ? "Pause it" : "Turn it on again", async () => {
    await put(path, { ...routine, enabled: !enabled }, version);
    view.done(enabled ? "The routine is paused." : "The routine is on.");
  });
  const deleting = deleteButton("the routine", "No further day is planned. The days so far stay.", async () => {
    await remove(path);
    view.done("The routine is deleted.");
  });
  return card(
    "The routine",
    html(
      "p",
      {},
      `It plans each day at ${planAt} on the day before (${methodName(method ?? "")}${objectiveName(objective)}), and ${revisions ? "revises" : "never revises"} the plan. `,
      nextRunAt ? `Its next run is on ${timeIn(nextRunAt, timeZone)}.` : "It is paused.",
    ),
    view.mayOperate && row(pausing, deleting),
  );
}

/** @param {View} view @param {Setup} setup @param {Status} status */
function scadaCard(view, { id, tree }, { time }) {
  const networks = tree.flatMap((member) => {
    const ids = (member.network.batteries ?? [])
      .filter(({ inService }) => inService !== false)
      .map((battery) => battery.id);
    /** @param {unknown} value */
    const each = (value) => Object.fromEntries(ids.map((battery) => [battery, value]));
    const reading = {
      connectionKw: member.id === id ? 0 : undefined,
      ...(ids.length > 0 && { soc: each(0.5), batteries: each({ activeKw: 0 }) }),
    };
    return member.id === id || ids.length > 0 ? [`    ${JSON.stringify(member.id)}: ${JSON.stringify(reading)}`] : [];
  });
  const body = `{\n  "time": "${time.replace(/\.\d+/, "")}",\n  "networks": {\n${networks.join(",\n")}\n  }\n}`;
  return card(
    "Readings from SCADA",
    html(
      "p",
      {},
      "Have SCADA post its measurements about once a minute, in this form, and follow the setpoints in the answer. It needs a key of the role scada, which ",
      view.me.role === "admin" ? link("admin", "you can make") : "an admin can make",
      ".",
    ),
    scrolling(
      "A reading",
      html(
        "pre",
        {},
        `POST ${new URL(`v1/networks/${id}/readings`, location.href)}\nAuthorization: Bearer KEY\n\n${body}`,
      ),
    ),
  );
}

/** @param {View} view @param {string} id */
export async function showRoutine(view, id) {
  const setup = await loadSetup(view, id);
  const status = setup.upstream ? undefined : setup.status;
  showStep(
    view,
    setup,
    "/routine",
    ...(status
      ? [
          status.routine && stateCard(view, status, status.routine),
          warningsCard(status.routine?.warnings),
          view.mayOperate && card(status.routine ? "Change it" : "A routine", routineForm(view, setup, status)),
          scadaCard(view, setup, status),
        ]
      : []),
  );
}
