"use strict";
// The train graph with its legend, its controls, and the trains listed beside it.

const PAPER = [1280, 730];
const HINT =
  "Wheel or + − to zoom (Shift: time only, Alt: distance only) · drag or arrows to pan · " +
  "0 to fit · click a train, or N and P, for its times · Esc to clear";

function legend(graph) {
  const { groups, trains, bands, closures, passing } = graph;
  const calls = trains.flatMap((train) => train.calls);
  const box = (kind) => svg("rect", { class: kind, x: 1, y: 1, width: 28, height: 10 });
  const flat = () => svg("path", { class: "line", d: "M1 6H29" });
  const dot = (kind, r) => svg("circle", { class: kind, cx: 15, cy: 6, r });
  const workBar = svg("rect", { class: "work", x: 4, y: 2.5, width: 22, height: 7, rx: 1.5 });
  const entries = [
    ...groups.map((name, group) => trains.some((train) => train.group === group) && [lineSwatch(group), name]),
    calls.some((call) => call.held) && [swatch("plain", flat(), dot("hold", HOLD_RADIUS)), "Hold"],
    trains.some(waitsToStart) && [swatch("plain", svg("path", { class: "waiting", d: "M1 6H29" })), "Not started"],
    calls.some((call) => call.work.length) && [swatch("plain", flat(), workBar), "Work"],
    trains.some((train) => train.lines.length > 1) && [swatch("plain", dot("jump", 2.5)), "Goes on elsewhere"],
    closures.some((each) => !leavesAWay(each, graph)) && [swatch("closure", box(null)), "Closed"],
    closures.some((each) => leavesAWay(each, graph)) && [swatch("closure partial", box(null)), "One track closed"],
    graph.slow_orders.length > 0 && [swatch("slow", box(null)), "Slow order"],
    passing.length > 0 && [swatch("", box("passing")), "Two tracks"],
    bands.some((band) => band.terminal) && [swatch("", box("terminal")), "Terminal"],
  ];
  return html("ul", { class: "legend" }, entries.map((entry) => entry && html("li", {}, entry)));
}

function zoomControls(graph) {
  const button = (text, label, click) => html("button", { type: "button", "aria-label": label, click }, text);
  const pair = (name, zoom) => [
    html("span", { class: "note" }, spoken(name)),
    button("−", `Zoom out of ${name}`, () => zoom(1 / ZOOM_STEP)),
    button("+", `Zoom into ${name}`, () => zoom(ZOOM_STEP)),
  ];
  return html(
    "div",
    { class: "controls" },
    pair("time", (factor) => graph.zoom(factor, 1)),
    pair("distance", (factor) => graph.zoom(1, factor)),
    button("Fit", "Fit the whole plan", () => graph.fit()),
  );
}

function graphPanel(graph) {
  const delays = delayList(graph);
  const times = html("div", { "aria-live": "polite" });
  const side = html("aside", { class: "card" }, times, delays);
  graph.addEventListener("select", ({ detail: train }) => {
    times.replaceChildren(train ? trainTimes(train, graph) : "");
    side.classList.toggle("has-selection", Boolean(train));
    side.scrollTop = 0;
  });
  addEventListener("beforeprint", () => graph.draw(...PAPER));
  addEventListener("afterprint", () => graph.draw());
  return html(
    "div",
    { class: "panel" },
    html(
      "section",
      { class: "card", id: "train-graph" },
      html("header", {}, legend(graph.graph)),
      graph.element,
      html("footer", {}, html("p", { class: "note" }, HINT), zoomControls(graph)),
    ),
    side,
  );
}
