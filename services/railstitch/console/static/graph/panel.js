"use strict";
// The train graph with its controls, its legend, and the selected train beside it.

function graphPanel(graph) {
  const chart = html("div", { class: "graph-column" }, graph.element, graphOverview(graph));
  return html(
    "section",
    { id: "train-graph", class: "card", "aria-label": "Train graph" },
    graphToolbar(graph),
    graphLegend(graph),
    printedGraph(graph),
    html("div", { class: "graph-row" }, chart, selectedTrainPanel(graph)),
  );
}
