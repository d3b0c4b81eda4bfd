/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

/**
 * By their form's button and their own name. What is folded away is drawn later, or keeps its own state.
 * @param {HTMLElement} place
 */
function controlsIn(place) {
  const controls = /** @type {Control[]} */ ([...place.querySelectorAll("form :is(input, select):not(details *)")]);
  return controls.map((control) => ({
    control,
    key: `${control.form?.querySelector("button.primary")?.textContent} ${control.ariaLabel ?? control.name}`,
  }));
}

/** @param {Control} control */
function isChanged(control) {
  if (control instanceof HTMLSelectElement) {
    return (
      control.selectedIndex !==
      Math.max(
        0,
        [...control.options].findIndex((option) => option.defaultSelected),
      )
    );
  }

  return control.type === "checkbox"
    ? control.checked !== control.defaultChecked
    : control.value !== control.defaultValue;
}

/** @param {Control} from @param {Control} to */
function copy(from, to) {
  if (from.type === "checkbox" && "checked" in from && "checked" in to) {
    to.checked = from.checked;
    to.dispatchEvent(new Event("change", { bubbles: true }));
  } else {
    to.value = from.value;
  }
}

/**
 * Storing one form draws the whole view anew. This remembers the others, and returns a function that puts back what was
 * typed into them.
 * @param {HTMLElement} place
 */
export function keepUnsaved(place) {
  const others = controlsIn(place).filter(({ control }) => !control.form?.querySelector("[aria-disabled].primary"));
  const former = new Map(others.map(({ control, key }) => [key, control]));
  return () => {
    for (const { control, key } of controlsIn(place)) {
      const before = former.get(key);
      if (before && isChanged(before)) {
        copy(before, control);
      }
    }
  };
}
