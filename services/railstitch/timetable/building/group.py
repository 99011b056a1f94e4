"""Solving a group of services while all others stay where they are."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from railstitch.engine.exact.sat import Answer, Sat
from railstitch.engine.exact.watch import OutOfTimeError, Watch
from railstitch.timetable.building.day import Call, Day
from railstitch.timetable.building.program import Program
from railstitch.timetable.building.runs import Placement
from railstitch.timetable.building.shapes import Times
from railstitch.timetable.building.sheet import Sheet
from railstitch.timetable.building.shortcuts import too_many
from railstitch.timetable.building.slots import Slots
from railstitch.timetable.building.variables import Variables

Placements = Mapping[str, Placement]

_NEAR = 60
"""Two that come within so many seconds of a conflict are kept apart from the outset."""
_SHARE_OF_A_ROUND = 0.5


class Outcome(NamedTuple):
    placements: Placements | None
    """Free of conflicts, with each other and with the sheet."""
    proven: bool
    """They are the best or, with none, there are none."""


def improve(sheet: Sheet, names: Sequence[str], watch: Watch, seed: int) -> bool:
    """Place as many as can be, as cheaply as can be. True if that is proven."""
    before = sheet.lift(names)
    outcome = _Group(sheet, names, before, optional=len(before) < len(names)).improve(watch, seed)
    sheet.put_all(outcome.placements or before)
    return outcome.proven


def fit(sheet: Sheet, names: Sequence[str], near: Placements, watch: Watch, seed: int) -> Outcome:
    """A way to run all of these, which are not on the sheet."""
    return _Group(sheet, names, near, optional=False).fit(watch, seed)


def cost_of(day: Day, placements: Placements) -> int:
    return sum(day.runs[name].cost(each.times) for name, each in placements.items())


class _Group:
    def __init__(self, sheet: Sheet, names: Sequence[str], before: Placements, optional: bool):
        self._sheet, self._day, self._names, self._before = sheet, sheet.day, names, before
        slots = {name: Slots(sheet, name) for name in names}
        open_times = {name: each.open for name, each in slots.items() if each.starts}
        self._v = Variables(sheet, open_times, optional)
        self._program = Program(self._v)

    def improve(self, watch: Watch, seed: int) -> Outcome:
        self._program.minimise_cost(*self._rank(self._before))
        return self._solve(self._before, watch, seed)

    def fit(self, watch: Watch, seed: int) -> Outcome:
        if len(self._v.free) < len(self._names) or too_many(self._v):
            return Outcome(None, proven=True)
        return self._solve(None, watch, seed)

    def _rank(self, placements: Placements) -> tuple[int, int]:
        return len(self._v.free) - len(placements), cost_of(self._day, placements)

    def _solve(self, best: Placements | None, watch: Watch, seed: int) -> Outcome:
        self._add_likely_conflicts()
        while not watch.is_over():
            self._program.hint(best or self._before)
            answer = self._round(watch, seed, is_last=False)
            if not answer.solutions and not answer.proven:
                answer = self._round(watch, seed + 1, is_last=True)
            if not answer.solutions:
                return Outcome(best, answer.proven and best is None)
            tried = [self._program.read(each, self._before) for each in answer.solutions[::-1]]
            if answer.proven and best is not None and self._rank(tried[0]) >= self._rank(best):
                return Outcome(best, proven=True)
            for placements in tried:
                if (safe := self._made_safe(placements)) is not None:
                    best = safe if best is None else min(best, safe, key=self._rank)
                    if answer.proven and placements is tried[0]:
                        return Outcome(best, proven=True)
                    break
        return Outcome(best, proven=False)

    def _round(self, watch: Watch, seed: int, is_last: bool) -> Answer:
        """Some time is left over, to mend an answer that has a conflict not yet known."""
        ends_at = 0 if is_last else watch.left() * (1 - _SHARE_OF_A_ROUND)
        sat = Sat(watch, seed, workers=1)
        try:
            return sat.minimise(self._program.model, lambda _: watch.left() < ends_at)
        except OutOfTimeError:
            return Answer(False, [], 0)

    def _made_safe(self, placements: Placements) -> Placements | None:
        """With other platforms where that will do. If not, the program learns the conflicts."""
        sheet = self._sheet
        sheet.put_all(placements)
        calls = [call for name in self._v.free for call in self._day.calls(name)]
        for call in calls:
            if sheet.on_same_platform(call) and self._is_movable(call):
                sheet.take_best_platform(call)
        close = {(name, other) for name in placements for other in sheet.too_close(name)}
        taken = [call for call in calls if sheet.on_same_platform(call)]
        sharing = [(call, other) for call in taken for other in sheet.at_same_time(call)]
        placements = sheet.lift(placements)
        for name, other in sorted(pair for pair in close if pair[0] < pair[1]):
            self._program.keep_apart(name, other, self._day.rivals(name)[other])
        for call, rival in sharing:
            self._program.platforms.keep_apart(call, rival)
        return None if close or taken else placements

    def _is_movable(self, call: Call) -> bool:
        calls: Iterable[Call] = self._day.turns.get(call, (call,))
        return all(name in self._v.free for name, _ in calls)

    def _add_likely_conflicts(self) -> None:
        """Those of services anywhere between where they were and where they are wanted."""
        reaches = {name: self._reach(name) for name in self._v.free}
        for name, (least, most) in reaches.items():
            for other, separations in self._day.rivals(name).items():
                if name < other and other in reaches:
                    its_least, its_most = reaches[other]
                    likely = (
                        each
                        for each in separations
                        if its_most[each.other_stage] - least[each.stage] + _NEAR > each.ahead
                        and its_least[each.other_stage] - most[each.stage] - _NEAR < each.behind
                    )
                    self._program.keep_apart(name, other, likely)

    def _reach(self, name: str) -> tuple[Times, Times]:
        wanted = self._day.runs[name].wanted
        was = self._before[name].times if name in self._before else wanted
        return tuple(map(min, wanted, was)), tuple(map(max, wanted, was))
