"use strict";
// Delay and cost by train, by class and by area.

class DelayTab extends Tab {
  static id = "delay";
  static title = "Delay";

  static applies(view) {
    return view.delays.length > 0;
  }

  constructor(page) {
    super(page);
    this.byTrain = this.trainTable({ name: "Delay by train", columns: [], key: (row) => row.train, sort: ["Delay", -1] });
    this.byGroup = new DataTable({ name: "Delay by class", columns: [], key: (row) => row.name, sort: ["Delay", -1] });
    this.meaning = html("span", { class: "summary" });
    this.grouping = "class";
    this.groupings = choice("By", (grouping) => {
      this.grouping = grouping;
      this.draw(page.view);
    });
    this.pane("major", this.byTrain, html("h3", {}, "By train"), this.meaning, this.byTrain.controls());
    this.pane("minor", this.byGroup, this.groupings, this.byGroup.controls());
  }

  draw({ delays, graph, time_zone }) {
    const rows = delays.filter((row) => !row.area || this.isHere(row.area));
    const classOf = (row) => graph.groups[this.page.trains.get(row.train)?.group] ?? "";
    const [hasAreas, kind] = [rows.some((row) => row.area), time_zone ? "Class" : "Direction"];
    const byArea = hasAreas && this.grouping === "area";
    this.groupings.set([["class", kind], ...(hasAreas ? [["area", "Area"]] : [])], byArea ? "area" : "class");
    morph(this.meaning, this.meaningOf(time_zone, hasAreas));

    const trains = this.summed(rows, (row) => row.train);
    const ofClass = { title: kind, value: classOf };
    this.byTrain.set(trains, { columns: [this.trainColumn(), ofClass, ...this.figures(trains, true)] });
    const groups = this.summed(rows, byArea ? (row) => row.area : classOf);
    const names = [{ title: byArea ? "Area" : kind, value: (row) => row.name }, textColumn("Trains", "trains", "number")];
    this.byGroup.name = `Delay by ${names[0].title.toLowerCase()}`;
    this.byGroup.set(groups, { columns: [...names, ...this.figures(groups, !byArea)] });
  }

  meaningOf(isRailway, hasAreas) {
    if (!isRailway) return "The most by which each passes a time that has a cost.";
    if (hasAreas && this.page.area !== null) return `What each loses in ${this.page.area}.`;
    return "How much later each ends than it could with the railway to itself.";
  }

  summed(rows, nameOf) {
    return [...Map.groupBy(rows, nameOf)].map(([name, own]) => {
      const sum = (field) => (own[0][field] === null ? null : Number(totalOf(own, (row) => row[field]).toFixed(2)));
      const trains = new Set(own.map((row) => row.train)).size;
      return { name, trains, train: own[0].train, seconds: sum("seconds"), held: sum("held"), cost: sum("cost") };
    });
  }

  figures(rows, isColoured) {
    const longest = mostOf(rows, (row) => row.seconds);
    const bar = (row) => cellBar([row.seconds / longest, isColoured ? this.styleOf(row.train) : "plain"]);
    const cost = { ...textColumn("Cost", "cost", "number"), text: (row) => figureText(row.cost, 2) };
    const accounted = rows.some((row) => row.cost !== null) ? [durationColumn("Held", (row) => row.held), cost] : [];
    return [durationColumn("Delay", (row) => row.seconds), { title: "Against the longest", kind: "wide", show: bar }, ...accounted];
  }
}
