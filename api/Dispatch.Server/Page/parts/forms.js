/** @import { Attributes, Child } from "./dom.js" */
import { Problem } from "./api.js";
import { html, messageOf, replace, row, whileBusy } from "./dom.js";

/** A value, or a value and its words. @typedef {string | [string, string]} Option */
/** @typedef {ReturnType<typeof valuesOf>} Values */
/** @typedef {Attributes & { hint?: string }} Details */

/** The ids of networks, sets, participants and webhooks. */
export const ID = {
  required: true,
  pattern: "[A-Za-z0-9][\\w.\\-]{0,63}",
  title: "Up to 64 letters, digits, points, hyphens and underscores.",
};

let lastId = 0;
const newId = () => `field-${++lastId}`;

/** @param {string} label @param {HTMLElement} control @param {string} [hint] @param {Child} [more] */
function field(label, control, hint, more) {
  control.id = newId();
  if (hint) {
    control.setAttribute("aria-describedby", `${control.id}-hint`);
  }

  return html(
    "div",
    { class: "field" },
    html("label", { for: control.id }, label),
    control,
    hint && html("small", { id: `${control.id}-hint` }, hint),
    more,
  );
}

/** @param {Option[]} options @param {string} [chosen] */
const optionsOf = (options, chosen) =>
  options.map((option) => {
    const [value, text] = typeof option === "string" ? [option, option] : option;
    return html("option", { value, selected: value === chosen }, text);
  });

/** @param {Option[]} options @param {string | undefined} chosen @param {Attributes} attributes */
export const select = (options, chosen, attributes) => replace(html("select", attributes), optionsOf(options, chosen));

/**
 * A field's name is that of the API, so that the server's complaint finds it.
 * @param {string} label @param {string} name @param {Details} [details]
 */
export const input = (label, name, { hint, ...attributes } = {}) =>
  field(label, html("input", { name, autocomplete: "off", ...attributes }), hint);

/** @param {string} label @param {string} name @param {Details} [details] */
export const numberInput = (label, name, details) => input(label, name, { type: "number", step: "any", ...details });

/**
 * Any text, with some offered.
 * @param {string} label @param {string} name @param {Option[]} offers @param {Details} [details]
 */
export function suggesting(label, name, offers, { hint, ...attributes } = {}) {
  const offered = replace(html("datalist", { id: newId() }), optionsOf(offers));
  return field(label, html("input", { name, list: offered.id, autocomplete: "off", ...attributes }), hint, offered);
}

/** @param {string} label @param {string} name @param {Option[]} options @param {Details} [details] */
export const choice = (label, name, options, { hint, value, ...attributes } = {}) =>
  field(label, select(options, `${value}`, { name, ...attributes }), hint);

/** @param {string} label @param {string} name @param {boolean} [checked] @param {string} [value] */
export const checkbox = (label, name, checked, value) =>
  html("label", { class: "check" }, html("input", { type: "checkbox", name, checked, value }), label);

/** @param {string} label @param {Details} [details] */
export const zoneInput = (label, details) =>
  suggesting(label, "timeZone", ["UTC", ...Intl.supportedValuesOf("timeZone")], details);

/** @param {Child[]} content */
export const fields = (...content) => html("div", { class: "fields" }, ...content);

/**
 * Fields that show, and count, only while their box is ticked.
 * @param {string} label @param {string} name @param {boolean} checked @param {Child[]} content
 */
export function optional(label, name, checked, ...content) {
  const [box, set] = [
    checkbox(label, name, checked),
    html("fieldset", { class: "fields", disabled: !checked, "aria-label": label }, ...content),
  ];
  box.addEventListener("change", () => (set.disabled = !box.querySelector("input")?.checked));
  return html("div", { class: "stack" }, box, set);
}

