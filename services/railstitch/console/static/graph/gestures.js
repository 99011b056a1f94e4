"use strict";
// Steering a train graph by pointer, wheel and keys.

const GRAPH_ZOOM_STEP = 1.5;
const GRAPH_WHEEL = { rate: 0.002, line: 30 };
const GRAPH_KEY_PAN = 80;
const CURSOR_STEP = 8;
const LEAST_GRAPH_DRAG = 4;
const GRAPH_ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function pointInGraph(graph, event) {
  const box = graph.element.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** The time and the height at a point, or at the nearest one of the plot. */
function underPoint({ viewport }, [x, y]) {
  const { plot } = viewport;
  return viewport.under([clamp(x, plot.x + 1, plot.x + plot.width - 1), clamp(y, plot.y + 1, plot.y + plot.height - 1)]);
}

/** A drag pans, and with Shift it marks out a stretch. */
function steerByPointer(graph) {
  const { element, pointer } = graph;
  let press = null;
  const release = () => {
    press = null;
    if (graph.isDragged) graph.drag(null);
  };
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    const last = pointInGraph(graph, event);
    press = { last, isDrag: false, anchor: event.shiftKey && underPoint(graph, last) };
    if (pointer.cursor) pointer.moveTo(null);
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => {
    const point = pointInGraph(graph, event);
    if (!press || !event.isPrimary) return pointer.cursor || pointer.hover(point);
    const moved = [point[0] - press.last[0], point[1] - press.last[1]];
    if (!press.isDrag && Math.hypot(...moved) <= LEAST_GRAPH_DRAG) return;
    Object.assign(press, { last: point, isDrag: true });
    if (press.anchor) pointer.moveTo(underPoint(graph, point), press.anchor);
    else graph.drag(moved);
  });
  element.addEventListener("pointerup", (event) => {
    if (press?.isDrag && press.anchor) pointer.confirm();
    else if (press && !press.isDrag) pointer.pick(pointInGraph(graph, event));
    release();
  });
  element.addEventListener("pointercancel", release);
  element.addEventListener("pointerleave", () => pointer.cursor || pointer.hover(null));
}

/** Over an axis, or with Shift for time and Alt for distance, the wheel zooms that axis alone. */
function steerByWheel(graph) {
  const turn = (event) => {
    const { viewport } = graph;
    const { time, distance } = viewport;
    const turned = (event.deltaY || (event.shiftKey ? event.deltaX : 0)) * (event.deltaMode ? GRAPH_WHEEL.line : 1);
    // With nothing left to zoom out to, the wheel scrolls the page; and back, while it is cut off.
    const isCutOff = graph.element.getBoundingClientRect().top < 0 && !event.ctrlKey;
    if (time.isWhole && distance.isWhole && (turned > 0 || isCutOff)) return;
    event.preventDefault();
    const point = pointInGraph(graph, event);
    const [along, down] = viewport.turn(...point);
    const factor = Math.exp(-turned * GRAPH_WHEEL.rate);
    const timeAlone = event.shiftKey || down < distance.near || down > distance.far;
    const distanceAlone = !timeAlone && (event.altKey || along < time.near);
    if (!event.shiftKey && event.deltaX) graph.pan(-event.deltaX, 0);
    graph.zoom(distanceAlone ? 1 : factor, timeAlone ? 1 : factor, point);
  };
  graph.element.addEventListener("wheel", turn, { passive: false });
}

/** Arrows move the cursor if there is one, and otherwise the view. */
function stepGraph(graph, [across, down], marksStretch) {
  const { pointer, viewport } = graph;
  if (!pointer.cursor) return graph.pan(-across * GRAPH_KEY_PAN, -down * GRAPH_KEY_PAN);
  const [x, y] = viewport.point(...pointer.cursor);
  const [at, height] = viewport.under([x + across * CURSOR_STEP, y + down * CURSOR_STEP]);
  const inside = ({ least, most, spacing }, value) => clamp(value, spacing.gather(least), spacing.gather(most));
  pointer.moveTo([inside(viewport.time, at), inside(viewport.distance, height)], marksStretch ? (pointer.anchor ?? pointer.cursor) : null);
}

/** Put the cursor on the selected train's next or last call. */
function stepAlongTrain({ selected, pointer }, step) {
  const spots = selected?.calls.map((call) => [call.held ? holdTime(call) : (call.arrive + call.leave) / 2, call.y]) ?? [];
  const from = pointer.cursor?.[0] ?? -step * Infinity;
  const next = step > 0 ? spots.find(([at]) => at > from) : spots.findLast(([at]) => at < from);
  if (next) pointer.moveTo(next);
}

function toggleCursor({ pointer, viewport }) {
  const { x, y, width, height } = viewport.plot;
  pointer.moveTo(pointer.cursor ? null : viewport.under([x + width / 2, y + height / 2]));
}

/** The keys, what they do in words, and each key's action. */
function graphKeys(graph) {
  const { pointer, scene } = graph;
  const zoom = (time, distance) => () => graph.zoom(GRAPH_ZOOM_STEP ** time, GRAPH_ZOOM_STEP ** distance);
  const nextMode = () => graph.setMode(scene.modes[(scene.modes.indexOf(scene.mode) + 1) % scene.modes.length]);
  return [
    ["+ −", "Zoom in and out", { "+": zoom(1, 1), "=": zoom(1, 1), "-": zoom(-1, -1) }],
    [". ,", "Zoom time only", { ".": zoom(1, 0), ",": zoom(-1, 0) }],
    ["> <", "Zoom distance only", { ">": zoom(0, 1), "<": zoom(0, -1) }],
    ["0", "Fit the whole plan", { 0: () => graph.fit() }],
    ["N P", "Next and previous train", { n: () => graph.selectNext(1), p: () => graph.selectNext(-1) }],
    ["] [", "Its next and previous stop", { "]": () => stepAlongTrain(graph, 1), "[": () => stepAlongTrain(graph, -1) }],
    ["C", "A cursor for the arrows; with Shift they mark a stretch", { c: () => toggleCursor(graph) }],
    ["Enter", "Pick what is under the cursor", { enter: () => pointer.confirm() }],
    ["S", "Swap the axes", { s: () => graph.setSwapped(!graph.viewport.isSwapped) }],
    ["E", "Even spacing or true distance", { e: () => graph.setEven(!graph.isEven) }],
    ["B", "Before, both or after", { b: nextMode }],
    ["Esc", "Drop the cursor, then the selection", { escape: () => (pointer.cursor ? pointer.moveTo(null) : graph.select(null)) }],
  ];
}

function steerByKeys(graph) {
  const actions = new Map(graphKeys(graph).flatMap(([, , each]) => Object.entries(each)));
  graph.element.addEventListener("keydown", (event) => {
    const arrow = GRAPH_ARROWS[event.key];
    const action = arrow ? () => stepGraph(graph, arrow, event.shiftKey) : actions.get(event.key.toLowerCase());
    // Some keyboards make brackets with AltGr, which arrives as Ctrl and Alt.
    const isShortcut = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    if (action && !isShortcut) {
      event.preventDefault();
      action();
    }
  });
}
