/** @import { Schemas, View } from "../parts/api.js" */
import { get } from "../parts/api.js";
import { timeAxis } from "../parts/axes.js";
import { chart, fan } from "../parts/charts.js";
import { card, fold, heading, html, link, note, table, warningsCard } from "../parts/dom.js";
import { clockAt, counted, number, zoneOfNetwork, zoneTitle } from "../parts/format.js";

const PROFILES_PER_FOLD = 12;

/** @param {View} view @param {string} id @param {string} name */
export async function showScenarios(view, id, name) {
  /** @type {[Schemas["Network"], Schemas["ScenarioSet"]]} */
  const [network, set] = await Promise.all([
    get(`networks/${id}`, view.signal),
    get(`networks/${id}/scenario-sets/${name}`, view.signal),
  ]);
  const { scenarios } = set;
  const shares = scenarios.map((scenario) => scenario.probability ?? 1 / scenarios.length);
  const series = [
    ...Object.keys(scenarios[0].activeKw).map((profile) => ({
      title: `${profile}, kW`,
      digits: 1,
      values: scenarios.map((scenario) => scenario.activeKw[profile]),
    })),
    ...(scenarios.every((scenario) => scenario.connectionVoltagePu)
      ? [
          {
            title: "Connection voltage, pu",
            digits: 3,
            values: scenarios.map((scenario) => scenario.connectionVoltagePu ?? []),
          },
        ]
      : []),
  ];
  const zone = zoneOfNetwork(network);
  const axis = timeAxis(set.start, set.stepMinutes, series[0]?.values[0].length ?? 0, zone);
  /** @param {number} first */
  const fans = (first) => [
    html(
      "div",
      { class: "charts" },
      ...series.slice(first, first + PROFILES_PER_FOLD).map(({ title, digits, values }) =>
        chart(
          title,
          axis,
          [
            ...fan(values),
            {
              label: "Mean",
              values: values[0].map((_, step) =>
                values.reduce((sum, scenario, index) => sum + shares[index] * scenario[step], 0),
              ),
              look: "main",
            },
          ],
          { signal: view.signal, digits },
        ),
      ),
    ),
  ];
  const firsts = series.map((_, index) => index).filter((index) => index % PROFILES_PER_FOLD === 0);
  view.show(
    `${id}: ${name}`,
    heading(
      `Scenario set ${name}`,
      note(
        `${counted(scenarios.length, "scenario")} for ${clockAt(set.start, zone).date}, times in ${zoneTitle(zone)}`,
      ),
      link(`networks/${id}/plan`, `Network ${id}`),
    ),
    warningsCard(set.warnings),
    ...firsts.map((first) =>
      fold(html("h2", {}, firsts.length === 1 ? "Series" : `Series from number ${first + 1}`), first === 0, () =>
        fans(first),
      ),
    ),
    card(
      "Scenarios",
      table(
        "Scenarios",
        ["Scenario", "Reference date", "#Probability, %"],
        scenarios.map((scenario, index) => [`${index}`, scenario.referenceDate ?? "–", number(100 * shares[index], 1)]),
      ),
    ),
  );
}
