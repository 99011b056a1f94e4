"use strict";
// A scene's trains: the sheet with all of them, a what-if, and what is brought out over both.

const PLOT_MARGINS = {
  plain: { top: 40, right: 10, bottom: 22 },
  swapped: { left: 60, right: 48, bottom: 6 },
};

/** Gives the viewport its place in a picture of this size. False if there is no room. */
function layOutGraph(graph, viewport, width, height) {
  const names = placeMargin(graph, viewport.isSwapped);
  const { left, top, right, bottom } = viewport.isSwapped
    ? { ...PLOT_MARGINS.swapped, top: Math.min(names, Math.round(height / 3)) }
    : { ...PLOT_MARGINS.plain, left: Math.min(names, Math.round(width / 3)) };
  const plot = { x: left, y: top, width: width - left - right, height: height - top - bottom };
  const hasRoom = plot.width > 0 && plot.height > 0;
  if (hasRoom) viewport.lay(plot);
  return hasRoom;
}

/** The trains of a scene as they lie in one viewport, and this share of it further each way. */
class TrainDrawing {
  constructor(scene, viewport, beyond = 0) {
    Object.assign(this, { scene, now: scene.now, viewport: viewport.widened(beyond) });
    const { plot } = viewport;
    const shown = (pairs) => new Map(pairs.filter(([, runs]) => runs.length));
    const trains = [...(scene.trial?.changed ?? []), ...scene.graph.trains];
    this.runs = shown(trains.map((train) => [train, onScreen(scene.linesOf(train), this.viewport)]));
    const current = [...this.runs].filter(([train]) => scene.trains.get(train.id) === train);
    const inPlot = shown(current.map(([train, runs]) => [train, clipRuns(runs, plot)]));
    this.isCrowded = inPlot.size > CROWD;
    this.labeller = new Labeller(inPlot, plot, this.isCrowded);
  }

  draw(train, kind, isLit) {
    const { scene, viewport } = this;
    const runs = this.runs.get(train) ?? [];
    const isBefore = scene.mode === "before" && !train.isTried;
    const parts = [
      (scene.showsProjections || (train === scene.selected && isLit)) && drawProjection(train, viewport),
      scene.mode === "both" && drawRuns("alone", onScreen(train.alone, viewport)),
      (isLit || train.isTried) && drawRuns("casing", runs),
      isBefore ? drawRuns("line", runs) : drawPlanned(train, runs, viewport, { now: this.now, isCrowded: this.isCrowded && !isLit }),
      scene.mode !== "plan" && drawMismatches(train, viewport, isLit),
    ];
    const hasAny = (part) => (Array.isArray(part) ? part.some(hasAny) : part);
    return hasAny(parts) && drawTrainGroup(train, kind, parts);
  }

  sheet() {
    const labels = [...this.labeller.labels.values()].filter(({ train }) => !train.isTried);
    return svg(
      "g",
      { class: this.isCrowded ? "crowded" : null },
      this.scene.graph.trains.toReversed().map((train) => this.draw(train, "train", false)),
      labels.map(drawTrainLabel),
    );
  }

  /** The trains that a what-if changes, each with the line that it would leave. */
  trial() {
    const { trial } = this.scene;
    const former = (train) => drawTrainGroup(train, "former", drawRuns("was", this.runs.get(train) ?? []));
    return svg(
      "g",
      {},
      trial?.replaced.map(former),
      trial?.changed.map((train) => this.draw(train, "trial", false)),
      trial?.changed.map((train) => this.label(train)),
    );
  }

  /** The selected train, those that it waits for, and the one that is pointed at. */
  lit() {
    const { selected, hovered, trains, mode } = this.scene;
    const lit = [...new Set([selected, hovered])].filter(Boolean);
    const awaited = mode === "before" ? [] : (selected?.holds ?? []).map((hold) => trains.get(hold.other));
    const others = [...new Set(awaited)].filter((train) => train && !lit.includes(train));
    return svg(
      "g",
      {},
      others.map((train) => [this.draw(train, "awaited", false), this.label(train)]),
      lit.map((train) => [this.draw(train, "lit", true), this.label(train)]),
    );
  }

  label(train) {
    return this.runs.has(train) && drawTrainLabel(this.labeller.insist(train, this.runs.get(train)));
  }
}

/** The classes by which a picture dims what is not brought out. */
function dimmingOf({ selected, trial }) {
  return { "has-selection": Boolean(selected), "has-trial": Boolean(trial) };
}
