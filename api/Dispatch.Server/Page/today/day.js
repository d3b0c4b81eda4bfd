/** @import { Schemas, View } from "../parts/api.js" */
/** @import { Day } from "./feed.js" */
import { download, getAll, pause, post, topNetworks } from "../parts/api.js";
import { action, card, confirmed, go, heading, html, link, note, patch, row, stack, table } from "../parts/dom.js";
import { addDays, clockAt, zoneTitle } from "../parts/format.js";
import { select } from "../parts/forms.js";
import { billCells, billHeads } from "../results/money.js";
import { alarm, alarmsOf } from "./alarms.js";
import { dayCharts, stepTable } from "./courses.js";
import { devices } from "./devices.js";
import { eventList } from "./events.js";
import { dayFeed } from "./feed.js";
import { figures } from "./figures.js";
import { helpAccount } from "./help.js";
import { dayRoute } from "./route.js";

const REFRESH_MS = 3000;

/** @param {string} id @param {Schemas["NetworkSummary"][]} tops @param {string | undefined} date */
function networkPicker(id, tops, date) {
  const picker = select(
    tops.map((network) => network.id),
    id,
    { id: "network", "aria-label": "Network" },
  );
  picker.addEventListener("change", () => go(`today/${picker.value}${date ? `/${date}` : ""}`));
  return tops.length > 1 && picker;
}

/** @param {Day} day */
function titleAndDays({ status, date, isToday }) {
  const { network, time, timeZone } = status;
  /** @param {string} other */
  const routeOf = (other) => dayRoute(network, other, status.date);
  return [
    html("h1", {}, isToday ? `Today in ${network}` : `${date} in ${network}`),
    note(isToday && `${date} ${clockAt(time, timeZone).time}, `, `times in ${zoneTitle(timeZone)}`),
    link(routeOf(addDays(date, -1)), "Day before", "before"),
    link(routeOf(addDays(date, 1)), "Day after", "after"),
    !isToday && link(routeOf(status.date), "Back to today"),
    link(`today/${network}/month/${date.slice(0, 7)}`, "Month"),
  ];
}

/**
 * Their actions outlive a refresh, so they ask for the day when they are used.
 * @param {View} view @param {() => Day} current
 */
function tools(view, current) {
  const {
    record,
    status: { network, routine, tomorrow, date: today },
    date,
    isToday,
  } = current();
  /** @param {string} path @param {string} name @param {string} extension */
  const fetchFile = (path, name, extension) =>
    download(`networks/${network}/days/${current().date}${path}`, `${name}-${network}-${current().date}.${extension}`);
  /** @param {string} text @param {number} daysLater @param {boolean} [replaces] */
  const planNow = (text, daysLater, replaces) =>
    view.mayOperate &&
    routine &&
    action(text, async () => {
      const day = addDays(current().date, daysLater);
      if (
        !replaces ||
        (await confirmed(
          `Plan ${day} again? Unless it is worse, the new plan replaces the steps that have not begun.`,
          "Plan again",
        ))
      ) {
        go(
          `dispatches/${/** @type {Schemas["DispatchRun"]} */ (await post(`networks/${network}/routine/runs`, { date: day })).id}`,
        );
      }
    });
  const hasPlan = Boolean(record?.dispatch);
  return [
    hasPlan && routine?.schedule && action("Download the schedule", () => fetchFile("/schedule", "schedule", "xml")),
    hasPlan &&
      routine?.schedule &&
      action("As ESS 2.3", () => fetchFile("/schedule?format=ess", "schedule-ess", "xml")),
    record && action("Download the day as CSV", () => fetchFile("", "day", "csv")),
    date >= today && planNow(hasPlan ? "Plan it again" : "Plan this day now", 0, hasPlan),
    isToday && !tomorrow && planNow("Plan tomorrow now", 1),
    !routine
      ? note(link(`networks/${network}/routine`, "This network has no routine"), ".")
      : hasPlan &&
        !routine.schedule &&
        note("A schedule for the upstream operator needs ", link(`networks/${network}/routine`, "its parties"), "."),
  ];
}

