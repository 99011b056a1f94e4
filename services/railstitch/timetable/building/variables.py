"""The times of a group of services as CP-SAT variables, counted in the day's unit."""

from collections.abc import Mapping
from typing import NamedTuple

from ortools.sat.python import cp_model, cp_model_helper

from railstitch.engine.exact.sat import Values
from railstitch.timetable.building.shapes import Moment, Times
from railstitch.timetable.building.sheet import Sheet
from railstitch.timetable.building.spans import Spans

Literal = cp_model_helper.Literal
Time = cp_model.LinearExpr | int


class Free(NamedTuple):
    times: list[cp_model.IntVar]
    least: Times
    most: Times
    """In seconds."""
    runs: list[Literal]
    """The literal that says whether it runs, or nothing if it must."""


class Variables:
    """The services that are not free stay where they are on the sheet."""

    def __init__(self, sheet: Sheet, open_times: Mapping[str, list[Spans]], optional: bool) -> None:
        self.sheet, self.day, self.unit = sheet, sheet.day, sheet.day.unit
        self.model = cp_model.CpModel()
        self.free = {name: self._free(name, each, optional) for name, each in open_times.items()}

    def _free(self, name: str, open_times: list[Spans], optional: bool) -> Free:
        times = [self.model.new_int_var_from_domain(self._domain(each), "") for each in open_times]
        for stage, slack in enumerate(self.day.runs[name].shape.slack):
            if stage:
                extra = times[stage] - times[stage - 1]
                self.model.add_linear_constraint(extra, 0, slack // self.unit)
        least, most = (tuple(spans[end][end] for spans in open_times) for end in (0, -1))
        return Free(times, least, most, [self.flag()] if optional else [])

    def _domain(self, spans: Spans) -> cp_model.Domain:
        scaled = [[-(-first // self.unit), last // self.unit] for first, last in spans]
        return cp_model.Domain.from_intervals([span for span in scaled if span[0] <= span[1]])

    def flag(self) -> cp_model.IntVar:
        return self.model.new_bool_var("")

    def knows(self, name: str) -> bool:
        return name in self.free or name in self.sheet.placed

    def running(self, *names: str) -> list[Literal]:
        return [each for name in names if name in self.free for each in self.free[name].runs]

    def time(self, name: str, moment: Moment) -> Time:
        if name in self.free:
            return self.free[name].times[moment.stage] + moment.offset // self.unit
        return moment.at(self.sheet.placed[name].times) // self.unit

    def require(self, rule: cp_model.BoundedLinearExpression | bool, when: list[Literal]) -> None:
        if rule is not True:
            self.model.add(rule).only_enforce_if(when)

    def one_of(self, choices: list[Literal], when: list[Literal]) -> None:
        self.model.add_bool_or([*choices, *(~each for each in when)])

    def read(self, values: Values) -> dict[str, Times]:
        """Of those that run."""
        return {
            name: tuple(values[time.index] * self.unit for time in free.times)
            for name, free in self.free.items()
            if all(values[runs.index] for runs in free.runs)
        }
