"use strict";
// The graph as one still SVG with its legend, to save or to print.

const PAPER_GRAPH = [1280, 700];
const PICTURE_LEGEND = { row: 18, swatch: 34, gap: 10, edge: 8 };

function drawPictureLegend(scene, width) {
  const { row, swatch, gap, edge } = PICTURE_LEGEND;
  let [x, y] = [edge, edge];
  const entries = legendEntries(scene).map(([name, kind, shapes]) => {
    const needed = swatch + textWidth(name) + gap;
    if (x > edge && x + needed > width) [x, y] = [edge, y + row];
    const transform = `translate(${x},${y})`;
    x += needed;
    return svg("g", { transform }, svg("g", { class: `key ${kind}` }, shapes), svg("text", { x: swatch, y: 10 }, name));
  });
  return [entries, y + row];
}

/** What the graph shows now, laid out for this size. */
function graphPicture(graph, width, height) {
  const { scene } = graph;
  const viewport = graph.viewport.widened(0);
  layOutGraph(scene.graph, viewport, width, height);
  const drawing = new TrainDrawing(scene, viewport);
  const [legend, above] = drawPictureLegend(scene, width);
  const dimming = Object.entries(dimmingOf(scene)).flatMap(([name, isOn]) => (isOn ? [name] : []));
  const { plot } = viewport;
  const layers = { sheet: drawing.sheet(), over: drawing.trial(), front: drawing.lit() };
  return svg(
    "svg",
    { class: ["graph-picture", ...dimming].join(" "), viewBox: `0 0 ${width} ${height + above}`, width, height: height + above },
    svg("title", {}, `Train graph: ${document.title}`),
    svg("rect", { class: "ground", width, height: height + above }),
    legend,
    svg(
      "g",
      { transform: `translate(0,${above})` },
      drawFrame(scene, viewport),
      svg("clipPath", { id: "train-graph-plot" }, svg("rect", plot)),
      Object.entries(layers).map(([name, layer]) => svg("g", { class: name, "clip-path": "url(#train-graph-plot)" }, layer)),
    ),
  );
}

/** The picture has to be in the page for its styles to be known. */
function saveGraph(graph) {
  const picture = graphPicture(graph, graph.element.clientWidth, graph.element.clientHeight);
  graph.element.append(picture);
  try {
    exportSvg(picture, "train-graph.svg");
  } finally {
    picture.remove();
  }
}

/** An element that holds the picture while the page is printed. */
function printedGraph(graph) {
  const paper = html("div", { class: "graph-paper" });
  addEventListener("beforeprint", () => paper.replaceChildren(graphPicture(graph, ...PAPER_GRAPH)));
  addEventListener("afterprint", () => paper.replaceChildren());
  return paper;
}
