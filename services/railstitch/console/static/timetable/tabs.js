"use strict";
// The tabs of a timetable's report.

const STABLED_ROW = null;

function exactSpan(clock, start, end) {
  return `${clock.time(start)} to ${clock.time(end)}`;
}

class RakeDiagramTab extends Tab {
  static id = "rakes";
  static title = "Rake diagram";

  static applies(view) {
    return view.rakes.length > 0;
  }

  constructor(page) {
    super(page);
    this.chart = this.trainChart(RowChart, "Rake diagram");
    this.summary = html("span", { class: "summary" });
    this.pane("major", this.chart, this.summary, this.chart.controls());
  }

  draw({ rakes, services }) {
    const byId = new Map(services.map((service) => [service.train, service]));
    const runs = rakes.flatMap((rake) => rake.services.map((id) => this.serviceBar(rake.id, byId.get(id))));
    const moves = rakes.flatMap((rake) => rake.empty.map((move) => this.emptyBar(rake.id, move)));
    const rows = rakes.map(({ id, type }) => ({ id, name: id, note: type }));
    const swatch = (...shapes) => svg("g", { class: "plain" }, keyBox("chart-use"), shapes);
    const key = [[swatch(), "In service"], moves.length > 0 && [swatch(keyBox("chart-hold", this.chart.hatch)), "Empty move"]];
    morph(this.summary, `${countOf(rakes.length, "rake link")}, with ${countOf(moves.length, "empty move")}.`);
    this.chart.set({ clock: this.page.clock, now: null, rows, bars: [...runs, ...moves], key });
  }

  serviceBar(row, { train, from, to, depart, arrive }) {
    const tip = [train, `${from} to ${to}`, exactSpan(this.page.clock, depart, arrive), `Rake ${row}`];
    return { row, start: depart, end: arrive, tip, key: train, label: train, classes: this.styleOf(train) };
  }

  emptyBar(row, [start, end, from, to]) {
    const tip = [`Rake ${row} runs empty`, `${from} to ${to}`, exactSpan(this.page.clock, start, end)];
    return { row, start, end, tip, classes: "plain", parts: [{ kind: "hold", start, end }] };
  }
}

class PlatformChartTab extends Tab {
  static id = "platforms";
  static title = "Platform chart";

  static applies(view) {
    return view.stations.length > 0;
  }

  constructor(page) {
    super(page);
    this.chosen = null;
    this.chart = this.trainChart(RowChart, "Platform chart");
    this.summary = html("span", { class: "summary" });
    this.stations = choice("Station", (id) => {
      this.chosen = id;
      this.draw(page.view);
    });
    this.pane("major", this.chart, this.stations, this.summary, this.chart.controls());
  }

  /** Until one is chosen, the station whose platforms are held the longest is shown. */
  draw({ stations }) {
    const held = ({ bars }) => totalOf(bars, ([platform, start, end]) => (platform === STABLED_ROW ? 0 : end - start));
    const station = stations.find(({ id }) => id === this.chosen) ?? stations.toSorted((one, other) => held(other) - held(one))[0];
    this.stations.set(stations.map(({ id, name }) => [id, bandTitle({ id, name })]), station.id);
    const bars = station.bars.map((bar) => this.bar(bar));
    const rows = station.platforms.map((id) => ({ id, name: `Platform ${id}` }));
    if (bars.some((bar) => bar.row === STABLED_ROW)) rows.push({ id: STABLED_ROW, name: "Stabled" });
    const services = new Set(station.bars.flatMap((bar) => bar.at(-1))).size;
    morph(this.summary, `${countOf(services, "service")} on ${countOf(station.platforms.length, "platform")}.`);
    this.chart.set({ label: `Platform chart: ${station.name}`, clock: this.page.clock, now: null, rows, bars });
  }

  /** A rake that turns is one bar, for the service that it ends and the one that it begins. */
  bar([row, start, end, services]) {
    const label = services.join(" → ");
    const tip = [label, row === STABLED_ROW ? "Stabled" : `Platform ${row}`, exactSpan(this.page.clock, start, end)];
    return { row, start, end, tip, label, key: services.at(-1), classes: this.styleOf(services.at(-1)) };
  }
}

class ServicesTab extends Tab {
  static id = "services";
  static title = "Services";

  static applies() {
    return true;
  }

  constructor(page) {
    super(page);
    const time = (title, field) => ({
      ...this.timeColumn(title, (row) => row[field], field),
      text: (row) => (row[field] === null ? "no times" : page.clock.time(row[field])),
    });
    const offset = durationColumn("After wanted", (row) => (row.depart === null ? null : row.depart - row.wanted), shiftText);
    const ends = [textColumn("From", "from"), time("Depart", "depart"), textColumn("To", "to"), time("Arrive", "arrive")];
    this.table = this.trainTable({
      name: "Services",
      key: (row) => row.train,
      columns: [{ ...this.trainColumn(), title: "Service" }, textColumn("Pattern", "pattern"), ...ends, offset, textColumn("Rake", "rake")],
    });
    this.pane("major", this.table, this.table.controls());
  }

  draw({ services }) {
    this.table.set(services.toSorted((one, other) => (one.depart ?? one.wanted) - (other.depart ?? other.wanted)));
  }
}

/** It takes the place of the check's tab, which the dock opens first if there are faults. */
class ClashesTab extends Tab {
  static id = CheckTab.id;
  static title = "Clashes and notes";

  static applies({ faults, notices }) {
    return faults.length + notices.length > 0;
  }

  static badge({ faults, notices }) {
    return faults.length + notices.length;
  }

  constructor(page) {
    super(page);
    const show = ({ level }) => html("span", { class: `tag ${level === "Clash" ? "is-fault" : "is-notice"}` }, level);
    this.table = new DataTable({
      name: "Clashes and notes",
      key: (row) => row.text,
      train: (row) => row.trains,
      onPick: (row) => page.selectAmong(row.trains.filter((id) => page.trains.has(id))),
      columns: [{ ...textColumn("Kind", "level"), show }, textColumn("What", "text", "wide")],
    });
    this.pane("major", this.table, this.table.controls());
  }

  draw({ faults, notices }) {
    const rows = (level, remarks) => remarks.map((remark) => ({ ...remark, level }));
    this.table.set([...rows("Clash", faults), ...rows("Note", notices)]);
  }
}
