"use strict";
// Track occupation: which train has which track of a terminal, station or loop.

class TracksTab extends Tab {
  static id = "tracks";
  static title = "Tracks";

  static applies(view) {
    return view.sites.length > 0;
  }

  constructor(page) {
    super(page);
    this.chosen = null;
    this.chart = this.trainChart(RowChart, "Track occupation");
    this.summary = html("span", { class: "summary" });
    this.sites = choice("Place", (id) => {
      this.chosen = id;
      this.draw(page.view);
    });
    this.pane("major", this.chart, this.sites, this.summary, this.chart.controls());
  }

  /** Terminals come first. Until one is chosen, the busiest is shown. */
  draw(view) {
    const here = view.sites.filter((site) => !site.area || this.isHere(site.area));
    const sites = here.toSorted((one, other) => other.terminal - one.terminal);
    const likely = sites.filter((site) => site.terminal === sites[0].terminal);
    const traffic = (site) => totalOf(site.tracks, (track) => track.uses.length);
    const site = sites.find((each) => each.id === this.chosen) ?? likely.sort((one, other) => traffic(other) - traffic(one))[0];
    this.chosen = site?.id ?? this.chosen;
    const nameOf = ({ area, name }) => (area && view.areas.length > 1 ? `${area} · ${name}` : name);
    this.sites.set(sites.map((each) => [each.id, nameOf(each)]), site?.id);
    this.drawSite(site ?? { name: "none in this area", tracks: [] });
  }

  drawSite({ name, tracks }) {
    const bars = tracks.flatMap((track) => track.uses.map((use) => this.bar(track.id, use)));
    const closures = tracks.flatMap((track) => track.closures.map((closure) => this.closure(track.id, closure)));
    const first = bars.reduce((time, bar) => Math.min(time, bar.start), Infinity);
    const busy = mostOf(bars, (bar) => bar.end) - first;
    const share = (uses) => `${uses.length ? Math.round((100 * this.timeInUse(uses)) / (busy || 1)) : 0}%`;
    const trains = new Set(bars.map((bar) => bar.key)).size;
    morph(this.summary, `${countOf(trains, "train")} on ${countOf(tracks.length, "track")}. Beside each is its share of time in use.`);
    const rows = tracks.map(({ id, uses }) => ({ id, name: id, note: share(uses) }));
    this.chart.set({ label: `Track occupation: ${name}`, clock: this.page.clock, now: this.page.now, rows, bars, closures });
  }

  /** Trains that are coupled or split have one track at one time. */
  timeInUse(uses) {
    let [total, until] = [0, -Infinity];
    for (const [, start, end] of uses) {
      total += Math.max(end - Math.max(start, until), 0);
      until = Math.max(until, end);
    }
    return total;
  }

  during(start, end) {
    return `${this.page.clock.moment(start)} to ${this.page.clock.time(end)}`;
  }

  bar(row, [train, start, end, listed]) {
    const parts = listed.map(([kind, start, end]) => ({ kind, start, end }));
    const told = ({ kind, start, end }) => `${{ stand: "Stands", hold: "Held" }[kind] ?? spoken(kind)} ${lasting(end - start)}`;
    const tip = [train, `On ${row} ${this.during(start, end)}`, ...parts.map(told)];
    return { row, start, end, parts, tip, key: train, label: train, classes: this.styleOf(train) };
  }

  closure(row, [start, end, reason]) {
    const tip = [`${row} closed`, reason, this.during(start, end)].filter(Boolean);
    return { row, start, end, tip, label: reason ? `Closed: ${reason}` : "Closed" };
  }
}
