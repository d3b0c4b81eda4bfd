/** @import { View } from "../parts/api.js" */
/** @import { Option } from "../parts/forms.js" */
/** @import { Setup } from "./readiness.js" */
import { post } from "../parts/api.js";
import { card, fold, html, note, table, toned } from "../parts/dom.js";
import { counted, number, some, sum } from "../parts/format.js";
import { choice, fields, form, input, select } from "../parts/forms.js";
import { holdsIrradiance, profilesOf } from "./readiness.js";
import { changeNetwork } from "./steps.js";

const MOST_ROWS = 200;

/** Points many elements at one series at once. @param {View} view @param {Setup} setup @param {string[]} powers */
function bulkForm(view, { id, network, tree }, powers) {
  const served = new Set(tree[0].series.map(({ profile }) => profile));
  /** @type {Option[]} */
  const kinds = [
    ["loads", "Loads"],
    ...(network.generators?.length ? [/** @type {Option} */ (["generators", "Generators"])] : []),
  ];
  return form(
    "Match them",
    [
      fields(
        choice("Kind", "kind", kinds),
        input("With the ids", "ids", {
          hint: "Separated by commas; * stands for any text. Empty for all without a series.",
        }),
        choice("Follow the series", "profile", powers.length > 1 ? [["", "Choose one"], ...powers] : powers, {
          required: true,
        }),
      ),
    ],
    async (values) => {
      const kind = values.given("kind");
      const unmatched = [...profilesOf(network)].flatMap(([profile, elements]) =>
        served.has(profile) ? [] : elements,
      );
      const ids =
        values.items("ids") ??
        unmatched.filter(({ isLoad }) => isLoad === (kind === "loads")).map((element) => element.id);
      if (ids.length === 0) {
        throw new Error(`All ${kind} have a series. Name those that should follow another.`);
      }

      await post(`networks/${id}/profile-assignments`, { profile: values.given("profile"), [kind]: ids });
      view.done("They are matched.");
    },
  );
}

/** @param {{ isLoad: boolean }[]} elements */
const followers = (elements) =>
  [...Map.groupBy(elements, ({ isLoad }) => (isLoad ? "load" : "generator"))]
    .map(([kind, all]) => counted(all.length, kind))
    .join(" and ");

/** Which series each load and generator follows. @param {View} view @param {Setup} setup */
export function profilesCard(view, setup) {
  const { network, series } = setup.tree[0];
  const powers = series.filter(({ unit }) => unit === "kW").map(({ name }) => name);
  const served = new Map(series.map(({ profile, name }) => [profile, name]));
  const profiles = [...profilesOf(network)].sort(
    ([one], [other]) => Number(served.has(one)) - Number(served.has(other)),
  );
  const [mayMatch, hasSun, listed] = [
    view.mayOperate && powers.length > 0,
    setup.tree.some((member) => member.series.some(holdsIrradiance)),
    profiles.slice(0, MOST_ROWS),
  ];
  const rows = listed.map(([profile, elements], index) => [
    profile,
    html(
      "p",
      {},
      `${followers(elements)}: ${some(
        elements.map(({ id }) => id),
        3,
      )}`,
    ),
    number(sum(elements.map(({ ratedKw }) => ratedKw)), 0),
    served.has(profile)
      ? toned("good", "Matched")
      : hasSun && !elements[0].isLoad
        ? "Follows irradiance"
        : toned("warn", "No series"),
    mayMatch
      ? select(served.has(profile) ? powers : [["", "None"], ...powers], served.get(profile), {
          name: `row-${index}`,
          "aria-label": `Series of ${profile}`,
        })
      : served.get(profile),
  ]);
  const list = table("Profiles", ["Profile", "Followed by", "#Rated, kW", "State", "Series"], rows);
  const matching = form("Store the matches", [list], (values) => {
    const changes = new Map(listed.map(([profile], index) => [profile, values.text(`row-${index}`)]));
    /** @template {{ id: string, profile?: string, fixed?: boolean }} T @param {T} element */
    function follow(element) {
      const [own, chosen] = [element.profile ?? element.id, changes.get(element.profile ?? element.id)];
      return chosen && chosen !== served.get(own) && !element.fixed ? { ...element, profile: chosen } : element;
    }

    return changeNetwork(
      view,
      setup,
      { loads: network.loads?.map(follow), generators: network.generators?.map(follow) },
      "The matches are stored.",
    );
  });
  return (
    profiles.length > 0 &&
    card(
      "Profiles",
      note(
        "Each load and generator follows one series of power. Those that follow the same one share it by their ratings.",
      ),
      mayMatch && fold("Match many at once", !served.has(profiles[0][0]), () => [bulkForm(view, setup, powers)]),
      mayMatch ? matching : list,
      profiles.length > MOST_ROWS &&
        note(`Only ${MOST_ROWS} of ${profiles.length} profiles are listed, those without a series first.`),
    )
  );
}
