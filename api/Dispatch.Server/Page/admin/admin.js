/** @import { View } from "../parts/api.js" */
import { heading } from "../parts/dom.js";
import { keysCard } from "./keys.js";
import { participantsCard } from "./participants.js";
import { webhooksCard } from "./webhooks.js";

/** @param {View} view */
export async function showAdmin(view) {
  view.show(
    "Admin",
    heading("Admin"),
    ...(await Promise.all([keysCard(view), participantsCard(view), webhooksCard(view)])),
  );
}
