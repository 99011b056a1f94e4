"use strict";
// Railway time. The offsets come with the view, and the browser's own zone is never asked.

const MINUTE = 60;
const HOUR = 3600;
const DAY = 24 * HOUR;
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

function twoDigits(number) {
  return String(number).padStart(2, "0");
}

/** A duration as "40 s", "12 min" or "2 h 05". */
function lasting(seconds) {
  if (seconds > 0 && seconds < MINUTE) return `${seconds} s`;
  const minutes = Math.round(seconds / MINUTE);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${twoDigits(minutes % 60)}`;
}

class Clock {
  /** Without periods there are no dates, and times count up from 0:00. */
  constructor(periods) {
    this.hasDates = periods.length > 0;
    this.changes = periods.length > 1;
    this.periods = this.hasDates ? periods : [{ start: 0, offset: 0, name: "" }];
  }

  period(time) {
    return this.periods.findLast((period) => period.start <= time) ?? this.periods[0];
  }

  /** A Date whose UTC fields read as the railway's clock does. */
  local(time) {
    return new Date((time + this.period(time).offset) * 1000);
  }

  /** "14:05". */
  face(time) {
    if (!this.hasDates) {
      const minutes = Math.floor(Math.abs(time) / MINUTE);
      return `${time < 0 ? "-" : ""}${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`;
    }
    const local = this.local(time);
    return `${twoDigits(local.getUTCHours())}:${twoDigits(local.getUTCMinutes())}`;
  }

  /** "14:05", with the zone's name if the clocks change during the plan. */
  time(time) {
    return this.changes ? `${this.face(time)} ${this.period(time).name}` : this.face(time);
  }

  /** "Tue 14:05". */
  moment(time) {
    return this.hasDates ? `${this.weekday(time)} ${this.time(time)}` : this.time(time);
  }

  weekday(time) {
    return WEEKDAYS[this.local(time).getUTCDay()];
  }

  /** "Tue 14 Apr 2026". */
  date(time) {
    const local = this.local(time);
    const month = MONTHS[local.getUTCMonth()];
    return `${this.weekday(time)} ${local.getUTCDate()} ${month} ${local.getUTCFullYear()}`;
  }

  /** The times at which the railway's clock shows a whole multiple of `step`. */
  ticks(from, to, step) {
    const ticks = [];
    this.periods.forEach(({ start, offset }, index) => {
      const first = index ? Math.max(from, start) : from;
      const last = Math.min(to, (this.periods[index + 1]?.start ?? Infinity) - 1);
      for (let time = Math.ceil((first + offset) / step) * step - offset; time <= last; time += step) {
        ticks.push(time);
      }
    });
    return ticks;
  }

  /** The times at which the date changes, even where the clocks skip or repeat midnight. */
  newDays(from, to) {
    if (!this.hasDates) return [];
    const changes = this.periods.slice(1).map((period) => period.start);
    return [...new Set([...this.ticks(from, to, DAY), ...changes])]
      .filter((time) => from <= time && time <= to && this.date(time) !== this.date(time - 1))
      .sort((one, other) => one - other);
  }
}
