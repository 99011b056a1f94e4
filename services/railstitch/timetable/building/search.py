"""From a first fit to the best timetable that time allows."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from railstitch.engine.exact.watch import Watch
from railstitch.model.collector import collecting_only_new_objects, collector_paused
from railstitch.timetable.building.day import Day
from railstitch.timetable.building.group import Placements, cost_of, improve
from railstitch.timetable.building.proofs import (
    Proof,
    proof_on_the_lines,
    with_fewest_places,
    with_fewest_services,
)
from railstitch.timetable.building.room import room_or_rough_proof
from railstitch.timetable.building.sequence import groups, in_time_order
from railstitch.timetable.building.sheet import Sheet
from railstitch.timetable.building.slots import place

Item = TypeVar("Item")

_FIRST_CLUB = 8
_MOST_TO_SOLVE_WHOLE = 2 * _FIRST_CLUB
_GROWTH = 1.5
_IDLE_SWEEPS = 2
"""So many in a row that gain nothing end the search."""
_SHARE_OF_A_SWEEP = 0.8
_SHARE_FOR_ROOM = 0.5
_SHARE_TO_PROVE = 0.6
_REACHES = (1, 2, 3)
_SHARE_FOR_A_REACH = 0.25
_SHARE_TO_NARROW = 0.6
_POLISH = 0.1
_SECONDS_TO_JOSTLE = 8
"""Who gives less wants an answer soon, and the first run on a machine compiles for longer."""
_SHARE_TO_PLACE = 0.25
_SHARE_TO_POLISH = 0.7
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
        self._rough: set[int] = set()
        """The proofs, by their place in the list, that may be narrowed further."""
        self.is_best = False
        self._day, self._watch, self._seed, self._stop = day, watch, seed, stop
        self._order = in_time_order(day)

    def run(self) -> None:
        with collector_paused():
            self._first_fit()
        with collecting_only_new_objects():
            if self._is_worth_jostling():
                self._jostle()
            self._improve()
        take_best_platforms(self.sheet)

    def _is_worth_jostling(self) -> bool:
        """A small day is solved whole, and services with links do not jostle."""
        free = [name for name in self._order if not self._day.ties[name]]
        has_time = self._watch.left() >= _SECONDS_TO_JOSTLE and not self._watch.is_over()
        return has_time and len(free) > _MOST_TO_SOLVE_WHOLE and any(self._rank(free))

    def _jostle(self) -> None:
        """Once no more can be placed, one core lowers the cost while the other looks for proofs."""
        from railstitch.timetable.building.jostling.jostle import Jostle  # numba is slow to import.

        with collector_paused():
            jostle = Jostle(self.sheet, self._seed)
        with self._watch.paused():
            jostle.warm_up()
        jostle.place_more(self._part(_SHARE_TO_PLACE))
        self._adopt(jostle.placements())
        enough = threading.Event()
        watch = self._part(_SHARE_TO_POLISH)
        with ThreadPoolExecutor(1) as pool, watch.until(enough.is_set):
            try:
                polishing = pool.submit(jostle.polish, watch)
                self._prove_on_the_lines()
                self._narrow(_SHARE_TO_NARROW)
                polishing.result()
            finally:
                enough.set()
        self._adopt(jostle.placements())
        self.is_best = not any(self._rank(self._order))

    def _adopt(self, placements: Placements) -> None:
        """For all that have no links, if that is better. The sheet takes only what is safe."""
        sheet, rank = self.sheet, self._rank(self._order)
        free = [name for name in self._order if not self._day.ties[name]]
        before = sheet.lift(free)
        for name, placement in placements.items():
            sheet.put_if_free(name, placement)
        if self._rank(self._order) >= rank:
            sheet.lift(free)
            sheet.put_all(before)

    def _part(self, share: float) -> Watch:
        return Watch(self._watch.left() * share, self._stop)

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
        """A proof for each comes before a short proof for any."""
        for name, watch in self._in_turn(self._unexplained(), share * _SHARE_TO_PROVE):
            self._keep(room_or_rough_proof(self.sheet, [name], watch, self._seed, _POLISH))
        self._narrow(share)

    def _prove_on_the_lines(self) -> None:
        """Far quicker than making room, where there is likely to be none."""
        for reach in _REACHES:
            for name, watch in self._in_turn(self._unexplained(), _SHARE_FOR_A_REACH):
                self._keep(proof_on_the_lines(self.sheet, name, reach, watch, self._seed))

    def _narrow(self, share: float) -> None:
        """Few services for each come before few places for any."""
        proofs = self.proofs
        rough = sorted(self._rough, key=lambda index: len(proofs[index].services))
        for index, watch in self._in_turn([i for i in rough if not proofs[i].smallest], share):
            proofs[index] = with_fewest_services(self._day, proofs[index], watch, self._seed)
        for index, watch in self._in_turn([i for i in rough if proofs[i].smallest], share):
            proofs[index] = with_fewest_places(self._day, proofs[index], watch, self._seed)
            if not watch.is_over():
                self._rough.remove(index)

    def _unexplained(self) -> list[str]:
        return [name for name in self.sheet.unplaced() if not self.proof_against(name)]

    def _keep(self, proof: Proof | None) -> None:
        if proof:
            self._rough.add(len(self.proofs))
            self.proofs.append(proof)

    def _in_turn(self, items: list[Item], share: float) -> Iterator[tuple[Item, Watch]]:
        """Each with its part of that share of the time left."""
        ends_at = self._watch.left() * (1 - share)
        for done, item in enumerate(items):
            if self._watch.is_over() or self._watch.left() <= ends_at:
                return
            yield item, self._share(self._watch.left() - ends_at, 1 / (len(items) - done))

    def _share(self, seconds: float, share: float) -> Watch:
        share *= _PATIENCE / (1 + (_PATIENCE - 1) * share)
        return Watch(max(0.0, seconds) * share, self._stop)
