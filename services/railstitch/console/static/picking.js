"use strict";
// What is under the pointer, and what to say of it.

const PICKING_REACH = 8;

function distanceToRun([x, y], run) {
  let least = Infinity;
  for (let index = 1; index < run.length; index++) {
    const [[x1, y1], [x2, y2]] = [run[index - 1], run[index]];
    const [dx, dy] = [x2 - x1, y2 - y1];
    const share = clamp(((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, Math.hypot(x1 + dx * share - x, y1 + dy * share - y));
  }
  return least;
}

function trainAt(point, shown) {
  let [nearest, least] = [null, PICKING_REACH];
  for (const [train, runs] of shown) {
    const away = Math.min(...runs.map((run) => distanceToRun(point, run)));
    if (away < least) [nearest, least] = [train, away];
  }
  return nearest;
}

/** A closure, or else a slow order. */
function closureAt([x, y], graph, viewport) {
  return [...graph.closures, ...graph.slow_orders].find((closure) => {
    const box = closureBox(closure, viewport);
    return x > box.x && x < box.x + box.width && y >= box.y - 1 && y <= box.y + box.height + 1;
  });
}

function stopAt([x, y], train, { time, distance }) {
  return train.calls.find(
    (call) =>
      call.leave > call.arrive &&
      Math.abs(distance.pixel(call.y) - y) < PICKING_REACH &&
      x > time.pixel(call.arrive) - HOLD_RADIUS &&
      x < time.pixel(call.leave) + HOLD_RADIUS,
  );
}

/** What a stop is for, as in ["Fuel 20 min", "Held 12 min"]. */
function reasonsFor(call) {
  const work = call.work.map((each) => `${spoken(each.kind)} ${lasting(each.end - each.start)}`);
  return [...call.notes, ...work, ...(call.held > 0 ? [`Held ${lasting(call.held)}`] : [])];
}

function whereIs(call) {
  return call.track ? `${call.place}, ${call.track}` : call.place;
}

function delayOf(train) {
  return train.delay > 0 ? `${lasting(train.delay)} delay` : "no delay";
}

/** A heading and the lines under it. */
function describeTrain(train, point, graph, viewport, clock) {
  const stop = stopAt(point, train, viewport);
  const [first, last] = [train.calls[0], train.calls.at(-1)];
  const lines = stop
    ? [whereIs(stop), `${clock.moment(stop.arrive)} to ${clock.time(stop.leave)}`, ...reasonsFor(stop)]
    : [`${clock.moment(first.leave)} ${first.place}`, `${clock.moment(last.leave)} ${last.place}`];
  return [train.id, `${graph.groups[train.group]}, ${delayOf(train)}`, ...lines];
}

function describeClosure(closure, clock) {
  const when = `${clock.moment(closure.start)} to ${clock.moment(closure.end)}`;
  const what = closure.speed ? `Slow order on ${closure.track}: ${closure.speed}` : `${closure.track} closed`;
  return [what, closure.reason, when];
}
