"use strict";
// The distance axis: areas, stretches of double track, and places with their rules.

const LABEL_HEIGHT = 12;
const AREA_COLUMN = 24;
const MILEPOST_COLUMN = 38;
const WIDEST_PLACE_NAME = 150;
const PLACE_KINDS = ["boundary", "end", "track", "passing", "signal"];
const SIGNAL_ROOM = 22;
const PLACE_SLANT = 50;
const SLANT_RISE = Math.sin((PLACE_SLANT * Math.PI) / 180);

/** The room that the areas' and places' names need. */
function placeMargin(graph, isSwapped) {
  const widest = graph.places.reduce(
    (most, place) => Math.max(most, textWidth(place.name) + (place.milepost ? MILEPOST_COLUMN : 0)),
    30,
  );
  return Math.ceil(AREA_COLUMN + Math.min(widest, WIDEST_PLACE_NAME) * (isSwapped ? SLANT_RISE : 1) + 14);
}

function stripeOf(viewport, top, bottom) {
  const { time, distance } = viewport;
  return viewport.rectangle(time.near, time.far, distance.within(top), distance.within(bottom));
}

function drawAreas(graph, viewport) {
  const { distance } = viewport;
  const bands = graph.bands.filter((band) => distance.meets(band.top, band.bottom));
  const passing = graph.passing.filter(([top, bottom]) => distance.meets(top, bottom));
  const outline = ({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h${-width}z`;
  return [
    bands.map((band) => svg("rect", { class: band.terminal ? "terminal" : "territory", ...stripeOf(viewport, band.top, band.bottom) })),
    svg("path", { class: "passing", d: passing.map(([top, bottom]) => outline(stripeOf(viewport, top, bottom))).join("") }),
    bands.filter((band) => band.name).map((band) => drawAreaTab(band, viewport)),
  ];
}

function bandTitle({ id, name }) {
  return id && id !== name ? `${id} · ${name}` : name;
}

function drawAreaTab(band, viewport) {
  const [top, bottom] = [viewport.distance.within(band.top), viewport.distance.within(band.bottom)];
  const whole = bandTitle(band);
  const texts = [whole, whole.replace(/ \S+$/, ""), band.id];
  const text = texts.find((each) => textWidth(each) < bottom - top - 4 && !each.endsWith("·"));
  const middle = viewport.turn(AREA_COLUMN / 2 - 1, (top + bottom) / 2);
  return svg(
    "g",
    { class: band.terminal ? "area-tab of-terminal" : "area-tab" },
    svg("title", {}, whole),
    svg("rect", { ...viewport.rectangle(1, AREA_COLUMN - 3, top + 0.5, Math.max(bottom - 0.5, top + 0.5)), rx: 3 }),
    svg("text", { transform: `translate(${middle}) rotate(${viewport.isSwapped ? 0 : -90})` }, text),
  );
}

/** The places that have room for a label, the most important first. */
function labelledPlaces(places, { distance, isSwapped }) {
  const [chosen, taken] = [new Set(), []];
  for (const kind of PLACE_KINDS) {
    const room = kind === "signal" ? SIGNAL_ROOM : LABEL_HEIGHT / (isSwapped ? SLANT_RISE : 1);
    for (const place of places.filter((each) => each.kind === kind)) {
      const pixel = distance.pixel(place.y);
      if (taken.findLast((other) => Math.abs(other - pixel) < room) !== undefined) continue;
      chosen.add(place);
      taken.push(pixel);
    }
  }
  return chosen;
}

function drawPlaceName({ name, milepost }, pixel, { time, isSwapped }) {
  const edge = time.near - 6;
  const room = (edge - AREA_COLUMN - 4) / (isSwapped ? SLANT_RISE : 1) - (milepost ? MILEPOST_COLUMN : 0);
  const named = [fitted(name, room + 2), svg("title", {}, name)];
  if (isSwapped) {
    const transform = `translate(${pixel},${edge}) rotate(${-PLACE_SLANT})`;
    return svg("text", { class: "slanted", transform }, named, milepost && svg("tspan", { class: "milepost", dx: 5 }, milepost));
  }
  return [
    svg("text", { x: edge, y: pixel }, named),
    milepost && svg("text", { class: "milepost", x: AREA_COLUMN + 2, y: pixel }, milepost),
  ];
}

function drawPlaces(graph, viewport) {
  const { time, distance } = viewport;
  const shown = graph.places.filter((place) => distance.meets(place.y));
  const labelled = labelledPlaces(shown, viewport);
  return shown
    .filter((place) => labelled.has(place) || place.kind === "boundary" || place.kind === "track")
    .map((place) => {
      const pixel = distance.pixel(place.y);
      const rule = svg("line", viewport.segment(time.near - 3, time.far, pixel, pixel));
      return svg("g", { class: `place is-${place.kind}` }, rule, labelled.has(place) && drawPlaceName(place, pixel, viewport));
    });
}
