"""`railstitch timetable order`."""

from dataclasses import dataclass, replace

from railstitch.cli.status import bad_input
from railstitch.cli.timetable.building import result_of
from railstitch.cli.timetable.loading import require_times
from railstitch.cli.timetable.result import Result, Sheet
from railstitch.formats.mistakes import quoted
from railstitch.model.figures import counted
from railstitch.model.outcome import Status
from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.aids.ordering import order_at_station, order_on_line, put_before


@dataclass(frozen=True)
class Ordering:
    line: str | None
    station: str | None
    first: str | None
    second: str | None
    time_limit: float
    seed: int

    def __call__(self, timetable: Timetable) -> Result:
        if (self.line is None) == (self.station is None):
            raise bad_input("order", "say where. Give either --line or --station.")
        if (self.first is None) != (self.second is None):
            raise bad_input("order", "--put and --before go together. Give both or neither.")
        require_times(timetable)
        if self.first is not None and self.second is not None:
            return self._put(timetable, self.first, self.second)
        sheet = self._sheet(timetable)
        headline = f"{counted(len(sheet.rows), 'service')} {self._where}."
        return Result(status=Status.FEASIBLE, timetable=timetable, headline=headline, sheet=sheet)

    @property
    def _where(self) -> str:
        return f"on {quoted(self.line)}" if self.line else f"at {quoted(self.station or '')}"

    def _sheet(self, timetable: Timetable) -> Sheet:
        if self.line is not None:
            passings, times = order_on_line(timetable, self.line), ("enters", "leaves")
        else:
            passings = order_at_station(timetable, self.station or "")
            times = ("arrive", "depart")
        headings = ("service", "pattern", *times, *(() if self.line else ("platform",)))
        services = timetable.services
        rows = (
            (p.service, services[p.service].pattern, *map(clock_text, (p.begin, p.end)), p.platform)
            for p in passings
        )
        return Sheet(headings, [row[: len(headings)] for row in rows])

    def _put(self, timetable: Timetable, first: str, second: str) -> Result:
        found = put_before(
            timetable,
            first,
            second,
            line=self.line,
            station=self.station,
            time_limit=self.time_limit,
            seed=self.seed,
        )
        order = f"{quoted(first)} before {quoted(second)} {self._where}"
        result = result_of(found, f"The timetable has {order}.")
        if result.is_done:
            return result
        verdict = "No timetable has" if found.status is Status.INFEASIBLE else "None was found with"
        return replace(result, timetable=None, headline=f"{verdict} {order}.")
