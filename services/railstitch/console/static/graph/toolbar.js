"use strict";
// The graph's controls. They are made once, so that none loses the focus when the plan changes.

const GRAPH_MODES = {
  before: ["Before", "The desks' own plans, with their mismatches at the boundaries"],
  both: ["Both", "The matched plan over what the desks had planned"],
  plan: ["After", "The matched plan"],
};

function graphButton(text, title, click) {
  return html("button", { type: "button", title, click }, text);
}

/** A button that shows a state, and is there only while `isOffered`. */
function graphToggle(graph, text, title, isOn, set, isOffered = () => true) {
  const button = graphButton(text, title, () => set(!isOn()));
  whenGraphChanges(graph, () => {
    button.setAttribute("aria-pressed", isOn());
    button.hidden = !isOffered();
  });
  return button;
}

function graphModes(graph) {
  const { scene } = graph;
  const toggles = Object.entries(GRAPH_MODES).map(([mode, [text, title]]) =>
    graphToggle(graph, text, title, () => scene.mode === mode, () => graph.setMode(mode), () => scene.modes.includes(mode)),
  );
  const group = html("div", { class: "joined", role: "group", "aria-label": "Before or after matching" }, toggles);
  whenGraphChanges(graph, () => (group.hidden = scene.modes.length < 2));
  return group;
}

function graphAreas(graph) {
  const menu = html("select", { "aria-label": "Area shown", change: () => graph.showArea(menu.value || null) });
  whenGraphChanges(graph, () => {
    const bands = graph.graph.bands.filter((band) => band.id);
    const options = bands.map((band) => html("option", { value: band.id }, bandTitle(band)));
    morph(menu, html("option", { value: "" }, graph.graph.whole ?? "Whole corridor"), ...options);
    Object.assign(menu, { value: graph.area ?? "", hidden: bands.length < 2 });
  });
  return menu;
}

/** The train of that name, or else the first whose name has the text in it. */
function trainCalled(text, trains) {
  const ids = [...trains.keys()];
  const wanted = text.trim().toLowerCase();
  return wanted && (ids.find((id) => id.toLowerCase() === wanted) ?? ids.find((id) => id.toLowerCase().includes(wanted)));
}

function graphSearch(graph) {
  const names = html("datalist", { id: "train-graph-names" });
  const find = () => {
    const id = trainCalled(field.value, graph.trains);
    field.setCustomValidity(id === undefined ? "No train of this plan has that name." : "");
    if (id) graph.reveal(id);
    else field.reportValidity();
  };
  const field = html("input", {
    type: "search",
    placeholder: "Find a train",
    "aria-label": "Find a train",
    list: names.id,
    focus: () => names.replaceChildren(...[...graph.trains.keys()].map((value) => html("option", { value }))),
    input: () => field.setCustomValidity(""),
    change: find,
    keydown: (event) => event.key === "Enter" && find(),
  });
  return [field, names];
}

function graphZoom(graph) {
  const pair = (name, zoom) => {
    const button = (text, label, factor) => html("button", { type: "button", "aria-label": label, title: label, click: () => zoom(factor) }, text);
    const buttons = [button("−", `Zoom out of ${name}`, 1 / GRAPH_ZOOM_STEP), button("+", `Zoom into ${name}`, GRAPH_ZOOM_STEP)];
    return [html("span", { class: "note" }, spoken(name)), html("div", { class: "joined" }, buttons)];
  };
  return [
    pair("time", (factor) => graph.zoom(factor, 1)),
    pair("distance", (factor) => graph.zoom(1, factor)),
    graphButton("Fit", "Fit the whole plan (0)", () => graph.fit()),
  ];
}

function graphHelp(graph) {
  const byHand = [
    ["Wheel", "Zoom; with Shift time only, with Alt distance only"],
    ["Drag, arrows", "Pan; Shift and drag marks a stretch"],
    ["Click", "Select a train"],
  ];
  const rows = [...byHand, ...graphKeys(graph)].map(([keys, does]) => [html("dt", {}, keys), html("dd", {}, does)]);
  const sheet = html("dl", { id: "train-graph-keys", class: "graph-keys", popover: "auto" }, rows);
  return [html("button", { type: "button", popovertarget: sheet.id }, "Keys"), sheet];
}

function graphToolbar(graph) {
  const { scene, viewport } = graph;
  const toggle = (...settings) => graphToggle(graph, ...settings);
  return html(
    "div",
    { class: "graph-tools", role: "group", "aria-label": "Train graph controls" },
    graphAreas(graph),
    graphModes(graph),
    toggle("Follow now", "Keep the now-line in view", () => graph.followsNow, (on) => graph.followNow(on), () => scene.now !== null),
    toggle("Projections", "Every train's projected times", () => scene.showsProjections, (on) => graph.setProjections(on), () => scene.hasProjections),
    toggle("Even spacing", "The same room between places, whatever the distance (E)", () => graph.isEven, (on) => graph.setEven(on)),
    toggle("Swap axes", "Distance across and time down (S)", () => viewport.isSwapped, (on) => graph.setSwapped(on)),
    graphSearch(graph),
    html("div", { class: "apart" }, graphZoom(graph), graphButton("Save SVG", "Save this view as a picture", () => saveGraph(graph)), graphHelp(graph)),
  );
}
