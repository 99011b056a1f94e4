"use strict";
// What lies behind and beside the trains: areas, places, the hours, closures and slow orders.

const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440].map((each) => each * MINUTE);
const TICK_ROOM = 46;
const LABEL_HEIGHT = 12;
const AREA_COLUMN = 24;
const MILEPOST_COLUMN = 38;
const WIDEST_PLACE_NAME = 150;
const THINNEST_BOX = 5;
const PLACE_KINDS = ["boundary", "end", "track", "passing", "signal"];
const SIGNAL_ROOM = 22;

/** The width of the labels on the left. */
function marginFor(graph) {
  const widths = graph.places.map(
    (place) => textWidth(place.name) + (place.milepost ? MILEPOST_COLUMN : 0),
  );
  return Math.ceil(AREA_COLUMN + clamp(Math.max(0, ...widths), 30, WIDEST_PLACE_NAME) + 14);
}

function across({ time, distance }, top, bottom, kind) {
  const y = distance.within(top);
  const height = distance.within(bottom) - y;
  return svg("rect", { class: kind, x: time.near, width: time.far - time.near, y, height });
}

function drawAreas(graph, viewport) {
  const { distance } = viewport;
  const bands = graph.bands.filter((band) => distance.meets(band.top, band.bottom));
  const passing = graph.passing.filter(([top, bottom]) => distance.meets(top, bottom));
  return [
    bands.map((band) => across(viewport, band.top, band.bottom, band.terminal ? "terminal" : "territory")),
    passing.map(([top, bottom]) => across(viewport, top, bottom, "passing")),
    bands.filter((band) => band.name).map((band) => areaTab(band, distance)),
  ];
}

function areaTab(band, distance) {
  const top = distance.within(band.top);
  const height = distance.within(band.bottom) - top;
  const whole = band.id && band.id !== band.name ? `${band.id} · ${band.name}` : band.name;
  const texts = [whole, whole.replace(/ \S+$/, ""), band.id];
  const text = texts.find((each) => textWidth(each) < height - 4 && !each.endsWith("·"));
  const transform = `translate(${AREA_COLUMN / 2 - 1},${top + height / 2}) rotate(-90)`;
  return svg(
    "g",
    { class: band.terminal ? "area-tab of-terminal" : "area-tab" },
    svg("title", {}, whole),
    svg("rect", { x: 1, y: top + 0.5, width: AREA_COLUMN - 4, height: Math.max(height - 1, 0), rx: 3 }),
    svg("text", { transform }, text),
  );
}

/** The places that have room for a label, the most important first. */
function labelledPlaces(places, distance) {
  const chosen = [];
  const shown = places.filter((place) => distance.meets(place.y, place.y));
  for (const kind of PLACE_KINDS) {
    const room = (kind === "signal" ? SIGNAL_ROOM : LABEL_HEIGHT) / distance.pixelsEach;
    for (const place of shown.filter((each) => each.kind === kind)) {
      if (chosen.every((other) => Math.abs(other.y - place.y) >= room)) chosen.push(place);
    }
  }
  return chosen;
}

function drawPlaces(graph, { time, distance }) {
  const labelled = new Set(labelledPlaces(graph.places, distance));
  const isRuled = (place) =>
    labelled.has(place) || (place.kind === "boundary" && distance.meets(place.y, place.y));
  return graph.places.filter(isRuled).map((place) => {
    const y = distance.pixel(place.y);
    const right = time.near - 6;
    const room = right - AREA_COLUMN - 4 - (place.milepost ? MILEPOST_COLUMN : 0);
    return svg(
      "g",
      { class: `place is-${place.kind}` },
      svg("line", { x1: time.near - 3, x2: time.far, y1: y, y2: y }),
      labelled.has(place) && [
        svg("text", { x: right, y }, fitted(place.name, room), svg("title", {}, place.name)),
        place.milepost && svg("text", { class: "milepost", x: AREA_COLUMN + 2, y }, place.milepost),
      ],
    );
  });
}

function drawHours(clock, { time, distance }) {
  const least = TICK_ROOM / time.pixelsEach;
  const step = TIME_STEPS.find((each) => each >= least) ?? Math.ceil(least / DAY) * DAY;
  const rule = (at, kind, top) =>
    svg("line", { class: kind, x1: time.pixel(at), x2: time.pixel(at), y1: top, y2: distance.far });
  const label = (at, y) => svg("text", { class: "hour", x: time.pixel(at), y }, clock.face(at));
  const hours = clock.ticks(time.from, time.to, step).map((at) => [
    rule(at, "tick", distance.near),
    time.pixel(at) < time.far - 8 && [label(at, distance.near - 6), label(at, distance.far + 14)],
  ]);
  const midnights = clock.newDays(time.from, time.to).map((at) => rule(at, "midnight", distance.near));
  return [hours, midnights, clock.hasDates && drawDates(clock, time, distance.near - 22)];
}

/** The date at the left edge and at each midnight, and the zone's name where the clocks change. */
function drawDates(clock, time, y) {
  const changes = clock.periods.slice(1).map((period) => period.start);
  const starts = [...new Set([time.from, ...clock.newDays(time.from, time.to), ...changes])]
    .filter((at) => time.meets(at, at))
    .sort((one, other) => one - other);
  return starts.map((at, index) => {
    const zone = clock.period(at).name;
    const texts = clock.changes ? [`${clock.date(at)} ${zone}`, zone] : [clock.date(at), clock.weekday(at)];
    const room = time.pixel(starts[index + 1] ?? time.to) - time.pixel(at) - 6;
    const text = texts.find((each) => textWidth(each) <= room);
    return text && svg("text", { class: "date", x: time.pixel(at), y }, text);
  });
}

/** A closure's box on the screen, thick enough to see. */
function closureBox(closure, { time, distance }) {
  const top = distance.pixel(closure.top);
  const height = distance.pixel(closure.bottom) - top;
  const spare = Math.max(THINNEST_BOX - height, 0);
  const x = time.within(closure.start);
  return { x, y: top - spare / 2, width: time.within(closure.end) - x, height: height + spare };
}

/** Whether another track runs beside the closed one, so that lines may cross its box. */
function leavesAWay(closure, graph) {
  return graph.passing.some(([top, bottom]) => top <= closure.top && closure.bottom <= bottom);
}

function drawBox(restriction, kind, text, viewport) {
  if (!viewport.time.meets(restriction.start, restriction.end)) return null;
  const box = closureBox(restriction, viewport);
  const hasRoom = box.height > LABEL_HEIGHT && box.width > textWidth(text) + 8;
  const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  return svg("g", { class: kind }, svg("rect", box), hasRoom && svg("text", middle, text));
}

function drawRestrictions(graph, viewport) {
  const kindOf = (closure) => (leavesAWay(closure, graph) ? "closure partial" : "closure");
  return [
    graph.slow_orders.map((order) => drawBox(order, "slow", `${order.track} ${order.speed}`, viewport)),
    graph.closures.map((closure) => drawBox(closure, kindOf(closure), `${closure.track} closed`, viewport)),
  ];
}
