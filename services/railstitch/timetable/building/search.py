"""From a first fit to the best timetable that time allows."""

import threading

from railstitch.engine.exact.watch import Watch
from railstitch.model.collector import collecting_only_new_objects, collector_paused
from railstitch.timetable.building.day import Day
from railstitch.timetable.building.group import cost_of, improve
from railstitch.timetable.building.room import Proof, make_room
from railstitch.timetable.building.sequence import groups, in_time_order
from railstitch.timetable.building.sheet import Sheet
from railstitch.timetable.building.slots import place

_FIRST_CLUB = 8
_GROWTH = 1.5
_IDLE_SWEEPS = 2
"""So many in a row that gain nothing end the search."""
_SHARE_OF_A_SWEEP = 0.8
_SHARE_FOR_ROOM = 0.5
_POLISH = 0.1
_PATIENCE = 4
"""One piece of work may take so many times its even share, for most take far less."""


def keep_given(sheet: Sheet, names: list[str]) -> None:
    """Where two given services conflict, one at its wanted time has the better claim."""
    runs = [sheet.day.runs[name] for name in names]
    for run in sorted(runs, key=lambda run: run.given != run.wanted):
        if run.given:
            sheet.put_if_free(run.service.id, run.on_best_platforms(run.given))


def take_best_platforms(sheet: Sheet) -> None:
    for call in list(sheet.holds):
        if sheet.holds[call].platform != sheet.day.runs[call[0]].preferred(call[1])[0]:
            sheet.take_best_platform(call)


class Search:
    def __init__(self, day: Day, watch: Watch, seed: int, stop: threading.Event | None) -> None:
        self.sheet = Sheet(day)
        self.proofs: list[Proof] = []
        self.is_best = False
        self._day, self._watch, self._seed, self._stop = day, watch, seed, stop
        self._order = in_time_order(day)

    def run(self) -> None:
        with collector_paused():
            self._first_fit()
        with collecting_only_new_objects():
            self._improve()
        take_best_platforms(self.sheet)

    def _improve(self) -> None:
        club, idle = _FIRST_CLUB, 0
        while not (self.is_best or self._watch.is_over() or idle == _IDLE_SWEEPS):
            before = self._rank(self._order)
            self._make_room(_SHARE_FOR_ROOM)
            self._sweep(club)
            idle = idle + 1 if self._rank(self._order) == before else 0
            club = round(club * _GROWTH)
        self._make_room(1)

    def proof_against(self, name: str) -> Proof | None:
        """One that it is part of, with services that are all placed, if there is one."""
        placed = self.sheet.placed
        return next(
            (each for each in self.proofs if set(each.services) - placed.keys() == {name}), None
        )

    def _first_fit(self) -> None:
        """This is always finished, so that there is a timetable however short the time."""
        keep_given(self.sheet, self._order)
        for name in self._order:
            if name not in self.sheet.placed:
                place(self.sheet, name)
        self.is_best = not any(self._rank(self._order))

    def _rank(self, names: list[str]) -> tuple[int, int]:
        placed = {name: self.sheet.placed[name] for name in names if name in self.sheet.placed}
        return len(names) - len(placed), cost_of(self._day, placed)

    def _sweep(self, club: int) -> None:
        waiting = list(groups(self._day, self._order, club))
        ends_at, left = self._watch.left() * (1 - _SHARE_OF_A_SWEEP), sum(map(len, waiting))
        proven = True
        for group in waiting:
            if self._watch.is_over():
                return
            if any(self._rank(group)):
                watch = self._share(self._watch.left() - ends_at, len(group) / left)
                proven &= improve(self.sheet, group, watch, self._seed)
            left -= len(group)
        is_whole = 2 * club >= len(self._order)
        self.is_best = (proven and is_whole) or not any(self._rank(self._order))

    def _make_room(self, share: float) -> None:
        unexplained = [name for name in self.sheet.unplaced() if not self.proof_against(name)]
        ends_at = self._watch.left() * (1 - share)
        for done, name in enumerate(unexplained):
            if self._watch.is_over():
                return
            watch = self._share(self._watch.left() - ends_at, 1 / (len(unexplained) - done))
            if proof := make_room(self.sheet, [name], watch, self._seed, _POLISH):
                self.proofs.append(proof)

    def _share(self, seconds: float, share: float) -> Watch:
        share *= _PATIENCE / (1 + (_PATIENCE - 1) * share)
        return Watch(max(0.0, seconds) * share, self._stop)
