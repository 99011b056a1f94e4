"use strict";
// Trains' names, written along their lines wherever there is room.

const LABEL_CELL = 4;
const LABEL_LIFT = 8;
const LABEL_REACH = 5;
const LABEL_ROWS = [-6, -3, 0, 3, 6];
const LONGEST_LABEL = 120;
const LABEL_SPACING = 330;
const CANDIDATE_STEP = 12;
const MOST_CANDIDATES = 60;
const CANDIDATES_IN_ALL = 2400;
const LABEL_REPEATS = 2;
const LABEL_GRAZE = 2;
const LEAST_STRAIGHTNESS = 0.97;

/** Which small squares of the plot have something in them. */
class LabelGrid {
  constructor(plot) {
    this.plot = plot;
    this.columns = Math.ceil(plot.width / LABEL_CELL) + 1;
    this.cells = new Uint8Array(this.columns * (Math.ceil(plot.height / LABEL_CELL) + 1));
  }

  index(point) {
    return Math.floor((point[1] - this.plot.y) / LABEL_CELL) * this.columns + Math.floor((point[0] - this.plot.x) / LABEL_CELL);
  }

  take(points) {
    for (const point of points) this.cells[this.index(point)] = 1;
  }

  count(points) {
    return points.reduce((sum, point) => sum + (this.cells[this.index(point)] ?? 0), 0);
  }
}

/** Over the line and never upside down, or under it if `side` is -1. */
function labelSpot(x, y, slope, side = 1) {
  const angle = Math.cos(slope) < 0 ? slope + Math.PI : slope;
  return { x: x + side * Math.sin(angle) * LABEL_LIFT, y: y - side * Math.cos(angle) * LABEL_LIFT, angle, side };
}

/** The spots beside a line, given as its paces, where it is straight enough to carry a label. */
function labelSpots(walks, width, most) {
  const paces = Math.ceil(width / LABEL_CELL);
  const spots = [];
  for (const points of walks) {
    const stride = Math.ceil(Math.max(CANDIDATE_STEP / LABEL_CELL, points.length / most));
    for (let index = Math.floor(stride / 2); index + paces < points.length; index += stride) {
      const [[x1, y1], [x2, y2]] = [points[index], points[index + paces]];
      if (Math.hypot(x2 - x1, y2 - y1) >= LEAST_STRAIGHTNESS * paces * LABEL_CELL) {
        spots.push(labelSpot((x1 + x2) / 2, (y1 + y2) / 2, Math.atan2(y2 - y1, x2 - x1)));
      }
    }
  }
  // A line that is too short or too bent for its name has it written level, by its middle.
  const middle = walks[0]?.[walks[0].length >> 1];
  return spots.length || !middle ? spots : [labelSpot(...middle, 0), labelSpot(...middle, 0, -1)];
}

/** Points that cover a label, in rows at these heights from its middle. */
function labelFootprint({ x, y, angle }, width, heights) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const points = [];
  for (let along = -width / 2 - LABEL_CELL; along <= width / 2 + LABEL_CELL; along += LABEL_CELL - 1) {
    for (const up of heights) points.push([x + along * cos + up * sin, y + along * sin - up * cos]);
  }
  return points;
}

/** No label lies on another. Each train gets one before any gets a second. */
class Labeller {
  /** `shown` maps each train to its runs inside the plot. In a crowd, labels hide no other line. */
  constructor(shown, plot, isCrowded) {
    Object.assign(this, { plot, lines: new LabelGrid(plot), taken: new LabelGrid(plot), labels: new Map() });
    const walked = [...shown].map(([train, runs]) => [train, runs.map((run) => pacesAlong(run, LABEL_CELL))]);
    for (const [, walks] of walked) walks.forEach((points) => this.lines.take(points));
    const most = Math.min(Math.ceil(CANDIDATES_IN_ALL / shown.size), MOST_CANDIDATES);
    const wanted = walked.map(([train, walks]) => this.want(train, walks, most));
    wanted.forEach((label) => this.place(label, LABEL_GRAZE));
    if (isCrowded) return;
    wanted.forEach((label) => label.placed.length || this.place(label, Infinity));
    for (let repeat = 0; repeat < LABEL_REPEATS; repeat++) wanted.forEach((label) => this.place(label, 0));
  }

  /** A train's label with the spots that it could take, those that fewest lines cross first. */
  want(train, walks, most) {
    const text = fitted(train.id, LONGEST_LABEL);
    const width = textWidth(text);
    const spots = labelSpots(walks, width, most);
    for (const spot of spots) spot.crossed = this.lines.count(labelFootprint(spot, width, [0, spot.side * LABEL_REACH]));
    const label = { train, text, width, spots: spots.sort((one, other) => one.crossed - other.crossed), placed: [] };
    this.labels.set(train, label);
    return label;
  }

  /** Take the label's best free spot that is not near one that it has already. */
  place({ width, spots, placed }, mostCrossed) {
    for (const spot of spots) {
      if (spot.crossed > mostCrossed) return;
      if (placed.some(({ x, y }) => Math.hypot(x - spot.x, y - spot.y) < LABEL_SPACING)) continue;
      const points = labelFootprint(spot, width, LABEL_ROWS);
      if (points.every((point) => isInside(point, this.plot)) && !this.taken.count(points)) {
        this.taken.take(points);
        placed.push(spot);
        return;
      }
    }
  }

  /** The label of a train that is brought out, which may hide any line. */
  insist(train, runs) {
    if (this.labels.get(train)?.placed.length) return this.labels.get(train);
    const label = this.want(train, clipRuns(runs, this.plot).map((run) => pacesAlong(run, LABEL_CELL)), MOST_CANDIDATES);
    this.place(label, Infinity);
    return label;
  }
}

function drawTrainLabel({ train, text, placed }) {
  return placed.map(({ x, y, angle }) => {
    const transform = `translate(${x.toFixed(1)},${y.toFixed(1)}) rotate(${((angle * 180) / Math.PI).toFixed(1)})`;
    return svg("text", { class: `name ${styleOf(train.group)}`, "data-train": train.id, transform }, text);
  });
}
