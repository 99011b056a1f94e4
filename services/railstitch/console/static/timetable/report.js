"use strict";
// A timetable's report: the console's page, with its own heading and tabs.

/** A timetable's times are exact: "08:05", with its seconds if it has any. */
class ExactClock extends Clock {
  time(time) {
    const seconds = Math.floor(Math.abs(time)) % MINUTE;
    return super.time(time).replace(/^\S+/, (face) => (seconds ? `${face}:${twoDigits(seconds)}` : face));
  }
}

class TimetablePage extends Page {
  constructor(view) {
    super(view, [RakeDiagramTab, PlatformChartTab, ServicesTab, ClashesTab]);
  }

  take(view) {
    Object.assign(this, { view, now: null, clock: new ExactClock(view.periods) });
    this.trains = new Map(view.graph?.trains.map((train) => [train.id, train]));
    const isWhole = !view.faults.length && this.trains.size === view.services.length;
    const [tone, status] = view.has_faults ? ["bad", "Fails the check"] : isWhole ? ["good", "Checked"] : ["warn", "Incomplete"];
    const pill = html("span", { class: `status ${tone}`, id: "plan-status" }, status);
    morph(this.title, html("h1", {}, view.title), pill);
    morph(this.facts, view.headline, this.clock.hasDates && ` Times are those of ${view.time_zone}.`);
    morph(this.obstacles, !view.graph && [html("h2", {}, "No service has times"), html("p", {}, "Run railstitch timetable build.")]);
    this.drawFigures();
    [this.drawing.hidden, this.obstacles.hidden] = [!view.graph, Boolean(view.graph)];
    if (view.graph) this.takeGraph(view.graph);
  }

  drawFigures() {
    const { services, fleet } = this.view;
    const figure = (name, value) => value > 0 && html("div", {}, html("dt", {}, name), html("dd", {}, figureText(value)));
    morph(this.figures, figure("Services", services.length), figure("Without times", services.length - this.trains.size), figure("Rakes", fleet));
  }
}

const report = new TimetablePage(pageData());
document.body.append(report.element);
report.start();
