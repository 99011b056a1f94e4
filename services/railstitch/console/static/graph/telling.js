"use strict";
// What to say of the things in the graph. A description is a heading and the lines under it.

/** What a stop is for, as in ["Fuel 20 min", "Held 12 min to meet train Z1"]. */
function reasonsFor(train, call) {
  const holds = holdsAt(train, call).map(holdInBrief);
  return [...dutiesAt(call), ...(holds.length || !call.held ? holds : [`Held ${lasting(call.held)}`])];
}

function dutiesAt(call) {
  return [...call.notes, ...call.work.map((each) => `${spoken(each.kind)} ${lasting(each.end - each.start)}`)];
}

function holdInBrief(hold) {
  return `Held ${lasting(hold.end - hold.start)} ${hold.why}`;
}

/** The holds behind one, down to the first cause. */
function causesOf(hold) {
  const chain = new Set([hold]);
  for (const each of chain) if (each.behind) chain.add(each.behind);
  return [...chain].slice(1);
}

function trainInBrief(train) {
  if (train.delay === undefined) return train.className;
  return `${train.className}, ${train.delay > 0 ? `${lasting(train.delay)} delay` : "no delay"}`;
}

/** What a what-if does to a train, or nothing. */
function trialInBrief(train) {
  if (!train.isTried) return "";
  if (!train.was) return "What-if: an extra train";
  const later = train.calls.at(-1).leave - train.was.calls.at(-1).leave;
  return `What-if: ends ${later ? `${lasting(Math.abs(later))} ${later > 0 ? "later" : "sooner"}` : "at the same time"}`;
}

function placeAndTrack(place, track) {
  return track && track !== place ? `${place}, ${track}` : place;
}

function describeTrain(train, spot, { clock, mode }) {
  const { stop } = spot;
  if (mode === "before" && !train.isTried) return [train.id, train.className, "As its desks planned it alone"];
  const [first, last] = [train.calls[0], train.calls.at(-1)];
  const lines = stop
    ? [placeAndTrack(stop.place, stop.track), `${clock.moment(stop.arrive)} to ${clock.time(stop.leave)}`, ...reasonsFor(train, stop)]
    : [
        `${clock.moment(spot.time)} near ${placeAndTrack(spot.place, spot.track)}`,
        `From ${first.place} ${clock.time(first.leave)} to ${last.place} ${clock.time(last.leave)}`,
      ];
  return [train.id, trainInBrief(train), trialInBrief(train), ...lines];
}

function describeRestriction(each, clock) {
  const what = each.speed ? `Slow order on ${each.track}: ${each.speed}` : `${each.track} closed`;
  return [what, each.reason, `${clock.moment(each.start)} to ${clock.moment(each.end)}`];
}

function describeMismatch(mismatch, clock) {
  const { train, boundary, sent, expected } = mismatch;
  const side = (verb, { area, time, track }) =>
    `${area} ${verb} it at ${clock.moment(time)}${sent.track === expected.track ? "" : ` on track ${track}`}`;
  const apart = sent.time === expected.time ? "on different tracks" : `${mismatchSize(mismatch)} apart`;
  return [`${train} at ${boundary}: ${apart}`, side("sends", sent), side("expects", expected)];
}

function describePlace({ place, tracks, time }, clock) {
  return [`${clock.moment(time)} ${place}`, tracks.join(", ")];
}

function describeStretch({ tracks, start, end }, clock) {
  return [`${clock.moment(start)} to ${clock.moment(end)}`, tracks.join(", ")];
}
