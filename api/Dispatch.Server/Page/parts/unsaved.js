/** By their form's button and their own name. @param {HTMLElement} place */
function controlsIn(place) {
  const controls = [...place.querySelectorAll("form input:not([type=checkbox], [type=file]), form select")];
  return /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ (controls).map((control) => ({
    control,
    key: `${control.form?.querySelector("button.primary")?.textContent} ${control.ariaLabel ?? control.name}`,
  }));
}

/** @param {HTMLInputElement | HTMLSelectElement} control */
const firstValueOf = (control) =>
  control instanceof HTMLInputElement
    ? control.defaultValue
    : ([...control.options].find((option) => option.defaultSelected) ?? control.options[0])?.value;

/**
 * Storing one form draws the whole view anew. This remembers what was typed into the others, and returns a function
 * that puts it back.
 * @param {HTMLElement} place
 */
export function keepUnsaved(place) {
  const others = controlsIn(place).filter(({ control }) => !control.form?.querySelector("[aria-disabled].primary"));
  const typed = new Map(
    others
      .filter(({ control }) => control.value !== firstValueOf(control))
      .map(({ control, key }) => [key, control.value]),
  );
  return () => controlsIn(place).forEach(({ control, key }) => (control.value = typed.get(key) ?? control.value));
}
