"use strict";
// Puts the report together from the view that the page carries.

function showReport(view) {
  const clock = new Clock(view.periods);
  const graph = view.graph && new TrainGraph(view.graph, clock);
  const page = html(
    "main",
    {},
    pageHeading(view, clock),
    view.faults.length > 0 && faultSection(view, graph),
    graph ? graphPanel(graph) : obstacleSection(view),
    view.scores.length > 0 && practiceSection(view),
    graph && noticeSection(view, graph),
    view.lineups.length > 0 && lineupSection(view, clock, graph),
    view.cuts.length > 0 && cutSection(view, graph),
    html("p", { class: "note" }, "Planned by Railstitch. Decision support, not a movement authority."),
  );
  document.body.append(page);
  graph?.draw();
}

showReport(JSON.parse(document.getElementById("view").textContent));
