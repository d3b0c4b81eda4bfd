import morphdom from "./morphdom.js";

/**
 * Text always becomes a text node, so no name from a user's file can turn into markup.
 * @typedef {Node | string | false | null | undefined} Child
 */
/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */
/** @typedef {"good" | "warn" | "bad" | "muted"} Tone */

/** A sign goes with each colour. @type {Record<Tone, string>} */
const SIGNS = { good: "✓ ", warn: "! ", bad: "✕ ", muted: "" };

/** @template {Element} T @param {T} element @param {Attributes} attributes @param {Child[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }

  return replace(element, children);
}

/** @template {Element} T @param {T} element @param {Child[]} children */
export function replace(element, children) {
  element.replaceChildren();
  children.forEach((child) => child && element.append(child));
  return element;
}

/**
 * The same, but what has not changed stays, with its focus and its scroll. Rows need an id if they hold actions.
 * @param {HTMLElement} element @param {Child[]} children
 */
export function patch(element, children) {
  morphdom(element, replace(document.createElement(element.tagName), children), {
    childrenOnly: true,
    onBeforeElUpdated(shown, fresh) {
      // Listeners cannot be patched, so an action is kept or replaced whole.
      if (shown.dataset?.action !== fresh.dataset?.action) {
        shown.replaceWith(fresh);
        return false;
      }

      return !shown.dataset?.action && !shown.isEqualNode(fresh);
    },
  });
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {keyof SVGElementTagNameMap} tag @param {Attributes} attributes @param {Child[]} children */
export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {string} route @param {string} text @param {string} [id] If the next view has it too, the focus stays on it.
 */
export const link = (route, text, id) => html("a", { href: `#/${route}`, id }, text);

/** @param {string} route */
export const go = (route) => void (location.hash = `#/${route}`);

/** @param {Child[]} text */
export const note = (...text) => html("p", { class: "muted" }, ...text);

/** @param {Tone} tone @param {string} text */
export const toned = (tone, text) => html("span", { class: tone }, SIGNS[tone] + text);

/** @param {Child[]} content */
export const row = (...content) => html("div", { class: "row" }, ...content);

/** @param {Child[]} content */
export const stack = (...content) => html("div", { class: "stack" }, ...content);

/** @param {string} title @param {Child[]} content */
export const card = (title, ...content) => html("section", { class: "card" }, html("h2", {}, title), ...content);

/** @param {string} title @param {Child[]} actions */
export const heading = (title, ...actions) => row(html("h1", {}, title), ...actions);

/** @param {Child[]} items @param {string} separator */
export const joined = (items, separator = ", ") =>
  items.flatMap((item, index) => (index > 0 ? [separator, item] : [item]));

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {unknown} error */
export const failure = (error) => html("p", { class: "bad", role: "alert" }, messageOf(error));

/**
 * Runs one thing at a time. The button is not disabled meanwhile, since it would lose the focus.
 * @param {HTMLButtonElement} button @param {() => unknown} act @param {(error: unknown) => void} fail
 */
export async function whileBusy(button, act, fail) {
  if (!button.ariaDisabled) {
    button.ariaDisabled = "true";
    await Promise.resolve().then(act).catch(fail);
    button.ariaDisabled = null;
  }
}

/**
 * A button that shows beside itself why its action failed.
 * @param {string} text @param {() => unknown} act @param {Attributes} [attributes]
 */
export function action(text, act, attributes) {
  const button = html("button", { type: "button", ...attributes }, text);
  const trouble = html("span", { class: "bad", role: "alert" });
  button.addEventListener("click", () => {
    trouble.textContent = "";
    void whileBusy(button, act, (error) => (trouble.textContent = ` ${messageOf(error)}`));
  });
  return html("span", { "data-action": text }, button, trouble);
}

/** Asks before something is lost. @param {string} question @param {string} verb @returns {Promise<boolean>} */
export function confirmed(question, verb) {
  const dialog = html("dialog", { class: "card", role: "alertdialog", "aria-labelledby": "question" });
  replace(dialog, [
    html("p", { id: "question" }, question),
    row(
      action("Cancel", () => dialog.close(), { autofocus: true }),
      action(verb, () => dialog.close("yes"), { class: "danger" }),
    ),
  ]);
  document.body.append(dialog);
  dialog.showModal();
  addEventListener("hashchange", () => dialog.close(), { once: true });
  return new Promise((answer) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      answer(dialog.returnValue === "yes");
    }),
  );
}

/** @param {string} what Such as "the key scada". @param {string} loss @param {() => unknown} act */
export const deleteButton = (what, loss, act, verb = "Delete") =>
  action(verb, async () => (await confirmed(`${verb} ${what}? ${loss}`, verb)) && act(), {
    "aria-label": `${verb} ${what}`,
  });

/**
 * A section that is drawn when it is first opened, which keeps a page of many networks quick.
 * @param {Child} title @param {boolean} open @param {() => Child[] | Promise<Child[]>} draw
 */
export function fold(title, open, draw) {
  const content = stack(note("Loading…"));
  const details = html("details", { class: "card" }, html("summary", {}, title), content);
  const show = async () =>
    replace(
      content,
      await Promise.resolve()
        .then(draw)
        .catch((error) => [failure(error)]),
    );
  details.addEventListener("toggle", show, { once: true });
  details.open = open;
  return details;
}

/**
 * What may be too large for its place, and so must scroll by keyboard too.
 * @param {string} label @param {Child} content
 */
export const scrolling = (label, content) =>
  html("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": label }, content);

/**
 * @param {string} label
 * @param {(string | false)[]} headings One that starts with # stands over numbers. False leaves the column out.
 * @param {Child[][]} rows
 * @param {string[]} [ids] Of the rows.
 */
export function table(label, headings, rows, ids) {
  const columns = headings.flatMap((text, index) =>
    text ? [{ index, text: text.replace(/^#/, ""), class: text.startsWith("#") && "number" }] : [],
  );
  const head = html(
    "tr",
    {},
    ...columns.map((column) => html("th", { scope: "col", class: column.class }, column.text)),
  );
  const body = rows.map((cells, at) =>
    html("tr", { id: ids?.[at] }, ...columns.map((column) => html("td", { class: column.class }, cells[column.index]))),
  );
  return scrolling(label, html("table", {}, html("thead", {}, head), replace(html("tbody"), body)));
}

/** @param {string} label @param {string[]} texts */
export const list = (label, texts) =>
  scrolling(
    label,
    replace(
      html("ul"),
      texts.map((text) => html("li", {}, text)),
    ),
  );

/** @param {string[]} [warnings] */
export const warningsCard = (warnings = []) => warnings.length > 0 && card("Warnings", list("Warnings", warnings));
