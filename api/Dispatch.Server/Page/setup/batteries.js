/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Option, Values } from "../parts/forms.js" */
/** @import { Setup } from "./readiness.js" */
import { action, card, deleteButton, html, note, row, stack, table } from "../parts/dom.js";
import { counted, number, sum } from "../parts/format.js";
import { choice, edit, fields, form, input, numberInput } from "../parts/forms.js";
import { changeNetwork } from "./steps.js";

const PERCENT = { min: 0, max: 100, required: true };

/** @param {Schemas["Network"]} network @returns {Option[]} */
export const busOptions = (network) => [
  ["", "Choose one"],
  ...network.buses
    .filter(({ inService }) => inService !== false)
    .map(
      ({ id, name, nominalKv }) =>
        /** @type {Option} */ ([id, `${id}${name && name !== id ? `: ${name}` : ""} (${nominalKv} kV)`]),
    ),
];

/** @param {number} share */
const percent = (share) => Number((100 * share).toPrecision(12));

/** @param {Values} values @returns {Schemas["Battery"]} */
function batteryOf(values) {
  /** @param {string} name */
  const given = (name) => Number(values.given(name));
  return {
    id: values.given("id"),
    name: values.text("name"),
    bus: values.given("bus"),
    ratedKva: given("ratedKva"),
    capacityKwh: given("capacityKwh"),
    minSoc: given("minSoc") / 100,
    maxSoc: given("maxSoc") / 100,
    initialSoc: given("initialSoc") / 100,
    lossAtRatedPercent: values.number("lossAtRatedPercent"),
    wearPerMwh: values.number("wearPerMwh"),
  };
}

/**
 * What it has no field for stays as it is.
 * @param {View} view @param {Setup} setup @param {Schemas["Battery"]} [known]
 */
function batteryForm(view, setup, known) {
  const all = setup.network.batteries ?? [];
  return [
    html("h3", {}, known ? `Change the battery ${known.id}` : "A new battery"),
    form(
      "Store the battery",
      [
        fields(
          input("Id", "id", {
            required: true,
            value: known?.id ?? `battery-${all.length + 1}`,
            readonly: Boolean(known),
            hint: "SCADA names it by this.",
          }),
          input("Name", "name", { value: known?.name }),
          choice("Bus", "bus", busOptions(setup.network), { required: true, value: known?.bus }),
          numberInput("Power, kVA", "ratedKva", { required: true, min: 0, value: known?.ratedKva }),
          numberInput("Capacity, kWh", "capacityKwh", { required: true, min: 0, value: known?.capacityKwh }),
          numberInput("Lowest charge, %", "minSoc", { ...PERCENT, value: percent(known?.minSoc ?? 0.1) }),
          numberInput("Highest charge, %", "maxSoc", { ...PERCENT, value: percent(known?.maxSoc ?? 0.9) }),
          numberInput("Charge at the start, %", "initialSoc", { ...PERCENT, value: percent(known?.initialSoc ?? 0.5) }),
          numberInput("Loss at full power, %", "lossAtRatedPercent", {
            min: 0,
            value: known ? known.lossAtRatedPercent : 2,
          }),
          numberInput("Price of wear per MWh", "wearPerMwh", { min: 0, value: known?.wearPerMwh }),
        ),
      ],
      (values) => {
        const battery = { ...known, ...batteryOf(values) };
        return changeNetwork(
          view,
          setup,
          { batteries: known ? all.map((one) => (one === known ? battery : one)) : [...all, battery] },
          `The battery ${battery.id} is stored.`,
        );
      },
    ),
  ];
}

/** @param {View} view @param {Setup} setup */
export function batteriesCard(view, setup) {
  const [all, below] = [
    setup.network.batteries ?? [],
    sum(setup.tree.slice(1).map(({ network }) => network.batteries?.length ?? 0)),
  ];
  const editor = stack(
    ...(all.length > 0
      ? [action("Add a battery", () => edit(editor, ...batteryForm(view, setup)))]
      : batteryForm(view, setup)),
  );
  const rows = all.map((battery) => [
    battery.id,
    battery.inService === false ? `${battery.name ?? ""} (out of service)` : battery.name,
    battery.bus,
    number(battery.ratedKva, 0),
    number(battery.capacityKwh, 0),
    `${percent(battery.minSoc)} to ${percent(battery.maxSoc)}`,
    row(
      action("Change", () => edit(editor, ...batteryForm(view, setup, battery)), {
        "aria-label": `Change the battery ${battery.id}`,
      }),
      deleteButton(`the battery ${battery.id}`, "New plans go without it.", () =>
        changeNetwork(
          view,
          setup,
          { batteries: all.filter((one) => one !== battery) },
          `The battery ${battery.id} is deleted.`,
        ),
      ),
    ),
  ]);
  return card(
    "Batteries",
    rows.length > 0 &&
      table(
        "Batteries",
        ["Id", "Name", "Bus", "#Power, kVA", "#Capacity, kWh", "#Charge, %", view.mayOperate && "Action"],
        rows,
      ),
    (below > 0 || rows.length === 0) &&
      note(
        rows.length === 0 && "This network has none. ",
        below > 0 && `The networks below it have ${counted(below, "battery", "batteries")}.`,
      ),
    view.mayOperate && editor,
  );
}
