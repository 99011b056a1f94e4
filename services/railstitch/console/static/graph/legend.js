"use strict";
// The legend: an entry for each kind of thing that the graph has.

function graphSwatch(kind, ...shapes) {
  return svg("svg", { class: `swatch ${kind}`, viewBox: "0 0 30 12", "aria-hidden": "true" }, shapes);
}

function swatchLine(kind) {
  return svg("path", { class: kind, d: "M1 6H29" });
}

function swatchBox(kind) {
  return svg("rect", { class: kind, x: 1, y: 1, width: 28, height: 10 });
}

function lineSwatch(group) {
  return graphSwatch(styleOf(group), swatchLine("line"));
}

function planEntries({ graph: { trains, holds }, now }) {
  const has = (test) => trains.some((train) => train.calls.some(test));
  const dot = (kind) => [swatchLine("line"), svg("circle", { class: kind, cx: 15, cy: 6, r: HOLD_RADIUS })];
  const workBar = svg("rect", { class: "work", x: 4, y: 2.5, width: 22, height: WORK_THICKNESS, rx: 1.5 });
  return [
    now !== null && ["Actual", "plain", [swatchLine("actual"), swatchLine("line")]],
    now !== null && ["Plan", "plain", swatchLine("line")],
    holds.some((hold) => hold.is_meet) && ["Meet or pass", "plain", dot("hold meet")],
    has((call) => call.held) && ["Hold", "plain", dot("hold")],
    trains.some(waitsToStart) && ["Not started", "plain", swatchLine("waiting")],
    has((call) => call.work.length) && ["Work", "plain", [swatchLine("line"), workBar]],
    trains.some((train) => train.lines.length > 1) && ["Goes on elsewhere", "plain", drawDiamond([15, 6])],
  ];
}

function comparisonEntries({ mode, trial, hasOwnPlans, hasProjections }) {
  return [
    mode === "both" && hasOwnPlans && ["Desk alone", "plain", swatchLine("alone")],
    mode !== "plan" && ["Mismatch", "plain", svg("path", { class: "mismatch", d: "M2 11Q15 -7 28 11" })],
    hasProjections && ["Projection", "plain", svg("path", { class: "projection", d: "M1 4h4v4h-4zM5 6H25M25 4h4v4h-4z" })],
    trial && ["What-if", "plain trial", [swatchLine("casing"), swatchLine("line")]],
    trial && ["As planned now", "plain", swatchLine("was")],
  ];
}

function railwayEntries({ graph, trial }) {
  const kinds = new Set([...restrictionsOf(graph), ...(trial?.restrictions ?? [])].map((each) => restrictionKind(each, graph)));
  const names = { closure: "Closed", "closure partial": "One track closed", slow: "Slow order" };
  return [
    ...Object.entries(names).map(([kind, name]) => kinds.has(kind) && [name, kind, swatchBox(null)]),
    graph.passing.length > 0 && ["Two tracks", "plain", swatchBox("passing")],
    graph.bands.some((band) => band.terminal) && ["Terminal", "plain", swatchBox("terminal")],
  ];
}

/** Each is a name, a class and the shapes of a swatch. */
function legendEntries(scene) {
  const used = new Set([...scene.trains.values()].map((train) => train.group));
  return [
    ...scene.graph.groups.map((name, group) => used.has(group) && [name, styleOf(group), swatchLine("line")]),
    ...(scene.mode === "before" ? [] : planEntries(scene)),
    ...comparisonEntries(scene),
    ...railwayEntries(scene),
  ].filter(Boolean);
}

function graphLegend(graph) {
  const list = html("ul", { class: "legend", "aria-label": "Legend" });
  const item = ([name, kind, shapes]) => html("li", {}, graphSwatch(kind, shapes), name);
  whenGraphChanges(graph, () => list.replaceChildren(...legendEntries(graph.scene).map(item)));
  return list;
}

function whenGraphChanges(graph, show) {
  graph.addEventListener("change", show);
  show();
}
