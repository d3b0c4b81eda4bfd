/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Register } from "./register.js" */
import { put } from "../parts/api.js";
import { html, note, toned } from "../parts/dom.js";
import { checkbox, fields, form, ID, input, optional } from "../parts/forms.js";
import { EVENT_KINDS } from "../today/events.js";
import { registerCard, requireNew, shownOnce } from "./register.js";

const newSecret = () => `whsec_${btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(32))))}`;

/** @param {Schemas["Webhook"]} webhook */
const delivery = ({ pending, lastError }) =>
  lastError
    ? html("p", {}, toned("bad", `${pending} waiting. ${lastError}`))
    : pending
      ? `${pending} waiting`
      : toned("good", "Nothing waits");

/** @param {View} view */
export const webhooksCard = (view) =>
  registerCard(
    view,
    /** @type {Register<Schemas["Webhook"]>} */ ({
      title: "Webhooks",
      noun: "webhook",
      about: "Addresses that events are posted to, signed with a secret.",
      headings: ["Id", "Address", "Kinds", "Networks", "Delivery"],
      cellsOf: (hook) => [
        hook.id,
        hook.url,
        hook.kinds?.map((kind) => EVENT_KINDS[kind]?.name ?? kind).join(", ") ?? "All",
        hook.networks?.join(", ") ?? "All",
        delivery(hook),
      ],
      nameOf: ({ id }) => `${id}`,
      lossOf: () => "Events that wait for it are never sent.",
      formOf: (known, all, saved, cancel) =>
        form(
          "Store the webhook",
          [
            fields(
              input("Id", "id", { ...ID, value: known?.id, readonly: Boolean(known) }),
              input("Address", "url", { type: "url", required: true, value: known?.url }),
              input("Secret", "secret", {
                type: "password",
                hint: known ? "Empty keeps it. A new address gets a new one." : "Empty makes one.",
              }),
              input("Only these networks", "networks", {
                value: known?.networks?.join(", "),
                hint: "Ids, separated by commas. Empty for all.",
              }),
            ),
            optional(
              "Only some kinds of event",
              "some",
              Boolean(known?.kinds),
              ...Object.entries(EVENT_KINDS).map(([kind, { name }]) =>
                checkbox(
                  name,
                  "kinds",
                  known?.kinds?.some((one) => one === kind),
                  kind,
                ),
              ),
            ),
          ],
          async (values) => {
            const [id, url, given] = [values.given("id"), values.given("url"), values.text("secret")?.trim()];
            requireNew(known ? [] : all, id);
            const made = given || url === known?.url ? undefined : newSecret();
            const body = {
              url,
              secret: given ?? made,
              networks: values.items("networks"),
              kinds: values.ticked("some") ? values.all("kinds") : undefined,
            };
            /** @type {Schemas["Webhook"]} */
            const { warnings } = await put(`webhooks/${id}`, body, known?.version);
            await saved(
              made ? shownOnce(`the secret of ${id}`, made) : note(`The webhook ${id} is stored.`),
              ...(warnings ?? []).map((warning) => note(toned("warn", warning))),
            );
          },
          cancel,
        ),
    }),
  );
