"use strict";
// The time axis: hours, dates and the now-line.

const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440].map((each) => each * MINUTE);
const TICK_ROOM = 46;
const STACKED_TICK_ROOM = 28;
const NOW_BADGE = { width: 40, height: 15 };

/** Where a time is written: before the plot, or after it. */
function hourSpot(viewport, at, isAfter = false) {
  const { time, distance, isSwapped } = viewport;
  const aside = isSwapped ? 22 : 10;
  const [x, y] = viewport.turn(time.pixel(at), isAfter ? distance.far + aside : distance.near - aside);
  return { x, y };
}

function drawTimeRule(viewport, at, kind) {
  const { time, distance } = viewport;
  return svg("line", { class: kind, ...viewport.segment(time.pixel(at), time.pixel(at), distance.near, distance.far) });
}

function drawHours(clock, now, viewport) {
  const { time, isSwapped } = viewport;
  const least = (isSwapped ? STACKED_TICK_ROOM : TICK_ROOM) / time.pixelsEach;
  const step = TIME_STEPS.find((each) => each >= least) ?? Math.ceil(least / DAY) * DAY;
  const badge = isSwapped ? NOW_BADGE.height : NOW_BADGE.width;
  const isClear = (at) => now === null || Math.abs(at - now) * time.pixelsEach > badge;
  const label = (at, isAfter) => svg("text", { class: "hour", ...hourSpot(viewport, at, isAfter) }, clock.face(at));
  const hours = clock.ticks(time.from, time.to, step).map((at) => [
    drawTimeRule(viewport, at, "tick"),
    time.pixel(at) < time.far - 8 && [isClear(at) && label(at, false), label(at, true)],
  ]);
  const midnights = clock.newDays(time.from, time.to).map((at) => drawTimeRule(viewport, at, "midnight"));
  return [hours, midnights];
}

/** The date where the axis begins and at each midnight, and the zone's name where the clocks change. */
function drawDates(clock, { time, distance, isSwapped }) {
  const changes = clock.periods.slice(1).map((period) => period.start);
  const starts = [...new Set([time.from, ...clock.newDays(time.from, time.to), ...changes])]
    .filter((at) => time.meets(at))
    .sort((one, other) => one - other);
  return starts.map((at, index) => {
    const zone = clock.period(at).name;
    const texts = clock.changes ? [`${clock.date(at)} ${zone}`, zone] : [clock.date(at), clock.weekday(at)];
    const room = time.pixel(starts[index + 1] ?? time.to) - time.pixel(at) - 6;
    const text = texts.find((each) => textWidth(each) <= room);
    const transform = isSwapped
      ? `translate(${distance.near - 54},${time.pixel(at)}) rotate(90)`
      : `translate(${time.pixel(at)},${distance.near - 22})`;
    return text && svg("text", { class: "date", transform }, text);
  });
}

function drawPast(now, viewport) {
  const { time, distance } = viewport;
  return svg("rect", { class: "past", ...viewport.rectangle(time.near, time.within(now), distance.near, distance.far) });
}

function drawNow(clock, now, viewport) {
  if (!viewport.time.meets(now)) return null;
  const { x, y } = hourSpot(viewport, now);
  const badge = { ...NOW_BADGE, x: x - NOW_BADGE.width / 2, y: y - NOW_BADGE.height / 2, rx: 3 };
  return svg("g", { class: "now" }, drawTimeRule(viewport, now, null), svg("rect", badge), svg("text", { x, y }, clock.face(now)));
}
