"use strict";
// Trains outside the graph: a name to click, the list of delays, and one train's times.

function swatch(kind, ...shapes) {
  return svg("svg", { class: `swatch ${kind}`, viewBox: "0 0 30 12", "aria-hidden": "true" }, shapes);
}

function lineSwatch(group) {
  return swatch(styleOf(group), svg("path", { class: "line", d: "M1 6H29" }));
}

/** A train's name, which selects it in the graph if it is there. */
function trainButton(id, graph) {
  const train = graph?.trains.get(id);
  if (!train) return html("span", { class: "train-name" }, id);
  const attributes = {
    class: `train-name ${styleOf(train.group)}`,
    type: "button",
    title: id,
    click: () => {
      graph.reveal(id);
      graph.element.scrollIntoView({ block: "nearest" });
      graph.canvas.focus({ preventScroll: true });
    },
    pointerenter: () => graph.highlight(id),
    pointerleave: () => graph.highlight(null),
  };
  return html("button", attributes, id);
}

function bar(share, kind) {
  const filled = html("span", { class: `bar ${kind}` });
  filled.style.width = `${100 * share}%`;
  return filled;
}

function delayList(graph) {
  const trains = graph.graph.trains.toSorted((one, other) => other.delay - one.delay);
  const longest = trains[0]?.delay || 1;
  const rows = trains.map((train) =>
    html(
      "tr",
      {},
      cell(trainButton(train.id, graph)),
      cell(train.delay > 0 && bar(train.delay / longest, styleOf(train.group)), "wide"),
      cell(train.delay > 0 ? lasting(train.delay) : "none", "number"),
    ),
  );
  const meaning = graph.clock.hasDates
    ? "How much later each train ends than it could with the railway to itself."
    : "The most by which each train passes a time that has a cost.";
  return html(
    "section",
    { class: "delays" },
    html("h2", {}, "Delay by train"),
    html("p", { class: "note" }, meaning),
    html("table", {}, html("tbody", {}, rows)),
  );
}

function callRows(train, clock) {
  let heading = "";
  return train.calls.map((call) => {
    const stops = call.leave > call.arrive;
    const before = heading;
    heading = [call.area, clock.hasDates && clock.date(call.arrive)].filter(Boolean).join(" · ");
    const remarks = stops ? [call.track, ...reasonsFor(call)] : call.notes;
    return [
      heading !== before && html("tr", {}, html("th", { colspan: 3, scope: "rowgroup" }, heading)),
      html(
        "tr",
        { class: stops ? "stop" : null, title: call.track || null },
        cell([call.place, remarks.map((text) => html("div", { class: "note" }, text))], "wide"),
        cell(stops && clock.time(call.arrive), "number"),
        cell(clock.time(call.leave), "number"),
      ),
    ];
  });
}

function trainTimes(train, graph) {
  const close = () => {
    graph.select(null);
    graph.canvas.focus({ preventScroll: true });
  };
  return html(
    "section",
    { class: "times" },
    html("header", {}, html("h2", {}, train.id), html("button", { type: "button", click: close }, "All trains")),
    html("p", { class: "note" }, lineSwatch(train.group), `${graph.graph.groups[train.group]}, ${delayOf(train)}`),
    table(["Place", "Arrive", "Leave"], callRows(train, graph.clock)),
  );
}
