"use strict";
// What the independent check found. No choice of area hides any of it.

class CheckTab extends Tab {
  static id = "check";
  static title = "Check";

  static applies({ graph, faults, notices }) {
    return graph !== null || faults.length + notices.length > 0;
  }

  static badge({ faults, notices }) {
    if (faults.length) return countOf(faults.length, "fault");
    return notices.length ? countOf(notices.length, "notice") : null;
  }

  constructor(page) {
    super(page);
    this.summary = html("span", { class: "summary" });
    const level = (row) => html("span", { class: `tag is-${row.level}` }, spoken(row.level));
    this.table = new DataTable({
      name: "Faults and notices",
      key: (row) => row.text,
      train: (row) => row.trains,
      onPick: (row) => page.selectAmong(row.trains),
      empty: "There are no faults and no notices.",
      columns: [
        { ...textColumn("Level", "level"), show: level },
        { ...textColumn("Kind", "kind"), text: (row) => spoken(row.kind) },
        textColumn("What", "text", "wide"),
      ],
    });
    this.pane("major", this.table, this.summary, this.table.controls());
  }

  draw(view) {
    const rows = (level, remarks) => remarks.map((remark) => ({ ...remark, level }));
    morph(this.summary, this.verdict(view), view.notices.length > 0 && " A notice is no fault, but the desks must know of it.");
    this.table.set([...rows("fault", view.faults), ...rows("notice", view.notices)]);
  }

  verdict({ faults, graph, now }) {
    if (faults.length) return "The independent check found faults. Do not work to this plan.";
    if (!graph) return "There is no plan to check.";
    return now === null ? "The plan passed the independent check." : "No fault is known in this plan.";
  }
}
