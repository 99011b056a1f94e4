"use strict";
// What the dock's tabs share: their frame, and the kinds of column in their tables.

/** "1,234" or "1,234.50". */
function figureText(value, decimals = Number.isInteger(value) ? 0 : 2) {
  return value?.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: 2 }) ?? null;
}

/** "+12 min", "−40 s" or "0". */
function shiftText(seconds) {
  return seconds === 0 ? "0" : `${seconds < 0 ? "−" : "+"}${lasting(Math.abs(seconds))}`;
}

function spanText(seconds) {
  return seconds < 0 ? shiftText(seconds) : seconds ? lasting(seconds) : "0";
}

/** "1 train" or "2 trains". */
function countOf(count, thing) {
  return `${figureText(count)} ${thing}${count === 1 ? "" : "s"}`;
}

function totalOf(rows, value) {
  return rows.reduce((sum, row) => sum + value(row), 0);
}

function mostOf(rows, value) {
  return rows.reduce((most, row) => Math.max(most, value(row)), 0);
}

/** A bar in a cell. Each piece is [its share of the whole width, its classes]. */
function cellBar(...pieces) {
  const piece = ([share, classes]) => {
    const element = html("span", { class: classes });
    element.style.width = `${100 * share}%`;
    return element;
  };
  return html("span", { class: "cell-bar", "aria-hidden": "true" }, pieces.filter(([share]) => share > 0).map(piece));
}

function barKey(...entries) {
  const entry = ([classes, text]) => html("span", { class: "note bar-key" }, cellBar([1, classes]), text);
  return entries.map(entry);
}

function textColumn(title, field, kind = null) {
  return { title, name: field, kind, value: (row) => row[field] };
}

/** Shown as "2 h 05", and downloaded in minutes. */
function durationColumn(title, value, text = spanText) {
  return {
    title,
    name: `${fileStem(title).replaceAll("-", "_")}_minutes`,
    kind: "number",
    value,
    text: (row) => (value(row) === null ? "" : text(value(row))),
    csv: (row) => (value(row) === null ? null : Number((value(row) / MINUTE).toFixed(2))),
  };
}

/**
 * A kind of tab has a static `id` and `title`, says when it `applies`, and gives `draw(view)`. That is called
 * for each new view or area, and only while the tab is in sight. It puts new data into parts made once.
 */
class Tab {
  static badge() {
    return null;
  }

  constructor(page) {
    this.page = page;
    this.parts = [];
    this.element = html("div", { class: "panes" });
  }

  /** Add a table or chart under a row of tools. Panes stand side by side. */
  pane(kind, part, ...tools) {
    this.parts.push(part);
    const toolbar = tools.some(Boolean) && html("div", { class: "toolbar" }, tools);
    const pane = html("div", { class: `pane ${kind}` }, toolbar, part.element);
    this.element.append(pane);
    return pane;
  }

  mark(train, isSought) {
    for (const part of this.parts) part.mark(train, isSought);
  }

  /** Whether something of these areas belongs to what the graph shows. */
  isHere(...areas) {
    return this.page.area === null || areas.includes(this.page.area);
  }

  /** A table whose rows each select their train. */
  trainTable(options) {
    return new DataTable({ train: (row) => row.train, onPick: (row) => this.page.select(row.train), ...options });
  }

  /** A chart whose items each select their train. */
  trainChart(Kind, label) {
    return new Kind({ label, onPick: (item) => this.page.select(item?.key ?? null) });
  }

  styleOf(id) {
    const train = this.page.trains.get(id);
    return train ? styleOf(train.group) : "plain";
  }

  trainColumn() {
    const show = ({ train: id }) => {
      const train = this.page.trains.get(id);
      return html("span", { class: "train-name", title: id }, train && lineSwatch(train.group), id);
    };
    return { ...textColumn("Train", "train"), show };
  }

  timeColumn(title, value, name = null) {
    const unlessEmpty = (write) => (row) => (value(row) === null ? null : write(this.page.clock, value(row)));
    return { title, name, value, text: unlessEmpty((clock, time) => clock.moment(time)), csv: unlessEmpty(csvTime) };
  }

  areaName(id) {
    const name = this.page.view.areas.find((area) => area.id === id)?.name ?? id;
    return name === id ? id : `${id} · ${name}`;
  }
}
