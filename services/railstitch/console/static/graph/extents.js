"use strict";
// How far the axes reach, how places are spaced, and what is shown first.

const TRAINS_AT_FIRST = 45;
const JOURNEYS_AT_FIRST = 2;
const PAST_SHARE = 0.25;

function spanOfLines(lines) {
  if (!lines.length) return null;
  const first = lines.reduce((least, line) => Math.min(least, line[0][0]), Infinity);
  return [first, lines.reduce((most, line) => Math.max(most, line.at(-1)[0]), first)];
}

/** When the first train starts and the last one ends. */
function timeSpan(graph) {
  return spanOfLines(graph.trains.flatMap((train) => train.lines));
}

/** All that any mode draws, so that the picture keeps still when the mode changes. */
function timeExtent({ graph, trial, now, clock }) {
  const trains = [...graph.trains, ...(trial?.changed ?? [])];
  const moments = [
    ...graph.mismatches.flatMap(({ sent, expected }) => [sent.time, expected.time]),
    ...(trial?.restrictions ?? []).map(({ start }) => start),
    ...(now === null ? [] : [now, now + HOUR]),
  ];
  const lines = [...trains.flatMap((train) => [...train.lines, ...train.alone]), ...moments.map((at) => [[at]])];
  const { start } = clock.periods[0];
  const [first, last] = spanOfLines(lines) ?? [start, start + HOUR];
  const spare = clamp((last - first) * SPARE_SHARE, SHORTEST_VIEW / 2, HOUR);
  return [first - spare, last + spare];
}

/** Of one area or of them all, as the spacing spreads it. */
function distanceExtent(graph, area, spacing) {
  const band = graph.bands.find((each) => each.id === area) ?? { top: 0, bottom: graph.height || 1 };
  const [top, bottom] = [band.top, band.bottom].map(spacing.spread);
  const spare = (bottom - top || 1) * SPARE_SHARE * (area ? 3 : 1);
  return [top - spare, bottom + spare];
}

/** A busy day opens on a few hours that can be read. */
function readableSpan({ trains }, whole) {
  if (trains.length <= CROWD) return whole;
  const journeys = trains.map((train) => spanOfLines(train.lines)).map(([first, last]) => last - first);
  const usual = journeys.sort((one, other) => one - other)[journeys.length >> 1];
  return Math.min(whole, Math.max((whole * TRAINS_AT_FIRST) / trains.length, JOURNEYS_AT_FIRST * usual, SHORTEST_VIEW));
}

/** Takes `known` to `wanted`, both rising, and what lies between in proportion. */
function stretching(known, wanted) {
  return (value) => {
    if (value <= known[0] || value >= known.at(-1)) return value;
    let [low, high] = [0, known.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (known[middle] <= value) low = middle;
      else high = middle;
    }
    return wanted[low] + ((value - known[low]) * (wanted[high] - wanted[low])) / (known[high] - known[low]);
  };
}

/** The same room between any two places where trains can pass, or else between any two places. */
function evenSpacing({ places, bands, height }) {
  const hasLoops = (band) => places.some(({ y, kind }) => kind === "passing" && y > band.top && y < band.bottom);
  const plain = bands.filter((band) => !hasLoops(band));
  const marked = places.filter(({ y, kind }) => kind !== "signal" || plain.some((band) => y >= band.top && y <= band.bottom));
  const heights = [0, height, ...marked.map(({ y }) => y), ...bands.flatMap(({ top, bottom }) => [top, bottom])];
  const known = [...new Set(heights)].filter((y) => y >= 0 && y <= height).sort((one, other) => one - other);
  const even = known.map((_, index) => (height * index) / (known.length - 1));
  return { spread: stretching(known, even), gather: stretching(even, known) };
}
