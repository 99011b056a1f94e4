"use strict";
// The parts of a page around the graph: the heading, the line-ups, and lists of remarks.

const STATUS = {
  optimal: ["good", "Optimal plan"],
  feasible: ["good", "Plan found"],
  infeasible: ["bad", "No plan exists"],
  unknown: ["bad", "No plan found"],
};
const BANDS = ["Under 3 min late", "3 to 6 min", "Over 6 min"];
const WIDE_GAP = 30 * MINUTE;

function figure(name, value) {
  return value !== null && html("div", {}, html("dt", {}, name), html("dd", {}, value));
}

function figureList({ figures, scores, graph }) {
  const number = (value) => value?.toLocaleString("en-US", { maximumFractionDigits: 2 }) ?? null;
  const seconds = (value) => (value === null ? null : `${value.toFixed(value < 10 ? 2 : 1)} s`);
  const delay = graph && lasting(graph.trains.reduce((sum, train) => sum + train.delay, 0));
  return html(
    "dl",
    { class: "figures" },
    figure("Cost", number(figures.cost)),
    figure("Today's practice", number(scores[1]?.cost)),
    figure("Lower bound", number(figures.lower_bound)),
    figure("Total delay", delay),
    figure("Trains", number(figures.trains)),
    figure("Areas", number(figures.areas)),
    figures.rounds > 0 && [
      figure("Mismatches at first", number(figures.mismatches)),
      figure("Rounds", number(figures.rounds)),
      figure("Cuts", number(figures.cuts)),
    ],
    figure("First plan", seconds(figures.first_plan_seconds)),
    figure("Planning time", seconds(figures.seconds)),
  );
}

function pageHeading(view, clock) {
  const [tone, status] = view.faults.length ? ["bad", "Plan failed the check"] : STATUS[view.figures.status];
  const span = view.graph && timeSpan(view.graph);
  const dated = (time) => (clock.hasDates ? `${clock.date(time)} ${clock.time(time)}` : clock.time(time));
  const facts = [span && span.map(dated).join(" to "), view.time_zone, `method ${view.figures.method}`];
  return html(
    "header",
    { class: "heading" },
    html(
      "div",
      {},
      html("h1", {}, view.title),
      html("span", { class: `status ${tone}` }, status),
      html("p", { class: "note" }, facts.filter(Boolean).join(" · ")),
    ),
    figureList(view),
  );
}

function section(id, title, note, ...content) {
  return html("section", { id, class: "card" }, html("h2", {}, title), html("p", { class: "note" }, note), content);
}

function remarkList(remarks, graph) {
  const item = ({ kind, text, trains }) =>
    html(
      "li",
      {},
      html("span", { class: "tag" }, spoken(kind)),
      html("span", { class: "text" }, text),
      graph && html("span", { class: "named" }, trains.map((id) => trainButton(id, graph))),
    );
  return html("ol", { class: "remarks" }, remarks.map(item));
}

function obstacleSection({ figures, obstacles }) {
  const note =
    figures.status === "infeasible"
      ? "It is proven that these trains cannot all run. Change the input, then plan again."
      : "Planning ended before a plan was found. One may still exist: allow more time.";
  return section("obstacles", "Why there is no plan", note, remarkList(obstacles, null));
}

function faultSection({ faults }, graph) {
  const note = "The independent check found these faults. Do not work to this plan.";
  return section("faults", "Faults", note, remarkList(faults, graph));
}

function noticeSection({ notices, faults }, graph) {
  const passed = faults.length ? "" : "The plan passed the independent check. ";
  const note = notices.length ? "The rules excuse these clashes, but the desks must know." : "It has no notices.";
  return section("notices", "Notices from the check", passed + note, remarkList(notices, graph));
}

function scoreRow({ name, cost, bands, failure }, columns) {
  const trains = bands.reduce((sum, count) => sum + count, 0);
  const figures =
    cost === null
      ? html("td", { colspan: columns, class: "wide" }, `It finds no safe plan: ${failure}.`)
      : [
          cell(cost.toLocaleString("en-US", { minimumFractionDigits: 2 }), "number"),
          bands.map((count) => cell(`${count} (${Math.round((100 * count) / trains)}%)`, "number")),
        ];
  return html("tr", {}, cell(name), figures);
}

function practiceSection({ scores }) {
  const isTimed = scores[0].bands.length > 0;
  const note =
    "Today's practice is a model of dispatching by hand: it settles the conflicts one at a time, the earliest first, by priority. " +
    "Its plan is checked and priced like this one." +
    (isTimed ? " Each train counts once, at its last call with an arrival time." : "");
  const headings = ["Cost", ...(isTimed ? BANDS : [])];
  const rows = scores.map((score) => scoreRow(score, headings.length));
  return section("practice", "Beside today's practice", note, html("div", { class: "scores" }, table(["", ...headings], rows)));
}

function cutSection({ cuts }, graph) {
  const note = "What the areas told each other could not be done, on the way to the first matched plan.";
  return section("cuts", "Cuts exchanged", note, remarkList(cuts, graph));
}

function gapBetween([one, other]) {
  const apart = Math.abs(one.time - other.time);
  const tracks = one.track !== other.track && html("span", { title: `${one.track} and ${other.track}` }, apart ? ", track" : "track");
  return cell([apart > 0 && lasting(apart), tracks], apart >= WIDE_GAP ? "number alarming" : "number");
}

function lineupTable({ name, areas, rows }, clock, graph) {
  const compares = rows.some((row) => row.alone.length);
  const alone = (row) =>
    row.alone.length
      ? [row.alone.map((each) => cell(clock.moment(each.time), "alone")), gapBetween(row.alone)]
      : html("td", { colspan: 3, class: "alone" }, "agreed");
  const line = (row) =>
    html(
      "tr",
      {},
      cell(row.planned ? clock.moment(row.planned.time) : "none", "planned"),
      cell(trainButton(row.train, graph)),
      cell(`${row.to_area === areas[1] ? "→" : "←"} ${row.to_area}`),
      cell(row.planned?.track),
      compares && alone(row),
    );
  const headings = ["Plan", "Train", "Into", "Track"];
  if (compares) headings.push(...areas.map((area) => `${area} alone`), "Apart");
  return html(
    "section",
    { class: "lineup" },
    html("h3", {}, name, html("span", { class: "note" }, `${areas.join(" | ")} · ${rows.length} crossings`)),
    html("div", { class: "scrolling", tabindex: 0 }, table(headings, rows.map(line))),
  );
}

function lineupSection({ lineups, figures }, clock, graph) {
  const note = figures.mismatches
    ? "The trains over each boundary in order, beside the times that its two desks had planned alone."
    : "The trains over each boundary, in order.";
  const tables = lineups.map((lineup) => lineupTable(lineup, clock, graph));
  return section("lineups", "Line-ups", note, html("div", { class: "lineups" }, tables));
}
