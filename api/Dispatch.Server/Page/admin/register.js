/** @import { View } from "../parts/api.js" */
/** @import { Child } from "../parts/dom.js" */
import { getAll, remove } from "../parts/api.js";
import { action, card, deleteButton, html, note, replace, row, stack, table } from "../parts/dom.js";
import { edit } from "../parts/forms.js";

/**
 * @template T
 * @typedef {object} Register
 * @property {string} title Also its path.
 * @property {string} noun
 * @property {string} about
 * @property {string[]} headings
 * @property {(item: T) => Child[]} cellsOf
 * @property {(item: T) => string} nameOf
 * @property {(item: T) => string} lossOf What ends with it.
 * @property {boolean} [isFinal] Whether an item is only made and revoked, and never changed.
 * @property {(item: T | undefined, all: T[], saved: (...outcome: Child[]) => Promise<void>, cancel: Child) => Child}
 *   formOf
 */

/** A secret that the server will not show again. @param {string} what @param {string} secret */
export const shownOnce = (what, secret) =>
  html(
    "div",
    { class: "card verdict is-warn" },
    html("p", {}, `Copy ${what} now. It is shown only this once.`),
    row(html("code", {}, secret), navigator.clipboard && action("Copy", () => navigator.clipboard.writeText(secret))),
  );

/**
 * A list that an admin adds to, changes and deletes from. Only its own card is drawn anew, so a secret in another
 * stays.
 * @template {{ id?: string | null }} T @param {View} view @param {Register<T>} register
 */
export async function registerCard(view, { title, noun, about, headings, cellsOf, nameOf, lossOf, isFinal, formOf }) {
  const [path, list, editor] = [title.toLowerCase(), stack(), html("div", { class: "stack", tabindex: -1 })];
  const outcome = html("div", { class: "stack", role: "status" });
  /** @type {T[]} */
  let items = [];
  /** @param {T} [item] @returns {void} */
  const open = (item) =>
    edit(
      editor,
      html("h3", {}, item ? `Change the ${noun} ${nameOf(item)}` : `A new ${noun}`),
      formOf(
        item,
        items,
        saved,
        action("Cancel", () => close().focus()),
      ),
    );
  /** @returns {HTMLElement} */
  const close = () => replace(editor, [action(`Add a ${noun}`, () => open())]);

  /** @param {Child[]} said */
  async function saved(...said) {
    replace(outcome, said);
    close().focus();
    await load();
  }

  async function load() {
    items = await getAll(path, view.signal);
    const rows = items.map((item) => [
      ...cellsOf(item),
      row(
        !isFinal && action("Change", () => open(item), { "aria-label": `Change the ${noun} ${nameOf(item)}` }),
        deleteButton(
          `the ${noun} ${nameOf(item)}`,
          lossOf(item),
          async () => {
            await remove(`${path}/${item.id}`);
            await saved(note(`The ${noun} ${nameOf(item)} is gone.`));
          },
          isFinal ? "Revoke" : "Delete",
        ),
      ),
    ]);
    replace(list, [rows.length > 0 ? table(title, [...headings, "Action"], rows) : note("There is none yet.")]);
  }

  await load();
  return card(title, note(about), list, outcome, close());
}

/** A PUT would replace it without a word. @param {{ id?: string | null }[]} all @param {string} id */
export function requireNew(all, id) {
  if (all.some((item) => item.id === id)) {
    throw new Error(`The id ${id} is taken. Choose another, or change that one.`);
  }
}
