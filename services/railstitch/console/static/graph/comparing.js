"use strict";
// What a plan is set against: the desks' projections, their own plans, and their mismatches.

const ARC_RISE = { least: 5, most: 20, share: 0.25 };
const SHORTEST_ARC = 3;

/** A hairline, with a square at each of the times that were given. */
function drawProjection(train, viewport) {
  const points = train.projected.flat().filter((point) => viewport.shows(...point));
  const squares = points.map((point) => viewport.point(...point)).map(([x, y]) => `M${x - 2} ${y - 2}h4v4h-4z`);
  return [
    drawRuns("projection", onScreen(train.projected, viewport)),
    squares.length > 0 && svg("path", { class: "projection", d: squares.join("") }),
  ];
}

/** -1 if its arc bows up the graph and 1 if down: into the sender's area, unless that is a terminal. */
function bowOf({ sent }, { bands }) {
  const band = bands.find(({ id }) => id === sent.area);
  if (!band) return -1;
  const isAbove = (band.top + band.bottom) / 2 < sent.y;
  return isAbove === band.terminal ? 1 : -1;
}

/** From where one desk sends the train to where the other expects it. */
function mismatchArc(mismatch, viewport) {
  const { time, distance } = viewport;
  const [[start, top], [end, bottom]] = [mismatch.sent, mismatch.expected].map((side) => [time.pixel(side.time), distance.pixel(side.y)]);
  const rise = clamp(Math.abs(end - start) * ARC_RISE.share, ARC_RISE.least, ARC_RISE.most);
  const above = (share) => viewport.turn((start + end) / 2, (top + bottom) / 2 + mismatch.bow * share);
  return { from: viewport.turn(start, top), to: viewport.turn(end, bottom), pull: above(2 * rise), top: above(rise), foot: above(0), label: above(rise + 8) };
}

function mismatchesOnScreen(train, { time, distance }) {
  const ordered = (one, other) => (one < other ? [one, other] : [other, one]);
  return train.mismatches.filter(
    ({ sent, expected }) => time.meets(...ordered(sent.time, expected.time)) && distance.meets(...ordered(sent.y, expected.y)),
  );
}

function mismatchSize({ sent, expected }) {
  return sent.time === expected.time ? "track" : lasting(Math.abs(sent.time - expected.time));
}

/** A cross stands for a mismatch that is too small for an arc, or only of track. */
function drawMismatch(mismatch, viewport, isLit) {
  const { from, to, pull, label } = mismatchArc(mismatch, viewport);
  const isSmall = Math.hypot(from[0] - to[0], from[1] - to[1]) < SHORTEST_ARC;
  const d = isSmall ? `M${from}m-3 -3l6 6m0 -6l-6 6` : `M${from}Q${pull} ${to}`;
  return [
    svg("path", { class: "mismatch", d }),
    isLit && svg("text", { class: "mismatch-size", x: label[0], y: label[1] }, mismatchSize(mismatch)),
  ];
}

function drawMismatches(train, viewport, isLit) {
  return mismatchesOnScreen(train, viewport).map((each) => drawMismatch(each, viewport, isLit));
}
