"use strict";
// The trains' lines, with their holds and work events.

const STYLES = 8;
const OVERSHOOT = 20;
const HOLD_RADIUS = 3;
const SHORTEST_DOTTED_HOLD = 1.5;
const FINEST_DETAIL = 1.5;
const CROWD = 80;

/** The class that gives a group its colour and its dashes. */
function styleOf(group) {
  return `colour-${group % STYLES} dash-${(group + Math.floor(group / STYLES)) % STYLES}`;
}

/** The part of a segment inside the plot, or null. Dashes far off the screen are slow to draw. */
function clipped([x1, y1], [x2, y2], { time, distance }) {
  const [top, bottom] = [distance.near - OVERSHOOT, distance.far + OVERSHOOT];
  if (Math.max(y1, y2) < top || Math.min(y1, y2) > bottom) return null;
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

function isInside(point, { time, distance }) {
  return point[0] >= time.near && point[0] <= time.far && point[1] >= distance.near && point[1] <= distance.far;
}

function isBeside(point, other) {
  return Math.abs(point[0] - other[0]) + Math.abs(point[1] - other[1]) < FINEST_DETAIL;
}

/** The run that is open after this part: the same one, a new one added to `runs`, or none. */
function extended(run, part, runs) {
  if (!part) return null;
  if (run && part.goesOn) run.push(part.to);
  else runs.push([part.from, part.to]);
  return runs.at(-1);
}

/** The runs of screen points that show of some lines. */
function onScreen(lines, viewport) {
  const { time, distance } = viewport;
  const runs = [];
  for (const line of lines) {
    if (!time.meets(line[0][0], line.at(-1)[0])) continue;
    let [last, run] = [null, null];
    for (let index = 0; index < line.length; index++) {
      const point = [time.pixel(line[index][0]), distance.pixel(line[index][1])];
      if (last && isBeside(point, last) && index < line.length - 1) continue;
      if (run && isInside(last, viewport) && isInside(point, viewport)) run.push(point);
      else if (last) run = extended(run, clipped(last, point, viewport), runs);
      last = point;
    }
  }
  return runs;
}

function pathOf(runs) {
  const tenths = (value) => Math.round(value * 10) / 10;
  const text = (point) => `${tenths(point[0])} ${tenths(point[1])}`;
  return runs.map((run) => `M${run.map(text).join("L")}`).join("");
}

/** A hold is dotted in the middle of the time that no work takes up, or else after the call. */
function holdTime(call) {
  if (!call.work.length) return call.leave - call.held / 2;
  const before = call.work[0].start - call.arrive;
  const after = call.leave - call.work.at(-1).end;
  return before > after ? call.arrive + before / 2 : call.leave - after / 2;
}

function drawStop(call, { time, distance }, isCrowded) {
  if (!time.meets(call.arrive, call.leave) || !distance.meets(call.y, call.y)) return null;
  const y = distance.pixel(call.y);
  const bars = call.work.map((work) => {
    const x = time.pixel(work.start);
    const width = time.pixel(work.end) - x;
    const kind = spoken(work.kind);
    const hasRoom = !distance.isWhole && textWidth(kind) < width;
    return [
      svg("rect", { class: "work", x, y: y - 3.5, width, height: 7, rx: 1.5 }),
      hasRoom && svg("text", { class: "work-kind", x: x + width / 2, y: y + 13 }, kind),
    ];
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

/** Whether the train is kept off the railway at first, where it is in nobody's way. */
function waitsToStart(train) {
  return train.calls[0].arrive < train.lines[0][0][0];
}

function drawFlats(stops, kind, viewport) {
  const lines = stops.map(({ arrive, leave, y }) => [[arrive, y], [leave, y]]);
  return lines.length > 0 && svg("path", { class: kind, d: pathOf(onScreen(lines, viewport)) });
}

function drawTrain(train, runs, viewport, isCrowded) {
  const stops = train.calls.filter((call) => call.leave > call.arrive);
  const [off, on] = waitsToStart(train) ? [stops.slice(0, 1), stops.slice(1)] : [[], stops];
  return svg(
    "g",
    { class: `train ${styleOf(train.group)}`, "data-train": train.id },
    svg("path", { class: "line", d: pathOf(runs) }),
    drawFlats(off, "waiting", viewport),
    !isCrowded && [drawFlats(on, "standing", viewport), drawJumps(train, viewport)],
    stops.map((call) => drawStop(call, viewport, isCrowded)),
  );
}
