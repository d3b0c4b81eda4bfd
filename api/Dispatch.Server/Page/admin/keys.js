/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Option } from "../parts/forms.js" */
/** @import { Register } from "./register.js" */
import { post } from "../parts/api.js";
import { toned } from "../parts/dom.js";
import { localTime } from "../parts/format.js";
import { choice, fields, form, input } from "../parts/forms.js";
import { registerCard, shownOnce } from "./register.js";

/** @type {Option[]} */
const ROLES = [
  ["viewer", "viewer: reads"],
  ["operator", "operator: also plans"],
  ["admin", "admin: also manages access"],
  ["scada", "scada: posts readings"],
  ["coordinator", "coordinator: another operator"],
];

/** @param {Schemas["ApiKey"]} key */
const expiry = ({ expiresAt }) =>
  !expiresAt
    ? "Never"
    : Date.parse(expiresAt) < Date.now()
      ? toned("warn", `Expired ${localTime(expiresAt)}`)
      : localTime(expiresAt);

/** @param {View} view */
export const keysCard = (view) =>
  registerCard(
    view,
    /** @type {Register<Schemas["ApiKey"]>} */ ({
      title: "Keys",
      noun: "key",
      about:
        "Give each person and each system a key of its own. An admin key from the server's settings is not listed.",
      isFinal: true,
      headings: ["Name", "Role", "Networks", "Expires"],
      cellsOf: (key) => [key.name, key.role, key.networks?.join(", ") ?? "All", expiry(key)],
      nameOf: (key) => key.name,
      lossOf: (key) =>
        key.id === view.me.id ? "It is the one that you are signed in with." : "Whoever uses it is locked out at once.",
      formOf: (_key, _all, saved, cancel) =>
        form(
          "Make the key",
          [
            fields(
              input("Name", "name", { required: true }),
              choice("Role", "role", ROLES),
              input("Only these networks", "networks", { hint: "Ids, separated by commas. Empty for all." }),
              input("Expires", "expiresAt", { type: "datetime-local", hint: "By your own clock. Empty for never." }),
            ),
          ],
          async (values) => {
            const expires = values.text("expiresAt");
            /** @type {Schemas["ApiKey"]} */
            const key = await post("keys", {
              name: values.given("name"),
              role: values.given("role"),
              networks: values.items("networks"),
              expiresAt: expires && new Date(expires),
            });
            await saved(shownOnce(`the key ${key.name}`, key.key ?? ""));
          },
          cancel,
        ),
    }),
  );