/** What is empty is undefined, and so takes the server's default. @param {HTMLFormElement} element */
export function valuesOf(element) {
  const data = new FormData(element);
  /** @param {string} name */
  const text = (name) => (`${data.get(name) ?? ""}`.trim() ? `${data.get(name)}` : undefined);
  return {
    text,
    /** Of a required field. @param {string} name */
    given: (name) => text(name) ?? "",
    /** @param {string} name */
    number: (name) => (text(name) === undefined ? undefined : Number(text(name))),
    /** @param {string} name */
    ticked: (name) => data.has(name),
    /** @param {string} name */
    all: (name) => data.getAll(name).map(String),
    /** Separated by commas. @param {string} name */
    items: (name) =>
      text(name)
        ?.split(",")
        .map((item) => item.trim())
        .filter(Boolean),
  };
}

/**
 * Marks the fields that the server names, and puts their labels in place of its paths.
 * @param {HTMLFormElement} element @param {unknown} error
 */
function explain(element, error) {
  const faults = Object.entries(error instanceof Problem ? error.errors : {}).slice(0, 8);
  const controls = [...element.elements].filter(
    (control) => control instanceof HTMLInputElement || control instanceof HTMLSelectElement,
  );
  const lines = faults.map(([path, causes]) => {
    const control = controls.find(({ name }) => path === name || path.endsWith(`.${name}`));
    control?.setAttribute("aria-invalid", "true");
    return `${control?.labels?.[0]?.textContent ?? path}: ${causes.slice(0, 8).join("; ")}`;
  });
  return lines.length > 0 ? lines.join("\n") : messageOf(error);
}

/**
 * @param {string} verb On its button.
 * @param {Child[]} content
 * @param {(values: Values) => unknown} submit What it throws is shown, and what was typed stays.
 * @param {Child[]} others Beside the button.
 */
export function form(verb, content, submit, ...others) {
  const [button, trouble] = [
    html("button", { class: "primary" }, verb),
    html("p", { class: "bad lines", role: "alert" }),
  ];
  const element = html("form", { class: "stack" }, ...content, trouble, row(button, ...others));
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    trouble.textContent = "";
    element.querySelectorAll("[aria-invalid]").forEach((control) => control.removeAttribute("aria-invalid"));
    void whileBusy(
      button,
      () => submit(valuesOf(element)),
      (error) => (trouble.textContent = explain(element, error)),
    );
  });
  return element;
}

/**
 * Fields without a button, which act as soon as they change.
 * @param {Child[]} content @param {(values: Values) => unknown} [changed]
 */
export function settings(content, changed) {
  const element = html("form", { class: "stack" }, ...content);
  element.addEventListener("submit", (event) => event.preventDefault());
  element.addEventListener("change", () => changed?.(valuesOf(element)));
  return element;
}

/** Puts a form where another was, and moves the focus into it. @param {HTMLElement} place @param {Child[]} content */
export const edit = (place, ...content) =>
  replace(place, content)
    .querySelector(/** @type {"input"} */ ("input:not([readonly]), select"))
    ?.focus();

/**
 * A place to drop files on, or to choose them.
 * @param {string} label @param {string} hint @param {boolean} multiple @param {(files: File[]) => void} take
 */
export function fileDrop(label, hint, multiple, take) {
  const picker = html("input", { type: "file", multiple });
  const [zone, trouble] = [
    html("div", { class: "drop" }, field(label, picker, hint)),
    html("p", { class: "bad", role: "alert" }),
  ];
  /** @param {FileList | null | undefined} chosen */
  function accept(chosen) {
    const files = [...(chosen ?? [])];
    [picker.value, trouble.textContent] = [
      "",
      files.length > 1 && !multiple ? "Drop one file at a time. Several that belong together go into a ZIP." : "",
    ];
    if (files.length > 0 && !trouble.textContent) {
      take(files);
    }
  }

  picker.addEventListener("change", () => accept(picker.files));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    accept(event.dataTransfer?.files);
  });
  zone.append(trouble);
  return zone;
}
