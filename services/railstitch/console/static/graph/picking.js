"use strict";
// What lies at a point of the graph.

const PICKING_REACH = 8;

function distanceToRun([x, y], run) {
  let least = Infinity;
  for (let index = 1; index < run.length; index++) {
    const [from, to] = [run[index - 1], run[index]];
    const dx = to[0] - from[0];
    const dy = to[1] - from[1];
    const share = clamp(((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, (from[0] + dx * share - x) ** 2 + (from[1] + dy * share - y) ** 2);
  }
  return Math.sqrt(least);
}

/** Where lines cross, the selected train is taken. The point is one of the drawing. */
function trainNear(point, { runs, scene, viewport }) {
  let [nearest, least] = [null, PICKING_REACH];
  for (const [train, own] of runs) {
    const waiting = waitsToStart(train) && scene.mode !== "before" ? flatsOf(train.calls.slice(0, 1), viewport) : [];
    const away = Math.min(...[...own, ...waiting].map((run) => distanceToRun(point, run)));
    const favoured = train === scene.selected ? away - HOLD_RADIUS : away;
    if (favoured < least) [nearest, least] = [train, favoured];
  }
  return nearest;
}

function mismatchNear(point, scene, viewport) {
  if (scene.mode === "plan") return null;
  const arcs = scene.graph.trains.flatMap((train) => mismatchesOnScreen(train, viewport).map((each) => [each, mismatchArc(each, viewport)]));
  const away = ([, { from, top, to, foot }]) => distanceToRun(point, [from, top, to, top, foot]);
  return arcs.filter((arc) => away(arc) < PICKING_REACH / 2).sort((one, other) => away(one) - away(other))[0]?.[0] ?? null;
}

/** A closure, or else a slow order. */
function restrictionAt(point, { graph, trial }, viewport) {
  const isThere = (box) => box && isInside(point, box);
  return [...(trial?.restrictions ?? []), ...restrictionsOf(graph)].find((each) => isThere(restrictionBox(each, viewport))) ?? null;
}

function stopNear(train, at, y, { time, distance }) {
  const slack = HOLD_RADIUS / time.pixelsEach;
  const isNear = (call) => Math.abs(distance.pixel(call.y) - distance.pixel(y)) < PICKING_REACH;
  const stops = train.calls.filter((call) => call.leave > call.arrive && isNear(call));
  const within = (reach) => stops.find((call) => at >= call.arrive - reach && at <= call.leave + reach);
  return within(0) ?? within(slack) ?? null;
}

/** The track under the train's head at that time, or else its first or last. */
function trackUnder({ route, tracks }, at) {
  let index = 0;
  for (let entered = route[0]; index + 2 < route.length && (entered += route[index + 2]) <= at; ) index += 2;
  return tracks[route[index + 1]] ?? null;
}

function nearestBy(items, away) {
  return items.reduce((best, each) => (best === null || away(each) < away(best) ? each : best), null);
}

function bandNear(graph, y) {
  return nearestBy(graph.bands, ({ top, bottom }) => Math.max(top - y, y - bottom));
}

/** The tracks of an area between two heights, or else the nearest. */
function tracksBetween(graph, area, top, bottom) {
  const own = graph.tracks.filter((track) => track.area === area);
  const away = (track) => Math.max(track.top - bottom, top - track.bottom);
  const there = own.filter((track) => away(track) < 0);
  return (there.length ? there : [nearestBy(own, away)].filter(Boolean)).map((track) => track.id);
}

/** The train that this one waits for at a stop, or that waits for it at about this place and time. */
function otherTrain(train, stop, at, y, scene, viewport) {
  const own = stop && holdsAt(train, stop).filter((hold) => hold.other);
  if (own?.length) return (own.find((hold) => hold.end >= at) ?? own.at(-1)).other;
  const waitsHere = (hold) => hold.is_meet && scene.trains.has(hold.train) && stopNear(scene.trains.get(hold.train), at, y, viewport);
  return train.holdsUp.find(waitsHere)?.train ?? null;
}

/** All that is known of a time and a height, with the train that is there, if any. */
function spotAt(at, y, train, scene, viewport) {
  const { graph } = scene;
  const stop = train && scene.mode !== "before" ? stopNear(train, at, y, viewport) : null;
  const track = train && trackUnder(train, stop ? clamp(at, stop.arrive, stop.leave - 1) : at);
  const band = graph.bands.find(({ id }) => id === track?.area) ?? bandNear(graph, y);
  const places = graph.places.filter((place) => band && place.y >= band.top && place.y <= band.bottom);
  const middle = track ? (track.top + track.bottom) / 2 : y;
  const tracks = tracksBetween(graph, band?.id, middle, middle);
  return {
    train: train?.id ?? null,
    area: band?.id ?? "",
    place: stop?.place ?? nearestBy(places, (place) => Math.abs(place.y - y))?.name ?? "",
    track: track?.id ?? tracks[0] ?? "",
    tracks,
    time: Math.round(at),
    other: train && otherTrain(train, stop, at, y, scene, viewport),
    closure: restrictionAt(viewport.point(at, y), scene, viewport),
    stop,
  };
}

/** The tracks and times between two corners, each a time and a height, in the area of its middle. */
function stretchBetween([oneTime, oneY], [otherTime, otherY], graph) {
  const area = bandNear(graph, (oneY + otherY) / 2)?.id ?? "";
  const tracks = tracksBetween(graph, area, Math.min(oneY, otherY), Math.max(oneY, otherY));
  return { area, tracks, start: Math.round(Math.min(oneTime, otherTime)), end: Math.round(Math.max(oneTime, otherTime)) };
}
