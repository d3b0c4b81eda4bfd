/** @import { View } from "../parts/api.js" */
/** @import { Option } from "../parts/forms.js" */
/** @import { Setup } from "./readiness.js" */
import { getAll, topNetworks } from "../parts/api.js";
import { card, deleteButton, fold, html, link, note, scrolling, table } from "../parts/dom.js";
import { counted, number } from "../parts/format.js";
import { checkbox, choice, fields, form, input, numberInput, zoneInput } from "../parts/forms.js";
import { batteriesCard, busOptions } from "./batteries.js";
import { loadSetup } from "./readiness.js";
import { changeNetwork, showStep } from "./steps.js";

const LIMITS = /** @type {const} */ ([
  ["maxImportKw", "Highest import, kW", "Empty for no limit."],
  ["maxExportKw", "Highest export, kW", "Empty for no limit."],
  ["minPowerFactor", "Lowest power factor", "Up to 1. Empty for no limit."],
  ["voltagePu", "Upstream voltage, pu", "Empty for 1."],
]);

/** @param {View} view @param {Setup} setup */
function connectionCard(view, setup) {
  const { connection, name, timeZone } = setup.network;
  const title = `Connection at bus ${connection.bus}`;
  if (!view.mayOperate) {
    return card(
      title,
      table(
        "Limits",
        LIMITS.map(([, label]) => `#${label}`),
        [LIMITS.map(([limit]) => `${connection[limit] ?? "–"}`)],
      ),
    );
  }

  return card(
    title,
    form(
      "Store the limits",
      [
        fields(
          ...LIMITS.map(([limit, label, hint]) =>
            numberInput(label, limit, { min: 0, value: connection[limit], hint }),
          ),
          input("Name of the network", "name", { value: name }),
          zoneInput("Time zone", { value: timeZone, hint: "Empty for UTC." }),
        ),
      ],
      (values) => {
        const limits = Object.fromEntries(LIMITS.map(([limit]) => [limit, values.number(limit)]));
        return changeNetwork(
          view,
          setup,
          { connection: { ...connection, ...limits }, name: values.text("name"), timeZone: values.text("timeZone") },
          "The limits are stored.",
        );
      },
    ),
  );
}

/** @param {View} view @param {Setup} setup */
function curtailment(view, setup) {
  const generators = setup.network.generators ?? [];
  const title = html(
    "h2",
    {},
    `Curtailment: ${generators.filter(({ curtailable }) => curtailable).length} of ${counted(generators.length, "generator")}`,
  );
  const boxes = () =>
    fields(
      ...generators.map(({ id, ratedKw, curtailable }, index) =>
        checkbox(`${id} (${number(ratedKw, 0)} kW)`, "curtailable", curtailable === true, `${index}`),
      ),
    );
  return (
    generators.length > 0 &&
    fold(title, false, () => [
      view.mayOperate
        ? form(
            "Store the choice",
            [note("Tick those whose output a plan may lower."), scrolling("Generators", boxes())],
            (values) => {
              const ticked = new Set(values.all("curtailable").map(Number));
              return changeNetwork(
                view,
                setup,
                {
                  generators: generators.map((one, index) => ({ ...one, curtailable: ticked.has(index) || undefined })),
                },
                "The choice is stored.",
              );
            },
          )
        : note(
            generators
              .filter(({ curtailable }) => curtailable)
              .map(({ id }) => id)
              .join(", ") || "None may be curtailed.",
          ),
    ])
  );
}

/** Only an admin may list participants. @param {View} view @param {Setup} setup */
async function connectForm(view, setup) {
  const links = setup.network.downstream ?? [];
  /** @type {{ id: string }[]} */
  const participants = view.me.role === "admin" ? await getAll("participants", view.signal) : [];
  /** @type {Option[]} */
  const offers = [
    ...topNetworks(setup.all)
      .filter(({ id }) => id !== setup.id && id !== setup.upstream)
      .map(({ id }) => /** @type {Option} */ ([`network ${id}`, `Network ${id}`])),
    ...participants
      .filter(({ id }) => !links.some(({ participant }) => participant === id))
      .map(({ id }) => /** @type {Option} */ ([`participant ${id}`, `Participant ${id}`])),
  ];
  if (offers.length === 0) {
    return note("To connect another grid, add it under Networks first. An admin can connect another owner's.");
  }

  return form(
    "Connect it",
    [
      fields(
        choice("Grid to feed", "target", offers),
        choice("From bus", "bus", busOptions(setup.network), { required: true }),
      ),
    ],
    (values) => {
      const [kind, id] = values.given("target").split(" ");
      return changeNetwork(
        view,
        setup,
        { downstream: [...links, { bus: values.given("bus"), [kind]: id }] },
        `${id} is connected.`,
      );
    },
  );
}

/** @param {View} view @param {Setup} setup */
function downstream(view, setup) {
  const links = setup.network.downstream ?? [];
  const rows = () =>
    links.map((one) => [
      one.network
        ? setup.unreached.includes(one.network)
          ? one.network
          : link(`networks/${one.network}/devices`, one.network)
        : `${one.participant} (another owner's)`,
      one.bus,
      deleteButton(
        one.network ?? one.participant ?? "",
        "New plans leave it out. It stays stored.",
        () => changeNetwork(view, setup, { downstream: links.filter((other) => other !== one) }, "It is disconnected."),
        "Disconnect",
      ),
    ]);
  return (
    (view.mayOperate || links.length > 0) &&
    fold(html("h2", {}, `Grids below it: ${links.length}`), false, async () => [
      links.length > 0 && table("Grids below it", ["Grid", "Bus", view.mayOperate && "Action"], rows()),
      view.mayOperate && (await connectForm(view, setup)),
    ])
  );
}

/** @param {View} view @param {string} id */
export async function showDevices(view, id) {
  const setup = await loadSetup(view, id);
  showStep(
    view,
    setup,
    "/devices",
    batteriesCard(view, setup),
    connectionCard(view, setup),
    curtailment(view, setup),
    downstream(view, setup),
  );
}
