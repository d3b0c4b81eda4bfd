/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Register } from "./register.js" */
import { put } from "../parts/api.js";
import { note } from "../parts/dom.js";
import { fields, form, ID, input } from "../parts/forms.js";
import { registerCard, requireNew } from "./register.js";

/** @param {View} view */
export const participantsCard = (view) =>
  registerCard(
    view,
    /** @type {Register<Schemas["Participant"]>} */ ({
      title: "Participants",
      noun: "participant",
      about:
        "Other owners' servers, whose grids hang below yours. Once one is listed here, connect it to a bus in step 2 of its upstream network.",
      headings: ["Id", "Name", "Address", "Network there"],
      cellsOf: ({ id, name, url, network }) => [id, name, url, network],
      nameOf: ({ id }) => `${id}`,
      lossOf: () => "Its key is lost, and only its owner can issue another.",
      formOf: (known, all, saved, cancel) =>
        form(
          "Store the participant",
          [
            fields(
              input("Id", "id", { ...ID, value: known?.id, readonly: Boolean(known) }),
              input("Name", "name", { value: known?.name }),
              input("Address of its server", "url", { type: "url", required: true, value: known?.url }),
              input("Its network's id there", "network", { ...ID, value: known?.network }),
              input("Coordinator key", "key", {
                type: "password",
                required: !known,
                hint: known ? "Empty keeps it, while the address stays." : "Its owner issues it.",
              }),
            ),
          ],
          async (values) => {
            const id = values.given("id");
            requireNew(known ? [] : all, id);
            await put(
              `participants/${id}`,
              {
                name: values.text("name"),
                url: values.given("url"),
                network: values.given("network"),
                key: values.text("key")?.trim(),
              },
              known?.version,
            );
            await saved(note(`The participant ${id} is stored.`));
          },
          cancel,
        ),
    }),
  );
