"use strict";
// Lines as runs of screen points: only what shows, and no finer than can be seen.

const OVERSHOOT = 12;
const FINEST_DETAIL = 1.5;
const STRAIGHT_ENOUGH = 0.2;

/** The part of a segment inside the box, or null. */
function clipSegment([x1, y1], [x2, y2], box) {
  let [enter, leave] = [0, 1];
  for (const [start, change, edge, size] of [[x1, x2 - x1, box.x, box.width], [y1, y2 - y1, box.y, box.height]]) {
    const [near, far] = [edge - start, edge + size - start];
    if (change === 0 && (near > 0 || far < 0)) return null;
    if (change !== 0) {
      enter = Math.max(enter, Math.min(near / change, far / change));
      leave = Math.min(leave, Math.max(near / change, far / change));
    }
  }
  const at = (share) => [x1 + (x2 - x1) * share, y1 + (y2 - y1) * share];
  return enter > leave ? null : { from: at(enter), to: at(leave), goesOn: enter === 0 };
}

/** Dashes far off the screen are slow to draw. */
function clipRuns(runs, box) {
  const parts = [];
  for (const run of runs) {
    let open = null;
    for (let index = 1; index < run.length; index++) {
      if (open && isInside(run[index - 1], box) && isInside(run[index], box)) {
        open.push(run[index]);
        continue;
      }
      const part = clipSegment(run[index - 1], run[index], box);
      if (part && open && part.goesOn) open.push(part.to);
      else if (part) parts.push((open = [part.from, part.to]));
      else open = null;
    }
  }
  return parts;
}

/** Whether the way from `from` to `to` passes through `by`, as near as a pixel can show. */
function passesThrough(from, by, to) {
  const x1 = by[0] - from[0];
  const y1 = by[1] - from[1];
  const x2 = to[0] - by[0];
  const y2 = to[1] - by[1];
  const isOnward = x1 * x2 + y1 * y2 > 0;
  // The slack shrinks as the stretch behind grows, so that a long slow curve is not made straight.
  return isOnward && Math.abs(x1 * y2 - y1 * x2) < STRAIGHT_ENOUGH * Math.sqrt(x2 * x2 + y2 * y2) + STRAIGHT_ENOUGH;
}

function screenRun(line, viewport) {
  const run = [];
  for (let index = 0; index < line.length; index++) {
    const point = viewport.point(line[index][0], line[index][1]);
    const last = run.at(-1);
    const isFine = last && Math.abs(point[0] - last[0]) + Math.abs(point[1] - last[1]) < FINEST_DETAIL;
    if (isFine && index < line.length - 1) continue;
    if (run.length > 1 && passesThrough(run.at(-2), last, point)) run.pop();
    run.push(point);
  }
  return run;
}

function onScreen(lines, viewport) {
  const { x, y, width, height } = viewport.plot;
  const box = { x: x - OVERSHOOT, y: y - OVERSHOOT, width: width + 2 * OVERSHOOT, height: height + 2 * OVERSHOOT };
  const due = lines.filter((line) => viewport.time.meets(line[0][0], line.at(-1)[0]));
  return clipRuns(due.map((line) => screenRun(line, viewport)), box);
}

function pathOfRuns(runs) {
  const tenths = (value) => Math.round(value * 10) / 10;
  const text = (point) => `${tenths(point[0])} ${tenths(point[1])}`;
  return runs.map((run) => `M${run.map(text).join("L")}`).join("");
}

function drawRuns(kind, runs) {
  return runs.length > 0 && svg("path", { class: kind, d: pathOfRuns(runs) });
}

/** Points along a run, `step` pixels apart. */
function pacesAlong(run, step) {
  const points = [];
  let ahead = 0;
  for (let index = 1; index < run.length; index++) {
    const from = run[index - 1];
    const across = run[index][0] - from[0];
    const down = run[index][1] - from[1];
    const length = Math.sqrt(across * across + down * down);
    for (; ahead < length; ahead += step) {
      points.push([from[0] + (across * ahead) / length, from[1] + (down * ahead) / length]);
    }
    ahead -= length;
  }
  return points;
}
