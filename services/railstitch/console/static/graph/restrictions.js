"use strict";
// Closures and slow orders, as boxes over their tracks.

const THINNEST_BOX = 5;

function restrictionsOf(graph) {
  return [...graph.closures, ...graph.slow_orders];
}

/** Its box on the screen, thick enough to see, or null if it does not show. */
function restrictionBox({ start, end, top, bottom }, viewport) {
  const { time, distance } = viewport;
  if (!time.meets(start, end) || !distance.meets(top, bottom)) return null;
  const [near, far] = [distance.within(top), distance.within(bottom)];
  const spare = Math.max(THINNEST_BOX - (far - near), 0) / 2;
  return viewport.rectangle(time.within(start), time.within(end), near - spare, far + spare);
}

/** Whether another track runs beside the closed one, so that lines may cross its box. */
function leavesAWay(closure, graph) {
  return graph.passing.some(([top, bottom]) => top <= closure.top && closure.bottom <= bottom);
}

function restrictionKind(restriction, graph) {
  if (restriction.speed) return "slow";
  return leavesAWay(restriction, graph) ? "closure partial" : "closure";
}

function drawRestriction(restriction, kind, viewport) {
  const box = restrictionBox(restriction, viewport);
  if (!box) return null;
  const text = `${restriction.track} ${restriction.speed ?? "closed"}`;
  const hasRoom = box.height > LABEL_HEIGHT && box.width > textWidth(text) + 8;
  const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  return svg("g", { class: kind }, svg("rect", box), hasRoom && svg("text", middle, text));
}

function drawRestrictions({ graph, trial }, viewport) {
  const draw = (each, more) => drawRestriction(each, restrictionKind(each, graph) + more, viewport);
  return [restrictionsOf(graph).map((each) => draw(each, "")), trial?.restrictions.map((each) => draw(each, " tried"))];
}
