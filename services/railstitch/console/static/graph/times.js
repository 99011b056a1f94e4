"use strict";
// The selected train: its times, the reason for each hold, and whom it holds up.

/** Goes to another train, at the time that is spoken of. */
function trainLink(id, time, graph) {
  const train = graph.trains.get(id);
  const click = () => {
    graph.lookAt({ time, train: id });
    graph.element.focus({ preventScroll: true });
  };
  const pointing = { pointerenter: () => graph.highlight(id), pointerleave: () => graph.highlight(null) };
  return train ? html("button", { type: "button", class: `train-link ${styleOf(train.group)}`, click, ...pointing }, id) : id;
}

/** The text, with the first "train X" in it made a link. */
function withTrainLink(text, id, time, graph) {
  const found = id ? text.indexOf(`train ${id}`) : -1;
  if (found < 0) return text;
  const start = found + "train ".length;
  return [text.slice(0, start), trainLink(id, time, graph), text.slice(start + id.length)];
}

function holdReason(hold, graph) {
  const cause = (each) =>
    html("li", {}, `because from ${graph.clock.time(each.start)} `, withTrainLink(each.text, each.train, each.start, graph));
  const causes = causesOf(hold);
  return html(
    "div",
    { class: "reason" },
    withTrainLink(holdInBrief(hold), hold.other, hold.end, graph),
    causes.length > 0 && html("ol", {}, causes.map(cause)),
  );
}

/** The row of its times, and another for what it does there. */
function callRows(train, call, graph) {
  const { clock, scene } = graph;
  const stops = call.leave > call.arrive;
  const holds = holdsAt(train, call);
  const notes = holds.length ? dutiesAt(call) : reasonsFor(train, call);
  const kind = [stops && "stop", scene.now !== null && call.leave <= scene.now && "is-past"].filter(Boolean).join(" ");
  const place = [call.place, stops && call.track && call.track !== call.place && html("span", { class: "note" }, ` ${call.track}`)];
  const remarks = [notes.map((text) => html("div", {}, text)), holds.map((hold) => holdReason(hold, graph))];
  return [
    html("tr", { class: kind || null }, cell(place, "wide"), cell(stops && clock.time(call.arrive), "number"), cell(clock.time(call.leave), "number")),
    notes.length + holds.length > 0 && html("tr", { class: "doings" }, html("td", { colspan: 3 }, remarks)),
  ];
}

function callTable(train, graph) {
  const { clock } = graph;
  const headings = train.calls.map((call) => [call.area, clock.hasDates && clock.date(call.arrive)].filter(Boolean).join(" · "));
  const heading = (text, index) => text && text !== headings[index - 1] && html("tr", {}, html("th", { colspan: 3, scope: "rowgroup" }, text));
  return table(["Place", "Arrive", "Leave"], train.calls.map((call, index) => [heading(headings[index], index), callRows(train, call, graph)]));
}

function trainFacts(title, items) {
  return items.length > 0 && [html("h3", {}, title), html("ul", { class: "train-facts" }, items.map((item) => html("li", {}, item)))];
}

function trainTimes(train, graph) {
  const { clock, scene } = graph;
  const heldUp = (hold) => [`From ${clock.time(hold.start)} `, withTrainLink(hold.text, hold.train, hold.start, graph)];
  const mismatch = (each) => describeMismatch(each, clock).map((line, index) => html("div", { class: index ? "note" : null }, line));
  return [
    scene.mode !== "plan" && [trainFacts("Where the desks disagreed", train.mismatches.map(mismatch)), html("h3", {}, "The matched plan")],
    callTable(train, graph),
    trainFacts("It holds up", train.holdsUp.map(heldUp)),
  ];
}

/** Beside the graph while a train is selected. A new plan leaves its scroll and its focus alone. */
function selectedTrainPanel(graph) {
  const close = () => {
    graph.select(null);
    graph.element.focus({ preventScroll: true });
  };
  const [summary, body] = [html("div", { "aria-live": "polite" }), html("div")];
  const header = html("header", {}, summary, html("button", { type: "button", "aria-label": "Clear the selection", click: close }, "×"));
  const panel = html("aside", { class: "times", tabindex: 0, "aria-label": "Selected train" }, header, graph.actions, body);
  let shownId = null;
  whenGraphChanges(graph, () => {
    const train = graph.selected;
    const inBrief = train && [
      html("h2", {}, train.id),
      html("p", { class: "note" }, lineSwatch(train.group), trainInBrief(train)),
      train.isTried && html("p", { class: "what-if" }, trialInBrief(train)),
    ];
    panel.hidden = !train;
    morph(summary, inBrief);
    morph(body, train && trainTimes(train, graph));
    if (train?.id !== shownId) panel.scrollTop = 0;
    shownId = train?.id;
  });
  return panel;
}
