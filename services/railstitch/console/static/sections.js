"use strict";
// The parts of a page around the graph: its heading, its warning, and why there is no plan.

const RUN_STATUS = {
  optimal: ["good", "Optimal plan"],
  feasible: ["good", "Plan found"],
  infeasible: ["bad", "No plan exists"],
  unknown: ["bad", "No plan found"],
};

function statusPill({ faults, figures, graph, now }) {
  const live = graph ? ["good", "Live plan"] : ["warn", "No plan yet"];
  const [tone, text] = faults.length ? ["bad", "Plan failed the check"] : now === null ? RUN_STATUS[figures.status] : live;
  return html("span", { class: `status ${tone}`, id: "plan-status" }, text);
}

/** When and where the plan holds, and how it was made. */
function factsLine({ graph, figures, time_zone }, clock) {
  const span = graph && timeSpan(graph);
  const dated = (time) => (clock.hasDates ? `${clock.date(time)} ${clock.time(time)}` : clock.time(time));
  const isOneDay = span && clock.hasDates && clock.date(span[0]) === clock.date(span[1]);
  const seconds = (value) => `${value.toFixed(value < 10 ? 2 : 1)} s`;
  const facts = [
    span && `${dated(span[0])} to ${isOneDay ? clock.time(span[1]) : dated(span[1])}`,
    time_zone,
    figures.method && `${figures.method} for ${seconds(figures.seconds)}`,
    figures.first_plan_seconds !== null && `first plan in ${seconds(figures.first_plan_seconds)}`,
  ];
  return facts.filter(Boolean).join(" · ");
}

function headingFigures({ figures, scores, graph, delays }, clock, now) {
  const figure = (name, value) => value !== null && html("div", {}, html("dt", {}, name), html("dd", {}, value));
  const [onTime, timed] = [scores[0]?.bands[0], totalOf(scores[0]?.bands ?? [], Number)];
  return [
    figure("Railway time", now === null ? null : clock.moment(now)),
    figure("Cost", figureText(figures.cost)),
    figure("Today's practice", figureText(scores[1]?.cost)),
    figure("Lower bound", figureText(figures.lower_bound)),
    figure("Total delay", graph && spanText(totalOf(delays, (row) => row.seconds))),
    figure("On time", timed ? `${figureText(onTime)} of ${figureText(timed)}` : null),
    figure("Trains", figureText(figures.trains)),
    figures.areas > 1 && figure("Areas", figureText(figures.areas)),
    figures.areas > 1 && figures.rounds > 0 && [
      figure("Mismatches", figureText(figures.mismatches)),
      figure("Rounds", figureText(figures.rounds)),
      figure("Cuts", figureText(figures.cuts)),
    ],
  ];
}

function faultWarning({ faults }, showFaults) {
  const text = `Do not work to this plan. The independent check found ${countOf(faults.length, "fault")}.`;
  return faults.length > 0 && [html("strong", {}, text), pushButton("Show the faults", showFaults)];
}

function noPlanAdvice({ figures, now }) {
  if (now !== null) return "No plan has been published yet. It will appear here as soon as there is one.";
  if (figures.status === "infeasible") return "It is proven that these trains cannot all run. Change the input, then plan again.";
  return "Planning ended before a plan was found. One may still exist: allow more time.";
}

/** The obstacles, and the end of the log unless the dock has it. */
function noPlanAccount(view) {
  const item = (tag, text) => html("li", {}, html("span", { class: "tag" }, tag), text);
  const told = MatchingTab.applies(view) ? [] : view.reports.log.filter((entry) => entry.happening !== "cut");
  return [
    html("h2", {}, "Why there is no plan"),
    html("p", {}, noPlanAdvice(view)),
    html("ol", { class: "remarks" }, view.obstacles.map(({ kind, text }) => item(spoken(kind), text))),
    told.length > 0 && html("h3", {}, "What the run did"),
    html("ol", { class: "remarks" }, told.map(({ seconds, text }) => item(`${seconds.toFixed(2)} s`, text))),
  ];
}
