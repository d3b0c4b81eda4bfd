/** Text always becomes a text node, so no name from a user's file can turn into markup. @typedef {Node | string | false | null | undefined} Child */

/** @template {Element} T @param {T} element @param {Record<string, string | number>} attributes @param {Child[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }

  return replace(element, children);
}

/** @template {Element} T @param {T} element @param {Child[]} children */
export function replace(element, children) {
  element.replaceChildren();
  children.forEach((child) => child && element.append(child));
  return element;
}

/** @template {keyof HTMLElementTagNameMap} Tag @param {Tag} tag @param {Record<string, string | number>} attributes @param {Child[]} children */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {keyof SVGElementTagNameMap} tag @param {Record<string, string | number>} attributes @param {Child[]} children */
export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} route @param {string} text */
export const link = (route, text) => html("a", { href: `#/${route}` }, text);

/** @param {string} text */
export const note = (text) => html("p", { class: "muted" }, text);

/** @param {string} title @param {Child[]} content */
export const card = (title, ...content) => html("section", { class: "card" }, html("h2", {}, title), ...content);

/** @param {string} title @param {Child[]} actions */
export const heading = (title, ...actions) => html("div", { class: "row" }, html("h1", {}, title), ...actions);

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** A button that shows beside itself why its action failed. @param {string} text @param {() => Promise<unknown>} act */
export function action(text, act) {
  const button = html("button", { type: "button" }, text);
  const failure = html("span", { class: "bad", role: "alert" });
  button.addEventListener("click", () => {
    failure.textContent = "";
    act().catch((error) => (failure.textContent = ` ${messageOf(error)}`));
  });
  return html("span", {}, button, failure);
}

/** A section that is drawn when it is first opened, which keeps a page of many networks quick. @param {Child} title @param {boolean} open @param {() => Child[] | Promise<Child[]>} draw */
export function fold(title, open, draw) {
  const content = html("div", { class: "stack" }, note("Loading…"));
  const details = html("details", { class: "card" }, html("summary", {}, title), content);
  const show = async () => replace(content, await Promise.resolve().then(draw).catch((error) => [html("p", { class: "bad" }, messageOf(error))]));
  details.addEventListener("toggle", show, { once: true });
  details.open = open;
  return details;
}

/** A heading that starts with # stands over numbers. @param {string[]} headings @param {Child[]} cells */
export const tableRow = (headings, cells) => html("tr", {}, ...cells.map((cell, column) => html("td", headings[column].startsWith("#") ? { class: "number" } : {}, cell)));

/** @param {string} label @param {string[]} headings @param {Child[][]} rows */
export function table(label, headings, rows) {
  const head = html("tr", {}, ...headings.map((text) => html("th", { scope: "col", class: text.startsWith("#") ? "number" : "" }, text.replace(/^#/, ""))));
  const body = html("tbody", {}, ...rows.map((cells) => tableRow(headings, cells)));
  return html("div", { class: "scroll", tabindex: 0, role: "region", "aria-label": label }, html("table", {}, html("thead", {}, head), body));
}

/** @param {string[]} [warnings] */
export const warningsCard = (warnings = []) => warnings.length > 0 && card("Warnings", ...warnings.map((warning) => html("p", {}, warning)));
