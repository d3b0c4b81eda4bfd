/** @import { Schemas } from "../parts/api.js" */
/** @import { Annotations, Item, Place } from "./drawing.js" */
import { action, html, note, scrolling, stack, svg } from "../parts/dom.js";
import { counted } from "../parts/format.js";
import { input } from "../parts/forms.js";
import { draw } from "./drawing.js";
import { legend } from "./symbols.js";

const MOST_BUSES = 5000,
  OVERVIEW_BUSES = 150;

// Scales, where 1 is the drawing's own. Below the first, text is left out.
const LEGIBLE = 0.55,
  COMFORTABLE = 0.8,
  NATURAL = 1.15,
  LARGEST = 3,
  ZOOM_STEP = 1.5;

/**
 * Zooms a picture within a place that scrolls.
 * @param {HTMLElement} frame @param {SVGElement} picture @param {number} width @param {number} height
 */
function viewport(frame, picture, width, height) {
  let scale = 1;
  const fitting = () =>
    Math.min(NATURAL, (frame.clientWidth - 4) / width, (parseFloat(getComputedStyle(frame).maxHeight) - 4) / height);

  /**
   * The place comes to lie at an offset from the frame's corner, by default its middle.
   * @param {number} wanted @param {Place} [place] @param {Place} [offset]
   */
  function show(wanted, place, offset) {
    const middle = () => offset ?? { x: frame.clientWidth / 2, y: frame.clientHeight / 2 };
    const { x, y } = place ?? { x: (frame.scrollLeft + middle().x) / scale, y: (frame.scrollTop + middle().y) / scale };
    scale = Math.min(Math.max(wanted, fitting()), LARGEST);
    Object.assign(picture.style, { width: `${width * scale}px`, height: `${height * scale}px` });
    picture.classList.toggle("far", scale < LEGIBLE);
    frame.scrollTo(x * scale - middle().x, y * scale - middle().y);
  }

  /** @param {number} factor @param {Place} [offset] */
  const zoom = (factor, offset) => show(scale * factor, undefined, offset);
  /** @param {MouseEvent} event */
  const offsetOf = ({ clientX, clientY }) => ({
    x: clientX - frame.getBoundingClientRect().left,
    y: clientY - frame.getBoundingClientRect().top,
  });
  frame.addEventListener("wheel", (event) => {
    if (event.ctrlKey) {
      event.preventDefault();
      zoom(Math.exp(-event.deltaY / 300), offsetOf(event));
    }
  });
  picture.addEventListener("dblclick", (event) => zoom(Math.max(ZOOM_STEP, COMFORTABLE / scale), offsetOf(event)));
  picture.addEventListener(
    "pointermove",
    (event) =>
      event.pointerType === "mouse" && event.buttons === 1 && frame.scrollBy(-event.movementX, -event.movementY),
  );
  frame.addEventListener("keydown", (event) => {
    const factor = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP, 0: 0 }[event.key];
    return factor !== undefined && !event.ctrlKey && !event.metaKey && zoom(factor);
  });
  return { show, zoom };
}

/** Whole ids and names first. @param {Item[]} items @param {string} text */
function search(items, text) {
  const wanted = text.trim().toLowerCase();
  /** @param {Item} item */
  const wordsOf = ({ kind, id, name }) => [id, name ?? id, `${kind} ${id}`].map((word) => word.toLowerCase());
  const exact = items.filter((item) => wordsOf(item).includes(wanted));
  return [
    ...new Set([...exact, ...items.filter((item) => wanted && wordsOf(item).some((word) => word.includes(wanted)))]),
  ];
}

/**
 * A one-line diagram with zoom and search.
 * @param {Schemas["Network"]} network @param {Annotations} annotations
 * @param {{ kinds: string[], id: string }} [target] What to point at from the start.
 */
export function diagram(network, annotations, target) {
  if (network.buses.length > MOST_BUSES) {
    return note(
      `A diagram has ${MOST_BUSES} buses at most. Import the grid split at its LV transformers to see each part by itself.`,
    );
  }

  const { picture, width, height, items } = draw(network, annotations);
  const [frame, found, ring] = [
    scrolling(`Diagram of ${network.id}`, picture),
    html("p", { role: "status" }),
    svg("circle", { class: "found", r: 34 }),
  ];
  const { show, zoom } = viewport(frame, picture, width, height);

  /** @param {Item | undefined} item @param {string} count */
  function point(item, count = "") {
    ring.remove();
    const remark = item?.place ? item.remark : "not drawn, since it is cut off or out of service";
    found.textContent = item
      ? `${count}${[`${item.kind} ${item.id}`, item.name, remark].filter(Boolean).join(", ")}`
      : "Nothing has that id or name.";
    if (item?.place) {
      ring.setAttribute("transform", `translate(${item.place.x} ${item.place.y})`);
      picture.append(ring);
      show(NATURAL, item.place);
    }
  }

  const finder = html(
    "form",
    { class: "row tools" },
    input("Find by id or name", "find", { type: "search" }),
    html("button", {}, "Find next"),
    action("Zoom in", () => zoom(ZOOM_STEP)),
    action("Zoom out", () => zoom(1 / ZOOM_STEP)),
    action("Show all", () => zoom(0)),
  );
  let turn = 0;
  finder.addEventListener("input", () => (turn = 0));
  finder.addEventListener("submit", (event) => {
    event.preventDefault();
    const matches = search(items, `${new FormData(finder).get("find")}`);
    const index = turn++ % matches.length;
    point(matches[index], `${index + 1} of ${matches.length}: `);
  });

  // It can be fitted only once it has a size.
  const sizes = new ResizeObserver(
    () =>
      frame.clientWidth > 0 &&
      requestAnimationFrame(() => {
        sizes.disconnect();
        show(network.buses.length > OVERVIEW_BUSES ? 0 : COMFORTABLE, { x: 0, y: 0 });
        return target && point(items.find(({ kind, id }) => id === target.id && target.kinds.includes(kind)));
      }),
  );
  sizes.observe(frame);
  frame.classList.add("diagram");
  const undrawn = items.filter(({ kind, place }) => kind === "bus" && !place).length;
  return stack(
    finder,
    found,
    frame,
    legend(picture),
    note(
      annotations.voltages &&
        "Voltage in pu is under each bus, and loading under each branch. ! is near a limit and ✕ past it. ",
      "Dashed is open. Drag to move, and zoom by a double click, Ctrl and the wheel, or + and −.",
      undrawn > 0 && ` Not drawn, since cut off or out of service: ${counted(undrawn, "bus", "buses")}.`,
    ),
  );
}
