"use strict";
// Steering a train graph by pointer, wheel and keys.

const ZOOM_STEP = 1.5;
const WHEEL_RATE = 0.002;
const WHEEL_LINE = 30;
const KEY_PAN = 80;
const DRAG_THRESHOLD = 4;

function pointIn(graph, event) {
  const box = graph.canvas.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

function steerByPointer(graph) {
  const { canvas } = graph;
  let press = null;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    press = { last: pointIn(graph, event), isDrag: false };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    const point = pointIn(graph, event);
    if (!press) return graph.hover(point);
    const [across, down] = [point[0] - press.last[0], point[1] - press.last[1]];
    if (press.isDrag || Math.hypot(across, down) > DRAG_THRESHOLD) {
      press = { last: point, isDrag: true };
      graph.hover(null);
      graph.pan(across, down);
    }
  });
  canvas.addEventListener("pointerup", (event) => {
    if (press && !press.isDrag) graph.select(graph.trainAt(pointIn(graph, event))?.id ?? null);
    press = null;
  });
  canvas.addEventListener("pointercancel", () => (press = null));
  canvas.addEventListener("pointerleave", () => graph.hover(null));
}

/** Over an axis, or with Shift for time and Alt for distance, the wheel zooms that axis alone. */
function steerByWheel(graph) {
  const turn = (event) => {
    const { time, distance } = graph.viewport;
    const turned = (event.deltaY || (event.shiftKey ? event.deltaX : 0)) * (event.deltaMode ? WHEEL_LINE : 1);
    // With nothing left to zoom out to, the wheel scrolls the page; and back, while it is cut off.
    const isCutOff = graph.canvas.getBoundingClientRect().top < 0 && !event.ctrlKey;
    if (time.isWhole && distance.isWhole && (turned > 0 || isCutOff)) return;
    event.preventDefault();
    const [x, y] = pointIn(graph, event);
    const factor = Math.exp(-turned * WHEEL_RATE);
    const timeAlone = event.shiftKey || y < distance.near || y > distance.far;
    const distanceAlone = !timeAlone && (event.altKey || x < time.near);
    if (!event.shiftKey) graph.pan(-event.deltaX, 0);
    graph.hover(null);
    graph.zoom(distanceAlone ? 1 : factor, timeAlone ? 1 : factor, [x, y]);
  };
  graph.canvas.addEventListener("wheel", turn, { passive: false });
}

function steerByKeys(graph) {
  const zoom = (factor) => () => graph.zoom(factor, factor);
  const actions = {
    "+": zoom(ZOOM_STEP),
    "=": zoom(ZOOM_STEP),
    "-": zoom(1 / ZOOM_STEP),
    0: () => graph.fit(),
    ArrowLeft: () => graph.pan(KEY_PAN, 0),
    ArrowRight: () => graph.pan(-KEY_PAN, 0),
    ArrowUp: () => graph.pan(0, KEY_PAN),
    ArrowDown: () => graph.pan(0, -KEY_PAN),
    n: () => graph.selectNext(1),
    p: () => graph.selectNext(-1),
    Escape: () => graph.select(null),
  };
  graph.canvas.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  });
}
