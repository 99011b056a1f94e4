"use strict";
// How the plan keeps the timetable, beside today's practice.

const PUNCTUALITY_BANDS = [
  ["Under 3 min late", "is-on-time"],
  ["3 to 6 min", "is-late is-dotted"],
  ["Over 6 min", "is-very-late is-striped"],
];
const PRACTICE_NOTE =
  "Today's practice is a model of dispatching by hand: it settles the conflicts one at a time, the earliest first, " +
  "by priority. Its plan is checked and priced like this one.";

class PunctualityTab extends Tab {
  static id = "punctuality";
  static title = "Punctuality";

  static applies(view) {
    return view.scores.length > 0 || view.reports.calls.length > 0;
  }

  constructor(page) {
    super(page);
    this.showsAll = false;
    this.scores = html("div", { id: "practice", class: "pane minor prose", tabindex: 0, role: "group", "aria-label": "Punctuality" });
    this.element.append(this.scores);
    this.table = this.callTable();
    const all = tickBox("Also those that keep to the timetable", false, (isTicked) => {
      this.showsAll = isTicked;
      this.draw(page.view);
    });
    this.pane("major", this.table, html("h3", {}, "Calls late or moved"), all, this.table.controls());
  }

  draw({ scores, reports }) {
    morph(this.scores, scores.length > 0 && this.scoreCard(scores));
    const matters = (call) => this.showsAll || call.lateness > 0 || call.changes_platform;
    this.table.set(reports.calls.filter((call) => this.isHere(call.area) && matters(call)));
  }

  scoreCard(scores) {
    const bands = scores[0].bands.length ? PUNCTUALITY_BANDS : [];
    const headings = bands.map(([name, classes]) => barKey([classes, name]));
    return [
      table(["Whole corridor", "Cost", ...headings], scores.map((score) => this.scoreRows(score, bands.length + 1))),
      bands.length > 0 && html("p", { class: "note" }, "Each train counts once, at its last call with an arrival time."),
      scores.length > 1 && html("p", { class: "note" }, PRACTICE_NOTE),
    ];
  }

  scoreRows({ name, cost, bands, failure }, columns) {
    const heading = html("th", { scope: "row" }, name);
    if (failure) return html("tr", {}, heading, html("td", { colspan: columns, class: "wide" }, `It finds no safe plan: ${failure}.`));
    const trains = totalOf(bands, Number);
    const counts = bands.map((count) => cell(`${count} (${Math.round((100 * count) / trains)}%)`, "number"));
    const bar = cellBar(...bands.map((count, band) => [count / trains, PUNCTUALITY_BANDS[band][1]]));
    return [
      html("tr", {}, heading, cell(figureText(cost, 2), "number"), counts),
      trains > 0 && html("tr", { class: "under", "aria-hidden": "true" }, html("td", { colspan: columns + 1 }, bar)),
    ];
  }

  callTable() {
    const platform = (call) => (call.changes_platform ? `${call.platform}, not ${call.published_platform}` : call.platform);
    return this.trainTable({
      name: "Calls",
      key: (call) => [call.train, call.area, call.place].join("\n"),
      sort: ["Late", -1],
      empty: "No call is late or on another platform.",
      columns: [
        this.trainColumn(),
        textColumn("Place", "place"),
        this.timeColumn("Due", (call) => call.timetabled_arrival),
        this.timeColumn("Arrives", (call) => call.arrival),
        durationColumn("Late", (call) => call.lateness),
        this.timeColumn("Departs", (call) => call.departure),
        { ...textColumn("Platform", "platform"), text: platform },
        textColumn(null, "published_platform"),
      ],
    });
  }
}
