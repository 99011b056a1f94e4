"use strict";
// Trains' names, written along their lines wherever there is room.

const CELL = 4;
const LABEL_LIFT = 8;
const LABEL_REACH = 5;
const LABEL_ROWS = [-6, -3, 0, 3, 6];
const LONGEST_LABEL = 120;
const LABEL_SPACING = 330;
const CANDIDATE_STEP = 12;
const MOST_CANDIDATES = 60;
const CANDIDATES_IN_ALL = 1800;
const LABEL_REPEATS = 2;
const GRAZE = 2;
const LEAST_STRAIGHTNESS = 0.97;

/** Which small squares of the screen have something in them. */
class Occupancy {
  constructor({ time, distance }) {
    this.columns = Math.ceil((time.far + 2 * OVERSHOOT) / CELL);
    this.cells = new Uint8Array(this.columns * Math.ceil((distance.far + 2 * OVERSHOOT) / CELL));
  }

  index(point) {
    return Math.floor(point[1] / CELL) * this.columns + Math.floor(point[0] / CELL);
  }

  take(points) {
    for (const point of points) this.cells[this.index(point)] = 1;
  }

  count(points) {
    return points.reduce((sum, point) => sum + this.cells[this.index(point)], 0);
  }
}

/** Points along a run, `step` pixels apart. */
function paced(run, step) {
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

/** The spots above a train's line where it is straight enough to carry a label. */
function candidates(runs, width, most) {
  const paces = Math.ceil(width / CELL);
  const spots = [];
  for (const run of runs) {
    const points = paced(run, CELL);
    const stride = Math.ceil(Math.max(CANDIDATE_STEP / CELL, points.length / most));
    for (let index = Math.floor(stride / 2); index + paces < points.length; index += stride) {
      const [[x1, y1], [x2, y2]] = [points[index], points[index + paces]];
      if (Math.hypot(x2 - x1, y2 - y1) >= LEAST_STRAIGHTNESS * paces * CELL) {
        spots.push(spotAbove((x1 + x2) / 2, (y1 + y2) / 2, Math.atan2(y2 - y1, x2 - x1)));
      }
    }
  }
  // A line that is too short or too bent for its name has it written level, over its middle.
  const middle = runs[0][Math.floor(runs[0].length / 2)];
  return spots.length ? spots : [spotAbove(...middle, 0)];
}

function spotAbove(x, y, angle) {
  return { x: x + Math.sin(angle) * LABEL_LIFT, y: y - Math.cos(angle) * LABEL_LIFT, angle };
}

/** Points that cover a label, in rows at these heights from its middle. */
function footprint({ x, y, angle }, width, heights) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const points = [];
  for (let along = -width / 2 - CELL; along <= width / 2 + CELL; along += CELL - 1) {
    for (const up of heights) points.push([x + along * cos + up * sin, y + along * sin - up * cos]);
  }
  return points;
}

/** A train's label with the spots that it could take, those that fewest lines cross first. */
function wantedLabel(train, runs, lines, most) {
  const text = fitted(train.id, LONGEST_LABEL);
  const width = textWidth(text);
  const spots = candidates(runs, width, most);
  for (const spot of spots) spot.crossed = lines.count(footprint(spot, width, [0, LABEL_REACH]));
  return { train, text, width, spots: spots.sort((one, other) => one.crossed - other.crossed), placed: [] };
}

/** Take the label's best free spot that is not near one that it has already. */
function placeOnce({ width, spots, placed }, mostCrossed, labels, viewport) {
  for (const spot of spots) {
    if (spot.crossed > mostCrossed) return;
    if (placed.some(({ x, y }) => Math.hypot(x - spot.x, y - spot.y) < LABEL_SPACING)) continue;
    const points = footprint(spot, width, LABEL_ROWS);
    if (points.every((point) => isInside(point, viewport)) && !labels.count(points)) {
      labels.take(points);
      placed.push(spot);
      return;
    }
  }
}

/**
 * Labels for `shown`, a map from train to screen runs; earlier trains choose first. No label lies
 * on another. Each train gets one before any gets a second. In a crowd, only the first train's may
 * hide other lines.
 */
function placeLabels(shown, viewport, isCrowded) {
  const [lines, labels] = [new Occupancy(viewport), new Occupancy(viewport)];
  for (const runs of shown.values()) runs.forEach((run) => lines.take(paced(run, CELL)));
  const most = Math.min(Math.ceil(CANDIDATES_IN_ALL / shown.size), MOST_CANDIDATES);
  const wanted = [...shown].map(([train, runs]) => wantedLabel(train, runs, lines, most));

  wanted.forEach((label, index) => placeOnce(label, isCrowded && index ? GRAZE : Infinity, labels, viewport));
  for (let repeat = 0; repeat < LABEL_REPEATS && !isCrowded; repeat++) {
    wanted.forEach((label) => placeOnce(label, 0, labels, viewport));
  }
  return wanted.flatMap(({ train, text, placed }) => placed.map((spot) => ({ train, text, ...spot })));
}

function drawLabel({ train, text, x, y, angle }) {
  const transform = `translate(${x.toFixed(1)},${y.toFixed(1)}) rotate(${((angle * 180) / Math.PI).toFixed(1)})`;
  return svg("text", { class: `name ${styleOf(train.group)}`, "data-train": train.id, transform }, text);
}
