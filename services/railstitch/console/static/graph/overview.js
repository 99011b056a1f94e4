"use strict";
// A strip under the graph: how many trains run through the whole plan, and which part is shown.

const OVERVIEW_SLOTS = 200;

function trafficOutline(trains, { least, most }) {
  const counts = new Array(OVERVIEW_SLOTS).fill(0);
  const slot = (at) => clamp(Math.floor(((at - least) / (most - least)) * OVERVIEW_SLOTS), 0, OVERVIEW_SLOTS - 1);
  for (const train of trains) {
    const [first, last] = spanOfLines(train.lines).map(slot);
    for (let index = first; index <= last; index++) counts[index]++;
  }
  const busiest = Math.max(1, ...counts);
  return `M0 1${counts.map((count) => `V${(1 - count / busiest).toFixed(2)}h1`).join("")}V1z`;
}

/** A click or a drag on it moves the window there. */
function graphOverview(graph) {
  const { time } = graph.viewport;
  const [traffic, shown] = [svg("path"), svg("rect", { y: 0, height: 1 })];
  const goThere = (event) => {
    if (!(event.buttons & 1)) return;
    const { left, width } = strip.getBoundingClientRect();
    strip.setPointerCapture(event.pointerId);
    graph.lookAt({ time: time.least + ((event.clientX - left) / width) * (time.most - time.least) });
  };
  const shape = { viewBox: `0 0 ${OVERVIEW_SLOTS} 1`, preserveAspectRatio: "none", "aria-hidden": "true" };
  const strip = svg("svg", { class: "graph-overview", ...shape, pointerdown: goThere, pointermove: goThere }, traffic, shown);
  whenGraphChanges(graph, () => traffic.setAttribute("d", trafficOutline(graph.graph.trains, time)));
  graph.addEventListener("view", () => {
    const each = OVERVIEW_SLOTS / (time.most - time.least);
    shown.setAttribute("x", (time.from - time.least) * each);
    shown.setAttribute("width", time.span * each);
    strip.classList.toggle("is-whole", time.isWhole);
  });
  return strip;
}
