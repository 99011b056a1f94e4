"use strict";
// The trains' lines, with their holds and work events.

const STYLES = 8;
const OVERSHOOT = 20;
const HOLD_RADIUS = 3;
const SHORTEST_DOTTED_HOLD = 1.5;
const CROWD = 80;

/** The class that gives a group its colour and its dashes. */
function styleOf(group) {
  return `colour-${group % STYLES} dash-${(group + Math.floor(group / STYLES)) % STYLES}`;
}

/** The part of a segment inside the plot, or null. Dashes far off the screen are slow to draw. */
function clipped([x1, y1], [x2, y2], { time, distance }) {
  let enter = 0;
  let leave = 1;
  for (const [start, change, scale] of [[x1, x2 - x1, time], [y1, y2 - y1, distance]]) {
    const near = scale.near - OVERSHOOT - start;
    const far = scale.far + OVERSHOOT - start;
    if (change === 0) {
      if (near > 0 || far < 0) return null;
    } else {
      enter = Math.max(enter, Math.min(near / change, far / change));
      leave = Math.min(leave, Math.max(near / change, far / change));
    }
  }
  const at = (share) => [x1 + (x2 - x1) * share, y1 + (y2 - y1) * share];
  return enter > leave ? null : { from: at(enter), to: at(leave), goesOn: enter === 0 };
}

/** The runs of screen points that show of a train. */
function onScreen(train, viewport) {
  const { time, distance } = viewport;
  const runs = [];
  for (const line of train.lines) {
    if (!time.meets(line[0][0], line.at(-1)[0])) continue;
    const points = line.map(([at, y]) => [time.pixel(at), distance.pixel(y)]);
    let run = null;
    for (let index = 1; index < points.length; index++) {
      const part = clipped(points[index - 1], points[index], viewport);
      if (!part) run = null;
      else if (run && part.goesOn) run.push(part.to);
      else runs.push((run = [part.from, part.to]));
    }
  }
  return runs;
}

function pathOf(runs) {
  const tenths = (value) => Math.round(value * 10) / 10;
  return runs.map((run) => `M${run.map(([x, y]) => `${tenths(x)} ${tenths(y)}`).join("L")}`).join("");
}

/** A hold is dotted in the middle of the time that no work takes up. */
function holdTime(call) {
  const before = call.work.length ? call.work[0].start - call.arrive : 0;
  const after = call.leave - (call.work.at(-1)?.end ?? call.arrive);
  return before > after ? call.arrive + before / 2 : call.leave - after / 2;
}

function drawStop(call, { time, distance }, isCrowded) {
  if (!time.meets(call.arrive, call.leave) || !distance.meets(call.y, call.y)) return null;
  const y = distance.pixel(call.y);
  const bars = call.work.map((work) => {
    const x = time.pixel(work.start);
    const width = time.pixel(work.end) - x;
    return svg("rect", { class: "work", x, y: y - 3.5, width, height: 7, rx: 1.5 });
  });
  const shows = call.held >= MINUTE && !isCrowded;
  const isDotted = shows || call.held * time.pixelsEach >= SHORTEST_DOTTED_HOLD;
  const dot = { class: "hold", cx: time.pixel(holdTime(call)), cy: y };
  return [bars, isDotted && svg("circle", { ...dot, r: isCrowded ? HOLD_RADIUS / 2 : HOLD_RADIUS })];
}

/** Rings where a train leaves one part of the graph and goes on in another. */
function drawJumps(train, { time, distance }) {
  const ends = train.lines.slice(1).flatMap((line, index) => [train.lines[index].at(-1), line[0]]);
  return ends
    .filter(([at, y]) => time.meets(at, at) && distance.meets(y, y))
    .map(([at, y]) => svg("circle", { class: "jump", cx: time.pixel(at), cy: distance.pixel(y), r: 2.5 }));
}

function drawTrain(train, runs, viewport, isCrowded) {
  const stops = train.calls.filter((call) => call.leave > call.arrive);
  const flats = stops.map((call) => ({ lines: [[[call.arrive, call.y], [call.leave, call.y]]] }));
  return svg(
    "g",
    { class: `train ${styleOf(train.group)}`, "data-train": train.id },
    svg("path", { class: "line", d: pathOf(runs) }),
    !isCrowded && [
      svg("path", { class: "standing", d: pathOf(flats.flatMap((flat) => onScreen(flat, viewport))) }),
      drawJumps(train, viewport),
    ],
    stops.map((call) => drawStop(call, viewport, isCrowded)),
  );
}
