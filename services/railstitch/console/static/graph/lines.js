"use strict";
// A train's line, with its holds and work events.

const LINE_STYLES = 8;
const HOLD_RADIUS = 3;
const SHORTEST_DOTTED_HOLD = 2;
const WORK_THICKNESS = 7;
const CROWD = 80;

/** The class that gives a group its colour and its dashes. */
function styleOf(group) {
  return `colour-${group % LINE_STYLES} dash-${(group + Math.floor(group / LINE_STYLES)) % LINE_STYLES}`;
}

function drawTrainGroup(train, kind, ...parts) {
  return svg("g", { class: `${kind} ${styleOf(train.group)}`, "data-train": train.id }, parts);
}

/** A hold is dotted in the middle of the time that no work takes up, or else after the call. */
function holdTime(call) {
  if (!call.work.length) return call.leave - call.held / 2;
  const before = call.work[0].start - call.arrive;
  const after = call.leave - call.work.at(-1).end;
  return before > after ? call.arrive + before / 2 : call.leave - after / 2;
}

function drawWork(work, y, viewport) {
  const { time, distance, isSwapped } = viewport;
  const [start, end, middle] = [time.pixel(work.start), time.pixel(work.end), distance.pixel(y)];
  const bar = viewport.rectangle(start, end, middle - WORK_THICKNESS / 2, middle + WORK_THICKNESS / 2);
  const kind = spoken(work.kind);
  const isNear = distance.span < distance.narrowest * DEEPEST_ZOOM * 0.5;
  const hasRoom = !isSwapped && isNear && textWidth(kind) < end - start;
  return [
    svg("rect", { class: "work", ...bar, rx: 1.5 }),
    hasRoom && svg("text", { class: "work-kind", x: (start + end) / 2, y: middle + 14 }, kind),
  ];
}

/** Solid for a meet or a pass, and open for any other hold. */
function drawHold(train, call, viewport, isCrowded) {
  const isDotted = (call.held >= MINUTE && !isCrowded) || call.held * viewport.time.pixelsEach >= SHORTEST_DOTTED_HOLD;
  if (!isDotted) return null;
  const [cx, cy] = viewport.point(holdTime(call), call.y);
  const kind = holdsAt(train, call).some((hold) => hold.is_meet) ? "hold meet" : "hold";
  return svg("circle", { class: kind, cx, cy, r: isCrowded ? HOLD_RADIUS * 0.6 : HOLD_RADIUS });
}

function drawDiamond([x, y]) {
  return svg("path", { class: "jump", d: `M${x - 3.5} ${y}l3.5 -3.5 3.5 3.5 -3.5 3.5z` });
}

/** Where a train leaves one part of the graph and goes on in another. */
function drawJumps(train, viewport) {
  const ends = train.lines.slice(1).flatMap((line, index) => [train.lines[index].at(-1), line[0]]);
  return ends.filter((end) => viewport.shows(...end)).map((end) => drawDiamond(viewport.point(...end)));
}

/** Whether the train is kept off the railway at first, where it is in nobody's way. */
function waitsToStart(train) {
  return train.calls[0].arrive < train.lines[0][0][0];
}

function flatsOf(stops, viewport) {
  return onScreen(stops.map(({ arrive, leave, y }) => [[arrive, y], [leave, y]]), viewport);
}

function runsBefore(now, runs, viewport) {
  const { time, distance } = viewport;
  if (now === null || now <= time.from) return [];
  return clipRuns(runs, viewport.rectangle(time.near - OVERSHOOT, time.pixel(now), distance.near - OVERSHOOT, distance.far + OVERSHOOT));
}

/** The line and its marks. What has been run before `now` has a broad band under it. */
function drawPlanned(train, runs, viewport, { now, isCrowded }) {
  const { time, distance } = viewport;
  const stops = train.calls.filter((call) => call.leave > call.arrive && time.meets(call.arrive, call.leave) && distance.meets(call.y));
  const [off, on] = stops[0] === train.calls[0] && waitsToStart(train) ? [stops.slice(0, 1), stops.slice(1)] : [[], stops];
  return [
    drawRuns("actual", runsBefore(now, runs, viewport)),
    drawRuns("line", runs),
    drawRuns("waiting", flatsOf(off, viewport)),
    drawRuns("berth", flatsOf(on.filter((call) => train.rows.has(call.y)), viewport)),
    !isCrowded && [drawRuns("standing", flatsOf(on.filter((call) => !train.rows.has(call.y)), viewport)), drawJumps(train, viewport)],
    stops.map((call) => [call.work.map((work) => drawWork(work, call.y, viewport)), drawHold(train, call, viewport, isCrowded)]),
  ];
}