/**
 * The view of a day, and a function that brings it up to date.
 * @param {View} view @param {() => Day} current @param {HTMLElement | false} picker
 */
function board(view, current, picker) {
  const [title, actions, connections, tiles] = [row(), row(), row(), html("dl", { class: "tiles" })];
  const [charges, events, bill, steps] = [stack(), stack(), stack(), stack()];
  const [charts, help, empty] = [
    dayCharts(view.signal),
    helpAccount(view.signal),
    note("This day has no plan and no reading."),
  ];
  const [billCard, stepsCard] = [
    card("Money", bill),
    html("details", { class: "card" }, html("summary", {}, html("h2", {}, "Step by step")), steps),
  ];
  connections.classList.add("corner");
  const drawCharts = () => charts.draw(current(), connections.querySelector("select")?.value ?? "");
  connections.addEventListener("change", drawCharts);
  function draw() {
    const day = current();
    const { record } = day;
    const below = record?.networks.map(({ network }) => network) ?? [];
    patch(title, titleAndDays(day));
    patch(actions, tools(view, current));
    patch(connections, [below.length > 1 && select(below, undefined, { "aria-label": "Network in the chart" })]);
    patch(tiles, figures(day));
    patch(charges, devices(day));
    patch(events, eventList(day));
    patch(bill, [
      record?.money &&
        table("The bill of the measured steps", billHeads(record.money.currency), [
          billCells(record.money, record.money.cost),
        ]),
    ]);
    patch(steps, [record && stepTable(day, record)]);
    [empty.hidden, billCard.hidden, stepsCard.hidden] = [Boolean(record), !record?.money, !record];
    drawCharts();
    void help.draw(day);
  }

  title.classList.add("wide");
  const eventsCard = card("Events", events);
  eventsCard.classList.add("events");
  const content = [
    row(title, picker),
    html(
      "div",
      { class: "board" },
      html("section", { class: "card day" }, empty, connections, charts.power, actions),
      tiles,
    ),
    html(
      "div",
      { class: "pair" },
      stack(card("Charges and setpoints", charges), card("Other owners' help", help.element), billCard),
      eventsCard,
    ),
    charts.batteries,
    stepsCard,
  ];
  return { content, draw };
}

/**
 * A day of a top network, which refreshes itself.
 * @param {View} view @param {string} [id] @param {string} [date] By default today, also past midnight.
 */
export async function showDay(view, id, date) {
  /** @type {Schemas["NetworkSummary"][]} */
  const networks = await getAll("networks", view.signal);
  const tops = topNetworks(networks);
  const network = id ?? (tops.find(({ hasRoutine }) => hasRoutine) ?? tops.at(0))?.id;
  if (!network) {
    view.show(
      "Today",
      heading("Today"),
      card(
        "There is nothing to watch yet",
        note("This view follows a network through its day. ", link("networks", "Begin with a grid"), "."),
      ),
    );
    return;
  }

  const upstream = networks.find(({ downstream }) => downstream.includes(network))?.id;
  if (upstream) {
    view.show(
      "Today",
      heading(network),
      note("Its days are part of those of ", link(`today/${upstream}`, upstream), ", which feeds it."),
    );
    return;
  }

  const read = dayFeed(network, date, view.signal);
  let day = await read();
  const [alarms, { content, draw }] = [
    html("div", { class: "stack", role: "alert" }),
    board(view, () => day, networkPicker(network, tops, date)),
  ];
  draw();
  view.show(date ?? "Today", alarms, ...content);
  for (let trouble; !view.signal.aborted;) {
    const ringing = alarmsOf(day, trouble);
    patch(alarms, ringing.map(alarm));
    document.title = `${ringing[0]?.title ?? date ?? "Today"} · ${network} · Dispatch`;
    draw();
    await pause(REFRESH_MS);
    [day, trouble] = await read().then(
      (fresh) => [fresh],
      (error) => [day, error],
    );
  }
}
